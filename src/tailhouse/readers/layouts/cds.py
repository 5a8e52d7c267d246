"""CDS spreads in Markit's layouts or a plain table, and the membership of a pool."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import PurePosixPath

from tailhouse.errors import UserError
from tailhouse.readers.files.dates import is_date
from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, by_header, find_columns

CDS_QUOTES = RawTable(
    "raw_cds_quotes",
    {
        "date": Kind.DATE,
        "ticker": Kind.TEXT,
        "red_code": Kind.TEXT,
        "tier": Kind.TEXT,
        "currency": Kind.TEXT,
        "clause": Kind.TEXT,
        "coupon": Kind.NUMBER,
        "primary_coupon": Kind.TEXT,
        "tenor": Kind.TEXT,
        "spread": Kind.NUMBER,
        "recovery": Kind.NUMBER,
        "unit_hint": Kind.TEXT,
    },
    required=("date", "ticker", "tenor"),
)
CDS_MEMBERS = RawTable(
    "raw_cds_members",
    {"member": Kind.TEXT, "start_date": Kind.DATE, "end_date": Kind.DATE, "kind": Kind.TEXT},
    required=("member", "start_date"),
)

DATE = ("date", "trade_date", "quote_date")
RED_CODE = ("redcode", "red_code", "red code")
TICKER = ("ticker", "entity_id", "entity", *RED_CODE, "name")
CURVE_COLUMNS = {
    "date": DATE,
    "ticker": TICKER,
    "red_code": RED_CODE,
    "tier": ("tier", "seniority"),
    "currency": ("currency", "ccy"),
    "clause": ("docclause", "doc_clause"),
    "coupon": ("runningcoupon", "coupon"),
    "primary_coupon": ("primarycoupon",),
    "recovery": ("cdsassumedrecovery", "recovery", "recovery_rate", "cdsrealrecovery"),
}
START = ("start_date", "start date", "start", "from", "first_date")
END = ("end_date", "end date", "end", "to", "thru", "last_date")
OPEN_ENDS = ("9999-12-31", "9999-12-31 00:00:00", "99991231", "12/31/9999", "31/12/9999", "present", "current")
LIST_COLUMNS = {*DATE, *TICKER, "shortname", "series", "version", "index", "weight", "sector", ""}
UNITS_IN_NAMES = {"decimal": "decimals", "percent": "percent", "basis_points": "basis[-_ ]?points|bps"}


def read_long(sheet: Sheet, spread_names: tuple[str, ...], usual_unit: str | None) -> Iterator[Block]:
    """A row for each tenor."""
    for header in sheet.headers():
        quote = find_columns(header, {"tenor": ("tenor",), "spread": spread_names})
        if len(quote) == 2 and (curve := _curve(sheet, header)):
            hint = _unit_hint(sheet, header, [quote["spread"]]) or usual_unit
            yield Block(sheet, header, {**curve[0], **quote}, {**curve[1], "unit_hint": hint})
            return


def read_wide(sheet: Sheet, prefix: str, needs: str | None = None) -> Iterator[Block]:
    """A column for each tenor, named by the prefix and the tenor."""
    pattern = re.compile(rf"{prefix}[ _]?(\d+) ?([my])(?:r|ears?)?")
    for header in sheet.headers():
        matches = enumerate(map(pattern.fullmatch, header.names))
        tenors = {place: (match[1] + match[2]).upper() for place, match in matches if match}
        if tenors and (needs is None or needs in header.names) and (curve := _curve(sheet, header)):
            constants = {**curve[1], "unit_hint": _unit_hint(sheet, header, list(tenors))}
            yield Block(sheet, header, curve[0], constants, Wide("tenor", "spread", tenors))
            return


def read_pool_spans(sheet: Sheet) -> Iterator[Block]:
    """A row for each spell. An end under a strange name would keep every member for ever."""
    for block in by_header({"member": TICKER, "start_date": START}, {"end_date": END}, {"kind": "span"})(sheet):
        if "end_date" not in block.positions:
            for row in sheet.head[block.header.row + 1 :]:
                for place, (label, cell) in enumerate(zip(block.header.labels, row, strict=False)):
                    # Six digits could be a code.
                    if place not in block.positions.values() and len(cell) > 6 and is_date(cell):
                        raise UserError(f"its column {label!r} holds dates. Name it `end_date`, or remove it.")
        yield block


def read_pool_lists(sheet: Sheet) -> Iterator[Block]:
    """The whole pool on each date. Any other column could be a spread under a strange name, so none is allowed."""
    for header in sheet.headers():
        found = find_columns(header, {"member": TICKER, "start_date": DATE})
        if "member" in found and LIST_COLUMNS.issuperset(header.names) and (len(found) == 2 or sheet.date_in_name):
            dated = {} if "start_date" in found else {"start_date": sheet.date_in_name}
            yield Block(sheet, header, found, {**dated, "kind": "list"})
            return


def _curve(sheet: Sheet, header: Header) -> tuple[dict[str, int], dict[str, str | None]] | None:
    """The places and constants that say whose curve a row holds, if the header names an entity and there is a date."""
    found = find_columns(header, CURVE_COLUMNS)
    if "ticker" not in found or not ("date" in found or sheet.date_in_name):
        return None
    return found, {} if "date" in found else {"date": sheet.date_in_name}


def _unit_hint(sheet: Sheet, header: Header, places: list[int]) -> str | None:
    """`percent_signs`, or the unit that the file's name states."""
    rows = sheet.head[header.row + 1 :]
    cells = [row[place] for row in rows for place in places if place < len(row) and re.search("[1-9]", row[place])]
    if signed := [cell for cell in cells if "%" in cell]:
        if bare := [cell for cell in cells if "%" not in cell]:
            raise UserError(
                f"some spreads have a percent sign ({signed[0]}) and some do not ({bare[0]}). Use one form."
            )
        return "percent_signs"
    name = PurePosixPath(sheet.path).name.lower()
    stated = [unit for unit, words in UNITS_IN_NAMES.items() if re.search(f"(?<![a-z])({words})(?![a-z])", name)]
    if len(stated) > 1:
        raise UserError(f"its name states two units, {' and '.join(stated)}. Keep the one that its spreads are in.")
    return stated[0] if stated else None


def _quotes(name: str, expects: str, read: partial[Iterator[Block]]) -> Layout:
    return Layout(name, ("cds",), CDS_QUOTES, expects, read)


LAYOUTS = (
    _quotes(
        "markit_long",
        "`date`, `ticker`, `tenor`, `parspread`",
        partial(read_long, spread_names=("parspread",), usual_unit="usually_decimal"),
    ),
    _quotes(
        "markit_long_conventional",
        "the same with only `convspreard`, which is then taken for the par spread",
        partial(read_long, spread_names=("convspreard", "convspread"), usual_unit="usually_decimal"),
    ),
    _quotes(
        "markit_composite",
        "`Date`, `Ticker`, `Contributor`, `Spread3y`, `Spread5y`, …",
        partial(read_wide, prefix="spread", needs="contributor"),
    ),
    _quotes("markit_wide", "`Date`, `Ticker`, `Spread3y`, `Spread5y`, …", partial(read_wide, prefix="spread")),
    _quotes("cds_plain", "`date`, `ticker`, `3Y`, `5Y`, `7Y`, `10Y`", partial(read_wide, prefix="")),
    _quotes(
        "cds_plain_long",
        "`date`, `ticker`, `tenor`, `spread`",
        partial(read_long, spread_names=("spread", "par_spread"), usual_unit=None),
    ),
    Layout(
        "cds_pool_spans",
        ("cds",),
        CDS_MEMBERS,
        "`ticker` or `redcode`, `start_date`, `end_date`",
        read_pool_spans,
        missing_codes={"end_date": OPEN_ENDS},
    ),
    Layout("cds_pool_lists", ("cds",), CDS_MEMBERS, "only `date` and `ticker` or `redcode`", read_pool_lists),
)
