"""What a column is by its cells, whatever its name: the date, or remarks."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from tailhouse.readers.files.dates import is_date, is_sure_date
from tailhouse.readers.files.numbers import MISSING, is_number
from tailhouse.readers.files.sheets import Header, Row, Sheet
from tailhouse.readers.vocabulary import ROLES

SAMPLE_ROWS = 50
# Columns of dates that are not the row's own.
OTHER_DATES = ("expiry", "last_trade", "start_date", "end_date", "tenor")


def first_rows(sheet: Sheet, header: Header) -> list[Row]:
    """The first whole rows under a header."""
    return [row for row in sheet.head[header.row + 1 :][:SAMPLE_ROWS] if len(row) >= len(header.labels) and any(row)]


def holds_dates(rows: list[Row], place: int) -> bool:
    """Whether at least half of the rows have a date at this place."""
    return 2 * sum(is_date(row[place]) for row in rows) >= len(rows)


def date_columns(sheet: Sheet, header: Header) -> list[int]:
    """The places whose cells are dates, and whose names give them no other role. Bare digits count only if alone."""
    rows, taken = first_rows(sheet, header), {header.position(*ROLES[role]) for role in OTHER_DATES}
    places = [place for place in range(len(header.labels)) if place not in taken and not header.is_ignored(place)]
    dated = [place for place in places if _is_dated(rows, place)]
    return [place for place in dated if not is_number(rows[len(rows) // 2][place])] or dated


def with_found_date(sheet: Sheet) -> Sheet | None:
    """The sheet with its only column of dates given the role of the date."""
    header = sheet.table_header
    if header is None or "date" in sheet.declared.columns or len(places := date_columns(sheet, header)) != 1:
        return None
    return sheet.declaring(replace(sheet.declared, date=None), found_date=places[0])


def is_remarks(sheet: Sheet, header: Header, place: int) -> bool:
    """Whether a column holds words. Unless its name says so too, one number anywhere in the file keeps it as data."""
    if header.names[place] in ROLES["remarks"]:
        cells = list(_filled(sheet.head, header, place))
        return 2 * sum(map(is_number, cells)) < max(len(cells), 1)
    first = next(_filled(sheet.head, header, place), None)
    if first is None or _starts_as_number(first):
        return False
    return not any(map(_starts_as_number, _filled(sheet.rows(), header, place)))


def _is_dated(rows: list[Row], place: int) -> bool:
    """A row of units or of totals may be among the first few."""
    count = sum(is_sure_date(row[place]) for row in rows)
    return 2 * count > len(rows) and len(rows) - count <= max(2, len(rows) // 10)


def _filled(rows: Iterable[Row], header: Header, place: int) -> Iterator[str]:
    cells = (row[place] for row in islice(rows, header.row + 1, None) if place < len(row))
    return (cell for cell in cells if cell.lower() not in MISSING)


def _starts_as_number(cell: str) -> bool:
    """True of `12.5p` and `USD 12.5` too, which are figures to be rejected and counted."""
    return bool(re.match(r"\W*([A-Z]{3} ?)?\d", cell))
