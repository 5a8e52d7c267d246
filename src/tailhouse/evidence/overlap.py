"""Guards against two traps of return regressions: overlapping returns and persistent predictors.

Rows are consecutive months, with NaN in gaps, and returns are monthly log returns.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_discrete_lyapunov

from tailhouse.evidence.calendar import MONTHS_A_YEAR, lead
from tailhouse.evidence.regression import moving_sums, newey_west_ols, with_constant
from tailhouse.numerics.arrays import Booleans, Floats, compiled

PERCENTILES = (5, 50, 95)
# The instrument's root is 1 - months^-0.95, as its authors advise.
IVX_EXPONENT = 0.95


class OverlappingSample(NamedTuple):
    """`regressors` are centred, and have a row for each month used. The rest run on from the first of those months."""

    regressors: Floats
    is_used: Booleans
    surprises: Floats
    """Each following month's return, less the mean."""
    squares: Floats
    horizon: int

    def variances(self, weights: Floats) -> Floats:
        """Those of weighted sums of the outcomes, one for each column, if returns cannot be predicted."""
        spread = np.zeros((len(self.is_used), weights.shape[1]))
        spread[self.is_used] = weights
        # A month's return counts in every outcome that it belongs to.
        return self.squares @ moving_sums(spread, self.horizon) ** 2 * (MONTHS_A_YEAR / self.horizon) ** 2


class StambaughBias(NamedTuple):
    """The slope of next month's return on a predictor, and the part of it that a short sample creates."""

    slope: float
    bias: float
    persistence: float
    innovation_correlation: float
    status: str


class ImpliedFit(NamedTuple):
    """R² at each horizon in the population, and its 5th, 50th and 95th percentiles in samples as long as the data."""

    population: Floats
    percentiles: Floats
    status: str


def overlapping_sample(returns: Floats, regressors: Floats, horizon: int, is_used: Booleans) -> OverlappingSample:
    """Lay out a regression of annualised future returns, given the monthly returns and the months that predict."""
    first, last = np.flatnonzero(is_used)[[0, -1]]
    is_kept = is_used[first : last + 1]
    later = returns[first + 1 : last + 1 + horizon]
    is_known = (moving_sums(is_kept, horizon) > 0) & np.isfinite(later)
    surprises, squares = np.zeros(len(later)), np.full(len(later), np.nan)
    if is_known.any():
        surprises[is_known] = later[is_known] - later[is_known].mean()
        # A month without a return counts as an average one.
        squares = np.where(is_known, surprises**2, (surprises[is_known] ** 2).mean())
    values = regressors[is_used] - regressors[is_used].mean(axis=0)
    return OverlappingSample(values, is_kept, surprises, squares, horizon)


def hodrick_standard_errors(sample: OverlappingSample) -> Floats:
    """Hodrick's (1992) errors 1B for the slopes.

    They sum regressors backward instead of returns forward, so nothing overlaps. They assume no predictability.
    """
    basis, triangle = np.linalg.qr(sample.regressors)
    return np.sqrt(sample.variances(basis @ np.linalg.inv(triangle).T))


@compiled
def _filter_changes(values: Floats, root: float, filtered: Floats) -> None:
    """SciPy's `lfilter` would do, but takes a second to import."""
    for month in range(1, len(values)):
        for column in range(values.shape[1]):
            change = values[month, column] - values[month - 1, column]
            filtered[month, column] = change + root * filtered[month - 1, column]


def ivx_statistics(sample: OverlappingSample, outcomes: Floats) -> Floats:
    """A t-statistic for each slope that stays near the normal law even if a regressor has a unit root.

    `outcomes` are those of the months used. Each regressor is instrumented by a mildly persistent filter of its own
    changes (Kostakis, Magdalinos and Stamatogiannis 2015). The errors sum the instruments backward, as Hodrick's do,
    so they allow for overlap and heteroskedasticity.
    """
    values = sample.regressors / np.linalg.norm(sample.regressors, axis=0)
    instruments = np.zeros(values.shape)
    _filter_changes(np.ascontiguousarray(values), 1 - len(values) ** -IVX_EXPONENT, instruments)
    level = instruments.mean(axis=0)
    bread = np.linalg.inv(instruments.T @ values)
    weights = (instruments - level) @ bread.T

    # The instruments' mean adds to the variance only as far as returns move with the regressors' own shocks.
    now, then = values[1:], values[:-1]
    shocks = now - then * (now * then).sum(axis=0) / (then * then).sum(axis=0)
    paired = sample.surprises[: len(sample.is_used)][sample.is_used][:-1]
    shared = ((shocks @ np.linalg.lstsq(shocks, paired)[0]) ** 2).sum()
    return outcomes @ weights / np.sqrt(sample.variances(weights) + (MONTHS_A_YEAR * bread @ level) ** 2 * shared)


def stambaugh_bias(returns: ArrayLike, predictor: ArrayLike) -> StambaughBias:
    """The bias -(σuv / σv²)(1 + 3ρ) / T of Stambaugh (1999), in the unit of the slope."""
    monthly, design = with_constant(returns, predictor)
    values = design[:, 1]
    now = values + 0 * lead(values + monthly, 1)
    prediction, dynamics = (newey_west_ols(lead(series, 1), now, lags=0) for series in (monthly, values))
    if failed := [fit.status for fit in (prediction, dynamics) if fit.status != "ok"]:
        return StambaughBias(np.nan, np.nan, np.nan, np.nan, failed[0])
    covariance = np.cov(prediction.residuals[prediction.is_used], dynamics.residuals[dynamics.is_used])
    persistence = dynamics.estimates[1]
    bias = -covariance[0, 1] / covariance[1, 1] * (1 + 3 * persistence) / prediction.observation_count
    correlation = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    return StambaughBias(prediction.estimates[1], bias, persistence, correlation, "ok")


def var_implied_r_squared(
    returns: ArrayLike, predictors: ArrayLike, horizons: list[int], rng: np.random.Generator, draws: int = 1000
) -> ImpliedFit:
    """The R² of future returns on the first predictor alone, if returns and all predictors follow a VAR(1)."""
    monthly, design = with_constant(returns, predictors)
    states = np.column_stack([monthly, design[:, 1:]])
    now = states + 0 * lead(states.sum(axis=1), 1)[:, None]
    fits = [
        newey_west_ols(lead(column, 1), now, lags=0, min_observations=2 * max(horizons) + 12) for column in states.T
    ]
    transition = np.array([fit.estimates[1:] for fit in fits])
    status = next((fit.status for fit in fits if fit.status != "ok"), "ok")
    if status == "ok" and np.abs(np.linalg.eigvals(transition)).max() >= 1:
        status = "not_stationary"
    if status != "ok":
        return ImpliedFit(np.full(len(horizons), np.nan), np.full((len(horizons), len(PERCENTILES)), np.nan), status)

    # In units of the shocks, so that predictors of any scale are solved as precisely.
    residuals = np.array([fit.residuals[fit.is_used] for fit in fits])
    scales = residuals.std(axis=1)
    transition, shocks = transition * scales / scales[:, None], np.corrcoef(residuals)
    variance = solve_discrete_lyapunov(transition, shocks)
    paths = rng.standard_normal((residuals.shape[1] + 1, len(scales), draws))
    paths[0] = _root(variance) @ paths[0]
    paths[1:] = _root(shocks) @ paths[1:]
    for month in range(1, len(paths)):
        paths[month] += transition @ paths[month - 1]
    totals = paths[:, 0].cumsum(axis=0)
    simulated = [_r_squared(totals[horizon:] - totals[:-horizon], paths[:-horizon, 1]) for horizon in horizons]
    population = [_population_r_squared(transition, variance, horizon) for horizon in horizons]
    return ImpliedFit(np.array(population), np.percentile(simulated, PERCENTILES, axis=1).T, "ok")


def _population_r_squared(transition: Floats, variance: Floats, horizon: int) -> float:
    covariances = np.array([np.linalg.matrix_power(transition, lag) @ variance for lag in range(horizon + 1)])
    return_variance = horizon * variance[0, 0] + 2 * np.arange(horizon - 1, -1, -1) @ covariances[1:, 0, 0]
    return covariances[1:, 0, 1].sum() ** 2 / (return_variance * variance[1, 1])


def _r_squared(targets: Floats, predictors: Floats) -> Floats:
    def co_moment(first: Floats, second: Floats) -> Floats:
        return np.einsum("td,td->d", first, second) - first.sum(axis=0) * second.mean(axis=0)

    return co_moment(targets, predictors) ** 2 / (co_moment(targets, targets) * co_moment(predictors, predictors))


def _root(covariance: Floats) -> Floats:
    """The symmetric square root, which unlike Cholesky's exists when one shock is a blend of others."""
    values, vectors = np.linalg.eigh(covariance)
    return vectors * np.sqrt(values.clip(0)) @ vectors.T
