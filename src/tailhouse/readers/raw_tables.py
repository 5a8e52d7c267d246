"""Create raw tables that store only the columns which their files give.

A layout has many optional columns, and DuckDB takes as long to write a null as a number. So a column is a generated
null until some file gives it, and so are the two that explain a rejected row until there is one. Whoever reads the
table sees the same columns either way.
"""

from collections.abc import Collection

from duckdb import DuckDBPyConnection

from tailhouse.common.sql_text import identifier, literal
from tailhouse.readers.casts import SQL_TYPES
from tailhouse.readers.layout import Kind, RawTable

REJECTION = dict.fromkeys(("rejection", "rejected_text"), Kind.TEXT)


def create(session: DuckDBPyConnection, table: str, raw: RawTable, stored: Collection[str] = ()) -> None:
    """Replace the table with an empty one."""
    # A bare null would be a constant, which `group by all` leaves out, so that no rows would give a row of aggregates.
    absent = " as (case when false then path end)"
    enums = {name: f"enum({', '.join(map(literal, values))})" for name, values in raw.choices.items()}
    columns = ", ".join(
        f"{identifier(name)} {enums.get(name, SQL_TYPES[kind])}{absent * (name not in stored)}"
        for name, kind in {**raw.columns, **REJECTION}.items()
    )
    session.execute(f"create or replace table {table} (path varchar, {columns})")


def make_room(session: DuckDBPyConnection, table: str, raw: RawTable, given: Collection[str]) -> set[str]:
    """Have the table store these columns too, and give all that it stores. A copy keeps its columns in their order."""
    described = session.execute(f"select name, dflt_value from pragma_table_info({literal(table)})").fetchall()
    stored = [name for name, generated_as in described if generated_as is None]
    if not set(given) <= set(stored):
        wider = f"{table.rpartition('.')[0] or 'main'}.{raw.name}__wider"
        create(session, wider, raw, {*stored, *given})
        session.execute(f"insert into {wider} by name select {', '.join(map(identifier, stored))} from {table}")
        session.execute(f"drop table {table}; alter table {wider} rename to {table.rpartition('.')[2]}")
    return {*stored, *given}
