"""From small files to indicators, users' measures and their regressions."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from harness import BuildError, Warehouse, write_files

BATTERY = "+predictive_regressions +league_table +out_of_sample_tests +impulse_responses +correlations +persistence"
AFTER_MEASURES = " ".join(["raw_files", *(f"raw_user_measures+,{part}" for part in BATTERY.split())])
HOSTILE = "x'); drop table measures; -- <b>{{ 1 }}"
MONTHS = pd.date_range("2000-01-01", periods=150, freq="MS")
SIGNAL, NOISE = np.random.default_rng(1).normal(size=(2, 150))
EXCESS = np.r_[0, 2 * SIGNAL[:-1]] + 3 * NOISE
GAP = [40, 41, 42]
DAILY = "date,Daily\n2020-01-30,1\n2020-01-31,2\n2020-02-27,3\n2020-02-28,\n2020-03-02,4\n"
GOYAL_WELCH = "yyyymm,Index,D12,E12,infl\n200001,100,2.0,4,0.01\n200002,110,2.2,-1,0.02\n200004,120,2.4,4,0.03\n"
TITLES = ("Value Weight Returns -- Monthly", "Equal Weight Returns -- Monthly", "Value Weight Average of BE / ME")
FAMA_BLISS = "kytreasnox,mcaldt,tmnomprc\n2000047,2000-01-31,94\n2000048,2000-01-31,88\n2000047,2001-01-31,96\n"


@pytest.fixture(scope="module")
def small(build):
    factors = pd.DataFrame({"Mkt-RF": EXCESS, "RF": 0.3}, MONTHS.strftime("%Y%m"))
    measures = pd.DataFrame({"Signal": SIGNAL, HOSTILE: NOISE, "VIX": 1.0}, MONTHS + pd.offsets.MonthEnd())
    files = {
        "french/F-F_Research_Data_Factors.csv": factors.to_csv(),
        "french/Portfolios_Formed_on_ME.csv": "".join(
            f"  {title}\n,Lo\n200001,{n}\n\n" for n, title in enumerate(TITLES)
        ),
        "french/OP.csv": "Value Weight Average Returns\n,Lo\n200001,4\n\nEqual Weight Average Returns\n,Lo\n200001,5",
        "measures/mine.csv": measures.drop(measures.index[GAP]).to_csv(index_label="date"),
        "measures/real-time/simulated.csv": DAILY,
        "macro/PredictorData.csv": GOYAL_WELCH,
        "macro/VIXCLS.csv": (
            "DATE,VIXCLS\n2020-01-29,14\n2020-01-30,15\n2020-01-31,.\n2020-02-10,16\n2020-03-31,17\n2020-04-29,18\n"
        ),
        "macro/bonds.csv": "DATE,BAMLCC0A0CMTRIV\n2000-01-31,100\n2000-02-29,102\n2000-04-28,103\n",
        "rates/fama_bliss.csv": FAMA_BLISS,
        "rates/zero.csv": "Date,1y,2y,3y\n2000-01-31,6,6.5,7\n2001-01-31,4,5,5.5\n",
    }
    return build(files, BATTERY)


def indicator(warehouse, name):
    query = "select strftime(month, '%Y-%m'), value from indicators_monthly where indicator_id = ?"
    return dict(warehouse.rows(query, name))


def test_goyal_welch_ratios(small):
    assert indicator(small, "dy") == pytest.approx({"2000-02": -3.8167}, abs=5e-5)
    assert indicator(small, "dp") == pytest.approx(dict.fromkeys(["2000-01", "2000-02", "2000-04"], -3.9120), abs=5e-5)
    assert list(indicator(small, "ep")) == ["2000-01", "2000-04"]
    assert indicator(small, "infl") == {"2000-02": 0.01}


def test_each_wording_of_frenchs_titles_gives_its_weighting(small):
    query = "select weighting, total_return from staging.stg_french__returns where series = 'lo' order by 2"
    assert small.rows(query) == [("value", 0), ("equal", 0.01), ("value", 0.04), ("equal", 0.05)]


def test_bond_returns(small):
    assert indicator(small, "treasury_2y_excess_return") == pytest.approx({"2001-01": np.log(96 / 88 * 0.94)})
    assert indicator(small, "treasury_3y_excess_return") == pytest.approx({"2001-01": 3 * 0.07 - 2 * 0.05 - 0.06})
    assert indicator(small, "corporate_bond_excess_return") == pytest.approx({"2000-02": np.log(1.02 / 1.003)})


def test_a_daily_indicator_needs_the_months_end(small):
    assert indicator(small, "vix") == {"2020-01": 15, "2020-03": 17}


def test_users_measures_join_the_spine(small):
    assert small.rows("select measure_id, name, family, is_real_time, is_simulated from measures") == [
        ("daily", "Daily", "user", True, True),
        ("signal", "Signal", "user", None, False),
        ("vix", "VIX", "user", None, False),
        (HOSTILE, HOSTILE, "user", None, False),
    ]
    monthly = "select month, value from measures_monthly where measure_id = 'daily' order by month"
    assert small.rows(monthly) == [(date(2020, 1, 1), 2), (date(2020, 2, 1), 3)]
    assert small.rows("select measure_id, count(*), count(value) from measures_daily group by 1") == [("daily", 5, 4)]


@pytest.mark.parametrize("horizon", [1, 3, 6, 12, 24])
def test_the_market_regression_counts_calendar_months(small, horizon):
    log_excess = pd.Series(np.log(1.003 + EXCESS / 100) - np.log(1.003))
    target = (12 * log_excess.rolling(horizon).mean().shift(-horizon)).drop(GAP).dropna()
    design = sm.add_constant(SIGNAL[target.index])
    fit = sm.OLS(target, design).fit()
    weights = np.clip(1 - np.abs(np.subtract.outer(*[target.index.to_numpy()] * 2)) / (horizon + 4), 0, None)
    scores = (design * fit.resid.to_numpy()[:, None]) @ fit.normalized_cov_params.to_numpy()
    slope, error = fit.params.iloc[1], np.sqrt(scores[:, 1] @ weights @ scores[:, 1])
    [row] = small.rows(
        """select estimate, t_statistic, r_squared, observation_count, hac_lags, is_real_time is null
        from predictive_regressions
        where regression_id = 'signal__market_excess_return' and term = 'measure' and horizon_months = ?""",
        horizon,
    )
    assert row == pytest.approx((slope, slope / error, fit.rsquared, 147 - horizon, horizon + 3, True), rel=1e-8)


def test_every_measure_gets_the_battery(small):
    statuses = """select measure_id, status from predictive_regressions
        where regression_id = measure_id || '__market_excess_return' and term = 'measure' and horizon_months = 1"""
    assert dict(small.rows(statuses)) == {"signal": "ok", HOSTILE: "ok", "vix": "collinear", "daily": "short_sample"}
    ranks = """select measure_id, rank from league_table
        where test_id = 'market_excess_return' and horizon_months = 1 and min_months = 60"""
    assert dict(small.rows(ranks)) == {"signal": 1, HOSTILE: 2, "vix": None, "daily": None}
    forecasts = "select measure_id from out_of_sample_tests where horizon_months = 1 and p_value < 0.01"
    assert small.rows(forecasts) == [("signal",)]


def test_correlation_and_persistence(small):
    signal, market = pd.Series(SIGNAL).drop(GAP).reindex(range(150)), pd.Series(EXCESS)
    pair = "select correlation from correlations where sample_id = 'full' and series_id = ? and other_series_id = ?"
    assert small.value(pair, "measure:signal", "market_return") == pytest.approx(signal.corr(market))
    assert small.value(pair, "market_return", "measure:signal") == pytest.approx(signal.corr(market))
    assert small.value(pair, "measure:signal", "measure:vix") is None
    slope = sm.OLS(signal, sm.add_constant(signal.shift()), missing="drop").fit().params.iloc[1]
    own = "select persistence from persistence where sample_id = 'full' and series_id = 'measure:signal'"
    assert small.value(own) == pytest.approx(slope)


def test_the_battery_is_blind_to_a_measures_scale_within_the_limits(small):
    scaled = pd.DataFrame({"huge": 1e48 * SIGNAL, "tiny": 1e-48 * SIGNAL}, MONTHS + pd.offsets.MonthEnd())
    small.write({"measures/scaled.csv": scaled.drop(scaled.index[GAP]).to_csv(index_label="date")}).run(AFTER_MEASURES)
    found = dict(
        small.rows("""select measure_id, t_statistic from predictive_regressions
        where regression_id = measure_id || '__market_excess_return' and term = 'measure' and horizon_months = 1""")
    )
    assert [found["huge"], found["tiny"]] == pytest.approx([found["signal"]] * 2)
    with pytest.raises(BuildError, match=r"The measure x in measures/scaled\.csv is never above 1e-50"):
        small.write({"measures/scaled.csv": "date,x\n2000-01-31,1e-200\n"}).run(AFTER_MEASURES)
    small.write({"measures/scaled.csv": None}).run(AFTER_MEASURES)


def test_a_new_day_that_ends_no_month_reruns_none_of_the_battery(small):
    vix = (small.data / "macro/VIXCLS.csv").read_text().replace("2020-04-29,18", "2020-04-28,19\n2020-04-29,18")
    small.write({"measures/real-time/simulated.csv": DAILY + "2020-03-03,5\n", "macro/VIXCLS.csv": vix})
    outcomes = small.run(BATTERY).outcomes
    rebuilt = {name for name, outcome in outcomes.items() if outcome != "UNCHANGED"}
    assert {"measures_daily", "int_series_monthly"} <= rebuilt
    # VIX is an asset too, so its own samples have changed.
    battery = ("est_", "int_evidence", "indicators", "predictive", "league", "out_of", "impulse", "corr", "persist")
    assert [name for name in rebuilt if name.startswith(battery)] == ["est_var_forecasts"]


def test_daily_factors_stand_in_for_monthly_ones_and_bad_inputs_are_named(build):
    # Only October is whole: September starts two sessions late, November breaks off and December resumes late.
    days = pd.bdate_range("2019-09-05", "2019-11-26").union(pd.bdate_range("2019-12-04", "2020-01-06"))
    factors = pd.DataFrame({"Mkt-RF": 0.1, "RF": 0.01}, days.strftime("%Y%m%d")).to_csv()
    select = "+indicators_monthly +factor_returns_monthly"
    built = build({"french/F-F_Research_Data_Factors_daily.csv": factors}, select)
    assert built.rows("select distinct month from factor_returns_monthly") == [(date(2019, 10, 1),)]
    assert indicator(built, "market_excess_return") == pytest.approx({"2019-10": 23 * np.log(1.0011 / 1.0001)})

    checks = {
        "macro/gw.csv": "raw_macro stg_macro__observations",
        "rates/fb.csv": "raw_macro stg_macro__observations",
        "measures/a.csv": "+int_user_measures",
    }
    for path, text, message in [
        ("macro/gw.csv", "yyyymm,Index,D12,tbl\n200001,100,2,5.3\n", "macro/gw.csv has tbl of 5.3.*decimals"),
        ("rates/fb.csv", FAMA_BLISS.replace(",96", ",0.96"), "rates/fb.csv has the price 0.96.*per 100"),
        ("measures/a.csv", "date,CATFIN\n2000-01-31,1\n", "measures/a.csv has a column CATFIN.*my_catfin"),
    ]:
        with pytest.raises(BuildError, match=message):
            built.write({path: text}).run(f"raw_files {checks[path]}")
        built.write({path: None})


def test_a_users_measure_cannot_take_a_variants_id(demo, tmp_path):
    data = write_files(tmp_path / "data", {"measures/a.csv": "date,hellinger_var\n2000-01-31,1\n"})
    demo.with_planted("select 1", tmp_path)
    with pytest.raises(BuildError, match="hellinger_var, which is the id of a built-in measure"):
        Warehouse(tmp_path, data).run("raw_files raw_user_measures int_user_measures")
