"""Daily prices: Yahoo's layouts, and plain tables of one asset or many."""

import re
from collections.abc import Iterator

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, dated_header, find_columns

PRICES = RawTable("raw_prices", {"symbol": Kind.TEXT, "date": Kind.DATE, "close": Kind.NUMBER}, ("symbol", "date"))

DATE_NAMES = ("date", "observation_date", "datetime", "timestamp", "day", "time", "<date>", "")
CLOSE_NAMES = (
    *("adj close", "adj_close", "adjclose", "adj. close", "adj.close", "adjusted close", "adjusted_close", "adjusted"),
    *("close", "close/last", "<close>", "price", "last", "value"),
)
BAR_NAMES = {"open", "high", "low", "volume"}


def read_yfinance(sheet: Sheet) -> Iterator[Block]:
    """Three header rows: the fields and the tickers in either order, then `Date`."""
    headers = list(sheet.headers())
    for first, second, third in zip(headers, headers[1:], headers[2:], strict=False):
        if {first.names[0], second.names[0]} == {"price", "ticker"}:
            fields, tickers = (first, second) if first.names[0] == "price" else (second, first)
            columns = list(zip(fields.names, tickers.labels, strict=False))
            closes: dict[str, int] = {}
            for name in CLOSE_NAMES:
                for place, (field, ticker) in enumerate(columns[1:], start=1):
                    if field == name:
                        closes.setdefault(ticker, place)
            if closes:
                header = Header((third if third.names[0] in DATE_NAMES else second).row, fields.labels)
                labels = {place: ticker for ticker, place in closes.items()}
                yield Block(sheet, header, {"date": 0}, wide=Wide("symbol", "close", labels))
            return


def read_closes(sheet: Sheet) -> Iterator[Block]:
    """A column of closes. The asset is named in a column, or else by the file."""
    for header in sheet.headers():
        found = find_columns(header, {"close": CLOSE_NAMES, "symbol": ("ticker", "symbol", "asset", "<ticker>")})
        if "close" in found and (date := header.position(*DATE_NAMES)) is not None:
            if "symbol" not in found and header.names[found["close"]] == "value":
                _refuse_other_assets(sheet, found["close"])
            yield Block(sheet, header, {**found, "date": date}, {} if "symbol" in found else {"symbol": sheet.stem})
            return


def read_wide(sheet: Sheet) -> Iterator[Block]:
    """A column for each asset, which is also how FRED gives exchange rates."""
    if found := dated_header(sheet, DATE_NAMES):
        header, date, labels = found
        if not _are_fields(header.names):
            yield Block(sheet, header, {"date": date}, wide=Wide("symbol", "close", labels))


def _are_fields(names: list[str]) -> bool:
    """Whether columns such as `GSPC.Open` and `GSPC.Close` describe one asset. OPEN and LOW alone are tickers."""
    words = set(re.findall("[a-z]+", " ".join(names)))
    has_close_and_more = words & {"close", "last"} and words & {*BAR_NAMES, "adjusted"}
    return bool(has_close_and_more or "volume" in words or {"high", "low"} <= {*names})


def _refuse_other_assets(sheet: Sheet, place: int) -> None:
    if found := dated_header(sheet, DATE_NAMES):
        header, _, labels = found
        if (others := [label for at, label in labels.items() if at != place]) and not BAR_NAMES & {*header.names}:
            raise UserError(
                f"its column {header.labels[place]!r} could be its only close, or an asset beside {others[0]!r}. "
                "Name it `Close`, or by a ticker."
            )


LAYOUTS = (
    Layout("yfinance", ("prices",), PRICES, "three header rows that start `Price`, `Ticker`, `Date`", read_yfinance),
    Layout("prices", ("prices",), PRICES, "`Date` and `Adj Close` or `Close`, with an optional `Ticker`", read_closes),
    Layout("prices_wide", ("prices",), PRICES, "`Date`, then a column of prices for each asset", read_wide),
)
