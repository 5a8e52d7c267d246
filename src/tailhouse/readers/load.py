"""Keep a raw table equal to its files, reading only those that are new or changed."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from tailhouse.common.progress import with_progress
from tailhouse.common.sql_text import literal
from tailhouse.errors import UserError
from tailhouse.readers import raw_tables
from tailhouse.readers.casts import IN_THE_FUTURE, given_columns, typed_rows
from tailhouse.readers.declared import blocks
from tailhouse.readers.discovery import FileFaults, open_listed, size_of, stamp
from tailhouse.readers.files.containers import naming
from tailhouse.readers.files.dates import today
from tailhouse.readers.layout import RawTable
from tailhouse.readers.registry import reader_digest

LEDGER = "meta.loaded_files"
# DuckDB writes a small transaction twice, to its log and then to the file. Files up to this size together share one.
BYTES_A_LOT = 30_000_000

File = dict[str, Any]
"""A row of `raw_files`."""


class _FirstRejectionError(Exception):
    """A row is rejected, and the table does not yet store the columns that say why."""


@dataclass(frozen=True)
class Load:
    """The files that feed one raw table."""

    raw: RawTable
    files: list[File]

    def into(self, session: DuckDBPyConnection, table: str) -> None:
        """Bring the table up to date. Each file goes in whole or not at all, and all bad files are named together."""
        wanted = {file["path"]: version_of(file) for file in self.files}
        loaded = self._loaded(session)
        kept = {path for path, version in loaded.items() if version.removesuffix(f" {today()}") == wanted.get(path)}
        # Keeping a large file's order takes up to a third of the time of writing it, and no model relies on that order.
        session.execute("set session preserve_insertion_order = false")
        session.begin()
        if not kept:
            raw_tables.create(session, table, self.raw)
        elif stale := sorted(loaded.keys() - kept):
            session.execute(f"delete from {table} where path in (select unnest(?))", [stale])
        session.execute(
            f"delete from {LEDGER} where raw_table = ? and path not in (select unnest(?::varchar[]))",
            [self.raw.name, sorted(kept)],
        )
        session.commit()
        fresh = [file for file in self.files if file["path"] not in kept]
        lots = _in_lots(with_progress(fresh, f"files read into {self.raw.name}", len(fresh)))
        if faults := [fault for lot in lots for fault in self._faults_of_inserting(session, table, lot)]:
            raise FileFaults(faults)

    def _faults_of_inserting(
        self, session: DuckDBPyConnection, table: str, files: list[File], more_columns: Collection[str] = ()
    ) -> list[str]:
        """Insert the files in one transaction. If one is bad, insert each by itself."""
        try:
            with naming(files[-1]["path"]), _transaction(session):
                raw_tables.make_room(session, table, self.raw, more_columns)
                for file in files:
                    self._insert(session, table, file)
        except _FirstRejectionError:
            return self._faults_of_inserting(session, table, files, raw_tables.REJECTION)
        except UserError as fault:
            if len(files) == 1:
                return [str(fault)]
            return [fault for file in files for fault in self._faults_of_inserting(session, table, [file])]
        return []

    def _loaded(self, session: DuckDBPyConnection) -> dict[str, str]:
        exists = "? in (select table_name from duckdb_tables() where schema_name = 'raw')"
        query = f"select path, version from {LEDGER} where raw_table = ? and {exists}"
        return dict(session.execute(query, [self.raw.name, self.raw.name]).fetchall())

    def _insert(self, session: DuckDBPyConnection, table: str, file: File) -> None:
        path, on_disk = file["path"], Path(file["data_folder"], file["path"])
        row_count = 0
        try:
            with open_listed(file) as found:
                for sheet, layout in found:
                    for block in blocks(layout, sheet) if layout.table == self.raw else ():
                        stored = raw_tables.make_room(session, table, self.raw, given_columns(layout, block))
                        with typed_rows(session, layout, block) as rows:
                            row_count += _append(session, table, path, rows, "rejection" in stored)
        finally:
            if stamp(on_disk) != file["stamp"]:
                raise UserError("it changed while it was being read. Build again once it is fully written.")
        rejections = session.execute(
            f"""select {{reason: rejection, row_count: count(*), example: min(rejected_text)}} from {table}
                where rejection is not null and path = ? group by rejection order by count(*) desc, rejection""",
            [path],
        ).fetchall()
        reasons = [reason for (reason,) in rejections]
        accepted = row_count - sum(reason["row_count"] for reason in reasons)
        if reasons and not accepted:
            raise UserError(
                f"none of its rows can be used: {reasons[0]['reason']}, as in {reasons[0]['example']!r}. "
                "Correct the file, or remove it."
            )
        # A date that is in the future today may not be so tomorrow, so such a reading holds for one day.
        version = version_of(file) + f" {today()}" * any(reason["reason"] == IN_THE_FUTURE for reason in reasons)
        session.execute(
            f"insert into {LEDGER} values (?, ?, ?, ?, ?)", [self.raw.name, path, version, accepted, reasons]
        )


def read_files(files: DuckDBPyRelation, raw: RawTable) -> Load:
    """What a raw model returns: the load of those of `raw_files` that feed its table."""
    feeding = files.filter(f"list_contains(raw_tables, {literal(raw.name)})").order("path")
    return Load(raw, feeding.to_arrow_table().to_pylist())


def _append(session: DuckDBPyConnection, table: str, path: str, rows: str, stores_rejections: bool) -> int:
    if not stores_rejections:
        is_accepted = f"if(rejection is null, true, error('{_FirstRejectionError.__name__}'))"
        rows = f"select * exclude ({', '.join(raw_tables.REJECTION)}) from ({rows}) where {is_accepted}"
    try:
        insert = f"insert into {table} by name select {literal(path)} as path, * from ({rows})"
        return int(session.execute(insert).fetchall()[0][0])
    except duckdb.InvalidInputException as error:
        raise _FirstRejectionError if str(error).endswith(_FirstRejectionError.__name__) else error from None


def _in_lots(files: Iterable[File]) -> Iterator[list[File]]:
    lot: list[File] = []
    size = 0
    for file in files:
        if lot and size + size_of(file) > BYTES_A_LOT:
            yield lot
            lot, size = [], 0
        lot.append(file)
        size += size_of(file)
    if lot:
        yield lot


@contextmanager
def _transaction(session: DuckDBPyConnection) -> Iterator[None]:
    session.begin()
    try:
        yield
        session.commit()
    except BaseException:
        # A commit that fails has rolled back already.
        with suppress(duckdb.Error):
            session.rollback()
        raise


def version_of(file: File) -> str:
    return " ".join([file["sha256"], file["declared"], *map(reader_digest, file["layouts"])])
