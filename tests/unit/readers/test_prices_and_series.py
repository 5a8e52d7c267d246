from datetime import date

import pytest

from tailhouse.errors import UserError

PRICES = "select symbol, date, close from raw_prices order by all"
SERIES = "select series_id, date, value from raw_series order by all"


@pytest.mark.parametrize("heading", ["DATE", "observation_date"])
def test_fred(read, heading):
    raw = read({"rates/x.csv": f"{heading},DGS10\n2020-01-01,.\n2020-01-02,2.00\n2020-01-03,\n"})
    assert [row[2] for row in raw.sql(SERIES).fetchall()] == [None, 2.0, None]
    assert raw.sql("select count(rejection) from raw_series").fetchall() == [(0,)]


def test_cboe_dates_are_month_first(read):
    raw = read({"macro/VIX_History.csv": "DATE,OPEN,HIGH,LOW,CLOSE\n01/02/1990,1,1,1,17\n01/03/1990,1,1,1,18\n"})
    assert raw.sql(SERIES).fetchall() == [("VIX", date(1990, 1, 2), 17), ("VIX", date(1990, 1, 3), 18)]


def test_one_date_settles_the_order_of_the_whole_file(read):
    raw = read({"prices/ZZ.csv": "Date,Close\n02-01-2020,1\n13-01-2020,2\n"})
    assert raw.sql(PRICES).fetchall() == [("ZZ", date(2020, 1, 2), 1), ("ZZ", date(2020, 1, 13), 2)]


def test_dates_that_fit_both_orders_must_be_stated(read):
    text = "Date,Close\n02-01-2020,1\n03-01-2020,2\n"
    with pytest.raises(UserError, match=r"prices/ZZ\.csv.*`day-first` or `month-first` in the file's name"):
        read({"prices/ZZ.csv": text})
    assert read({"prices/ZZ_day-first.csv": text}).sql(PRICES).fetchall()[0] == ("ZZ", date(2020, 1, 2), 1)
    assert read({"prices/ZZ month first.csv": text}).sql(PRICES).fetchall()[0] == ("ZZ", date(2020, 2, 1), 1)


def test_mixed_orders_are_an_error(read):
    with pytest.raises(UserError, match="mixes day-first"):
        read({"prices/ZZ.csv": "Date,Close\n13/01/2020,1\n01/14/2020,2\n"})


def test_yfinance(read):
    text = "Price,Close,High,Low,Open,Volume\nTicker,ZZ,ZZ,ZZ,ZZ,ZZ\nDate,,,,,\n2020-01-02,10,12,8,9,500\n"
    assert read({"prices/download.csv": text}).sql(PRICES).fetchall() == [("ZZ", date(2020, 1, 2), 10)]


@pytest.mark.parametrize(
    "text",
    [
        "Price,Close,Adj Close\nTicker,ZZ,ZZ\nDate,,\n2020-01-02,10,7\n",
        "Date,Close,Adj Close\n2020-01-02 00:00:00-05:00,10,7\n",
    ],
)
def test_the_adjusted_close_wins(read, text):
    assert read({"prices/ZZ.csv": text}).sql(PRICES).fetchall() == [("ZZ", date(2020, 1, 2), 7)]


def test_a_column_for_each_asset(read):
    raw = read({"prices/many.csv": "Date,A,it's\n2020-01-02,1,\n"})
    assert raw.sql(PRICES).fetchall() == [("A", date(2020, 1, 2), 1), ("it's", date(2020, 1, 2), None)]


def test_rate_curves(read):
    raw = read(
        {
            "rates/gsw.csv": "Note: not official\n\nDate,BETA0,SVENY01,SVENY02\n2020-01-02,9,1.5,NA\n",
            "rates/swaps.csv": "date,tenor,rate\n2020-01-02,3M,0.01\n",
        }
    )
    assert raw.sql("select curve, tenor, rate from raw_rate_curves order by all").fetchall() == [
        ("swap", "3M", 0.01),
        ("zero", "1y", 1.5),
        ("zero", "2y", None),
    ]


def test_real_samples(read, reference):
    samples = reference / "samples"
    files = {f"prices/{name}": samples / name for name in ("SHY.csv", "aig.us.txt", "sp500_day_first.csv")}
    raw = read(files | {"macro/AAA.csv": samples / "AAA.csv"})
    first = "select symbol, min(date), arg_min(close, date), count(rejection) from raw_prices group by 1 order by 1"
    assert raw.sql(first).fetchall() == [
        ("SHY", date(2008, 12, 31), 77.120651, 0),
        ("aig.us", date(1984, 9, 7), 47.44, 0),
        ("sp500", date(1985, 1, 2), 165.3699951, 0),
    ]
    assert raw.sql(SERIES).fetchall()[0] == ("AAA", date(1959, 1, 1), 4.12)


@pytest.mark.parametrize(
    "labels", ["YY.Close,YY.Open", "Close_YY,High_YY", "PX_LAST,PX_VOLUME", "Close Price,Low Price"]
)
def test_the_close_is_found_among_the_fields_of_one_asset(read, labels):
    raw = read({"prices/YY.csv": f"Date,{labels}\n2020-01-02,1,2\n"})
    assert raw.sql(PRICES).fetchall() == [("YY", date(2020, 1, 2), 1)]


@pytest.mark.parametrize("labels", ["ZZ.Open,YY.Close", "High,Low", "ZZ,Volume"])
def test_the_fields_of_one_asset_are_not_taken_for_assets(read, labels):
    with pytest.raises(UserError, match="no table of a known layout"):
        read({"prices/ZZ.csv": f"Date,{labels}\n2020-01-02,1,2\n"})


@pytest.mark.parametrize("labels", ["LOW,OPEN", "High Beta,Low Volatility", "NDX Close,SPX Close"])
def test_assets_can_be_named_like_fields(read, labels):
    raw = read({"prices/many.csv": f"Date,{labels}\n2020-01-02,1,2\n"})
    assert [row[0] for row in raw.sql(PRICES).fetchall()] == labels.split(",")


def test_an_asset_named_value_does_not_hide_the_others(read):
    assert read({"prices/ZZ.csv": "Date,Value\n2020-01-02,1\n"}).sql(PRICES).fetchall() == [("ZZ", date(2020, 1, 2), 1)]
    with pytest.raises(UserError, match=r"'Value' could be .* beside 'Growth'"):
        read({"prices/styles.csv": "Date,Value,Growth\n2020-01-02,1,2\n"})


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("usd_swaps", "date,1y,10y\n2020-01-02,1,2\n", "is named for swap rates"),
        ("zero_curve", "date,tenor,rate\n2020-01-02,10Y,0.02\n", "is named for zero yields"),
    ],
)
def test_a_curve_in_the_other_kinds_layout_is_refused(read, name, text, message):
    with pytest.raises(UserError, match=message):
        read({f"rates/{name}.csv": text})
