"""Named time series: FRED's downloads and Cboe's index histories."""

import re
from collections.abc import Iterator

from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, dated_header
from tailhouse.readers.layouts.securities import securities
from tailhouse.readers.vocabulary import ROLES, TERMINAL_CLOSE

SERIES = RawTable(
    "raw_series", {"series_id": Kind.TEXT, "date": Kind.DATE, "value": Kind.AS_PUBLISHED}, ("series_id", "date")
)
CBOE_INDICES = ("vix", "skew", "ltv", "vvix", "vxo")
# Perhaps with Quandl's or Bloomberg's marks.
SERIES_CODE = re.compile(r"([A-Z]+[-/])?\w+( - Value| Index)?")


def read_cboe_history(sheet: Sheet) -> Iterator[Block]:
    """The close of the index that the file is named after, as in `VIX_History.csv`, or that is headed `VIX Close`."""
    if found := dated_header(sheet, ROLES["date"]):
        header, date, labels = found
        closes = {at: match[1] for at, label in labels.items() if (match := re.fullmatch(r"(?i)(\w+) close", label))}
        if (close := header.position("close", *TERMINAL_CLOSE)) is not None:
            name = re.sub(r"(?i)^\^|[-_ ]history.*", "", sheet.stem)
            yield Block(sheet, header, {"date": date, "value": close}, {"series_id": name})
        elif closes and all(label.split()[0] in closes.values() for label in labels.values()):
            yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", closes))
        elif len(labels) == 1 and header.position(*CBOE_INDICES) is not None:
            yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", labels))


def read_terminal(sheet: Sheet) -> Iterator[Block]:
    """A row of securities above their fields."""
    for header, date, names in securities(sheet):
        yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", names))


def read_fred(sheet: Sheet) -> Iterator[Block]:
    """A column for each series, under a code and not a description. A column headed `value` is named by the file."""
    if found := dated_header(sheet, ("observation_date", *ROLES["date"])):
        header, date, labels = found
        if "value" in header.roles.values():
            labels = {header.names.index("value"): "value"}
        named = {place: sheet.stem if label.lower() == "value" else label for place, label in labels.items()}
        is_declared = sheet.declared.layout or sheet.declared.asset
        if is_declared or all(map(SERIES_CODE.fullmatch, labels.values())):
            yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", named))


LAYOUTS = (
    Layout(
        "terminal_series",
        ("macro", "rates"),
        SERIES,
        "Bloomberg's or Refinitiv's export: a row of securities above fields such as `PX_LAST`",
        read_terminal,
    ),
    Layout(
        "cboe_index",
        ("macro",),
        SERIES,
        "`DATE,OPEN,HIGH,LOW,CLOSE` or `DATE,SKEW`",
        read_cboe_history,
        date_order="month-first",
    ),
    Layout(
        "fred",
        ("macro", "rates"),
        SERIES,
        "`observation_date` or `DATE`, then a column for each series",
        read_fred,
        roles=("date", "value"),
    ),
)
