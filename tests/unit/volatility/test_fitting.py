import os
import subprocess
import sys

import numpy as np
import pytest
from arch import arch_model
from hypothesis import given, settings
from hypothesis import strategies as st

from tailhouse.demo.market import arch_series
from tailhouse.volatility.fitting import filter_volatility, fit_volatility
from tailhouse.volatility.likelihood import Likelihood
from tailhouse.volatility.models import MODELS
from tailhouse.volatility.skewness import skewness_test

PEERS = {
    "garch": {},
    "tarch": {"o": 1},
    "egarch": {"vol": "EGARCH", "o": 1},
    "aparch": {"vol": "APARCH", "o": 1},
    "ngarch": {"vol": "NGARCH", "o": 1},
    "iid": {"vol": "Constant"},
}


def normals(count, seed=0):
    return np.random.default_rng(seed).standard_normal(count)


def in_arch_terms(fit):
    """arch centres EGARCH's |z|, which moves omega."""
    shift = fit.parameters["alpha"] * np.sqrt(2 / np.pi) if fit.model == "egarch" else 0
    return fit.form.values({**fit.parameters, "omega": fit.parameters["omega"] + shift})


@pytest.mark.parametrize("mean", ["constant", "zero"])
@pytest.mark.parametrize("name", PEERS)
@pytest.mark.parametrize(("series", "column"), [("sp500", "Adj Close"), ("wti", "DCOILWTICO"), ("vix", "vix")])
def test_the_likelihood_is_archs_and_the_optimum_no_worse(series, column, name, mean):
    returns = 100 * np.diff(np.log(arch_series(series)[column].dropna().to_numpy()))[-3000:]
    fit, peer = fit_volatility(returns, name, mean), arch_model(returns, mean=mean, rescale=False, **PEERS[name])
    theirs = peer.fit(disp="off")
    assert fit.status == "ok"
    assert fit.log_likelihood == pytest.approx(peer.fix(in_arch_terms(fit)).loglikelihood, abs=1e-7)
    assert fit.log_likelihood >= theirs.loglikelihood - 1e-5


@pytest.mark.parametrize("name", ["garch", "ngarch", "iid"])
def test_standard_errors_are_archs(spx, name):
    fit, theirs = fit_volatility(spx, name), arch_model(spx, **PEERS[name]).fit(disp="off")
    assert fit.form.values(fit.standard_errors) == pytest.approx(theirs.std_err.to_numpy(), rel=0.01)


def test_the_error_of_persistence_follows_from_its_parts(spx):
    covariance = arch_model(spx).fit(disp="off").param_cov.to_numpy()[2:, 2:]
    assert fit_volatility(spx, "garch").standard_errors["persistence"] == pytest.approx(
        covariance.sum() ** 0.5, rel=0.01
    )


def test_each_model_recovers_its_parameters(model, truths, by_hand):
    fit = fit_volatility(by_hand(model, normals(40_000))[0], model)
    assert (fit.status, fit.is_at_bound) == ("ok", False)
    for name, truth in truths[model].items():
        assert abs(fit.parameters[name] - truth) < 3.5 * fit.standard_errors[name] < 0.75 * abs(truth), name


def test_errors_are_robust_to_fat_tails(by_hand):
    rng = np.random.default_rng(1)
    fits = [fit_volatility(by_hand("asqgarch", rng.laplace(0, 0.5**0.5, 3000))[0], "asqgarch") for _ in range(100)]
    scatter = np.std([fit.parameters["gamma"] for fit in fits])
    assert np.median([fit.standard_errors["gamma"] for fit in fits]) == pytest.approx(scatter, rel=0.2)


def test_the_filter_follows_the_papers_equations(model, truths, by_hand):
    shocks = normals(1500)
    returns, variances = by_hand(model, shocks)
    fit = filter_volatility(returns, model, truths[model])
    assert fit.volatilities[1000:-1] ** 2 == pytest.approx(variances[1000:], rel=1e-9)
    assert fit.residuals[1000:] == pytest.approx(shocks[1000:], rel=1e-9)


def test_gradients_and_scores_match_differences(model, truths, spx):
    fit = filter_volatility(spx[:600], model, truths[model], start_variance=2.5)
    values, likelihood = fit.form.values(fit.parameters), Likelihood(fit.form, fit.returns, 2.5)

    def each_day(point):
        likelihood(point)
        return -(likelihood.residuals() ** 2) / 2 - np.log(likelihood.volatilities[:-1])

    differences = np.array([each_day(values + step) - each_day(values - step) for step in 1e-7 * np.eye(len(values))])
    assert fit.scores == pytest.approx(differences.T / 2e-7, abs=1e-5)
    assert likelihood(values)[1] == pytest.approx(fit.scores.sum(axis=0), rel=1e-9)


def test_tarch_allows_reversed_asymmetry_down_to_its_bound(by_hand):
    fit = fit_volatility(by_hand("tarch", normals(20_000), alpha=0.13, gamma=-0.13)[0])
    assert fit.parameters["gamma"] == pytest.approx(-0.13, abs=0.02)
    assert fit.parameters["alpha"] + fit.parameters["gamma"] >= -1e-12


def test_the_floor_holds_and_is_counted(spx):
    fit = filter_volatility(spx, "asqgarch", {"omega": 0.001, "alpha": 0.2, "gamma": 0.2, "persistence": 0.9})
    on_the_floor = np.isclose(fit.volatilities**2, 1e-3 * spx.var(), rtol=1e-12)
    assert fit.floor_count == on_the_floor.sum() > 0
    assert fit.volatilities.min() == fit.volatilities[on_the_floor][0]


def test_a_short_sample_with_two_peaks_gives_the_higher(by_hand):
    for seed in range(25):
        returns = np.random.default_rng(seed).standard_t(4, 400)
        fit = fit_volatility(returns, "garch")
        for alpha, beta in [(0.02, 0.97), (0.2, 0.3)]:
            start = np.array([0, returns.var() * (1 - alpha - beta), alpha, beta])
            peer = arch_model(returns).fit(disp="off", starting_values=start)
            assert fit.log_likelihood >= peer.loglikelihood - 0.5, seed


@settings(max_examples=25)
@given(st.sampled_from(list(MODELS)), st.floats(0.01, 100))
def test_the_unit_of_returns_does_not_change_the_fit(spx, name, scale):
    fit, scaled = fit_volatility(spx[:2500], name), fit_volatility(scale * spx[:2500], name)
    assert scaled.volatilities == pytest.approx(scale * fit.volatilities, rel=1e-3)


@settings(max_examples=40)
@given(st.sampled_from(list(MODELS)), st.integers(0, 1000), st.floats(1, 5))
def test_wild_returns_give_a_status_and_never_an_exception(name, seed, freedom):
    rng = np.random.default_rng(seed)
    fit = fit_volatility(rng.standard_t(freedom, 300) * (rng.random(300) < 0.6), name)
    assert fit.status == "not_converged" or np.isfinite([fit.log_likelihood, *fit.volatilities]).all()
    assert fit.standard_errors.keys() == fit.parameters.keys()
    assert fit.status == "not_converged" or len(skewness_test(fit, [10], 100).t_statistic) == 1


def test_a_new_process_loads_the_kernels_from_the_cache():
    script = """
import numpy as np
from tailhouse.volatility import fitting, loops, models, moments, simulation, term_structure
returns = np.random.default_rng(0).standard_normal(300)
for name in models.MODELS:
    for mean, innovations in (("zero", "normal"), ("constant", "bootstrap")):
        term_structure.risk_term_structure(fitting.fit_volatility(returns, name, mean), [1, 2], 0.25, innovations, 50)
for kernel in (loops.run_over_data, loops.run_over_paths, simulation._resample, moments._central_moments):
    print(len(kernel.signatures), len(kernel.stats.cache_misses))
"""
    exec(script, {})
    printed = subprocess.run([sys.executable, "-c", script], env=os.environ, capture_output=True, text=True, check=True)
    assert printed.stdout.splitlines() == ["1 0"] * 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"returns": normals(249)}, "at least 250 days"),
        ({"returns": np.full(300, 0.01)}, "must vary"),
        ({"returns": np.r_[np.zeros(295), normals(5)]}, "must vary"),
        ({"returns": np.r_[normals(300), np.nan]}, "position 300"),
        ({"returns": np.ones((300, 2))}, "one series"),
        ({"model": "figarch"}, "model must be one of garch"),
        ({"mean": "ar"}, "constant or zero"),
        ({"start_variance": 0}, "must be positive"),
        ({"guess": {"omega": 1}}, "lack mu, alpha"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        fit_volatility(**{"returns": normals(300), **arguments})
