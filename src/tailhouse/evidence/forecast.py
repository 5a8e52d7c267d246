"""Forecasts that use only what was known when they were made, judged against the historical mean."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from tailhouse.evidence.calendar import lead
from tailhouse.evidence.regression import newey_west_ols, with_constant
from tailhouse.numerics.arrays import Floats

TRAINING_MONTHS = 60


class OutOfSample(NamedTuple):
    """Each month's forecast and historical mean (NaN before training ends), and how the two compare.

    `r_squared` is positive if the forecasts err less. The Clark-West test is one-sided.
    """

    forecasts: Floats
    historical_means: Floats
    r_squared: float
    clark_west: float
    p_value: float
    status: str


def out_of_sample(
    outcomes: ArrayLike, predictor: ArrayLike, horizon: int, training_months: int = TRAINING_MONTHS
) -> OutOfSample:
    """Forecast each row's outcome, which is complete `horizon` months later, by a regression on the predictor.

    Rows are consecutive months, with NaN in gaps. The regression and the mean both learn from the same growing window:
    every month with a predictor whose outcome is complete, once there are `training_months` of them.
    """
    outcome, design = with_constant(outcomes, predictor)
    if design.shape[1] != 2 or horizon < 1 or training_months < 3:
        raise ValueError("Give one predictor, a horizon of at least 1 and at least 3 training months.")
    is_pair = np.isfinite(outcome + design[:, 1])
    # Measured from their first values, the running sums keep their precision and borrow nothing from later months.
    origin_x, origin_y = (design[is_pair, 1][0], outcome[is_pair][0]) if is_pair.any() else (0.0, 0.0)
    x, y = design[:, 1] - origin_x, outcome - origin_y
    moments = np.where(is_pair[:, None], np.column_stack([design[:, 0], x, y, x * x, x * y]), 0)
    count, sum_x, sum_y, sum_xx, sum_xy = lead(moments.cumsum(axis=0), -horizon).T
    count = np.where(count >= training_months, count, np.nan)
    spread = sum_xx - sum_x**2 / count
    slope = (sum_xy - sum_x * sum_y / count) / np.where(spread > 0, spread, np.nan)
    gains = slope * (x - sum_x / count)
    means = origin_y + sum_y / count + 0 * gains

    errors = outcome - means
    # Clark and West's adjusted loss, e0² - e1² + (f1 - f0)², simplifies to this.
    test = newey_west_ols(2 * errors * gains, lags=horizon + 3)
    if test.status != "ok":
        is_constant = np.isfinite(count).any() and not (spread > 0).any()
        return OutOfSample(means + gains, means, np.nan, np.nan, np.nan, "collinear" if is_constant else test.status)
    r_squared = 1 - np.nansum((errors - gains) ** 2) / np.nansum(errors**2)
    statistic = test.t_statistics[0]
    return OutOfSample(means + gains, means, r_squared, statistic, ndtr(-statistic), "ok")
