"""Predictive regressions with every guard: errors that suit the outcome, and how far a slope rests on a few months."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from tailhouse.evidence.overlap import hodrick_standard_errors, ivx_statistics, overlapping_sample
from tailhouse.evidence.probit import probit_many
from tailhouse.evidence.regression import Regressions, moving_sums, regress_many
from tailhouse.numerics.arrays import Floats, Integers

EXTRA_LAGS = 3
MONTHS_LEFT_OUT = 3


class Predictions(NamedTuple):
    """A row for each regression and a column for each term. Where Hodrick's test does not apply, it and IVX are NaN."""

    fits: Regressions
    hodrick_t_statistics: Floats
    ivx_t_statistics: Floats

    @property
    def p_values(self) -> Floats:
        """Two-sided, from Hodrick's errors where they apply and otherwise from Newey-West's."""
        hodrick = self.hodrick_t_statistics
        return two_sided(np.where(np.isnan(hodrick), self.fits.t_statistics, hodrick))

    @property
    def p_value_methods(self) -> np.ndarray:
        return np.where(np.isnan(self.hodrick_t_statistics), "newey_west", "hodrick")


class Fragility(NamedTuple):
    """The first slope's Newey-West t without the consecutive months that raise it most, and then those that lower it
    most. `first_months` gives the row at which each of those spells starts. Both are shaped (regressions, 2)."""

    t_statistics: Floats
    first_months: Integers


def predict(
    outcomes: Floats,
    regressors: Floats,
    horizons: Sequence[int],
    monthly_returns: Sequence[Floats | None],
    is_probit: bool = False,
) -> Predictions:
    """Fit a batch that is shaped as for `regress_many`, with Newey-West lags that suit each horizon.

    Where an outcome is an annualised sum of future returns, give its monthly returns, and otherwise None.
    """
    fits = (probit_many if is_probit else regress_many)(outcomes, regressors, np.add(horizons, EXTRA_LAGS))
    # Both tests assume that nothing predicts, which says nothing about the constant.
    hodrick, ivx = np.full((2, *fits.estimates.shape), np.nan)
    for row, (horizon, returns) in enumerate(zip(horizons, monthly_returns, strict=True)):
        if returns is not None and fits.status[row] == "ok":
            is_used = fits.is_used[row]
            sample = overlapping_sample(returns, regressors[row % len(regressors)].T, horizon, is_used)
            hodrick[row, 1:] = fits.estimates[row, 1:] / hodrick_standard_errors(sample)
            ivx[row, 1:] = ivx_statistics(sample, outcomes[row, is_used])
    return Predictions(fits, hodrick, ivx)


def fragility(
    fits: Regressions, outcomes: Floats, regressors: Floats, horizons: Sequence[int], is_probit: bool = False
) -> Fragility:
    """Refit a batch twice, each time without the months of one spell as predictors."""
    pulls = moving_sums(fits.influences.T, MONTHS_LEFT_OUT)[MONTHS_LEFT_OUT - 1 :]
    # A spell starts in a month of the sample.
    starts = np.array([np.where(fits.is_used.T, sign * pulls, -np.inf).argmax(axis=0) for sign in (1, -1)])
    reduced = np.where((fits.status == "ok")[:, None], np.array([outcomes, outcomes]), np.nan)
    spells = np.minimum(starts[..., None] + np.arange(MONTHS_LEFT_OUT), outcomes.shape[1] - 1)
    np.put_along_axis(reduced, spells, np.nan, axis=2)
    lags = np.tile(np.add(horizons, EXTRA_LAGS), 2)
    refits = regress_many(reduced.reshape(len(lags), -1), regressors, lags, is_probit=is_probit)
    return Fragility(refits.t_statistics[:, 1].reshape(2, -1).T, starts.T)


def two_sided(t_statistics: Floats) -> Floats:
    """p-values by the normal law."""
    return 2 * ndtr(-np.abs(t_statistics))
