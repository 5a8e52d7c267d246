"""A trial is one row of `int_regression_trials`: a spec applied to one measure, with the series that it needs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_rows
from tailhouse.estimates.history import History
from tailhouse.estimates.tasks import run_tasks
from tailhouse.evidence.calendar import MONTHS_A_YEAR, future_return, lead, trailing_return
from tailhouse.evidence.forecast import Contest
from tailhouse.numerics.arrays import Floats

MEASURE = "measure:"
TRAILING = "trailing_return"
TRIALS_A_TASK = 40
TEXT, NUMBER, COUNT, MONTH, NUMBERS = pa.string(), pa.float64(), pa.int32(), pa.date32(), pa.list_(pa.float64())
LABELS = {
    **dict.fromkeys(["regression_id", "measure_id", "test_id", "target_id", "sample_id", "status"], TEXT),
    **dict.fromkeys(["is_real_time", "is_simulated"], pa.bool_()),
    **dict.fromkeys(["first_month", "last_month"], MONTH),
    **dict.fromkeys(["horizon_months", "observation_count"], COUNT),
}

Row = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    """A spec applied to one measure, or to none for a benchmark."""

    spec: Row
    history: History
    in_sample: Floats
    """1 in the months that may predict, else NaN."""

    @property
    def kind(self) -> str:
        """The kind of target: `return`, `level` or `binary`."""
        return str(self.spec["kind"])

    @property
    def is_probit(self) -> bool:
        return self.kind == "binary" and self.spec["model"] != "ols"

    @property
    def forecast_horizons(self) -> list[int]:
        return horizons(self.spec["forecast_horizons"] or self.spec["horizons"])

    @property
    def measure(self) -> Floats:
        return self.history[f"{MEASURE}{self.spec['measure_id']}"] * self.in_sample

    @property
    def target(self) -> Floats:
        return self.history[self.spec["target_id"]]

    @property
    def missing_input(self) -> str | None:
        """The status of a trial whose target or a control has no value at all."""
        if np.isnan(self.target).all():
            return "no_target"
        controls = (self.history[name] for name in words(self.spec["controls"]) if name != TRAILING)
        return "no_control" if any(np.isnan(values).all() for values in controls) else None

    def outcome(self, horizon: int) -> Floats:
        """What each month is asked to predict."""
        return (future_return if self.kind == "return" else lead)(self.target, horizon) * self.in_sample

    def monthly_returns(self, horizon: int) -> Floats | None:
        """The monthly returns that add up to the outcome, if it is a return."""
        if self.kind == "return":
            return self.target
        has_parts = self.spec["monthly_return_id"] and horizon == MONTHS_A_YEAR
        return self.history[self.spec["monthly_return_id"]] if has_parts else None

    def regressors(self, horizon: int) -> dict[str, Floats]:
        """Each term but the constant, the measure first."""
        terms = {} if self.spec["measure_id"] is None else {"measure": self.measure}
        for name in words(self.spec["controls"]):
            terms[name] = trailing_return(self.target, horizon) if name == TRAILING else self.history[name]
        return terms | {f"own_lag_{lag}": lead(self.target, -lag) for lag in range(self.spec["own_lags"] or 0)}

    def designs(self, months: list[int]) -> Floats:
        """The regressors of a batch of horizons. Only a trailing return makes them differ."""
        distinct = months if TRAILING in words(self.spec["controls"]) else months[:1]
        return np.array([list(self.regressors(horizon).values()) for horizon in distinct])

    def contest(self, horizon: int, training_months: int) -> Contest:
        """Forecasts with the measure against those from the other terms alone."""
        measure, *controls = self.regressors(horizon).values()
        return Contest(
            self.outcome(horizon), measure, horizon, training_months, np.array(controls).T if controls else None
        )


def trials_of(rows: pa.Table, values: pa.Table) -> list[Trial]:
    """Give each row of `int_regression_trials` its series from `int_evidence_values`."""
    everything, trials = History.from_table(values), []
    # Trials on one sample share its arrays.
    samples: dict[tuple[Any, ...], tuple[History, Floats]] = {}
    for spec in rows.sort_by([("test_id", "ascending"), ("measure_id", "ascending")]).to_pylist():
        if (bounds := (spec["first_month"], spec["last_month"], spec["last_outcome_month"])) not in samples:
            known = everything.narrowed(everything.series, last=bounds[2])
            samples[bounds] = known, np.where(known.is_within(*bounds[:2]), 1, np.nan)
        known, in_sample = samples[bounds]
        names = [name for name in (*spec["series_ids"], spec["monthly_return_id"]) if name in known.series]
        trials.append(Trial(spec, History(known.months, {name: known[name] for name in names}), in_sample))
    return trials


def run_trials(
    work: Callable[[Trial], Iterable[Row]], trials: Iterable[Trial], schema: pa.Schema, label: str
) -> pa.Table:
    """The rows that `work` gives for every trial."""
    listed = list(trials)
    tasks = [listed[start : start + TRIALS_A_TASK] for start in range(0, len(listed), TRIALS_A_TASK)]
    return from_rows(schema, chain.from_iterable(run_tasks(partial(_rows_of, work), tasks, label, holds_lock=True)))


def _rows_of(work: Callable[[Trial], Iterable[Row]], trials: list[Trial]) -> list[Row]:
    return [row for trial in trials for row in work(trial)]


def words(text: str | None) -> list[str]:
    """A seed's list, which spaces separate."""
    return list(dict.fromkeys((text or "").split()))


def horizons(text: str | None) -> list[int]:
    """A seed's list of months, in which `1-12` is a range."""
    bounds = [[int(end) for end in word.split("-")] for word in words(text)]
    return sorted({month for ends in bounds for month in range(min(ends), max(ends) + 1)})
