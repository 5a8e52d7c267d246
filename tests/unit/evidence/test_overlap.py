import numpy as np
import pytest
from linearmodels.iv import IV2SLS
from scipy.signal import lfilter

from tailhouse.evidence.calendar import future_return, lead, trailing_return
from tailhouse.evidence.overlap import (
    hodrick_standard_errors,
    ivx_statistics,
    overlapping_sample,
    stambaugh_bias,
    var_implied_r_squared,
)
from tailhouse.evidence.regression import newey_west_ols


def market(seed, count, slope=0.0, persistence=0.9, correlation=-0.8):
    surprises, own = np.random.default_rng(seed).normal(size=(2, count + 100))
    predictor = lfilter([1], [1, -persistence], correlation * surprises + np.sqrt(1 - correlation**2) * own)
    return (slope * np.r_[0, predictor[:-1]] + surprises)[100:], predictor[100:]


def test_sums_and_shifts_go_by_month():
    returns = np.array([1, 2, np.nan, 4, 5, 6.0])
    np.testing.assert_array_equal(trailing_return(returns, 2), [np.nan, 18, np.nan, np.nan, 54, 66])
    np.testing.assert_array_equal(future_return(returns, 2), [np.nan, np.nan, 54, 66, np.nan, np.nan])
    np.testing.assert_array_equal(lead(returns, -4), [np.nan] * 4 + [1, 2])
    assert np.isnan([*lead(returns, 7), *lead(returns, -7), *future_return(returns, 7)]).all()


@pytest.mark.parametrize("horizon", [1, 6])
def test_hodrick_errors_equal_their_definition(horizon):
    returns, predictor = market(1, 90)
    predictor[20:30], returns[60] = np.nan, np.nan
    used = np.flatnonzero(np.isfinite(future_return(returns, horizon) + predictor))
    design = np.c_[np.ones(90), predictor]
    months = sorted({month + step for month in used for step in range(1, horizon + 1)})
    scores = np.array(
        [
            (returns[month] - returns[months].mean()) * design[used[(used < month) & (used >= month - horizon)]].sum(0)
            for month in months
        ]
    )
    bread = np.linalg.inv(design[used].T @ design[used]) * 12 / horizon
    expected = np.sqrt(np.diag(bread @ scores.T @ scores @ bread))
    sample = overlapping_sample(returns, predictor[:, None], horizon, np.isin(np.arange(90), used))
    np.testing.assert_allclose(hodrick_standard_errors(sample), expected[1:], rtol=1e-10)


def test_without_shared_shocks_ivx_is_an_instrumental_variables_regression():
    returns, predictor = market(1, 400, slope=0.02, persistence=0.99)
    values = predictor[:-1] - predictor[:-1].mean()
    shocks = np.r_[values[1:] - values[:-1] * (values[1:] @ values[:-1]) / (values[:-1] @ values[:-1]), 0]
    columns = np.c_[shocks, np.ones(399)]
    outcomes = 12 * (returns[1:] - columns @ np.linalg.lstsq(columns, returns[1:])[0])
    instrument = np.zeros(399)
    for month in range(1, 399):
        instrument[month] = (1 - 399**-0.95) * instrument[month - 1] + values[month] - values[month - 1]
    peer = IV2SLS(outcomes, np.ones(399), values, instrument).fit(cov_type="robust")
    sample = overlapping_sample(np.r_[0, outcomes / 12], predictor[:, None], 1, np.arange(400) < 399)
    # The peer's errors use the fitted residuals, and ours the outcomes, as if nothing predicts.
    ratio = np.linalg.norm((instrument - instrument.mean()) * peer.resids) / np.linalg.norm(
        (instrument - instrument.mean()) * outcomes
    )
    assert ivx_statistics(sample, outcomes) == pytest.approx([ratio * peer.tstats.iloc[1]], rel=1e-8)


def test_stambaugh_bias_is_the_mean_slope_when_nothing_predicts():
    fits = [stambaugh_bias(*market(seed, 120)) for seed in range(1500)]
    slope, bias, persistence, correlation = np.mean([fit[:4] for fit in fits], axis=0)
    assert slope == pytest.approx(0.8 * 3.7 / 119, rel=0.12)
    assert bias == pytest.approx(slope, rel=0.12)
    assert (persistence, correlation) == pytest.approx((0.9 - 3.7 / 119, -0.8), abs=0.01)


def test_population_r_squared_equals_its_closed_form_for_an_ar1_predictor():
    returns, predictor = market(2, 60_000, slope=0.1)
    prediction, dynamics = (newey_west_ols(lead(series, 1), predictor, lags=0) for series in (returns, predictor))
    slope, persistence = prediction.estimates[1], dynamics.estimates[1]
    [[own, cross], [_, shock]] = np.cov(prediction.residuals[:-1], dynamics.residuals[:-1])

    def closed_form(horizon):
        *later, now = slope * (1 - persistence ** np.arange(horizon + 1)) / (1 - persistence)
        explained = now**2 * shock / (1 - persistence**2)
        return explained / (explained + sum(own + 2 * weight * cross + weight**2 * shock for weight in later))

    noise = np.random.default_rng(0).normal(size=60_000) * 1e-5
    implied = var_implied_r_squared(returns, np.c_[predictor, noise], [1, 12, 24], np.random.default_rng(1), draws=2)
    np.testing.assert_allclose(implied.population, [closed_form(horizon) for horizon in (1, 12, 24)], rtol=0.01)


def test_simulated_intervals_match_samples_drawn_from_the_fitted_var():
    returns, predictor = market(3, 600, slope=0.1)
    dynamics, prediction = (newey_west_ols(lead(series, 1), predictor, lags=0) for series in (predictor, returns))
    draws = [market(seed, 600, prediction.estimates[1], dynamics.estimates[1]) for seed in range(400)]
    observed = [newey_west_ols(future_return(drawn, 12), values, lags=0).r_squared for drawn, values in draws]
    implied = var_implied_r_squared(returns, predictor, [12], np.random.default_rng(1))
    np.testing.assert_allclose(implied.percentiles[0], np.percentile(observed, [5, 50, 95]), rtol=0.15)


def test_failures():
    returns, predictor = market(4, 200)
    rng = np.random.default_rng(1)
    assert stambaugh_bias(returns[:10], predictor[:10]).status == "short_sample"
    assert var_implied_r_squared(returns[:50], predictor[:50], [24], rng).status == "short_sample"
    assert var_implied_r_squared(returns, predictor + 1.05 ** np.arange(200), [1], rng).status == "not_stationary"
