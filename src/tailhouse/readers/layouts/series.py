"""Named time series: FRED's downloads and Cboe's index histories."""

import re
from collections.abc import Iterator

from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, dated_header

SERIES = RawTable(
    "raw_series", {"series_id": Kind.TEXT, "date": Kind.DATE, "value": Kind.AS_PUBLISHED}, ("series_id", "date")
)
CBOE_INDICES = ("vix", "skew", "ltv", "vvix", "vxo")


def read_cboe_history(sheet: Sheet) -> Iterator[Block]:
    """The close of the index that the file is named after, as in `VIX_History.csv`."""
    if found := dated_header(sheet, ("date",)):
        header, date, labels = found
        if (close := header.position("close")) is not None:
            name = re.sub(r"(?i)^\^|[-_ ]history.*", "", sheet.stem)
            yield Block(sheet, header, {"date": date, "value": close}, {"series_id": name})
        elif len(labels) == 1 and header.position(*CBOE_INDICES) is not None:
            yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", labels))


def read_fred(sheet: Sheet) -> Iterator[Block]:
    """A column for each series. A column headed `value` is named by the file."""
    if found := dated_header(sheet, ("observation_date", "date")):
        header, date, labels = found
        named = {place: sheet.stem if label.lower() == "value" else label for place, label in labels.items()}
        if all(re.fullmatch(r"\w+", label) for label in labels.values()):
            yield Block(sheet, header, {"date": date}, wide=Wide("series_id", "value", named))


LAYOUTS = (
    Layout(
        "cboe_index",
        ("macro",),
        SERIES,
        "`DATE,OPEN,HIGH,LOW,CLOSE` or `DATE,SKEW`",
        read_cboe_history,
        date_order="month-first",
    ),
    Layout(
        "fred", ("macro", "rates"), SERIES, "`observation_date` or `DATE`, then a column for each series", read_fred
    ),
)
