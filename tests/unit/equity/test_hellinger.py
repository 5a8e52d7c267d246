import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog, minimize
from statsmodels.tsa.filters.hp_filter import hpfilter

from tailhouse.equity.components import principal_components
from tailhouse.equity.cressie_read import risk_neutral_probabilities
from tailhouse.equity.hellinger import HellingerSpec, tail_risk_of_windows
from tailhouse.equity.shortfall import left_tail
from tailhouse.numerics.trend import hodrick_prescott

GAMMAS = [-3, -2, -1, -0.5, 0, 0.5, 1, 2]


def returns(seed, days=30, assets=5, mean=0.002):
    return np.random.default_rng(seed).normal(mean, 0.01, (days, assets))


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
    plain, scaled = tail_risk_of_windows(
        np.array([window, scale * window[:, ::-1]]), np.zeros((2, 30)), HellingerSpec()
    )
    assert scaled.tail_risk == pytest.approx(scale * plain.tail_risk, nan_ok=True)


def test_windows_that_cannot_be_estimated_say_why():
    windows, risk_free = np.array([returns(6, assets=7)] * 4), np.zeros((4, 30))
    windows[0, 3, 0] = windows[1, 3, :3] = risk_free[2, 0] = np.nan
    windows[3] = 0.01
    gap, *failed = tail_risk_of_windows(windows, risk_free, HellingerSpec())
    assert gap.tail_risk == tail_risk_of_windows(windows[:1, :, 1:], risk_free[:1], HellingerSpec())[0].tail_risk
    assert [one.status for one in failed] == ["too_few_assets", "no_risk_free_rate", "too_little_variation"]
    assert np.isnan([one.tail_risk for one in failed]).all()


def test_the_trend_equals_statsmodels_and_runs_through_gaps():
    series = returns(7, days=200)[:, 0].cumsum()
    assert hodrick_prescott(series) == pytest.approx(hpfilter(series, 129_600)[1], abs=1e-8)
    assert hodrick_prescott(np.array([1, 2, np.nan, 4, 5.0])) == pytest.approx([1, 2, 3, 4, 5])
