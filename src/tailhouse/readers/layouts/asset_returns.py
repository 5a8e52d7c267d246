"""Daily or monthly returns of funds or any assets, with a row or a column for each asset."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, dated_header, find_columns
from tailhouse.readers.layouts.frequency import panel_frequency
from tailhouse.readers.layouts.returns import has_declared_ratio

ASSET_RETURNS = RawTable(
    "raw_asset_returns",
    dict.fromkeys(("file_stem", "frequency", "unit", "symbol"), Kind.TEXT) | {"date": Kind.DATE, "value": Kind.NUMBER},
    required=("symbol", "date"),
)
DATE_NAMES = ("date", "month", "yyyymm", "yyyymmdd", "caldt", "period", "datetime", "observation_date", "")
COLUMNS = {
    "symbol": ("ticker", "symbol", "asset", "asset_id", "fund", "fund_id", "crsp_fundno", "portfolio", "name", "id"),
    "value": ("total_return", "return", "returns", "ret", "mret", "dret", "value"),
}


def read_long(sheet: Sheet) -> Iterator[Block]:
    """A column of returns. The asset is named in a column, or else by the file."""
    for header in sheet.headers():
        found = find_columns(header, COLUMNS)
        if "value" in found and (date := header.position(*DATE_NAMES)) is not None:
            named = {} if "symbol" in found else {"symbol": sheet.stem}
            yield _described(Block(sheet, header, {**found, "date": date}, named))
            return


def read_wide(sheet: Sheet) -> Iterator[Block]:
    """A column for each asset."""
    if found := dated_header(sheet, DATE_NAMES):
        header, date, labels = found
        yield _described(Block(sheet, header, {"date": date}, wide=Wide("symbol", "value", labels)))


def _described(block: Block) -> Block:
    frequency = panel_frequency(block, "symbol")
    if frequency == "month_end":
        raise UserError("it holds one date, so it could be daily or monthly. Put `daily` or `monthly` in its name.")
    unit = "percent" if re.search(r"(?i)(?<![a-z])(percent|pct)(?![a-z])", block.sheet.path) else "decimal"
    if has_declared_ratio(block):
        # The cast has made them decimals.
        unit = "decimal"
    facts = {"file_stem": block.sheet.stem, "frequency": frequency, "unit": unit}
    return replace(block, constants={**block.constants, **facts})


LAYOUTS = (
    Layout("returns", ("returns",), ASSET_RETURNS, "`date` and `return`, with an optional `ticker`", read_long),
    Layout("returns_wide", ("returns",), ASSET_RETURNS, "`date`, then a column of returns for each asset", read_wide),
)
