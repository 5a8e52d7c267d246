"""Simulate a fitted model forward with zero mean, on normal or bootstrapped shocks (Engle, section 2)."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats, Integers, compiled, inlined
from tailhouse.numerics.seeds import seed_of
from tailhouse.volatility.fitting import VolatilityFit
from tailhouse.volatility.loops import run_over_paths

INNOVATIONS = ("normal", "bootstrap")
PATHS = 10_000
SHOCKS_A_BLOCK = 80_000
"""Few enough to stay in the processor's cache."""

Seed = int | np.random.Generator


class Paths(NamedTuple):
    horizons: Integers
    """Trading days ahead, rising."""
    log_returns: Floats
    """Cumulative and in decimals: horizons by paths."""
    floor_shares: Floats
    """The share of days up to each horizon on which the variance was raised to its floor."""


def simulate_paths(
    fit: VolatilityFit, horizons: ArrayLike, innovations: str = "bootstrap", paths: int = PATHS, seed: Seed = 0
) -> Paths:
    """Paths from the day after the sample of a fit to returns in percent, seen at `horizons` trading days.

    `innovations` is `normal`, or `bootstrap` to draw the fit's residuals, scaled to mean zero and variance one. With
    one seed, the paths up to a horizon do not depend on what other horizons are asked for.
    """
    if innovations not in INNOVATIONS:
        raise ValueError(f"innovations must be normal or bootstrap, not {innovations!r}.")
    if not isinstance(paths, int | np.integer) or paths < 1:
        raise ValueError(f"paths must be a whole number from 1 up, not {paths!r}.")
    days, rng = checked_horizons(horizons), np.random.default_rng(seed)
    is_normal = innovations == "normal"
    shocks = normal_shocks(days[-1], paths, rng) if is_normal else bootstrap_shocks(fit, days[-1], paths, rng)
    return run_paths(fit, days, shocks, np.full(paths, fit.states[-1]))


def run_paths(fit: VolatilityFit, horizons: Integers, shocks: Iterable[Floats], first_states: Floats) -> Paths:
    """Drive a path from each first state with blocks of shocks, days by paths, that reach the last horizon.

    There may be several times as many first states as a block has paths. Each lot then meets the same shocks.
    """
    model = fit.form
    coefficients = model.coefficients(model.values(fit.parameters))
    floor = model.floor(fit.returns)
    paths = np.zeros((2, len(first_states)))
    paths[0] = first_states
    rows, floor_counts = np.full(horizons[-1], -1), np.zeros(horizons[-1], np.int64)
    rows[horizons - 1] = np.arange(len(horizons))
    log_returns = np.empty((len(horizons), len(first_states)))
    blocks, day = iter(shocks), 0
    while day < len(rows):
        block = next(blocks)[: len(rows) - day]
        run_over_paths(model.kind, coefficients, floor, block, paths, rows[day:], log_returns, floor_counts[day:])
        day += len(block)
    return Paths(horizons, log_returns, floor_counts.cumsum()[horizons - 1] / (horizons * len(first_states)))


def normal_shocks(days: int, paths: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Blocks of standard normal draws, days by paths."""
    for length in _block_lengths(days, paths):
        yield rng.standard_normal((length, paths))


def bootstrap_shocks(
    fit: VolatilityFit, days: int, paths: int, rng: np.random.Generator, only: Integers | None = None
) -> Iterator[Floats]:
    """Blocks of standardised residuals drawn with replacement, days by paths. `only` picks some of those paths."""
    lengths = _block_lengths(days, paths)
    for length, seed in zip(lengths, rng.bit_generator.random_raw(len(lengths)), strict=True):
        if only is None:
            yield _resample(fit.shock_pool, seed, length * paths).reshape(length, paths)
        else:
            yield _resample_some(fit.shock_pool, seed, paths * np.arange(length)[:, None] + only)


def shared_shocks(fit: VolatilityFit, days: int, paths: int, only: Integers | None = None) -> Iterator[Floats]:
    """The draws that every table's bootstrap meets, so that differences between models and days are not noise."""
    return bootstrap_shocks(fit, days, paths, np.random.default_rng(seed_of("volatility paths", "bootstrap")), only)


def checked_horizons(horizons: ArrayLike) -> Integers:
    """The distinct horizons, rising."""
    days = np.unique(horizons)
    if not len(days) or days.dtype.kind not in "iu" or days[0] < 1:
        raise ValueError("horizons must be whole numbers of trading days, from 1 up.")
    return days.astype(np.int64)


def _block_lengths(days: int, paths: int) -> list[int]:
    length = max(SHOCKS_A_BLOCK // paths, 1)
    return [min(length, days - first) for first in range(0, days, length)]


@inlined
def _pair_of_draws(pool: Floats, seed: np.uint64, pair: int) -> tuple[float, float]:
    """Two draws from the pool, for one output of SplitMix64 (Steele, Lea and Flood 2014).

    Any output can be had without those before it. With NumPy's generator, `garch_simulation` takes twice as long.
    """
    size, half = np.uint64(len(pool)), np.uint64(32)
    bits = seed + np.uint64(pair + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return pool[((bits >> half) * size) >> half], pool[((bits & np.uint64(0xFFFFFFFF)) * size) >> half]


@compiled
def _resample(pool: Floats, seed: np.uint64, count: int) -> Floats:
    drawn = np.empty(count + 1)
    for pair in range((count + 1) // 2):
        drawn[2 * pair], drawn[2 * pair + 1] = _pair_of_draws(pool, seed, pair)
    return drawn[:count]


@compiled
def _resample_some(pool: Floats, seed: np.uint64, places: Integers) -> Floats:
    """The draws that `_resample` has at a matrix of places."""
    drawn = np.empty(places.shape)
    for row in range(len(places)):
        for column in range(places.shape[1]):
            first, second = _pair_of_draws(pool, seed, places[row, column] // 2)
            drawn[row, column] = second if places[row, column] % 2 else first
    return drawn
