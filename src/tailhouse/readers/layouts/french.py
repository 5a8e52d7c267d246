"""Kenneth French's files: prose, then one or more titled tables."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tailhouse.errors import UserError
from tailhouse.readers.contents import is_remarks
from tailhouse.readers.files.dates import EITHER_ORDER, ORDERS, is_date, parse_date
from tailhouse.readers.files.header import IGNORED
from tailhouse.readers.files.numbers import is_number
from tailhouse.readers.files.sheets import Header, Row, Sheet, without_trailing_blanks
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide
from tailhouse.readers.layouts.french_text import is_text_edition, split_text_edition
from tailhouse.readers.layouts.returns import in_percent

FRENCH = RawTable(
    "raw_french",
    {
        "file_stem": Kind.TEXT,
        "table_title": Kind.TEXT,
        "frequency": Kind.TEXT,
        "date": Kind.DATE,
        "series": Kind.TEXT,
        "value": Kind.AS_PUBLISHED,
    },
    required=("date",),
    choices={"frequency": ("annual", "daily", "monthly", "weekly")},
)
KEY_LABELS = ("", "date", "dates", "month", "year", "yyyymm", "yyyymmdd", "unnamed: 0")
# R and Stata allow no hyphen in a name.
MARKET = re.compile("^mkt[_. ]?rf$", re.IGNORECASE)
BREAKPOINT_COUNT = 20
# The columns whose size says nothing of the unit.
UNSCALED = ("rf", *KEY_LABELS)


def read_tables(sheet: Sheet) -> Iterator[Block]:
    """One block for each table, under the last paragraph of prose before it."""
    for number, (title, labels, rows) in enumerate(_split(sheet)):
        frequency = _frequency(sheet, title, [row[0] for row in rows[:100]])
        if frequency == "annual":
            if "month" in map(str.lower, labels[1:]):
                raise UserError("its year and month are in two columns. Join them in the first, as in 202001.")
            rows = [[f"{row[0]}-01", *row[1:]] for row in rows]
        header = sheet.header(0, labels) if sheet.declared.rename or sheet.declared.ignore else Header(0, labels)
        series = {place: MARKET.sub("Mkt-RF", label) for place, label in enumerate(header.labels) if place and label}
        table = sheet.with_rows([labels, *rows])
        series = {place: label for place, label in series.items() if not is_remarks(table, header, place)} or series
        block = Block(
            table,
            replace(header, roles={at: IGNORED for at in series if header.is_ignored(at)}),
            {"date": 0},
            {"file_stem": sheet.stem, "table_title": title, "frequency": frequency},
            Wide("series", "value", series),
            # Staging would not know these codes once they are scaled.
            missing=("-99.99", "-999") if sheet.declared.units else (),
        )
        # Later tables may hold ratios, which are small.
        if number == 0 and "breakpoints" not in sheet.stem.lower():
            in_percent(block, (place for place, label in series.items() if label.lower() not in UNSCALED), frequency)
        yield block


def _rows(sheet: Sheet) -> Iterator[Row]:
    """The rows as the CSV edition has them, with the date first."""
    header = sheet.table_header
    if header and (place := next((at for at, role in header.roles.items() if role == "date"), None)) is not None:
        for index, row in enumerate(sheet.rows()):
            is_whole = index >= header.row and place < len(row)
            yield ["" if index == header.row else row[place], *row[:place], *row[place + 1 :]] if is_whole else row
    elif is_text_edition(sheet.head):
        yield from split_text_edition(sheet.rows())
    else:
        yield from sheet.rows()


def _split(sheet: Sheet) -> Iterator[tuple[str, Row, list[Row]]]:
    """Each table's title, header and rows."""
    title, prose = "", ""
    labels: Row = []
    rows: list[Row] = []
    follows_blank = False
    for row in _rows(sheet):
        if labels and row and row[0].isdigit():
            rows.append(row)
        elif any(row) and _is_header(row):
            if rows:
                yield title, labels, rows
            title, labels, rows, prose = prose.strip(), without_trailing_blanks(row), [], ""
        elif any(row) and _is_data(row):
            if not labels and "breakpoints" in sheet.stem.lower():
                labels = _breakpoint_labels(len(without_trailing_blanks(row)))
            if labels:
                rows.append(row)
        elif any(row):
            prose = ("" if follows_blank else f"{prose} ") + ", ".join(filter(None, row))
        follows_blank = not any(row)
    if rows:
        yield title, labels, rows


def _is_data(row: Row) -> bool:
    """True of a damaged row too, so that the casts reject and count it."""
    return row[0].isdigit() or any(re.fullmatch(r"-?\d*[.,]\d+", cell) for cell in row[1:]) or is_date(row[0])


def _is_header(row: Row) -> bool:
    return row[0].lower() in KEY_LABELS and any(row[1:]) and not all(map(is_number, row[1:]))


def _breakpoint_labels(width: int) -> Row:
    """Breakpoint files have no header: counts of firms, then every fifth percentile."""
    counts = [f"count_{index + 1}" for index in range(width - 1 - BREAKPOINT_COUNT)]
    return ["", *counts, *(f"p{5 * (index + 1)}" for index in range(BREAKPOINT_COUNT))]


def _frequency(sheet: Sheet, title: str, keys: list[str]) -> str:
    if 2 * sum(bool(re.fullmatch(r"\d{4}", key)) for key in keys) > len(keys):
        return "annual"
    if 2 * sum(bool(re.fullmatch(r"\d{4}[-/]?\d\d", key)) for key in keys) > len(keys):
        return "monthly"
    if "weekly" in f"{sheet.stem} {title}".lower():
        return "weekly"
    return "monthly" if _is_month_apart([key for key in keys if is_date(key)]) else "daily"


def _is_month_apart(keys: list[str]) -> bool:
    """Whether full dates are those of a monthly table that a program has rewritten."""
    # In the wrong order, the first twelve days of January are the first days of twelve months.
    fewest = 13 if any(map(EITHER_ORDER.fullmatch, keys)) else 2
    for order in ORDERS:
        dates = [parse_date(key, order) for key in keys]
        months = [12 * day.year + day.month for day in dates if day]
        days = {day.day if day.day < 26 else 31 for day in dates if day}
        if len(months) == len(keys) >= fewest and len(set(months)) == len(months) and days in ({1}, {31}):
            return True
    return False


LAYOUTS = (
    Layout(
        "french",
        ("french",),
        FRENCH,
        "tables whose header starts with an empty cell or `Date`, as in `,Mkt-RF,SMB,HML,RF`",
        read_tables,
        roles=("date",),
    ),
)
