"""Test whether a model's long-horizon skewness is the data's (Engle, section 4)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats, Integers
from tailhouse.volatility.fitting import VolatilityFit, fit_volatility, sample_problem
from tailhouse.volatility.moments import moments, overlapping_returns
from tailhouse.volatility.simulation import PATHS, Paths, Seed, bootstrap_shocks, checked_horizons, run_paths

NULL_SAMPLE_DAYS = 2000
"""The length of each simulated sample behind the critical values, as in the paper."""


class SkewnessTest(NamedTuple):
    """One value for each horizon; NaN in the last three where the sample is shorter than two horizons."""

    horizon_days: Integers
    model_skewness: Floats
    model_skewness_error: Floats
    data_skewness: Floats
    t_statistic: Floats
    """Positive when the data is less negatively skewed than the model."""
    hac_lags: Floats


def skewness_test(
    fit: VolatilityFit, horizons: ArrayLike = (10, 50, 100, 250, 500), paths: int = PATHS, seed: Seed = 0
) -> SkewnessTest:
    """Eqs. 16 and 17 at each horizon. The statistic is far from normal: judge it by `null_statistics`."""
    days = checked_horizons(horizons)
    model = moments(_unconditional_paths(fit, days, paths, np.random.default_rng(seed)).log_returns)
    results = np.full((len(days), 3), np.nan)
    for row, horizon in enumerate(days[2 * days <= len(fit.returns)]):
        sums = overlapping_returns(fit.returns, horizon)
        standardized = (sums - sums.mean()) / sums.std()
        cubes = standardized * standardized * standardized
        regressors = np.column_stack([fit.scores[horizon - 1 :], cubes - model.skewness[row]])
        if np.isfinite(regressors).all():
            results[row] = cubes.mean(), *last_t_statistic(regressors)
    return SkewnessTest(days, model.skewness, model.skewness_error, *results.T)


def null_statistics(
    fit: VolatilityFit, horizons: ArrayLike, replications: int, paths: int = PATHS, seed: Seed = 0
) -> Floats:
    """The test's t on samples drawn from the fit itself: replications by horizons, NaN where a refit fails."""
    days, rng = checked_horizons(horizons), np.random.default_rng(seed)
    prices = _unconditional_paths(fit, np.arange(1, NULL_SAMPLE_DAYS + 1), replications, rng).log_returns
    statistics = np.full((replications, len(days)), np.nan)
    for row, returns in enumerate(100 * np.diff(prices, axis=0, prepend=0).T):
        if np.isfinite(returns).all() and not sample_problem(returns):
            refit = fit_volatility(returns, fit.model, fit.mean, guess=fit.parameters)
            if refit.status == "ok":
                statistics[row] = skewness_test(refit, days, paths, rng).t_statistic
    return statistics


def last_t_statistic(regressors: Floats) -> tuple[float, int]:
    """Regress ones on the columns. Gives the last one's t, and the lags of its Newey-West error.

    The scores are prewhitened by a first-order VAR (Andrews and Monahan 1992), and the lags are chosen by the rule of
    Newey and West (1994). Both are applied to the one combination of scores that moves this coefficient.
    """
    norms = np.sqrt(np.einsum("ij,ij->j", regressors, regressors))
    scaled = regressors / np.where(norms > 0, norms, 1)
    inverse = _inverse_of_moments(scaled)
    coefficients = inverse @ scaled.sum(axis=0)
    scores = scaled * (1 - scaled @ coefficients)[:, None]
    before, after = scores[:-1], scores[1:]
    transition = _inverse_of_moments(before) @ (before.T @ after)
    recoloring = np.linalg.solve(np.eye(len(transition)) - transition, inverse[-1])
    whitened = after @ recoloring - before @ (transition @ recoloring)

    pilot = _autocovariances(whitened, int(3 * (len(scores) / 100) ** (2 / 9)))
    ratio = 2 * (np.arange(len(pilot)) @ pilot) / (2 * pilot.sum() - pilot[0])
    lags = int(np.fmin(1.1447 * (ratio**2 * len(scores)) ** (1 / 3), len(whitened) - 1))
    covariances = _autocovariances(whitened, lags)
    variance = 2 * (1 - np.arange(lags + 1) / (lags + 1)) @ covariances - covariances[0]
    return float(coefficients[-1] / np.sqrt(variance)), lags


def _inverse_of_moments(columns: Floats) -> Floats:
    """A generalised inverse: a parameter that a bound leaves idle has a score of zero."""
    sizes, directions = np.linalg.eigh(columns.T @ columns)
    is_kept = sizes > 1e-13 * sizes[-1]
    return directions[:, is_kept] / sizes[is_kept] @ directions[:, is_kept].T


def _autocovariances(series: Floats, lags: int) -> Floats:
    return np.correlate(np.concatenate([series, np.zeros(lags)]), series)


def _unconditional_paths(fit: VolatilityFit, horizons: Integers, paths: int, rng: np.random.Generator) -> Paths:
    """The data's skewness averages over calm and stormy starts, so each path starts from a random day's variance."""
    first_states = rng.choice(fit.states, paths)
    return run_paths(fit, horizons, bootstrap_shocks(fit, horizons[-1], paths, rng), first_states)
