"""Every regression of the battery, and its guards, as Arrow tables."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa

from tailhouse.estimates.evidence.battery import (
    COUNT,
    LABELS,
    MONTH,
    NUMBER,
    NUMBERS,
    TEXT,
    TRAILING,
    Row,
    Trial,
    horizons,
    run_trials,
    words,
)
from tailhouse.estimates.tasks import task_rng
from tailhouse.evidence.calendar import MONTHS_A_YEAR
from tailhouse.evidence.overlap import stambaugh_bias, var_implied_r_squared
from tailhouse.evidence.prediction import EXTRA_LAGS, fragility, predict, two_sided
from tailhouse.evidence.regression import newey_west_ols, regress_many

NO_SAMPLE: Row = {"first_month": None, "last_month": None, "observation_count": 0}
REGRESSIONS = pa.schema(
    LABELS
    | {"model": TEXT, "hac_lags": COUNT, "terms": pa.list_(TEXT)}
    | dict.fromkeys(
        ["r_squared", "adjusted_r_squared", "r_squared_gain", "t_statistic_low", "t_statistic_high"], NUMBER
    )
    | dict.fromkeys(["low_without_month", "high_without_month"], MONTH)
    | dict.fromkeys(["estimates", "standard_errors", "p_values", "hodrick_t_statistics", "ivx_p_values"], NUMBERS)
)
DIAGNOSTICS = pa.schema(
    LABELS
    | dict.fromkeys(["slope", "bias", "persistence", "innovation_correlation", "r_squared", "population"], NUMBER)
    | {"percentiles": NUMBERS}
)


def estimate_regressions(trials: list[Trial]) -> pa.Table:
    """A row for each trial and horizon, with its terms in lists. A benchmark that lacks an input has no row."""
    possible = (trial for trial in trials if trial.spec["measure_id"] or not trial.missing_input)
    return run_trials(regressions_of, possible, REGRESSIONS, "regression tasks")


def estimate_diagnostics(trials: list[Trial]) -> pa.Table:
    """A row for each trial and horizon, one month included."""
    return run_trials(diagnostics_of, trials, DIAGNOSTICS, "diagnostic tasks")


def regressions_of(trial: Trial) -> Iterable[Row]:
    months, labels = horizons(trial.spec["horizons"]), trial.spec | {"model": "probit" if trial.is_probit else "ols"}
    missing_input = trial.missing_input
    unfitted = {"terms": ["measure"], "status": missing_input} | NO_SAMPLE
    for horizon, result in zip(months, [unfitted] * len(months) if missing_input else _fit(trial, months), strict=True):
        yield labels | result | {"horizon_months": horizon, "hac_lags": horizon + EXTRA_LAGS}


def _fit(trial: Trial, months: list[int]) -> Iterable[Row]:
    """All of a trial's horizons in one batch."""
    outcomes, designs = np.array([trial.outcome(horizon) for horizon in months]), trial.designs(months)
    result = predict(outcomes, designs, months, [trial.monthly_returns(horizon) for horizon in months], trial.is_probit)
    fits, terms = result.fits, list(trial.regressors(1))
    if (fits.status != "ok").all():
        for is_used, status in zip(fits.is_used, fits.status, strict=True):
            yield trial.history.span(is_used) | {"status": status, "terms": terms[:1]}
        return
    reduced = fragility(fits, outcomes, designs, months, trial.is_probit)
    same_months = np.where(fits.is_used & (fits.status == "ok")[:, None], outcomes, np.nan)
    gains = fits.r_squared - regress_many(same_months, designs[:, 1:], 0, is_probit=trial.is_probit).r_squared
    errors, p_values, ivx_p_values = fits.standard_errors, result.p_values, two_sided(result.ivx_t_statistics)
    for place in range(len(months)):
        fit = fits.one(place)
        row: Row = trial.history.span(fit.is_used) | {"status": fit.status, "terms": terms[:1]}
        if fit.status == "ok":
            (low, high), spells = (
                reduced.t_statistics[place],
                trial.history.months[reduced.first_months[place]].tolist(),
            )
            row |= {
                "terms": ["constant", *terms],
                "estimates": fit.estimates,
                "standard_errors": errors[place],
                "p_values": p_values[place],
                "hodrick_t_statistics": result.hodrick_t_statistics[place],
                "ivx_p_values": ivx_p_values[place],
                "r_squared": fit.r_squared,
                "adjusted_r_squared": None if trial.is_probit else fit.adjusted_r_squared,
                "r_squared_gain": gains[place],
                "t_statistic_low": low,
                "t_statistic_high": high,
                "low_without_month": spells[0],
                "high_without_month": spells[1],
            }
        yield row


def diagnostics_of(trial: Trial) -> Iterable[Row]:
    months = sorted({1, *horizons(trial.spec["horizons"])})
    controls = trial.history.columns(name for name in words(trial.spec["controls"]) if name != TRAILING)
    rng = task_rng("var_implied_r_squared", trial.spec["regression_id"])
    implied = var_implied_r_squared(trial.target, np.column_stack([trial.measure, controls]), months, rng)
    # Annualised, like the slopes of `predictive_regressions`.
    bias = stambaugh_bias(MONTHS_A_YEAR * trial.target, trial.measure)
    for horizon, population, percentiles in zip(months, implied.population, implied.percentiles, strict=True):
        fit = newey_west_ols(trial.outcome(horizon), trial.measure, lags=horizon + EXTRA_LAGS)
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
