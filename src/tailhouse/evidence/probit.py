"""A probit with Newey-West errors, which says so when no estimate exists."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linprog

from tailhouse.evidence.regression import Regression, Regressions, regress_many, with_constant
from tailhouse.numerics.arrays import Floats


def newey_west_probit(
    events: ArrayLike, regressors: ArrayLike | None = None, *, lags: int, months: ArrayLike | None = None
) -> Regression:
    """The probit of `events`, which are 0, 1 or NaN, under the conventions of `newey_west_ols`. R² is McFadden's.

    The status is `separated` if some blend of regressors never errs on the event: the likelihood then has no maximum,
    and whatever an optimiser stops at means nothing.
    """
    outcome, design = with_constant(events, regressors)
    return probit_many(outcome[None], design.T[None, 1:], lags, months=months).one(0)


def probit_many(events: Floats, regressors: Floats, lags: ArrayLike, *, months: ArrayLike | None = None) -> Regressions:
    """A batch of probits, shaped as for `regress_many`."""
    if not ((events == 0) | (events == 1) | np.isnan(events)).all():
        raise ValueError("events must be 0, 1 or NaN.")
    fits = regress_many(events, regressors, lags, months=months, is_probit=True)
    fits.status[fits.status == "exact_fit"] = "separated"
    for row in np.flatnonzero(fits.status == "not_converged"):
        outcome, design = with_constant(events[row], regressors[row % len(regressors)].T)
        if _is_separated((design * (2 * outcome[:, None] - 1))[fits.is_used[row]], fits.estimates[row]):
            fits.status[row] = "separated"
        fits.estimates[row] = np.nan
    return fits


def _is_separated(signed: Floats, last_step: Floats) -> bool:
    """Whether some direction raises one observation's likelihood and lowers none. The search usually ends on one."""
    margins = signed @ last_step
    if margins.min() > -1e-7 * margins.max():
        return True
    basis = np.linalg.qr(signed)[0] * np.sqrt(len(signed))
    best = linprog(-basis.sum(axis=0), A_ub=-basis, b_ub=np.zeros(len(basis)), bounds=(-1, 1))
    return bool(best.success and best.fun < -1e-4)
