from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog, minimize
from statsmodels.tsa.filters.hp_filter import hpfilter

from tailhouse.equity.components import principal_components
from tailhouse.equity.cressie_read import risk_neutral_probabilities
from tailhouse.equity.hellinger import HellingerSpec, tail_risk_at
from tailhouse.equity.shortfall import left_tail
from tailhouse.numerics.trend import hodrick_prescott

GAMMAS = [-3, -2, -1, -0.5, 0, 0.5, 1, 2]


def returns(seed, days=30, assets=5, mean=0.002):
    return np.random.default_rng(seed).normal(mean, 0.01, (days, assets))


def index_of(windows, risk_free=0.0, **choices):
    """The index at the end of each of some separate stretches of days."""
    count, days, assets = np.shape(windows)
    rates = np.broadcast_to(risk_free, (count, days)).ravel()
    ends = days * np.arange(1, count + 1) - 1
    return tail_risk_at(np.reshape(windows, (-1, assets)), rates, ends, HellingerSpec(**choices))


def factor_returns(rng, shape, assets=12, degrees=None):
    """A market factor and noise, with Student's t if `degrees` is given."""
    normal = rng.normal(0, 0.01, (*shape, 1)) + rng.normal(0, 0.005, (*shape, assets))
    return normal * np.sqrt(degrees / rng.chisquare(degrees, (*shape, 1))) if degrees else normal


def discrepancy(factors, gamma):
    if gamma == 0:
        return np.mean(factors * np.log(factors))
    if gamma == -1:
        return -np.mean(np.log(factors))
    return np.mean(factors ** (gamma + 1) - 1) / (gamma * (gamma + 1))


def primal_solution(objective, constraints):
    bounds, options = [(1e-9, None)] * 30, {"ftol": 1e-15, "maxiter": 1000}
    equal = {"type": "eq", "fun": constraints}
    return minimize(objective, np.ones(30), method="SLSQP", bounds=bounds, constraints=equal, options=options).x / 30


@pytest.mark.parametrize("gamma", GAMMAS)
def test_the_dual_solves_the_primal(gamma):
    excess = returns(1)
    expected = primal_solution(lambda m: discrepancy(m, gamma), lambda m: np.r_[m.mean() - 1, m @ excess])
    assert risk_neutral_probabilities(excess, gamma).probabilities == pytest.approx(expected, abs=2e-6)


def test_the_penalised_dual_solves_its_primal():
    excess = returns(2, assets=25)
    scaled = excess / np.sqrt((excess**2).mean(axis=0))
    expected = primal_solution(
        lambda m: discrepancy(m, -0.5) + 5 * ((m @ scaled / 30) ** 2).sum(), lambda m: m.mean() - 1
    )
    assert risk_neutral_probabilities(excess).status == "arbitrage"
    assert risk_neutral_probabilities(excess, penalty=10).probabilities == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize("gamma", GAMMAS)
def test_two_states_have_one_solution(gamma):
    assert risk_neutral_probabilities(np.array([[0.03], [-0.01]]), gamma).probabilities == pytest.approx([0.25, 0.75])


@pytest.mark.parametrize("limit", [0, -1])
def test_the_limits_are_continuous(limit):
    near, at = (risk_neutral_probabilities(returns(3), gamma).probabilities for gamma in (limit + 1e-4, limit))
    assert near == pytest.approx(at, abs=1e-4)


@given(st.integers(0, 10**6), st.sampled_from(GAMMAS), st.integers(1, 14))
def test_a_solution_exists_exactly_when_a_linear_programme_finds_no_arbitrage(seed, gamma, assets):
    excess = returns(seed, assets=assets, mean=0.004)
    probabilities, status = risk_neutral_probabilities(excess, gamma)
    programme = linprog(np.zeros(30), A_eq=np.c_[np.ones(30), excess].T, b_eq=np.r_[1, np.zeros(assets)])
    assert status == ("ok" if programme.success else "arbitrage")
    if programme.success:
        assert probabilities.min() >= 0
        assert np.r_[probabilities.sum() - 1, probabilities @ excess] == pytest.approx(0, abs=1e-11)


def test_a_redundant_asset_changes_nothing():
    excess = returns(4)
    repeated = risk_neutral_probabilities(np.c_[excess, excess[:, 0], np.zeros(30)])
    assert repeated.probabilities == pytest.approx(risk_neutral_probabilities(excess).probabilities)


@pytest.mark.parametrize(
    ("probabilities", "value_at_risk", "shortfall"),
    [
        ([0.05, 0.10, 0.85], 0.03, 0.01),
        ([0.20, 0.10, 0.70], 0.04, 0.0),
        ([0.05, 0.05 + 1e-13, 0.90], 0.02, 0.01),
        ([0.0, 0.2, 0.8], 0.02, 0.0),
    ],
)
def test_the_tail_by_hand(probabilities, value_at_risk, shortfall):
    tail = left_tail(np.array([0.01, -0.02, -0.04]), np.array(probabilities[::-1]), 0.10)
    assert tail == pytest.approx((value_at_risk, shortfall))


@pytest.mark.parametrize("count", [50, 5000])
@pytest.mark.parametrize("level", [0.1, 0.9])
def test_the_tail_of_a_row_of_any_length_is_numpys_interpolated_quantile(count, level):
    rng = np.random.default_rng(count)
    # Rounding makes ties, whose order matters since their weights differ.
    values, weights = rng.standard_normal((3, count)).round(2), rng.dirichlet(np.ones(count))
    for row, value_at_risk, shortfall in zip(values, *left_tail(values, weights, level), strict=True):
        order = np.argsort(row, kind="stable")
        threshold = np.interp(level, weights[order].cumsum(), row[order])
        is_below = row <= threshold + 1e-15
        assert -value_at_risk == pytest.approx(threshold)
        assert shortfall == pytest.approx(threshold - np.average(row[is_below], weights=weights[is_below]))


@pytest.mark.parametrize("assets", [8, 200])
def test_components_equal_the_singular_vectors(assets):
    window = returns(5, assets=assets)
    _, singular, vectors = np.linalg.svd(window - window.mean(axis=0))
    loadings, shares = principal_components(window[None], 5)
    assert loadings[0] == pytest.approx(vectors[:5].T * np.sign(vectors[:5].sum(axis=1)))
    assert shares[0] == pytest.approx(singular[:5] ** 2 / (singular**2).sum())


@given(st.integers(0, 10**6), st.floats(0.1, 10))
def test_the_index_scales_with_returns_and_ignores_the_order_of_assets(seed, scale):
    window = returns(seed, assets=12, mean=0)
    plain, scaled = index_of([window, scale * window[:, ::-1]]).tail_risk
    assert scaled == pytest.approx(scale * plain, nan_ok=True)


def test_windows_that_cannot_be_estimated_say_why():
    windows, risk_free = np.array([returns(6, assets=7)] * 4), np.zeros((4, 30))
    windows[0, 3, 0] = windows[1, 3, :3] = risk_free[2, 0] = np.nan
    windows[3] = 0.01
    index = index_of(windows, risk_free)
    assert index.tail_risk[0] == index_of(windows[:1, :, 1:]).tail_risk[0]
    assert index.status.tolist() == ["ok", "too_few_assets", "no_risk_free_rate", "too_little_variation"]
    assert np.isnan([index.tail_risk[1:], index.tail_risk_low[1:], index.pricing_error[1:]]).all()


def test_the_assets_themselves_are_averaged_over_those_without_a_gap():
    window = returns(6, assets=4)
    window[3, 0] = np.nan
    index = index_of([window], components=None)
    tail = left_tail(window[:, 1:].T, risk_neutral_probabilities(window[:, 1:]).probabilities, 0.1)
    assert index.tail_risk == pytest.approx([tail.excess_shortfall.mean()])
    assert np.isnan(index.tail_risk_high).all()


def test_both_signs_give_the_mean_over_every_choice_of_signs():
    window = factor_returns(np.random.default_rng(8), (30,))
    components = window @ principal_components(window[None], 5).loadings[0]
    flipped = [components * [1, *signs] for signs in product([1, -1], repeat=4)]
    each = [left_tail(one.T, risk_neutral_probabilities(one).probabilities, 0.1).excess_shortfall for one in flipped]
    index = index_of([window], signs="both")
    assert index.tail_risk == pytest.approx([np.mean(each)])
    assert index.tails.parts.sum(axis=2) == pytest.approx(index.tails.excess_shortfall)


def test_a_mean_of_windows_needs_half_of_them():
    days, rates = factor_returns(np.random.default_rng(9), (40,)), np.zeros(40)
    rates[38] = np.nan
    single = tail_risk_at(days, rates, np.arange(35, 40), HellingerSpec()).tail_risk
    mean = tail_risk_at(days, rates, np.arange(37, 40), HellingerSpec(averaged_days=3))
    assert mean.tail_risk == pytest.approx([single[:3].mean(), single[1:3].mean(), np.nan], nan_ok=True)
    assert mean.status.tolist() == ["ok", "ok", "no_risk_free_rate"]


def test_only_the_index_per_asset_is_free_of_the_count():
    window = factor_returns(np.random.default_rng(10), (30,))
    repeated = np.tile(window, 9)
    assert index_of([repeated]).tail_risk == pytest.approx(3 * index_of([window]).tail_risk)
    wide, narrow = (index_of([one], scale="per_asset") for one in (repeated, window))
    assert np.array(wide[1:4]) == pytest.approx(np.array(narrow[1:4]))


@pytest.mark.parametrize(
    ("degrees", "choices"), [(None, {}), (4, {}), (4, {"statistic": "var"}), (4, {"signs": "both", "averaged_days": 5})]
)
def test_the_band_covers_the_expected_index(degrees, choices):
    windows = factor_returns(np.random.default_rng(11), (500, HellingerSpec(**choices).days_needed), degrees=degrees)
    index = index_of(windows, **choices)
    expected = np.nanmean(index.tail_risk)
    assert 0.85 < np.mean((index.tail_risk_low < expected) & (expected < index.tail_risk_high)) < 0.98


def test_the_trend_equals_statsmodels_and_runs_through_gaps():
    series = returns(7, days=200)[:, 0].cumsum()
    assert hodrick_prescott(series) == pytest.approx(hpfilter(series, 129_600)[1], abs=1e-8)
    assert hodrick_prescott(np.array([1, 2, np.nan, 4, 5.0])) == pytest.approx([1, 2, 3, 4, 5])
