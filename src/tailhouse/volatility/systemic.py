"""Brownlees and Engle's marginal expected shortfall: what an asset is expected to lose when the market falls.

The asset and the market each follow TARCH with a zero mean, and their correlation follows DCC. Shocks are resampled in
pairs from the same past day, which keeps any dependence in the tails. Returns are daily log returns in percent.
"""

import math
from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Floats, Integers, compiled
from tailhouse.volatility.correlation import Dcc, correlation_of

MES_TAIL = 0.05
MIN_EFFECTIVE_PATHS = 20
MAX_GAIN = 3.0
"""A path's greatest return. At a failing firm's volatility, one path in thousands would otherwise outweigh the rest."""

Tarch = tuple[float, float, float, float]
"""ω, α, γ and β."""


class Process(NamedTuple):
    """A series at one close: its model, its variance for the next day, and its past shocks."""

    model: Tarch
    variance: float
    shocks: Floats


class Outlook(NamedTuple):
    """An asset and the market at one close.

    The market's shocks are its standardised residuals. The asset's are those of `own_shocks`, on the same days.
    """

    asset: Process
    market: Process
    dcc: Dcc
    state: Floats
    """The next day's row of `filter_correlation`, with the asset first."""


class Crashes(NamedTuple):
    """Simulated paths on which the market crashes: the past day that each step repeats, and each path's probability."""

    days: Integers
    weights: Floats


class LongRunShortfall(NamedTuple):
    loss: float
    standard_error: float
    """Of the simulation alone."""


def own_shocks(asset: Floats, market: Floats, correlations: Floats) -> Floats:
    """The part of the asset's standardised residuals that is uncorrelated with the market's, scaled to variance one."""
    return (asset - correlations * market) / np.sqrt(1 - correlations**2)


def marginal_shortfall(outlook: Outlook) -> float:
    """The share of its value that the asset is expected to lose tomorrow, if that is among the market's worst 5%."""
    asset, market, _, (*_, correlation) = outlook
    count = math.ceil(MES_TAIL * len(market.shocks))
    worst = np.argpartition(market.shocks, count - 1)[:count]
    shocks = correlation * market.shocks[worst] + math.sqrt(1 - correlation**2) * asset.shocks[worst]
    return -float(np.expm1(math.sqrt(asset.variance) * shocks / 100).mean())


def simulate_crashes(market: Process, fall: float, uniforms: Floats) -> Crashes | None:
    """The paths on which the market loses more than the share `fall`, or None if there are too few.

    `uniforms` are the random numbers, days by paths. Such a fall is rare, so bad days are drawn more often than they
    happened, and each path is weighted back by its likelihood ratio.
    """
    threshold = 100 * math.log1p(-fall)
    days, weights = _crashes(*market, *_tilted_pool(market, threshold, len(uniforms)), uniforms, threshold)
    if not weights.sum() ** 2 > MIN_EFFECTIVE_PATHS * (weights @ weights):
        return None
    return Crashes(np.ascontiguousarray(days), weights / weights.sum())


def long_run_shortfall(outlook: Outlook, crashes: Crashes) -> LongRunShortfall:
    """The share of its value that the asset is expected to lose over the market's crashes."""
    totals = _follow(*outlook.asset, outlook.market.shocks, *outlook.dcc, outlook.state, crashes.days)
    losses = -np.expm1(np.minimum(totals / 100, math.log1p(MAX_GAIN)))
    loss = float(crashes.weights @ losses)
    errors = crashes.weights * (losses - loss)
    return LongRunShortfall(loss, math.sqrt(errors @ errors))


def _tilted_pool(market: Process, threshold: float, horizon: int) -> tuple[Integers, Floats]:
    """Past days, each listed more often the worse it was; and each day's true chance over its chance in that list.

    The tilt aims the average path at the threshold. It affects the precision of the result, but not its expectation.
    """
    (omega, alpha, gamma, beta), variance, shocks = market
    total = 0.0
    for _ in range(horizon):
        total, variance = total + math.sqrt(variance), omega + (alpha + gamma + beta) * variance
    # A falling market gets more volatile, so a little less than the whole tilt is enough.
    tilt = min(-0.85 * threshold / total, 1.0)
    counts = np.ceil(8 * np.exp(-tilt * np.clip(shocks, -4, 4))).astype(np.int64)
    return np.repeat(np.arange(len(counts)), counts), counts.mean() / counts


@compiled
def _crashes(
    model: Tarch, variance: float, shocks: Floats, pool: Integers, ratios: Floats, uniforms: Floats, threshold: float
) -> tuple[Integers, Floats]:
    """Simulate the market. For the paths that end below the threshold, give their days (days by paths) and weights."""
    omega, alpha, gamma, beta = model
    horizon, count = uniforms.shape
    days = np.empty((horizon, count), np.int64)
    variances, totals, weights = np.empty(count), np.empty(count), np.empty(count)
    for path in range(count):
        variances[path], totals[path], weights[path] = variance, 0.0, 1.0
    for step in range(horizon):
        for path in range(count):
            day = days[step, path] = pool[int(uniforms[step, path] * len(pool))]
            move = np.sqrt(variances[path]) * shocks[day]
            variances[path] = omega + (alpha + gamma * (move < 0)) * move * move + beta * variances[path]
            totals[path] += move
            weights[path] *= ratios[day]
    kept = 0
    for path in range(count):
        if totals[path] < threshold:
            for step in range(horizon):
                days[step, kept] = days[step, path]
            weights[kept] = weights[path]
            kept += 1
    return days[:, :kept], weights[:kept]


@compiled
def _follow(
    model: Tarch,
    variance: float,
    own: Floats,
    market_shocks: Floats,
    a: float,
    b: float,
    long_run: float,
    state: Floats,
    days: Integers,
) -> Floats:
    """The asset's log return over each of the market's paths."""
    omega, alpha, gamma, beta = model
    horizon, count = days.shape
    variances, totals, q = np.empty(count), np.empty(count), np.empty((3, count))
    xs, ys = np.empty(count), np.empty(count)
    for path in range(count):
        variances[path], totals[path] = variance, 0.0
        q[0, path], q[1, path], q[2, path] = state[0], state[1], state[2]
    for step in range(horizon):
        # Looking the shocks up first leaves a loop that the compiler can vectorise.
        for path in range(count):
            xs[path], ys[path] = own[days[step, path]], market_shocks[days[step, path]]
        for path in range(count):
            rho, y = correlation_of(q[0, path], q[1, path], q[2, path]), ys[path]
            x = rho * y + np.sqrt(1 - rho * rho) * xs[path]
            move = np.sqrt(variances[path]) * x
            variances[path] = omega + (alpha + gamma * (move < 0)) * move * move + beta * variances[path]
            totals[path] += move
            q[0, path] = 1 - a - b + a * x * x + b * q[0, path]
            q[1, path] = 1 - a - b + a * y * y + b * q[1, path]
            q[2, path] = (1 - a - b) * long_run + a * x * y + b * q[2, path]
    return totals
