"""What a built warehouse says of itself: its tables, and how each was made."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from duckdb import CatalogException, DuckDBPyConnection

from tailhouse.common.sql_text import identifier
from tailhouse.errors import UserError


class Column(NamedTuple):
    name: str
    type: str
    description: str = ""


class Table(NamedTuple):
    """A table or view. `parents` are the keys of its refs, and `sql` is what dbt compiled, unless it is Python."""

    schema: str
    name: str
    description: str
    columns: tuple[Column, ...]
    parents: tuple[str, ...] = ()
    sql: str | None = None

    @property
    def key(self) -> str:
        return f"{self.schema}.{self.name}"

    @property
    def quoted(self) -> str:
        return f"{identifier(self.schema)}.{identifier(self.name)}"

    def column(self, name: str) -> Column:
        """The column of that name, in any letter case."""
        columns = {column.name.lower(): column for column in self.columns}
        if name.lower() not in columns:
            raise UserError(f"{self.name} has no column {name!r}. {_suggestion(name, columns)}")
        return columns[name.lower()]


class Catalog:
    """The tables of an open warehouse, by `schema.name`."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        try:
            rows = connection.sql(_TABLES).fetchall()
            self._files = dict(connection.sql(_FILES).fetchall())
        except CatalogException:
            raise UserError("the warehouse holds no finished build. Run `tailhouse build`.") from None
        tables = (
            Table(schema, name, description, tuple(Column(*column) for column in columns), tuple(parents), sql)
            for schema, name, description, columns, parents, sql in rows
        )
        self.tables = {table.key: table for table in tables}

    def find(self, name: str) -> Table:
        """The table of that name, with or without its schema. A mart comes first."""
        for table in sorted(self.tables.values(), key=lambda table: table.schema != "main"):
            if name.lower() in (table.name.lower(), table.key.lower()):
                return table
        marts = [table.name for table in self.tables.values() if table.schema == "main"]
        raise UserError(f"there is no table {name!r}. {_suggestion(name, marts)}")

    def parents(self, table: Table) -> list[Table]:
        """The tables that it is made from. A raw table is made from files."""
        return [] if table.key in self._files else [self.tables[key] for key in table.parents if key in self.tables]

    def files(self, table: Table) -> list[str]:
        """The files of a raw table."""
        return self._files.get(table.key, [])

    def input_files(self, table: Table) -> set[str]:
        """Every file upstream of a table; for one that dbt did not make, every file."""
        if not (table.parents or table.sql or table.schema == "specs"):
            return {path for paths in self._files.values() for path in paths}
        return {path for ancestor in self.upstream(table) for path in self.files(ancestor)}

    def upstream(self, table: Table) -> set[Table]:
        """The table, and every table that it is made from."""
        reached, waiting = set(), [table]
        while waiting:
            reached.add(nearest := waiting.pop())
            waiting += [parent for parent in self.parents(nearest) if parent not in reached]
        return reached


def _suggestion(name: str, choices: Iterable[str]) -> str:
    listed = list(choices)
    if close := get_close_matches(name.lower(), listed):
        return f"Did you mean {' or '.join(close)}?"
    return f"Choose from: {', '.join(listed)}."


_FILES = "select 'raw.' || raw_table, list(path order by path) from meta.loaded_files group by all"
_TABLES = """
    with described as (
        select table_oid, comment from duckdb_tables() union all select view_oid, comment from duckdb_views()
    ),
    tables as (
        select schema_name, table_name, coalesce(described.comment, '') as description,
            list([column_name, data_type, coalesce(columns.comment, '')] order by column_index) as columns
        from duckdb_columns() as columns inner join described using (table_oid)
        where not internal and database_name = current_database()
        group by all
    )
    select tables.*, coalesce(parents, []), compiled_sql
    from tables left join meta.models on model = schema_name || '.' || table_name
    order by schema_name, table_name"""
