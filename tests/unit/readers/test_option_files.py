from datetime import date

import pytest
from option_chains import as_cboe, as_optionsdx, chain

from tailhouse.errors import UserError
from tailhouse.readers.layouts.cboe_stamp import trade_date

CHAIN = chain("2024-03-05", ["2024-03-22"], strikes=[1900, 2000]).round(2)
DOWNLOAD = as_cboe(CHAIN, "SPXW", "March 5, 2024 at 5:34 PM EST")
QUOTES = "select date, expiry, option_type, strike, bid, ask, spot from raw_option_quotes order by all"


@pytest.mark.parametrize(
    ("stamp", "day"),
    [
        ("Mar 05 2024 @ 09:29 ET", "2024-03-04"),
        ("Mar 05 2024 @ 09:30 ET", "2024-03-05"),
        ("Date: March 5, 2024 at 12:10\u202fAM EST", "2024-03-04"),
        ("Date: March 5, 2024 at 12:10 PM EST", "2024-03-05"),
        ("Date: March 31 2024, 8:09 PM EDT", "2024-03-28"),
        ("Date: 5 March 2024, 7:00 am PST", "2024-03-05"),
        ("Date: 6 March 2024, 19:41 GMT+5:30", "2024-03-05"),
        ("Date: 5 April 2024, 9:41 UTC−4", "2024-04-05"),
        ("Date: 5 de enero de 2024, 4:11 p. m. GMT-5", "2024-01-05"),
        ("Date: 5. März 2024 um 15:10 MEZ", "2024-03-04"),
        ("Date: 1er août 2024 à 18:00 UTC−4", "2024-08-01"),
        ("Date: 5 juillet 2024 à 18 h 00 UTC−4", "2024-07-05"),
        ("Date: 2024年3月5日 GMT-5 下午4:30", "2024-03-05"),
    ],
)
def test_the_trade_date_is_the_last_session_that_had_opened(stamp, day):
    assert trade_date(stamp) == date.fromisoformat(day)


@pytest.mark.parametrize(
    "stamp",
    ["5 March 2024, 19:41", "03/05/2024 16:00 EST", "5 березня 2024, 16:00 GMT-5", "0001-01-01 0:00 GMT+14", ""],
)
def test_an_unclear_stamp_is_not_guessed(stamp):
    assert trade_date(stamp) is None


def test_a_files_name_overrides_its_stamp_and_its_folder_does_not(read):
    raw = read({"options/2020-01-02/quotedata.csv": DOWNLOAD, "options/spx_2024-03-04.csv": DOWNLOAD})
    assert raw.sql("select distinct path, date from raw_option_quotes order by path").fetchall() == [
        ("options/2020-01-02/quotedata.csv", date(2024, 3, 5)),
        ("options/spx_2024-03-04.csv", date(2024, 3, 4)),
    ]


def test_an_unreadable_stamp_asks_for_the_date(read):
    with pytest.raises(UserError, match=r"quotedata.csv: its download time 'Date: soon'.*file's name"):
        read({"options/quotedata.csv": as_cboe(CHAIN, "SPXW", "soon")})


def test_a_download_survives_a_european_spreadsheet(read):
    lines = DOWNLOAD.splitlines()
    saved = [line.replace(",", ";") for line in lines[:4]]
    saved += [line.replace(",", ";").replace(".", ",") for line in lines[4:]]
    expected = read({"options/a.csv": DOWNLOAD}).sql(QUOTES).fetchall()
    assert expected[0] == (
        date(2024, 3, 5),
        date(2024, 3, 22),
        "C",
        1900000,
        CHAIN.call_bid[0],
        CHAIN.call_ask[0],
        2000,
    )
    assert read({"options/a.csv": "\r\n".join(saved).encode("utf-16")}).sql(QUOTES).fetchall() == expected


def test_a_line_that_is_cut_off_or_garbled_is_rejected(read):
    raw = read({"options/a.csv": DOWNLOAD.replace("SPXW240322P01900000", "#REF!")[:-4]})
    assert raw.sql("select rejection, count(*) from raw_option_quotes group by all order by all").fetchall() == [
        ("expiry is missing", 1),
        ("the row has fewer cells than the header", 2),
        (None, 1),
    ]


def test_optionsdx_takes_its_underlying_from_the_path(read):
    raw = read({"options/tsla_eod_202403.txt": as_optionsdx(CHAIN), "options/SPY/march.csv": as_optionsdx(CHAIN)})
    assert raw.sql("select ticker, count(bid) from raw_option_quotes group by all order by all").fetchall() == [
        ("spy", 4),
        ("tsla", 4),
    ]
    with pytest.raises(UserError, match="does not name its underlying"):
        read({"options/data.csv": as_optionsdx(CHAIN)})


def test_each_optionmetrics_table_is_told_apart(read):
    files = {
        "optionmetrics_surface": "secid,date,days,delta,impl_volatility,impl_strike,cp_flag\n1,20200102,30,50,.2,9,C",
        "optionmetrics_standardized": "secid,date,days,strike_price,impl_volatility,delta\n1,20200102,30,9,.2,.51",
        "optionmetrics_forwards": "secid,date,expiration,AMSettlement,ForwardPrice\n1,20200102,20200117,1,9",
        "optionmetrics_closes": "secid,date,ticker,low,high,open,close,volume,return\n1,20200102,A,8,9,8,9,0,.01",
        "optionmetrics_dividends": "secid,date,rate\n1,20200102,1.9",
        "optionmetrics_zero_curve": "date,days,rate\n20200102,7,1.5",
        "optionmetrics_securities": "secid,cusip,ticker,sic,index_flag\n1,12345E10,A,9999,0",
        "bill_rates": "date,TB_WK4\n20200102,1.5",
    }
    raw = read({f"options/{name}.csv": text for name, text in files.items()})
    assert dict(raw.sql("select path, layouts from raw_files").fetchall()) == {
        f"options/{name}.csv": [name] for name in files
    }


def test_standardized_options_are_no_surface_without_their_strikes(read):
    raw = read({"options/a.csv": "secid,date,days,impl_volatility,delta,vega\n1,20200102,30,.2,.51,9"})
    assert raw.sql("select quantity from raw_option_values").fetchall() == [("standardized",)]


def test_bill_rates_need_no_header(read):
    raw = read({"options/discount.csv": "20200102,1.5\n20200103,1.6\n"})
    assert raw.sql("select date, value from raw_option_values order by date").fetchall() == [
        (date(2020, 1, 2), 1.5),
        (date(2020, 1, 3), 1.6),
    ]


@pytest.mark.parametrize("text", ["date,close\n20200102,3.2", "secid,ticker,date,strike_price,close\n1,A,20200102,9,1"])
def test_other_tables_are_not_taken_for_rates_or_closes(read, text):
    with pytest.raises(UserError, match="no table of a known layout"):
        read({"options/a.csv": text})
