"""Lay the user's declarations over a file: before a layout reads its sheets, and over the blocks that it finds."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from tailhouse.errors import UserError
from tailhouse.readers.files.containers import open_sheets
from tailhouse.readers.files.declaration import FILES_YML, MAIN_COLUMN, RATIO_UNITS, UNITS, Declaration
from tailhouse.readers.files.sheets import GridSheet, Sheet
from tailhouse.readers.layout import Block, Kind, Layout
from tailhouse.readers.vocabulary import ROLES

# The raw columns that name an asset or a series, in order of preference.
ASSET_COLUMNS = ("ticker", "symbol", "asset_id", "series_id", "series", "name")
# Among several columns of numbers, those that a unit without a role applies to.
RATIO_COLUMNS = ("ret", "dlret", "vwretd", "ewretd", "sprtrn", "spread", "rate", "weight")
AMOUNT_COLUMNS = ("market_cap", "cap", "assets", "equity", "liabilities", "value")


@contextmanager
def open_declared(file: Path, path: str, declared: Declaration) -> Iterator[list[Sheet]]:
    """The sheets of a file, each with its declaration. If that names sheets, the others are left empty and skipped."""
    named = {_plain(tab): tab for tab in declared.sheets}
    with open_sheets(file, path, lambda tab: not named or _plain(tab) in named) as sheets:
        # A member of an archive is named like a tab, by its path within it.
        names = [sheet.tab or sheet.path.removeprefix(f"{path}/") for sheet in sheets]
        if lacking := sorted(named.keys() - set(map(_plain, names))):
            raise UserError(
                f"{FILES_YML} names its sheet {named[lacking[0]]!r}, but it has only: {', '.join(names)}. Correct that."
            )
        settings = {name: declared.sheets[tab] for name, tab in named.items()}
        others = {"skip": True} if named else {}
        yield [
            _declared(sheet, declared | settings.get(_plain(name), others))
            for sheet, name in zip(sheets, names, strict=True)
        ]


def blocks(layout: Layout, sheet: Sheet) -> Iterator[Block]:
    """The blocks that a layout finds in a sheet, with the declared asset, units and missing values."""
    try:
        for block in layout.read(sheet):
            if sheet.declared != Declaration():
                block = replace(block, sheet=block.sheet.declaring(sheet.declared, block.sheet.found_date))
                block = _with_asset(layout, _without_ignored(block), sheet.declared.asset)
                missing = (*block.missing, *sheet.declared.missing)
                block = replace(block, missing=missing, scales={**block.scales, **_scales(layout, block)})
            yield block
    except UserError as error:
        if sheet.tab and sheet.declared.sheets:
            error.args = (f"in its sheet {sheet.tab!r}, {error}",)
        raise


def _plain(name: str) -> str:
    return " ".join(name.lower().split())


def _declared(sheet: Sheet, declared: Declaration) -> Sheet:
    if declared.header and not declared.skip:
        sheet = GridSheet(sheet.path, [declared.header, *sheet.rows()], tab=sheet.tab, delimiter=sheet.delimiter)
    return sheet.declaring(declared)


def _without_ignored(block: Block) -> Block:
    if not block.wide:
        return block
    ignored = set(map(_plain, block.sheet.declared.ignore))
    kept = {
        place: label
        for place, label in block.wide.labels.items()
        if not block.header.is_ignored(place) and _plain(label) not in ignored
    }
    if not kept:
        raise UserError(f"{FILES_YML} ignores all of its columns. To pass the file over, write `skip: true`.")
    return replace(block, wide=replace(block.wide, labels=kept))


def _with_asset(layout: Layout, block: Block, asset: str | None) -> Block:
    if asset is None:
        return block
    column = next((name for name in ASSET_COLUMNS if name in layout.table.columns), None)
    wide = block.wide if block.wide and block.wide.label == column else None
    if column is None or column in block.positions or (wide and len(wide.labels) > 1):
        raise UserError(
            f"{FILES_YML} gives it the one asset {asset}, but it names its own. "
            "Remove `asset`, or list the columns that are not wanted under `ignore`."
        )
    if wide:
        return replace(block, wide=replace(wide, labels=dict.fromkeys(wide.labels, asset)))
    return replace(block, constants={**block.constants, column: asset})


def _scales(layout: Layout, block: Block) -> dict[str, Fraction]:
    """For each raw column with a declared unit, the factor that brings it to the unit that staging expects."""
    given = [*block.positions, *([block.wide.value] if block.wide else [])]
    numbers = [name for name in given if layout.table.columns[name] in (Kind.NUMBER, Kind.AS_PUBLISHED)]
    scales = {}
    for role, unit in block.sheet.declared.units.items() if numbers else ():
        for column in _columns_in(role, unit, block, numbers):
            is_published = layout.table.columns[column] is Kind.AS_PUBLISHED and not layout.is_in_decimals
            usual = "percent" if is_published and unit in RATIO_UNITS else "decimals"
            if expected := layout.units.get(column, usual):
                scales[column] = UNITS[unit] / UNITS[expected]
    return scales


def _columns_in(role: str, unit: str, block: Block, numbers: list[str]) -> list[str]:
    """The raw columns that one line of `units` speaks of."""
    if role != MAIN_COLUMN:
        place = block.header.position(role, *ROLES.get(role, ()))
        found = [name for name in numbers if name == role or block.positions.get(name, -1) == place]
        found = found or ([block.wide.value] if block.wide and role in ("return", "close", "value") else [])
    elif block.wide or len(numbers) == 1:
        found = numbers[-1:]
    else:
        found = [name for name in numbers if name in (RATIO_COLUMNS if unit in RATIO_UNITS else AMOUNT_COLUMNS)]
    if not found:
        raise UserError(
            f"{FILES_YML} gives the unit {unit}, but it is not clear to which of {', '.join(numbers)}. "
            f"Name one of them, as in `units: {{{numbers[0]}: {unit}}}`."
        )
    return found
