"""Hellinger tail risk for each spec and window, from Arrow tables to Arrow tables."""

from itertools import product
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_columns, from_rows, stack, to_panel
from tailhouse.equity.components import decompose, principal_components
from tailhouse.equity.hellinger import HellingerSpec, tail_risk_of
from tailhouse.estimates.equity.hellinger_rows import WINDOWS, Basis, SpecRow, sharing_windows, spec_of, window_rows
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Booleans, Integers
from tailhouse.numerics.trend import hodrick_prescott

DAYS_A_TASK = 2500

SHARES = pa.schema({"measure_id": pa.string(), "sample": pa.string(), "variance_shares": pa.list_(pa.float64())})
TREND = pa.schema({"measure_id": pa.string(), "month": pa.date32(), "trend": pa.float64()})


class Task(NamedTuple):
    """Some rows of a basis, for specs that share their windows."""

    spec_rows: list[SpecRow]
    basis: Basis
    is_month_end: Booleans
    rows: Integers


def estimate_tail_risk(returns: pa.Table, month_ends: pa.Table, specs: pa.Table, since: np.datetime64) -> pa.Table:
    """From a day on, a row for each spec and full window: at its basis's `month_ends`, or daily for a daily spec."""
    bases = _bases(returns, specs)
    tasks = []
    for spec_rows in sharing_windows(specs):
        if basis := bases.get(name := spec_rows[0]["basis"]):
            is_month_end = np.isin(basis.dates, month_ends.filter(pc.field("basis") == name)["date"].to_numpy())
            days = np.flatnonzero(basis.dates >= since)
            chunks = np.array_split(days, 1 + len(days) // DAYS_A_TASK)
            tasks += [Task(spec_rows, basis, is_month_end, rows) for rows in chunks]
    return stack(WINDOWS, run_tasks(_estimate_windows, tasks, "Hellinger tasks"))


def _estimate_windows(task: Task) -> pa.Table:
    wanted: list[tuple[str, HellingerSpec, Integers]] = []
    for row in task.spec_rows:
        spec = spec_of(row)
        is_wanted = (task.is_month_end[task.rows] | row["is_daily"]) & (task.rows >= spec.days_needed - 1)
        wanted.append((row["measure_id"], spec, task.rows[is_wanted]))
    needed = np.unique(np.concatenate([spec.window_ends(ends).ravel() for _, spec, ends in wanted]))
    windows = decompose(task.basis.returns, task.basis.risk_free, needed, spec.window_days, spec.components)
    tables = (
        window_rows(measure_id, spec, tail_risk_of(windows, ends, spec), task.basis, task.is_month_end[ends])
        for measure_id, spec, ends in wanted
        if len(ends)
    )
    return stack(WINDOWS, tables)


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
            bases[name] = Basis(panel.dates, panel.names, panel.values, risk_free)
    return bases
