"""Hellinger tail risk: the mean risk-neutral excess shortfall of a window's principal components."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import gammaincinv

from tailhouse.equity.components import Windows, decompose
from tailhouse.equity.cressie_read import risk_neutral_probabilities
from tailhouse.equity.shortfall import left_tail, shortfall_by_state
from tailhouse.numerics.arrays import Booleans, Floats, Integers

BAND_COVERAGE = 0.9
# The band assumes Student's t with five degrees of freedom, the fewest that leave it a kurtosis.
BAND_DEGREES = 5
BAND_WINDOWS, FEWEST_BAND_PATHS = 2000, 400
VALUES_A_BATCH = 2_000_000


@dataclass(frozen=True)
class HellingerSpec:
    """The choices behind the index. The defaults are the paper's."""

    gamma: float = -0.5
    components: int | None = 5
    """None takes the assets themselves."""
    window_days: int = 30
    level: float = 0.10
    probabilities: Literal["risk_neutral", "objective"] = "risk_neutral"
    statistic: Literal["shortfall", "var"] = "shortfall"
    pricing_penalty: float | None = None
    """None prices exactly."""
    signs: Literal["positive_sum", "both"] = "positive_sum"
    """`both` gives every component after the first the mean of its two tails, so that its sign plays no part."""
    averaged_days: int = 1
    """The index is the mean over the windows that end on this many days."""
    scale: Literal["unit_length", "per_asset"] = "unit_length"
    """`per_asset` divides the loadings by the square root of the number of assets."""

    @property
    def days_needed(self) -> int:
        return self.window_days + self.averaged_days - 1

    def window_ends(self, ends: Integers) -> Integers:
        """The last days of the windows behind the values dated at `ends`, with a row for each value."""
        return ends[:, None] + np.arange(1 - self.averaged_days, 1)


class Tails(NamedTuple):
    """The tails of some windows, which run along the first axis. They are NaN unless the status is `ok`."""

    status: np.ndarray
    returns: Floats
    """Windows by days by components."""
    probabilities: Floats
    value_at_risk: Floats
    """Windows by components, as is the next."""
    excess_shortfall: Floats
    is_in_tail: Booleans
    """Windows by components by days, as is the next."""
    parts: Floats
    """Each day's part of the component's excess shortfall."""


class TailRisk(NamedTuple):
    """The index on some days. Its numbers are NaN unless the status is `ok`."""

    status: np.ndarray
    tail_risk: Floats
    tail_risk_low: Floats
    """The ends of a 90% band for the index's expected value. They are NaN without components or a positive index."""
    tail_risk_high: Floats
    pricing_error: Floats
    """The largest risk-neutral mean excess return of a component, in absolute value."""
    asset_count: Integers
    windows: Windows
    """The window that ends on each day."""
    tails: Tails
    """The tails of those windows."""


def tail_risk_at(returns: Floats, risk_free: Floats, ends: Integers, spec: HellingerSpec) -> TailRisk:
    """The index at the rows `ends` of `returns`, which is days by assets. Each needs `spec.days_needed` rows."""
    needed = np.unique(spec.window_ends(ends))
    return tail_risk_of(decompose(returns, risk_free, needed, spec.window_days, spec.components), ends, spec)


def tail_risk_of(decomposed: Windows, ends: Integers, spec: HellingerSpec) -> TailRisk:
    """The same from windows that are already decomposed, so that several specs can share them.

    A mean of windows leaves out those without a solution, and needs at least half of them.
    """
    windows = decomposed.ending_at(np.unique(spec.window_ends(ends)))
    if spec.scale == "per_asset":
        root = np.sqrt(np.maximum(windows.asset_count, 1))[:, None, None]
        windows = windows._replace(returns=windows.returns / root, loadings=windows.loadings / root)
    tails = _tails(windows.returns, windows.status, spec)
    # Without components, an asset that is left out of a window has a column of zeros.
    index = _statistics(tails, spec).sum(axis=1) / (spec.components or np.maximum(windows.asset_count, 1))
    errors = np.abs(tails.probabilities[:, None] @ tails.returns).max(axis=(1, 2), initial=0)

    rows = np.searchsorted(windows.ends, spec.window_ends(ends))
    is_solved, last = tails.status[rows] == "ok", rows[:, -1]
    has_value = 2 * is_solved.sum(axis=1) >= spec.averaged_days
    status = np.where(has_value, "ok", tails.status[np.where(is_solved, 0, rows).max(axis=1)])
    weights = np.where(has_value[:, None], is_solved / np.maximum(is_solved.sum(axis=1, keepdims=True), 1), np.nan)
    tail_risk = (weights * np.nan_to_num(index)[rows]).sum(axis=1)

    low, high = np.full((2, len(ends)), np.nan)
    if spec.components and has_value.any():
        low, high = _band(tail_risk, (weights[:, :, None] * tails.returns.std(axis=1)[rows]).sum(axis=1), spec)
    return TailRisk(
        status,
        tail_risk,
        low,
        high,
        np.where(has_value, np.fmax.reduce(errors[rows], axis=1), np.nan),
        windows.asset_count[last],
        windows.ending_at(ends),
        Tails._make(field[last] for field in tails),
    )


def _tails(returns: Floats, status: np.ndarray, spec: HellingerSpec) -> Tails:
    """`returns` is windows by days by components, and `status` says which windows may be solved."""
    if spec.probabilities == "objective":
        probabilities = np.full(returns.shape[:2], 1 / returns.shape[1])
    else:
        probabilities, solved = risk_neutral_probabilities(returns, spec.gamma, spec.pricing_penalty or np.inf)
        status = np.where(status == "ok", solved, status)
    probabilities[status != "ok"] = np.nan

    def side(by_component: Floats) -> tuple[Floats, Floats, Booleans, Floats]:
        tail = left_tail(by_component, probabilities[:, None], spec.level)
        return *tail, *shortfall_by_state(by_component, probabilities[:, None], tail.value_at_risk)

    value_at_risk, shortfall, is_in_tail, parts = side(returns.transpose(0, 2, 1))
    if spec.signs == "both":
        # The probabilities price a component and its negative alike, so they need not be solved again.
        other_var, other_shortfall, is_in_other, other_parts = side(-returns.transpose(0, 2, 1)[:, 1:])
        is_in_tail[:, 1:] |= is_in_other
        for own, other in ((value_at_risk, other_var), (shortfall, other_shortfall), (parts, other_parts)):
            own[:, 1:] = (own[:, 1:] + other) / 2
    return Tails(status, returns, probabilities, value_at_risk, shortfall, is_in_tail, parts)


def _statistics(tails: Tails, spec: HellingerSpec) -> Floats:
    return tails.value_at_risk if spec.statistic == "var" else tails.excess_shortfall


def _band(tail_risk: Floats, deviations: Floats, spec: HellingerSpec) -> tuple[Floats, Floats]:
    """The index over its expected value is taken to be gamma, with the variance that these components would give it.

    `deviations` holds the components' standard deviations, with a row for each value.
    """
    means, covariance = _sampling_moments(replace(spec, scale="unit_length"))
    expected = (deviations * means).sum(axis=1)
    variance = (deviations[:, :, None] * covariance * deviations[:, None]).sum(axis=(1, 2))
    with np.errstate(invalid="ignore", divide="ignore"):
        shape = np.where((tail_risk > 0) & (expected > 0), expected**2 / variance, np.nan)
        low, high = tail_risk * shape / gammaincinv(shape, 0.5 + BAND_COVERAGE * np.array([[0.5], [-0.5]]))
    has_band = (low <= tail_risk) & np.isfinite(high)
    return np.where(has_band, low, np.nan), np.where(has_band, high, np.nan)


@lru_cache(256)
def _sampling_moments(spec: HellingerSpec) -> tuple[Floats, Floats]:
    """The mean and covariance over samples of the statistics of uncorrelated components of unit variance.

    A bootstrap cannot give them: a window holds about three tail days, and no resample has a worse day than it has. The
    draws stand for an integral, so their seed is fixed.
    """
    rng, count = np.random.default_rng(0), spec.components or 0
    path_count = max(BAND_WINDOWS // spec.averaged_days, FEWEST_BAND_PATHS)
    days = np.arange(spec.averaged_days)[:, None] + np.arange(spec.window_days)
    means = []
    for paths in np.array_split(np.arange(path_count), 1 + path_count * days.size * count // VALUES_A_BATCH):
        shape = (len(paths), spec.days_needed)
        volatilities = np.sqrt((BAND_DEGREES - 2) / rng.chisquare(BAND_DEGREES, shape))
        returns = (volatilities[:, :, None] * rng.standard_normal((*shape, count)))[:, days]
        returns = returns.reshape(-1, spec.window_days, count)
        found = _statistics(_tails(returns, np.full(len(returns), "ok", object), spec), spec)
        found = found.reshape(len(paths), spec.averaged_days, count)
        means.append(np.nanmean(found[2 * np.isfinite(found[:, :, 0]).sum(axis=1) >= spec.averaged_days], axis=1))
    solved = np.concatenate(means)
    if len(solved) <= count:
        return np.full(count, np.nan), np.full((count, count), np.nan)
    return solved.mean(axis=0), np.atleast_2d(np.cov(solved.T))
