"""A user's own measures: a date column, and a column for each measure."""

from collections import Counter
from collections.abc import Callable, Iterator

from tailhouse.errors import UserError
from tailhouse.readers.contents import is_remarks
from tailhouse.readers.files.dates import is_date
from tailhouse.readers.files.header import IGNORED
from tailhouse.readers.files.numbers import is_number
from tailhouse.readers.files.sheets import Header, Row, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, find_columns
from tailhouse.readers.vocabulary import ROLES, roles

USER_MEASURES = RawTable(
    "raw_user_measures", {"name": Kind.TEXT, "date": Kind.DATE, "value": Kind.NUMBER}, required=("name", "date")
)
DATE_NAMES = (*ROLES["date"], "datetime", "timestamp", "yyyymmdd", "yyyymm", "month", "period", "time")
DATE_PARTS = ("year", "quarter", "month", "day")
# What pandas calls the row numbers that it saves beside a table.
ROW_NUMBERS = ("", "unnamed: 0", "__index_level_0__")
SAMPLE_ROWS = 200
# `1990-1` would be January.
JOINED_QUARTER = {"date": (r"(\.0+)?-[Qq]?(\d+)(\.0+)?$", r"Q\2")}


def read_long(sheet: Sheet) -> Iterator[Block]:
    """A row for each measure and date, as the spine has them."""
    for header in sheet.headers():
        found = find_columns(header, roles("value", name="measure") | {"date": DATE_NAMES})
        if len(found) == 3 and not _mostly(_rows(sheet, header), found["name"], is_number):
            yield Block(sheet, header, found)
            return


def read_wide(sheet: Sheet) -> Iterator[Block]:
    """A column for each measure, named by its header."""
    for header in sheet.headers():
        if any(map(is_date, header.labels[:1])):
            return
        rows = _rows(sheet, header)
        if date := _date_places(header, rows, may_be_unnamed=not _has_named_date(sheet)):
            places = [place for place in range(len(header.names)) if place not in date]
            places = [place for place in places if not _is_label(header, rows, place)]
            if "value" in header.roles.values():
                places = [header.names.index("value")]
            elif len({tuple(row[at] for at in date if at < len(row)) for row in rows}) == len(rows) > 0:
                # Where dates repeat, the words say whose row it is.
                places = [place for place in places if not is_remarks(sheet, header, place)] or places
            if places:
                _check_columns(header, rows, places)
                labels = {place: header.labels[place] for place in places}
                quarters = JOINED_QUARTER if [header.names[at] for at in date] == ["year", "quarter"] else {}
                yield Block(sheet, header, {"date": date}, wide=Wide("name", "value", labels), rewrites=quarters)
                return


def _date_places(header: Header, rows: list[Row], may_be_unnamed: bool) -> tuple[int, ...]:
    """A column with a date's name, else the year and its month or quarter, else the first column."""
    for place in (header.names.index(name) for name in DATE_NAMES if name in header.names):
        if _mostly(rows, place, is_date):
            return (place,)
    if {"year", "month"} <= set(header.names):
        return tuple(header.names.index(name) for name in ("year", "month", "day") if name in header.names)
    if {"year", "quarter"} <= set(header.names) and not (rows and is_date(rows[0][0])):
        return header.names.index("year"), header.names.index("quarter")
    is_last_title = bool(rows) and is_date(rows[0][0])
    return (0,) if may_be_unnamed and is_last_title and _mostly(rows, 0, is_date) else ()


def _is_label(header: Header, rows: list[Row], place: int) -> bool:
    """Whether a column only numbers the rows, gives their date again, or is to be ignored."""
    name = header.names[place]
    return name in (*ROW_NUMBERS, *DATE_PARTS, IGNORED) or (name in DATE_NAMES and _mostly(rows, place, is_date))


def _has_named_date(sheet: Sheet) -> bool:
    return any(header.position(*DATE_NAMES) is not None for header in sheet.headers())


def _check_columns(header: Header, rows: list[Row], places: list[int]) -> None:
    names = [header.labels[place].lower() for place in places]
    counts = Counter(names)
    for place, name in zip(places, names, strict=True):
        if counts[name] > 1:
            raise UserError(f"it has two columns named {name!r}. Remove or rename one.")
        if not _mostly(rows, place, is_number):
            raise UserError(
                f"its column {header.labels[place]!r} does not hold numbers. "
                "Remove that column, or if it names the measure in `value`, call it `measure_id`."
            )
    for place in range(1, len(header.labels)):
        if not header.names[place] and any(row[place] for row in rows if place < len(row)):
            raise UserError(f"its column number {place + 1} has values but no name. Name it, or remove it.")


def _rows(sheet: Sheet, header: Header) -> list[Row]:
    return [row for row in sheet.head[header.row + 1 :][:SAMPLE_ROWS] if any(row)]


def _mostly(rows: list[Row], place: int, fits: Callable[[str], bool]) -> bool:
    cells = [row[place] for row in rows if place < len(row)]
    return 2 * sum(map(fits, cells)) >= len(cells)


LAYOUTS = (
    Layout("measures_long", ("measures",), USER_MEASURES, "`measure_id`, `date`, `value`", read_long),
    Layout("measures", ("measures",), USER_MEASURES, "`date`, then a column of numbers for each measure", read_wide),
)
