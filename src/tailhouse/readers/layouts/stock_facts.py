"""Each stock's industry, as a SIC code or a sector, in a table of its own."""

import re
from collections.abc import Iterator

from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, find_columns
from tailhouse.readers.vocabulary import ROLES, roles

STOCK_FACTS = RawTable(
    "raw_stock_facts",
    {"ticker": Kind.TEXT, "sic": Kind.INTEGER, "sector": Kind.TEXT, "start_date": Kind.DATE, "end_date": Kind.DATE},
    required=("ticker",),
)
COLUMNS = roles("sic", "sector", "end_date") | {
    "ticker": ("permno", *ROLES["ticker"]),
    "start_date": (*ROLES["start_date"], *ROLES["date"], "month"),
}
OPEN_ENDS = ("9999-12-31", "99991231", "12/31/9999", "31/12/9999")


def read_facts(sheet: Sheet) -> Iterator[Block]:
    """A row for each stock, or for each stock and the date from which a code applies."""
    for header in sheet.headers():
        if header.position(*COLUMNS["sic"], *COLUMNS["sector"]) is None:
            continue
        found = find_columns(header, COLUMNS)
        if "ticker" in found and not ("start_date" in found and _holds_prices(sheet, header)):
            yield Block(sheet, header, found)
        return


def _holds_prices(sheet: Sheet, header: Header) -> bool:
    """A panel whose prices or returns were not recognised must be refused, and not pass for a table of facts."""
    cells = (cell for row in sheet.head[header.row + 1 :] for cell in row)
    has_fractions = any(re.fullmatch(r"[-+$]?\d*[.,]0*[1-9]\d*%?", cell) for cell in cells)
    return has_fractions or header.position("prc", *ROLES["close"], *ROLES["return"]) is not None


LAYOUTS = (
    Layout(
        "stock_facts",
        ("stocks",),
        STOCK_FACTS,
        "`ticker` and `sic` or `sector`, with optional `start_date` and `end_date`",
        read_facts,
        missing_codes={"sic": ("Z",), "end_date": OPEN_ENDS},
    ),
)
