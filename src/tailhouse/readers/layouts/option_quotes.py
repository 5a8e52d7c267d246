"""Option quotes in tables: OptionMetrics, Cboe DataShop, optionsDX and plain chains."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, by_header, find_columns
from tailhouse.readers.layouts.snapshot_time import with_time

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

_read_plain = by_header(
    {
        "date": ("quotedate", "quote_date", "date", "datadate", "trade_date", "quote_datetime"),
        "expiry": ("expiration", "expiry", "expiration_date", "expiration date", "exdate"),
        "option_type": ("type", "option_type", "call_put", "cp_flag", "right"),
        "strike": ("strike",),
        "bid": ("bid",),
        "ask": ("ask", "offer"),
    },
    {
        "ticker": ("underlying", "underlying_symbol", "underlyingsymbol", "ticker"),
        "root": ("root",),
        "symbol": ("optionroot", "optionsymbol", "option_symbol", "contractsymbol", "contract", "symbol"),
        "spot": ("underlying_last", "underlying_price", "underlyingprice", "spot"),
        "forward": ("forward", "forward_price"),
    },
)


def read_chain(sheet: Sheet) -> Iterator[Block]:
    """One row a contract. The underlying is in a column, in the contracts' symbols, or in the file's name."""
    for block in map(with_time, _read_plain(sheet)):
        if block.positions.keys() & {"ticker", "root", "symbol"}:
            yield block
        else:
            yield replace(block, constants={**block.constants, "ticker": _ticker_in_path(sheet)})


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
    if named := re.match(r"([a-z.]{1,6})_eod", sheet.stem.lower()):
        return named[1]
    if len(known := WELL_KNOWN_TICKERS.intersection(re.findall("[a-z]+", sheet.path.lower()))) == 1:
        return known.pop()
    raise UserError("it does not name its underlying. Start its name with the ticker and `_eod`: `spx_eod_2023.csv`.")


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
    ),
)
