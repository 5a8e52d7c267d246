"""The tables that come with OptionMetrics' quotes, and the tail index white paper's file of bill rates."""

import re
from collections.abc import Callable, Iterator

from tailhouse.readers.files.dates import is_date
from tailhouse.readers.files.numbers import is_number
from tailhouse.readers.files.sheets import TITLE_ROWS, Header, Sheet, without_trailing_blanks
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, by_header, find_columns
from tailhouse.readers.layouts.option_quotes import SECID_NAMES

OPTION_VALUES = RawTable(
    "raw_option_values",
    {
        "quantity": Kind.TEXT,
        "secid": Kind.INTEGER,
        "ticker": Kind.TEXT,
        "date": Kind.DATE,
        "expiry": Kind.DATE,
        "am_settlement": Kind.INTEGER,
        "days": Kind.INTEGER,
        "delta": Kind.NUMBER,
        "option_type": Kind.TEXT,
        "value": Kind.AS_PUBLISHED,
    },
    required=("date",),
)
OPTION_SECURITIES = RawTable(
    "raw_option_securities",
    {"secid": Kind.INTEGER, "ticker": Kind.TEXT, "index_flag": Kind.INTEGER},
    required=("secid",),
)

Names = dict[str, tuple[str, ...]]
SECURITY: Names = {"secid": SECID_NAMES, "ticker": ("ticker",)}
DATE: Names = {"date": ("date",)}
VOLATILITY: Names = {"days": ("days",), "value": ("impl_volatility", "impliedvolatility")}
SIDE: Names = {"option_type": ("cp_flag", "callput")}
EXPIRY: Names = {"expiry": ("expiration", "exdate")}


def _of_a_security(quantity: str, required: Names, optional: Names) -> Callable[[Sheet], Iterator[Block]]:
    """A reader of one quantity by date, for securities named by secid or ticker."""
    read = by_header(DATE | required, SECURITY | optional, {"quantity": quantity})
    return lambda sheet: (block for block in read(sheet) if block.positions.keys() & SECURITY.keys())


def read_security_prices(sheet: Sheet) -> Iterator[Block]:
    """Closes, and returns where they are given. Matlab renames `return` to `xReturn`."""
    for header in sheet.headers():
        keys = find_columns(header, DATE | SECURITY)
        values = find_columns(
            header, {"close": ("close", "closeprice"), "return": ("return", "xreturn", "totalreturn")}
        )
        if "date" in keys and len(keys) > 1 and "close" in values and header.position("strike", "strike_price") is None:
            yield Block(sheet, header, keys, wide=Wide("quantity", "value", {at: name for name, at in values.items()}))
            return


def read_securities(sheet: Sheet) -> Iterator[Block]:
    """Tickers by secid. A table with dates or strikes is something else."""
    read = by_header(SECURITY, {"index_flag": ("index_flag", "indexflag")})
    return (block for block in read(sheet) if not {"date", "strike", "strike_price"} & {*block.header.names})


def read_bill_rates(sheet: Sheet) -> Iterator[Block]:
    """Two columns, a date and a rate, under any header or none."""
    lines = [without_trailing_blanks(row) for row in sheet.head if any(row)]
    start = next((index for index, row in enumerate(lines[:TITLE_ROWS]) if len(row) > 1), 0)
    first = lines[start] if lines else []
    has_header = len(first) == 2 and not is_date(first[0])
    # A lone date above the table is a row cut short, and no title.
    skipped = 0 if any(is_date(row[0]) for row in lines[:start]) else start + has_header
    rows = lines[skipped:]
    is_other_series = has_header and re.search("(?i)close|price|last|vol|vix|skew|ltv|sp.?(x|500)|ret", first[1])
    fitting = sum(len(row) == 2 and is_date(row[0]) and is_number(row[1]) for row in rows)
    if 2 * fitting > len(rows) and not is_other_series:
        header = Header(0, ["date", "rate"])
        grid = [header.labels, *[row for row in sheet.rows() if any(row)][skipped:]]
        listed = sheet.with_rows(grid)
        yield Block(listed, header, {"date": 0, "value": 1}, {"quantity": "bill_rate"})


LAYOUTS = (
    Layout(
        "optionmetrics_surface",
        ("options",),
        OPTION_VALUES,
        "`secid,date,days,delta,cp_flag,impl_volatility,impl_strike`",
        lambda sheet: (
            block
            for block in _of_a_security("surface", VOLATILITY | {"delta": ("delta",)}, SIDE)(sheet)
            if block.header.position("strike_price", "premium", "forward_price", "gamma", "vega", "theta") is None
        ),
        is_in_decimals=True,
    ),
    Layout(
        "optionmetrics_standardized",
        ("options",),
        OPTION_VALUES,
        "`secid,date,days,cp_flag,impl_volatility`, at the money",
        _of_a_security("standardized", VOLATILITY, SIDE),
        is_in_decimals=True,
    ),
    Layout(
        "optionmetrics_forwards",
        ("options",),
        OPTION_VALUES,
        "`secid,date,expiration,amsettlement,forwardprice`",
        _of_a_security(
            "forward",
            EXPIRY | {"value": ("forwardprice",)},
            {"am_settlement": ("amsettlement", "am_settlement")},
        ),
    ),
    Layout(
        "optionmetrics_closes",
        ("options",),
        OPTION_VALUES,
        "`secid,date,close`",
        read_security_prices,
        is_in_decimals=True,
    ),
    Layout(
        "optionmetrics_dividends",
        ("options",),
        OPTION_VALUES,
        "`secid,date,rate`, in percent",
        _of_a_security("dividend_yield", {"value": ("rate",)}, EXPIRY),
    ),
    Layout(
        "optionmetrics_zero_curve",
        ("options", "rates"),
        OPTION_VALUES,
        "`date,days,rate`, in percent",
        by_header(DATE | {"days": ("days",), "value": ("rate",)}, constants={"quantity": "zero_rate"}),
    ),
    Layout("optionmetrics_securities", ("options",), OPTION_SECURITIES, "`secid,ticker`", read_securities),
    Layout("bill_rates", ("options",), OPTION_VALUES, "two columns: a date, and a rate in percent", read_bill_rates),
)
