"""Daily prices: vendors' headers of several rows, and plain tables of one asset or many."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

from tailhouse.readers.contents import first_rows, holds_dates
from tailhouse.readers.files.declaration import UndeclaredError
from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, dated_header, find_columns
from tailhouse.readers.layouts.securities import has_mnemonics, securities
from tailhouse.readers.vocabulary import ADJUSTED_CLOSE, ROLES, roles

PRICES = RawTable("raw_prices", {"symbol": Kind.TEXT, "date": Kind.DATE, "close": Kind.NUMBER}, ("symbol", "date"))

# A column under one of these names is the date only if it holds dates.
WEAK_DATE_NAMES = ("datetime", "timestamp", "day", "time", "")
DATE_NAMES = (*ROLES["date"], *WEAK_DATE_NAMES)
BAR_NAMES = {"open", "high", "low", "volume"}
MOST_FIELDS, FEWEST_BARS, WIDEST_BAR = 7, 12, 1.5
# R's quantmod writes `GSPC.Close`, and pandas flattens yfinance's header to `Close_SPY`.
FIELD = r"(?P<field>adj[._ ]?close|adjusted|close|open|high|low|volume)"
FIELD_AND_ASSET = [
    re.compile(form, re.IGNORECASE) for form in (rf"(?P<asset>\S+?)[._ ]{FIELD}", rf"{FIELD}[._ ](?P<asset>\S+)")
]


def read_securities(sheet: Sheet, is_yfinance: bool) -> Iterator[Block]:
    """A row of securities and a row of fields. Only yfinance's fields are plain words such as `Close`."""
    for header, date, names in securities(sheet):
        above = (row for row in sheet.headers() if row.row <= header.row)
        if is_yfinance == any(row.position("close", *ADJUSTED_CLOSE) is not None for row in above):
            yield Block(sheet, header, {"date": date}, wide=Wide("symbol", "close", names))


def read_closes(sheet: Sheet) -> Iterator[Block]:
    """A column of closes. The asset is named in a column, or else by the file."""
    for header in sheet.headers():
        if header.position(*ROLES["close"]) is not None and (date := _date_place(sheet, header)) is not None:
            found = find_columns(header, roles("close", symbol="ticker"))
            if "symbol" not in found and header.names[found["close"]] == "value" and not sheet.declared.layout:
                _refuse_other_assets(sheet, found["close"])
            yield Block(sheet, header, {**found, "date": date}, {} if "symbol" in found else {"symbol": sheet.stem})
            return


def read_fields(sheet: Sheet) -> Iterator[Block]:
    """Each label joins an asset and a field, and every asset has a close and some other field."""
    if found := dated_header(sheet, DATE_NAMES):
        header, date, labels = found
        for form in FIELD_AND_ASSET:
            parts = {place: match for place, label in labels.items() if (match := form.fullmatch(label))}
            fields = {(match["asset"], match["field"].lower()[0]): place for place, match in parts.items()}
            assets = {asset for asset, _ in fields}
            closes = {fields.get((asset, "a"), fields.get((asset, "c"), date)): asset for asset in sorted(assets)}
            is_named = assets.isdisjoint({"Price", "price", "PRICE"}) and date not in closes
            if len(fields) == len(labels) >= 2 * len(assets) and is_named:
                yield Block(sheet, header, {"date": date}, wide=Wide("symbol", "close", closes))
                return


def read_wide(sheet: Sheet) -> Iterator[Block]:
    """A column for each asset, which is also how FRED gives exchange rates."""
    if found := dated_header(sheet, DATE_NAMES):
        header, date, labels = found
        if not _are_fields(header.names) or sheet.declared.layout:
            if not sheet.declared.layout and _are_bars(sheet, header, list(labels)):
                raise UndeclaredError(
                    "its columns move like one asset's open, high, low and close. Name the close `Close`. "
                    "If they are several assets, declare `layout: prices_wide`.",
                    "columns: {close: <the column of closes>}",
                )
            yield Block(sheet, header, {"date": date}, wide=Wide("symbol", "close", labels))


def _date_place(sheet: Sheet, header: Header) -> int | None:
    if (place := header.position(*ROLES["date"])) is not None:
        return place
    places = (place for name in WEAK_DATE_NAMES if (place := header.position(name)) is not None)
    return next((place for place in places if holds_dates(first_rows(sheet, header), place)), None)


def _are_fields(names: list[str]) -> bool:
    """Whether columns such as `GSPC.Open` and `GSPC.Close` describe one asset. OPEN and LOW alone are tickers."""
    words = set(re.findall("[a-z]+", " ".join(names)))
    has_close_and_more = words & {"close", "last"} and words & {*BAR_NAMES, "adjusted"}
    return bool(has_close_and_more or "volume" in words or has_mnemonics(names) or {"high", "low"} <= {*names})


def _are_bars(sheet: Sheet, header: Header, places: list[int]) -> bool:
    """Whether one of the first four columns is always the high and one the low, and the others keep changing order."""
    try:
        rows = [[float(row[at].replace(",", ".")) for at in places[:4]] for row in first_rows(sheet, header)]
    except ValueError:
        return False
    if not 4 <= len(places) <= MOST_FIELDS or not rows or any(max(row) > WIDEST_BAR * min(row) for row in rows):
        return False
    highs, lows = ([at for at in range(4) if all(row[at] == end(row) for row in rows)] for end in (max, min))
    if len(highs) != 1 or len(lows) != 1:
        return False
    if len(rows) < FEWEST_BARS:
        # Too few to tell by, so only a header in an unknown language is doubted.
        return sheet.found_date is not None
    first, second = {*range(4)} - {*highs, *lows}
    rises = [row[first] < row[second] for row in rows]
    return 4 * sum(today != before for before, today in pairwise(rises)) >= len(rows)


def _refuse_other_assets(sheet: Sheet, place: int) -> None:
    if found := dated_header(sheet, DATE_NAMES):
        header, _, labels = found
        if (others := [label for at, label in labels.items() if at != place]) and not BAR_NAMES & {*header.names}:
            raise UndeclaredError(
                f"its column {header.labels[place]!r} could be its only close, or an asset beside {others[0]!r}. "
                "Name it `Close`, or by a ticker.",
                "layout: <prices_wide if it is an asset, or else prices>",
            )


def _prices(name: str, expects: str, read: Callable[[Sheet], Iterator[Block]], *needed: str) -> Layout:
    return Layout(name, ("prices",), PRICES, expects, read, roles=needed)


LAYOUTS = (
    _prices("yfinance", "header rows of fields, tickers and `Date`", partial(read_securities, is_yfinance=True)),
    _prices(
        "terminal_prices",
        "Bloomberg's or Refinitiv's export: a row of securities above fields such as `PX_LAST`",
        partial(read_securities, is_yfinance=False),
    ),
    _prices("prices", "`Date` and `Adj Close` or `Close`, with an optional `Ticker`", read_closes, "date", "close"),
    _prices("prices_by_field", "`Date`, then columns such as `GSPC.Open` and `GSPC.Close`", read_fields),
    _prices("prices_wide", "`Date`, then a column of prices for each asset", read_wide),
)
