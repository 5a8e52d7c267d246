"""A grid of cells, whatever kind of file holds it."""

import re
import tempfile
import unicodedata
import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection

from tailhouse.common.sql_text import identifier, literal
from tailhouse.readers.files import delimited, text
from tailhouse.readers.files.limits import MAX_LINE_BYTES

HEAD_ROWS = 1000
TITLE_ROWS = 60
HINTS = re.compile(r"[-_. ]*((day|month)[-_ ]first|decimal[-_ ](comma|point))", re.IGNORECASE)
SUFFIXES = re.compile(r"(\.(csv|tsv|txt|dat|gz|zip|parquet|pq|xlsx|xlsm))+$", re.IGNORECASE)
# `Close (1)`, `Close [a]`, `Close¹` and `Close (USD)`. A percent sign is no such mark, since it changes the meaning.
FOOTNOTES = re.compile(r"(?<=\S)\s*[(\[](\d{1,2}|[a-z]|usd|eur|gbp|jpy|chf|cad|\W)(?<!%)[)\]]|[¹²³⁰⁴-⁹]")

Row = list[str]


class Cells(NamedTuple):
    """SQL for the rows under a header, as columns c0, c1, …

    Text is never null: a null marks a cell that a short row lacks. One column past the header's width holds any excess.
    Only Parquet has `types`, the Arrow types of its columns.
    """

    sql: str
    types: Sequence[pa.DataType] = ()


@dataclass(frozen=True)
class Header:
    """A header row: its place in the sheet, and its cells without trailing blanks."""

    row: int
    labels: Row

    @cached_property
    def names(self) -> Row:
        """The labels as they are matched: in lower case, without brackets, and with single spaces."""
        return [" ".join(label.strip("[]\"' ").lower().split()) for label in self.labels]

    def position(self, *names: str) -> int | None:
        """The place of the first of these names that the header has, whatever its punctuation and footnote marks."""
        for name in names:
            if name in self.names:
                return self.names.index(name)
            if (bare := bare_name(name)) and bare in self._bare_names:
                return self._bare_names.index(bare)
        return None

    def has(self, *names: str) -> bool:
        """Whether the header has all these names."""
        return all(self.position(name) is not None for name in names)

    @cached_property
    def _bare_names(self) -> Row:
        return list(map(bare_name, self.names))


@dataclass
class Sheet(ABC):
    """A text or Parquet file, a member of an archive, or a workbook's tab. Its cells are stripped text."""

    path: str
    """The file's path in the data folder, followed by the member's if it is an archive."""
    tab: str | None = field(default=None, kw_only=True)
    delimiter: str | None = field(default=None, kw_only=True)
    head: list[Row] = field(default_factory=list, kw_only=True)
    """The first rows, which are enough to recognise a layout."""

    @property
    def stem(self) -> str:
        """The file's name without suffixes, format hints or a browser's `(1)`."""
        return re.sub(r" ?\(\d+\)$", "", HINTS.sub("", SUFFIXES.sub("", PurePosixPath(self.path).name)))

    @property
    def date_in_name(self) -> str | None:
        """The last YYYY-MM-DD in the file's name; its folder does not count."""
        return next(reversed(re.findall(r"\d{4}-\d\d-\d\d", PurePosixPath(self.path).name)), None)

    def says(self, hint: str) -> bool:
        """Whether the path holds a hint such as `day-first`."""
        return hint in re.sub("[_ ]", "-", self.path.lower())

    def headers(self) -> Iterator[Header]:
        """Each early row as a candidate header, since titles may stand above the real one."""
        for index, row in enumerate(self.head[:TITLE_ROWS]):
            if any(row):
                yield Header(index, without_trailing_blanks(row))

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
            for row, _ in delimited.split_rows(stream, str(self.delimiter)):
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


@lru_cache(4096)
def bare_name(label: str) -> str:
    """A column's name as only its letters and digits, without accents or footnote marks."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKD", FOOTNOTES.sub("", label.lower())))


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
        session.unregister(name)
