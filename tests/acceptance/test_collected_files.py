"""Folders as people collect them: returns, facts about stocks, snapshots, and files that mean something else."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from option_chains import as_cboe, as_plain, chain

from harness import BuildError
from tailhouse.errors import UserError
from tailhouse.numerics.nyse_calendar import trading_days

SELECT = """+asset_returns +hellinger_monthly +int_hellinger_measures +catfin_monthly +int_declared_measures
    +stock_industries +stock_returns_daily +stock_returns_monthly +stock_cleaning +option_snapshots +int_option_quotes
    +int_volatility_samples +int_asset_days"""
SESSIONS = pd.DatetimeIndex(trading_days())
DAYS = SESSIONS[(SESSIONS >= "2019-01-01") & (SESSIONS < "2019-07-01")]
RANDOM = np.random.default_rng(14)
RETURNS = pd.DataFrame(RANDOM.normal(0, 0.01, (len(DAYS), 10)), DAYS.rename("date")).add_prefix("F").round(4)
RETURNS -= RETURNS.mean().round(4)
CLOSES = 100 * (1 + RETURNS.F0).cumprod()
FLAGS = "sharetype,securitytype,securitysubtype,usincflg,issuertype,primaryexch,conditionaltype,tradingstatusflg"


def as_french(table):
    return "Prose\n\n" + (100 * table).set_axis(table.index.strftime("%Y%m%d").rename("")).to_csv(float_format="%.2f")


def prices():
    late = DAYS >= "2019-06-25"
    weekly = CLOSES.where(DAYS.day_of_week == 2)
    return pd.DataFrame(
        {
            "SOUND": CLOSES,
            "CLOSURE": CLOSES.where((DAYS < "2019-02-04") | (DAYS > "2019-02-08")),
            "CRASH": CLOSES.where(~late, CLOSES / 4),
            "PEGGED": 1 + RETURNS.F0 / 100,
            "WEEKLY": weekly,
            "THEN_WEEKLY": CLOSES.where(DAYS < "2019-05-25", weekly),
            "THRICE_A_WEEK": CLOSES.where(DAYS.day_of_week % 2 == 0),
            "FILLED_IN": weekly.ffill(),
            "POUNDS": CLOSES.where(~late, CLOSES / 100),
            "ONE_IN_PENCE": CLOSES.where(DAYS != "2019-03-05", CLOSES * 100),
            "SPLIT": CLOSES.where(~late, CLOSES / 10),
            "NET": RETURNS.F0,
            "GROSS": 1 + RETURNS.F0,
        }
    ).to_csv()


def snapshots():
    friday = chain("2024-03-01", ["2024-03-22"], strikes=range(1900, 2100, 20))
    later = chain("2024-03-01", ["2024-03-22"], alpha=9, strikes=range(1900, 2120, 20))
    april = chain("2024-03-01", ["2024-04-19"], strikes=[2000])
    timed = as_plain(friday, "DDD").replace("03/01/2024", "2024-03-01 10:00")
    return {
        "options/a_sunday.csv": as_cboe(later, "AAA", "March 3, 2024 at 9:00 PM EST"),
        "options/a_friday.csv": as_cboe(friday, "AAA", "March 1, 2024 at 8:00 PM EST"),
        "options/a_morning.csv": as_cboe(later, "AAA", "March 1, 2024 at 10:00 AM EST"),
        "options/a_april.csv": as_cboe(april, "AAA", "March 1, 2024 at 8:05 PM EST"),
        "options/b_no_bids.csv": as_cboe(friday.assign(put_bid=0), "BBB", "March 1, 2024 at 4:05 PM EST"),
        "options/b_saturday.csv": as_cboe(later, "BBB", "2024년 3월 2일 오후 9:00 GMT+9"),
        "options/c_2024-03-01_1200.csv": as_plain(later, "CCC"),
        "options/c_2024-03-01_1545.csv": as_plain(friday, "CCC"),
        "options/d.csv": timed
        + as_plain(later, "DDD").replace("03/01/2024", "2024-03-01T20:55:00Z").partition("\n")[2],
    }


FILES = {
    "french/F-F_Research_Data_Factors_daily.csv": as_french(pd.DataFrame({"Mkt-RF": RETURNS.F0, "RF": 0.0001})),
    "french/25_Portfolios_5x5_Daily.csv": as_french(RETURNS),
    "returns/10_Industry_Portfolios_daily.csv": RETURNS.to_csv(),
    "returns/hedge_funds_percent.csv": """fund,date,return
        macro,2019-01-31,1.5
        macro,2019-02-28,-2.25
        macro,2019-03-29,-99.99
        macro,2019-04-29,0.5""",
    "returns/styles.csv": "date,Growth (%),Value (%)\n2019-01-31,0.2,0.1\n2019-02-28,0.1,0.2",
    "returns/logs.csv": "month,log_return\n201901,-1.5\n201902,0.02",
    "returns/bonds.csv": "month,ret\n201901,0.01\n201902,0.02\n201903,0.03",
    "returns/mixed.csv": pd.DataFrame({"DAY": RETURNS.F1, "MONTH": RETURNS.F2.groupby(DAYS.month).tail(1)}).to_csv(),
    "prices/table.csv": prices(),
    **snapshots(),
    "stocks/closes.csv": """ticker,date,close
        A,2019-01-17,100
        A,2019-01-18,100
        A,2019-01-21,110
        A,2019-01-22,121""",
    "stocks/returns.csv": "ticker,date,ret\nB,2019-01-21,0.1\n"
    + "".join(f"{stock},2019-01-{day},0.1\n" for stock in "BCD" for day in (18, 22))
    + "".join(f"{stock},2019-02-{day},{ret}\n" for stock in "BCD" for day, ret in ((15, 0.1), (18, 0)))
    + "".join(f"{stock},2019-05-{day},0.1\n" for stock in "BCD" for day in (24, 27)),
    "stocks/months.csv": "ticker,date,ret,sic\n"
    + "".join(
        f"{stock},{day},0.01,{'2000' * (stock == 'OWN')}\n"
        for stock in ("OWN", "UNDATED", "MOVED", "LEFT", "BANKS", "EITHER", "SECTOR", "UNKNOWN")
        for day in ("2019-01-31", "2019-02-28", "2019-03-29", "2019-04-29")
    ),
    "stocks/monthly/GONE.csv": "date,ret\n2019-01-31,0.01\n2019-02-12,-0.9",
    "stocks/msf.csv": "permno,date,ret\n"
    + "".join(f"{permno},{day},0.01\n" for permno in (7, 8) for day in ("2019-02-28", "2019-03-29", "2019-04-12")),
    "stocks/codes.csv": """CIK|Ticker|SIC
        1|own|6020
        2|undated|6020
        3|moved|2000
        4|banks|6020
        5|banks|6021
        6|either|6020
        7|either|2000""",
    "stocks/sectors.csv": """ticker,start_date,end_date,sector
        MOVED,2019-02-15,,Financials
        MOVED,2019-03-15,,Energy
        LEFT,2018-01-01,2019-02-27,Real Estate
        SECTOR,2018-01-01,9999-12-31,Non-financial""",
    "stocks/some_flags.csv": "permno,dlycaldt,dlyret,sharetype,primaryexch,dlydelflg\n"
    + "".join(f"{permno},2019-03-04,0.01,NS,N,N\n" for permno in (1, 2, 3)),
    "stocks/whole_flags.csv": f"""permno,dlycaldt,dlyret,{FLAGS}
        1,2019-03-04,0.01,NS,EQTY,COM,Y,CORP,Q,RW,A
        2,2019-03-04,0.01,NS,FUND,ETF,Y,CORP,N,RW,A
        3,2019-03-04,0.01,NS,EQTY,COM,Y,CORP,N,RW,H""",
}


@pytest.fixture(scope="module")
def built(build):
    return build(FILES, " ".join(SELECT.split()))


def test_returns_are_read_long_or_wide_with_their_unit_and_frequency(built):
    query = "select date, total_return, status from asset_returns where asset_id = ? order by date"
    assert built.rows(query, "MACRO") == [
        (date(2019, 1, 1), 0.015, "ok"),
        (date(2019, 2, 1), -0.0225, "ok"),
        (date(2019, 3, 1), None, "missing"),
        (date(2019, 4, 1), None, "unfinished_month"),
    ]
    assert [row[1] for row in built.rows(query, "BONDS")] == [0.01, 0.02, 0.03]
    firsts = [built.rows(query, asset)[0][1] for asset in ("GROWTH", "VALUE", "LOGS")]
    assert firsts == pytest.approx([0.002, 0.001, np.expm1(-1.5)])
    counts = """select asset_id, frequency, count(*) from asset_returns
        where asset_id in ('DAY', 'MONTH', 'F3') group by all order by all"""
    assert built.rows(counts) == [("DAY", "daily", len(DAYS)), ("F3", "daily", len(DAYS)), ("MONTH", "monthly", 6)]


def test_a_file_of_returns_is_a_basis_like_one_of_frenchs(built):
    query = "select list(tail_risk order by month) from hellinger_monthly where measure_id = ? and status = 'ok'"
    french = built.value(query, "hellinger")
    assert len(french) >= 4
    assert built.value(query, "hellinger_industries") == pytest.approx(french, rel=1e-8)


def test_prices_that_are_not_daily_closes_in_one_unit_have_a_status(built):
    query = "select asset_id, arg_max(status, as_of_date) from intermediate.int_volatility_samples group by asset_id"
    assert dict(built.rows(query)) == {
        **dict.fromkeys(("SOUND", "CLOSURE", "CRASH", "PEGGED"), "ok"),
        **dict.fromkeys(("WEEKLY", "THEN_WEEKLY", "THRICE_A_WEEK", "FILLED_IN"), "not_daily"),
        **dict.fromkeys(("POUNDS", "ONE_IN_PENCE", "SPLIT"), "unit_break"),
        **dict.fromkeys(("NET", "GROSS"), "looks_like_returns"),
    }


def test_a_fault_leaves_the_days_before_it_alone(built):
    query = "select min(date) from intermediate.int_volatility_returns_daily where asset_id = 'POUNDS' and fault > ''"
    assert built.value(query) == date(2019, 6, 25)


def test_daily_risk_takes_no_step_from_such_prices_for_a_days_return(built):
    assets = dict(built.rows("select asset_id, arg_max(status, date) from intermediate.int_asset_days group by all"))
    statuses = [assets[name] for name in ("SOUND", "WEEKLY", "FILLED_IN", "GROSS", "POUNDS")]
    assert statuses == ["ok", "not_daily", "not_daily", "looks_like_returns", "unit_break"]


def test_the_usable_snapshot_nearest_the_close_stands(built):
    assert built.rows(
        "select path[9:], strftime(quoted_at, '%a %H:%M'), status from option_snapshots order by all"
    ) == [
        ("a_april.csv", "Fri 20:05", "used"),
        ("a_friday.csv", "Fri 20:00", "used"),
        ("a_morning.csv", "Fri 10:00", "not_nearest_the_close"),
        ("a_sunday.csv", "Sun 21:00", "not_nearest_the_close"),
        ("b_no_bids.csv", "Fri 16:05", "too_few_prices"),
        ("b_saturday.csv", "Sat 07:00", "used"),
        ("c_2024-03-01_1200.csv", "Fri 12:00", "not_nearest_the_close"),
        ("c_2024-03-01_1545.csv", "Fri 15:45", "used"),
        ("d.csv", "Fri 10:00", "not_nearest_the_close"),
        ("d.csv", "Fri 15:55", "used"),
    ]
    assert dict(built.rows("select path[9:], count(mid) from intermediate.int_option_quotes group by path")) == {
        "a_april.csv": 2,
        "a_friday.csv": 20,
        "b_saturday.csv": 22,
        "c_2024-03-01_1545.csv": 20,
        "d.csv": 22,
    }


def test_either_of_two_ciz_extracts_can_rule_a_stock_out(built):
    assert built.rows("select stock_id, exchange from stock_returns_daily where date = '2019-03-04'") == [
        ("1", "Nasdaq")
    ]


def test_a_holiday_is_no_day_of_the_panel_and_its_return_is_not_lost(built):
    query = "select stock_id, total_return from stock_returns_daily where date = '2019-01-22'"
    assert dict(built.rows(query)) == pytest.approx({"A": 0.21, "B": 0.21, "C": 0.1, "D": 0.1})
    # On Memorial Day every stock moved, as those of another exchange would.
    holidays = "select distinct date from stock_returns_daily anti join intermediate.int_trading_days using (date)"
    assert built.rows(holidays) == [(date(2019, 5, 27),)]


def test_an_unfinished_month_is_left_out_but_not_a_stocks_last_return(built):
    assert built.value("select max(month) from stock_returns_monthly") == date(2019, 3, 1)
    assert built.value("select min(total_return) from stock_returns_monthly where stock_id = 'GONE'") == -0.9


def test_every_row_that_is_set_aside_is_counted(built):
    counts = dict(built.rows("select rule, sum(row_count) from stock_cleaning where effect <> 'changed' group by rule"))
    read = counts.pop("read")
    assert counts == {
        **{"market_closed": 5, "unfinished_month": 10, "repeated": 3},
        **{"not_common_stock": 1, "not_trading_on_a_main_exchange": 1},
    }
    assert read - sum(counts.values()) == built.value("select count(*) from intermediate.int_stock_rows")


@pytest.mark.parametrize(
    ("stock", "sic", "is_financial"),
    [
        pytest.param("OWN", 2000, [False] * 3, id="the panel's own code comes first"),
        pytest.param("UNDATED", 6020, [True] * 3, id="an undated code holds throughout"),
        pytest.param("MOVED", 2000, [False, True, False], id="a dated sector holds from its date until the next"),
        pytest.param("LEFT", None, [True, True, None], id="a span holds to the end of its last month"),
        pytest.param("BANKS", None, [True] * 3, id="two financial codes"),
        pytest.param("EITHER", None, [None] * 3, id="codes that disagree"),
        pytest.param("SECTOR", None, [False] * 3, id="a denial"),
        pytest.param("UNKNOWN", None, [None] * 3, id="no facts"),
    ],
)
def test_facts_give_a_stock_its_industry(built, stock, sic, is_financial):
    query = """select first(sic order by month), list(is_financial order by month)
        from stock_returns_monthly where stock_id = ?"""
    assert built.rows(query, stock) == [(sic, is_financial)]


def test_undated_codes_make_their_measures_not_real_time(built):
    query = """select measure_id from intermediate.int_hellinger_measures where not is_real_time
        union select measure_id from intermediate.int_declared_measures where not is_real_time"""
    catfin = {"catfin", "catfin_pareto", "catfin_skewed_error", "catfin_empirical"}
    assert {name for (name,) in built.rows(query)} == {"hellinger_financial", "hellinger_real", *catfin}
    dated = "select distinct path, is_real_time from stock_industries order by path"
    assert built.rows(dated) == [("stocks/codes.csv", False), ("stocks/sectors.csv", True)]


def test_the_demos_own_codes_are_real_time(demo):
    assert demo.value("select bool_and(is_real_time) from measures where measure_id like '%catfin%'")


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (100 * RETURNS.F0, "too large for decimals.* `percent`"),
        (1 + RETURNS.F0, "seem to be gross"),
        (CLOSES, "seem to be prices. Move the file to prices/"),
        (RETURNS.F0.where(DAYS.day_of_week == 2), "7 days apart"),
    ],
    ids=["percent", "gross", "prices", "weekly"],
)
def test_values_that_are_not_decimal_returns_stop_the_build(built, values, message):
    try:
        with pytest.raises(BuildError, match=f"returns/new.csv gives BAD returns .*{message}"):
            table = pd.DataFrame({"GOOD": RETURNS.F1, "BAD": values})
            built.write({"returns/new.csv": table.to_csv()}).run("+int_asset_returns")
    finally:
        built.write({"returns/new.csv": None})


def test_a_panel_without_a_known_column_of_returns_does_not_pass_for_facts(read):
    with pytest.raises(UserError, match=r"stocks/panel\.csv"):
        read({"stocks/panel.csv": "ticker,date,sic,r\nA,2019-01-31,6020,0.01\nA,2019-02-28,6020,0.02"})
