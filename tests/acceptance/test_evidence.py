"""The battery and the scorecard on the real data and on the demo."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.stats import false_discovery_control, norm
from statsmodels.tsa.api import VAR
from statsmodels.tsa.filters.hp_filter import hpfilter

import tailhouse
from harness import own_project, write_files
from tailhouse.demo.macro import VOLATILITY_EFFECT

T_STATISTICS = """select list(t_statistic order by horizon_months) from predictive_regressions
    where regression_id = ? and term = 'measure' and list_contains(?, horizon_months)"""


def monthly(warehouse, *names):
    """Some series side by side, over every calendar month."""
    long = warehouse.frame("from intermediate.int_evidence_values where list_contains(?, series_id)", list(names))
    return long.pivot(index="month", columns="series_id", values="value").asfreq("MS")[list(names)]


def test_table_2(real):
    # Kelly and Jiang's index comes from another publisher, so its figure is a stand-in.
    query = "select statistic, coalesce(reproduced, stand_in) from replication_scorecard where exhibit = 'Table 2'"
    rows = dict(real.rows(query))
    ours = [rows[f"Hellinger with {other}"] for other in ("CRSP", "Bloom", "VIX", "S&P 500", "KJ")]
    assert ours == pytest.approx([-0.231, 0.458, 0.559, -0.318, -0.035], abs=0.0005)


def test_hellinger_predicts_activity(real):
    table = monthly(real, "cfnai", "measure:hellinger")
    lags = [table.cfnai.shift(lag) for lag in range(12)]
    design = sm.add_constant(np.column_stack([table["measure:hellinger"].where(table.index <= "2014-04"), *lags]))
    ours = real.value(T_STATISTICS, "hellinger__almeida_cfnai", [1, 2, 3])
    # July 1980 has no value. statsmodels closes that gap, and its lags then reach a month further across it.
    by_row = [
        sm.OLS(table.cfnai.shift(-horizon).to_numpy(), design, missing="drop")
        .fit(cov_type="HAC", cov_kwds={"maxlags": horizon + 3, "use_correction": False})
        .tvalues[1]
        for horizon in (1, 2, 3)
    ]
    assert by_row == pytest.approx([-2.25, -2.82, -2.11], abs=0.005)
    assert ours == pytest.approx([-2.261, -2.824, -2.113], abs=0.0005)


def test_the_claim_that_hellinger_predicts_the_market_does_not_reproduce(real):
    ours = real.value(T_STATISTICS, "hellinger__almeida_market_1963_2010", [3, 4, 6])
    assert ours == pytest.approx([1.43, 1.37, 1.45], abs=0.006)
    claim = """select published, reproduced, verdict from replication_scorecard
        where statistic = 'Market on Hellinger, 1963-2010: significant horizons of 2 to 6 months'"""
    assert real.rows(claim) == [(5, 0, "differs")]


def test_blooms_var(real):
    names = ["stock_prices", "volatility", "fed_funds", "wages", "cpi", "hours", "employment", "production"]
    names = [f"bloom_{name}" for name in names]
    levels = monthly(real, *names[:2], "measure:hellinger", *names[2:])["1962-07":"2008-06"].interpolate()
    peer = VAR(levels.apply(lambda series: hpfilter(series, 129_600)[0])).fit(12).irf(36)
    ours = real.frame("""from impulse_responses where var_id = 'bloom' and measure_id = 'hellinger'
        and shock_id = 'measure' and response_id = 'bloom_employment' order by horizon_months""")
    np.testing.assert_allclose(100 * ours.response, 100 * peer.orth_irfs[:, 7, 2], atol=1e-8)
    np.testing.assert_allclose(100 * ours.standard_error, 100 * peer.stderr(orth=True)[:, 7, 2], atol=1e-8)
    assert list(100 * ours.response[[3, 9, 18, 30]]) == pytest.approx([-0.083, -0.104, -0.053, 0.080], abs=0.0005)
    assert set(ours.bridged_months) == {1}


def test_the_papers_recession_probit_is_separated_and_ours_is_not(real):
    query = "select list(distinct horizon_months) from predictive_regressions where regression_id = ? and status = ?"
    assert sorted(real.value(query, "hellinger__almeida_recession", "separated")) == [1, 2, 3, 4, 5]
    assert len(real.value(query, "hellinger__almeida_recession_given_state", "ok")) == 12

    table = monthly(real, "measure:hellinger", "recession")
    peer = sm.Probit(table.recession.shift(-3), sm.add_constant(table), missing="drop").fit(disp=False, tol=1e-12)
    ours = """select list(estimate order by term) from predictive_regressions
        where regression_id = 'hellinger__recession_given_state' and horizon_months = 3"""
    np.testing.assert_allclose(real.value(ours), peer.params, rtol=1e-7)


def test_substitute_data_earns_no_verdict(real):
    rows = real.rows("""select distinct verdict, stand_in is not null, needs from replication_scorecard
        where paper = 'seo' and statistic like 'Corporate bonds on default spread%'""")
    assert [row[:2] for row in rows] == [("no data", True)]
    assert "Barclays" in rows[0][2]


def test_on_the_demo_only_its_real_series_earn_a_verdict(demo):
    judged = demo.rows("select statistic from replication_scorecard where verdict <> 'no data' and paper = 'seo'")
    evidence = {name for (name,) in demo.rows("select statistic from specs.published_evidence")}
    assert len(judged) >= 13
    assert all("default spread" in name and "CAT" not in name for (name,) in judged if name in evidence)
    unanswered = """select statistic from replication_scorecard
        join specs.published_evidence using (paper, exhibit, statistic)
        where coalesce(reproduced, stand_in) is null
        and not regexp_matches(concat(inputs, subject), 'btx|bali|kelly_jiang_crsp|variance_premium|option_strategies'
            '|ads|kcfsi|stlfsi|epu|_uncertainty')"""
    # The demo's VIX starts in 2014, after these two samples end.
    assert sorted(demo.rows(unanswered)) == [("Bloom with VIX",), ("VIX with CATFIN",)]


def test_the_scorecard_covers_every_paper_and_loses_no_result(demo):
    counts = dict(demo.rows("select paper, count(*) from replication_scorecard group by paper"))
    assert (set(counts), sum(counts.values()) >= 100) == ({"almeida", "tail_index", "engle", "seo"}, True)
    for source in ("equity", "options", "evidence", "credit", "volatility"):
        lost = f"""from intermediate.int_{source}_reproduced
            anti join replication_scorecard using (paper, exhibit, statistic)"""
        assert demo.rows(lost) == []


def test_the_rule_for_tolerances_and_verdicts(demo, tmp_path):
    cases = {
        ("0.43", "correlation", 0.48): (0.05, "matches"),
        ("96.06%", "share", 90.0): (5, "differs"),
        ("0.62", "share", 0.66): (0.05, "matches"),
        ("−2.95", "t_statistic", -2.4): (0.5, "differs"),
        ("0.529", "estimate", 0.48): (0.0529, "matches"),
        ("0.002", "estimate", 0.0024): (0.0005, "matches"),
        ("2e-5", "estimate", 2.6e-5): (5e-6, "differs"),
        ("1,097", "count", 1096): (0, "differs"),
        ("0.40", "figure", 0.33): (0.08, "matches"),
    }
    rows = ", ".join(str((str(place), *case)) for place, case in enumerate(cases))
    listed = f"(values {rows}) as cases (statistic, published, kind, reproduced)"
    planted = demo.with_planted(
        f"""create temp table cases as select 'seo' as paper, 'Test' as exhibit, * from {listed};
        insert into intermediate.int_evidence_reproduced by name
            select * exclude (published, kind), false as is_stand_in from cases;
        drop table replication_scorecard""",
        tmp_path,
    )
    published = planted.frame(f"select 'seo' as paper, 'Test' as exhibit, * exclude (reproduced) from {listed}")
    own = {"seeds/published_evidence.csv": published.assign(needs="x", result="mean", subject="x").to_csv(index=False)}
    planted.project = write_files(own_project(tmp_path / "project", {}), own)
    planted.run("replication_scorecard")
    ours = planted.rows(
        "select tolerance, verdict from replication_scorecard where exhibit = 'Test' order by statistic"
    )
    assert ours == [pytest.approx(expected) for expected in cases.values()]


def test_q_values_equal_scipys(demo):
    claims = demo.frame("from predictive_regressions where term = 'measure' and status = 'ok'")
    expected = claims.groupby("target_id").p_value.transform(false_discovery_control)
    np.testing.assert_allclose(claims.q_value, expected, rtol=1e-12)


def test_the_battery_recovers_the_demos_planted_effect(demo):
    [(slope, error, is_simulated)] = demo.rows("""select estimate, standard_error, is_simulated
        from predictive_regressions
        where regression_id = 'sp500_realised_volatility__cfnai' and horizon_months = 1 and term = 'measure'""")
    spread = monthly(demo, "measure:sp500_realised_volatility").std().item()
    assert (slope * spread, is_simulated) == (pytest.approx(VOLATILITY_EFFECT, abs=2 * error * spread), True)
    assert error * spread < 0.05


def test_every_headline_measure_has_the_market_regression_and_its_flags(demo, real):
    for warehouse in (demo, real):
        rows = warehouse.rows("""
            select list(horizon_months order by horizon_months),
                bool_and(measures.is_real_time is not distinct from results.is_real_time),
                bool_and(results.is_simulated >= measures.is_simulated)
            from measures left join predictive_regressions as results
                on regression_id = measures.measure_id || '__market_excess_return' and term = 'measure'
            where is_headline group by measures.measure_id""")
        assert rows == [([1, 3, 6, 12, 24], True, True)] * max(len(rows), 1)


def test_each_data_test_can_fail(demo, tmp_path):
    plant = """update predictive_regressions set status = 'ok', q_value = p_value / 2;
        update discrepancy_bounds set bound = -bound; update replication_scorecard set needs = null"""
    tests = {
        "an_estimate_is_null_exactly_when_a_status_says_why",
        "adjusting_for_many_tests_never_lowers_a_p_value",
        "a_discrepancy_is_not_negative",
        "a_figure_without_data_names_the_input_that_it_needs",
    }
    assert demo.with_planted(plant, tmp_path).failing_tests(" ".join(tests)) == tests


def test_activity_beside_realised_volatility(real):
    assert real.value(T_STATISTICS, "hellinger__ads", [1, 2, 3]) == pytest.approx([-2.9, -2.8, -2.1], abs=0.05)
    table = monthly(real, "ads", "measure:hellinger", "realised_volatility")
    design = sm.add_constant(np.column_stack([table.iloc[:, 1:], *(table.ads.shift(lag) for lag in range(12))]))
    peer = sm.OLS(table.ads.shift(-1).to_numpy(), design, missing="drop").fit()
    without = sm.OLS(peer.model.endog, np.delete(peer.model.exog, 1, axis=1)).fit()
    [ours] = real.rows("""select estimate, r_squared_gain from predictive_regressions
        where regression_id = 'hellinger__ads_with_realised_volatility' and term = 'measure' and horizon_months = 1""")
    assert ours == pytest.approx((peer.params[1], peer.rsquared - without.rsquared))
    beside = real.value(T_STATISTICS, "hellinger__ads_with_realised_volatility", [1, 2, 3])
    assert beside == pytest.approx([-0.8, -0.2, 0.5], abs=0.06)


def test_the_months_that_the_market_results_rest_on(real):
    spells = real.rows("""select t_statistic_high, strftime(high_without_month, '%Y-%m') from predictive_regressions
        where regression_id = 'hellinger__almeida_market_1963_2010' and term = 'measure'
        and horizon_months between 2 and 6""")
    assert [t > 2 and "2008-08" <= month <= "2008-10" for t, month in spells] == [True] * 5
    [(whole, without, year)] = real.rows("""select r_squared, r_squared_high, year(high_without_month)
        from out_of_sample_tests where regression_id = 'hellinger__market_excess_return' and horizon_months = 12""")
    assert (whole, without, year) == (pytest.approx(-0.31, abs=0.005), pytest.approx(-0.009, abs=0.002), 1932)


def test_cboes_left_tail_and_the_linear_probability_model(real):
    ltv = """select hodrick_t_statistic from predictive_regressions
        where regression_id = 'cboe_ltv__market_excess_return' and term = 'measure' and horizon_months = 12"""
    assert real.value(ltv) == pytest.approx(2.15, abs=0.005)
    linear = real.value(T_STATISTICS, "hellinger__almeida_recession_linear", [1, 2, 3, 4, 5, 6])
    assert (min(linear), max(linear)) == pytest.approx((2.0, 2.8), abs=0.05)
    assert real.value("select reproduced from replication_scorecard where statistic like 'NBER%'") == 5 + 2
    parts = monthly(
        real, "variance_premium", "variance_premium_left_tail", "variance_premium_rest", "cboe_ltv"
    ).dropna()
    np.testing.assert_allclose(
        parts.iloc[:, 1:3].T, [parts.cboe_ltv**2 / 12, parts.variance_premium - parts.cboe_ltv**2 / 12]
    )


def test_the_rebound_needs_the_filter(real):
    responses = dict(
        real.rows("""select var_id, response from impulse_responses where measure_id = 'hellinger'
        and shock_id = 'measure' and response_id = 'bloom_employment' and horizon_months = 30""")
    )
    assert responses["bloom_unfiltered"] < 0 < responses["bloom"]


def test_twelve_monthly_treasury_returns_nearly_make_the_annual_one(real):
    for years in (2, 5):
        annual, parts = monthly(
            real, *(f"treasury_{years}y_{kind}excess_return" for kind in ("", "monthly_"))
        ).T.to_numpy()
        assert np.nanstd(annual - np.convolve(parts, np.ones(12))[: len(parts)]) < 0.15 * np.nanstd(annual)


def test_seos_term_spread_fits_the_year_just_ended(real):
    table = monthly(real, "treasury_2y_excess_return", "tms")["2003-10":"2013-09"]
    returns, spread = table.treasury_2y_excess_return, sm.add_constant(table.tms[:-12])
    ended, coming = (
        sm.OLS(returns.shift(-ahead)[:-12], spread).fit(cov_type="HAC", cov_kwds={"maxlags": 15}) for ahead in (0, 12)
    )
    # The paper prints 4.06 and 34.49%.
    assert (ended.tvalues.tms, ended.rsquared) == (pytest.approx(4.06, abs=0.1), pytest.approx(0.3449, abs=0.01))
    ours = "select stand_in from replication_scorecard where statistic = '2-year Treasury on term spread: t'"
    assert real.value(ours) == pytest.approx(coming.tvalues.tms)
    assert abs(coming.tvalues.tms) < 1


def test_returns_get_hodricks_p_value_and_other_targets_newey_wests(demo):
    slopes = demo.frame("from predictive_regressions where term = 'measure' and status = 'ok'")
    is_return = slopes.target_id.str.endswith(("_return", "_growth"))
    assert list(slopes.p_value_method) == list(np.where(is_return, "hodrick", "newey_west"))
    assert slopes.target_id[is_return].str.startswith("treasury").any()
    expected = 2 * norm.sf(slopes.hodrick_t_statistic.where(is_return, slopes.t_statistic).abs())
    np.testing.assert_allclose(slopes.p_value, expected, rtol=1e-9)
    assert demo.rows("select distinct p_value_method from out_of_sample_tests where status = 'ok'") == [("bootstrap",)]


def test_a_regression_on_a_factor_fitted_to_the_whole_sample_is_not_real_time(demo):
    marks = """select distinct is_real_time from predictive_regressions
        where regression_id = 'hellinger__treasury_5y_' || ?"""
    assert (demo.value(marks, "with_cp_factor_and_tms"), demo.value(marks, "excess_return")) == (False, True)


def test_the_function_gives_the_warehouses_regression(demo):
    table = monthly(demo, "market_excess_return", "measure:hellinger", "realised_volatility")
    ours = tailhouse.predictive_regression(table.market_excess_return, table.iloc[:, 1:], [1, 12])
    columns = ["estimate", "t_statistic", "hodrick_t_statistic", "p_value", "ivx_p_value"]
    stored = demo.frame("""from predictive_regressions
        where regression_id = 'hellinger__market_with_realised_volatility'
        and horizon_months in (1, 12) order by horizon_months, term""")
    np.testing.assert_allclose(ours[columns], stored[columns], rtol=1e-9)


def test_each_miss_has_a_reason_and_no_printed_number_is_tested_twice(real):
    assert real.rows("from replication_scorecard where (verdict = 'differs') <> (reason is not null)") == []
    twice = """select list(role order by role) from replication_scorecard
        where regexp_matches(statistic, 'discount factor 0|Variance explained')
        group by exhibit, regexp_replace(statistic, '(, discount|:).*', '')"""
    assert real.rows(twice) == [(["fitted", "test"],)] * 11
    substituted = (
        "select distinct verdict, stand_in is not null from replication_scorecard where statistic = 'KJ with VIX'"
    )
    assert real.rows(substituted) == [("no data", True)]


def test_the_white_papers_printed_quotes_are_judged_without_any_options(demo):
    figures = dict(demo.rows("select statistic, reproduced from replication_scorecard where paper = 'tail_index'"))
    assert (figures["Puts kept"], figures["Deep out-of-the-money puts with a bid"]) == (12, 38)
    volatility = figures["Implied volatility of the March 1996 put at 600"]
    assert tailhouse.black_price(619, 600, 71 / 365, volatility, False) == pytest.approx(6.25)


def test_claims_on_real_and_on_simulated_data(real, demo):
    verdicts = dict(real.rows("select claim_id, verdict from claims where paper = 'almeida'"))
    found = [verdicts[name] for name in ("predicts_the_market", "predicts_activity", "is_priced", "moves_with_fear")]
    assert found == ["fails", "fragile", "no data", "fragile"]
    assert demo.rows("select distinct verdict from claims where paper <> 'engle'") == [("no data",)]
    # On the demo every figure has a row, so a check whose pattern names none is mistyped.
    mistyped = """select claim_id, step from specs.published_claim_checks as checks where starts_with(source, 'figure')
        and not exists (from replication_scorecard as figures where figures.paper = checks.paper
            and regexp_full_match(exhibit, subject) and regexp_full_match(statistic, coalesce(term, '.*')))"""
    assert demo.rows(mistyped) == []
    empty = "select claim_id from intermediate.int_claim_checks where paper = 'almeida' and result_count = 0"
    assert sorted(real.rows(empty)) == [("is_priced",), ("risk_neutralisation_matters",)]
