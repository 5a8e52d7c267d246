"""Files as vendors and people write them give their right values, or a stop that names the cause."""

import json
from datetime import date

import duckdb
import pandas as pd
import pytest

from harness import load_raw
from tailhouse.errors import UserError
from tailhouse.readers.asset_ids import asset_id_sql, series_id_sql
from tailhouse.readers.files.dates import parse_date
from tailhouse.readers.files.header import Header
from tailhouse.readers.files.time_zones import local_days
from tailhouse.readers.layouts.cboe_stamp import trade_date

MONDAY, TUESDAY = date(2021, 3, 15), date(2021, 3, 16)
CLOSES = f"select {asset_id_sql('symbol')}, date, close from raw_prices where close is not null order by all"
SERIES = f"select {series_id_sql('series_id')}, date, value from raw_series order by all"
QUOTES = "select date, expiry, option_type, strike / coalesce(strike_scale, 1), bid from raw_option_quotes order by all"


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def evaluate(rule, names):
    return dict(duckdb.execute(f"select name, {rule('name')} from (select unnest(?) as name)", [names]).fetchall())


IDS = {
    "SPX": ["^GSPC", ".SPX", "SPX Index", "spx index", "^spx_d", "S&P  500 Historical Data", "YAHOO-INDEX_GSPC"],
    "VIX": ["VIXCLS", "FRED-VIXCLS", "CBOE Volatility Index Historical Data", "VIX_History"],
    "ZZ": ["zz.us", "zz_us_d", "ZZ US Equity", "ZZ UW EQUITY", "ZZ.O", "ZZ.N", "WIKI/ZZ", "ZZ Stock Price History"],
    "ZZ_UK": ["zz_uk_d"],
    "ZZ LN": ["ZZ LN Equity", " zz\u00a0 ln "],
    "EURUSD": ["EURUSD Curncy"],
    **{
        name.upper(): [name]
        for name in ("Bond Index", "US Equity", "All ex US Equity", "BRK.A", "ZZ.L", "PSA_D", "CBOE", "O", "it's")
    },
}


def test_one_rule_gives_every_vendors_name_its_id():
    expected = {name: asset for asset, names in IDS.items() for name in names}
    assert evaluate(asset_id_sql, list(expected)) == expected
    # A spec names an asset by its id, so an id must give itself.
    assert evaluate(asset_id_sql, list(IDS)) == {asset: asset for asset in IDS}


def test_a_series_keeps_its_publishers_code():
    expected = {"FRED-DTB3": "DTB3", "vixcls": "VIXCLS", "LUACTRUU Index": "LUACTRUU", "house_prices": "HOUSE_PRICES"}
    assert evaluate(series_id_sql, list(expected)) == expected


@pytest.mark.parametrize("label", ["Adj. Close**", "ADJ\u00a0 CLOSE", "adjClose", "Adj Close (1)", "Adj-Close²"])
def test_a_name_is_matched_without_its_marks(label):
    assert Header(0, ["Close", label]).position("adj close") == 1


def test_a_percent_sign_is_part_of_a_name():
    assert Header(0, ["Return %", "Return (%)"]).position("return") is None


PRICES = {
    "date last, under any name": "Chiusura,Giorno / 10.5,15/03/2021 / 11,16/03/2021",
    "row numbers before the date": ",Dia,Close / 0,2021-03-15,10.5 / 1,2021-03-16,11",
    "remarks": "Tag,ZZ,Bemerkung / 2021-03-15,10.5, / 2021-03-16,11,after the split",
    "one security": "Security,ZZ US Equity / Start Date,2021-03-15 /  / Date,PX_OPEN,PX_LAST / 2021-03-15,1,10.5 / "
    "2021-03-16,1,11",
    "a name over its first field": ",ZZ US Equity,,YY US Equity, / Dates,PX_VOLUME,PX_LAST,PX_VOLUME,PX_LAST / "
    "2021-03-15,5,10.5,5,#N/A N/A / 2021-03-16,5,11,5,#N/A N/A",
    "dates of its own": "YY Index,,,ZZ Index, / Date,PX_LAST,,Date,PX_LAST / 2021-03-12,,,2021-03-15,10.5 / "
    ",,,2021-03-16,11",
    "pairs without fields": "ZZ Index,,,YY Index, / 2021-03-15,10.5,,2021-03-12,#N/A N/A / 2021-03-16,11,,,",
    "the dates between the closes": "ZZ Index,,YY Index / PX_LAST,Dates,PX_LAST / 10.5,2021-03-15, / 11,2021-03-16,",
    "the dates' name on its own row": "Ticker,ZZ / Date, / 2021-03-15,10.5 / 2021-03-16,11",
    "Refinitiv": ",ZZ.O / Timestamp,TRDPRC_1 / 2021-03-15,10.5 / 2021-03-16,11",
    "unnamed levels": ",ZZ,ZZ / ,Close,Adj Close / Date,, / 2021-03-15,1,10.5 / 2021-03-16,2,11",
    "a blank first day": "Price,Close / Ticker,ZZ / Date, / 2021-03-12, / 2021-03-15,10.5 / 2021-03-16,11",
    "a title with a ticker": "Ticker,YY / Date,Close / 2021-03-15,10.5 / 2021-03-16,11",
    "the year first": "日付,終値 / 2021年3月15日,10.5 / 2021. 3. 16.,11",
}


@pytest.mark.parametrize("way", PRICES)
def test_closes(read, way):
    named_inside = "ZZ" in PRICES[way]
    raw = read({f"prices/{'export' if named_inside else 'zz_d'}.csv": lines(PRICES[way])})
    assert raw.sql(CLOSES).fetchall() == [("ZZ", MONDAY, 10.5), ("ZZ", TUESDAY, 11)]
    assert raw.sql("select count(rejection) from raw_prices").fetchall() == [(0,)]


@pytest.mark.parametrize("folder", ["prices", "macro", "measures"])
def test_remarks_are_noted_and_a_late_series_is_not_taken_for_them(read, folder):
    days = pd.bdate_range("2001-01-01", periods=1100)
    rows = [
        f"{day:%Y-%m-%d},1.5,{'halted' * (at == 3)},{'closed' if at == 3 else '2.5' * (at > 1050)}"
        for at, day in enumerate(days)
    ]
    raw = read({f"{folder}/a.csv": "\n".join(["date,ZZ,Why,YY", *rows])})
    assert raw.sql("select notes from raw_files").fetchall() == [
        (["the column 'Why' holds words, and was passed over"],)
    ]
    assert raw.sql("select row_count from meta.loaded_files").fetchall() == [(2 * 1100 - 1,)]


def test_names_that_differ_in_white_space_are_one(read):
    raw = read({"measures/a.csv": "measure,date,value\nmy  risk,2021-03-15,1\nmy\u00a0risk,2021-03-16,2\n"})
    assert raw.sql("select distinct name from raw_user_measures").fetchall() == [("my risk",)]


@pytest.mark.parametrize("text", ["1990Q1", "1990-q1", "1990:Q1", "Q1 1990", "1Q90"])
def test_a_quarter_is_dated_by_its_last_day(text):
    assert parse_date(text) == date(1990, 3, 31)


def test_a_year_and_a_quarter_in_two_columns(read):
    raw = read({"measures/a.csv": "year,quarter,a\n1990,2,1.5\n"})
    assert raw.sql("select date, value from raw_user_measures").fetchall() == [(date(1990, 6, 30), 1.5)]


def test_bars_in_an_unknown_language_are_told_from_four_assets_by_their_moves(read):
    def table(cells):
        return "Date,A,B,C,D\n" + "".join(f"2021-03-{day},{cells(day)}\n" for day in range(10, 30))

    assets = read({"prices/a.csv": table(lambda day: f"{100 + day / 10},110,95,102")})
    assert assets.sql("select count(distinct symbol) from raw_prices").fetchall() == [(4,)]
    with pytest.raises(UserError, match="open, high, low and close"):
        read({"prices/a.csv": table(lambda day: f"{100 + day % 3},110,95,101.5")})


def test_a_row_of_units_is_no_header(read):
    raw = read({"prices/ZZ.csv": lines("Dzien,Otwarcie,Zamkniecie / ,-,- / 2021-03-15,1,10.5 / 2021-03-16,1,11")})
    assert raw.sql(f"from ({CLOSES}) where date is not null").fetchall() == [("ZZ", MONDAY, 10.5), ("ZZ", TUESDAY, 11)]


def test_a_trailing_minus(read):
    raw = read({"measures/a.csv": "date;a\n2021-03-15;1.234,5-\n2021-03-16;0,25-\n2021-03-17;-0,5-\n"})
    assert raw.sql("select value from raw_user_measures order by date").fetchall() == [(-1234.5,), (-0.25,), (None,)]


def stamps(zone, hour, written_in="UTC", days=None):
    """Each trading day's stamp at a local hour, written in another zone, over a change of summer time."""
    days = pd.bdate_range("2021-03-01", "2021-04-16") if days is None else days
    moments = (days + pd.Timedelta(hours=hour)).tz_localize(zone).tz_convert(written_in)
    return dict(zip(map(str, moments), days.date, strict=True))


def days_read(texts, zone=None):
    return local_days({text: parse_date(text) for text in texts}, zone)


@pytest.mark.parametrize(
    "true_days",
    [
        *(stamps(zone, 0) for zone in ("Europe/Berlin", "Europe/London", "Asia/Tokyo", "Asia/Kolkata", "EST5EDT")),
        stamps("UTC", 0, "America/New_York"),
        stamps("America/New_York", 16),
        stamps("Europe/Berlin", 17.5),
    ],
)
def test_a_stamp_gives_its_markets_day(true_days):
    assert days_read(true_days) == true_days


@pytest.mark.parametrize(
    ("zone", "days"),
    [("Australia/Sydney", None), ("Europe/Berlin", pd.date_range("2021-03-01", periods=30))],
    ids=["as early as a Sunday market's close", "every day of the week"],
)
def test_a_doubtful_midnight_stops_until_its_zone_is_declared(zone, days):
    true_days = stamps(zone, 0, days=days)
    with pytest.raises(UserError, match="midnight in another time zone"):
        days_read(true_days)
    assert days_read(true_days, zone) == true_days


def test_midnights_in_parquet(read):
    true_days = stamps("Europe/Berlin", 0)
    frame = pd.DataFrame({"Date": pd.to_datetime(list(true_days)), "Close": 1.5})
    raw = read({"prices/a.parquet": frame.to_parquet()})
    assert [day for _, day, _ in raw.sql(CLOSES).fetchall()] == list(true_days.values())


def test_official_rates_take_freds_names(read):
    files = {
        "rates/par.csv": "Date,3 Mo,1 Yr / 03/15/2021,0.04,0.08",
        "rates/real-yields.csv": "Date,5 YR / 03/15/2021,-1.75",
        "rates/bills.csv": "Date,13 WEEKS BANK DISCOUNT / 03/15/2021,0.03",
        "rates/h15.csv": "Unit:,Percent,Percent / Time Period,RIFLGFCY10_N.B,RIFSGFSW04_N.B / 2021-03-15,1.62,ND",
        "macro/old.csv": "Small print,, / Date,VXN Open,VXN Close / 3/15/2021,31,30.5",
    }
    raw = read({path: lines(text) for path, text in files.items()})
    values = {"DGS3MO": 0.04, "DGS1": 0.08, "DFII5": -1.75, "DTB3": 0.03, "DGS10": 1.62, "DTB4WK": None, "VXN": 30.5}
    assert raw.sql(SERIES).fetchall() == [(name, MONDAY, values[name]) for name in sorted(values)]


def test_cds_with_a_column_for_each_name(read):
    files = {
        "cds/a_5y.csv": "Date,3M,ZZ CDS 10Y / 2021-03-15,20.5,0",
        "cds/b.csv": ",YY CDS EUR SUB 3Y D14 Corp / Dates,PX_LAST / 2021-03-15,9.5",
        "cds/c_7yr.csv": "date,ticker,spread / 2021-03-15,XX,40",
    }
    raw = read({path: lines(text) for path, text in files.items()})
    assert raw.sql("select ticker, tenor, spread, currency, tier from raw_cds_quotes order by 1").fetchall() == [
        ("3M", "5Y", 20.5, None, None),
        ("XX", "7Y", 40, None, None),
        ("YY", "3Y", 9.5, "EUR", "SUBLT2"),
        ("ZZ", "10Y", None, None, None),
    ]


def test_frenchs_text_edition_and_a_date_in_the_last_column(read):
    text = (
        "Made up, for a test.\n\n  Average Value Weighted Returns -- Monthly\n  SMALL LoBM ME1 BM2  Hi 30\n"
        "202101   1.50-99.99  2.25\n\n  Number of Firms in Portfolios\n   SMALL LoBM  ME1 BM2  Hi 30\n202101  7  0  9\n"
    )
    raw = read({"french/p.txt": text, "french/f.csv": "SMB,Day\n-0.75,20210315\n"})
    rows = "select right(table_title, 7), series, value from raw_french order by all"
    assert raw.sql(rows).fetchall() == [
        *(("Monthly", *cell) for cell in [("Hi 30", 2.25), ("ME1 BM2", -99.99), ("SMALL LoBM", 1.5)]),
        *(("tfolios", *cell) for cell in [("Hi 30", 9), ("ME1 BM2", 0), ("SMALL LoBM", 7)]),
        (None, "SMB", -0.75),
    ]


YFINANCE = lines("contractSymbol,lastTradeDate,bid,ask / ZZ210416P00012500,2021-03-15 19:30:00+00:00,1.5,2")
CBOE_JSON = {
    "timestamp": "2021-03-16 03:00:00",
    "data": {
        "options": [{"option": "ZZ210416P00012500", "bid": 1.5, "ask": 2, "last_trade_time": "2021-02-01T10:00:00"}],
        "last_trade_time": "2021-03-15T16:15:00",
    },
}
OLDER_DOWNLOAD = lines(
    "ZZ (ZZ CORP),13.5,+0.2, / Mar 15 2021 @ 14:03 ET, / Calls,Bid,Ask,Puts,Bid,Ask, / "
    "21 Apr 12.50 (ZZ2116D12.5-E),3,4,21 Apr 12.50 (ZZ2116P12.5-E),1.5,2,"
)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("zz_2021-03-15.csv", YFINANCE),
        ("zz_2021-03-15_expiring_2021-04-16.csv", YFINANCE),
        ("zz.json", json.dumps(CBOE_JSON)),
        ("zz_2021-04-16.csv", OLDER_DOWNLOAD),
    ],
    ids=["yfinance", "two dates", "JSON", "the older download, named by its expiry"],
)
def test_a_contract_is_read_from_its_symbol(read, name, text):
    assert read({f"options/{name}": text}).sql(QUOTES).fetchall()[-1] == (MONDAY, date(2021, 4, 16), "P", 12.5, 1.5)


@pytest.mark.parametrize(
    "stamp", ["2021년 3월 15일 오후 4:20 GMT-4", "2021. 03. 15. 21:20 CET", "2021 оны 3 сарын 15 16:20 EDT"]
)
def test_a_stamp_with_the_year_first(stamp):
    assert trade_date(stamp) == MONDAY


@pytest.mark.parametrize(
    ("header", "cells"),
    [("shrout,mktcap", "4000000,80"), ("shrout,mktcap", "4000,80"), ("shrout", "4000"), ("shrout,me", "4000,80000")],
)
def test_shares_are_counted_in_thousands(read, header, cells):
    raw = read({"stocks/a.csv": f"permno,date,ret,prc,{header}\n1,2021-03-15,0.01,-20,{cells}\n"})
    assert raw.sql("select shrout from raw_crsp_prices").fetchall() == [(4000,)]


@pytest.mark.parametrize(
    ("path", "text", "cause"),
    [
        ("options/zz_2021-04-16.csv", YFINANCE, "is its contracts' expiry.*last trade was on 2021-03-15"),
        ("options/zz.csv", YFINANCE, "it has no quote date"),
        ("options/zz.json", json.dumps(CBOE_JSON)[:-9], "cut short"),
        ("cds/a.csv", "Date,ZZ,YY / 2021-03-15,20,30", "states no tenor"),
        ("cds/a_5y.csv", "Date,RF,ZZ,YY / 2021-03-15,0.01,20,30", r"'RF' is typically 0\.01.*ignore: \[RF\]"),
        ("cds/pool.csv", "ticker,added / ZZ,2021-03-15", "no table of a known layout"),
        ("rates/a.csv", "Date,5 Yr,10 Yr / 2021-03-15,1,2", "nominal or real"),
        ("rates/par_curve.csv", "Date,5y,10y / 2021-03-15,1,2", "not zero yields"),
        ("prices/a.csv", "Date,PX_LAST,Date,PX_LAST / 2021-03-15,1.5,2021-03-16,2", "several columns of dates"),
        ("prices/a.csv", "Day,Firm,Kurs / 2021-03-15,A,1 / 2021-03-15,B,2", "no table of a known layout"),
        ("prices/a.csv", "Bought,Sold,Close / 2021-03-15,2021-03-16,1", "Not found: date"),
        ("stocks/a.csv", "permno,date,ret,prc,shrout,me / 1,2021-03-15,0,20,4000000,80", "`shrout` counts shares"),
        ("french/a.txt", "  Low  High  Low  High / 202101 1.5 1.5 1.5 1.5", "TXT edition"),
        ("prices/a.csv", ",ZZ Index / Dates,PX_OPEN / 2021-03-15,1.5", "Not found: close"),
        ("prices/a.csv", "Den,Otevření,Maximum,Minimum,Závěr / 2021-03-15,21,25,20,22", "open, high, low and close"),
    ],
    ids=lambda value: value[:16],
)
def test_what_a_file_does_not_settle_stops(read, path, text, cause):
    with pytest.raises(UserError, match=f"(?s)Cannot read {path}: .*{cause}"):
        read({path: lines(text)})


MAY_13, MAY_14 = date(2024, 5, 13), date(2024, 5, 14)
SPREADS = "select ticker, date, spread from raw_cds_quotes where tenor = '5Y' order by all"
MARKET = "select series, date, value from raw_french where series = 'Mkt-RF' order by all"
CASES = {
    **dict.fromkeys(
        ("bloomberg-builder", "bloomberg-single", "investing-name"), (CLOSES, ("SPX", date(2024, 5, 16), 5112.5))
    ),
    "bloomberg-builder-na": (CLOSES, ("BBB", date(2024, 5, 16), 51.125)),
    "bloomberg-pairs": (CLOSES, ("BBB", date(2024, 5, 10), 50.25)),
    "cboe-vixcurrent": (SERIES, ("VIX", date(2019, 5, 13), 20.5)),
    **dict.fromkeys(("cds-bloomberg", "cds-column-per-name"), (SPREADS, ("BBB", MAY_14, 118.75))),
    "fed-h15": (SERIES, ("DGS3MO", date(2024, 5, 28), 5.21)),
    "french-date-last": (MARKET, ("Mkt-RF", date(2024, 5, 7), -1.87)),
    "french-txt": (MARKET, ("Mkt-RF", MAY_14, -1.2)),
    "quandl-fred-name": (SERIES, ("DTB3", MAY_14, 5.25)),
    "stooq-polish": (CLOSES, ("ZZP", MAY_13, 11.5)),
    "tidyfinance-crsp": ("select permno, 1000 * prc * shrout from raw_crsp_prices", (90002, 750_000_000)),
    "trailing-minus": ("select date, ret from raw_crsp_prices", (date(2024, 5, 10), -0.005087)),
    "treasury-par-curve": (SERIES, ("DGS3MO", MAY_14, 5.2)),
    "utc-midnight": (CLOSES, ("ZZDAX", date(2024, 6, 3), 102)),
    "yfinance-chain": (QUOTES, (MAY_14, date(2024, 6, 7), "P", 4800, 34.03)),
    "yfinance-unnamed-levels": (CLOSES, ("BBB", date(2024, 5, 9), 49.25)),
}


@pytest.mark.parametrize("case", CASES)
def test_the_reference_cases(reference, case):
    raw, (query, row) = load_raw(reference / "cases" / case / "data"), CASES[case]
    assert row in raw.sql(query).fetchall()
    assert raw.sql("from meta.loaded_files where len(rejections) > 0").fetchall() == []
