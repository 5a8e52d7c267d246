"""Portfolios sorted on a signal: who is in each, and what each then earns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailhouse.numerics.arrays import Floats, compiled

Memberships = NDArray[np.int8]
MAX_PORTFOLIOS = 100


class Means(NamedTuple):
    """Both are months by portfolios, and NaN where a portfolio has no stock with a value."""

    values: Floats
    stock_counts: Floats


def assign_portfolios(signal: ArrayLike, count: int = 10, sets_breakpoints: ArrayLike | None = None) -> Memberships:
    """Each stock's portfolio in each month, from 1 for the lowest `signal` to `count`, or 0 for none.

    `signal` is months by stocks, NaN for a stock that is not eligible. Breakpoints are linearly interpolated quantiles
    of the stocks marked in `sets_breakpoints`, or of all; a stock on one goes below it. A month with fewer such stocks
    than portfolios has none.
    """
    values = np.ascontiguousarray(signal, dtype=float)
    if values.ndim != 2 or not values.size or not 2 <= count <= MAX_PORTFOLIOS:
        raise ValueError(f"signal must be months by stocks, and count lie between 2 and {MAX_PORTFOLIOS}.")
    sets_them = np.isfinite(values) & (True if sets_breakpoints is None else np.asarray(sets_breakpoints, bool))
    ordered, memberships = np.where(sets_them, values, np.inf), np.zeros(values.shape, np.int8)
    ordered.sort()
    _assign(values, ordered, count, memberships)
    return memberships


def portfolio_returns(
    returns: ArrayLike,
    memberships: Memberships,
    count: int,
    market_caps: ArrayLike | None = None,
    holding_months: int = 1,
) -> Means:
    """What the portfolios formed at each month's end earn in the months after, dated by the month of earning.

    The arrays are consecutive months by stocks. Weights are equal, or the `market_caps` of the month before; a stock
    without a return or a weight is left out that month. With several `holding_months`, a portfolio is the equal blend
    of the cohorts formed in each of them (Jegadeesh and Titman), and needs them all.
    """
    earned = np.ascontiguousarray(returns, dtype=float)
    if holding_months < 1:
        raise ValueError(f"holding_months must be 1 or more, not {holding_months}.")
    cohorts = [portfolio_means(earned, memberships, count, market_caps, age) for age in range(1, holding_months + 1)]
    return Means(*np.mean(cohorts, axis=0))


def portfolio_means(
    values: Floats, memberships: Memberships, count: int, market_caps: ArrayLike | None = None, age: int = 0
) -> Means:
    """The mean of each month's `values` over the stocks assigned `age` months before. Age 0 describes a formation."""
    weights = np.empty((0, 0)) if market_caps is None else np.ascontiguousarray(market_caps, dtype=float)
    if memberships.shape != values.shape or values.ndim != 2 or (weights.size and weights.shape != values.shape):
        raise ValueError("The returns, memberships and market caps must all be the same months by the same stocks.")
    if memberships.size and memberships.max() > count:
        raise ValueError(f"The memberships go up to {memberships.max()}, but count is {count}.")
    sums, totals, counts = np.zeros((3, len(values), count))
    _accumulate(values, memberships, weights, age, sums, totals, counts)
    is_empty = totals == 0
    return Means(sums / np.where(is_empty, np.nan, totals), np.where(is_empty, np.nan, counts))


@compiled
def _assign(values: Floats, ordered: Floats, count: int, memberships: Memberships) -> None:
    """Each row of `ordered` holds the values that set the breakpoints, rising, and then infinities."""
    for month in range(len(values)):
        known = 0
        for stock in range(values.shape[1]):
            known += ordered[month, stock] < np.inf
        if known >= count:
            for stock in range(values.shape[1]):
                memberships[month, stock] = abs(values[month, stock]) < np.inf
            for rank in range(1, count):
                below, remainder = (known - 1) * rank // count, (known - 1) * rank % count
                low, high = ordered[month, below], ordered[month, below + 1]
                edge = low + remainder / count * (high - low)
                for stock in range(values.shape[1]):
                    memberships[month, stock] += (edge < values[month, stock]) & (values[month, stock] < np.inf)


@compiled
def _accumulate(
    values: Floats, memberships: Memberships, weights: Floats, age: int, sums: Floats, totals: Floats, counts: Floats
) -> None:
    for month in range(age, len(values)):
        for stock in range(values.shape[1]):
            portfolio = memberships[month - age, stock] - 1
            if portfolio >= 0:
                weight = weights[month - min(age, 1), stock] if weights.size else 1.0
                if weight > 0 and np.isfinite(values[month, stock]):
                    sums[month, portfolio] += weight * values[month, stock]
                    totals[month, portfolio] += weight
                    counts[month, portfolio] += 1
