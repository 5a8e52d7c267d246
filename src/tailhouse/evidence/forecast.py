"""Forecasts that use only what was known when they were made, judged against those made without the predictor."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.evidence.loops import RANK_TOLERANCE, summing
from tailhouse.evidence.prediction import EXTRA_LAGS
from tailhouse.evidence.regression import MIN_OBSERVATIONS, moving_sums, newey_west_ols, with_constant
from tailhouse.numerics.arrays import Booleans, Floats, Integers, compiled, inlined

TRAINING_MONTHS = 60
MONTHS_LEFT_OUT = 24
# Besag and Clifford's rule: the bootstrap stops early once enough draws have beaten the data to settle the p-value.
DRAWS_A_BATCH, MAX_DRAWS, ENOUGH_EXCEEDANCES = 96, 960, 20


class OutOfSample(NamedTuple):
    """Each month's forecast and benchmark (NaN before training ends), and how the two compare.

    `r_squared` is positive if the forecasts err less. Without controls the benchmark is the historical mean.
    """

    forecasts: Floats
    benchmarks: Floats
    r_squared: float
    clark_west: float
    status: str


class Contest(NamedTuple):
    """Consecutive months, with NaN in gaps. Each row's outcome is complete `horizon` months later.

    The benchmark regresses the outcome on a constant and `controls`, and its rival adds `predictor`. Both learn from
    the same growing window: every complete month whose outcome is known, once there are `training_months` of them.
    """

    outcomes: Floats
    predictor: Floats
    horizon: int
    training_months: int = TRAINING_MONTHS
    controls: Floats | None = None


def out_of_sample(contest: Contest) -> OutOfSample:
    """Make both forecasts in every month, and compare their squared errors."""
    outcomes, predictor, horizon, training_months, _ = contest
    if np.shape(predictor) != np.shape(outcomes) or horizon < 1 or training_months < 3:
        raise ValueError("Give one predictor, a horizon of at least 1 and at least 3 training months.")
    benchmarks, gains = (column[:, 0] for column in _forecasts(contest, outcomes[:, None], predictor[:, None]))
    was_trained, benchmarks = np.isfinite(benchmarks).any(), benchmarks + 0 * gains
    errors = outcomes - benchmarks
    # Clark and West's adjusted loss, e0² - e1² + (f1 - f0)², simplifies to this.
    test = newey_west_ols(2 * errors * gains, lags=horizon + EXTRA_LAGS)
    if test.status != "ok":
        status = "collinear" if was_trained and np.isnan(gains).all() else test.status
        return OutOfSample(benchmarks + gains, benchmarks, np.nan, np.nan, status)
    forecasts = benchmarks + gains
    return OutOfSample(forecasts, benchmarks, r_squared(outcomes, forecasts, benchmarks), test.t_statistics[0], "ok")


def r_squared(outcomes: Floats, forecasts: Floats, benchmarks: Floats) -> float:
    """One less the ratio of squared errors, over the months that have all three."""
    return float(1 - np.nansum((outcomes - forecasts) ** 2) / np.nansum((outcomes - benchmarks) ** 2))


def without_spells(outcomes: Floats, result: OutOfSample) -> tuple[list[float], Integers]:
    """R² without the 24 consecutive months of forecasts that help most, then without those that hurt most, and the
    rows at which those spells start. It is NaN if fewer than 24 forecasts would be left."""
    savings = (outcomes - result.benchmarks) ** 2 - (outcomes - result.forecasts) ** 2
    totals = moving_sums(np.nan_to_num(savings), MONTHS_LEFT_OUT)[MONTHS_LEFT_OUT - 1 :]
    starts = np.array([np.where(np.isfinite(savings), sign * totals, -np.inf).argmax() for sign in (1, -1)])
    after = np.arange(len(outcomes)) - starts[:, None]
    kept = np.isfinite(savings) & ((after < 0) | (after >= MONTHS_LEFT_OUT))
    return [
        r_squared(outcomes[rows], result.forecasts[rows], result.benchmarks[rows])
        if rows.sum() >= MIN_OBSERVATIONS
        else np.nan
        for rows in kept
    ], starts


def bootstrap_p_value(contest: Contest, next_values: ArrayLike, result: OutOfSample, rng: np.random.Generator) -> float:
    """How often a predictor that is as persistent, but useless, gets so high a Clark-West statistic.

    `next_values` is each row's outcome at a horizon of one month. Its surprises and the predictor's AR(1) shocks get
    the same random sign in each month, which keeps their correlation and their volatility. Outcomes are rebuilt as
    overlapping sums of those surprises. The controls stay as they are. It is NaN if there are too few surprises.
    """
    outcomes, design = with_constant(contest.outcomes, contest.controls)
    predictor, horizon, is_pair = contest.predictor, contest.horizon, np.isfinite(outcomes + contest.predictor)
    if result.status != "ok":
        return np.nan
    first, last = np.flatnonzero(is_pair)[[0, -1]]
    span, reach = slice(first, last + 1), slice(first, last + horizon)
    one_step = newey_west_ols(np.asarray(next_values)[reach], design[reach, 1:], lags=0)
    null = newey_west_ols(np.where(is_pair, outcomes, np.nan)[span], design[span, 1:], lags=0)
    dynamics = newey_west_ols(predictor[span][1:], predictor[span][:-1], lags=0)
    if {one_step.status, null.status, dynamics.status} != {"ok"} or len(one_step.residuals) < last - first + horizon:
        return np.nan
    surprises = np.nan_to_num(one_step.residuals)
    windows = np.lib.stride_tricks.sliding_window_view(surprises, horizon)[null.is_used]
    weights = np.linalg.lstsq(windows.T @ windows, windows.T @ null.residuals[null.is_used])[0].astype(float)
    # Least squares understates persistence by about (1 + 3ρ) / months.
    persistence = float(
        np.clip(dynamics.estimates[1] + (1 + 3 * dynamics.estimates[1]) / null.observation_count, -1, 1)
    )
    shocks, start = np.nan_to_num(dynamics.residuals), predictor[first] - np.nanmean(predictor[span])

    # The benchmark's fitted part is forecast without error by both, so the samples can leave it out.
    within = contest._replace(outcomes=outcomes[span], predictor=predictor[span], controls=design[span, 1:])
    is_scored = np.isfinite(result.forecasts + outcomes)[span]
    exceeds = np.zeros(0, bool)
    while len(exceeds) < MAX_DRAWS and exceeds.sum() < ENOUGH_EXCEEDANCES:
        bits = np.unpackbits(rng.integers(256, size=(len(surprises), DRAWS_A_BATCH // 8), dtype=np.uint8), axis=1)
        targets, rivals = np.zeros((2, last + 1 - first, DRAWS_A_BATCH))
        _draw(bits, surprises, weights, shocks, persistence, start, targets, rivals)
        benchmarks, gains = _forecasts(within, targets, rivals)
        exceeds = np.r_[exceeds, _mean_t((targets - benchmarks) * gains, is_scored, horizon) >= result.clark_west]
    if exceeds.sum() >= ENOUGH_EXCEEDANCES:
        return ENOUGH_EXCEEDANCES / (np.flatnonzero(exceeds)[ENOUGH_EXCEEDANCES - 1] + 1)
    return (exceeds.sum() + 1) / (len(exceeds) + 1)


def _mean_t(losses: Floats, is_scored: Booleans, horizon: int) -> Floats:
    """The Newey-West t-statistic of each column's mean."""
    means, window = losses[is_scored].mean(axis=0), horizon + EXTRA_LAGS + 1
    losses -= means
    losses[~is_scored] = 0
    sums = moving_sums(losses, window)
    return means * is_scored.sum() / np.sqrt(np.einsum("md,md->d", sums, sums) / window)


def _forecasts(contest: Contest, targets: Floats, rivals: Floats) -> tuple[Floats, Floats]:
    """The benchmark, and what the predictor adds to it, for samples in columns that have the contest's gaps."""
    outcomes, design = with_constant(contest.outcomes, contest.controls)
    can_predict = np.isfinite(contest.predictor + design.sum(axis=1))
    benchmarks, gains = np.full((2, *targets.shape), np.nan)
    least = max(contest.training_months, 2 * design.shape[1] + 1)
    design, targets, rivals = (np.require(values, float, ["C", "W"]) for values in (design, targets, rivals))
    is_complete = can_predict & np.isfinite(outcomes)
    _learn(design, targets, rivals, can_predict, is_complete, contest.horizon, least, benchmarks, gains)
    return benchmarks, gains


@compiled
def _learn(
    design: Floats,
    targets: Floats,
    rivals: Floats,
    can_predict: Booleans,
    is_complete: Booleans,
    horizon: int,
    least: int,
    benchmarks: Floats,
    gains: Floats,
) -> None:
    """Recursive least squares. Givens rotations take in a month at a time, and leave its residuals on the controls."""
    width, draws, count = design.shape[1], targets.shape[1], 0
    triangle, small = np.zeros((width, width)), np.zeros((3, width))
    of_targets, of_rivals, work = np.zeros((width, draws)), np.zeros((width, draws)), np.zeros((5, draws))
    row, loadings, sizes = small[0], small[1], small[2]
    target, rival, cross, spread, size = work[0], work[1], work[2], work[3], work[4]
    for month in range(horizon, len(design)):
        known = month - horizon
        if is_complete[known]:
            count += 1
            for term in range(width):
                row[term] = design[known, term]
                sizes[term] += row[term] ** 2
            for draw in range(draws):
                target[draw], rival[draw] = targets[known, draw], rivals[known, draw]
                size[draw] += rival[draw] ** 2
            for term in range(width):
                radius = math.sqrt(triangle[term, term] ** 2 + row[term] ** 2)
                if radius > 0:
                    cosine, sine = triangle[term, term] / radius, row[term] / radius
                    _rotate(triangle[term], row, cosine, sine)
                    row[term] = 0.0
                    _rotate(of_targets[term], target, cosine, sine)
                    _rotate(of_rivals[term], rival, cosine, sine)
            for draw in range(draws):
                cross[draw] += rival[draw] * target[draw]
                spread[draw] += rival[draw] ** 2
        if count < least or not can_predict[month]:
            continue
        for draw in range(draws):
            target[draw], rival[draw] = 0.0, rivals[month, draw]
        for term in range(width):
            loading = design[month, term]
            for earlier in range(term):
                loading -= loadings[earlier] * triangle[earlier, term]
            # A control that has added nothing so far gets no weight.
            has_rank = triangle[term, term] ** 2 > RANK_TOLERANCE**2 * sizes[term]
            loading = loading / triangle[term, term] if has_rank else 0.0
            loadings[term] = loading
            for draw in range(draws):
                target[draw] += loading * of_targets[term, draw]
                rival[draw] -= loading * of_rivals[term, draw]
        for draw in range(draws):
            benchmarks[month, draw] = target[draw]
            has_rank = spread[draw] > RANK_TOLERANCE**2 * size[draw]
            gains[month, draw] = rival[draw] * cross[draw] / spread[draw] if has_rank else np.nan


@inlined
def _rotate(kept: Floats, new: Floats, cosine: float, sine: float) -> None:
    for place in range(len(kept)):
        kept[place], new[place] = cosine * kept[place] + sine * new[place], cosine * new[place] - sine * kept[place]


@summing
def _draw(
    bits: np.ndarray,
    surprises: Floats,
    weights: Floats,
    shocks: Floats,
    persistence: float,
    start: float,
    targets: Floats,
    rivals: Floats,
) -> None:
    """Fill each column with one sample, in which a month's bit gives its sign."""
    draws = bits.shape[1]
    for draw in range(draws):
        rivals[0, draw] = start
    for month in range(len(surprises)):
        for ahead in range(max(0, month + 1 - len(targets)), min(len(weights), month + 1)):
            part, target = weights[ahead] * surprises[month], targets[month - ahead]
            for draw in range(draws):
                target[draw] += part if bits[month, draw] else -part
        if month < len(shocks):
            for draw in range(draws):
                shock = shocks[month] if bits[month, draw] else -shocks[month]
                rivals[month + 1, draw] = persistence * rivals[month, draw] + shock
