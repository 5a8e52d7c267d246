"""Skewness: across simulated paths, and over a series' own overlapping returns (Engle, eq. 15)."""

from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Floats, Integers, summing


class Moments(NamedTuple):
    standard_deviation: Floats
    skewness: Floats
    skewness_error: Floats
    """The standard error for independent draws. It rests on the sixth moment, which a model may not have."""


def moments(draws: Floats) -> Moments:
    """The moments of each row."""
    m2, m3, m4, m5, m6 = _central_moments(draws)
    with np.errstate(all="ignore"):
        skewness, k4, k5, k6 = m3 / m2**1.5, m4 / m2**2, m5 / m2**2.5, m6 / m2**3
        variance = k6 - 3 * skewness * k5 - 6 * k4 + 9 + skewness**2 * (9 * k4 + 35) / 4
        return Moments(np.sqrt(m2), skewness, np.sqrt(variance / draws.shape[1]))


def overlapping_returns(returns: Floats, horizon: int) -> Floats:
    """The sum of each run of `horizon` returns."""
    prices = np.concatenate([[0], returns.cumsum()])
    return prices[horizon:] - prices[:-horizon]


def historical_skewness(returns: Floats, horizons: Integers) -> Floats:
    """The skewness of overlapping returns at each horizon; NaN where the series is shorter than two horizons."""
    prices = np.concatenate([[0], returns.cumsum()])
    skewness = np.full(len(horizons), np.nan)
    for row, horizon in enumerate(horizons[2 * horizons <= len(returns)]):
        m2, m3, *_ = _central_moments((prices[horizon:] - prices[:-horizon])[None])[:, 0]
        skewness[row] = m3 / m2**1.5 if m2 else np.nan
    return skewness


# The order of the sums is left to the compiler, so that they vectorise.
@summing
def _central_moments(draws: Floats) -> Floats:
    rows, count = draws.shape
    central = np.empty((5, rows))
    for row in range(rows):
        mean = s2 = s3 = s4 = s5 = s6 = 0.0
        for draw in range(count):
            mean += draws[row, draw]
        mean /= count
        for draw in range(count):
            gap = draws[row, draw] - mean
            square, cube = gap * gap, gap * gap * gap
            s2, s3, s4, s5, s6 = s2 + square, s3 + cube, s4 + square * square, s5 + square * cube, s6 + cube * cube
        for place, total in enumerate((s2, s3, s4, s5, s6)):
            central[place, row] = total / count
    return central
