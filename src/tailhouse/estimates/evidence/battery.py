"""A trial is one row of `int_regression_trials`: a spec applied to one measure, with the series that it needs."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse.estimates.history import History
from tailhouse.evidence.calendar import future_return, lead, trailing_return
from tailhouse.evidence.probit import newey_west_probit
from tailhouse.evidence.regression import Regression, newey_west_ols
from tailhouse.numerics.arrays import Floats

MEASURE = "measure:"
TRAILING = "trailing_return"
EXTRA_LAGS = 3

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
        controls = [name for name in words(self.spec["controls"]) if name != TRAILING]
        return "no_control" if np.isnan(self.history.columns(controls)).all(axis=0).any() else None

    def outcome(self, horizon: int) -> Floats:
        """What each month is asked to predict."""
        return (future_return if self.kind == "return" else lead)(self.target, horizon) * self.in_sample

    def regressors(self, horizon: int) -> dict[str, Floats]:
        """Each term but the constant, the measure first."""
        terms = {} if self.spec["measure_id"] is None else {"measure": self.measure}
        for name in words(self.spec["controls"]):
            terms[name] = trailing_return(self.target, horizon) if name == TRAILING else self.history[name]
        return terms | {f"own_lag_{lag}": lead(self.target, -lag) for lag in range(self.spec["own_lags"] or 0)}

    def fit(self, outcome: Floats, regressors: Floats, horizon: int) -> Regression:
        estimator = newey_west_probit if self.kind == "binary" else newey_west_ols
        return estimator(outcome, regressors, lags=horizon + EXTRA_LAGS)


def trials_of(rows: pa.Table, values: pa.Table) -> list[Trial]:
    """Give each row of `int_regression_trials` its series from `int_evidence_values`."""
    everything, trials = History.from_table(values), []
    for spec in rows.sort_by([("test_id", "ascending"), ("measure_id", "ascending")]).to_pylist():
        history = everything.narrowed(spec["series_ids"], last=spec["last_outcome_month"])
        in_sample = np.where(history.is_within(spec["first_month"], spec["last_month"]), 1, np.nan)
        trials.append(Trial(spec, history, in_sample))
    return trials


def words(text: str | None) -> list[str]:
    """A seed's list, which spaces separate."""
    return list(dict.fromkeys((text or "").split()))


def horizons(text: str | None) -> list[int]:
    """A seed's list of months, in which `1-12` is a range."""
    bounds = [[int(end) for end in word.split("-")] for word in words(text)]
    return sorted({month for ends in bounds for month in range(min(ends), max(ends) + 1)})
