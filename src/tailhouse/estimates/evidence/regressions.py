"""Every regression of the battery, and its guards, as Arrow tables."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

import numpy as np
import pyarrow as pa
from scipy.special import ndtr

from tailhouse.common.arrow import from_rows
from tailhouse.estimates.evidence.battery import (
    EXTRA_LAGS,
    TRAILING,
    Row,
    Trial,
    horizons,
    words,
)
from tailhouse.estimates.tasks import run_tasks, task_rng
from tailhouse.evidence.calendar import MONTHS_A_YEAR
from tailhouse.evidence.forecast import out_of_sample
from tailhouse.evidence.overlap import hodrick_standard_errors, stambaugh_bias, var_implied_r_squared

TRIALS_A_TASK = 40
NO_SAMPLE: Row = {"first_month": None, "last_month": None, "observation_count": 0}
TEXT, NUMBER, COUNT, NUMBERS = pa.string(), pa.float64(), pa.int32(), pa.list_(pa.float64())
LABELS = {
    **dict.fromkeys(["regression_id", "measure_id", "test_id", "target_id", "sample_id", "status"], TEXT),
    **dict.fromkeys(["is_real_time", "is_simulated"], pa.bool_()),
    **dict.fromkeys(["first_month", "last_month"], pa.date32()),
    **dict.fromkeys(["horizon_months", "observation_count"], COUNT),
}
REGRESSIONS = pa.schema(
    LABELS
    | {"model": TEXT, "hac_lags": COUNT, "r_squared": NUMBER, "adjusted_r_squared": NUMBER, "terms": pa.list_(TEXT)}
    | dict.fromkeys(["estimates", "standard_errors", "p_values", "hodrick_errors"], NUMBERS)
)
FORECASTS = pa.schema(
    LABELS
    | dict.fromkeys(["r_squared", "clark_west", "p_value"], NUMBER)
    | dict.fromkeys(["forecasts", "historical_means", "outcomes"], NUMBERS)
    | {"months": pa.list_(pa.date32())}
)
DIAGNOSTICS = pa.schema(
    LABELS
    | dict.fromkeys(["slope", "bias", "persistence", "innovation_correlation", "r_squared", "population"], NUMBER)
    | {"percentiles": NUMBERS}
)


def estimate_regressions(trials: list[Trial]) -> pa.Table:
    """A row for each trial and horizon, with its terms in lists. A benchmark that lacks an input has no row."""
    possible = (trial for trial in trials if trial.spec["measure_id"] or not trial.missing_input)
    return _run(regressions_of, possible, REGRESSIONS, "regression tasks")


def estimate_forecasts(trials: list[Trial], training_months: int) -> pa.Table:
    """A row for each trial and horizon. A headline measure's row lists its forecasts."""
    return _run(partial(forecasts_of, training_months=training_months), trials, FORECASTS, "forecast tasks")


def estimate_diagnostics(trials: list[Trial]) -> pa.Table:
    """A row for each trial and horizon, one month included."""
    return _run(diagnostics_of, trials, DIAGNOSTICS, "diagnostic tasks")


def regressions_of(trial: Trial) -> Iterable[Row]:
    labels = trial.spec | {"model": "probit" if trial.kind == "binary" else "ols"}
    missing_input = trial.missing_input
    for horizon in horizons(trial.spec["horizons"]):
        unfitted = {"terms": ["measure"], "status": missing_input} | NO_SAMPLE
        result = unfitted if missing_input else _regression(trial, horizon)
        yield labels | result | {"horizon_months": horizon, "hac_lags": horizon + EXTRA_LAGS}


def _regression(trial: Trial, horizon: int) -> Row:
    terms = trial.regressors(horizon)
    regressors = np.column_stack(list(terms.values())) * trial.in_sample[:, None]
    fit = trial.fit(trial.outcome(horizon), regressors, horizon)
    row: Row = trial.history.span(fit.is_used) | {"status": fit.status}
    if fit.status != "ok":
        return row | {"terms": list(terms)[:1]}
    return row | {
        "terms": ["constant", *terms],
        "estimates": fit.estimates,
        "standard_errors": fit.standard_errors,
        "p_values": 2 * ndtr(-np.abs(fit.t_statistics)),
        "hodrick_errors": hodrick_standard_errors(trial.target, regressors, horizon)
        if trial.kind == "return"
        else None,
        "r_squared": fit.r_squared,
        "adjusted_r_squared": None if trial.kind == "binary" else fit.adjusted_r_squared,
    }


def forecasts_of(trial: Trial, training_months: int) -> Iterable[Row]:
    for horizon in horizons(trial.spec["horizons"]):
        outcome = trial.outcome(horizon)
        result = out_of_sample(outcome, trial.measure, horizon, training_months)
        is_listed = np.isfinite(result.forecasts) & trial.spec["is_headline"]
        yield {
            **trial.spec,
            **trial.history.span(np.isfinite(result.forecasts + outcome)),
            **result._asdict(),
            "horizon_months": horizon,
            "status": trial.missing_input or result.status,
            "months": trial.history.dates[is_listed].tolist(),
            "forecasts": result.forecasts[is_listed],
            "historical_means": result.historical_means[is_listed],
            "outcomes": outcome[is_listed],
        }


def diagnostics_of(trial: Trial) -> Iterable[Row]:
    months = sorted({1, *horizons(trial.spec["horizons"])})
    controls = trial.history.columns(name for name in words(trial.spec["controls"]) if name != TRAILING)
    rng = task_rng("var_implied_r_squared", trial.spec["regression_id"])
    implied = var_implied_r_squared(trial.target, np.column_stack([trial.measure, controls]), months, rng)
    # Annualised, like the slopes of `predictive_regressions`.
    bias = stambaugh_bias(MONTHS_A_YEAR * trial.target, trial.measure)
    for horizon, population, percentiles in zip(months, implied.population, implied.percentiles, strict=True):
        fit = trial.fit(trial.outcome(horizon), trial.measure, horizon)
        statuses = (trial.missing_input or "ok", fit.status, implied.status, bias.status)
        yield {
            **(bias._asdict() if horizon == 1 else {}),
            **trial.spec,
            **trial.history.span(fit.is_used),
            "horizon_months": horizon,
            "slope": fit.estimates[1],
            "r_squared": fit.r_squared,
            "population": population,
            "percentiles": percentiles,
            "status": next((status for status in statuses if status != "ok"), "ok"),
        }


def _run(work: Callable[[Trial], Iterable[Row]], trials: Iterable[Trial], schema: pa.Schema, label: str) -> pa.Table:
    listed = list(trials)
    tasks = [listed[start : start + TRIALS_A_TASK] for start in range(0, len(listed), TRIALS_A_TASK)]
    return from_rows(schema, chain.from_iterable(run_tasks(partial(_rows_of, work), tasks, label)))


def _rows_of(work: Callable[[Trial], Iterable[Row]], trials: list[Trial]) -> list[Row]:
    return [row for trial in trials for row in work(trial)]
