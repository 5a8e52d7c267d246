"""CDS spreads in Markit's layouts or a plain table, and the membership of a pool."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import PurePosixPath

from tailhouse.errors import UserError
from tailhouse.readers.files.dates import is_date
from tailhouse.readers.files.declaration import FILES_YML, MAIN_COLUMN, RATIO_UNITS
from tailhouse.readers.files.header import bare_name
from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, by_header, find_columns
from tailhouse.readers.vocabulary import ROLES, roles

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

DATE = ROLES["date"]
RED_CODE = ("redcode",)
TICKER = ("ticker", "entity_id", "entity", *RED_CODE, "name", *ROLES["ticker"])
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
OPEN_ENDS = ("9999-12-31", "9999-12-31 00:00:00", "99991231", "12/31/9999", "31/12/9999", "present", "current")
LIST_COLUMNS = set(map(bare_name, (*DATE, *TICKER, "shortname", "series", "version", "index", "weight", "sector", "")))
UNITS_IN_NAMES = {"decimal": "decimals", "percent": "percent", "basis_points": "basis[-_ ]?points|bps"}
# SQL converts spreads, by the unit that `unit_hint` gives it.
SPREAD_UNITS = {"spread": None}
TENOR = re.compile(r"(?<![a-z0-9])(\d{1,2})[-_ ]?(y|m)(?:r|rs|ears?|onths?)?(?![a-z0-9])", re.IGNORECASE)


def read_long(sheet: Sheet, spread_names: tuple[str, ...], usual_unit: str | None) -> Iterator[Block]:
    """A row for each tenor."""
    for header in sheet.headers():
        quote = find_columns(header, {"tenor": ("tenor", "term"), "spread": spread_names})
        tenor = {} if "tenor" in quote else {"tenor": stated_tenor(sheet)}
        is_named = "spread" in quote and header.position(*spread_names) is not None
        if is_named and all(tenor.values()) and (curve := _curve(sheet, header)):
            hint = unit_hint(sheet, header, [quote["spread"]]) or usual_unit
            yield Block(sheet, header, {**curve[0], **quote}, {**curve[1], **tenor, "unit_hint": hint})
            return


def read_wide(sheet: Sheet, prefix: str, needs: str | None = None) -> Iterator[Block]:
    """A column for each tenor, named by the prefix and the tenor."""
    pattern = re.compile(rf"{prefix}[ _]?(\d+) ?([my])(?:r|ears?)?")
    for header in sheet.headers():
        matches = enumerate(map(pattern.fullmatch, header.names))
        tenors = {place: (match[1] + match[2]).upper() for place, match in matches if match}
        if tenors and (needs is None or needs in header.names) and (curve := _curve(sheet, header)):
            constants = {**curve[1], "unit_hint": unit_hint(sheet, header, list(tenors))}
            yield Block(sheet, header, curve[0], constants, Wide("tenor", "spread", tenors))
            return


def read_pool_spans(sheet: Sheet) -> Iterator[Block]:
    """A row for each spell. An end under a strange name would keep every member for ever."""
    for block in by_header({"member": TICKER} | roles("start_date"), roles("end_date"), {"kind": "span"})(sheet):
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
        # Dates under a strange name are more likely those on which each member joined.
        is_list = LIST_COLUMNS.issuperset(map(bare_name, header.names)) and sheet.found_date is None
        if "member" in found and is_list and (len(found) == 2 or sheet.date_in_name):
            dated = {} if "start_date" in found else {"start_date": sheet.date_in_name}
            yield Block(sheet, header, found, {**dated, "kind": "list"})
            return


def _curve(sheet: Sheet, header: Header) -> tuple[dict[str, int], dict[str, str | None]] | None:
    """The places and constants that say whose curve a row holds, if the header names an entity and there is a date."""
    found = find_columns(header, CURVE_COLUMNS)
    given = {role: sheet.constants.get(role) for role in ("date", "ticker") if role not in found}
    return (found, given) if all(given.values()) else None


def stated_tenor(sheet: Sheet) -> str | None:
    """The tenor that is declared, else the only one in the name of the tab, else in that of the file."""
    named = (set(tenors_in(text)) for text in (sheet.tab or "", sheet.stem))
    return sheet.declared.tenor or next((tenors.pop() for tenors in named if len(tenors) == 1), None)


def tenors_in(text: str) -> list[str]:
    """Each tenor in a name, such as 5Y in `cds_5yr`."""
    return [(number + unit).upper() for number, unit in TENOR.findall(text)]


def unit_hint(sheet: Sheet, header: Header, places: list[int]) -> str | None:
    """`percent_signs`, else the unit that is declared, else the one that the file's name states."""
    rows = sheet.head[header.row + 1 :]
    cells = [row[place] for row in rows for place in places if place < len(row) and re.search("[1-9]", row[place])]
    if signed := [cell for cell in cells if "%" in cell]:
        if bare := [cell for cell in cells if "%" not in cell]:
            raise UserError(
                f"some spreads have a percent sign ({signed[0]}) and some do not ({bare[0]}). Use one form."
            )
        return "percent_signs"
    if unit := sheet.declared.units.get("spread") or sheet.declared.units.get(MAIN_COLUMN):
        if unit not in RATIO_UNITS:
            raise UserError(f"{FILES_YML} gives its spreads in {unit}. Write one of: {', '.join(RATIO_UNITS)}.")
        return f"{FILES_YML} {unit.replace('decimals', 'decimal')}"
    name = PurePosixPath(sheet.path).name.lower()
    stated = [unit for unit, words in UNITS_IN_NAMES.items() if re.search(f"(?<![a-z])({words})(?![a-z])", name)]
    if len(stated) > 1:
        raise UserError(f"its name states two units, {' and '.join(stated)}. Keep the one that its spreads are in.")
    return stated[0] if stated else None


def _quotes(name: str, expects: str, read: partial[Iterator[Block]], *needed: str) -> Layout:
    return Layout(name, ("cds",), CDS_QUOTES, expects, read, units=SPREAD_UNITS, roles=needed)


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
    _quotes("cds_plain", "`date`, `ticker`, `3Y`, `5Y`, `7Y`, `10Y`", partial(read_wide, prefix="(?:cds)?")),
    _quotes(
        "cds_plain_long",
        "`date`, `ticker`, `tenor`, `spread`",
        partial(read_long, spread_names=ROLES["spread"], usual_unit=None),
        *("date", "ticker", "tenor", "spread"),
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
