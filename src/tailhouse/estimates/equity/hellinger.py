"""Hellinger tail risk for each spec and window, from Arrow tables to Arrow tables."""

from dataclasses import fields
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_columns, from_rows, stack, to_panel
from tailhouse.equity.components import principal_components
from tailhouse.equity.hellinger import HellingerSpec, WindowEstimate, tail_risk_of_windows
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Dates, Floats, Integers
from tailhouse.numerics.trend import hodrick_prescott

WINDOWS_A_TASK = 2000

DAILY = pa.schema({"measure_id": pa.string(), "date": pa.date32(), "tail_risk": pa.float64(), "status": pa.string()})
MONTHLY = pa.schema(
    [
        *DAILY,
        ("pricing_error", pa.float64()),
        ("asset_count", pa.int32()),
        ("variance_shares", pa.list_(pa.float64())),
        ("state_dates", pa.list_(pa.date32())),
        ("probabilities", pa.list_(pa.float64())),
        ("component_returns", pa.list_(pa.list_(pa.float64()))),
    ]
)
SHARES = pa.schema({"measure_id": pa.string(), "sample": pa.string(), "variance_shares": pa.list_(pa.float64())})
TREND = pa.schema({"measure_id": pa.string(), "month": pa.date32(), "trend": pa.float64()})


class Basis(NamedTuple):
    """A set of assets on its own calendar."""

    dates: Dates
    returns: Floats
    risk_free: Floats


class Task(NamedTuple):
    """The windows that end at the rows `ends` of a basis, for one row of the spec seed."""

    spec_row: dict[str, Any]
    basis: Basis
    ends: Integers
    schema: pa.Schema


def estimate_tail_risk(returns: pa.Table, window_ends: pa.Table, specs: pa.Table, schema: pa.Schema) -> pa.Table:
    """A row of `schema`, DAILY or MONTHLY, for each spec and each of its basis's `window_ends` with a full window."""
    bases = _bases(returns, specs)
    tasks = []
    for row in specs.to_pylist():
        if basis := bases.get(row["basis"]):
            wanted = window_ends.filter(pc.field("basis") == row["basis"])["date"].to_numpy()
            ends = np.flatnonzero(np.isin(basis.dates, wanted))
            ends = ends[ends >= row["window_days"] - 1]
            chunks = range(0, len(ends), WINDOWS_A_TASK)
            tasks += [Task(row, basis, ends[start : start + WINDOWS_A_TASK], schema) for start in chunks]
    return stack(schema, run_tasks(estimate_windows, tasks, "Hellinger tasks"))


def estimate_windows(task: Task) -> pa.Table:
    """The rows of one task."""
    spec = spec_of(task.spec_row)
    days = task.ends[:, None] + np.arange(1 - spec.window_days, 1)
    estimates = tail_risk_of_windows(task.basis.returns[days], task.basis.risk_free[days], spec)
    return window_rows(task.spec_row, estimates, task.basis.dates, task.ends, task.schema)


def spec_of(row: dict[str, Any]) -> HellingerSpec:
    """The choices in a row of the spec seed."""
    return HellingerSpec(**{field.name: row[field.name] for field in fields(HellingerSpec)})


def window_rows(
    spec_row: dict[str, Any], estimates: list[WindowEstimate], dates: Dates, ends: Integers, schema: pa.Schema
) -> pa.Table:
    """The estimates of the windows that end at `dates[ends]`."""
    columns: dict[str, Any] = {name: [getattr(one, name) for one in estimates] for name in WindowEstimate._fields}
    if schema == MONTHLY:
        columns["state_dates"] = dates[ends[:, None] + np.arange(1 - spec_row["window_days"], 1)].tolist()
        columns["component_returns"] = [None if rows is None else list(rows) for rows in columns["component_returns"]]
    return from_columns(schema, measure_id=spec_row["measure_id"], date=dates[ends], **columns)


def whole_sample_shares(returns: pa.Table, specs: pa.Table, samples: pa.Table) -> pa.Table:
    """The variance shares of one analysis of all days up to each sample's `last_date`, on the days without a gap."""
    bases = _bases(returns, specs)
    rows = []
    for spec, sample in product(specs.to_pylist(), samples.to_pylist()):
        if spec["components"] and (basis := bases.get(spec["basis"])):
            is_used = (basis.dates <= np.datetime64(sample["last_date"])) & np.isfinite(basis.returns).all(axis=1)
            if min(is_used.sum() - 1, basis.returns.shape[1]) >= spec["components"]:
                shares = principal_components(basis.returns[None, is_used], spec["components"]).variance_shares[0]
                rows.append({**spec, **sample, "variance_shares": shares})
    return from_rows(SHARES, rows)


def estimate_trends(monthly: pa.Table) -> pa.Table:
    """The Hodrick-Prescott trend of each measure, over every calendar month from its first to its last."""
    tables = []
    for measure_id in sorted(pc.unique(monthly["measure_id"]).to_pylist()):
        rows = monthly.filter(pc.field("measure_id") == measure_id)
        known = rows["month"].to_numpy().astype("datetime64[M]")
        months = np.arange(known.min(), known.max() + 1)
        values = np.full(len(months), np.nan)
        values[(known - months[0]).astype(int)] = rows["tail_risk"].to_numpy()
        trend = hodrick_prescott(values)
        tables.append(from_columns(TREND, measure_id=measure_id, month=months.astype("datetime64[D]"), trend=trend))
    return stack(TREND, tables)


def _bases(returns: pa.Table, specs: pa.Table) -> dict[str, Basis]:
    bases = {}
    for name in set(specs["basis"].to_pylist()):
        rows = returns.filter(pc.field("basis") == name)
        if len(rows):
            panel = to_panel(rows, "date", "asset", "total_return")
            risk_free = np.fmax.reduce(to_panel(rows, "date", "asset", "risk_free").values, axis=1)
            bases[name] = Basis(panel.dates, panel.values, risk_free)
    return bases
