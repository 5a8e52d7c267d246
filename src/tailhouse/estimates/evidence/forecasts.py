"""Out-of-sample forecasts of means and of quantiles, as Arrow tables."""

from collections.abc import Iterable
from functools import partial
from itertools import product

import numpy as np
import pyarrow as pa
from scipy.special import ndtr

from tailhouse.estimates.evidence.battery import (
    COUNT,
    LABELS,
    MONTH,
    NUMBER,
    NUMBERS,
    TEXT,
    Row,
    Trial,
    run_trials,
    words,
)
from tailhouse.estimates.tasks import task_rng
from tailhouse.evidence.calendar import lead
from tailhouse.evidence.forecast import Contest, OutOfSample, bootstrap_p_value, out_of_sample, without_spells
from tailhouse.evidence.prediction import two_sided
from tailhouse.evidence.quantiles import quantile_test

FORECASTS = pa.schema(
    LABELS
    | dict.fromkeys(["r_squared", "clark_west", "p_value", "r_squared_low", "r_squared_high"], NUMBER)
    | dict.fromkeys(["low_without_month", "high_without_month"], MONTH)
    | dict.fromkeys(["forecasts", "historical_means", "outcomes"], NUMBERS)
    | {"months": pa.list_(MONTH), "p_value_method": TEXT, "benchmark": TEXT}
)
QUANTILES = pa.schema(
    LABELS
    | dict.fromkeys(["quantile", "estimate", "effect", "t_statistic", "p_value", "pseudo_r_squared"], NUMBER)
    | dict.fromkeys(["skill", "skill_p_value", "breach_rate"], NUMBER)
    | {"forecast_count": COUNT}
)


def estimate_forecasts(trials: list[Trial], training_months: int) -> pa.Table:
    """A row for each trial and horizon. A headline measure's row lists its forecasts, if they use it alone."""
    return run_trials(partial(forecasts_of, training_months=training_months), trials, FORECASTS, "forecast tasks")


def estimate_quantiles(trials: list[Trial], training_months: int) -> pa.Table:
    """A row for each trial, horizon and quantile."""
    return run_trials(partial(quantiles_of, training_months=training_months), trials, QUANTILES, "quantile tasks")


def forecasts_of(trial: Trial, training_months: int) -> Iterable[Row]:
    for horizon in trial.forecast_horizons:
        contest = trial.contest(horizon, training_months)
        result, is_alone = out_of_sample(contest), contest.controls is None
        is_listed = np.isfinite(result.forecasts) & (trial.spec["is_headline"] and is_alone)
        yield {
            **trial.spec,
            **trial.history.span(np.isfinite(result.forecasts + contest.outcomes)),
            **result._asdict(),
            **(_guards(trial, contest, result) if result.status == "ok" else {}),
            "horizon_months": horizon,
            "benchmark": "historical_mean" if is_alone else "other_terms",
            "status": trial.missing_input or result.status,
            "months": trial.history.months[is_listed].tolist(),
            "forecasts": result.forecasts[is_listed],
            "historical_means": result.benchmarks[is_listed],
            "outcomes": contest.outcomes[is_listed],
        }


def _guards(trial: Trial, contest: Contest, result: OutOfSample) -> Row:
    returns = trial.monthly_returns(contest.horizon)
    rng = task_rng("clark_west", trial.spec["regression_id"], contest.horizon)
    p_value = bootstrap_p_value(contest, lead(trial.target if returns is None else returns, 1), result, rng)
    (low, high), starts = without_spells(contest.outcomes, result)
    spells = trial.history.months[starts].tolist()
    return {
        "p_value": ndtr(-result.clark_west) if np.isnan(p_value) else p_value,
        "p_value_method": "normal" if np.isnan(p_value) else "bootstrap",
        "r_squared_low": low,
        "r_squared_high": high,
        "low_without_month": spells[0],
        "high_without_month": spells[1],
    }


def quantiles_of(trial: Trial, training_months: int) -> Iterable[Row]:
    quantiles = sorted({float(word) for word in words(trial.spec["quantiles"])})
    for horizon, quantile in product(trial.forecast_horizons, quantiles):
        contest = trial.contest(horizon, training_months)
        test = quantile_test(contest, quantile)
        yield {
            **trial.spec,
            **trial.history.span(test.is_used),
            **test._asdict(),
            "horizon_months": horizon,
            "quantile": quantile,
            "effect": test.estimate * contest.predictor[test.is_used].std(ddof=1) if test.status == "ok" else None,
            "p_value": two_sided(np.asarray(test.t_statistic)).item(),
            "skill_p_value": ndtr(-test.skill_t_statistic),
            "status": trial.missing_input or test.status,
        }
