"""Every layout, in the order in which they are tried: the more particular first."""

from functools import cache

from tailhouse.common.code_digest import imports_digest
from tailhouse.errors import UserError
from tailhouse.readers.files.limits import MAX_COLUMNS
from tailhouse.readers.files.sheets import GridSheet, Sheet
from tailhouse.readers.layout import Layout
from tailhouse.readers.layouts import (
    asset_returns,
    cboe_quotes,
    cds,
    crsp,
    firms,
    french,
    holdings,
    liquidity,
    macro,
    option_quotes,
    optionmetrics,
    prices,
    rate_curves,
    series,
    stock_facts,
    stock_panel,
    user_measures,
)

FOLDERS = (
    "french",
    "prices",
    "stocks",
    "options",
    "cds",
    "rates",
    "macro",
    "measures",
    "returns",
    "portfolios",
    "firms",
)

READERS = (
    asset_returns,
    cboe_quotes,
    cds,
    crsp,
    firms,
    stock_panel,
    stock_facts,
    liquidity,
    french,
    holdings,
    option_quotes,
    optionmetrics,
    macro,
    prices,
    rate_curves,
    series,
    user_measures,
)
LAYOUTS: tuple[Layout, ...] = tuple(layout for reader in READERS for layout in reader.LAYOUTS)


@cache
def reader_digest(layout_name: str) -> str:
    """A hash of the code that reads a layout."""
    reader = next(reader for reader in READERS if any(layout.name == layout_name for layout in reader.LAYOUTS))
    return imports_digest(f"import {reader.__name__}, tailhouse.readers.casts, tailhouse.readers.files.containers")


def recognise(folder: str, sheets: list[Sheet]) -> list[tuple[Sheet, Layout]]:
    """The layout of each sheet. A workbook may hold tabs of notes beside its data; an archive may not."""
    if folder not in FOLDERS:
        raise UserError(f"its folder gives it no role. Move it into one of: {', '.join(FOLDERS)}.")
    if any(len(row) > MAX_COLUMNS for sheet in sheets for row in sheet.head):
        raise UserError(f"it is over the limit of {MAX_COLUMNS:,} columns. Split it, or save it as a long table.")
    accepted = [layout for layout in LAYOUTS if folder in layout.folders]
    found = [(sheet, layout) for sheet in sheets if (layout := _first_fit(sheet, accepted))]
    understood = {sheet.path for sheet, _ in found}
    strays = [sheet for sheet in sheets if sheet.path not in understood]
    if strays or not sheets:
        start = next((", ".join(header.labels)[:120] for sheet in strays for header in sheet.headers()), "")
        member = f" in {strays[0].path}" if found else ""
        raise UserError(
            f"no table of a known layout was found{member}; it starts with {start!r}. "
            f"Move it out of the data folder, or save it in a layout that {folder}/ accepts:"
            + "".join(f"\n  {layout.name}: {layout.expects}" for layout in accepted)
        )
    return found


def _first_fit(sheet: Sheet, layouts: list[Layout]) -> Layout | None:
    start = GridSheet(sheet.path, sheet.head, tab=sheet.tab, delimiter=sheet.delimiter)
    return next((layout for layout in layouts if any(layout.read(start))), None)
