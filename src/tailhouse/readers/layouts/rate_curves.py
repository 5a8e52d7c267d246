"""Term structures of interest rates: zero yields and swap rates."""

import re
from collections.abc import Iterator

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, by_header
from tailhouse.readers.vocabulary import ROLES, roles

RATE_CURVES = RawTable(
    "raw_rate_curves",
    {"curve": Kind.TEXT, "date": Kind.DATE, "tenor": Kind.TEXT, "rate": Kind.AS_PUBLISHED},
    required=("date", "tenor"),
)
TENOR = re.compile(r"sveny(\d\d)|(\d+[my])")


def read_zero_yields(sheet: Sheet) -> Iterator[Block]:
    """Gürkaynak, Sack and Wright's file, or a table with a column for each tenor."""
    for header in sheet.headers():
        matches = {place: match for place, name in enumerate(header.names) if (match := TENOR.fullmatch(name))}
        if matches and (date := header.position(*ROLES["date"], "")) is not None:
            if _kinds_in_name(sheet) == {"swap"}:
                raise UserError("it is named for swap rates, which go in rows of `date,tenor,rate`, as decimals.")
            if re.search(r"(?<![a-z])(par|cmt)(?![a-z])", sheet.stem.lower()) and not _kinds_in_name(sheet):
                raise UserError("it is named for par yields, which are not zero yields. Head them `3 Mo`, `1 Yr`, ….")
            tenors = {place: match[2] or f"{int(match[1])}y" for place, match in matches.items()}
            yield Block(sheet, header, {"date": date}, {"curve": "zero"}, Wide("tenor", "rate", tenors))
            return


def read_swap_rates(sheet: Sheet) -> Iterator[Block]:
    """A row for each date and tenor."""
    for block in by_header(roles("date", "tenor", "rate"), constants={"curve": "swap"})(sheet):
        if _kinds_in_name(sheet) == {"zero"}:
            raise UserError("it is named for zero yields, which go in a column for each tenor, in percent.")
        yield block


def _kinds_in_name(sheet: Sheet) -> set[str]:
    """Only the layout tells the two kinds apart, so a name that contradicts it is refused."""
    return set(re.findall("swap|zero", sheet.stem.lower()))


LAYOUTS = (
    Layout(
        "zero_yields",
        ("rates",),
        RATE_CURVES,
        "`Date`, then `SVENY01`, `SVENY02`, … or `1y`, `2y`, …, in percent",
        read_zero_yields,
    ),
    Layout(
        "swap_rates",
        ("rates",),
        RATE_CURVES,
        "`date,tenor,rate` with tenors such as `3M` and `5Y`, in decimals",
        read_swap_rates,
        is_in_decimals=True,
    ),
)
