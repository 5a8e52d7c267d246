"""A Parquet file as a sheet."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from duckdb import DuckDBPyConnection

from tailhouse.common.sql_text import literal
from tailhouse.readers.files.sheets import HEAD_ROWS, Cells, Header, Row, Sheet, cell_text, path_literal

# Shorter texts do no harm however often they repeat, so they are not counted.
LONG_TEXT_BYTES = 1000


@dataclass
class ParquetSheet(Sheet):
    """A Parquet file, whose column names are its header."""

    on_disk: Path

    def __post_init__(self) -> None:
        with pq.ParquetFile(self.on_disk) as file:
            self._schema = file.schema_arrow
            first = next(file.iter_batches(HEAD_ROWS), None)
        self.head = [self._schema.names, *(_batch_rows(first) if first else [])]

    def rows(self) -> Iterator[Row]:
        yield self._schema.names
        with pq.ParquetFile(self.on_disk) as file:
            for batch in file.iter_batches():
                yield from _batch_rows(batch)

    @contextmanager
    def cells(self, session: DuckDBPyConnection, header: Header) -> Iterator[Cells]:
        names = ", ".join(f"c{index}" for index in range(len(self._schema)))
        source = f"read_parquet({path_literal(self.on_disk)}, hive_partitioning = false)"
        in_utc = bool(self.declared.time_zone)
        columns = (f"{_time(f'c{at}', kind, in_utc)} as c{at}" for at, kind in enumerate(self._schema.types))
        yield Cells(f"select {', '.join(columns)} from {source} as file({names})", self._schema.types)


def unpacked_sizes(path: Path) -> Iterator[int]:
    """A running total of the file's bytes once unpacked. A long text counts once for each row that shares it."""
    metadata = pq.read_metadata(path)
    groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
    yield (total := sum(group.total_byte_size for group in groups))
    for index, group in enumerate(groups):
        chunks = map(group.column, range(group.num_columns))
        shared = [one.path_in_schema for one in chunks if one.physical_type == "BYTE_ARRAY" and one.has_dictionary_page]
        with pq.ParquetFile(path, metadata=metadata, read_dictionary=shared) as file:
            # The first row comes with each column's whole dictionary.
            first = next(file.iter_batches(1, [index], shared), None) if shared else None
            for name, column in zip(first.schema.names, first.columns, strict=True) if first else ():
                if pa.types.is_dictionary(column.type) and _has_long_text(column):
                    for (texts,) in (batch.columns for batch in file.iter_batches(row_groups=[index], columns=[name])):
                        total += pc.sum(pc.binary_length(texts.dictionary).take(texts.indices)).as_py() or 0
                        yield total


def _has_long_text(column: pa.DictionaryArray) -> bool:
    return (pc.max(pc.binary_length(column.dictionary)).as_py() or 0) > LONG_TEXT_BYTES


def _time(column: str, kind: pa.DataType, in_utc: bool) -> str:
    """SQL for a column, with times in their own zone unless asked: midnight in Tokyo is the day before in UTC."""
    if not (pa.types.is_timestamp(kind) and kind.tz):
        return column
    if in_utc or kind.tz in ("UTC", "+00:00"):
        return f"timezone('UTC', {column})::varchar || '+00:00'"
    if offset := re.fullmatch(r"([-+])(\d\d):?(\d\d)", kind.tz):
        return f"timezone('UTC', {column}) {offset[1]} to_minutes({60 * int(offset[2]) + int(offset[3])})"
    return f"timezone({literal(kind.tz)}, {column})"


def _batch_rows(batch: pa.RecordBatch) -> list[Row]:
    return [list(map(cell_text, row)) for row in zip(*map(_values, batch.columns), strict=True)]


def _values(column: pa.Array) -> list[object]:
    try:
        return list(column.to_pylist())
    except (OverflowError, KeyError):
        # A date past Python's range, or a time zone that it does not know.
        return list(column.cast(pa.string()).to_pylist())
