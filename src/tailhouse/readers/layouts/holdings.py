"""Holdings: a ticker and its weight, value or number of shares, in a plain table or a broker's export."""

import re
from collections.abc import Iterator

from tailhouse.readers.files.declaration import RATIO_UNITS
from tailhouse.readers.files.sheets import Header, Row, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, find_columns
from tailhouse.readers.vocabulary import ROLES, roles

HOLDINGS = RawTable(
    "raw_holdings",
    {
        "portfolio": Kind.TEXT,
        "date": Kind.DATE,
        "symbol": Kind.TEXT,
        "unit": Kind.TEXT,
        "amount": Kind.AS_PUBLISHED,
        "side": Kind.TEXT,
    },
    required=("portfolio", "date", "amount"),
)

# A list of lots gives the day on which each was bought, which is not a date of the holdings.
DATE_NAMES = tuple(name for name in ROLES["date"] if name != "trade_date")
LABELS = {**roles("portfolio", "side", symbol="ticker"), "date": DATE_NAMES}
# The first that a file has is used. A broker's value comes before its count, which for a bond or an option is not of
# shares, and before its percentage, which is rounded.
AMOUNTS = {
    "weight": ROLES["weight"],
    "value": ROLES["market_value"] + ROLES["value"],
    "shares": ROLES["shares"],
    "percent": ROLES["percent"],
}
TOTAL = re.compile(r"(?i)((account|portfolio|grand|positions?) |sub-? ?)?totals?( [a-z ]+)?:?|sum")
CASH = re.compile(r"(?i)(.* )?cash( (&|and) .*| balance| equivalents?)?|money market|pending activity")
NO_VALUE = ("", "-", "--", "n/a")


def read_holdings(sheet: Sheet) -> Iterator[Block]:
    """The rows that are holdings. Total rows and the notes under a broker's table are left out."""
    for header in sheet.headers():
        found = find_columns(header, LABELS)
        amounts = [(unit, one) for unit, names in AMOUNTS.items() if (one := find_columns(header, {"amount": names}))]
        if "symbol" in found and amounts:
            unit, amount = amounts[0]
            # The cast brings weights in any declared unit to percent.
            is_declared = unit == "weight" and RATIO_UNITS.keys() & sheet.declared.units.values()
            unit = "percent" if is_declared or "%" in header.labels[amount["amount"]] else unit
            rows = list(_holdings(list(sheet.rows())[header.row + 1 :], header, found["symbol"], amount["amount"]))
            yield from _blocks(sheet, header, rows, found | amount, unit)
            return


def _blocks(sheet: Sheet, header: Header, rows: list[Row], positions: dict[str, int], unit: str) -> Iterator[Block]:
    """Weights with a percent sign are a block of their own, so that SQL knows the unit of each."""
    constants = {} if "portfolio" in positions else {"portfolio": sheet.stem}
    units = ["percent" if unit == "weight" and "%" in row[positions["amount"]] else unit for row in rows]
    for own in sorted(set(units)) or [unit]:
        grid = [header.labels, *(row for row, its in zip(rows, units, strict=True) if its == own)]
        yield Block(
            sheet.with_rows(grid), Header(0, header.labels, header.roles), positions, {**constants, "unit": own}
        )


def _holdings(rows: list[Row], header: Header, symbol: int, amount: int) -> Iterator[Row]:
    for row in rows:
        cells = row + [""] * (len(header.labels) - len(row))
        has_symbol, has_amount = (cells[place].lower() not in NO_VALUE for place in (symbol, amount))
        labels = [cells[symbol]] if has_symbol else cells
        is_note = not has_amount and (not has_symbol or len(cells[symbol].split()) > 3)
        if is_note or cells[: len(header.labels)] == header.labels or any(map(TOTAL.fullmatch, labels)):
            continue
        if any(map(CASH.fullmatch, labels)):
            cells[symbol] = "CASH"
        elif not has_symbol:
            cells[symbol] = ""
        yield cells


LAYOUTS = (
    Layout(
        "holdings",
        ("portfolios",),
        HOLDINGS,
        "`ticker` and one of `weight`, `value` or `shares`; optionally `date` and `portfolio`",
        read_holdings,
    ),
)
