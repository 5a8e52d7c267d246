"""Impulse responses for each spec and measure, as an Arrow table."""

from itertools import product
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_rows
from tailhouse.estimates.evidence.battery import Row, words
from tailhouse.estimates.history import History
from tailhouse.estimates.tasks import run_tasks
from tailhouse.evidence.impulse import failed_responses, impulse_responses, local_projections
from tailhouse.numerics.arrays import Booleans, Floats
from tailhouse.numerics.trend import hodrick_prescott

MAX_BRIDGE_MONTHS = 2
RESPONSES = pa.schema(
    dict.fromkeys(["var_id", "measure_id", "shock_id", "response_id", "method", "trend", "status"], pa.string())
    | dict.fromkeys(["responses", "standard_errors"], pa.list_(pa.float64()))
    | dict.fromkeys(["first_month", "last_month"], pa.date32())
    | dict.fromkeys(["observation_count", "bridged_months"], pa.int32())
    | dict.fromkeys(["is_real_time", "is_simulated"], pa.bool_())
)


class System(NamedTuple):
    """A row of `int_var_systems`. Its history holds the variables in their Cholesky order."""

    spec: Row
    history: History


def estimate_responses(rows: pa.Table, values: pa.Table) -> pa.Table:
    """A row for each system, shock and response."""
    history = History.from_table(values)
    systems = [
        System(row, history.narrowed(row["series_ids"], row["first_month"], row["last_month"]))
        for row in rows.to_pylist()
    ]
    return from_rows(RESPONSES, (row for rows in run_tasks(responses_of, systems, "VAR tasks") for row in rows))


def responses_of(system: System) -> list[Row]:
    spec, variables = system.spec, words(system.spec["variables"])
    values = system.history.columns(system.history.series)
    is_used = longest_stretch(np.asarray(np.isfinite(values).all(axis=1)))
    result = failed_responses("short_sample", spec["max_horizon"], len(variables))
    if is_used.sum() > spec["lags"] + 2:
        columns = [_bridged(column) for column in values[is_used].T]
        cycles = [
            column - hodrick_prescott(column) if is_detrended and np.ptp(column) else column
            for column, is_detrended in zip(columns, spec["is_detrended"], strict=True)
        ]
        if spec["method"] == "local_projection":
            shocks = [variables.index(shock) for shock in words(spec["shocks"])]
            result = local_projections(np.column_stack(cycles), shocks, spec["lags"], spec["max_horizon"])
        else:
            result = impulse_responses(np.column_stack(cycles), spec["lags"], spec["max_horizon"])
    labels = spec | system.history.span(is_used) | {"status": result.status}
    labels["bridged_months"] = np.isnan(values[is_used]).any(axis=1).sum()
    return [
        labels
        | {
            "shock_id": shock,
            "response_id": response,
            "responses": result.responses[:, variables.index(response), variables.index(shock)],
            "standard_errors": result.standard_errors[:, variables.index(response), variables.index(shock)],
        }
        for shock, response in product(words(spec["shocks"]), variables)
    ]


def longest_stretch(is_complete: Booleans) -> Booleans:
    """The longest run of months that starts and ends complete, and has no gap too long to bridge."""
    complete = np.flatnonzero(is_complete)
    is_used = np.zeros(len(is_complete), bool)
    if len(complete):
        run = max(np.split(complete, np.flatnonzero(np.diff(complete) > MAX_BRIDGE_MONTHS + 1) + 1), key=len)
        is_used[run[0] : run[-1] + 1] = True
    return is_used


def _bridged(values: Floats) -> Floats:
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known])
