"""Holdings files and awkward prices in one small warehouse, and the daily risk of the demo and of real data."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from harness import PROJECT, BuildError
from tailhouse import portfolio_risk
from tailhouse.build.summary import summary
from tailhouse.build.warehouse import connect
from tailhouse.demo.market import arch_series, sp500_closes

MARTS = [file.stem for file in sorted((PROJECT / "models/marts/portfolio").glob("*.sql"))]
SELECT = " ".join(f"+{name}" for name in MARTS)
SETTINGS = {"volatility_paths": 1000}
LAST_DAY = date(2001, 3, 15)
ONE_DAY = "horizon_days = 1 and tail_probability = 0.05"
A, B = sp500_closes()[:"2001-03-15"], arch_series("nasdaq")["Adj Close"][:"2001-03-15"]
FUND = sp500_closes()[:"2001-02"].resample("ME").last().pct_change().dropna()

BROKER = """"Positions for account Individual ...123 as of 04:00 PM ET"

"Symbol","Description","Qty (Quantity)","Price","Mkt Val (Market Value)","% of Acct (% of Account)"
"a","A INC","10","$400.00","$4,000.00","40%"
"A","A INC, a second lot","10","$400.00","$4,000.00","40%"
"BRK/B","B INC","-5","$200.00","($1,000.00)","-10%"
"Cash & Cash Investments","--","--","--","$3,000.00","30%"
"Account Total","--","--","--","$10,000.00","--"

"The data in this file is for information only."
"""
HOLDINGS = {
    "portfolios/broker.csv": BROKER,
    "portfolios/decimals.csv": "ticker,weight\nA,0.8\nBRK-B,-0.1\n",
    "portfolios/signs.csv": "Ticker;Weight;Side\nA;80,0%;Long\nBRK.B;10,0%;Short\nUSD;30,0%;Long\n;100,0%;\n",
    "portfolios/bare.csv": "symbol,weight\nA,80\nBRK-B,-10\ncash,30\nTotal,100\n",
    "portfolios/shares.csv": "ticker,shares\nA,3\nBRK-B,1\nCASH,500\n",
    "portfolios/books.csv": """portfolio,date,ticker,weight
alone,1999-01-04,A,1
changing,2000-06-01,A,1
changing,2001-02-17,BRK-B,0.5
typo,2001-03-01,A,0.5
typo,2001-03-01,APPL,0.5
nothing,2001-03-01,ZZZ,1
today,2001-03-16,A,1
stale,2001-03-01,ENDED,1
funds,1999-01-04,FUND,0.5
funds,1999-01-04,A,0.5
""",
    "portfolios/debt.csv": "ticker,value\nA,100\nCASH,-200\n",
    "portfolios/old.csv": "ticker,weight\nA,0.5\nENDED,0.5\n",
}


def price_files(last):
    day = pd.Series(np.arange(len(A)), A.index)
    table = pd.DataFrame(
        {
            "A": A,
            "BRK-B": B,
            "ENDED": A[:"2000-10-31"],
            "SHORT": A["2001":],
            "FLAT": A * 0 + 5,
            "GAP": A.where(~day.between(400, 420)),
            "WEEKLY": A[::5],
            "PENCE": A.where(day < 500, 100 * A),
        }
    )
    return {
        "prices/table.csv": table[:last].to_csv(),
        "prices/simulated/MADE.csv": A[:last].rename("Close").to_csv(),
        "returns/daily.csv": A[:last].pct_change().dropna().rename("DAILY").to_csv(),
        "returns/monthly.csv": FUND[:last].rename("FUND").to_csv(),
    }


@pytest.fixture(scope="module")
def built(build):
    return build(price_files(str(LAST_DAY)) | HOLDINGS, SELECT, SETTINGS)


def weights(built, portfolio, day=LAST_DAY):
    query = "select asset_id, weight from portfolio_weights_daily where portfolio_id = ? and date = ?"
    return dict(built.rows(query, portfolio, day))


def var_of(built, asset):
    query = f"select date, value_at_risk from risk_daily where asset_id = ? and {ONE_DAY} order by date"
    return built.frame(query, asset).set_index("date").value_at_risk


def test_every_way_of_writing_one_portfolio_gives_one_risk(built):
    for name in ("BROKER", "SIGNS", "BARE"):
        assert weights(built, name) == pytest.approx({"A": 0.8, "BRK-B": -0.1, "CASH": 0.3})
        np.testing.assert_allclose(var_of(built, name), var_of(built, "DECIMALS"), rtol=1e-6)
    for name in ("ALONE", "DAILY"):
        np.testing.assert_allclose(var_of(built, name)[1 - len(A) :], var_of(built, "A")[1:], rtol=1e-5)


def test_the_python_function_gives_the_warehouses_numbers(built):
    risk = portfolio_risk(pd.DataFrame({"A": A, "B": B}).pct_change(), {"A": 0.8, "B": -0.1}, paths=1000)
    order = "order by date, horizon_days, tail_probability"
    stored = built.frame(f"from risk_daily where asset_id = 'DECIMALS' {order}")
    np.testing.assert_allclose(risk.daily.expected_shortfall, stored.expected_shortfall, rtol=1e-6)
    parts = built.frame("from risk_contributions where portfolio_id = 'DECIMALS' order by 2, 4, 5")
    np.testing.assert_allclose(risk.contributions.shortfall_contribution, parts.shortfall_contribution, rtol=1e-5)


def test_shares_drift_with_prices_and_dated_holdings_change(built):
    worth = 3 * A + B + 500
    assert weights(built, "SHARES")["A"] == pytest.approx(3 * A.iloc[-1] / worth.iloc[-1])
    returns = built.frame("select total_return from risk_returns where asset_id = 'SHARES' order by date")
    np.testing.assert_allclose(returns.total_return, worth.pct_change(), atol=1e-12)
    assert var_of(built, "CHANGING").dropna().index[0] == pd.Timestamp("2000-06-01")
    assert [weights(built, "CHANGING", date(2001, 2, day)) for day in (16, 20)] == [{"A": 1}, {"BRK-B": 0.5}]


def test_whatever_cannot_be_forecast_says_why(built):
    statuses = {
        **dict.fromkeys(("A", "BRK-B", "GAP", "MADE", "DAILY", "TODAY", "OLD"), "ok"),
        **{"SHORT": "too_short", "FLAT": "constant", "WEEKLY": "not_daily", "PENCE": "unit_break"},
        **{"FUND": "monthly_data", "FUNDS": "monthly_data", "DEBT": "no_net_value", "STALE": "stale_prices"},
        **dict.fromkeys(("TYPO", "NOTHING"), "unknown_ticker"),
    }
    latest = dict(built.rows(f"select asset_id, arg_max(status, date) from risk_daily where {ONE_DAY} group by all"))
    assert {name: latest[name] for name in statuses} == statuses
    assert built.value(f"select count(*) from risk_daily where status = 'has_gaps' and {ONE_DAY}") == 1
    assert built.rows("select distinct asset_id from risk_daily where is_simulated") == [("MADE",)]
    assert {name for (name,) in built.rows("select asset_id from risk_backtests")} == latest.keys()


def test_an_unknown_ticker_and_prices_that_end_early_are_named(built):
    query = f"select asset_id, weight, status from risk_contributions where portfolio_id = 'TYPO' and {ONE_DAY}"
    assert built.rows(query) == [("A", 0.5, "another_holding_lacks_prices"), ("APPL", 0.5, "unknown_ticker")]
    with connect(built.path) as connection:
        said = summary(connection)
    assert "TYPO holds APPL" in said and "OLD holds ENDED, whose prices end on 2000-10-31" in said


def test_backtests_count_the_breaches_of_closes(built):
    series = "asset_id = 'A' and horizon_days = 10 and tail_probability = 0.05"
    query = f"select date, value_at_risk from risk_daily where {series}"
    margins = (1 - A.shift(-10) / A - built.frame(query).set_index("date").value_at_risk).dropna()
    query = f"select forecast_count, breach_count from risk_backtests where {series}"
    assert built.rows(query) == [(len(margins), (margins > 0).sum())]


def test_a_cut_changes_no_earlier_row_and_an_update_ends_as_a_full_build(built, tmp_path):
    cut = built.with_planted("select 1", tmp_path)
    cut.write(price_files("2001-02-21")).run(SELECT, SETTINGS)
    rows = "from risk_daily where date <= '2001-02-21' and horizon_days <= 10 order by all"
    assert cut.rows(rows) == built.rows(rows)
    cut.write(price_files(str(LAST_DAY))).run(SELECT, SETTINGS)
    assert [cut.outcomes[name] for name in ("est_asset_risk", "est_portfolio_risk")] == ["UPDATED"] * 2
    for mart in MARTS:
        assert cut.rows(f"from {mart} order by all") == built.rows(f"from {mart} order by all") != [], mart


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("bad", "ticker,weight\nA,half\nBRK-B,0.5\n", 'cannot be read: amount is not a number, in "half"'),
        ("bad", "ticker,value\nA,\nBRK-B,5\n", "cannot be read: amount is missing"),
        ("bad", "ticker,weight\nA,60\nBRK-B,30\n", "add up to 90"),
        ("bad", "ticker,value\nA,60\n,30\n", "a row without a ticker, for 30"),
        ("a", "ticker,weight\nA,1\n", "a portfolio A, which is also an asset"),
        ("more/old", "ticker,weight\nGAP,1\n", "give different holdings of OLD"),
        ("alone", "ticker,weight\nGAP,1\n", "without a date, and others have one"),
    ],
)
def test_holdings_that_could_be_misread_stop_the_build(built, tmp_path, name, text, message):
    copy = built.with_planted("select 1", tmp_path).write({f"portfolios/{name}.csv": text})
    try:
        with pytest.raises(BuildError, match=rf"portfolios/{name}\.csv.*{message}"):
            copy.run("raw_files raw_holdings stg_portfolios__holdings int_holdings", SETTINGS)
    finally:
        copy.write({f"portfolios/{name}.csv": None})


def test_each_data_test_can_fail(built, tmp_path):
    planted = built.with_planted(
        """update risk_contributions set shortfall_contribution = 0 where asset_id = 'A';
        update estimates.est_asset_risk set expected_shortfall = value_at_risk / 2 where asset_id = 'A'""",
        tmp_path,
    )
    tests = {
        "contributions_add_up_to_the_shortfall",
        "daily_shortfall_lies_between_var_and_the_whole_value_or_a_status_says_why",
    }
    assert built.failing_tests(" ".join(tests)) == set()
    assert planted.failing_tests(" ".join(tests)) == tests


def test_long_run_var_is_one_number_in_every_table(demo):
    daily = "select date, value, value_low, value_high from measures_daily where measure_id = 'long_run_var_spx'"
    days = demo.frame(f"{daily} order by date").set_index("date")
    monthly = "select value, value_low, value_high from measures_monthly where measure_id = 'long_run_var_spx'"
    np.testing.assert_allclose(
        days.resample("MS").last(), demo.frame(f"{monthly} and status = 'ok' order by month"), 1e-9
    )
    year = "asset_id = 'SPX' and horizon_days = 252 and tail_probability = 0.01"
    assert days.value.tolist() == demo.frame(f"from risk_daily where {year} order by date").value_at_risk.tolist()
    assert ((days.value_low < days.value) & (days.value < days.value_high)).all()
    assert days.value["2008-10-15"] > days.value["2008-10-14"] + 0.02


def test_the_demos_portfolio_is_real_and_has_every_horizon(demo):
    query = "select count(shortfall_contribution), bool_or(is_simulated) from risk_contributions"
    assert demo.rows(f"{query} where portfolio_id = 'EXAMPLE'") == [(4 * 5 * 3, False)]


def test_real_assets_are_breached_at_about_the_promised_rate(real):
    query = """select tail_probability, sum(breach_count) / sum(forecast_count), count(*)
        from risk_backtests where horizon_days = 1 and status = 'ok' group by all"""
    assets = real.value("select count(distinct asset_id) from asset_prices_daily")
    assert sorted(real.rows(query)) == [(tail, pytest.approx(tail, rel=0.1), assets) for tail in (0.01, 0.025, 0.05)]
    crash = var_of(real, "SPX")["1987-10-16":"1987-10-19"]
    assert crash.iloc[1] > 2.5 * crash.iloc[0]


def test_eq_42s_t_statistics_are_of_the_outer_product_kind(real):
    query = """select list(outer_product_t_statistic order by parameter) from volatility_parameters
        where asset_id = 'SPX' and model = 'asqgarch_m' and as_of_date = '2010-11-30'
            and parameter in ('gamma', 'omega', 'risk_aversion')"""
    # Computed without Tailhouse's code. The paper has 15.9, 12.53 and 3.46.
    assert real.value(query) == pytest.approx([15.89, 12.67, 3.07], rel=0.02)
