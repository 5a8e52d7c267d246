"""Read a panel of stocks some months at a time, so that it never sits whole in Python's memory."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

from tailhouse.numerics.arrays import Dates, Floats

ROWS_A_BLOCK = 2_000_000


class Block(NamedTuple):
    """The rows dated from `lead_months` before the first of `months` through the last."""

    months: Dates
    rows: pa.Table


class Grid(NamedTuple):
    """Columns of a long table as arrays of dates by stocks, NaN where there is no value. The stocks are sorted."""

    stock_ids: pa.Array
    columns: dict[str, Floats]


def in_blocks(rows: DuckDBPyRelation, days: pa.Table, lead_months: int = 0) -> Iterator[Block]:
    """Split the finished months of `days` into blocks. `days` has `month`, `stock_count` and `is_month_end`."""
    summary = days.group_by("month").aggregate([("stock_count", "max"), ("month", "count"), ("is_month_end", "any")])
    summary = summary.filter(pc.field("is_month_end_any")).sort_by("month")
    months = summary["month"].to_numpy().astype("datetime64[M]")
    widths, lengths = summary["stock_count_max"].to_numpy(), summary["month_count"].to_numpy()
    start = 0
    while start < len(months):
        # A block is as wide as its widest month, once it is laid out as a grid.
        sizes = np.maximum.accumulate(widths[start:]) * lengths[start:].cumsum()
        covered = months[start : start + max(int((sizes <= ROWS_A_BLOCK).sum()), 1)]
        span = f"date >= date '{covered[0] - lead_months}-01' and date < date '{covered[-1] + 1}-01'"
        yield Block(covered, rows.filter(span).to_arrow_table())
        start += len(covered)


def to_grid(rows: pa.Table, dates: Dates) -> Grid:
    """Pivot every column but `stock_id` and `date`. Rows on other dates than the sorted `dates` are left out."""
    encoded = rows["stock_id"].combine_chunks().dictionary_encode()
    order = pc.sort_indices(encoded.dictionary).to_numpy()
    places = pc.index_in(rows["date"], pa.array(dates)).fill_null(len(dates)).to_numpy()
    cells = places.astype(np.int64) * len(order) + np.argsort(order)[encoded.indices.to_numpy()]
    columns = {}
    for name in set(rows.column_names) - {"stock_id", "date"}:
        values = np.full((len(dates) + 1) * len(order), np.nan)
        values[cells] = rows[name].cast(pa.float64()).to_numpy()
        columns[name] = values.reshape(len(dates) + 1, len(order))[:-1]
    return Grid(encoded.dictionary.take(order), columns)


def by_month_and_day(block: Block, column: str) -> list[list[Floats]]:
    """For each of the block's months, the values of a column on each of its calendar days."""
    first = block.months[0].astype("datetime64[D]")
    starts, stops = (
        (months.astype("datetime64[D]") - first).astype(int) for months in (block.months, block.months + 1)
    )
    offsets = block.rows["date"].cast(pa.int32()).to_numpy() - first.astype(np.int32)
    # Small integers get numpy's radix sort.
    order = np.argsort(offsets.astype(np.min_scalar_type(stops[-1])), kind="stable")
    days = np.split(block.rows[column].to_numpy()[order], np.bincount(offsets, minlength=stops[-1]).cumsum())
    return [days[start:stop] for start, stop in zip(starts, stops, strict=True)]
