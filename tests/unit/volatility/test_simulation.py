import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tailhouse.volatility.defaults import default_risk
from tailhouse.volatility.fitting import filter_volatility
from tailhouse.volatility.moments import historical_skewness, moments
from tailhouse.volatility.simulation import Paths, bootstrap_shocks, run_paths, simulate_paths
from tailhouse.volatility.term_structure import measure_paths, risk_term_structure


def as_paths(log_returns, horizon=252):
    """Each row as the draws of one horizon."""
    return Paths(np.full(len(log_returns), horizon), log_returns, np.zeros(len(log_returns)))


@pytest.fixture
def fit(model, truths, spx):
    return filter_volatility(spx, model, truths[model])


@pytest.fixture
def tarch(truths, spx):
    return filter_volatility(spx, "tarch", truths["tarch"])


def test_paths_follow_the_papers_equations_with_zero_mean(model, fit, by_hand):
    shocks = np.random.default_rng(0).standard_normal((300, 11))
    paths = run_paths(fit, np.arange(1, 301), [shocks[:7], shocks[7:]], np.full(11, fit.states[-1]))
    for path in (0, 10):
        returns, _ = by_hand(model, shocks[:, path], fit.volatilities[-1] ** 2, mu=0, risk_aversion=0)
        assert paths.log_returns[:, path] == pytest.approx(returns.cumsum() / 100, abs=1e-11)


def expected_variances(fit, days):
    """E h for each day ahead under normal shocks; for APARCH, E h^(δ/2)."""
    p, state = fit.parameters, fit.states[-1]
    if fit.model == "egarch":
        weights = p["beta"] ** np.arange(days)
        up, down = weights * (p["alpha"] + p["gamma"]), weights * (p["alpha"] - p["gamma"])
        factors = np.exp(up**2 / 2) * stats.norm.cdf(up) + np.exp(down**2 / 2) * stats.norm.cdf(down)
        return np.exp(weights * state) * np.r_[1, (factors * np.exp(p["omega"] * weights)).cumprod()[:-1]]
    persistence = p.get("persistence", 0)
    level = p["omega"] / (1 - persistence)
    return level + persistence ** np.arange(days) * (state - level)


def test_simulated_variances_match_the_closed_forms(fit):
    returns = 100 * np.diff(simulate_paths(fit, np.arange(1, 61), "normal", 50_000).log_returns, axis=0, prepend=0)
    power = fit.parameters.get("power", 2)
    sizes = np.abs(returns[[0, 9, 59]]) ** power / stats.norm.expect(lambda z: abs(z) ** power)
    errors = sizes.std(axis=1) / 50_000**0.5
    assert (np.abs(sizes.mean(axis=1) - expected_variances(fit, 60)[[0, 9, 59]]) < 3.5 * errors).all()


def test_bootstrapped_variance_matches_the_closed_form(truths, spx):
    garch = filter_volatility(spx, "garch", truths["garch"])
    deviation = risk_term_structure(garch, [100], paths=50_000).standard_deviation[0]
    assert deviation == pytest.approx(expected_variances(garch, 100).sum() ** 0.5 / 100, rel=0.015)


def test_the_bootstrap_draws_standardised_residuals_evenly_and_independently(truths, spx):
    short = filter_volatility(spx[:20], "tarch", truths["tarch"])
    shocks = np.vstack(list(bootstrap_shocks(short, 200, 1001, np.random.default_rng(0))))
    pool, draws = np.unique(shocks, return_inverse=True)
    assert pool == pytest.approx(np.sort(stats.zscore(short.residuals)))
    for pairs in (20 * draws[:, :-1:2] + draws[:, 1::2], 20 * draws[::2] + draws[1::2]):
        assert stats.chisquare(np.bincount(pairs.ravel(), minlength=400)).pvalue > 0.001


@pytest.mark.parametrize("innovations", ["normal", "bootstrap"])
def test_a_horizon_does_not_depend_on_the_others(tarch, innovations):
    alone, among = (simulate_paths(tarch, days, innovations, 5001, seed=3) for days in ([21], [100, 21, 1]))
    assert (alone.log_returns[0] == among.log_returns[1]).all()


def test_the_floor_is_counted_on_paths(spx):
    fit = filter_volatility(
        spx, "asqgarch", {"omega": 1e-3 * spx.var(), "alpha": 1.0, "gamma": 0.0, "persistence": 0.0}
    )
    # The variance is the floor plus √h (z² - 1), so it is raised whenever |z| is below one.
    assert simulate_paths(fit, [50], "normal").floor_shares[0] == pytest.approx(0.6827, abs=0.01)


def test_iid_risk_is_the_lognormals(spx):
    risk = risk_term_structure(filter_volatility(spx, "iid", {"omega": 4.0}), [1, 25], 0.05, "normal", 100_000)
    deviation, z = np.array([0.02, 0.1]), stats.norm.ppf(0.05)
    shortfall = 1 - np.exp(deviation**2 / 2) * stats.norm.cdf(z - deviation) / 0.05
    assert (np.abs(risk.value_at_risk + np.expm1(z * deviation)) < 3 * risk.value_at_risk_error).all()
    assert (np.abs(risk.expected_shortfall - shortfall) < 3 * risk.expected_shortfall_error).all()
    assert risk.skewness_error == pytest.approx((6 / 100_000) ** 0.5, rel=0.05)


def test_pareto_losses_give_their_index_and_equation_11():
    losses = 0.001 * (1 + np.random.default_rng(0).pareto(4, (1, 400_000)))
    [risk] = measure_paths(as_paths(np.log1p(-losses)), [0.01])
    assert risk.tail_index[0] == pytest.approx(4, rel=0.04)
    assert risk.pareto_shortfall[0] == pytest.approx(0.001 * 100**0.25 * 4 / 3, rel=0.015)


def test_monte_carlo_errors_match_the_scatter_of_repeats():
    repeats = as_paths(0.3 - 0.05 * np.random.default_rng(0).gamma(6, size=(300, 10_000)))
    [risk], defaults = measure_paths(repeats, [0.01]), default_risk(repeats)
    for result in (risk._asdict(), defaults._asdict()):
        for name in (name for name in result if name.endswith("_error")):
            assert result[name].mean() == pytest.approx(result[name.removesuffix("_error")].std(), rel=0.12), name


@given(st.integers(0, 10_000), st.integers(200, 3000), st.floats(0.05, 0.25))
def test_tails_and_skewness_match_numpy_and_scipy(seed, count, probability):
    draws = 0.1 * np.random.default_rng(seed).standard_t(4, (2, count))
    [risk] = measure_paths(as_paths(draws), [probability])
    threshold = np.quantile(draws[1], probability)
    losses = -np.expm1(draws[1][draws[1] < threshold])
    assert risk.value_at_risk[1] == pytest.approx(-np.expm1(threshold))
    assert risk.expected_shortfall[1] == pytest.approx(losses.mean())
    assert risk.tail_index[1] == pytest.approx(stats.pareto.fit(losses, floc=0, fscale=risk.value_at_risk[1])[0])
    assert moments(draws).skewness == pytest.approx(stats.skew(draws, axis=1))


def test_historical_skewness_overlaps_and_needs_two_horizons(spx):
    skewness = historical_skewness(spx[:999], np.array([1, 20, 500]))
    assert skewness[:2] == pytest.approx([stats.skew(np.convolve(spx[:999], np.ones(k), "valid")) for k in (1, 20)])
    assert np.isnan(skewness[2])


def test_a_normal_market_gives_vasiceks_formula():
    market = 0.2 * 2**0.5 * stats.norm.ppf((np.arange(200_000) + 0.5) / 200_000)
    risk = default_risk(as_paths(market[None], 504))
    chance, correlation = 1 - 0.99**2, 0.2
    point = stats.norm.ppf(chance)
    both = stats.multivariate_normal(cov=[[1, correlation], [correlation, 1]]).cdf([point, point])
    worst = stats.norm.cdf((point + correlation**0.5 * stats.norm.ppf(0.99)) / (1 - correlation) ** 0.5)
    assert (risk.default_probability[0], risk.return_correlation[0]) == pytest.approx((chance, correlation), rel=1e-4)
    assert risk.threshold[0] == pytest.approx(point * 0.4**0.5, rel=1e-4)
    assert risk.worst_default_rate[0] == pytest.approx(worst, rel=1e-3)
    assert risk.default_correlation[0] == pytest.approx((both - chance**2) / (chance - chance**2), rel=2e-3)


@given(st.integers(0, 1000), st.floats(1e-5, 0.4), st.floats(0.01, 2))
def test_the_threshold_gives_the_default_probability_in_any_market(seed, chance, volatility):
    market = 0.2 * np.random.default_rng(seed).standard_t(2, (1, 1000))
    threshold = default_risk(as_paths(market), 0.01, chance, volatility).threshold[0]
    assert stats.norm.cdf((threshold - market) / volatility).mean() == pytest.approx(chance, rel=1e-7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"horizons": [0]}, "from 1 up"),
        ({"horizons": [2.5]}, "whole numbers"),
        ({"horizons": []}, "whole numbers"),
        ({"tail_probability": 0.99}, "at most 0.25"),
        ({"paths": 500}, "at least 1,000 paths"),
        ({"paths": 1e4}, "whole number"),
        ({"innovations": "student"}, "normal or bootstrap"),
    ],
)
def test_bad_arguments_are_refused(tarch, arguments, message):
    with pytest.raises(ValueError, match=message):
        risk_term_structure(tarch, **{"horizons": [1], **arguments})


def test_some_paths_get_the_draws_that_they_have_among_all(tarch):
    only = np.array([0, 7, 30_000, 12])
    every, some = (
        np.vstack(list(bootstrap_shocks(tarch, 5, 30_001, np.random.default_rng(1), one))) for one in (None, only)
    )
    np.testing.assert_array_equal(some, every[:, only])


def test_each_lot_of_first_states_meets_the_same_shocks(fit):
    shocks, days = [np.random.default_rng(0).standard_normal((20, 700))], np.array([3, 20])
    states = fit.states[[100, 2000]]
    apart = [run_paths(fit, days, shocks, np.full(700, state)).log_returns for state in states]
    np.testing.assert_array_equal(run_paths(fit, days, shocks, states.repeat(700)).log_returns, np.hstack(apart))
