"""Cboe's download of delayed quotes: a preamble, then calls and puts side by side under repeated names."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from tailhouse.readers.files.declaration import UndeclaredError
from tailhouse.readers.files.sheets import Header, Row, Sheet, without_trailing_blanks
from tailhouse.readers.layout import Block, Layout
from tailhouse.readers.layouts.cboe_stamp import download_time, trade_date
from tailhouse.readers.layouts.option_quotes import OPTION_QUOTES, OSI_SYMBOL, chain_under

COLUMNS = ["symbol", "expiry", "option_type", "strike", "bid", "ask"]
SIDE_BY_SIDE = (["calls", "bid", "ask", "puts", "bid", "ask"], ["puts", "bid", "ask", "calls", "bid", "ask"])
OLDER_SYMBOL = re.compile(
    r"(?:^|\()(?P<root>[A-Z]+\d?)(?P<year>\d\d)(?P<day>\d\d)(?P<month>[A-X])(?P<strike>\d{1,5}(?:\.\d+)?)(?:-\w+)?\)?$"
)


def read_json(sheet: Sheet) -> Iterator[Block]:
    """The chain behind Cboe's page. The index's last trade dates it, since the file's own stamp can be the next day."""
    for header in sheet.headers():
        if header.has("option", "bid", "ask") and (block := chain_under(sheet, header)):
            titles = dict(row[0].lower().partition(": ")[::2] for row in sheet.head[: header.row] if row)
            if traded := re.match(r"(\d{4}-\d\d-\d\d)t(\d\d:\d\d)", titles.get("last_trade_time", "")):
                day, spot = sheet.declared.date or traded[1], titles.get("current_price")
                facts = {"date": day, "quoted_at": " ".join(traded.groups()), "spot": spot}
                yield replace(block, constants={**block.constants, **facts})
            return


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
                sheet.with_rows([COLUMNS, *contracts]),
                Header(0, COLUMNS),
                {name: place for place, name in enumerate(COLUMNS)},
                {
                    "date": _named_date(sheet, contracts) or _stamped_date(preamble),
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
    name = _as_osi(row[symbol])
    if not (parts := OSI_SYMBOL.match(name.upper())):
        return [name, "", "", "", row[bid], row[ask]]
    return [name, f"20{parts['expiry']}", parts["type"], parts["strike"], row[bid], row[ask]]


def _as_osi(symbol: str) -> str:
    """The older download's letter gives month and type: A to L are calls, and M to X puts."""
    if not (older := OLDER_SYMBOL.search(symbol.upper())):
        return symbol
    is_put, month = divmod(ord(older["month"]) - ord("A"), 12)
    expiry = f"{older['year']}{month + 1:02}{older['day']}"
    return f"{older['root']}{expiry}{'CP'[is_put]}{round(1000 * float(older['strike'])):08}"


def _named_date(sheet: Sheet, contracts: list[Row]) -> str | None:
    """The date that overrides the stamp. The download of one expiry is often named after that expiry."""
    expiries = {contract[1] for contract in contracts if len(contract) == len(COLUMNS)}
    named = (day for day in reversed(sheet.dates_in_name) if expiries != {day.replace("-", "")})
    return sheet.declared.date or next(named, None)


def _stamp(preamble: list[Row]) -> str:
    # An unquoted stamp is split at its own commas.
    return re.split(r"(?i)\bbid\b", " ".join(preamble[-1]))[0].strip() if preamble else ""


def _quoted_at(preamble: list[Row]) -> str | None:
    moment = download_time(_stamp(preamble))
    return f"{moment:%Y-%m-%d %H:%M}" if moment else None


def _stamped_date(preamble: list[Row]) -> str:
    stamp = _stamp(preamble)
    if not (day := trade_date(stamp)):
        raise UndeclaredError(
            f"its download time {stamp!r} cannot be read. "
            "Put the trade date in the file's name, as in `spx_quotedata_2024-01-31.csv`.",
            "date: <the day of the quotes>",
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
    Layout("cboe_json", ("options",), OPTION_QUOTES, "Cboe's delayed quotes as JSON", read_json),
)
