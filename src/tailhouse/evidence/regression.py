"""Least squares with Newey-West errors, for monthly series that may have gaps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Booleans, Floats, Integers

MIN_OBSERVATIONS = 24
# A column is redundant when the columns before it leave less than this share of its length unexplained.
RANK_TOLERANCE = 1e-9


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
    if lags < 0:
        raise ValueError(f"lags must be 0 or more, not {lags}.")
    positions = month_numbers(months, len(outcome))
    is_used = np.isfinite(outcome) & np.isfinite(design).all(axis=1)
    outcome, design = outcome[is_used], design[is_used]
    count, width = design.shape
    if count < max(min_observations, 2 * width, lags + 2):
        return failed_regression("short_sample", is_used, width)
    triangle = np.asarray(np.linalg.qr(np.column_stack([design, outcome]), mode="r"))
    is_redundant = np.abs(np.diag(triangle)) <= RANK_TOLERANCE * np.linalg.norm(triangle, axis=0)
    if is_redundant.any():
        return failed_regression("collinear" if is_redundant[:-1].any() else "exact_fit", is_used, width)

    inverse = np.linalg.inv(triangle[:-1, :-1])
    estimates = inverse @ triangle[:-1, -1]
    residuals = np.full(len(is_used), np.nan)
    residuals[is_used] = errors = outcome - design @ estimates
    # Scores of the orthonormal design keep their precision when regressors are nearly collinear.
    scores = (design @ inverse) * errors[:, None]
    covariance = inverse @ bartlett_sum(scores, positions[is_used], lags) @ inverse.T
    r_squared = 1 - triangle[-1, -1] ** 2 / (triangle[1:, -1] ** 2).sum()
    return Regression(estimates, covariance, float(r_squared), residuals, is_used, "ok")


def failed_regression(status: str, is_used: Booleans, width: int) -> Regression:
    """A regression that could not be made."""
    nothing = np.full(width, np.nan)
    return Regression(nothing, np.outer(nothing, nothing), np.nan, np.full(len(is_used), np.nan), is_used, status)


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


def bartlett_sum(scores: Floats, positions: Integers, lags: int) -> Floats:
    """The sum of the scores' cross products, weighted by 1 - distance / (lags + 1)."""
    # Two rows d apart share lags + 1 - d moving windows, so one product of moving sums does the work of every lag.
    calendar = np.zeros((positions[-1] - positions[0] + lags + 1, scores.shape[1]))
    calendar[positions - positions[0]] = scores
    totals = calendar.cumsum(axis=0)
    sums = totals.copy()
    sums[lags + 1 :] -= totals[: -lags - 1]
    return sums.T @ sums / (lags + 1)
