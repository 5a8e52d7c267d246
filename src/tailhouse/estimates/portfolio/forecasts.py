"""The daily forecasts of assets and portfolios, as streams of Arrow batches."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_columns, stack
from tailhouse.estimates.portfolio.inputs import History, Item, Portfolio, in_blocks
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Booleans, Dates
from tailhouse.portfolio.books import book_refits
from tailhouse.portfolio.forecasts import Forecasts, Method, Series, as_columns, asset_refits, forecast

RISK = pa.schema(
    {
        "asset_id": pa.string(),
        "date": pa.date32(),
        "horizon_days": pa.int32(),
        **dict.fromkeys(("tail_probability", "value_at_risk", "expected_shortfall"), pa.float64()),
        "status": pa.string(),
        "is_simulated": pa.bool_(),
        "has_drift": pa.bool_(),
    }
)


class Task(NamedTuple):
    history: History
    long_run_dates: Dates | None


def estimate_assets(
    histories: Sequence[History], month_ends: pa.Table, method: Method, since: np.datetime64
) -> pa.RecordBatchReader:
    """Every asset's rows from a day on. `month_ends` has each `asset_id` and `as_of_date` of long-run VaR."""
    dates = {
        name: month_ends.filter(pc.field("asset_id") == name)["as_of_date"].to_numpy()
        for name in pc.unique(month_ends["asset_id"]).to_pylist()
    }
    tasks = [Task(one, dates.get(one.asset_id)) for one in histories if one.asset.series.dates[-1] >= since]
    return _stream(partial(asset_rows, method=method, since=since), tasks, "assets' daily risk")


def estimate_portfolios(portfolios: Sequence[Portfolio], method: Method, since: np.datetime64) -> pa.RecordBatchReader:
    """Every portfolio's rows from a day on."""
    return _stream(partial(portfolio_rows, method=method, since=since), portfolios, "portfolios' daily risk")


def asset_rows(task: Task, method: Method, since: np.datetime64) -> pa.Table:
    """Long-run VaR has no drift, so its assets get rows without one whatever the method says."""
    (asset_id, (series, _), is_simulated), long_run_dates = task
    refits, first_row = asset_refits(series, method, long_run_dates), int(series.dates.searchsorted(since))
    methods = [method] + [method._replace(has_drift=False)] * (method.has_drift and long_run_dates is not None)
    return stack(
        RISK, (_rows(asset_id, series, forecast(series, refits, one, first_row), is_simulated, one) for one in methods)
    )


def portfolio_rows(portfolio: Portfolio, method: Method, since: np.datetime64) -> pa.Table:
    series = portfolio.book.series
    forecasts = forecast(series, book_refits(portfolio.book, method), method, int(series.dates.searchsorted(since)))
    return _rows(portfolio.portfolio_id, series, forecasts, np.full(len(series.dates), portfolio.is_simulated), method)


def _rows(
    asset_id: str, series: Series, forecasts: list[Forecasts], is_simulated: Booleans, method: Method
) -> pa.Table:
    columns = as_columns(forecasts)
    rows = columns.pop("row")
    days = {"date": series.dates[rows], "is_simulated": is_simulated[rows]}
    return from_columns(RISK, asset_id=asset_id, has_drift=method.has_drift, **days, **columns)


def _stream(work: Callable[[Item], pa.Table], tasks: Sequence[Item], label: str) -> pa.RecordBatchReader:
    def batches() -> Iterator[pa.RecordBatch]:
        for numbered, block in in_blocks(tasks, label):
            for table in run_tasks(work, block, numbered, holds_lock=True):
                yield from table.to_batches()

    return pa.RecordBatchReader.from_batches(RISK, batches())
