"""Value at risk, expected shortfall, the tail index and skewness by horizon (Engle, sections 1 to 3)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats, Integers
from tailhouse.volatility.fitting import VolatilityFit
from tailhouse.volatility.moments import moments
from tailhouse.volatility.simulation import PATHS, Paths, Seed, simulate_paths

HORIZON_DAYS = (1, 10, 21, 63, 126, 252, 504, 1000)
MIN_TAIL_PATHS = 10
MAX_TAIL_PROBABILITY = 0.25
ROWS_A_BLOCK = 16
"""Few enough to stay in the processor's cache."""


class TermStructure(NamedTuple):
    """One value for each horizon. Losses are positive shares of the price; each `_error` is a Monte Carlo one."""

    horizon_days: Integers
    value_at_risk: Floats
    value_at_risk_error: Floats
    expected_shortfall: Floats
    """The mean loss on the paths beyond the VaR."""
    expected_shortfall_error: Floats
    tail_index: Floats
    """Hill's estimate on those losses (eq. 12). Lower is fatter."""
    tail_index_error: Floats
    pareto_shortfall: Floats
    """Eq. 11's shortfall from the VaR and the tail index; NaN unless the index exceeds one."""
    pareto_shortfall_error: Floats
    standard_deviation: Floats
    """Of the log return, as is the skewness."""
    skewness: Floats
    skewness_error: Floats
    floor_share: Floats


def risk_term_structure(
    fit: VolatilityFit,
    horizons: ArrayLike = HORIZON_DAYS,
    tail_probability: float = 0.01,
    innovations: str = "bootstrap",
    paths: int = PATHS,
    seed: Seed = 0,
) -> TermStructure:
    """Simulate a fit to returns in percent, with zero mean, and measure its risk at `horizons` trading days."""
    return measure_paths(simulate_paths(fit, horizons, innovations, paths, seed), [tail_probability])[0]


def measure_paths(paths: Paths, tail_probabilities: Sequence[float]) -> list[TermStructure]:
    """The term structure at each tail probability."""
    count = paths.log_returns.shape[1]
    worst = worst_first(paths.log_returns, max(tail_probabilities))
    shape = moments(paths.log_returns)
    with np.errstate(all="ignore"):
        return [
            TermStructure._make((paths.horizons, *_tail(worst, probability, count), *shape, paths.floor_shares))
            for probability in tail_probabilities
        ]


def worst_first(draws: Floats, probability: float) -> Floats:
    """The lowest of each row in order, as many as `quantile` needs."""
    needed = math.ceil(_place(probability, draws.shape[1]) + _spread(probability, draws.shape[1])) + 2
    blocks = (draws[first : first + ROWS_A_BLOCK] for first in range(0, len(draws), ROWS_A_BLOCK))
    return np.vstack([np.sort(np.partition(block, needed - 1)[:, :needed]) for block in blocks])


def quantile(worst: Floats, probability: float, count: int) -> tuple[Floats, Floats]:
    """The interpolated quantile of rows of `count` draws, and its standard error from the draws around it."""

    def at(place: float) -> Floats:
        below = int(place)
        return worst[:, below] + (place - below) * (worst[:, below + 1] - worst[:, below])

    place, spread = _place(probability, count), _spread(probability, count)
    return at(place), (at(place + spread) - at(place - spread)) / 4


def _place(probability: float, count: int) -> float:
    if not 0 < probability <= MAX_TAIL_PROBABILITY:
        raise ValueError(f"tail_probability must lie above 0 and at most {MAX_TAIL_PROBABILITY}, not {probability}.")
    if probability * count < MIN_TAIL_PATHS:
        raise ValueError(f"A tail of {probability} needs at least {math.ceil(MIN_TAIL_PATHS / probability):,} paths.")
    return (count - 1) * probability


def _spread(probability: float, count: int) -> float:
    """Two standard deviations of the number of draws in the tail."""
    return 2 * math.sqrt(count * probability * (1 - probability))


def _tail(worst: Floats, probability: float, count: int) -> tuple[Floats, ...]:
    def error(influence: Floats) -> Floats:
        """For a statistic that only the tail's draws move, each by `influence` over their expected number."""
        spread = influence.var(axis=1) + (1 - probability) * influence.mean(axis=1) ** 2
        return np.sqrt(spread / (count * probability))

    threshold, threshold_error = quantile(worst, probability, count)
    var, var_error = -np.expm1(threshold)[:, None], (np.exp(threshold) * threshold_error)[:, None]
    on_var = var_error * math.sqrt(count * probability / (1 - probability))
    losses = -np.expm1(worst[:, : math.ceil(_place(probability, count))])
    excesses = np.log(losses / np.where(var > 0, var, np.nan))
    hill = excesses.mean(axis=1, keepdims=True)
    hill[hill == 0] = np.nan
    on_hill = excesses - on_var / var
    multiple = np.where(hill < 1, 1 / (1 - hill), np.nan)
    return (
        *(var[:, 0], var_error[:, 0]),
        *(losses.mean(axis=1), error(losses - var)),
        *(1 / hill[:, 0], error(on_hill / hill**2)),
        *((var * multiple)[:, 0], error(multiple * (on_var + var * multiple * on_hill))),
    )
