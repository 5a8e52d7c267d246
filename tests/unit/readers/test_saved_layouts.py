"""Every layout, saved as people and their spreadsheets save it, gives the rows of its clean file."""

import csv
import gzip
import io
import re
import unicodedata
from datetime import date
from functools import cache

import duckdb
import openpyxl
import pytest

from layout_samples import SAMPLES
from tailhouse.build.warehouse import duckdb_config
from tailhouse.errors import UserError
from tailhouse.fetch.observations import raw_rows
from tailhouse.readers.registry import LAYOUTS

DATE, NUMBER = re.compile(r"\d{4}-\d\d-\d\d"), re.compile(r"-?\d+(\.\d+)?%?")
# A title in French's files names the table, and a spreadsheet turns the percent signs behind a unit into a format.
MAY_DIFFER = ("table_title", "unit_hint")
TITLE = "Saved for the seminar"


def respelled(rows, dates=str, numbers=str, texts=str):
    def cell(text):
        return (
            dates(date.fromisoformat(text))
            if DATE.fullmatch(text)
            else (numbers if NUMBER.fullmatch(text) else texts)(text)
        )

    return [list(map(cell, row)) for row in rows]


def grouped(thousands, mark):
    """A spreadsheet's number format, which leaves whole numbers as they are."""

    def spell(text):
        whole, point, rest = text.partition(".")
        return re.sub(r"(?<=\d)(?=(\d{3})+$)", thousands, whole) + mark + rest if point else text

    return spell


def delimited(rows, delimiter=",", line_end="\n", **options):
    csv.writer(file := io.StringIO(), delimiter=delimiter, lineterminator=line_end, **options).writerows(rows)
    return file.getvalue()


def rectangle(rows):
    """A sheet's used range: one column and two rows more than the table."""
    width = max(map(len, rows)) + 1
    return [row + [""] * (width - len(row)) for row in [*rows, [], []]]


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    typed = respelled(rows, lambda day: day, lambda text: float(text.rstrip("%")) / (100 if "%" in text else 1))
    for row in [[], *typed]:
        book.active.append([None, *row])
    book.save(file)
    return file.getvalue()


def words_apart(rows):
    """A header retyped as `Strike Price`."""
    return [[cell.replace("_", " ").title() for cell in rows[0]], *rows[1:]]


FORMS = {
    "quoted capitals with a byte-order mark": lambda rows: delimited(
        respelled(rows, texts=str.upper), line_end="\r\n", quoting=csv.QUOTE_ALL
    ).encode("utf-8-sig"),
    "Excel's Unicode text": lambda rows: delimited(rectangle(rows), "\t", "\r\n").encode("utf-16"),
    "American Excel": lambda rows: delimited(
        rectangle(respelled(rows, lambda day: f"{day.month}/{day.day}/{day.year}", grouped(",", "."))), line_end="\r\n"
    ).encode("cp1252"),
    "German Excel": lambda rows: delimited(
        rectangle(respelled(rows, "{:%d.%m.%Y}".format, grouped(".", ","))), ";", "\r\n"
    ).encode("cp1252"),
    "a French Mac": lambda rows: unicodedata.normalize(
        "NFD", "sep=;\r" + delimited(respelled(rows, "{:%d %b %Y}".format, grouped("\u202f", ",")), ";", "\r")
    ).encode(),
    "a workbook": workbook,
    "padding and empty rows": lambda rows: delimited(respelled(rows, *[" {} ".format] * 3), "|", "\n\n \r\n").encode(),
    "quotes after spaces": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL).replace('","', '", "').encode(),
    "a title and Excel's day numbers": lambda rows: delimited(
        [[TITLE], [], *respelled(rows, lambda day: (day - date(1899, 12, 30)).days)]
    ).encode(),
    "SAS dates in gzip": lambda rows: gzip.compress(delimited(respelled(rows, "{:%d%b%Y}".format)).encode()),
}


@pytest.fixture(scope="module")
def rows_of(tmp_path_factory):
    """rows_of(path, content) gives a file's layouts and raw rows, with text in one letter case."""
    file, session = tmp_path_factory.mktemp("saved") / "file", duckdb.connect(config=duckdb_config())

    @cache
    def read(path, content):
        file.write_bytes(content)
        rows = [
            (layout.name, {name: _comparable(cell) for name, cell in row.items() if name not in MAY_DIFFER})
            for layout, _, sql in raw_rows(session, file, path)
            for row in session.sql(sql).to_arrow_table().to_pylist()
        ]
        # The join that looks up dates keeps no order.
        return sorted(rows, key=str)

    return read


def _comparable(cell):
    return cell.lower() if isinstance(cell, str) else round(cell, 12) if isinstance(cell, float) else cell


def clean_rows(layout):
    return list(csv.reader(io.StringIO(SAMPLES[layout][1])))


@pytest.mark.parametrize("layout", [layout.name for layout in LAYOUTS])
def test_a_layout_in_every_form(rows_of, layout):
    path, text = SAMPLES[layout]
    expected = rows_of(path, text.encode())
    assert {(name, row["rejection"]) for name, row in expected} == {(layout, None)}
    for form, save in FORMS.items():
        assert rows_of(path, save(clean_rows(layout))) == expected, form


@pytest.mark.parametrize(
    "layout",
    ["optionmetrics_prices", "optionmetrics_securities", "optionsdx", "stock_panel", "cds_pool_spans", "epu", "ads"],
)
def test_a_header_with_its_words_apart_loses_no_column(rows_of, layout):
    path, text = SAMPLES[layout]
    assert rows_of(path, delimited(words_apart(clean_rows(layout))).encode()) == rows_of(path, text.encode())


@pytest.mark.parametrize("form", FORMS)
def test_a_long_file_which_takes_the_fast_path(rows_of, form):
    header, *rows = clean_rows("optionmetrics_prices")
    long = [header, *rows * 550]
    assert rows_of("options/om.csv", FORMS[form](long)) == rows_of("options/om.csv", delimited(long).encode())


@pytest.mark.parametrize("layout", ["bloom", "crsp_legacy", "goyal_welch", "fama_bliss", "optionmetrics_prices"])
def test_whole_numbers_saved_as_floats(rows_of, layout):
    path, text = SAMPLES[layout]
    floats = delimited(respelled(clean_rows(layout), numbers=float))
    assert rows_of(path, floats.encode()) == rows_of(path, text.encode())


@pytest.mark.parametrize(
    ("layout", "clean", "saved"),
    [
        ("pastor_stambaugh", "-99", "−99"),
        ("pastor_stambaugh", "-99", "(99.00)"),
        ("fama_bliss", "2000047", '"2,000,047"'),
        ("goyal_welch", "0.0152", "1.52%"),
        ("swap_rates", "0.019", "1.9%"),
        ("optionmetrics_surface", "0.125", "12.5%"),
        ("optionmetrics_standardized", "0.125", "12.5%"),
        ("optionmetrics_closes", "0.008", "0.8%"),
        ("pastor_stambaugh", "0.25", "25%"),
        ("crsp_legacy", "0.25", "25%"),
        ("zero_yields", "1.625", "1.625%"),
        ("french", "0.86", "0.86%"),
        ("french", "Mkt-RF", "Mkt.RF"),
    ],
)
def test_a_cell_that_a_program_respelled(rows_of, layout, clean, saved):
    path, text = SAMPLES[layout]
    assert clean in text
    assert rows_of(path, text.replace(clean, saved).encode()) == rows_of(path, text.encode())


@pytest.mark.parametrize(
    ("path", "header", "keys"),
    [
        ("stocks/a.csv", "permno,date,ret", "1,2020-01-1{}"),
        ("stocks/a.csv", "permno,dlycaldt,dlyret", "1,2020-01-1{}"),
        ("stocks/a.csv", "permno,mthcaldt,mthret", "1,2020-0{}-28"),
        ("stocks/a.csv", "permno,dlstdt,dlret", "{},2020-01-15"),
        ("stocks/a.csv", "permno,delistingdt,delret", "{},2020-01-15"),
        ("stocks/a.csv", "date,vwretd", "2020-01-1{}"),
        ("stocks/a.csv", "ticker,date,return", "ZZ,2020-01-1{}"),
        ("macro/liq_data.csv", "month,level,innovation,traded", "20200{},0.01,0.01"),
    ],
)
def test_returns_in_percent_are_refused(rows_of, path, header, keys):
    def table(*returns):
        return "\n".join([header, *(f"{keys.format(row)},{value}" for row, value in enumerate(returns, 1))]).encode()

    assert {row["rejection"] for _, row in rows_of(path, table(0.021, -0.004, 0.013, -99))} == {None}
    with pytest.raises(UserError, match=r"such as 2\.1, seem to be in percent"):
        rows_of(path, table(2.1, -0.4, 1.3, -99))
