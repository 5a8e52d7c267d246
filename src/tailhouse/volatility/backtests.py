"""Kupiec's and Christoffersen's tests of value at risk, for forecasts whose horizons may overlap."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import bdtrc, gammaln, xlogy

from tailhouse.numerics.arrays import Booleans, Floats

MIN_FORECASTS = 10
"""In each subsample."""
NEGLIGIBLE = 1e-15


class Backtest(NamedTuple):
    """A p-value is the least of the subsamples' exact ones, times their number. NaN if the status is `too_short`."""

    forecast_count: int
    breach_count: int
    subsample_count: int
    coverage_p_value: float
    """Kupiec: breaches come at the promised rate."""
    independence_p_value: float
    """Christoffersen: a breach does not make the next one likelier."""
    conditional_coverage_p_value: float
    """Christoffersen: both at once."""
    status: str


def backtest_var(
    breaches: ArrayLike, tail_probability: float, horizon_days: int = 1, origins: ArrayLike | None = None
) -> Backtest:
    """Test a series of breaches, true where the loss exceeded its forecast VaR.

    `origins` numbers the trading day of each forecast; by default there is one a day. Overlapping horizons make
    breaches cluster even under a right model, so the forecasts are dealt into subsamples without overlap, and the
    Bonferroni bound joins their tests (Diebold, Gunther and Tay 1998).
    """
    hits = np.asarray(breaches)
    days = np.arange(hits.size) if origins is None else np.asarray(origins)
    if hits.ndim != 1 or not np.isin(hits, (0, 1)).all():
        raise ValueError("breaches must be one series of true and false.")
    if days.shape != hits.shape or not (days[1:] > days[:-1]).all():
        raise ValueError("origins must rise, and have one value for each forecast.")
    if not 0 < tail_probability < 1 or horizon_days < 1:
        raise ValueError("tail_probability must lie strictly between 0 and 1, and horizon_days be at least 1.")
    stride = int((np.searchsorted(days, days + horizon_days) - np.arange(len(days))).max(initial=1))
    counts = len(hits), int(hits.sum()), stride
    if len(hits) < MIN_FORECASTS * stride:
        return Backtest(*counts, np.nan, np.nan, np.nan, "too_short")
    p_values = [_exact_p_values(hits[first::stride].astype(bool), tail_probability) for first in range(stride)]
    coverage, independence, both = np.minimum(stride * np.min(p_values, axis=0), 1).tolist()
    return Backtest(*counts, coverage, independence, both, "ok")


def _exact_p_values(hits: Booleans, probability: float) -> Floats:
    """A handful of breaches is too few for chi-squared, so sum the chances of all series that look as bad."""
    runs = hits[0] + (hits[1:] & ~hits[:-1]).sum()
    seen = likelihood_ratios(len(hits), probability, *np.array([[hits.sum()], [runs], [hits[0]], [hits[-1]]], float))
    ratios, chances = _null_distribution(len(hits), probability)
    return (ratios >= seen - 1e-9) @ chances


def likelihood_ratios(
    count: int, probability: float, hits: Floats, runs: Floats, first: Floats, last: Floats
) -> Floats:
    """The three statistics of series with so many hits in so many runs, and whether they start and end on one."""

    def best_fit(yes: Floats, no: Floats) -> Floats:
        return xlogy(yes, yes) + xlogy(no, no) - xlogy(yes + no, yes + no)

    n01, n10, n11 = runs - first, runs - last, hits - runs
    n00 = count - 1 - n01 - n10 - n11
    coverage = best_fit(hits, count - hits) - hits * np.log(probability) - (count - hits) * np.log1p(-probability)
    independence = best_fit(n01, n00) + best_fit(n11, n10) - best_fit(n01 + n11, n00 + n10)
    return 2 * np.array([coverage, independence, coverage + independence])


@lru_cache(maxsize=4)
def _null_distribution(count: int, probability: float) -> tuple[Floats, Floats]:
    likely = np.arange(2 + (bdtrc(np.arange(count + 1), count, probability) > NEGLIGIBLE).sum(), dtype=float)
    hits, runs, first, last = (grid.ravel() for grid in np.meshgrid(likely, likely, [0.0, 1.0], [0.0, 1.0]))
    log_ways = log_splits(hits, runs) + log_splits(count - hits, runs + 1 - first - last)
    chances = np.exp(log_ways + hits * np.log(probability) + (count - hits) * np.log1p(-probability))
    possible = chances > 0
    ratios = likelihood_ratios(count, probability, hits[possible], runs[possible], first[possible], last[possible])
    return ratios, chances[possible]


def log_splits(items: Floats, runs: Floats) -> Floats:
    """The log of the number of ways to cut a row of items into so many runs."""
    with np.errstate(invalid="ignore"):
        ways = gammaln(items) - gammaln(runs) - gammaln(items - runs + 1)
    return np.where((runs >= 1) & (runs <= items), ways, np.where((items == 0) & (runs == 0), 0, -np.inf))
