"""The rows to export, marked where they rest on simulated data."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from tailhouse.common.sql_text import identifier, literal
from tailhouse.errors import UserError
from tailhouse.export.catalog import Catalog, Column, Table

SIMULATED_NOTE = "SIMULATED: some or all of these rows rest on simulated data."
SPINE = ("main.measures_daily", "main.measures_monthly")
ROW_MARK = Column("is_simulated", "BOOLEAN", "Whether any input behind the row is simulated.")
TABLE_MARK = Column("has_simulated_inputs", "BOOLEAN", "Some input of the table is simulated, so this row may be.")
NUMBER_TYPES = ("DOUBLE", "FLOAT", "DECIMAL", "TINYINT", "SMALLINT", "INTEGER", "BIGINT", "HUGEINT")
BATCH_CELLS = 1_000_000


class Selection(NamedTuple):
    connection: DuckDBPyConnection
    table: Table
    columns: tuple[Column, ...]
    sql: str
    row_count: int
    is_simulated: bool
    build_id: str

    def query(self, expressions: Iterable[str]) -> str:
        """SQL for these expressions over the rows."""
        return f"select {', '.join(expressions)} from ({self.sql})"

    def batches(self, expressions: Iterable[str]) -> Iterator[pa.RecordBatch]:
        """The same as a stream."""
        batch_rows = max(1, BATCH_CELLS // len(self.columns))
        yield from self.connection.sql(self.query(expressions)).to_arrow_reader(batch_rows)

    def records(self) -> list[dict[str, Any]]:
        """All the rows of a small table."""
        return self.connection.sql(self.sql).to_arrow_table().to_pylist()


def select(connection: DuckDBPyConnection, name: str, where: str | None) -> Selection:
    """The table's rows that meet the condition. If any may be simulated, a column says so."""
    catalog = Catalog(connection)
    table = catalog.find(name)
    columns, sql, mark = table.columns, f"from {table.quoted} where {_condition(where)}", "false"
    if any(column[:2] == ROW_MARK[:2] for column in columns):
        mark = ROW_MARK.name
    elif _has_simulated(connection, catalog.input_files(table)):
        added, value = (ROW_MARK, _is_simulated_measure(connection)) if table.key in SPINE else (TABLE_MARK, "true")
        columns, sql, mark = (*columns, added), f"select *, {value} as {added.name} {sql}", added.name
    [(row_count, is_simulated)] = connection.sql(f"select count(*), bool_or({mark}) from ({sql})").fetchall()
    return Selection(connection, table, columns, sql, row_count, bool(is_simulated), latest_build_id(connection))


def latest_build_id(connection: DuckDBPyConnection) -> str:
    """The id of the build that made the warehouse. The first release recorded none."""
    with suppress(duckdb.BinderException):
        [(build_id,)] = connection.sql(
            "select arg_max_null(build_id, started_at) from meta.builds where succeeded"
        ).fetchall()
        return str(build_id or "unknown")
    return "unknown"


def _has_simulated(connection: DuckDBPyConnection, paths: set[str]) -> bool:
    """The word in a path counts unless `input_files` clears it: a partial build may leave that table out, or stale."""
    suspects = {path for path in paths if "simulated" in path.lower()}
    with suppress(duckdb.CatalogException):
        cleared = connection.sql("select path from main.input_files where not is_simulated").fetchall()
        suspects -= {path for (path,) in cleared}
    with suppress(duckdb.CatalogException, duckdb.BinderException):
        declared = connection.sql("select path from raw.raw_files where (declared ->> 'simulated')::boolean").fetchall()
        suspects |= paths & {path for (path,) in declared}
    return bool(suspects)


def is_number(column: Column) -> bool:
    return column.type.removeprefix("U").startswith(NUMBER_TYPES) and not column.type.endswith("]")


def as_text(column: Column) -> str:
    return f"{identifier(column.name)}::varchar"


def _condition(where: str | None) -> str:
    try:
        duckdb.SQLExpression(where or "true")
    except duckdb.Error:
        raise UserError(f"--where {where!r} is no SQL condition. Write one like \"month >= '2000-01-01'\".") from None
    return f"({where or 'true'}\n)"


def _is_simulated_measure(connection: DuckDBPyConnection) -> str:
    """A list and not a join, which would shuffle the rows."""
    simulated = connection.sql("select measure_id from main.measures where is_simulated").fetchall()
    return f"list_contains([{', '.join(literal(name) for (name,) in simulated)}]::varchar[], measure_id)"
