"""The rules for option quotes, on small simulated files. Each case has an underlying or a day of its own."""

from datetime import date

import numpy as np
import option_chains as chains
import pandas as pd
import pytest
from option_chains import ALPHA, PHI, SPOT, as_optionmetrics, as_plain, chain

from harness import BuildError
from tailhouse.options.black import black_price

MARTS = "+path:models/marts/options +int_options_measures +int_options_measure_values +int_options_reproduced"
DAY, EXPIRIES = "2024-03-05", ["2024-03-22", "2024-03-28", "2024-04-12"]
CHAIN = chain(DAY, EXPIRIES, rate=0.05)
# Wednesday to Tuesday, over a month's end, with a tail that thins each day.
WEEK = {"2012-05-30": 10, "2012-05-31": 12, "2012-06-01": 14, "2012-06-04": 16, "2012-06-05": 18}

CASES = """\
secid,date,symbol,exdate,cp_flag,strike_price,best_bid,best_offer,impl_volatility,optionid,am_settlement,ss_flag
108105.0,20190304,SPX 190315P2500000,20190315,P,2500000,1,2,-99.99,1,1,0
108105.0,20190304,SPXW 190315P2500000,20190315,P,2500000,3,4,,2,0,0
108105.0,20190304,SPXW 190315P2500000,20190315,P,2500000,3,4,,2,0,0
108105.0,20190304,SPXQ 190315P2500000,20190315,P,2500000,5,6,NaN,3,0,0
108105.0,20190304,SPX1 190315P2500000,20190315,P,2500000,7,8,NaN,0,0,1
108105.0,20190304,SPX 190420P2500000,20190420,P,2500000,9,10,NaN,4,1,0
108105.0,20190304,SPXW 190322P2500000,20190322,P,2500000,9,10,NaN,5,0,0
"""


def figure_1():
    """The figure's puts, and two options at the money that have the volatility of its adjusted moneyness."""
    at_the_money = black_price(
        chains.FIGURE_1_FORWARD, [1865, 1870], 8 / 252, chains.FIGURE_1_VOLATILITY, [False, True]
    )
    quotes = [*(("P", *put) for put in chains.FIGURE_1.items()), *zip("PC", [1865, 1870], at_the_money, strict=True)]
    return "secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,forward_price\n" + "".join(
        f"108105,20140506,20140517,{side},{strike}000,0.05,{round(2 * mid - 0.05, 6)},{chains.FIGURE_1_FORWARD}\n"
        for side, strike, mid in quotes
    )


def white_paper_files():
    """Section 3.1's four files, for a chain without calls."""
    puts = chain("1996-01-04", ["1996-01-19", "1996-02-16"], rate=0.05)
    options = "secid,date,symbol,exdate,last_date,cp_flag,strike_price,best_bid,best_offer,volume,open_interest,"
    options += "impl_volatility,optionid,index_flag,issuer,exercise_style\n" + "".join(
        f"77,19960104,09A{row.Index}.1A,{row.expiry + pd.Timedelta(days=1):%Y%m%d},,P,{row.strike}000,{row.put_bid},"
        f'{row.put_ask},0,5,,{row.Index},1,"AN INDEX, SIMULATED",E\n'
        for row in puts.itertuples()
    )
    surface = "secid,date,days,delta,impl_volatility,impl_strike,impl_premium,dispersion,cp_flag,cusip,ticker,sic\n"
    surface += "".join(
        f"77,19960104,{days},{delta},{volatility},1,1,0,{'C' if delta > 0 else 'P'},1,OLD,9999\n"
        for days, delta, volatility in [(30, 50, 0.12), (30, -50, 0.14), (30, -25, 0.3), (60, 50, 0.4)]
    )
    return {
        "options/paper/options.csv": options,
        "options/paper/volatility.csv": surface,
        "options/paper/price.csv": "secid,date,ticker,low,high,open,close,return\n77,19960104,OLD,1,1,1,2000,0",
        "options/paper/discount.csv": "19960102,4\n19960103,5\n19960105,9\n",
    }


def fund(is_american):
    """Calls on a fund without dividends are never exercised early, so they follow from European puts."""
    expiries = ["2024-03-13", "2024-03-20", "2024-03-27", "2024-04-04", "2024-04-11", "2024-04-18"]
    slices = []
    for _, rows in chain(DAY, expiries, rate=0.05, strikes=range(1300, 2200, 10)).groupby("expiry"):
        days, strikes = round(252 * rows.years.iloc[0]), rows.strike.to_numpy()
        rate = -np.log(rows.discount.iloc[0]) * 252 / days
        calls = chains.levy_puts(strikes, days, rate, False) + SPOT - strikes * rows.discount
        slices.append(rows.assign(put=chains.levy_puts(strikes, days, rate, is_american), call=calls))
    return chains.quoted(pd.concat(slices).query("put > 0.04"))


def flawed():
    rows = chain(DAY, ["2024-03-12", "2024-03-13", "2024-04-18", "2024-04-19"])
    rows.loc[rows.strike == 1500, "put_bid"] = 0
    rows.loc[rows.strike == 1480, "put_bid"] = 50
    rows.loc[rows.strike == 1460, "put_ask"] = np.nan
    # Equal mid prices whose floating-point sums differ, then a rise, then a fall that stays above the last one kept.
    for strike, quote in {1600: (0.001, 0.008), 1580: (0.004, 0.005), 1560: (0.01, 0.03), 1540: (0.01, 0.02)}.items():
        rows.loc[rows.strike == strike, ["put_bid", "put_ask"]] = quote
    return rows


def vix_example(reference):
    """The white paper's chains, dated so that both lie about as far out as its own."""
    columns = ["strike", "call_bid", "call_ask", "put_bid", "put_ask"]
    return pd.concat(
        pd.read_csv(reference / "reference" / f"{name}.dat", sep=r"\s+", names=columns).assign(
            date=date(2014, 9, 22), expiry=expiry
        )
        for name, expiry in (("vixnearterm", date(2014, 10, 17)), ("vixnextterm", date(2014, 10, 24)))
    )


def days_of_week(days):
    return {
        f"options/week/{day}.csv": as_plain(chain(day, ["2012-06-22", "2012-07-06"], WEEK[day]), "NDX", "NDXP")
        for day in days
    }


FILES = {
    "options/om.csv": as_optionmetrics(CHAIN, "AAA", 1),
    "options/ivydb.txt": chains.as_ivydb(CHAIN, 2),
    "options/securd.csv": "secid,ticker,index_flag\n2,BBB,0\n",
    "options/plain.csv": as_plain(CHAIN, "CCC"),
    "options/plain_again.csv": as_plain(CHAIN, "CCC"),
    "options/datashop.csv": chains.as_datashop(CHAIN, "DDD"),
    "options/eee_eod_202403.txt": chains.as_optionsdx(CHAIN),
    "options/quotedata.csv": chains.as_cboe(CHAIN, "FFF", "March 6, 2024 at 8:00 AM EST"),
    "options/zerocd.csv": "date,days,rate\n20240304,7,5\n20240304,90,5\n20190304,8,2\n20190304,28,3\n",
    "options/cases.csv": CASES,
    "options/fwdprd.csv": "secid,date,expiration,amsettlement,forwardprice\n108105,20190304,20190315,1,2790\n",
    "options/secprd.csv": "secid,date,close\n108105,20190304,2800\n",
    "options/idxdvd.csv": "secid,date,rate\n108105,20190304,2\n",
    "options/figure_1.csv": figure_1(),
    "options/european.csv": as_plain(fund(False), "EURO"),
    "options/american.csv": as_plain(fund(True), "AMER"),
    "options/flawed.csv": as_plain(flawed(), "FLAW"),
    "options/thin.csv": as_plain(chain(DAY, ["2024-03-22"], strikes=[1500, 1600, 1700, 1800, 1990, 2010]), "THIN"),
    **white_paper_files(),
    **days_of_week(WEEK),
}


@pytest.fixture(scope="module")
def built(build):
    return build(FILES, MARTS)


def test_figure_1(built):
    kept = "select list(strike order by strike desc) from option_quotes where date = '2014-05-06' and tail_use = 'kept'"
    assert built.value(kept) == chains.FIGURE_1_KEPT
    [tail] = built.rows("select alpha, phi, pair_count from left_tail_daily where date = '2014-05-06'")
    assert tail == pytest.approx((24.10, 28.58, 11), abs=0.005)
    scored = dict(built.rows("select statistic, reproduced from intermediate.int_options_reproduced"))
    assert (scored["Deep out-of-the-money puts with a bid"], scored["Puts kept"]) == (38, 12)
    assert scored["Adjusted moneyness at 1760"] == pytest.approx(-2.56, abs=0.005)


def test_every_layout_gives_the_same_index_and_the_planted_tails(built):
    rows = built.rows("""
        select l.alpha, l.phi, r.alpha, r.phi, ltv, atm_volatility, model_free_volatility, excess_shortfall
        from left_tail_daily as l join right_tail_daily as r using (underlying, date)
        join option_moments_daily using (underlying, date) join state_price_risk_daily using (underlying, date)
        where underlying in ('AAA', 'BBB', 'CCC', 'DDD', 'EEE', 'FFF') and date = '2024-03-05'""")
    assert rows == [rows[0]] * 6
    assert rows[0][:4] == pytest.approx((ALPHA, PHI, 1.4 * ALPHA, 0.7 * PHI), rel=1e-3)


def test_the_white_papers_four_files_are_enough(built):
    [slice_] = built.rows("""select distinct settlement, isodow(expiry), rate, rate_source, forward_source, is_index
        from option_slices where underlying = 'OLD'""")
    assert slice_ == ("PM", 5, 0.05, "bill_rates", "spot", True)
    [tail] = built.rows("select alpha, phi, theta from left_tail_daily where underlying = 'OLD'")
    assert tail == pytest.approx((ALPHA, PHI, 10 * 0.13 * np.sqrt(5 / 252)), rel=1e-3)


def test_settlements_and_contracts_are_never_averaged(built):
    quotes = """select underlying, settlement, listing, mid, tail_use from option_quotes
        where date = '2019-03-04' and expiry = '2019-03-15' order by all"""
    assert built.rows(quotes) == [
        ("SPX", "AM", 1, 1.5, "no_atm_volatility"),
        ("SPX", "PM", 1, 3.5, "no_atm_volatility"),
        ("SPX", "PM", 2, 5.5, "second_listing"),
        ("SPX", "PM", 3, 7.5, "nonstandard_contract"),
    ]


def test_clocks_rates_and_forwards(built):
    slices = """select expiry::varchar, trading_days, calendar_days, rate, forward_source, forward
        from option_slices where date = '2019-03-04' order by expiry, settlement"""
    morning, _, weekly, before_good_friday = built.rows(slices)
    assert morning[:3] + morning[4:] == ("2019-03-15", 9, pytest.approx(11 - 6.5 / 24), "vendor", 2790)
    assert weekly == pytest.approx(("2019-03-22", 14, 18, 0.025, "spot", 2800 * np.exp(0.005 * 18 / 365)))
    assert before_good_friday[:2] + before_good_friday[3:4] == ("2019-04-18", 33, 0.03)
    parity = "select forward, calendar_days from option_slices where underlying = 'AAA' and forward_source = 'parity'"
    forwards, days = np.array(built.rows(parity)).T
    assert forwards == pytest.approx(SPOT * np.exp(0.05 * days / 365))


def test_each_quote_says_why_it_is_left_out(built):
    uses = "select distinct tail_use from option_quotes where underlying = 'FLAW' and expiry = ?"
    assert built.rows(uses, "2024-03-12") == [("expiry_too_near",)]
    assert built.rows(uses, "2024-04-19") == [("expiry_too_far",)]
    assert ("kept",) in built.rows(uses, "2024-03-13")
    puts = """select strike, tail_use from option_quotes
        where underlying = 'FLAW' and expiry = '2024-04-18' and option_type = 'put'"""
    expected = {2100: "in_the_money", 1900: "not_deep", 1600: "kept", 1500: "no_bid", 1480: "crossed", 1460: "no_ask"}
    assert dict(built.rows(puts)).items() >= (expected | dict.fromkeys([1580, 1560, 1540], "not_cheaper")).items()


def test_a_thin_chain_says_what_it_lacks(built):
    assert built.rows("""select ltv, pair_count, tails.status, model_free_volatility, moments.status, horizon_method
        from left_tail_daily as tails join option_moments_daily as moments using (underlying, date)
        where underlying = 'THIN'""") == [(None, 3, "too_few_pairs", None, "too_few_strikes", "nearest_expiry")]


def test_thirty_days_are_interpolated_in_total_variance(built):
    days, *volatilities = np.array(
        built.rows(
            "select calendar_days, atm_volatility, volatility_90 from option_slices where underlying = 'AAA' order by 1"
        )
    ).T
    [row] = built.rows("select atm_volatility, volatility_90 from option_moments_daily where underlying = 'AAA'")
    assert row == pytest.approx([np.sqrt(np.interp(30, days, days * series**2) / 30) for series in volatilities])


def test_poolings(built):
    alphas = """select list(alpha order by date) from tail_estimates_daily
        where underlying = 'NDX' and side = 'left' and pooling = ?"""
    assert built.value(alphas, "daily") == pytest.approx([*WEEK.values()], rel=1e-3)
    weekly, trailing = built.value(alphas, "weekly"), built.value(alphas, "trailing")
    assert weekly[:3] == pytest.approx([12] * 3, rel=1e-3)
    assert 16 <= weekly[3] == weekly[4] <= 18
    assert trailing[::2] == pytest.approx([10, 12, 14], rel=1e-3)
    chosen = "select distinct underlying, pooling from left_tail_daily where underlying in ('AAA', 'NDX', 'SPX')"
    assert dict(built.rows(chosen)) == {"AAA": "weekly", "NDX": "weekly", "SPX": "daily"}
    real_time = dict(built.rows("select measure_id, is_real_time from intermediate.int_options_measures"))
    assert [real_time[name] for name in ("ltv_ndx", "ltv_trailing_ndx", "ltv_spx")] == [False, True, True]


def test_smoothing_and_month_ends(built):
    tails = built.frame("select ltv, ltv_smoothed from left_tail_daily where underlying = 'NDX' order by date")
    assert tails.ltv_smoothed.to_numpy() == pytest.approx(tails.ltv.rolling(5, min_periods=1).mean())
    assert built.rows("""select date, value from intermediate.int_options_measure_values
        where measure_id = 'ltv_ndx' and frequency = 'monthly'""") == [(date(2012, 5, 1), tails.ltv[1])]


def test_early_exercise_moves_the_index_by_the_documented_amount(built):
    measures = """select alpha, ltv, ltp, atm_volatility, model_free_volatility, excess_shortfall from left_tail_daily
        join option_moments_daily using (underlying, date) join state_price_risk_daily using (underlying, date)
        where underlying = ?"""
    errors = np.divide(*(built.rows(measures, name)[0] for name in ("AMER", "EURO"))) - 1
    assert 100 * errors == pytest.approx([0.0, -0.3, 1.1, 1.0, 0.5, 0.3], abs=0.05)


def test_later_days_change_no_real_time_value_and_update_to_the_full_build(build, built):
    settings = {"tail_pooling": "trailing"}
    values = "from intermediate.int_options_measure_values where measure_id like '%_ndx' order by all"
    warehouse = build(days_of_week(list(WEEK)[:2]), MARTS, settings)
    before = warehouse.rows(values)
    warehouse.write(days_of_week(list(WEEK)[2:])).run(MARTS, settings)
    assert set(before) < set(warehouse.rows(values))
    assert {warehouse.outcomes[name] for name in ("int_option_strikes", "est_state_price_densities")} == {"UPDATED"}
    for table in ("tail_estimates_daily", "option_moments_daily", "state_price_risk_daily", "option_quotes"):
        query = f"from {table} where underlying = 'NDX' order by all"
        assert warehouse.rows(query) == built.rows(query)
    with pytest.raises(BuildError, match=r"tail_pooling is it's monthly\. Set it to paper, daily, weekly or trailing"):
        warehouse.run("left_tail_daily", {"tail_pooling": "it's monthly"})


def test_a_negative_close_is_a_midpoint(build):
    closes = "secid,date,close\n108105,2020-01-02,-3257.5\n108105,2020-01-03,-99.99\n108105,2020-01-06,3246\n"
    built = build({"options/secprd.csv": closes}, "+int_option_values")
    assert built.rows("select value from intermediate.int_option_values order by date") == [(3257.5,), (3246,)]


def test_the_vix_white_papers_chains_through_the_warehouse(build, reference):
    files = {"options/vix.csv": as_plain(vix_example(reference), "SPX", "SPXW")}
    volatility = build(files, "+option_moments_daily").value("select model_free_volatility from option_moments_daily")
    # Its snapshot is taken in the morning and ours at the close, which moves each expiry by up to a fifth of a day.
    assert 100 * volatility == pytest.approx(13.6858, abs=0.05)


QUOTE = "underlying,quotedate,expiration,type,strike,bid,ask\nSPY,2024-03-05,2024-03-22,{},{},{},9\n"


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"options/a.csv": QUOTE.format("put", 400, 1), "options/b.csv": QUOTE.format("put", 400, 2)},
            "options/a.csv and options/b.csv disagree on bid for SPY",
        ),
        ({"options/a.csv": QUOTE.format("straddle", 400, 1)}, "options/a.csv has the option type straddle"),
        ({"options/a.csv": CASES.replace("2500000", "2500")}, "options/a.csv has strikes on another scale"),
        ({"options/a.csv": "date,days,rate\n19960104,30,0.05"}, "options/a.csv gives interest rates as decimals"),
    ],
)
def test_bad_input_is_named(build, files, message):
    with pytest.raises(BuildError, match=message):
        build(files, "+int_option_listings +int_option_values")
