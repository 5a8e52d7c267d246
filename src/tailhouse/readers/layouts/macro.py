"""Researchers' data sets of many series. Each keeps its own name, since their vintages differ from FRED's."""

import re
from collections.abc import Callable, Iterator

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Header, Row, Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, Wide, find_columns
from tailhouse.readers.layouts.series import SERIES

MACRO = RawTable(
    "raw_macro",
    {"dataset": Kind.TEXT, "series": Kind.TEXT, "date": Kind.DATE, "value": Kind.AS_PUBLISHED},
    required=("series", "date"),
)
EPU_INDICES = ("three_component_index", "baseline_overall_index")
# The names of several words that staging knows, however a file joins them.
JOINED_NAMES = (*EPU_INDICES, "news_based_policy_uncert_index", "ads_index", "crsp_spvw", "crsp_spvwx")
FAMA_BLISS_PRICE = re.compile(r"(?:price|prc|p)?[_ ]?([1-5])")


def read_fred_md(sheet: Sheet) -> Iterator[Block]:
    """Levels as published: the row of transformation codes is advice, not data."""
    for header in sheet.headers():
        if (date := header.position("sasdate")) is not None:
            if any(row and row[0].lower() == "factors" for row in sheet.head):
                raise UserError("it is the quarterly FRED-QD. Download the monthly FRED-MD instead.")
            table, header = _without(sheet, header, lambda row: any(map(_is_transform_label, row[:2])))
            yield _block("fred_md", table, header, (date,))
            return


def read_goyal_welch(sheet: Sheet) -> Iterator[Block]:
    """The monthly table, under its older or newer column names."""
    for header in sheet.headers():
        date = header.position("yyyymm", "date", "month")
        if date is not None and "d12" in header.names and header.position("index", "price") is not None:
            yield _block("goyal_welch", sheet, header, (date,))
            return


def read_bloom(sheet: Sheet) -> Iterator[Block]:
    """The data of Bloom's vector autoregression."""
    for header in sheet.headers():
        if header.has("year", "month", "volatbl"):
            yield _block("bloom", sheet, header, _year_and_month(header))
            return


def read_policy_uncertainty(sheet: Sheet) -> Iterator[Block]:
    """Either tab of Baker, Bloom and Davis's workbook, without the note at its foot."""
    for header in sheet.headers():
        has_components = header.position(*EPU_INDICES) is not None
        if header.has("year", "month") and (has_components or re.search("news.based", " ".join(header.names))):
            table, header = _without(sheet, header, lambda row: row[0].lower().startswith("source"))
            yield _block("epu" if has_components else "epu_news", table, header, _year_and_month(header))
            return


def read_ads(sheet: Sheet) -> Iterator[Block]:
    """The Aruoba-Diebold-Scotti index."""
    for header in sheet.headers():
        if header.has("ads_index") and (date := header.position("date", "")) is not None:
            yield _block("ads", sheet, header, (date,))
            return


def read_uncertainty(sheet: Sheet) -> Iterator[Block]:
    """One of Jurado, Ludvigson and Ng's indices, which only the name of the tab or file tells apart."""
    for header in sheet.headers():
        if "h=1" in header.names and (date := header.position("date", "")) is not None:
            if not (kind := re.search("macro|financial|real", f"{sheet.tab} {sheet.stem}".lower())):
                raise UserError("it does not say which uncertainty it holds. Put `macro` or `financial` in its name.")
            yield _block(f"{kind[0]}_uncertainty", sheet, header, (date,))
            return


def read_releases(sheet: Sheet) -> Iterator[Block]:
    """One FRED series with the date of each value's release. The file's name is the series'."""
    for header in sheet.headers():
        found = find_columns(header, {"date": ("obs_start_dt", "date"), "value": ("value",)})
        if len(found) == 2 and header.position("release_dt", "realtime_start") is not None:
            yield Block(sheet, header, found, {"series_id": sheet.stem})
            return


def read_fama_bliss(sheet: Sheet) -> Iterator[Block]:
    """Prices of discount bonds of one to five years: a row for each bond, or a column for each."""
    for header in sheet.headers():
        found = find_columns(
            header, {"date": ("mcaldt", "qdate", "date"), "series": ("kytreasnox",), "value": ("tmnomprc",)}
        )
        years = {
            place: match[1] for place, name in enumerate(header.names) if (match := FAMA_BLISS_PRICE.fullmatch(name))
        }
        if len(found) == 3:
            yield Block(sheet, header, found, {"dataset": "fama_bliss"})
            return
        if "date" in found and sorted(years.values()) == list("12345"):
            yield Block(
                sheet, header, {"date": found["date"]}, {"dataset": "fama_bliss"}, Wide("series", "value", years)
            )
            return


def _block(dataset: str, sheet: Sheet, header: Header, date: tuple[int, ...]) -> Block:
    labels = {place: name for place, name in enumerate(header.names) if name and place not in date}
    labels |= {place: name for name in JOINED_NAMES for place in labels if header.position(name) == place}
    if not labels:
        raise UserError("it has dates but no series. Download it again.")
    return Block(sheet, header, {"date": date}, {"dataset": dataset}, Wide("series", "value", labels))


def _without(sheet: Sheet, header: Header, is_note: Callable[[Row], bool]) -> tuple[Sheet, Header]:
    """The table under the header, less its publisher's notes."""
    rows = [row for row in list(sheet.rows())[header.row + 1 :] if any(row) and not is_note(row)]
    return sheet.with_rows([header.labels, *rows]), Header(0, header.labels)


def _is_transform_label(cell: str) -> bool:
    return cell.lower().startswith("transform")


def _year_and_month(header: Header) -> tuple[int, int]:
    found = find_columns(header, {"year": ("year",), "month": ("month",)})
    return found["year"], found["month"]


LAYOUTS = (
    Layout("fred_md", ("macro",), MACRO, "`sasdate`, then a column for each series", read_fred_md, "month-first"),
    Layout(
        "goyal_welch",
        ("macro",),
        MACRO,
        "`yyyymm`, `Index` or `price`, `D12`, …",
        read_goyal_welch,
        is_in_decimals=True,
    ),
    Layout("bloom", ("macro",), MACRO, "`YEAR`, `MONTH`, `VOLATBL`, …", read_bloom),
    Layout("epu", ("macro",), MACRO, "`Year`, `Month`, `News_Based_Policy_Uncert_Index`, …", read_policy_uncertainty),
    Layout("ads", ("macro",), MACRO, "a date and `ADS_Index`", read_ads),
    Layout("uncertainty", ("macro",), MACRO, "`Date,h=1,h=3,h=12`", read_uncertainty, "month-first"),
    Layout("fred_releases", ("macro", "rates"), SERIES, "`obs_start_dt,release_dt,value`", read_releases),
    Layout(
        "fama_bliss",
        ("rates",),
        MACRO,
        "`kytreasnox,mcaldt,tmnomprc`, or `qdate` and `price1` to `price5`",
        read_fama_bliss,
        "month-first",
    ),
)
