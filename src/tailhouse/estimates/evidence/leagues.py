"""Measures against each target on the months that they share, so that their results can be ranked."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, groupby

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_rows
from tailhouse.estimates.evidence.battery import COUNT, LABELS, NUMBER, TEXT, Row, Trial, horizons
from tailhouse.estimates.tasks import run_tasks
from tailhouse.evidence.forecast import out_of_sample
from tailhouse.evidence.prediction import predict
from tailhouse.numerics.arrays import Booleans

LEAGUE = pa.schema(
    LABELS
    | dict.fromkeys(["effect", "t_statistic", "r_squared", "r_squared_gain", "out_of_sample_r_squared"], NUMBER)
    | {"min_months": COUNT, "is_headline": pa.bool_(), "p_value": NUMBER, "p_value_method": TEXT}
)


def estimate_leagues(trials: list[Trial], min_months: list[int], training_months: int) -> pa.Table:
    """A row for each spec, league horizon, least sample length and measure. The trials must be in order of spec."""
    leagues = (list(league) for _, league in groupby(trials, lambda trial: trial.spec["test_id"]))
    tasks = [league for league in leagues if not league[0].missing_input]
    work = partial(leagues_of, min_months=min_months, training_months=training_months)
    return from_rows(LEAGUE, chain.from_iterable(run_tasks(work, tasks, "league tasks", holds_lock=True)))


def common_sample(samples: list[Booleans], min_months: int) -> tuple[Booleans, list[bool]]:
    """The shared months, and who shares them. Samples join longest first, unless they would leave too few months."""
    shared, has_joined = np.ones_like(samples[0]), [False] * len(samples)
    for place in np.argsort([-sample.sum() for sample in samples], kind="stable"):
        if (shared & samples[place]).sum() >= min_months:
            shared &= samples[place]
            has_joined[place] = True
    return shared, has_joined


def leagues_of(trials: list[Trial], min_months: list[int], training_months: int) -> list[Row]:
    return [
        row
        for horizon in horizons(trials[0].spec["league_horizons"])
        for least in min_months
        for row in _league(trials, horizon, least, training_months)
    ]


def _league(trials: list[Trial], horizon: int, min_months: int, training_months: int) -> Iterator[Row]:
    first = trials[0]
    contest, controls = first.contest(horizon, training_months), first.designs([horizon])[0, 1:]
    is_usable = np.isfinite(contest.outcomes + controls.sum(axis=0))
    samples = [is_usable & np.isfinite(trial.measure) for trial in trials]
    shared, has_joined = common_sample(samples, min_months)
    outcome, returns = np.where(shared, contest.outcomes, np.nan), first.monthly_returns(horizon)
    without_measure = predict(outcome[None], controls[None], [horizon], [None], first.is_probit).fits.one(0)
    for trial, sample, is_member in zip(trials, samples, has_joined, strict=True):
        row = trial.spec | {"horizon_months": horizon, "min_months": min_months}
        if not is_member:
            status = "short_sample" if sample.sum() < min_months else "too_little_overlap"
            yield row | trial.history.span(sample) | {"status": status}
            continue
        result = predict(
            outcome[None], np.vstack([trial.measure, controls])[None], [horizon], [returns], trial.is_probit
        )
        fit = result.fits.one(0)
        if trial.spec["has_forecasts"]:
            forecasts = out_of_sample(contest._replace(outcomes=outcome, predictor=trial.measure))
            row["out_of_sample_r_squared"] = forecasts.r_squared
        yield {
            **row,
            **trial.history.span(shared),
            "effect": fit.estimates[1] * trial.measure[shared].std(ddof=1),
            "t_statistic": fit.t_statistics[1],
            "p_value": result.p_values[0, 1],
            "p_value_method": result.p_value_methods[0, 1] if fit.status == "ok" else None,
            "r_squared": fit.r_squared,
            "r_squared_gain": fit.r_squared - without_measure.r_squared,
            "status": fit.status,
        }
