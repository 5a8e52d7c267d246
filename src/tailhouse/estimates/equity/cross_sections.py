"""The measures made from single stocks, from the warehouse's panels to Arrow tables."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.common.arrow import stack
from tailhouse.equity.components import decompose
from tailhouse.equity.hellinger import tail_risk_of
from tailhouse.equity.kelly_jiang import kelly_jiang, residual_returns
from tailhouse.estimates.blocks import by_month_and_day, in_blocks, to_grid
from tailhouse.estimates.equity.hellinger_rows import WINDOWS, Basis, SpecRow, sharing_windows, spec_of, window_rows
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Floats, Integers

# The spec seed allows a window on stocks no more than 60 days, which fit in a month and the three before it.
LEAD_MONTHS = 3
SECTORS = {"financial_stocks": True, "real_stocks": False}


class StockWindows(NamedTuple):
    """The windows that end at the rows `ends` of a panel, for specs that share them."""

    spec_rows: list[SpecRow]
    panel: Basis
    is_financial: Floats
    ends: Integers


def estimate_kelly_jiang(returns: DuckDBPyRelation, days: pa.Table, min_exceedances: int) -> list[dict[str, Any]]:
    """The tail of each finished month's pooled daily returns, and that of their residuals."""
    simulated = set(days.filter(days["has_simulated_stocks"])["month"].to_pylist())
    work, rows = partial(_pooled_tails, min_exceedances), []
    for block in in_blocks(returns.select("date, total_return"), days):
        results = run_tasks(work, by_month_and_day(block, "total_return"), "months of pooled returns")
        for month, result in zip(block.months.tolist(), results, strict=True):
            rows.append({"month": month, "is_simulated": month in simulated, **result})
    return rows


def _pooled_tails(min_exceedances: int, days: list[Floats]) -> dict[str, Any]:
    raw = kelly_jiang(np.concatenate(days), min_exceedances=min_exceedances)
    residual = kelly_jiang(residual_returns(days), min_exceedances=min_exceedances)
    return raw._asdict() | {
        "standard_error": raw.standard_error,
        "residual_hill": residual.hill,
        "residual_standard_error": residual.standard_error,
        "residual_status": residual.status,
    }


def estimate_stock_tail_risk(returns: DuckDBPyRelation, days: pa.Table, specs: pa.Table) -> pa.Table:
    """Hellinger tail risk for each spec on stocks and each finished month. `days` also holds `risk_free`."""
    days = days.sort_by("date")
    dates, is_month_end = days["date"].to_numpy(), days["is_month_end"].to_numpy(zero_copy_only=False)
    months, risk_free = dates.astype("datetime64[M]"), days["risk_free"].to_numpy()
    tables = []
    for block in in_blocks(returns.select("stock_id, date, total_return, is_financial"), days, LEAD_MONTHS):
        in_block = (months >= block.months[0] - LEAD_MONTHS) & (months <= block.months[-1])
        stock_ids, grid = to_grid(block.rows, dates[in_block])
        panel = Basis(dates[in_block], stock_ids.to_pylist(), grid["total_return"], risk_free[in_block])
        ends = np.flatnonzero((is_month_end & (months >= block.months[0]))[in_block])
        tasks = [StockWindows(spec_rows, panel, grid["is_financial"], ends) for spec_rows in sharing_windows(specs)]
        tables += run_tasks(_estimate_stock_windows, tasks, "Hellinger specs on stocks")
    return stack(WINDOWS, tables)


def _estimate_stock_windows(task: StockWindows) -> pa.Table:
    """A window's last day gives its stocks' sectors."""
    shared, panel = task.spec_rows[0], task.panel
    months, day_count = panel.dates.astype("datetime64[M]"), shared["window_days"]
    ends = task.ends[task.ends >= day_count - 1]
    ends = ends[months[ends] - months[ends - day_count + 1] <= np.timedelta64(LEAD_MONTHS, "M")]
    if not len(ends):
        return WINDOWS.empty_table()
    sector = SECTORS.get(shared["basis"])
    is_member = sector is None or task.is_financial[ends] == sector
    windows = decompose(panel.returns, panel.risk_free, ends, day_count, shared["components"], is_member)
    if sector is not None:
        windows.status[np.isnan(task.is_financial[ends]).all(axis=1)] = "no_sic_codes"
    specs, is_month_end = {row["measure_id"]: spec_of(row) for row in task.spec_rows}, np.full(len(ends), True)
    tables = (
        window_rows(measure_id, spec, tail_risk_of(windows, ends, spec), panel, is_month_end)
        for measure_id, spec in specs.items()
    )
    return stack(WINDOWS, tables)
