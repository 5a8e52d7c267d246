"""A probit with Newey-West errors, which says so when no estimate exists."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linprog
from scipy.special import log_ndtr, xlogy

from tailhouse.evidence.regression import (
    Regression,
    bartlett_sum,
    failed_regression,
    month_numbers,
    newey_west_ols,
    with_constant,
)
from tailhouse.numerics.arrays import Floats

MAX_STEPS = 25
TOLERANCE = 1e-9
LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)


def newey_west_probit(
    events: ArrayLike, regressors: ArrayLike | None = None, *, lags: int, months: ArrayLike | None = None
) -> Regression:
    """The probit of `events`, which are 0, 1 or NaN, under the conventions of `newey_west_ols`. R² is McFadden's.

    The status is `separated` if some blend of regressors never errs on the event: the likelihood then has no maximum,
    and whatever an optimiser stops at means nothing.
    """
    outcome, design = with_constant(events, regressors)
    if not np.isin(outcome[~np.isnan(outcome)], (0, 1)).all():
        raise ValueError("events must be 0, 1 or NaN.")
    linear = newey_west_ols(outcome, design[:, 1:], lags=lags, months=months)
    is_used, width = linear.is_used, design.shape[1]
    if linear.status != "ok":
        return failed_regression("separated" if linear.status == "exact_fit" else linear.status, is_used, width)

    # Orthonormal regressors make the tolerance free of units; signing them folds both outcomes into one formula.
    basis, triangle = np.linalg.qr(design[is_used] / np.sqrt(is_used.sum()))
    signed = basis * np.sqrt(is_used.sum()) * (2 * outcome[is_used, None] - 1)
    estimates = np.zeros(width)
    for _ in range(MAX_STEPS):
        index = signed @ estimates
        log_likelihoods = log_ndtr(index)
        mills = np.exp(-0.5 * index**2 - LOG_ROOT_TWO_PI - log_likelihoods)
        information = signed.T * (mills * (mills + index)) @ signed
        if np.linalg.eigvalsh(information)[0] < TOLERANCE:
            break
        step = np.linalg.solve(information, mills @ signed)
        estimates += step
        if np.abs(step).max() < TOLERANCE:
            bread = np.linalg.inv(information @ triangle)
            positions = month_numbers(months, len(outcome))[is_used]
            covariance = bread @ bartlett_sum(signed * mills[:, None], positions, lags) @ bread.T
            residuals = np.full(len(outcome), np.nan)
            residuals[is_used] = (2 * outcome[is_used] - 1) * -np.expm1(log_likelihoods)
            share = outcome[is_used].mean()
            r_squared = 1 - log_likelihoods.mean() / (xlogy(share, share) + xlogy(1 - share, 1 - share))
            return Regression(np.linalg.solve(triangle, estimates), covariance, r_squared, residuals, is_used, "ok")
    return failed_regression("separated" if _is_separated(signed) else "not_converged", is_used, width)


def _is_separated(signed: Floats) -> bool:
    """Whether some direction raises one observation's likelihood and lowers none."""
    best = linprog(-signed.sum(axis=0), A_ub=-signed, b_ub=np.zeros(len(signed)), bounds=(-1, 1))
    return bool(best.success and best.fun < -1e-4)
