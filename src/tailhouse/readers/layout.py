"""What a reader declares: the raw table that it fills, and where each column lies in a sheet."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from fractions import Fraction

from tailhouse.errors import UserError
from tailhouse.readers.contents import first_rows, holds_dates, is_remarks
from tailhouse.readers.files.dates import Order, is_date
from tailhouse.readers.files.header import bare_name
from tailhouse.readers.files.numbers import is_number
from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.vocabulary import ROLES


class Kind(Enum):
    """How a cell is cast."""

    TEXT = auto()
    DATE = auto()
    INTEGER = auto()
    NUMBER = auto()
    """`1.25%` is 0.0125."""
    AS_PUBLISHED = auto()
    """A number in its publisher's unit, which SQL converts: `1.25%` is 1.25, unless that unit is decimals."""


@dataclass(frozen=True)
class RawTable:
    """The columns of a raw table. A row that lacks a `required` one is rejected.

    The table also gets `path`, and for a rejected row `rejection` and `rejected_text`.
    """

    name: str
    columns: Mapping[str, Kind]
    required: tuple[str, ...] = ()
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The few values that a reader may give a column of text. An enum of them takes less time to write."""


@dataclass(frozen=True)
class Wide:
    """Columns to be stacked: each label goes to the raw column `label`, and its cells to the column `value`."""

    label: str
    value: str
    labels: Mapping[int, str]


@dataclass(frozen=True)
class Block:
    """The rows under one header. A raw column that is not given here is null."""

    sheet: Sheet
    header: Header
    positions: Mapping[str, int | tuple[int, ...]]
    """Raw column to its place in the header. Several places, such as a year and a month, are joined by `-`."""
    constants: Mapping[str, str | None] = field(default_factory=dict)
    wide: Wide | None = None
    rewrites: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """Raw column to a regular expression and its replacement, for a value that is only part of its cell."""
    scales: Mapping[str, Fraction] = field(default_factory=dict)
    """Raw column to the factor that brings its numbers to the unit that staging expects."""
    missing: tuple[str, ...] = ()
    """Numbers or words that stand for a missing value in any column of numbers."""
    notes: tuple[str, ...] = ()
    """What the reader decided that the user should know, for `input_files`."""


@dataclass(frozen=True)
class Layout:
    """One kind of file. `read` yields the blocks of a sheet, and none if the sheet is of another kind."""

    name: str
    folders: tuple[str, ...]
    table: RawTable
    expects: str
    """How to tell the layout, for the message about a file that fits none."""
    read: Callable[[Sheet], Iterable[Block]]
    date_order: Order | None = None
    """The publisher's order, for a file whose dates fit both."""
    missing_codes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Raw column to the letters that stand for a missing value in it."""
    is_in_decimals: bool = False
    """Whether the publisher gives rates and returns as decimals."""
    units: Mapping[str, str | None] = field(default_factory=dict)
    """Raw column to the unit that staging expects, if that is not decimals or dollars. None leaves it to SQL."""
    roles: tuple[str, ...] = ()
    """The roles that a plain layout needs, for the message about a file that lacks one."""


def by_header(
    required: Mapping[str, tuple[str, ...]],
    optional: Mapping[str, tuple[str, ...]] | None = None,
    constants: Mapping[str, str | None] | None = None,
) -> Callable[[Sheet], Iterator[Block]]:
    """A reader of a long table. Each raw column maps to its lower-case names in files, the preferred one first.

    A required `date` may come from the file's name instead, and a date, ticker or tenor from files.yml.
    """

    def read(sheet: Sheet) -> Iterator[Block]:
        for header in sheet.headers():
            positions = find_columns(header, {**required, **(optional or {})})
            given = {name: sheet.constants.get("ticker" if name == "symbol" else name) for name in required}
            lacking = {name: text for name, text in given.items() if name not in positions}
            if all(lacking.values()):
                yield Block(sheet, header, positions, {**lacking, **(constants or {})})
                return

    return read


def find_columns(header: Header, names: Mapping[str, tuple[str, ...]]) -> dict[str, int]:
    """The place of each raw column that the header has under one of its names."""
    found = {column: place for column, aliases in names.items() if (place := header.position(*aliases)) is not None}
    found |= {role: place for place, role in header.roles.items() if role in names}
    for place in found.values():
        if header.names.count(header.names[place]) > 1:
            raise UserError(f"it has two columns named {header.labels[place]!r}. Remove or rename one.")
    return found


def dated_header(sheet: Sheet, date_names: tuple[str, ...]) -> tuple[Header, int, dict[int, str]] | None:
    """The header of a table of dates and columns of numbers: with the date's place, and the other labels by place.

    Columns of remarks are left out, unless dates repeat: the words then say whose row it is.
    """
    for header in sheet.headers():
        place = header.position(*date_names)
        labels = {at: label for at, label in enumerate(header.labels) if at != place and label}
        labels = {at: label for at, label in labels.items() if not header.is_ignored(at)}
        if place is None or any(map(is_date, labels.values())) or not any(map(bare_name, labels.values())):
            continue
        rows = first_rows(sheet, header)
        if rows and rows[0][place].lower() in ROLES["date"]:
            if any(rows[0][at] for at in labels):
                continue
            # pandas gives the name of the dates a row of its own.
            header = replace(header, row=sheet.head.index(rows.pop(0), header.row + 1))
        if not holds_dates(rows, place):
            continue
        if len({row[place] for row in rows}) == len(rows) > 0:
            labels = {at: label for at, label in labels.items() if not is_remarks(sheet, header, at)}
        numbers = (sum(is_number(row[at]) or row[at] in sheet.declared.missing for row in rows) for at in labels)
        if labels and all(2 * count >= len(rows) for count in numbers):
            return header, place, labels
    return None
