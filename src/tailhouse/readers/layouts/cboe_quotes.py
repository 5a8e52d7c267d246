"""Cboe's download of delayed quotes: a preamble, then calls and puts side by side under repeated names."""

import re
from collections.abc import Iterator
from itertools import islice

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import GridSheet, Header, Row, Sheet, without_trailing_blanks
from tailhouse.readers.layout import Block, Layout
from tailhouse.readers.layouts.cboe_stamp import download_time, trade_date
from tailhouse.readers.layouts.option_quotes import OPTION_QUOTES, OSI_SYMBOL

COLUMNS = ["symbol", "expiry", "option_type", "strike", "bid", "ask"]
SIDE_BY_SIDE = (["calls", "bid", "ask", "puts", "bid", "ask"], ["puts", "bid", "ask", "calls", "bid", "ask"])


def read_download(sheet: Sheet) -> Iterator[Block]:
    """The contracts one to a row. Their symbols give expiry and strike, since no spreadsheet reformats those."""
    for header in sheet.headers():
        names = header.names
        if [name for name in names if name in ("calls", "puts", "bid", "ask")] in SIDE_BY_SIDE:
            starts = (names.index("calls"), names.index("puts"))
            sides = [(start, names.index("bid", start), names.index("ask", start)) for start in starts]
            rows = filter(any, islice(sheet.rows(), header.row + 1, None))
            contracts = [_contract(row, len(names), *side) for row in rows for side in sides]
            preamble = [without_trailing_blanks(row) for row in sheet.head[: header.row] if any(row)]
            yield Block(
                GridSheet(sheet.path, [COLUMNS, *contracts], delimiter=sheet.delimiter),
                Header(0, COLUMNS),
                {name: place for place, name in enumerate(COLUMNS)},
                {
                    "date": sheet.date_in_name or _stamped_date(preamble),
                    "quoted_at": _quoted_at(preamble),
                    "spot": _spot(preamble, contracts),
                    "strike_scale": "1000",
                },
            )
            return


def _contract(row: Row, width: int, symbol: int, bid: int, ask: int) -> Row:
    if len(row) < width:
        # Left short, so that it is rejected as cut off.
        return row[:2]
    if not (parts := OSI_SYMBOL.match(row[symbol].upper())):
        return [row[symbol], "", "", "", row[bid], row[ask]]
    return [row[symbol], f"20{parts['expiry']}", parts["type"], parts["strike"], row[bid], row[ask]]


def _stamp(preamble: list[Row]) -> str:
    # An unquoted stamp is split at its own commas.
    return re.split(r"(?i)\bbid\b", " ".join(preamble[-1]))[0].strip() if preamble else ""


def _quoted_at(preamble: list[Row]) -> str | None:
    moment = download_time(_stamp(preamble))
    return f"{moment:%Y-%m-%d %H:%M}" if moment else None


def _stamped_date(preamble: list[Row]) -> str:
    stamp = _stamp(preamble)
    if not (day := trade_date(stamp)):
        raise UserError(
            f"its download time {stamp!r} cannot be read. "
            "Put the trade date in the file's name, as in `spx_quotedata_2024-01-31.csv`."
        )
    return day.isoformat()


def _spot(preamble: list[Row], contracts: list[Row]) -> str | None:
    above_stamp = reversed(preamble[:-1] or preamble)
    prices = (re.fullmatch(r"(?i)(?:Last: *)?(\d[\d.,]*)", cell) for row in above_stamp for cell in row[1:])
    spot = next((price[1] for price in prices if price), None)
    # A spreadsheet gives the quotes its own decimal mark, but leaves `Last: 4500.53` as it is.
    has_commas = any(re.search(r",\d\d?$", contract[-1]) for contract in contracts)
    return spot.replace(".", ",") if spot and has_commas and "," not in spot else spot


LAYOUTS = (
    Layout(
        "cboe_download",
        ("options",),
        OPTION_QUOTES,
        "Cboe's `quotedata` file, with `Calls` and `Puts` side by side",
        read_download,
    ),
)
