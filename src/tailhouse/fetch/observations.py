"""What files hold, as the readers see it: to check a download, and to keep it from contradicting the user's files."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

import duckdb
from duckdb import DuckDBPyConnection

from tailhouse.build.warehouse import duckdb_config
from tailhouse.common.sql_text import identifier, literal
from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder
from tailhouse.readers.asset_ids import asset_id_sql, series_id_sql
from tailhouse.readers.casts import SQL_TYPES, typed_rows
from tailhouse.readers.declared import blocks, open_declared
from tailhouse.readers.files.containers import naming
from tailhouse.readers.files.declaration import Declaration
from tailhouse.readers.layout import Block, Kind, Layout, RawTable
from tailhouse.readers.registry import LAYOUTS, recognise

# Raw columns whose spellings staging brings to one name.
CANONICAL = {
    "file_stem": "regexp_replace(replace(lower(file_stem), ' ', '_'), '_(daily|weekly|monthly|csv|txt).*', '')",
    "table_title": "coalesce(table_title ilike '%equal weighted returns%', false)",
    "series": """case lower(series)
        when 'index' then 'price' when 'crsp_spvw' then 'ret' when 'crsp_spvwx' then 'retx'
        when 'baseline_overall_index' then 'three_component_index' else lower(series) end""",
    "symbol": asset_id_sql("symbol"),
    "series_id": series_id_sql("series_id"),
}


class Extent(NamedTuple):
    """How much a file holds."""

    value_count: int
    last_date: date


def raw_rows(
    session: DuckDBPyConnection, file: Path, path: str, declared: Declaration | None = None
) -> Iterator[tuple[Layout, Block, str]]:
    """Each table in a file that lies or will lie at `path`, with SQL for its rows in every raw column."""
    with open_declared(file, path, declared or Declaration()) as sheets:
        for sheet, layout in recognise(path.partition("/")[0].lower(), sheets):
            for block in blocks(layout, sheet):
                with typed_rows(session, layout, block) as rows:
                    kinds = layout.table.columns.items()
                    nulls = ", ".join(f"null::{SQL_TYPES[kind]} as {identifier(name)}" for name, kind in kinds)
                    yield layout, block, f"({rows}) union all by name (select {nulls} where false)"


class Observations:
    """The values in a download, in the file that it would replace, and in the user's other files."""

    def __init__(self, folder: DataFolder) -> None:
        self.folder = folder
        self.session = duckdb.connect(config=duckdb_config())
        for table in ("download", "earlier", "users"):
            self.session.execute(f"create table {table} (path text, series text, date date, value double)")
        self._read_already: set[str] = set()
        self._tables: set[str] = set()

    def read_download(self, file: Path, path: str) -> Extent:
        """Read a download whole, or say why it is of no use."""
        self.session.execute("truncate download")
        self._tables = self._read("download", file, path)
        if not (extent := self._extent("download")):
            lacking = "values" if self._tables else "table of a known layout"
            raise UserError(f"the reply holds no {lacking}. Try again later, or check the address.")
        return extent

    def read_earlier(self, path: str) -> Extent | None:
        """The extent of the file now at `path`, if there is a readable one."""
        self.session.execute("truncate earlier")
        with suppress(UserError):
            self._read("earlier", self.folder.root / path, path)
        return self._extent("earlier")

    def contradicted_files(self, path: str) -> list[str]:
        """The user's other files that give a series and date of the download another value."""
        folders = {folder for layout in LAYOUTS if layout.table.name in self._tables for folder in layout.folders}
        others = [other for other in self.folder.users_files(folders) if other != path]
        for other in set(others) - self._read_already:
            self._read_already.add(other)
            # A file that cannot be read is the build's to report.
            with suppress(UserError):
                self._read("users", self.folder.root / other, other, self.folder.files_yml.declaration(other))
        return self._differing(others)

    def _differing(self, paths: Collection[str]) -> list[str]:
        query = """
            select distinct path from users
            semi join download using (series, date)
            anti join download as same using (series, date, value)
            where path in (select unnest(?::text[])) order by path"""
        return [path for (path,) in self.session.execute(query, [paths]).fetchall()]

    def _read(self, table: str, file: Path, path: str, declared: Declaration | None = None) -> set[str]:
        raw_tables = set()
        with naming(path):
            for layout, _, rows in raw_rows(self.session, file, path, declared):
                raw_tables.add(layout.table.name)
                self.session.execute(
                    f"insert into {table} select {literal(path)}, * from ({_values(layout.table, rows)})"
                )
        return raw_tables

    def _extent(self, table: str) -> Extent | None:
        [(count, last_date)] = self.session.sql(f"select count(*), max(date) from {table}").fetchall()
        return Extent(count, last_date) if count else None


def _values(table: RawTable, rows: str) -> str:
    """SQL for a series, a date and a value for every number in the raw rows."""
    numbers = [name for name, kind in table.columns.items() if kind in (Kind.NUMBER, Kind.AS_PUBLISHED)]
    keys = [name for name in table.columns if name not in (*numbers, "date")]
    spelled = [CANONICAL.get(name, f"lower({identifier(name)}::text)") for name in keys]
    series = [f"concat_ws('|', {', '.join([literal(table.name), literal(name), *spelled])})" for name in numbers]
    return f"""
        from (
            select unnest([{", ".join(series)}]::text[]), {"date" if "date" in table.columns else "null"},
                unnest([{", ".join(map(identifier, numbers))}]::double[]) as number
            from ({rows}) where rejection is null
        ) where number is not null"""
