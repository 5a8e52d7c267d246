"""The days that a user's own vendor files cover. A pull leaves them out, so that two vintages never meet."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

import duckdb

from tailhouse.build.warehouse import duckdb_config
from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder
from tailhouse.fetch.observations import raw_rows
from tailhouse.readers.files.containers import naming
from tailhouse.readers.files.sheets import GridSheet
from tailhouse.readers.layout import Block, Layout
from tailhouse.readers.registry import LAYOUTS, recognise

# The columns that tell one subject from another within a raw table.
TRAITS = ("format", "frequency", "quantity", "dataset")
UNDERLYING_COLUMNS = ("ticker", "root", "symbol")


class Subject(NamedTuple):
    """What a table is about: its raw table, and what its layout fixes there, such as a format or a frequency."""

    raw_table: str
    traits: dict[str, set[str]]

    def overlaps(self, other: "Subject") -> bool:
        shared = self.traits.keys() & other.traits.keys()
        return self.raw_table == other.raw_table and all(self.traits[name] & other.traits[name] for name in shared)


class Underlying(NamedTuple):
    ticker: str
    secid: int


class Holding(NamedTuple):
    """A user's file, with its dates for one security, or for all that it has."""

    path: str
    subject: Subject
    secid: int | None
    symbol: str | None
    dates: list[date]

    def may_hold(self, underlying: Underlying) -> bool:
        if self.secid is not None:
            return self.secid == underlying.secid
        return not self.symbol or self.symbol.startswith(underlying.ticker)


class Holdings:
    """The user's files, each read once and only if a pull could meet it."""

    def __init__(self, folder: DataFolder) -> None:
        self.folder = folder
        self._by_folder: dict[str, list[Holding]] = {}

    def of(self, subject: Subject, underlying: Underlying | None) -> list[Holding]:
        """What the user has of a subject."""
        folders = {folder for layout in LAYOUTS if layout.table.name == subject.raw_table for folder in layout.folders}
        for folder in folders - self._by_folder.keys():
            self._by_folder[folder] = [held for path in self.folder.users_files([folder]) for held in self._read(path)]
        return [
            held
            for folder in sorted(folders)
            for held in self._by_folder[folder]
            if held.subject.overlaps(subject) and (not underlying or held.may_hold(underlying))
        ]

    def _read(self, path: str) -> Iterator[Holding]:
        # A file that cannot be read is the build's to report.
        with suppress(UserError), naming(path), duckdb.connect(config=duckdb_config()) as session:
            declared = self.folder.files_yml.declaration(path)
            for layout, block, rows in raw_rows(session, self.folder.root / path, path, declared):
                columns = layout.table.columns
                symbols = ", ".join(["null::text", *(name for name in UNDERLYING_COLUMNS if name in columns)])
                security = f"secid, regexp_extract(upper(coalesce({symbols})), '[A-Z]+')"
                day = "date" if "date" in columns else "null::date"
                query = f"""select {security if "secid" in columns else "null::int, null::text"}, list(distinct {day})
                    from ({rows}) where rejection is null group by all"""
                for secid, symbol, dates in session.sql(query).fetchall():
                    yield Holding(path, _subject(layout, block), secid, symbol, list(filter(None, dates)))


def subject_of(path: str, columns: Sequence[str]) -> Subject | None:
    """What the readers would make of a file with this header, if anything."""
    with suppress(UserError):
        for sheet, layout in recognise(path.partition("/")[0], [GridSheet(path, [list(columns)])]):
            return _subject(layout, next(iter(layout.read(sheet))))
    return None


def _subject(layout: Layout, block: Block) -> Subject:
    traits = {name: {value} for name, value in block.constants.items() if value and name in TRAITS}
    if block.wide and block.wide.label in TRAITS:
        traits[block.wide.label] = set(block.wide.labels.values())
    return Subject(layout.table.name, traits)
