"""The backtests against counts, other libraries and simulation."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from benchmarks.risk_checks import band_misses, overlapping_rejection_rates, rejection_rates
from tailhouse import backtest
from tailhouse.portfolio.backtests import (
    coverage_p_value,
    diebold_mariano,
    fissler_ziegel,
    independence_p_value,
    traffic_light,
)
from tailhouse.portfolio.rivals import historical_simulation, riskmetrics

RETURNS = pd.Series(np.random.default_rng(0).normal(0, 0.01, 3000), pd.bdate_range("2000-01-03", periods=3000))


def transition_ratio(hits):
    """Christoffersen's statistic is the G-test of the table of each day against the day before."""
    table = np.bincount(2 * hits[:-1] + hits[1:], minlength=4).reshape(2, 2)
    return stats.chi2_contingency(table, correction=False, lambda_=0).statistic


def test_independence_matches_a_count_over_every_order():
    orders = [np.isin(np.arange(10), places) for places in combinations(range(10), 3)]
    ratios = np.array([transition_ratio(hits) for hits in orders])
    expected = (ratios[:, None] <= ratios + 1e-9).mean(axis=1)
    assert [independence_p_value(hits) for hits in orders] == pytest.approx(expected)


def test_coverage_and_independence_approach_chi_squared():
    hits = np.random.default_rng(1).random(50_000) < 0.0515
    kupiec = stats.power_divergence([hits.sum(), (~hits).sum()], [2500, 47_500], lambda_=0).pvalue
    assert coverage_p_value(hits, 0.05) == pytest.approx(kupiec, abs=0.01)
    assert independence_p_value(hits) == pytest.approx(stats.chi2.sf(transition_ratio(hits), 1), abs=0.04)


def test_the_traffic_light_has_basels_zones():
    assert [traffic_light(250, count, 0.01) for count in range(12)] == ["green"] * 5 + ["yellow"] * 5 + ["red"] * 2


def test_each_test_keeps_its_size_and_finds_the_fault_that_it_is_for():
    rates = rejection_rates(200, 2500, 0.025)
    # With 200 samples, a rate of 5% has a standard error of 1.5%.
    assert rates["right"][:3].max() < 0.09
    assert rates["volatility 15% too low"][0] > 0.9
    assert rates["constant volatility"][1] > 0.5
    coverage, _, shortfall, _ = rates["right VaR, shortfall 20% too low"]
    assert coverage < 0.09 < 0.4 < shortfall
    overlapping = overlapping_rejection_rates(100, 2500, 0.025)
    assert overlapping["right"][:3].max() < 0.1 < 0.5 < overlapping["volatility 15% too low"][0]


def test_long_run_vars_band_covers_the_truth_about_nine_times_in_ten():
    assert 0.8 <= 1 - band_misses(80, 2500, true_paths=20_000).sum() < 0.99


def test_the_truth_has_the_lowest_score():
    losses = stats.norm.ppf((np.arange(100_000) + 0.5) / 100_000)
    var, shortfall = stats.norm.isf(0.025), stats.norm.pdf(stats.norm.isf(0.025)) / 0.025
    scales = [(a, b) for a in (1, 0.97, 1.03) for b in (1, 0.97, 1.03)]
    assert np.argmin([fissler_ziegel(losses, a * var, b * shortfall, 0.025).mean() for a, b in scales]) == 0


def test_the_comparison_of_scores_matches_statsmodels():
    differences = RETURNS.rolling(10).sum().dropna().to_numpy()
    fit = sm.OLS(differences, np.ones(len(differences))).fit(cov_type="HAC", cov_kwds={"maxlags": 39})
    assert diebold_mariano(differences, 10) == pytest.approx(fit.tvalues[0])


def test_the_rivals_match_pandas():
    returns, tail = RETURNS[:500].round(3), np.array([0.02])
    windows = returns.rolling(250)
    quantiles = windows.apply(lambda one: np.quantile(one, 0.02, method="weibull"), raw=True)
    shortfalls = windows.apply(lambda one: np.log(np.exp(np.sort(one)[:5]).mean()), raw=True)
    np.testing.assert_allclose(historical_simulation(returns.to_numpy(), tail, 1)[..., 0], np.c_[quantiles, shortfalls])
    volatilities = np.sqrt(10 * (returns**2).ewm(alpha=0.06, min_periods=250).mean())
    found = riskmetrics(returns.to_numpy(), tail, 10)[..., 0]
    np.testing.assert_allclose(found[:, 0], stats.norm.ppf(0.02) * volatilities)
    last = stats.norm(0, volatilities.iloc[-1])
    assert np.exp(found[-1, 1]) == pytest.approx(last.expect(np.exp, lb=-1, ub=last.ppf(0.02), conditional=True))


@pytest.mark.parametrize(("scale", "is_best"), [(1, True), (0.6, False)])
def test_a_users_forecasts_meet_the_next_days_return_and_a_rival_may_win(scale, is_best):
    forecasts = pd.DataFrame({"value_at_risk": 0.0233, "expected_shortfall": 0.0267}, RETURNS.index) * scale
    [row] = backtest(RETURNS, forecasts).itertuples()
    assert (row.forecast_count, row.breach_count) == (2999, (RETURNS[1:] < -0.0233 * scale).sum())
    assert (row.best_model == "forecasts", row.riskmetrics_t_statistic > 0, row.traffic_light != "red") == (
        is_best,
    ) * 3


def test_var_alone_is_tested_and_too_few_forecasts_get_a_status():
    foresight = pd.DataFrame({"value_at_risk": RETURNS.shift(-1).abs() + 1e-6})
    [row], [short] = (backtest(RETURNS, rows).itertuples() for rows in (foresight, foresight[:50]))
    assert row.breach_count == 0 and row.coverage_p_value < 1e-9 and np.isnan(row.shortfall_p_value)
    assert (short.forecast_count, short.status) == (50, "too_short")
    for wrong in (-foresight, 1000 * foresight):
        with pytest.raises(ValueError, match="positive share of value"):
            backtest(RETURNS, wrong)
