"""The Treasury's and the Federal Reserve's downloads of interest rates, under the names that FRED gives each series."""

import re
from collections.abc import Iterator

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Layout, Wide, dated_header
from tailhouse.readers.layouts.series import SERIES
from tailhouse.readers.vocabulary import ROLES

PAR_YIELD = re.compile(r"(?:bc_)?(\d+(?:\.\d)?) ?(mo|yr|month|year)s?")
BILL_RATE = re.compile(r"(\d+) weeks (bank discount|coupon equivalent)")
BILLS = {"4": "DTB4WK", "13": "DTB3", "26": "DTB6", "52": "DTB1YR"}
# The codes of release H.15 at daily frequency: constant maturities, bills and federal funds.
H15_CODES = {
    r"RIFLGFCM0?(\d+)_N\.B": r"DGS\1MO",
    r"RIFLGFCY0?(\d+)_N\.B": r"DGS\1",
    r"RIFLGFCY0?(\d+)_XII_N\.B": r"DFII\1",
    r"RIFSGFSW04_N\.B": "DTB4WK",
    r"RIFSGFSM0?(\d+)_N\.B": r"DTB\1",
    r"RIFSGFSY01_N\.B": "DTB1YR",
    r"RIFSPFF_N\.[BD]": "DFF",
}


def read_treasury(sheet: Sheet) -> Iterator[Block]:
    """Par yields and bill rates. Par yields are no zero yields, so they become series and not a curve."""
    if found := dated_header(sheet, ROLES["date"]):
        header, date, labels = found
        yields = {place: match for place in labels if (match := PAR_YIELD.fullmatch(header.names[place]))}
        bills = {place: match for place in labels if (match := BILL_RATE.fullmatch(header.names[place]))}
        if len(bills) == len(labels):
            names = {place: _bill_series(*match.groups()) for place, match in bills.items()}
        elif len(yields) == len(labels) and not re.search("swap|zero", sheet.stem.lower()):
            prefix = _curve_prefix(sheet, has_months=any(match[2][0] == "m" for match in yields.values()))
            names = {place: prefix + match[1] + "MO" * (match[2][0] == "m") for place, match in yields.items()}
        else:
            return
        yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", names))


def read_fed_download(sheet: Sheet) -> Iterator[Block]:
    """The Data Download Program's file: rows that describe the series, then `Time Period` and their codes."""
    if found := dated_header(sheet, ("time period",)):
        header, date, labels = found
        names = {place: _fred_name(code) for place, code in labels.items()}
        yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", names))


def _curve_prefix(sheet: Sheet, has_months: bool) -> str:
    """The real curve has the nominal one's header, less its short end."""
    words = set(re.findall("[a-z]+", sheet.stem.lower()))
    if words & {"real", "tips"}:
        return "DFII"
    if has_months or "nominal" in words:
        return "DGS"
    raise UserError(
        "its par yields start at a year or more, so they could be the Treasury's nominal or real ones. "
        "Put `nominal` or `real` in its name."
    )


def _bill_series(weeks: str, quotation: str) -> str:
    if quotation == "bank discount":
        return BILLS.get(weeks, f"DTB{weeks}WK")
    return f"DTB{weeks}WK_COUPON_EQUIVALENT"


def _fred_name(code: str) -> str:
    matches = ((re.fullmatch(pattern, code.upper()), name) for pattern, name in H15_CODES.items())
    return next((match.expand(name) for match, name in matches if match), code)


LAYOUTS = (
    Layout(
        "treasury_rates",
        ("rates", "macro"),
        SERIES,
        "`Date`, then `1 Mo`, `3 Mo`, …, `30 Yr`, or `13 WEEKS BANK DISCOUNT`, …",
        read_treasury,
        date_order="month-first",
    ),
    Layout(
        "fed_download",
        ("rates", "macro"),
        SERIES,
        "`Time Period`, then a column for each series, as in release H.15",
        read_fed_download,
    ),
)
