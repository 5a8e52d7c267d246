"""Option quotes in tables: OptionMetrics, Cboe DataShop, optionsDX and plain chains."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tailhouse.readers.contents import first_rows, with_found_date
from tailhouse.readers.files.dates import Order, parse_date
from tailhouse.readers.files.declaration import UndeclaredError
from tailhouse.readers.files.sheets import HEAD_ROWS, Header, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, by_header, find_columns
from tailhouse.readers.layouts.snapshot_time import with_time
from tailhouse.readers.vocabulary import ROLES, roles

OPTION_QUOTES = RawTable(
    "raw_option_quotes",
    {
        "secid": Kind.INTEGER,
        "ticker": Kind.TEXT,
        "root": Kind.TEXT,
        "symbol": Kind.TEXT,
        "optionid": Kind.INTEGER,
        "date": Kind.DATE,
        "expiry": Kind.DATE,
        "option_type": Kind.TEXT,
        "strike": Kind.NUMBER,
        "strike_scale": Kind.INTEGER,
        "bid": Kind.NUMBER,
        "ask": Kind.NUMBER,
        "spot": Kind.NUMBER,
        "spot_ask": Kind.NUMBER,
        "forward": Kind.NUMBER,
        "am_settlement": Kind.INTEGER,
        "ss_flag": Kind.TEXT,
        "index_flag": Kind.INTEGER,
        "exercise_style": Kind.TEXT,
        "quoted_at": Kind.TEXT,
    },
    required=("date", "expiry", "option_type", "strike"),
)
SECID_NAMES = ("secid", "securityid")
OSI_SYMBOL = re.compile(r"(?P<root>[A-Z][A-Z0-9]*?) *(?P<expiry>\d{6})(?P<type>[CP])(?P<strike>\d{8})")
WELL_KNOWN_TICKERS = {"spx", "ndx", "rut", "djx", "xsp", "vix", "spy", "qqq", "iwm", "dia"}

read_optionmetrics = by_header(
    {
        "date": ("date",),
        "expiry": ("exdate", "expiration"),
        "option_type": ("cp_flag", "callput"),
        "strike": ("strike_price", "strike"),
        "bid": ("best_bid", "bestbid"),
        "ask": ("best_offer", "bestoffer"),
    },
    {
        "secid": SECID_NAMES,
        "ticker": ("ticker",),
        "symbol": ("symbol",),
        "optionid": ("optionid",),
        "forward": ("forward_price",),
        "am_settlement": ("am_settlement", "amsettlement"),
        "ss_flag": ("ss_flag", "specialsettlement"),
        "index_flag": ("index_flag",),
        "exercise_style": ("exercise_style",),
    },
    {"strike_scale": "1000"},
)

read_datashop = by_header(
    {
        "ticker": ("underlying_symbol",),
        "date": ("quote_date",),
        "expiry": ("expiration",),
        "option_type": ("option_type",),
        "strike": ("strike",),
        "bid": ("bid_1545", "bid_eod"),
        "ask": ("ask_1545", "ask_eod"),
    },
    {
        "root": ("root",),
        "spot": ("underlying_bid_1545", "underlying_bid_eod"),
        "spot_ask": ("underlying_ask_1545", "underlying_ask_eod"),
    },
)

QUOTE_DATE = ("quotedate", "date", "datadate", "trade_date", "quote_datetime", *ROLES["date"])
CHAIN = roles("expiry", "option_type", "strike", "bid", "ask", "spot", "forward") | {
    "date": QUOTE_DATE,
    "ticker": (*ROLES["underlying"], "ticker"),
    "root": ("root",),
    "symbol": (*ROLES["contract"], "symbol"),
}
# What a contract's symbol gives a chain that has no column for it.
IN_SYMBOL = {"expiry": r"20\2", "option_type": r"\3", "strike": r"\4"}
WHOLE_SYMBOL = r"(?i)^\s*(?:O:|\.)?([A-Z][A-Z0-9]*?) *(\d{6})([CP])(\d{8})\s*$"


def read_chain(sheet: Sheet) -> Iterator[Block]:
    """One row a contract. The underlying is in a column, in the contracts' symbols, or in the file's name."""
    for header in sheet.headers():
        if block := chain_under(sheet, header):
            if "date" not in block.positions:
                if not sheet.date_in_name and with_found_date(sheet):
                    return
                block = replace(block, constants={**block.constants, "date": _quote_date(block)})
            elif sheet.found_date is not None and _dates_in(block, "date") == _dates_in(block, "expiry"):
                return
            if not block.positions.keys() & {"ticker", "root", "symbol"}:
                block = replace(block, constants={**block.constants, "ticker": _ticker_in_path(sheet)})
            yield with_time(block)
            return


def chain_under(sheet: Sheet, header: Header) -> Block | None:
    """The contracts under a header, perhaps without their date."""
    if header.position(*CHAIN["bid"]) is None or header.position(*CHAIN["ask"]) is None:
        return None
    found = find_columns(header, CHAIN)
    if lacking := IN_SYMBOL.keys() - found.keys():
        symbols = [row[found["symbol"]] for row in first_rows(sheet, header)] if "symbol" in found else []
        if 2 * sum(bool(re.match(WHOLE_SYMBOL, symbol)) for symbol in symbols) <= len(symbols):
            return None
    rewrites = {name: (WHOLE_SYMBOL, IN_SYMBOL[name]) for name in lacking}
    scale = {"strike_scale": "1000"} if "strike" in lacking else {}
    return Block(sheet, header, found | {name: found["symbol"] for name in lacking}, scale, rewrites=rewrites)


def _quote_date(block: Block) -> str:
    """The date in the file's name, unless that is the contracts' expiry. Their last trades only bound it from below."""
    sheet = block.sheet
    if sheet.declared.date:
        return sheet.declared.date
    place = block.header.position(*ROLES["last_trade"])
    traded = max(_dates_in(replace(block, positions={"date": place}), "date"), default="") if place is not None else ""
    # A long chain may begin with a thousand contracts that expire on the day.
    is_whole = len(sheet.head) < HEAD_ROWS
    for day in reversed(sheet.dates_in_name):
        if _dates_in(block, "expiry") != {day} or traded == day or not (is_whole or traded):
            return day
    cause = f"the date in its name, {sheet.date_in_name}, is its contracts' expiry, so " * bool(sheet.dates_in_name)
    latest = f"; its last trade was on {traded}" * bool(traded)
    raise UndeclaredError(
        f"{cause}it has no quote date. Put the day of the quotes in its name, as YYYY-MM-DD{latest}.",
        "date: <the day of the quotes>",
    )


def _dates_in(block: Block, column: str) -> set[str]:
    """The first rows' dates, as YYYY-MM-DD."""
    place, (pattern, part) = block.positions[column], block.rewrites.get(column, ("^$", ""))
    assert isinstance(place, int)
    rows = block.sheet.head[block.header.row + 1 :]
    cells = {re.sub(pattern, part, row[place]) for row in rows if place < len(row)}
    order: Order = "day-first" if block.sheet.says("day-first") else "month-first"
    return {day.isoformat() for cell in cells if (day := parse_date(cell, order))}


def read_optionsdx(sheet: Sheet) -> Iterator[Block]:
    """A call and a put on each row. Only the file's name gives the underlying."""
    shared = {"date": ("quote_date",), "expiry": ("expire_date",), "strike": ("strike",), "spot": ("underlying_last",)}
    for header in sheet.headers():
        if header.has("quote_date", "expire_date", "strike", "c_bid", "c_ask", "p_bid", "p_ask"):
            for side in "cp":
                positions = find_columns(header, {**shared, "bid": (f"{side}_bid",), "ask": (f"{side}_ask",)})
                constants = {"ticker": _ticker_in_path(sheet), "option_type": side}
                yield with_time(Block(sheet, header, positions, constants))
            return


def _ticker_in_path(sheet: Sheet) -> str:
    if sheet.declared.asset:
        return sheet.declared.asset
    if named := re.match(r"([a-z.]{1,6})_eod", sheet.stem.lower()):
        return named[1]
    if len(known := WELL_KNOWN_TICKERS.intersection(re.findall("[a-z]+", sheet.path.lower()))) == 1:
        return known.pop()
    raise UndeclaredError(
        "it does not name its underlying. Start its name with the ticker and `_eod`: `spx_eod_2023.csv`.",
        "asset: <the underlying's ticker>",
    )


LAYOUTS = (
    Layout(
        "optionmetrics_prices",
        ("options",),
        OPTION_QUOTES,
        "`secid,date,exdate,cp_flag,strike_price,best_bid,best_offer`, with strikes times 1000",
        read_optionmetrics,
    ),
    Layout(
        "cboe_datashop",
        ("options",),
        OPTION_QUOTES,
        "`underlying_symbol,quote_date,root,expiration,strike,option_type,bid_1545,ask_1545`",
        read_datashop,
        date_order="month-first",
    ),
    Layout(
        "optionsdx",
        ("options",),
        OPTION_QUOTES,
        "`[QUOTE_DATE], [EXPIRE_DATE], [STRIKE], [C_BID], [C_ASK], [P_BID], [P_ASK]`",
        read_optionsdx,
        date_order="month-first",
    ),
    Layout(
        "option_chain",
        ("options",),
        OPTION_QUOTES,
        "`underlying,quotedate,expiration,type,strike,bid,ask`, one row a contract",
        read_chain,
        date_order="month-first",
        roles=("date", "expiry", "option_type", "strike", "bid", "ask"),
    ),
)
