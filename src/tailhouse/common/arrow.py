"""Convert between the Arrow tables that models exchange and the arrays that the mathematics takes."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.numerics.arrays import Dates, Floats


class Panel(NamedTuple):
    """A matrix with a row for each date and a column for each name, both sorted. A missing value is NaN."""

    dates: Dates
    names: list[str]
    values: Floats


def to_panel(table: pa.Table, date: str, name: str, value: str) -> Panel:
    """Pivot a long table that has one row for each date and name."""
    dates, names = pc.unique(table[date]).sort(), pc.unique(table[name]).sort()
    values = np.full((len(dates), len(names)), np.nan)
    rows, columns = pc.index_in(table[date], dates), pc.index_in(table[name], names)
    values[rows.to_numpy(), columns.to_numpy()] = table[value].to_numpy()
    return Panel(dates.to_numpy(zero_copy_only=False), names.to_pylist(), values)


def from_columns(schema: pa.Schema, **columns: Any) -> pa.Table:
    """Make a table of the given types from columns. NaN becomes null, and a scalar fills its column."""
    length = max((len(column) for column in columns.values() if not _is_scalar(column)), default=1)
    for column in columns.values():
        if not _is_scalar(column) and len(column) == 0:
            length = 0
    return pa.Table.from_arrays([_to_array(columns[field.name], field.type, length) for field in schema], schema=schema)


def from_rows(schema: pa.Schema, rows: Iterable[Mapping[str, Any]]) -> pa.Table:
    """Make a table of the given types from rows. NaN and absent keys become null."""
    listed = list(rows)
    return from_columns(schema, **{name: [row.get(name) for row in listed] for name in schema.names})


def stack(schema: pa.Schema, tables: Iterable[pa.Table]) -> pa.Table:
    """Concatenate tables. Without any, give an empty table of the right types."""
    return pa.concat_tables([schema.empty_table(), *tables])


def _is_scalar(column: Any) -> bool:
    return isinstance(column, str) or not hasattr(column, "__len__")


def _to_array(column: Any, kind: pa.DataType, length: int) -> pa.Array:
    if _is_scalar(column):
        return pa.repeat(pa.array([column], kind, from_pandas=True)[0], length)
    if isinstance(column, pa.Array | pa.ChunkedArray):
        return column.cast(kind)
    return pa.array(column, kind, from_pandas=True)
