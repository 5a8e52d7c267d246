from datetime import date

import numpy as np
import pytest

from harness import BuildError, own_project

INDEX = "select month, tail_risk, status from hellinger_monthly where measure_id = 'hellinger' order by month"


def test_check_values(real):
    months = {month: (value, status) for month, value, status in real.rows(INDEX)}
    assert (len(months), min(months), max(months)) == (1097, date(1926, 8, 1), date(2017, 12, 1))
    assert {month: row for month, row in months.items() if row[1] != "ok"} == {date(1980, 7, 1): (None, "arbitrage")}
    values = [months[date(year, month, 1)][0] for year, month in [(1929, 10), (1987, 10), (2008, 10), (2013, 12)]]
    assert values == pytest.approx([0.0630792, 0.0452148, 0.0339326, 0.0062592], abs=5e-8)


def test_variants_fail_only_by_arbitrage(real):
    failures = """select distinct status from hellinger_monthly join specs.hellinger_specs using (measure_id)
        where basis not like '%stocks' and status <> 'ok'"""
    assert real.rows(failures) == [("arbitrage",)]
    count = "select count(*) from hellinger_monthly where measure_id = ? and status <> 'ok' and month <= '2014-04-01'"
    assert real.value(count, "hellinger_10_components") == 28
    assert real.value(count, "hellinger_25_portfolios") == 0


def test_correlation_with_the_market(real):
    correlation = real.value("""
        with market as (
            select date as month, sum(factor_return) as total_return from staging.stg_french__factors
            where frequency = 'monthly' and factor in ('market', 'risk_free') group by 1
        )
        select corr(value, total_return) from measures_monthly join market using (month)
        where measure_id = 'hellinger' and month <= '2014-04-01'""")
    assert correlation == pytest.approx(-0.231, abs=0.0005)


@pytest.mark.parametrize(
    ("method", "shares"),
    [("whole_sample", [0.63, 0.78, 0.83, 0.87, 0.89]), ("mean_of_windows", [0.74, 0.83, 0.87, 0.90, 0.92])],
)
def test_explained_variance(real, method, shares):
    query = """select list(cumulative_share order by component) from hellinger_explained_variance
        where measure_id = 'hellinger' and sample = 'paper' and method = ?"""
    assert real.value(query, method) == pytest.approx(shares, abs=0.005)


def test_the_daily_index_ends_each_month_on_the_monthly_one(real):
    daily = """select date_trunc('month', date)::date, arg_max_null(value, date), arg_max(status, date)
        from measures_daily where measure_id = 'hellinger' group by 1 order by 1"""
    assert real.rows(daily) == real.rows(INDEX)


def test_components_and_tail_days_add_up_to_the_index(demo):
    gaps = """with parts as (select measure_id, date, {} as total from {} group by all)
        select count(*), max(abs(total - tail_risk))
        from parts join intermediate.int_hellinger_windows using (measure_id, date)
        where measure_id in ('hellinger', 'hellinger_stocks_per_asset') and status = 'ok'"""
    solved = """select count(tail_risk) from intermediate.int_hellinger_windows
        where measure_id in ('hellinger', 'hellinger_stocks_per_asset')"""
    for total, table in ("avg(excess_shortfall)", "hellinger_components"), ("sum(contribution)", "hellinger_tail_days"):
        assert demo.rows(gaps.format(total, table)) == [(demo.value(solved), pytest.approx(0, abs=1e-14))]


def test_loadings_times_returns_give_each_tail_days_return(demo):
    gaps = demo.frame("""
        select sum(loading * (total_return - risk_free)) - component_return as gap
        from hellinger_tail_days join hellinger_loadings as loadings using (measure_id, date, component)
        join intermediate.int_basis_returns_daily as returns
            on basis = '25_portfolios_5x5' and returns.asset = loadings.asset and returns.date = tail_date
        where measure_id = 'hellinger' and loadings.date = '2008-10-10'
        group by component, tail_date, component_return""")
    assert len(gaps) >= 5
    assert gaps.gap.to_numpy() == pytest.approx(0, abs=1e-14)


def test_a_wide_window_lists_its_largest_loadings(demo):
    window = demo.frame("from stock_returns_daily where date between '2008-09-22' and '2008-10-31'")
    window = window.pivot(index="date", columns="stock_id", values="total_return").dropna(axis=1)
    vectors = np.abs(np.linalg.svd(window - window.mean(), full_matrices=False).Vh[:5])
    listed = (
        "select distinct asset from hellinger_loadings where measure_id = 'hellinger_stocks' and date = '2008-10-31'"
    )
    assert set(demo.frame(listed).asset) == set(window.columns[np.argsort(vectors)[:, -10:].ravel()])


def test_the_fall_on_10_october_2008_is_one_day_entering_a_tail(real):
    days = """select list(tail_date), sum(contribution) from hellinger_tail_days
        where measure_id = 'hellinger' and component = 1 and date = ?"""
    [(before, large)], [(after, small)] = (real.rows(days, day) for day in ("2008-10-09", "2008-10-10"))
    assert set(after) ^ set(before) == {date(2008, 9, 22)}
    assert small < large / 2


def test_the_steady_index_hardly_depends_on_the_months_last_day(real):
    correlation = """
        select corr(value, before) from (
            select date, value, lag(value) over (order by date) as before from measures_daily where measure_id = ?
        ) semi join (from intermediate.int_basis_days where is_month_end and basis = '25_portfolios_5x5')
        using (date)"""
    assert real.value(correlation, "hellinger") == pytest.approx(0.91, abs=0.005)
    assert real.value(correlation, "hellinger_steady") > 0.99


def test_the_spine_has_the_band_and_the_unit_of_an_index_on_stocks(demo):
    for table in ("measures_daily", "measures_monthly"):
        is_inside = f"""select bool_and(coalesce(0 < value_low and value_low < value and value < value_high, false))
            from {table} where measure_id in ('hellinger', 'hellinger_steady') and value > 0"""
        assert demo.value(is_inside)
    units = dict(demo.rows("select measure_id, unit from measures where band is not null"))
    assert units["hellinger_stocks_per_asset"] == "daily loss" != units["hellinger_stocks"]


@pytest.mark.parametrize(
    ("cut", "last_month"),
    [("1931/01/31", date(1931, 1, 1)), ("1931/01/30", date(1930, 12, 1)), ("1961/03/30", date(1961, 3, 1))],
    ids=["on a Saturday session", "on the Friday before it", "before Good Friday"],
)
def test_cutting_the_input_leaves_earlier_values_unchanged(real, reference, build, cut, last_month):
    french = reference / "data/french"
    header, *lines = (french / "25_Portfolios_5x5_Daily.csv").read_text().splitlines(keepends=True)
    files = {
        "french/25_Portfolios_5x5_Daily.csv": header + "".join(line for line in lines if line[:10] <= cut),
        "french/factors.zip": french / "F-F_Research_Data_Factors_daily_CSV.zip",
    }
    assert build(files, "+hellinger_monthly").rows(INDEX) == [row for row in real.rows(INDEX) if row[0] <= last_month]


@pytest.mark.parametrize(
    ("change", "test"),
    [
        ("probability = -probability", "probabilities_are_not_negative"),
        ("probability = 1.01 * probability", "probabilities_sum_to_one"),
        ("probability = 1 / 30", "probabilities_price_the_components"),
        ("probability = 'nan'", "well_formed_risk_neutral_probabilities_measure_id__month__date"),
        ("date = month", "well_formed_risk_neutral_probabilities_measure_id__month__date"),
    ],
)
def test_each_data_test_can_fail(demo, tmp_path, change, test):
    plant = f"update risk_neutral_probabilities set {change} where measure_id = 'hellinger' and month = '2008-10-01'"
    assert demo.with_planted(plant, tmp_path).failing_tests(test) == {test}


def test_a_row_adds_a_variant_and_a_bad_row_is_named(build, reference, tmp_path):
    row = "mine,My index,30_industry_portfolios,-1,3,40,{},risk_neutral,shortfall,,false\n"
    project = own_project(tmp_path, {"hellinger_specs": row.format(0.2)})
    names = ("30_Industry_Portfolios_daily_CSV.zip", "F-F_Research_Data_Factors_daily_CSV.zip")
    built = build(
        {f"french/{name}": reference / "data/french" / name for name in names}, "+hellinger_monthly", project=project
    )
    assert built.value("select count(tail_risk) from hellinger_monthly where measure_id = 'mine'") > 1100

    seed = project / "seeds/hellinger_specs.csv"
    seed.write_text(seed.read_text().replace(row.format(0.2), row.format(20)))
    with pytest.raises(BuildError, match=r"hellinger_specs.csv: line \d+ \(mine\): level must lie"):
        built.run("+hellinger_monthly")
