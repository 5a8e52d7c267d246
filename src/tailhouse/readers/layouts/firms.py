"""Firms' market values and balance sheets, for SRISK."""

import re
from collections.abc import Iterator

from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, dated_header, find_columns
from tailhouse.readers.vocabulary import ROLES, roles

FIRMS = RawTable(
    "raw_firms",
    {"ticker": Kind.TEXT, "date": Kind.DATE, "filed": Kind.DATE, "item": Kind.TEXT, "value": Kind.NUMBER},
    required=("ticker", "date"),
)
DATE_NAMES = (*ROLES["date"], "period_end", "datadate", "quarter", "month", "")
COLUMNS = roles("market_cap", "liabilities", "total_assets", "book_equity")
COLUMNS["market_cap"] += ("market_value", "market_equity")
# What the name of a wide table says that it holds. The first that fits wins, so `market equity` is no book value.
TITLES = {
    "market_cap": r"market.?(cap|value|equity)|capitali[sz]ation",
    "liabilities": r"liabilities",
    "total_assets": r"assets",
    "book_equity": r"equity",
}


def read_long(sheet: Sheet) -> Iterator[Block]:
    """A column for each item. The firm is named in a column, or else by the file."""
    for header in sheet.headers():
        if (items := find_columns(header, COLUMNS)) and (date := header.position(*DATE_NAMES)) is not None:
            found = find_columns(header, roles("ticker", "filed"))
            named = {} if "ticker" in found else {"ticker": sheet.stem}
            labels = {place: item for item, place in items.items()}
            yield Block(sheet, header, {**found, "date": date}, named, Wide("item", "value", labels))
            return


def read_wide(sheet: Sheet) -> Iterator[Block]:
    """A column for each firm. The tab's name says which item it is; without a tab's own name, the file's does."""
    title = sheet.stem if re.fullmatch(r"(?i)(sheet ?\d*)?", sheet.tab or "") else sheet.tab
    item = next((item for item, pattern in TITLES.items() if re.search(pattern, title or "", re.IGNORECASE)), None)
    if item and (found := dated_header(sheet, DATE_NAMES)):
        header, date, labels = found
        yield Block(sheet, header, {"date": date}, {"item": item}, Wide("ticker", "value", labels))


LAYOUTS = (
    Layout(
        "firms",
        ("firms",),
        FIRMS,
        "`ticker`, `date` and any of `market_cap`, `liabilities`, `assets` and `equity`, with an optional `filed`",
        read_long,
    ),
    Layout(
        "firms_wide",
        ("firms",),
        FIRMS,
        "`date`, then a column for each firm, in a tab or file named `market_cap`, `liabilities`, `assets` or `equity`",
        read_wide,
    ),
)
