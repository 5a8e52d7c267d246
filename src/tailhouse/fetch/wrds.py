"""`tailhouse fetch wrds`: pull licensed tables into Parquet, a year at a time and over one connection."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psycopg
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from psycopg import errors
from psycopg.sql import SQL, Composable, Identifier, Literal

from tailhouse.errors import UserError
from tailhouse.fetch import postgres
from tailhouse.fetch.folder import DataFolder, open_data_folder
from tailhouse.fetch.holdings import Holdings, Underlying, subject_of
from tailhouse.fetch.wrds_datasets import DATASETS, DEFAULT_DATASETS, SECURITIES, Dataset, Table

NO_ACCESS = (errors.InsufficientPrivilege, errors.UndefinedTable, errors.InvalidSchemaName)


class Request(NamedTuple):
    """What to pull. `refresh` pulls finished years again."""

    datasets: Sequence[str]
    first_year: int | None
    last_year: int | None
    tickers: Sequence[str]
    refresh: bool


class Piece(NamedTuple):
    """The part of a table that goes into one file."""

    table: Table
    folder: str
    underlying: Underlying | None
    year: int | None

    @property
    def path(self) -> str:
        ticker = self.underlying and re.sub(r"\W", "_", self.underlying.ticker)
        parts = (self.table.name.partition(".")[2].format(year=""), ticker, self.year)
        return f"{self.folder}/wrds/{'_'.join(str(part) for part in parts if part)}.parquet"

    @property
    def source(self) -> str:
        return self.table.name.format(year=self.year)


def fetch_wrds(request: Request, user: str | None = None) -> None:
    """Pull each dataset, whatever becomes of the others. A lost connection is not made again: it would ring a phone."""
    _check(request)
    with open_data_folder() as folder, postgres.connect(user) as connection:
        puller = _Puller(connection, folder, request)
        for name in dict.fromkeys(request.datasets or DEFAULT_DATASETS):
            try:
                puller.pull_dataset(DATASETS[name])
            except (UserError, psycopg.Error, pa.ArrowException) as error:
                if connection.closed:
                    raise UserError("the connection to WRDS broke. Run the same command again to resume.") from None
                folder.report("failed", name, _explained(error, DATASETS[name]))
        folder.conclude()


class _Puller:
    def __init__(self, connection: psycopg.Connection, folder: DataFolder, request: Request) -> None:
        self.connection, self.folder, self.request = connection, folder, request
        self.holdings = Holdings(folder)

    def pull_dataset(self, dataset: Dataset) -> None:
        underlyings = list(map(self._underlying, self.request.tickers)) if SECURITIES in dataset.tables else []
        for table in dataset.tables:
            try:
                for piece in self._pieces(table, dataset.folder, underlyings):
                    outcome, detail = self._pull(piece)
                    self.folder.report(outcome, piece.path, detail)
            except NO_ACCESS as error:
                if not table.is_optional:
                    raise
                self.folder.report("skipped", table.name, f"{postgres.first_line(error)}. It is optional.")

    def _pieces(self, table: Table, folder: str, underlyings: list[Underlying]) -> Iterator[Piece]:
        years: Sequence[int | None] = self._years(table) if table.is_yearly else (None,)
        securities: Sequence[Underlying | None] = underlyings if table.is_per_underlying else (None,)
        return (Piece(table, folder, underlying, year) for year in years for underlying in securities)

    def _years(self, table: Table) -> list[int]:
        if "{year}" in table.name:
            query = """select right(relname, 4)::int from pg_class join pg_namespace on relnamespace = pg_namespace.oid
                where nspname = %s and relname ~ %s order by 1"""
            schema, pattern = table.name.format(year=r"\d{4}$").split(".")
            if not (years := [year for (year,) in self.connection.execute(query, [schema, f"^{pattern}"])]):
                raise errors.UndefinedTable(f"there is no table like {table.name.format(year='YYYY')}")
        else:
            span = SQL("select min({0}), max({0}) from {1}").format(Identifier(str(table.date)), _named(table.name))
            [(first, last)] = self.connection.execute(span)
            years = list(range(first.year, last.year + 1)) if first else []
        return [year for year in years if (self.request.first_year or 0) <= year <= (self.request.last_year or year)]

    def _underlying(self, ticker: str) -> Underlying:
        """Tickers are used again after a delisting, so an index wins, and any other tie is the user's to settle."""
        query = SQL(
            "select distinct secid::bigint, index_flag::text = '1' from {} where %s in (ticker, secid::bigint::text)"
        )
        found = self.connection.execute(query.format(_named(SECURITIES.name)), [ticker]).fetchall()
        secids = sorted({secid for secid, is_index in found if is_index} or {secid for secid, _ in found})
        if len(secids) != 1:
            problem = f"the secids {', '.join(map(str, secids))}" if secids else "no secid"
            raise UserError(f"OptionMetrics has {problem} for {ticker}. Give --underlyings a ticker or a secid.")
        return Underlying(ticker, secids[0])

    def _pull(self, piece: Piece) -> tuple[str, str]:
        offered = postgres.schema_of(self.connection, _named(piece.source))
        schema = pa.schema(offered.field(name) for name in piece.table.columns.split() if name in offered.names)
        if not (subject := subject_of(piece.path, schema.names)):
            raise UserError(f"{piece.source} lacks columns that are needed. It has: {', '.join(offered.names)}.")
        held = [one for one in self.holdings.of(subject, piece.underlying) if one.path != piece.path]
        if held and not piece.table.date:
            return "skipped", f"your {held[0].path} holds this table. Move it out of the data folder to pull anew."
        owners = {day: one.path for one in held for day in one.dates if piece.year in (None, day.year)}
        remark = f"; {len(owners):,} days are left to your files, such as {owners[min(owners)]}" if owners else ""

        query = _query(piece, schema, sorted(owners))
        query_hash = hashlib.sha256(query.as_bytes(self.connection)).hexdigest()
        notes = self.folder.notes(piece.path)
        if notes.get("query_hash") == query_hash and notes["is_finished"] and not self.request.refresh:
            return "unchanged", ""
        with self.folder.draft(piece.path) as draft:
            row_count = postgres.copy_to_parquet(self.connection, query, schema, draft, piece.path)
            if not row_count:
                if notes and owners:
                    self.folder.set_aside(piece.path)
                return "skipped", f"no rows{remark}"
            is_finished = _is_finished(piece, draft, list(owners))
            outcome = self.folder.place(draft, piece.path, {"query_hash": query_hash, "is_finished": is_finished})
        return outcome, f"{row_count:,} rows{remark}"


def _query(piece: Piece, schema: pa.Schema, left_out: list[date]) -> Composable:
    conditions: list[Composable] = [SQL(piece.table.condition)]
    day = Identifier(piece.table.date or "date")
    if piece.underlying:
        conditions.append(SQL("secid = {}").format(piece.underlying.secid))
    if piece.year:
        conditions.append(SQL("{} between {} and {}").format(day, date(piece.year, 1, 1), date(piece.year, 12, 31)))
    if left_out:
        conditions.append(SQL("{} <> all({})").format(day, Literal(left_out)))
    columns = SQL(", ").join(map(Identifier, schema.names))
    return SQL("select {} from {} where {}").format(columns, _named(piece.source), SQL(" and ").join(conditions))


def _is_finished(piece: Piece, file: Path, left_out: list[date]) -> bool:
    """Whether a year reaches its last weekday. Until then, and for a table pulled whole, the vendor may add rows."""
    if not piece.year:
        return False
    last_weekday = np.busday_offset(date(piece.year, 12, 31), 0, roll="backward").item()
    last_pulled = pc.max(pq.read_table(file, columns=[piece.table.date])[0].cast(pa.date32())).as_py()
    return bool(max([last_pulled, *left_out]) >= last_weekday)


def _named(table: str) -> Identifier:
    return Identifier(*table.split("."))


def _check(request: Request) -> None:
    """Before the login, which costs the user a prompt."""
    if unknown := [name for name in request.datasets if name not in DATASETS]:
        raise UserError(f"there is no dataset {unknown[0]!r}. Choose from: {', '.join(DATASETS)}.")
    years = [year for year in (request.first_year, request.last_year) if year is not None]
    if years != sorted(years) or not all(1900 <= year <= 2200 for year in years):
        raise UserError("give --first-year and --last-year four digits each, and the earlier year to the first.")
    if not request.tickers:
        raise UserError("--underlyings names none. Give tickers such as SPX,SPY.")


def _explained(error: Exception, dataset: Dataset) -> str:
    if isinstance(error, NO_ACCESS):
        return (
            f"your WRDS account has no subscription to {dataset.product} ({postgres.first_line(error)}). "
            "Ask your WRDS representative, or name only the datasets that you have."
        )
    return str(error) if isinstance(error, UserError) else f"{postgres.first_line(error)}. Run again to resume."
