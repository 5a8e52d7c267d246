"""Measures from stocks, and sorts: on the demo, on real data, and on one market in both of CRSP's formats."""

from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import tailhouse
from harness import Warehouse
from tailhouse.demo.crsp_files import write_ciz, write_legacy
from tailhouse.demo.french import write_table
from tailhouse.demo.market import new_file, sp500_closes
from tailhouse.demo.stock_market import Market, simulate_market
from tailhouse.demo.stocks import PREMIUM, demo_market
from tailhouse.equity.catfin import catfin
from tailhouse.equity.cressie_read import risk_neutral_probabilities
from tailhouse.equity.shortfall import left_tail

SORT = "hellinger__deciles"
FACTORS = ["market", "smb", "hml", "momentum", "liquidity", "volatility"]


def wide(warehouse, query, *parameters):
    """The query's third column, by its first and second."""
    rows = warehouse.frame(query, *parameters)
    return rows.pivot(index=rows.columns[0], columns=rows.columns[1], values=rows.columns[2])


@pytest.fixture(scope="module")
def factors(demo):
    return wide(demo, "select month, factor, factor_return from factor_returns_monthly")


@pytest.fixture(scope="module")
def returns(demo):
    return wide(demo, "select month, stock_id, total_return from stock_returns_monthly").asfreq("MS")


@pytest.fixture(scope="module")
def true_betas(demo):
    stocks = demo_market(Path(demo.value("select any_value(data_folder) from raw.raw_files"))).stocks
    return pd.Series(stocks.tail_beta.to_numpy(), stocks.permno.astype(str))


def measure(warehouse, measure_id):
    rows = warehouse.frame("select month, value from measures_monthly where measure_id = ?", measure_id)
    return rows.set_index("month").value.sort_index().asfreq("MS")


@pytest.mark.parametrize("sort_id", [SORT, "kelly_jiang__quintiles", "cat_25_10y__quintiles"])
def test_betas_equal_statsmodels(demo, factors, returns, sort_id):
    series = measure(demo, sort_id.partition("__")[0])
    excess, design, window = returns.sub(factors.risk_free, axis=0), series.to_frame(), 60
    if sort_id.startswith("kelly"):
        design, window = series.shift(1, freq="MS").to_frame(), 120
    if sort_id.startswith("cat"):
        excess, window = np.log1p(returns).sub(np.log1p(factors.risk_free), axis=0), 24
        design = series.diff().to_frame().join(factors[FACTORS[:3]])
    sample = "select stock_id, month, beta, observation_count from stock_betas where sort_id = ? order by hash(beta)"
    rows = demo.rows(f"{sample} limit 40", sort_id)
    assert len(rows) == 40
    for stock, month, beta, count in rows:
        months = pd.date_range(end=month, periods=window, freq="MS")
        fit = sm.OLS(excess[stock].reindex(months), sm.add_constant(design.reindex(months)), missing="drop").fit()
        assert (beta, count) == pytest.approx((fit.params.iloc[1], fit.nobs), abs=1e-8)


@pytest.mark.parametrize("portfolio", ["1", "high_minus_low"])
def test_alphas_equal_statsmodels(demo, factors, portfolio):
    earned = wide(demo, "select month, portfolio, total_return from sorted_portfolio_returns where sort_id = ?", SORT)
    excess = earned[portfolio] - (factors.risk_free.reindex(earned.index) if portfolio == "1" else 0)
    ours = """select alpha, t_statistic from portfolio_alphas where sort_id = ? and portfolio = ?
        order by factor_model <> 'mean', factor_model"""
    for (alpha, t_statistic), count in zip(demo.rows(ours, SORT, portfolio), (0, 1, 3, 4, 5, 6), strict=True):
        design = factors[FACTORS[:count]].reindex(excess.index).assign(const=1.0)
        fit = sm.OLS(excess, design, missing="drop").fit(cov_type="HAC", cov_kwds={"maxlags": 12})
        assert (alpha, t_statistic) == pytest.approx((fit.params.const, fit.tvalues.const), abs=1e-8)

    index = sm.add_constant(measure(demo, "hellinger").reindex(excess.index))
    ours = "select mean_return, post_formation_beta from portfolio_statistics where sort_id = ? and portfolio = ?"
    expected = earned[portfolio].mean(), sm.OLS(excess, index, missing="drop").fit().params.value
    assert demo.rows(ours, SORT, portfolio) == [pytest.approx(expected, abs=1e-8)]


@pytest.mark.parametrize(
    ("sort_id", "weight", "holding"),
    [(SORT, "1", 1), (f"{SORT}_12_months", "1", 12), ("kelly_jiang__quintiles_value_weighted", "lagged_market_cap", 1)],
)
def test_portfolio_returns_equal_a_plain_query(demo, sort_id, weight, holding):
    query = f"""
        with cohorts as (
            select returns.month, portfolio, weighted_avg(total_return, {weight}) as total_return
            from stock_betas as betas join stock_returns_monthly as returns
                on betas.stock_id = returns.stock_id
                and datediff('month', betas.month, returns.month) between 1 and {holding}
            where sort_id = ? and portfolio is not null
            group by returns.month, portfolio, betas.month
        )
        select month, portfolio, avg(total_return) from cohorts group by all having count(*) = {holding}"""
    ours = "select month, portfolio, total_return from sorted_portfolio_returns where sort_id = ? and portfolio < 'a'"
    pd.testing.assert_frame_equal(wide(demo, ours, sort_id), wide(demo, query, sort_id), rtol=0, atol=1e-13)


def test_the_functions_give_the_warehouses_sort_and_prices(demo, factors, returns):
    index = measure(demo, "hellinger")
    ours = tailhouse.sort_portfolios(returns, index, factors.risk_free)
    stored = wide(demo, "select month, stock_id, beta from stock_betas where sort_id = ?", SORT)
    np.testing.assert_allclose(ours.betas.loc[stored.index, stored.columns], stored, atol=1e-10)

    series = index.diff().to_frame("measure").join(factors.market)
    portfolios = wide(demo, "select month, portfolio, value from intermediate.int_test_portfolio_returns")
    prices = "select estimate, t_statistic from risk_prices where pricing_id = ? order by term <> 'constant', term desc"
    for test, assets, window in (("stocks", returns, 60), ("size_and_value_whole_sample", portfolios, None)):
        ours = tailhouse.fama_macbeth(assets.sub(factors.risk_free, axis=0), series, window, min_months=36)
        np.testing.assert_allclose(
            ours[["estimate", "t_statistic"]], demo.rows(prices, f"hellinger__{test}"), rtol=1e-7
        )


def test_the_joint_test_of_a_sort_equals_its_formula(demo, factors):
    earned = wide(demo, "select month, portfolio, total_return from sorted_portfolio_returns where sort_id = ?", SORT)
    excess = earned.drop(columns="high_minus_low").sub(factors.risk_free, axis=0).dropna()
    market = factors.market[excess.index]
    fit, count = sm.OLS(excess, sm.add_constant(market)).fit(), len(excess)
    alphas = fit.params.iloc[0]
    wald = alphas @ np.linalg.solve(np.cov(fit.resid.T, ddof=0), alphas) / (1 + market.mean() ** 2 / market.var(ddof=0))
    ours = "select f_statistic, is_survivors_only from grs_tests where assets_id = ? and factor_model = 'capm'"
    assert demo.rows(ours, SORT) == [(pytest.approx((count - 11) / 10 * wald), False)]


def test_planted_betas_are_recovered(demo, true_betas):
    betas = wide(demo, "select month, stock_id, beta from stock_betas where sort_id = ?", SORT)
    # Every stock also loads on the index through the market, by an amount that is the same for all.
    estimated = betas.sub(betas.mean(axis=1), axis=0).mean()
    fit = sm.OLS(estimated, sm.add_constant(true_betas[estimated.index])).fit()
    assert abs(fit.params.iloc[1] - 1) < 3 * fit.bse.iloc[1] < 0.15


def test_the_planted_premium_is_recovered(demo, true_betas):
    members = demo.frame("select month, stock_id, portfolio from stock_betas where sort_id = ?", SORT)
    exposures = members.stock_id.map(true_betas).groupby([members.month, members.portfolio]).mean().unstack()
    spread = (exposures["10"] - exposures["1"]).shift(1, freq="MS")
    query = (
        "select month, total_return from sorted_portfolio_returns where sort_id = ? and portfolio = 'high_minus_low'"
    )
    earned, index = demo.frame(query, SORT).set_index("month").total_return, measure(demo, "hellinger")
    # What is left of the return for each unit of true beta, once the month's realised risk is taken out.
    premiums = (earned / spread - (index - index.mean())).dropna()
    assert abs(premiums.mean() - PREMIUM) < 3 * premiums.sem() < abs(PREMIUM) / 2


def test_kelly_jiang_equals_a_plain_query(demo):
    expected = demo.frame("""
        select month, avg(ln(total_return / u)) as hill, avg(u - total_return) as excess_loss
        from (
            select date_trunc('month', date) as month, total_return,
                quantile_cont(total_return, 0.05) over (partition by date_trunc('month', date)) as u
            from stock_returns_daily where year(date) between 2007 and 2009
        )
        where total_return < u group by month order by month""")
    for column, measure_id in (("hill", "kelly_jiang"), ("excess_loss", "kelly_jiang_excess_loss")):
        assert measure(demo, measure_id)["2007":"2009"].tolist() == pytest.approx(expected[column].tolist(), rel=1e-12)


def test_catfin_takes_the_excess_returns_of_financial_firms(demo, factors):
    query = "select total_return from stock_returns_monthly where month = '2008-10-01' and sic // 1000 = 6"
    expected = catfin(demo.frame(query).total_return - factors.risk_free["2008-10-01"])
    names = ("catfin", "catfin_pareto", "catfin_skewed_error", "catfin_empirical")
    assert [measure(demo, name)["2008-10-01"] for name in names] == pytest.approx(expected[2:])


@pytest.mark.parametrize(
    ("measure_id", "sector"),
    [("hellinger_stocks", "true"), ("hellinger_financial", "sic // 1000 = 6"), ("hellinger_real", "sic // 1000 <> 6")],
)
def test_hellinger_on_stocks_equals_a_singular_value_decomposition(demo, measure_id, sector):
    days = f"select date, stock_id, total_return from stock_returns_daily where {sector} and date <= '2008-10-31'"
    window = wide(demo, f"{days} and date >= '2008-09-01'").tail(30).dropna(axis=1)
    loadings = np.linalg.svd(window - window.mean(), full_matrices=False).Vh[:5].T
    bills = "select date, factor, factor_return from staging.stg_french__factors where frequency = 'daily'"
    excess = window.sub(wide(demo, bills).risk_free[window.index], axis=0).to_numpy()
    components = excess @ (loadings * np.sign(loadings.sum(axis=0)))
    tail = left_tail(components.T, risk_neutral_probabilities(components).probabilities, 0.1)
    assert measure(demo, measure_id)["2008-10-01"] == pytest.approx(tail.excess_shortfall.mean(), rel=1e-9)


def test_the_demo_fills_every_sort_and_marks_it_simulated(demo):
    assert demo.rows("select distinct status, is_simulated from sorts where measure_id like 'hel%'") == [("ok", True)]
    assert demo.value("select bool_and(is_simulated) from measures where family = 'equity'")
    assert demo.value("select bool_and(is_stand_in) from intermediate.int_equity_reproduced")


@pytest.mark.parametrize(
    ("table", "change", "test"),
    [
        ("sorted_portfolio_returns", "formation_beta = 99", "betas_rise_across_portfolios"),
        ("sorted_portfolio_returns", "total_return = 1", "long_short_is_the_highest_less_the_lowest"),
        ("intermediate.int_stock_returns_monthly", "total_return = -1.3", "no_stock_loses_more_than_everything"),
    ],
)
def test_each_data_test_can_fail(demo, tmp_path, table, change, test):
    row = f"sort_id = '{SORT}' and portfolio = '1'" if table.startswith("sorted") else "true"
    plant = f"update {table} set {change} where month = '2008-10-01' and {row}"
    assert demo.with_planted(plant, tmp_path).failing_tests(test) == {test}


def test_the_real_panel_goes_through_to_alphas(real):
    on_holidays = real.value("select sum(row_count) from stock_cleaning where rule = 'market_closed'")
    assert (real.value("select count(*) from stock_returns_daily"), on_holidays) == (11_689_825 - 12, 12)
    statuses = "select distinct status from portfolio_alphas where sort_id = ?"
    assert real.rows(statuses, SORT) == [("ok",)]
    assert real.rows(statuses, "kelly_jiang__quintiles_value_weighted") == [("no_market_caps",)]
    lacking = "select distinct status from measures_monthly where measure_id in ('catfin', 'hellinger_financial')"
    assert real.rows(lacking) == [("no_sic_codes",)]


def test_the_real_sort_leaves_out_thin_months_and_says_that_its_stocks_are_survivors(real):
    counts = (
        "select month_count, thin_month_count, is_thin, is_survivors_only, is_real_time from sorts where sort_id = ?"
    )
    assert real.rows(counts, SORT) == [(537, 159, False, True, False)]
    mean = """select t_statistic, observation_count, is_survivors_only from portfolio_alphas
        where sort_id = ? and portfolio = 'high_minus_low' and factor_model = 'mean'"""
    assert real.rows(mean, SORT)[0][1:] == (537 - 159, True)
    assert real.rows(mean, f"{SORT}_100_stocks")[0][0] == pytest.approx(-1.46, abs=0.005)
    marks = "select distinct assets = 'stocks', is_survivors_only from risk_prices where status = 'ok' order by 1"
    assert real.rows(marks) == [(False, False), (True, True)]


@pytest.mark.parametrize(("first", "correlation"), [("1962", 0.185), ("2005", 0.54)])
def test_kelly_jiang_on_survivors_beside_the_crsp_series(real, reference, first, correlation):
    workbook = pd.read_excel(reference / "data/macro/Data2024.xlsx", "Monthly", engine="calamine")
    crsp = workbook["tail"].set_axis(pd.to_datetime(workbook.yyyymm.astype(int).astype(str), format="%Y%m"))
    assert measure(real, "kelly_jiang")[first:].corr(crsp) == pytest.approx(correlation, abs=0.005)


def test_table_1_is_scored_and_the_sorts_wait_for_crsp(real):
    scored = "select distinct exhibit from intermediate.int_equity_reproduced where not is_stand_in"
    assert real.rows(scored) == [("Table 1",)]


# One market without a premium, half of it in daily files and half in monthly ones, sorted on a user's measure.
SELECT = "+path:models/evidence/sorts +stock_returns_daily +stock_returns_monthly"
SOURCES = {"measure_sources": ["hellinger", "stocks", "user"]}
CUT = "2015-06-30"
TABLES = {
    "stock_returns_daily": "date",
    "stock_returns_monthly": "month",
    "measures_monthly": "month",
    "stock_betas": "month",
    "sorted_portfolio_returns": "month",
}


def write_market(folder, write, until="2018-12-31"):
    rng = np.random.default_rng(0)
    market = sp500_closes().pct_change()["2009":]
    months = market.index.to_period("M").unique()
    risk = pd.Series(rng.gamma(2, 0.005, len(months)), months, name="mine")
    risk[:until].to_timestamp().to_csv(new_file(folder, "measures/mine.csv"), index_label="date")
    factors = pd.DataFrame({"Mkt-RF": market, "RF": 1e-4})[:until]
    write_table(new_file(folder, "french/F-F_Research_Data_Factors_daily.csv"), "Simulated.", factors, "%Y%m%d")
    for frequency, offset in (("daily", 0), ("monthly", 1000)):
        rows, stocks = simulate_market(market, risk, 0 * risk + 0.3, 40, 0, rng)
        stocks.loc[stocks.last_date > until, ["fate", "last_date"]] = "listed", pd.Timestamp(until)
        known = rows[rows.date <= until], stocks[stocks.first_date <= until]
        write(
            Market(*(part.assign(permno=part.permno + offset) for part in known)),
            folder / "stocks" / frequency,
            frequency,
        )
    return folder


def assert_same(ours, theirs, query):
    expected = theirs.frame(f"{query} order by all")
    assert len(expected) > 100
    pd.testing.assert_frame_equal(ours.frame(f"{query} order by all"), expected, rtol=0, atol=1e-10)


@pytest.fixture(scope="module")
def ciz(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ciz")
    return Warehouse(folder, write_market(folder / "data", write_ciz)).run(SELECT, SOURCES)


def test_no_premium_is_found_where_none_is_planted(ciz):
    query = (
        "select t_statistic from portfolio_statistics where sort_id = 'mine__deciles' and portfolio = 'high_minus_low'"
    )
    assert abs(ciz.value(query)) < 1.96


def test_a_sort_that_is_always_thin_is_tested_and_marked(ciz):
    query = (
        "select distinct is_thin, is_survivors_only, alpha is null from portfolio_alphas where factor_model = 'mean'"
    )
    assert ciz.rows(f"{query} and sort_id = 'mine__deciles'") == [(True, False, False)]


def test_a_missing_factor_is_named(ciz):
    query = (
        "select distinct factor_model, status from portfolio_alphas where sort_id = 'mine__deciles' order by 1 limit 2"
    )
    assert ciz.rows(query) == [("capm", "ok"), ("ff3", "no_smb_factor")]


def test_legacy_files_give_the_same_tables_whether_cut_short_or_then_completed(ciz, tmp_path):
    legacy = Warehouse(tmp_path, write_market(tmp_path / "data", write_legacy, CUT)).run(SELECT, SOURCES)
    assert legacy.value("select max(month) from stock_betas where portfolio is not null") == date(2015, 6, 1)
    for table, column in TABLES.items():
        assert_same(legacy, ciz, f"from {table} where {column} <= '{CUT}'")

    write_market(tmp_path / "data", write_legacy, "2015-07-30")
    legacy.run("+int_sortable_stocks")
    latest = "select max(month) from {}"
    assert legacy.value(latest.format("stock_returns_monthly where is_delisting")) == date(2015, 7, 1)
    assert legacy.value(latest.format("intermediate.int_sortable_stocks")) == date(2015, 6, 1)

    write_market(tmp_path / "data", write_legacy)
    legacy.run(SELECT, SOURCES)
    large = ["int_crsp_rows", "int_stock_returns_monthly", "est_kelly_jiang", "est_hellinger_stocks", "est_stock_betas"]
    assert {model: legacy.outcomes[model] for model in large} == dict.fromkeys(large, "UPDATED")
    for table in (*TABLES, "portfolio_alphas"):
        assert_same(legacy, ciz, f"from {table}")
    assert legacy.value("select count(*) filter (is_delisting) from stock_returns_monthly") > 50
