"""Betas and portfolio returns for each sort, streamed from the warehouse's monthly panel to Arrow."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from tailhouse.common.arrow import from_columns, stack
from tailhouse.common.environment import thread_count
from tailhouse.equity.sorts import LONG_SHORT, Formation, Series, SortSpec, Stocks, form_portfolios, hold_portfolios
from tailhouse.estimates.blocks import in_blocks, to_grid
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Booleans, Dates, Floats

# The longest window and holding period that the spec seed allows, and two months for lags.
LOOKBACK_MONTHS = 120 + 12 + 2
NAME = pa.dictionary(pa.int32(), pa.string())
BETAS = pa.schema(
    {
        "sort_id": NAME,
        "stock_id": NAME,
        "month": pa.date32(),
        "beta": pa.float64(),
        "observation_count": pa.int16(),
        "portfolio": pa.int8(),
    }
)
RETURNS = pa.schema(
    {"sort_id": pa.string(), "portfolio": pa.string(), "month": pa.date32(), "status": pa.string()}
    | dict.fromkeys(("total_return", "stock_count", "formation_beta", "mean_market_cap"), pa.float64())
)
COLUMNS = "stock_id, month as date, total_return, market_cap, price, is_nyse, is_delisting"


class MonthlySeries:
    """Factors and measures by name, from a table of `series_id`, `month` and `value`."""

    def __init__(self, table: pa.Table) -> None:
        encoded = table["series_id"].combine_chunks().dictionary_encode()
        self.codes = {name: code for code, name in enumerate(encoded.dictionary.to_pylist())}
        self.names = encoded.indices.to_numpy()
        self.months = table["month"].to_numpy().astype("datetime64[M]")
        self.values = table["value"].to_numpy()

    def on(self, months: Dates, names: list[str]) -> Floats:
        """A column for each name, over consecutive `months`. It is NaN where the series has no value."""
        columns = np.full((len(months), len(names)), np.nan)
        is_inside = (self.months >= months[0]) & (self.months <= months[-1])
        for column, name in enumerate(names):
            rows = np.flatnonzero(is_inside & (self.names == self.codes.get(name, -1)))
            columns[(self.months[rows] - months[0]).astype(int), column] = self.values[rows]
        return columns

    def of_sort(self, months: Dates, sort: dict[str, Any]) -> Series:
        columns = self.on(months, [f"measure {sort['measure_id']}", "risk_free", *sort["control_ids"]])
        return Series(columns[:, 0], columns[:, 2:], columns[:, 1])


class SortTask(NamedTuple):
    """Sorts that form the same portfolios, over consecutive months. `is_wanted` leaves out those that only lead in."""

    specs: dict[str, SortSpec]
    months: Dates
    is_wanted: Booleans
    stock_ids: pa.Array
    stocks: Stocks
    series: Series

    def formation(self) -> Formation:
        return form_portfolios(self.stocks, self.series, next(iter(self.specs.values())))


def spec_of(sort: dict[str, Any]) -> SortSpec:
    """The choices in a row of `sorts`."""
    return SortSpec(**{field.name: sort[field.name] for field in fields(SortSpec)})


def estimate_betas(panel: DuckDBPyRelation, days: pa.Table, series: pa.Table, sorts: pa.Table) -> pa.RecordBatchReader:
    """A row for each sort, stock and month in which a regression was run."""
    return _streamed(_beta_rows, BETAS, _tasks(panel, days, MonthlySeries(series), sorts.to_pylist()))


def estimate_returns(
    panel: DuckDBPyRelation, days: pa.Table, series: pa.Table, sorts: pa.Table
) -> pa.RecordBatchReader:
    """A row for each sort, portfolio and month.

    The betas are estimated again here, by the same function. A rolling beta takes a few nanoseconds, so reading the
    stored betas back and laying them out by month and stock takes several times as long as computing them.
    """
    return _streamed(_return_rows, RETURNS, _tasks(panel, days, MonthlySeries(series), sorts.to_pylist()))


def _streamed(work: Callable[[SortTask], pa.Table], schema: pa.Schema, tasks: Iterator[list[SortTask]]) -> Any:
    tables = (table for some in tasks for table in run_tasks(work, some, "sorts"))
    return pa.RecordBatchReader.from_batches(schema, (batch for table in tables for batch in table.to_batches()))


def _tasks(
    panel: DuckDBPyRelation, days: pa.Table, series: MonthlySeries, sorts: list[dict[str, Any]]
) -> Iterator[list[SortTask]]:
    """As many tasks at a time as there are threads, so that few results wait in memory."""
    if not sorts:
        return
    groups = _forming_alike(sorts)
    # Two more months let a change in the measure be lagged.
    leads = [max(sort["window_months"] + sort["holding_months"] + 2 for sort in group) for group in groups]
    for block in in_blocks(panel.select(COLUMNS), days, max(leads)):
        months = np.arange(block.months[0] - max(leads), block.months[-1] + 1)
        stock_ids, grid = to_grid(block.rows, months.astype("datetime64[D]"))
        stocks = Stocks(
            grid["total_return"], grid["market_cap"], grid["price"], grid["is_nyse"] == 1, grid["is_delisting"] == 1
        )
        tasks = []
        for group, lead in zip(groups, leads, strict=True):
            whole = series.of_sort(months, group[0])
            known = np.flatnonzero(np.isfinite(whole.measure))
            if len(known) >= group[0]["min_months"] and len(stock_ids):
                span = slice(max(known[0], max(leads) - lead), known[-1] + lead)
                parts = Stocks._make(one[span] for one in stocks), Series._make(one[span] for one in whole)
                specs = {sort["sort_id"]: spec_of(sort) for sort in group}
                tasks.append(SortTask(specs, months[span], np.isin(months[span], block.months), stock_ids, *parts))
        yield from (tasks[start : start + thread_count()] for start in range(0, len(tasks), thread_count()))


def _forming_alike(sorts: list[dict[str, Any]]) -> list[list[dict[str, Any]]]:
    """The sorts in groups that differ at most in how long they hold their portfolios."""
    groups: dict[tuple[Any, ...], list[dict[str, Any]]] = {}
    for sort in sorts:
        formed_by = sort["measure_id"], *sort["control_ids"], replace(spec_of(sort), holding_months=1)
        groups.setdefault(formed_by, []).append(sort)
    return list(groups.values())


def _beta_rows(task: SortTask) -> pa.Table:
    (betas, counts), memberships, _ = task.formation()
    # Stock by stock, which DuckDB stores in the least time and space.
    stocks, months = np.nonzero(((counts > 0) & task.is_wanted[:, None]).T)
    cells = months * counts.shape[1] + stocks
    portfolios = memberships.take(cells)
    columns = [
        pa.DictionaryArray.from_arrays(stocks.astype(np.int32), task.stock_ids),
        pa.array(task.months.astype("datetime64[D]")).take(months),
        pa.array(betas.take(cells), from_pandas=True),
        counts.take(cells),
        pa.array(portfolios, mask=portfolios == 0),
    ]
    names = (pa.DictionaryArray.from_arrays(np.zeros(len(cells), np.int32), [sort_id]) for sort_id in task.specs)
    return stack(BETAS, (pa.Table.from_arrays([name, *columns], schema=BETAS) for name in names))


def _return_rows(task: SortTask) -> pa.Table:
    formation, tables = task.formation(), []
    for sort_id, spec in task.specs.items():
        holdings = hold_portfolios(task.stocks, formation, spec)
        months, portfolios = np.nonzero((holdings.status != "no_betas") & task.is_wanted[:, None])
        names = np.array([*map(str, range(1, spec.portfolios + 1)), LONG_SHORT])
        labels = {"portfolio": names[portfolios], "month": task.months[months].astype("datetime64[D]")}
        figures = {name: values[months, portfolios] for name, values in holdings._asdict().items()}
        tables.append(from_columns(RETURNS, sort_id=sort_id, **labels, **figures))
    return stack(RETURNS, tables)
