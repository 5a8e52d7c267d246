"""Every layout, in the order in which they are tried: the more particular first."""

from functools import cache

from tailhouse.common.code_digest import imports_digest
from tailhouse.errors import UserError
from tailhouse.readers.contents import with_found_date
from tailhouse.readers.declared import blocks
from tailhouse.readers.files.declaration import FILES_YML, UndeclaredError, yaml_text
from tailhouse.readers.files.limits import MAX_COLUMNS
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Layout
from tailhouse.readers.layouts import (
    asset_returns,
    cboe_quotes,
    cds,
    cds_by_name,
    crsp,
    firms,
    french,
    holdings,
    liquidity,
    macro,
    official_rates,
    option_quotes,
    optionmetrics,
    prices,
    rate_curves,
    series,
    stock_facts,
    stock_panel,
    user_measures,
)
from tailhouse.readers.refusal import no_layout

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
    cds_by_name,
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
    official_rates,
    series,
    user_measures,
)
LAYOUTS: tuple[Layout, ...] = tuple(layout for reader in READERS for layout in reader.LAYOUTS)


@cache
def reader_digest(layout_name: str) -> str:
    """A hash of the code that reads a layout."""
    reader = next(reader for reader in READERS if any(layout.name == layout_name for layout in reader.LAYOUTS))
    return imports_digest(f"import {reader.__name__}, tailhouse.readers.casts, tailhouse.readers.declared")


def recognise(folder: str, sheets: list[Sheet]) -> list[tuple[Sheet, Layout]]:
    """The layout of each sheet, in its declared folder or else this one.

    A workbook may hold tabs of notes beside its data. An archive may not, and nor may the sheets that are declared.
    """
    sheets = [sheet for sheet in sheets if not sheet.declared.skip]
    if any((sheet.declared.folder or folder) not in FOLDERS for sheet in sheets):
        role = f"folder: <one of {', '.join(FOLDERS)}>"
        tabs = [f"  {yaml_text(sheet.tab)}: {{folder: <its role>}}" for sheet in sheets if sheet.tab]
        raise UndeclaredError(
            f"its folder gives it no role. Move it into one of: {', '.join(FOLDERS)}.",
            *(["sheets:  # Leave out those that are not wanted.", *tabs] if len(tabs) > 1 else [role]),
        )
    if any(len(row) > MAX_COLUMNS for sheet in sheets for row in sheet.head):
        raise UserError(f"it is over the limit of {MAX_COLUMNS:,} columns. Split it, or save it as a long table.")
    _require_declared_columns(sheets)
    fits = [_first_fit(sheet, _accepted(folder, sheet)) for sheet in sheets]
    understood = {fit[0].path for fit in fits if fit}
    # Beside a table that its header showed, a tab with only a column of dates to go by is more likely to be notes.
    fits = [
        fit if sheet.path in understood and not sheet.declared.sheets else _by_contents(folder, sheet, fit)
        for sheet, fit in zip(sheets, fits, strict=True)
    ]
    found = [fit for fit in fits if fit]
    understood = {sheet.path for sheet, _ in found}
    for sheet, fit in zip(sheets, fits, strict=True):
        if not fit and (sheet.path not in understood or sheet.declared.sheets):
            member = f" in its sheet {sheet.tab!r}" if sheet.tab and sheet.declared.sheets else ""
            member = member or f" in {sheet.path}" * bool(found)
            raise no_layout(sheet, member, sheet.declared.folder or folder, _accepted(folder, sheet))
    if not found:
        raise no_layout(None, "", folder, [layout for layout in LAYOUTS if folder in layout.folders])
    return found


def _accepted(folder: str, sheet: Sheet) -> list[Layout]:
    if sheet.declared.layout:
        return [layout for layout in LAYOUTS if layout.name == sheet.declared.layout]
    return [layout for layout in LAYOUTS if (sheet.declared.folder or folder) in layout.folders]


def _first_fit(sheet: Sheet, layouts: list[Layout]) -> tuple[Sheet, Layout] | None:
    return next(((sheet, layout) for layout in layouts if any(blocks(layout, sheet.start))), None)


def _by_contents(folder: str, sheet: Sheet, fit: tuple[Sheet, Layout] | None) -> tuple[Sheet, Layout] | None:
    """A sheet that its names do not explain is tried again with the column whose cells are dates as its date."""
    if fit or not (dated := with_found_date(sheet)):
        return fit
    return _first_fit(dated, _accepted(folder, sheet))


def _require_declared_columns(sheets: list[Sheet]) -> None:
    for role, label in {pair for sheet in sheets for pair in sheet.declared.columns.items()}:
        if not any(role in header.roles.values() for sheet in sheets for header in sheet.headers()):
            raise UserError(f"{FILES_YML} gives the role {role} to a column {label!r}, which it lacks. Correct that.")
