"""The measures made from single stocks, from the warehouse's panels to Arrow tables."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.common.arrow import stack
from tailhouse.equity.hellinger import WindowEstimate, tail_risk_of_windows
from tailhouse.estimates.blocks import by_month, in_blocks, to_grid
from tailhouse.estimates.equity.hellinger import MONTHLY, Basis, spec_of, window_rows
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Floats, Integers

# The spec seed allows a window on stocks no more than 60 days, which fit in a month and the three before it.
LEAD_MONTHS = 3
SECTORS = {"financial_stocks": True, "real_stocks": False}


class StockWindows(NamedTuple):
    """The windows that end at the rows `ends` of a panel, for one row of the spec seed."""

    spec_row: dict[str, Any]
    panel: Basis
    is_financial: Floats
    ends: Integers


def estimate_pooled_months(
    estimator: Callable[[Floats], Any], returns: DuckDBPyRelation, days: pa.Table
) -> list[dict[str, Any]]:
    """Run an estimator on each finished month's pooled daily returns. It must give a named tuple."""
    simulated = set(days.filter(days["has_simulated_stocks"])["month"].to_pylist())
    rows = []
    for block in in_blocks(returns.select("date, total_return"), days):
        results = run_tasks(estimator, by_month(block, "total_return"), "months of pooled returns")
        for month, result in zip(block.months.tolist(), results, strict=True):
            rows.append({"month": month, "is_simulated": month in simulated, **result._asdict()})
    return rows


def estimate_stock_tail_risk(returns: DuckDBPyRelation, days: pa.Table, specs: pa.Table) -> pa.Table:
    """Hellinger tail risk for each spec on stocks and each finished month. `days` also holds `risk_free`."""
    days = days.sort_by("date")
    dates, is_month_end = days["date"].to_numpy(), days["is_month_end"].to_numpy(zero_copy_only=False)
    months, risk_free = dates.astype("datetime64[M]"), days["risk_free"].to_numpy()
    tables = []
    for block in in_blocks(returns.select("stock_id, date, total_return, is_financial"), days, LEAD_MONTHS):
        in_block = (months >= block.months[0] - LEAD_MONTHS) & (months <= block.months[-1])
        grid = to_grid(block.rows, dates[in_block]).columns
        panel = Basis(dates[in_block], grid["total_return"], risk_free[in_block])
        ends = np.flatnonzero((is_month_end & (months >= block.months[0]))[in_block])
        tasks = [StockWindows(spec, panel, grid["is_financial"], ends) for spec in specs.to_pylist()]
        tables += run_tasks(_estimate_stock_windows, tasks, "Hellinger specs on stocks")
    return stack(MONTHLY, tables)


def _estimate_stock_windows(task: StockWindows) -> pa.Table:
    """The stocks change from month to month, so each window is estimated apart. Its last day gives their sectors."""
    spec, (dates, returns, risk_free) = spec_of(task.spec_row), task.panel
    months = dates.astype("datetime64[M]")
    ends = task.ends[task.ends >= spec.window_days - 1]
    ends = ends[months[ends] - months[ends - spec.window_days + 1] <= np.timedelta64(LEAD_MONTHS, "M")]
    estimates = []
    for end in ends:
        days = slice(end - spec.window_days + 1, end + 1)
        is_member = np.isfinite(returns[end])
        if (sector := SECTORS.get(task.spec_row["basis"])) is not None:
            if np.isnan(task.is_financial[end]).all():
                estimates.append(WindowEstimate("no_sic_codes", 0))
                continue
            is_member &= task.is_financial[end] == sector
        estimates += tail_risk_of_windows(returns[None, days, is_member], risk_free[None, days], spec)
    return window_rows(task.spec_row, estimates, dates, ends, MONTHLY)
