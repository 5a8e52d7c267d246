"""Daily or monthly returns of funds or any assets, with a row or a column for each asset."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, dated_header, find_columns
from tailhouse.readers.layouts.frequency import panel_frequency
from tailhouse.readers.vocabulary import ROLES

ASSET_RETURNS = RawTable(
    "raw_asset_returns",
    dict.fromkeys(("file_stem", "frequency", "compounding", "symbol"), Kind.TEXT)
    | {"date": Kind.DATE, "value": Kind.NUMBER},
    required=("symbol", "date"),
)
DATE_NAMES = (*ROLES["date"], "month", "yyyymm", "yyyymmdd", "caldt", "period", "datetime", "")
ASSET_NAMES = (*ROLES["ticker"], "fund", "fund_id", "crsp_fundno", "portfolio", "name", "id")
RETURN_NAMES = (
    *ROLES["return"],
    *(f"{name} {mark}" for name in ROLES["return"] for mark in ("%", "pct")),
    *("daily_return", "monthly_return", "dret", "mret", "log_return", "log_ret"),
)
MISSING_CODES = ("-99", "-99.99", "-999")
PERCENT = re.compile(r"(?i)%|(?<![a-z])(percent|pct)(?![a-z])")
PERCENT_MARK = re.compile(r"\s*[(\[]?%[)\]]?$")
LOGARITHM = re.compile(r"(?i)(?<![a-z])log[-_ ]?ret")


def read_long(sheet: Sheet) -> Iterator[Block]:
    """A column of returns. The asset is named in a column, or else by the file."""
    for header in sheet.headers():
        if (date := header.position(*DATE_NAMES)) is None:
            continue
        # Without a column of assets, `Value` may be one fund beside others.
        has_assets = header.position(*ASSET_NAMES) is not None
        found = find_columns(header, {"symbol": ASSET_NAMES, "value": (*RETURN_NAMES, *ROLES["value"] * has_assets)})
        if "value" in found:
            block = Block(sheet, header, {**found, "date": date}, {} if has_assets else {"symbol": sheet.stem})
            yield _described(block, [header.labels[found["value"]]])
            return


def read_wide(sheet: Sheet) -> Iterator[Block]:
    """A column for each asset. A lone column headed `value` is named by the file."""
    if found := dated_header(sheet, DATE_NAMES):
        header, date, labels = found
        names = {place: PERCENT_MARK.sub("", label) for place, label in labels.items()}
        if [name.lower() for name in names.values()] == ["value"]:
            names = dict.fromkeys(names, sheet.stem)
        block = Block(sheet, header, {"date": date}, wide=Wide("symbol", "value", names))
        yield _described(block, ["%"] if all(map(PERCENT_MARK.search, labels.values())) else [])


def _described(block: Block, labels: list[str]) -> Block:
    """The block with its frequency, and with the unit that its path or the labels of its returns state."""
    frequency = panel_frequency(block, "symbol")
    if frequency == "month_end":
        raise UserError("it holds one date, so it could be daily or monthly. Put `daily` or `monthly` in its name.")
    words = " ".join([block.sheet.path.replace("%", ""), *labels])
    facts = {"file_stem": block.sheet.stem, "frequency": frequency}
    facts["compounding"] = "log" if LOGARITHM.search(words) else "simple"
    scales = {"value": Fraction(1, 100)} if PERCENT.search(words) else {}
    return replace(block, constants={**block.constants, **facts}, scales=scales, missing=MISSING_CODES)


LAYOUTS = (
    Layout(
        "returns",
        ("returns",),
        ASSET_RETURNS,
        "`date` and `return`, with an optional `ticker`",
        read_long,
        roles=("date", "return"),
    ),
    Layout("returns_wide", ("returns",), ASSET_RETURNS, "`date`, then a column of returns for each asset", read_wide),
)
