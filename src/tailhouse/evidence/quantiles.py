"""Quantile regressions: whether a predictor moves the tail of an outcome, in sample and out of it.

Rows are consecutive months, with NaN in gaps, and each row's outcome is complete `horizon` months later.
"""

from typing import NamedTuple

import numpy as np

from tailhouse.evidence.forecast import Contest
from tailhouse.evidence.loops import summing
from tailhouse.evidence.prediction import EXTRA_LAGS
from tailhouse.evidence.regression import MIN_OBSERVATIONS, newey_west_ols, with_constant
from tailhouse.numerics.arrays import Booleans, Floats, Integers, dot, inlined

REFIT_MONTHS = 12
# A tail must be expected to hold this many months before a fit is trusted to place it.
MIN_TAIL_MONTHS = 5
MAX_PIVOTS = 1000


class QuantileTest(NamedTuple):
    """The predictor's slope and its rank-score statistic, and then the record of its forecasts.

    `pseudo_r_squared` and `skill` are the shares of the benchmark's pinball loss that the predictor saves, in sample
    and out of it. `breach_rate` is the share of outcomes that fell below their forecast.
    """

    is_used: Booleans
    status: str
    estimate: float = np.nan
    t_statistic: float = np.nan
    pseudo_r_squared: float = np.nan
    skill: float = np.nan
    skill_t_statistic: float = np.nan
    breach_rate: float = np.nan
    forecast_count: int = 0


class QuantileFit(NamedTuple):
    """The whole sample's coefficients, the constant's first, and each month's forecast from what was known by then."""

    estimates: Floats
    forecasts: Floats


def quantile_test(contest: Contest, quantile: float) -> QuantileTest:
    """Fit the quantile with and without the predictor, and compare the two."""
    outcomes, controls = with_constant(contest.outcomes, contest.controls)
    horizon, least = contest.horizon, int(np.ceil(MIN_TAIL_MONTHS / min(quantile, 1 - quantile) - 1e-9))
    design = np.column_stack([controls, contest.predictor])
    linear = newey_west_ols(outcomes, design[:, 1:], lags=horizon, min_observations=max(least, MIN_OBSERVATIONS))
    if linear.status != "ok":
        return QuantileTest(linear.is_used, linear.status)
    is_used, training = linear.is_used, max(contest.training_months, least)
    controls[np.isnan(contest.predictor)] = np.nan
    without, fit = (
        quantile_regression(outcomes, columns, quantile, horizon, training) for columns in (controls, design)
    )
    if np.isnan(fit.estimates.sum() + without.estimates.sum()):
        return QuantileTest(is_used, "not_converged")
    errors, fitted_errors = outcomes - controls @ without.estimates, outcomes - design @ fit.estimates
    novelty = newey_west_ols(np.where(is_used, contest.predictor, np.nan), controls[:, 1:], lags=0).residuals
    result = QuantileTest(
        is_used,
        "ok",
        estimate=fit.estimates[-1],
        t_statistic=_rank_score(errors, novelty, quantile, horizon),
        pseudo_r_squared=1 - np.nansum(pinball(fitted_errors, quantile)) / np.nansum(pinball(errors, quantile)),
    )
    benchmark_losses = pinball(outcomes - without.forecasts, quantile)
    saving = newey_west_ols(benchmark_losses - pinball(outcomes - fit.forecasts, quantile), lags=horizon + EXTRA_LAGS)
    if saving.status != "ok":
        return result
    return result._replace(
        skill=saving.estimates[0] / benchmark_losses[saving.is_used].mean(),
        skill_t_statistic=saving.t_statistics[0],
        breach_rate=(outcomes < fit.forecasts)[saving.is_used].mean(),
        forecast_count=saving.observation_count,
    )


def pinball(errors: Floats, quantile: float) -> Floats:
    """The loss that a quantile minimises."""
    return errors * (quantile - (errors < 0))


def quantile_regression(
    outcomes: Floats, design: Floats, quantile: float, horizon: int, training_months: int
) -> QuantileFit:
    """The exact solution by the simplex method. Forecasts are refitted every twelve months, from the last solution."""
    rows = np.flatnonzero(np.isfinite(design).all(axis=1))
    is_known, width = np.isfinite(outcomes[rows]), design.shape[1]
    learned = rows[is_known]
    known_by = np.searchsorted(learned, rows - horizon, "right")
    ready = rows[known_by >= training_months]
    refits, spells = np.unique((ready - ready[:1]) // REFIT_MONTHS, return_index=True, return_inverse=True)[1:]
    sizes = np.r_[known_by[known_by >= training_months][refits], len(learned)]

    # Rows of the identity ride along outside the sample, and their fitted values are the coefficients.
    tableau = np.ascontiguousarray(np.vstack([design[learned], np.eye(width)]).T)
    targets = outcomes[learned]
    # A nudge far below the data's precision breaks ties, on which the simplex method could stall.
    nudged = targets + 1e-11 * np.abs(targets[: sizes[0]]).mean() * np.sin(np.arange(len(targets)) ** 2.0)
    estimates = np.full((len(sizes), width), np.nan)
    _simplex(tableau, targets, nudged, sizes, quantile, estimates)
    forecasts = np.full(len(outcomes), np.nan)
    forecasts[ready] = (design[ready] * estimates[spells]).sum(axis=1)
    return QuantileFit(estimates[-1], forecasts)


def _rank_score(errors: Floats, novelty: Floats, quantile: float, horizon: int) -> float:
    """Whether the benchmark's breaches line up with the part of the predictor that the controls do not explain.

    The variance allows for breaches that are correlated while their outcomes overlap. It needs no density.
    """
    is_used = np.isfinite(errors)
    is_on_line = np.abs(errors) <= 1e-9 * np.abs(errors[is_used]).mean()
    scores, weights = np.where(is_used & ~is_on_line, quantile - (errors < 0), 0), np.nan_to_num(novelty)
    products = [
        (scores[lag:] @ scores[: len(scores) - lag]) * (weights[lag:] @ weights[: len(scores) - lag])
        for lag in range(horizon)
    ]
    return float(scores @ weights / np.sqrt(max(2 * sum(products) - products[0], products[0]) / is_used.sum()))


@summing
def _simplex(
    tableau: Floats, targets: Floats, errors: Floats, sizes: Integers, quantile: float, estimates: Floats
) -> None:
    """Solve on each of the first `sizes` rows in turn. The line passes through one row for each coefficient.

    `tableau` holds how each row's fitted value moves with each of those rows, and `errors` its residual.
    """
    width, total = len(tableau), len(targets)
    through, work = np.full(width, -1), np.zeros((2, total))
    scores, distances = work[0], work[1]
    for fit in range(len(sizes)):
        size = sizes[fit]
        for _ in range(MAX_PIVOTS):
            for row in range(size):
                scores[row] = quantile - 1 if errors[row] < 0 else quantile if errors[row] > 0 else 0.0
            # Find the edge along which the loss falls fastest. A coefficient that has no row yet goes first.
            leaving, sign, slope = -1, 1.0, -1e-9
            for term in range(width):
                pull = dot(scores[:size], tableau[term])
                if through[term] < 0:
                    leaving, sign, slope = term, 1.0 if pull > 0 else -1.0, -abs(pull)
                    break
                edge = min(1 - quantile - pull, quantile + pull)
                if edge < slope:
                    leaving, sign, slope = term, 1.0 if pull > 0 else -1.0, edge
            if leaving < 0:
                for term in range(width):
                    estimates[fit, term] = 0.0
                    for other in range(width):
                        estimates[fit, term] += tableau[other, total + term] * targets[through[other]]
                break

            # Follow it past one row after another, until the loss stops falling.
            moves, entering = tableau[leaving], -1
            for row in range(size):
                distance = sign * errors[row] / moves[row]
                distances[row] = distance if distance > 0 else np.inf
            while entering < 0 or slope < 0:
                nearest, shortest = -1, np.inf
                for row in range(size):
                    if distances[row] < shortest:
                        nearest, shortest = row, distances[row]
                if nearest < 0:
                    break
                entering, distances[nearest] = nearest, np.inf
                slope += abs(moves[nearest])
            if entering < 0:
                break
            _pivot(tableau, errors, leaving, entering)
            through[leaving] = entering


@inlined
def _pivot(tableau: Floats, errors: Floats, leaving: int, entering: int) -> None:
    moves, pivot, error = tableau[leaving], tableau[leaving, entering], errors[entering]
    for row in range(len(moves)):
        moves[row] /= pivot
    moves[entering] = 1.0
    for row in range(len(errors)):
        errors[row] -= error * moves[row]
    for term in range(len(tableau)):
        if term != leaving:
            other, weight = tableau[term], tableau[term, entering]
            for row in range(len(moves)):
                other[row] -= weight * moves[row]
