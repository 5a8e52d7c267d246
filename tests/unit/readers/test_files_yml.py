"""What files.yml declares is what is read, and a refusal prints the lines that mend it."""

import io
import re
from datetime import date

import openpyxl
import pytest

from harness import load_raw, write_files
from tailhouse.errors import UserError
from tailhouse.readers.discovery import Inventory
from tailhouse.readers.layouts.prices import PRICES
from tailhouse.readers.load import read_files

DAY = date(2021, 3, 4)
CLOSES = "select symbol, date, close from raw_prices order by all"


def workbook(**tabs):
    book = openpyxl.Workbook()
    for name, rows in tabs.items():
        tab = book.create_sheet(name)
        for row in rows:
            tab.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("Date,Close,Mine\n2021-03-04,9,1.5", "columns: {close: Mine}, asset: NO"),
        ("Title,of it\nA,B,C\n2021-03-03,2021-03-04,1.5", "columns: {date: 2, close: 3}, asset: NO"),
        ("04/03/2021,9,1.5", "header: [date, open, close], date_order: day-first, asset: NO"),
        ("Date\tNO\n2021-03-04\t1,500", "decimal_mark: comma"),
        ("Date,Norway,Other\n2021-03-04,150,x1", "rename: {Norway: NO}, ignore: Other, units: pence"),
        ("Date,NO\n2021-03-03 13:00:00Z,1.5", "time_zone: Australia/Sydney"),
        ("Date,Value,Growth\n2021-03-04,1.5,2", "layout: prices, asset: NO"),
    ],
)
def test_a_declared_file(read, text, settings):
    raw = read({"prices/a.csv": text, "files.yml": f"prices/*.csv: {{{settings}}}"})
    assert raw.sql(CLOSES).fetchall() == [("NO", DAY, 1.5)]


@pytest.mark.parametrize(
    ("path", "text", "units", "query", "value"),
    [
        ("stocks/a.csv", "ticker,date,ret\nA,2021-03-04,-2.5", "percent", "ret from raw_stock_panel", -0.025),
        ("stocks/a.csv", "ticker,date,ret\nA,2021-03-04,-2.5%", "percent", "ret from raw_stock_panel", -0.025),
        ("stocks/a.csv", "date,ret,market_cap\n2021-03-04,0,2", "millions", "market_cap from raw_stock_panel", 2e6),
        (
            "stocks/a.csv",
            "permno,date,ret,shrout\n1,20210304,0,5",
            "{shrout: millions}",
            "shrout from raw_crsp_prices",
            5e3,
        ),
        ("rates/a.csv", "date,DTB3\n2021-03-04,0.0125", "decimals", "value from raw_series", 1.25),
        ("rates/a.csv", "date,tenor,rate\n2021-03-04,5Y,125", "bps", "rate from raw_rate_curves", 0.0125),
        ("french/a.csv", ",SMB\n20210304,0.005", "decimals", "value from raw_french", 0.5),
        ("french/a.csv", ",SMB\n20210304,-99.99", "decimals", "value from raw_french", None),
        ("returns/percent.csv", "date,A\n2021-03-04,2", "percent", "value from raw_asset_returns", 0.02),
        (
            "portfolios/2021-03-04.csv",
            "ticker,weight\nA,0.5",
            "decimals",
            "(unit, amount) from raw_holdings",
            ("percent", 50),
        ),
    ],
)
def test_a_declared_unit_becomes_the_one_that_staging_expects(read, path, text, units, query, value):
    raw = read({path: text, "files.yml": f"{path}:\n  units: {units}"})
    assert raw.sql(f"select {query}").fetchall() == [(value,)]


def test_one_workbook_feeds_several_folders(read):
    book = workbook(
        Shares=[["Date", "ZZ", "YY"], [DAY, 1.5, 0]],
        Volumes=[["Date", "ZZ", "YY"], [DAY, 700, 800]],
        CDS=[["Date", "RF", "ZZ"], [DAY, 0.01, 80]],
        Assets=[["Date", "ZZ"], ["Q4 2020", 3]],
    )
    declared = """
        firms.xlsx:
          sheets:
            shares: {folder: prices, missing: 0}
            CDS: {folder: cds, tenor: 5y, units: basis points, ignore: [RF]}
            Assets: {folder: firms, units: millions}"""
    raw = read({"firms.xlsx": book, "files.yml": declared})
    assert raw.sql(CLOSES).fetchall() == [("YY", DAY, None), ("ZZ", DAY, 1.5)]
    assert raw.sql("select ticker, tenor, spread from raw_cds_quotes").fetchall() == [("ZZ", "5Y", 80)]
    assert raw.sql("select date, value from raw_firms").fetchall() == [(date(2020, 12, 31), 3e6)]
    listed = raw.sql("select folder, tabs_passed_over from raw_files").fetchall()
    assert listed == [("cds, firms, prices", ["Sheet", "Volumes"])]


def test_a_later_entry_wins_and_a_folder_covers_its_files(read):
    files = {f"prices/uk/{name}.csv": "Date,Close\n2021-03-04,150" for name in "ab"} | {"prices/junk.csv": "?"}
    declared = "prices/uk: {units: pence}\n'*/B.csv': {units: dollars}\nprices/uk: {}\nprices/junk.csv: {skip: yes}"
    assert read(files | {"files.yml": declared}).sql(CLOSES).fetchall() == [("a", DAY, 1.5), ("b", DAY, 150)]


def test_a_changed_declaration_has_only_its_files_read_again(tmp_path):
    raw = load_raw(write_files(tmp_path, {f"prices/{name}.csv": "Date,Close\n2021-03-04,150" for name in "ab"}))
    raw.execute("update raw_prices set close = 7")
    Inventory(write_files(tmp_path, {"files.yml": "prices/a.csv: {units: pence}"})).into(raw, "raw.raw_files")
    read_files(raw.sql("from raw_files"), PRICES).into(raw, "raw.raw_prices")
    assert raw.sql(CLOSES).fetchall() == [("a", DAY, 1.5), ("b", DAY, 7)]


@pytest.mark.parametrize(
    ("path", "text", "finding", "answer"),
    [
        ("prices/it's: [a].csv", "Date,High,Low,Fix\n2021-03-04,2,1,1.5", r"date \('Date'\)\. Not found: close", "Fix"),
        ("prices/a.csv", "Date,Close\n04/03/2021,1.5", "fits both", "day-first"),
        ("prices/a.csv", "2021-03-04,1.5", "no header", "[date, close]"),
        ("a.csv", "Date,Close\n2021-03-04,1.5", "no role", "prices"),
    ],
)
def test_the_lines_of_a_refusal_mend_the_file(read, path, text, finding, answer):
    with pytest.raises(UserError, match=finding) as refusal:
        read({path: text})
    pasted = str(refusal.value).partition("stands in <>:\n")[2]
    with pytest.raises(UserError, match="put your own value"):
        read({path: text, "files.yml": pasted})
    raw = read({path: text, "files.yml": re.sub('"?<.*>"?', answer, pasted)})
    assert raw.sql("select date, close from raw_prices").fetchall() == [(DAY, 1.5)]


@pytest.mark.parametrize(
    ("declared", "fault"),
    [
        ("prices/a.csv:\n  unit: pence", "line 2: `unit`.*Did you mean units"),
        ("prices/a.csv: {columns: {clse: Close}}", "Did you mean close"),
        ("prices/a.csv: {columns: {close: Kurs}}", "a column 'Kurs', which it lacks"),
        ("price/a.csv: {asset: ZZ}", "matches no file. Did you mean prices/a.csv"),
        ("prices/a.csv: {sheets: {One: }}", "names its sheet 'One'"),
        ("prices/a.csv: {asset: ZZ}", "the one asset ZZ, but it names its own"),
        ("prices/a.csv: {time_zone: Berlin, date: soon}", "(?s)no time zone.*no date"),
        ("\n*.csv: {}", "line 2: .*quote a name"),
        ("- prices/a.csv", "line 1: lines of `name: value`"),
    ],
)
def test_a_mistake_in_files_yml_is_named(read, declared, fault):
    with pytest.raises(UserError, match=fault):
        read({"prices/a.csv": "Date,Ticker,Close\n2021-03-04,A,1", "files.yml": declared})


@pytest.mark.parametrize("unknown", [{}, {"macro/c.csv": "a,b\n1,2", "d.csv": "a"}])
def test_all_bad_files_are_reported_together(read, unknown):
    bad = {"prices/a.csv": "Date,Close\n04/03/2021,1", "prices/b.csv": "Date\tClose\n2021-03-04\t1,234"} | unknown
    with pytest.raises(UserError) as refusal:
        read(bad | {"prices/good.csv": "Date,Close\n2021-03-04,1"})
    assert set(re.findall(r"Cannot read (\S+):", str(refusal.value))) == bad.keys()
