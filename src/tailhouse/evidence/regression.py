"""Least squares with Newey-West errors, for monthly series that may have gaps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.evidence.loops import STATUSES, fit_each
from tailhouse.numerics.arrays import Booleans, Floats, Integers

MIN_OBSERVATIONS = 24


class Regression(NamedTuple):
    """The constant comes first. Unless `status` is `ok`, every statistic is NaN.

    The other statuses are `short_sample`, `collinear` (a regressor is constant, or a blend of the others) and
    `exact_fit` (nothing is left to explain, so there are no standard errors).
    """

    estimates: Floats
    covariance: Floats
    r_squared: float
    residuals: Floats
    is_used: Booleans
    status: str

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    @property
    def t_statistics(self) -> Floats:
        return self.estimates / self.standard_errors

    @property
    def observation_count(self) -> int:
        return int(self.is_used.sum())

    @property
    def adjusted_r_squared(self) -> float:
        count = self.observation_count
        return 1 - (1 - self.r_squared) * (count - 1) / max(count - len(self.estimates), 1)


class Regressions(NamedTuple):
    """A batch: the fields of `Regression`, with a row for each.

    `influences` is how much each month adds to the first regressor's slope, to first order.
    """

    estimates: Floats
    covariance: Floats
    r_squared: Floats
    residuals: Floats
    is_used: Booleans
    status: np.ndarray
    influences: Floats

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diagonal(self.covariance, axis1=1, axis2=2))

    @property
    def t_statistics(self) -> Floats:
        return self.estimates / self.standard_errors

    def one(self, row: int) -> Regression:
        return Regression._make(field[row] for field in self[:-1])


def regress_many(
    targets: ArrayLike,
    regressors: ArrayLike,
    lags: ArrayLike,
    *,
    months: ArrayLike | None = None,
    min_observations: int = MIN_OBSERVATIONS,
    is_probit: bool = False,
) -> Regressions:
    """Regress each row of `targets`, under the conventions of `newey_west_ols`.

    `regressors` is shaped (designs, series, months). The targets take the designs in turn, so one can serve them all.
    A probit whose search fails keeps its last step in `estimates`, for `probit_many` to judge.
    """
    outcomes, designs = (np.require(values, float, ["C", "W"]) for values in (targets, regressors))
    if outcomes.ndim != 2 or designs.ndim != 3 or not len(designs) or designs.shape[2] != outcomes.shape[1]:
        raise ValueError(f"The shapes {outcomes.shape} and {designs.shape} are not those of targets and their designs.")
    (count, length), width = outcomes.shape, designs.shape[1] + 1
    each_lags = np.zeros(count, np.int64) + np.asarray(lags)
    if (each_lags < 0).any():
        raise ValueError(f"lags must be 0 or more, not {each_lags.min()}.")
    least = np.maximum(each_lags + 2, max(min_observations, 2 * width))
    estimates, r_squared = np.full((count, width), np.nan), np.full(count, np.nan)
    breads, meats = np.full((2, count, width, width), np.nan)
    residuals, influences = np.full((count, length), np.nan), np.zeros((count, length))
    is_used, codes, calendar = np.zeros((count, length), bool), np.ones(count, np.int64), month_numbers(months, length)
    if outcomes.size:
        results = estimates, breads, meats, r_squared, residuals, influences, is_used, codes
        fit_each(outcomes, designs, calendar, each_lags, least, each_lags.max(), is_probit, *results)
    covariance = breads @ meats @ breads.transpose(0, 2, 1)
    return Regressions(estimates, covariance, r_squared, residuals, is_used, STATUSES[codes], influences)


def newey_west_ols(
    target: ArrayLike,
    regressors: ArrayLike | None = None,
    *,
    lags: int,
    months: ArrayLike | None = None,
    min_observations: int = MIN_OBSERVATIONS,
) -> Regression:
    """Regress `target` on a constant and `regressors` (one column each; none gives the mean).

    Rows are consecutive months, unless `months` gives their increasing dates. A row with a NaN is left out, and lags
    count calendar months across it. Bartlett weights, no prewhitening, no small-sample factor.
    """
    outcome, design = with_constant(target, regressors)
    fits = regress_many(outcome[None], design.T[None, 1:], lags, months=months, min_observations=min_observations)
    return fits.one(0)


def with_constant(target: ArrayLike, regressors: ArrayLike | None) -> tuple[Floats, Floats]:
    """The target, and the design matrix with its column of ones."""
    outcome = np.asarray(target, dtype=float)
    columns = np.empty((outcome.size, 0)) if regressors is None else np.asarray(regressors, dtype=float)
    if outcome.ndim != 1 or columns.ndim not in (1, 2) or len(columns) != len(outcome):
        raise ValueError(
            f"The target must be one series, with a row of regressors for each of its values. "
            f"Their shapes are {outcome.shape} and {columns.shape}."
        )
    return outcome, np.column_stack([np.ones(len(outcome)), columns])


def month_numbers(months: ArrayLike | None, count: int) -> Integers:
    """Each row's place on the calendar."""
    if months is None:
        return np.arange(count)
    numbers = np.asarray(months).astype("datetime64[M]").astype(np.int64)
    if numbers.shape != (count,) or (np.diff(numbers) <= 0).any():
        raise ValueError("months must give one date for each row, in increasing order, with no month twice.")
    return numbers


def moving_sums(values: Floats | Booleans, length: int) -> Floats:
    """The sum over each window of `length` rows that touches the rows, from the one that ends on the first."""
    totals = np.zeros((len(values) + length - 1, *values.shape[1:]))
    np.cumsum(values, axis=0, out=totals[: len(values)])
    totals[len(values) :] = totals[len(values) - 1]
    totals[length:] -= totals[:-length].copy()
    return totals
