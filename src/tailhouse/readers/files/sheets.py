"""A grid of cells, whatever kind of file holds it."""

import re
import tempfile
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple, Self

import pyarrow as pa
from duckdb import DuckDBPyConnection, TransactionException

from tailhouse.common.sql_text import identifier, literal
from tailhouse.readers.files import delimited, text
from tailhouse.readers.files.dates import is_sure_date
from tailhouse.readers.files.declaration import Declaration
from tailhouse.readers.files.header import IGNORED, single_spaced
from tailhouse.readers.files.header import Header as Header
from tailhouse.readers.files.header import Row as Row
from tailhouse.readers.files.limits import MAX_LINE_BYTES

HEAD_ROWS = 1000
TITLE_ROWS = 60
HINTS = re.compile(r"[-_. ]*((day|month)[-_ ]first|decimal[-_ ](comma|point))", re.IGNORECASE)
SUFFIXES = re.compile(r"(\.(csv|tsv|txt|dat|gz|zip|parquet|pq|xlsx|xlsm|json))+$", re.IGNORECASE)


class Cells(NamedTuple):
    """SQL for the rows under a header, as columns c0, c1, …

    Text is never null: a null marks a cell that a short row lacks. One column past the header's width holds any excess.
    Only Parquet has `types`, the Arrow types of its columns.
    """

    sql: str
    types: Sequence[pa.DataType] = ()


@dataclass
class Sheet(ABC):
    """A text or Parquet file, a member of an archive, or a workbook's tab. Its cells are stripped text."""

    path: str
    """The file's path in the data folder, followed by the member's if it is an archive."""
    tab: str | None = field(default=None, kw_only=True)
    delimiter: str | None = field(default=None, kw_only=True)
    head: list[Row] = field(default_factory=list, kw_only=True)
    """The first rows, which are enough to recognise a layout."""
    declared: Declaration = field(default_factory=Declaration, kw_only=True)
    found_date: int | None = field(default=None, kw_only=True)
    """The place of the date, if only its cells showed it."""

    @property
    def stem(self) -> str:
        """The file's name without suffixes, format hints or a browser's `(1)`."""
        return re.sub(r" ?\(\d+\)$", "", HINTS.sub("", SUFFIXES.sub("", PurePosixPath(self.path).name)))

    @property
    def date_in_name(self) -> str | None:
        """The declared date, else the last YYYY-MM-DD in the file's name; its folder does not count."""
        return self.declared.date or next(reversed(self.dates_in_name), None)

    @cached_property
    def dates_in_name(self) -> list[str]:
        """Every YYYY-MM-DD in the file's name."""
        return re.findall(r"\d{4}-\d\d-\d\d", PurePosixPath(self.path).name)

    @property
    def constants(self) -> dict[str, str]:
        """The roles that the file's name or its declaration fills for every row."""
        given = {"date": self.date_in_name, "ticker": self.declared.asset, "tenor": self.declared.tenor}
        return {role: text for role, text in given.items() if text}

    def says(self, hint: str) -> bool:
        """Whether the declaration, or else the path, gives a hint such as `day-first` or `decimal-comma`."""
        if hint.endswith("-first") and self.declared.date_order:
            return hint == self.declared.date_order
        if hint.startswith("decimal-") and self.declared.decimal_mark:
            return hint == f"decimal-{self.declared.decimal_mark}"
        return hint in re.sub("[_ ]", "-", self.path.lower())

    def declaring(self, declared: Declaration, found_date: int | None = None) -> Self:
        """The same cells under another declaration."""
        sheet = copy(self)
        sheet.declared, sheet.found_date = declared, found_date
        return sheet

    @property
    def start(self) -> "GridSheet":
        """Only the first rows, so that no layout reads a whole file to see whether it fits."""
        return self.with_rows(self.head).declaring(self.declared, self.found_date)

    def with_rows(self, rows: list[Row]) -> "GridSheet":
        """Other rows from the same file, under the same declaration."""
        return GridSheet(self.path, rows, tab=self.tab, delimiter=self.delimiter, declared=self.declared)

    def headers(self) -> Iterator[Header]:
        """Each early row as a candidate header, since titles may stand above the real one."""
        for index, row in enumerate(self.head[:TITLE_ROWS]):
            if any(row):
                yield self.header(index, without_trailing_blanks(row))

    def header(self, index: int, labels: Row) -> Header:
        """A row as a header, with the names and roles that were declared for its columns."""
        declared, roles = self.declared, {}
        if declared.rename or declared.columns or declared.ignore:
            wanted = [*declared.columns.items(), *((IGNORED, label) for label in declared.ignore)]
            named = [*declared.columns.values(), *declared.ignore, *declared.rename]
            places = {label: self._places(index, labels, label) for label in named}
            roles = {place: role for role, label in wanted for place in places[label][: None if role == IGNORED else 1]}
            renamed = {place: new for old, new in declared.rename.items() for place in places[old]}
            labels = [renamed.get(place, label) for place, label in enumerate(labels)]
        if self.found_date is not None and index == self._table_row:
            roles[self.found_date] = "date"
        return Header(index, labels, roles)

    @property
    def table_header(self) -> Header | None:
        """The row that heads the first rows of dates, whatever its names."""
        index = self._table_row
        return None if index is None else self.header(index, without_trailing_blanks(self.head[index]))

    @cached_property
    def _table_row(self) -> int | None:
        filled = [index for index, row in enumerate(self.head[: TITLE_ROWS + 3]) if any(row)]
        dated = [{place for place, cell in enumerate(self.head[index][:50]) if is_sure_date(cell)} for index in filled]
        for at in range(1, len(filled)):
            # A title may hold a date, but not in the same place as the next two rows. The very last may be a total.
            if set.intersection(dated[at], *dated[at : min(at + 3, len(filled) - 1)]) - dated[at - 1]:
                # A row of units may stand between the names and the data. It has fewer different words.
                above = [index for index in filled[max(at - 2, 0) : at] if not dated[filled.index(index)]]
                return max(reversed(above), key=lambda index: _word_count(self.head[index]), default=filled[at - 1])
        return None

    def _places(self, index: int, labels: Row, wanted: str) -> list[int]:
        """The columns with this label, or else the one with this number."""
        name = single_spaced(wanted.lower())
        places = [place for place, label in enumerate(labels) if single_spaced(label.lower()) == name]
        if not places and wanted.isdecimal() and 0 < int(wanted) <= len(labels) and index == (self._table_row or 0):
            return [int(wanted) - 1]
        return places

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """Every row, for a small file that must be taken apart in Python."""

    @abstractmethod
    def cells(self, session: DuckDBPyConnection, header: Header) -> AbstractContextManager[Cells]:
        """The rows under the header, ready for DuckDB to stream."""


@dataclass
class GridSheet(Sheet):
    """Rows held in memory."""

    grid: list[Row]

    def __post_init__(self) -> None:
        self.head = self.grid[:HEAD_ROWS]

    def rows(self) -> Iterator[Row]:
        return iter(self.grid)

    @contextmanager
    def cells(self, session: DuckDBPyConnection, header: Header) -> Iterator[Cells]:
        rows = pa.array(self.grid[header.row + 1 :], pa.list_(pa.string()))
        width = len(header.labels)
        columns = [f"cells[{index + 1}] as c{index}" for index in range(width)]
        with registered(session, pa.table({"cells": rows})) as name:
            yield Cells(
                f"select {', '.join(columns)}, array_to_string(cells[{width + 1}:], '') as c{width} from {name}"
            )


@dataclass
class TextSheet(Sheet):
    """Delimited text. `on_disk` is given when it is not compressed."""

    open_bytes: Callable[[], AbstractContextManager[IO[bytes]]]
    on_disk: Path | None = None

    def __post_init__(self) -> None:
        with self.open_bytes() as stream:
            self._encoding = text.detect_encoding(stream.read(400))
        with self._open() as stream:
            lines = text.first_lines(stream, HEAD_ROWS)
            self.delimiter = delimited.detect_delimiter(lines)
            self._lines_through_row = []
            for row, line_count in delimited.split_rows(chain(lines, stream), self.delimiter):
                self.head.append(row)
                self._lines_through_row.append(line_count)
                if line_count >= len(lines):
                    break

    def rows(self) -> Iterator[Row]:
        with self._open() as stream:
            for row, _ in delimited.split_rows(delimited.lines_of(stream), str(self.delimiter)):
                yield row

    @contextmanager
    def cells(self, session: DuckDBPyConnection, header: Header) -> Iterator[Cells]:
        columns = ", ".join(f"c{index}: 'varchar'" for index in range(len(header.labels) + 1))
        with self._plain_file(self._lines_through_row[header.row]) as (path, has_header):
            yield Cells(
                f"""from read_csv({path}, auto_detect = false, columns = {{{columns}}}, header = {has_header},
                    delim = {literal(self.delimiter)}, quote = '"', escape = '"', nullstr = '\x1f',
                    compression = 'none', null_padding = true, strict_mode = false,
                    hive_partitioning = false, max_line_size = {MAX_LINE_BYTES})"""
            )

    @contextmanager
    def _open(self) -> Iterator[IO[str]]:
        with self.open_bytes() as stream:
            yield text.decode(stream, self._encoding)

    @contextmanager
    def _plain_file(self, header_lines: int) -> Iterator[tuple[str, bool]]:
        """The file itself if DuckDB can read it, else a UTF-8 copy of what lies under the header."""
        if self.on_disk and header_lines == 1 and delimited.is_plain(self.on_disk, str(self.delimiter)):
            yield path_literal(self.on_disk), True
            return
        with tempfile.TemporaryDirectory(prefix="tailhouse-") as folder:
            copy = Path(folder, "rows.csv")
            with self._open() as source, copy.open("wb") as target:
                for _ in range(header_lines):
                    source.readline()
                delimited.copy_plainly(source, target, str(self.delimiter), header_lines)
            yield path_literal(copy), False


def _word_count(row: Row) -> int:
    return len({cell for cell in row if any(map(str.isalnum, cell))})


def without_trailing_blanks(row: Row) -> Row:
    """The row up to its last cell that is not empty."""
    return row[: max((index + 1 for index, cell in enumerate(row) if cell), default=0)]


def cell_text(value: object) -> str:
    """A typed cell as the text that a CSV file would hold."""
    if value is None:
        return ""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else text.normalise(str(value)).strip()


def path_literal(path: Path) -> str:
    """The path for a DuckDB reader, which would otherwise take brackets and stars for a pattern."""
    return literal(re.sub(r"([\[*?])", r"[\1]", str(path.resolve())))


@contextmanager
def registered(session: DuckDBPyConnection, table: pa.Table) -> Iterator[str]:
    """A name under which SQL can read an Arrow table."""
    name = f"arrow_{uuid.uuid4().hex}"
    session.register(name, table)
    try:
        yield identifier(name)
    finally:
        # After a failed statement the name goes with the transaction, and this must not hide that failure.
        with suppress(TransactionException):
            session.unregister(name)
