"""From survival curves to beliefs and CAT: on the real pool and on the demo."""

from datetime import date

import numpy as np
import pytest

from tailhouse.credit.catastrophe import Pool, cat_surface
from tailhouse.credit.firms import Firm
from tailhouse.credit.regimes import Beliefs
from tailhouse.demo.cds import demo_economy
from tailhouse.demo.cds_economy import TRUE_AVERAGE

SURFACE = "select probability from cat_surface_daily order by date, horizon_years, loss_threshold"


def test_the_real_pool_falls_outside_the_published_model_and_says_so(real):
    status = "published_parameters, outside_model"
    beliefs = "select date, frailty_probability, firm_count, status from cds_beliefs_daily"
    assert real.rows(beliefs) == [(date(2007, 3, 1), 0, 125, status)]
    surface = "select count(probability), min(status), min(unestimated_count) from cat_surface_daily"
    assert real.rows(surface) == [(16, status, 125)]
    shares = "select distinct expected_default_share, bounded_count from cat_surface_daily where horizon_years = 5"
    assert real.rows(shares) == [(pytest.approx(1 - 0.9697, abs=1e-4), 0)]
    assert real.rows("select distinct discount_source, status from cds_survival_curves") == [("swap", "ok")]
    assert real.rows("select distinct status from cds_idiosyncratic_daily") == [("level_matched",)]


def test_check_values_of_the_real_pool_at_a_flat_rate(build, reference):
    [file] = (reference / "data/cds").iterdir()
    built = build({f"cds/{file.name}": file}, "+cds_average_firm_daily")
    survival = built.value("select list(survival_probability order by tenor_years) from cds_average_firm_daily")
    assert survival == pytest.approx([0.9901, 0.9697, 0.9407, 0.8938], abs=1e-4)


@pytest.fixture(scope="module")
def truth():
    return demo_economy()


def test_the_demo_has_a_crisis_defaults_and_a_rolling_pool(demo, truth):
    assert demo.value("select year(arg_max(date, curve_level)) from cds_beliefs_daily") == 2008
    ended = "select count(*) from cds_firm_parameters where last_date < '2018-12-31'"
    assert demo.value(ended) == (truth.is_member.any(axis=0) & ~truth.is_alive[-1]).sum() > 0
    sizes = demo.rows("select countif(is_in_pool) from cds_curves_daily group by date order by date")
    assert [size for (size,) in sizes] == (truth.is_member & truth.is_alive).sum(axis=1).tolist()
    assert demo.value("select count(*) from cds_firm_parameters") > truth.is_member[0].sum()


def test_beliefs_and_cat_are_recovered_from_noisy_quotes(demo, truth):
    beliefs = demo.frame("select frailty_probability, extreme_probability from cds_beliefs_daily order by date")
    for estimated, true in zip(beliefs.to_numpy().T, truth.beliefs, strict=True):
        assert np.corrcoef(estimated, true)[0, 1] > 0.99
    firms, days = (
        np.array(truth.firms),
        zip(*truth.beliefs, truth.idiosyncratic, truth.is_member & truth.is_alive, strict=True),
    )
    pools = [
        Pool(TRUE_AVERAGE.regimes, Beliefs(*believed), Firm(*firms[:, pool]), own[pool])
        for *believed, own, pool in days
    ]
    true = np.array([cat_surface(pool).ravel() for pool in pools])
    estimated = demo.frame(SURFACE).to_numpy().reshape(true.shape)
    assert min(np.corrcoef(*pair)[0, 1] for pair in zip(true.T, estimated.T, strict=True)) > 0.99


def test_firms_on_a_bound_are_named(demo):
    query = """select normal_intensity < 2e-6, coalesce(contains(parameters_on_bound, 'normal_intensity'), false)
        from cds_firm_parameters where status = 'ok'"""
    assert set(demo.rows(query)) == {(True, True), (False, False)}


def test_the_average_firms_spreads_are_near_the_mean_quote(demo):
    gaps = demo.rows("""
        with quotes as (
            select date, avg(spread_5y) as level, avg(spread_10y - spread_3y) as slope
            from cds_curves_daily where is_in_pool group by date
        )
        select median(abs(curve_level - level)), median(abs(curve_slope - slope))
        from cds_beliefs_daily join quotes using (date)""")
    assert max(gaps[0]) < 2e-4
    assert demo.value("select max(abs(model_spread - spread)) from cds_average_firm_daily") < 5e-4


def test_the_companions_agree_with_the_surface(demo):
    from_bands = """select list(value order by month) from (
        select month, sum(probability) as value from cat_tail_distribution_monthly
        where horizon_years = 10 and loss_above >= 0.2 group by month)"""
    monthly = demo.value("select list(value order by month) from measures_monthly where measure_id = 'cat_20_10y'")
    assert len(monthly) == 183
    assert demo.value(from_bands) == pytest.approx(monthly, abs=1e-12)
    explained = """
        select var_samp(level_factor) / (var_samp(cat_3y) + var_samp(cat_5y) + var_samp(cat_7y) + var_samp(cat_10y))
        from cat_term_structure_daily where loss_threshold = 0.15"""
    share = demo.value("select min(cumulative_share) from cat_principal_components where loss_threshold = 0.15")
    assert demo.value(explained) == pytest.approx(share)


def test_the_spine_and_scorecard_mark_the_demo(demo):
    query = "select measure_id, is_real_time, is_simulated from measures where family = 'credit' and is_headline"
    assert sorted(demo.rows(query)) == [("cat_15_10y", False, True), ("cat_25_10y", False, True)]
    matched = """select count(*), count(published), bool_and(is_stand_in) from intermediate.int_credit_reproduced
        left join specs.published_credit using (paper, exhibit, statistic)"""
    assert demo.rows(matched) == [(10, 10, True)]


@pytest.mark.parametrize(
    ("table", "change", "test"),
    [
        ("cds_survival_curves", "survival_probability = tenor_years / 11", "survival_falls_with_tenor"),
        ("cds_beliefs_daily", "frailty_probability = -0.08", "beliefs_are_probabilities"),
        ("cat_surface_daily", "probability = 1 / horizon_years", "cat_rises_with_horizon"),
        ("cat_surface_daily", "probability = loss_threshold", "cat_falls_with_threshold"),
        ("cat_surface_daily", "probability_high = probability_low", "cat_lies_in_its_band"),
        ("cat_surface_daily", "expected_default_share = 0.0416", "cat_reprices_the_five_year_loss"),
        ("cat_default_distribution_monthly", "default_count = default_count + 1", "cat_reprices_the_five_year_loss"),
        ("cat_default_distribution_monthly", "probability = 0.5", "default_distribution_sums_to_one"),
    ],
)
def test_each_data_test_can_fail(demo, tmp_path, table, change, test):
    when = "month = '2008-10-01'" if table.endswith("monthly") else "date = '2008-10-31'"
    assert demo.with_planted(f"update {table} set {change} where {when}", tmp_path).failing_tests(test) == {test}
