"""The one way in: the same table, however it was saved, gives the same rows or a clear error."""

import gzip
import io
import os
import sys
import zipfile
from datetime import date, datetime

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from babel.dates import format_date
from hypothesis import given
from hypothesis import strategies as st

from tailhouse.errors import UserError
from tailhouse.readers.files.dates import parse_date

CLEAN = "Date,Ticker,Close\n2020-01-02,Zé,1234.5\n2020-01-13,Zé,0.25\n"
EXPECTED = [("Zé", date(2020, 1, 2), 1234.5), ("Zé", date(2020, 1, 13), 0.25)]
ROWS = "select symbol, date, close from raw_prices order by date"


def zipped(content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("inner/z.csv", content)
        file.writestr("README.txt", "Not data")
    return archive.getvalue()


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes about the data"])
    tab = book.create_sheet("Prices")
    for row in [("Date", "Ticker", "Close"), (datetime(2020, 1, 2), "Zé", 1234.5), (date(2020, 1, 13), "Zé", 0.25)]:
        tab.append(row)
    book.save(file)
    return file.getvalue()


def parquet(dates):
    file = io.BytesIO()
    pq.write_table(pa.table({"date": dates, "ticker": ["Zé", "Zé"], "close": [1234.5, 0.25]}), file)
    return file.getvalue()


def with_dates(first, second):
    return CLEAN.replace("2020-01-02", first).replace("2020-01-13", second)


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "cp1252": CLEAN.encode("cp1252"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
    "tabs": CLEAN.replace(",", "\t"),
    "padding and case": CLEAN.replace(",", " , ").replace("Close", "CLOSE"),
    "carriage returns": CLEAN.replace("\n", "\r"),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2),
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "trailing commas": CLEAN.replace("\n", ",,\n"),
    "title rows": '"Prices, daily"\nsep=,\n\n' + CLEAN,
    "a stated separator": "sep=|\n" + "a;b;c\n" * 5 + CLEAN.replace(",", "|"),
    "thousands": CLEAN.replace("1234.5", '"$1,234.50"'),
    "compact dates": with_dates("20200102", "20200113"),
    "SAS dates": with_dates("02JAN2020", "13JAN2020"),
    "Excel dates": with_dates("2-Jan-20", "13-Jan-20"),
    "American dates": with_dates("1/2/2020 0:00", "1/13/2020 0:00"),
    "dates in words": with_dates('"January 2, 2020"', "Mon Jan 13 2020"),
    "serial dates": with_dates("43832", "43843"),
    "dates in French": with_dates("2 janv. 2020", "13\u00a0janvier\u00a02020"),
    "dates with thousands separators": with_dates('"20,200,102"', "20 200 113"),
    "an accent typed apart": CLEAN.replace("é", "e\u0301", 1),
    "full-width and invisible characters": CLEAN.replace("1234.5", "１２３４．５").replace("Z", "\u200bＺ", 1),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(CLEAN),
    "xlsx": workbook(),
    "parquet": parquet([date(2020, 1, 2), date(2020, 1, 13)]),
    "parquet with whole-number dates": parquet([20200102, 20200113]),
    "parquet with timestamps": parquet([datetime(2020, 1, 2), datetime(2020, 1, 13)]),
    **{
        f"parquet with midnights in {zone}": parquet(pd.to_datetime(["2020-01-02", "2020-01-13"]).tz_localize(zone))
        for zone in ("Asia/Tokyo", "America/New_York", "UTC", "+05:30")
    },
}
REFUSED = {
    "HTML page": "<!DOCTYPE html>\n<html><body>503, try later</body></html>",
    "empty": "",
    "binary": bytes(range(256)) * 4,
    r"cut short .*ended before": gzip.compress(CLEAN.encode() * 5000)[:-20],
    "cut short .*not a zip": zipped(CLEAN)[:-20],
    "cut short .*Parquet": parquet([1, 2])[:-20],
    "no table of a known layout(.|\n)*yfinance": "a,b\n1,2\n",
    "binary data where text is due": CLEAN * 600 + "\0" * 512 + CLEAN,
    "Mars/Olympus": parquet(pa.array([1, 2], pa.timestamp("ms", "Mars/Olympus"))),
    "damaged or cut short .*name": zipped(CLEAN).replace(b"inner/z.csv", b"\0nner/z.csv", 2).replace(b"\0n", b"in", 1),
    "two columns named": "Date,Close,close\n2020-01-02,1,2\n",
    "none of its rows can be used: close is not a number": "Date,Close\n2020-01-02,high\n",
    "decimal mark or a thousands separator": "Date\tClose\n2020-01-02\t1,234\n",
    "mixes decimal points": "Date;A;B\n2020-01-02;1.5;1,5\n2020-01-03;2.5;2,5\n",
    "century is unclear": "Date,Close\n12/30/49,1\n1/3/50,2\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_the_same_rows(read, way):
    assert read({"prices/z.csv": SAVED[way]}).sql(ROWS).fetchall() == EXPECTED


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(read, cause):
    with pytest.raises(UserError, match=f"prices/z.csv: .*{cause}"):
        read({"prices/z.csv": REFUSED[cause]})


def test_bad_rows_are_kept_with_their_reasons(read):
    good = "".join(f"{1900 + year}-01-02,1,5\n" for year in range(120)) * 10
    bad = "2020-01-02,abc,5\n2020-01-02,inf,5\n2020-02-30,1,5\n,1,5\n2020-01-02,1\n2020-01-02,1,234.5,5\n"
    raw = read({"prices/z.csv": "Date,Close,Volume\n" + good + bad})
    assert raw.sql("select rejection, rejected_text from raw_prices where rejection is not null").fetchall() == [
        ("close is not a number", "abc"),
        ("close is not a number", "inf"),
        ("date is not a date", "2020-02-30"),
        ("date is missing", "z, , 1"),
        ("the row has fewer cells than the header", "2020-01-02, 1"),
        ("the row has more cells than the header", "2020-01-02, 1"),
    ]
    assert raw.sql("select row_count from meta.loaded_files").fetchall() == [(1200,)]


def test_a_compact_date_that_lacks_digits_is_rejected_in_a_long_file_too(read):
    raw = read({"prices/z.csv": "Close,Date\n" + "1,20200102\n" * 1200 + "2,2020011"})
    assert raw.sql("select rejection from raw_prices where close = 2").fetchall() == [("date is not a date",)]


def test_a_parquet_date_past_any_calendar_is_rejected_alone(read):
    raw = read({"prices/z.csv": parquet(pa.array([18263, 2**30], pa.date32()))})
    rows = raw.sql("select date, rejection from raw_prices").fetchall()
    assert rows == [(date(2020, 1, 2), None), (None, "date is not a date")]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_name_that_is_not_utf_8_is_refused(read):
    with pytest.raises(UserError, match=r"prices/\?t\?\.csv: its name is not in UTF-8"):
        read({os.fsdecode("prices/été.csv".encode("cp1252")): CLEAN})


def test_what_is_not_data_is_passed_over(read):
    others = ["prices/.hidden.csv", "prices/~$z.xlsx", "prices/README.txt", "prices/a.pdf", ".git/config"]
    raw = read({"Prices/deep/[l'été] *.csv": CLEAN.replace("é", "e"), **dict.fromkeys(others, "x")})
    assert raw.sql("select distinct path from raw_prices").fetchall() == [("Prices/deep/[l'été] *.csv",)]
    assert raw.sql("select count(*) from raw_files").fetchall() == [(1,)]


def test_a_file_outside_the_known_folders_is_an_error(read):
    with pytest.raises(UserError, match=r"z\.csv: its folder gives it no role"):
        read({"z.csv": CLEAN})


@pytest.mark.parametrize("delimiter", ";\t")
def test_a_decimal_comma_may_first_show_far_down(read, delimiter):
    text = "Date;Close\n" + "2020-01-02;1\n2020-01-03;.\n" * 600 + "2020-01-06;1,125\n2020-01-07;0,5\n"
    raw = read({"prices/z.csv": text.replace(";", delimiter)})
    assert raw.sql("select distinct close from raw_prices order by all").fetchall() == [(0.5,), (1,), (1.125,), (None,)]


def test_a_few_months_saved_day_first_are_not_taken_for_days(read):
    months = "sasdate,X\n01/01/2020,1\n01/02/2020,2\n01/03/2020,3\n"
    with pytest.raises(UserError, match="fits both day-first and month-first"):
        read({"macro/current.csv": months})
    assert read({"macro/day-first.csv": months}).sql("select max(date) from raw_macro").fetchall() == [
        (date(2020, 3, 1),)
    ]


@given(st.dates(date(1950, 1, 1), date(2049, 12, 31)), st.sampled_from(["en", "de", "fr", "es", "it", "pt", "nl"]))
def test_month_names_in_europes_languages(day, language):
    for spelling in ("d MMM yy", "dd-MMM-yyyy", "d. MMMM yyyy"):
        assert parse_date(format_date(day, spelling, language)) == day
    assert parse_date(format_date(day, "MMM yy", language)) == day.replace(day=1)
