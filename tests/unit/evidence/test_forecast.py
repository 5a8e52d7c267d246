import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

from tailhouse.evidence.calendar import future_return, lead
from tailhouse.evidence.forecast import Contest, bootstrap_p_value, out_of_sample, without_spells


def sample(seed, count=200, slope=0.01):
    rng = np.random.default_rng(seed)
    predictor = rng.normal(size=count)
    return np.r_[0, slope * predictor[:-1]] + rng.normal(0.005, 0.04, count), predictor + 1000


@pytest.mark.parametrize("horizon", [1, 12])
def test_equals_a_regression_refitted_each_month(horizon):
    returns, predictor = sample(1)
    predictor[[10, 40]] = np.nan
    outcomes = future_return(returns, horizon)
    forecasts, means = np.full((2, 200), np.nan)
    for month in range(200):
        known = [past for past in range(month - horizon + 1) if np.isfinite(predictor[past])]
        if len(known) >= 60:
            forecasts[month] = np.polyval(np.polyfit(predictor[known], outcomes[known], 1), predictor[month])
            means[month] = outcomes[known].mean()
    ours = out_of_sample(Contest(outcomes, predictor, horizon))
    np.testing.assert_allclose(ours.forecasts, forecasts, atol=1e-9)
    np.testing.assert_allclose(ours.benchmarks, means, atol=1e-12)

    outcome, forecast, mean = (series[np.isfinite(forecasts + outcomes)] for series in (outcomes, forecasts, means))
    adjusted = (outcome - mean) ** 2 - ((outcome - forecast) ** 2 - (mean - forecast) ** 2)
    options = {"maxlags": horizon + 3, "use_correction": False}
    [statistic] = sm.OLS(adjusted, np.ones(len(adjusted))).fit(cov_type="HAC", cov_kwds=options).tvalues
    r_squared = 1 - ((outcome - forecast) ** 2).sum() / ((outcome - mean) ** 2).sum()
    assert (ours.r_squared, ours.clark_west) == pytest.approx((r_squared, statistic))


@given(st.integers(0, 1000), st.integers(1, 24), st.integers(90, 199))
def test_a_forecast_is_the_same_without_later_data(seed, horizon, last):
    returns, predictor = sample(seed)
    whole = out_of_sample(Contest(future_return(returns, horizon), predictor, horizon))
    cut = out_of_sample(Contest(future_return(returns[: last + 1], horizon), predictor[: last + 1], horizon))
    assert np.isfinite(cut.forecasts[-1])
    np.testing.assert_array_equal(cut.forecasts, whole.forecasts[: last + 1])


def test_recovers_a_known_r_squared():
    returns, predictor = sample(2, count=20_000, slope=0.02)
    assert out_of_sample(Contest(future_return(returns, 1), predictor, 1)).r_squared == pytest.approx(0.2, abs=0.015)


def test_failures():
    returns, predictor = sample(3)
    assert out_of_sample(Contest(returns[:80], predictor[:80], 1)).status == "short_sample"
    assert out_of_sample(Contest(returns, np.full(200, 0.1), 1)).status == "collinear"
    with pytest.raises(ValueError, match="horizon"):
        out_of_sample(Contest(returns, predictor, 0))


def test_with_controls_both_forecasts_equal_statsmodels():
    returns, predictor = sample(4)
    controls = np.random.default_rng(0).normal(size=(200, 3)).cumsum(axis=0)
    controls[70, 1] = np.nan
    outcomes = future_return(returns, 3)
    ours = out_of_sample(Contest(outcomes, predictor, 3, 60, controls))
    assert np.isnan(ours.forecasts[[61, 70]]).all()
    for columns, forecasts in ((controls, ours.benchmarks), (np.c_[controls, predictor], ours.forecasts)):
        design = sm.add_constant(columns)
        for month in (62, 71, 199):
            fit = sm.OLS(outcomes[: month - 2], design[: month - 2], missing="drop").fit()
            assert forecasts[month] == pytest.approx(design[month] @ fit.params, abs=1e-8)


def test_the_bootstrap_finds_a_true_predictor_and_needs_monthly_values():
    returns, predictor = sample(5, count=400, slope=0.02)
    contest, rng = Contest(future_return(returns, 3), predictor, 3), np.random.default_rng(0)
    assert bootstrap_p_value(contest, lead(returns, 1), out_of_sample(contest), rng) < 0.002
    assert np.isnan(bootstrap_p_value(contest, np.full(400, np.nan), out_of_sample(contest), rng))


def test_the_spell_that_spoils_a_forecast_is_found():
    returns, predictor = sample(6, count=400, slope=0.02)
    predictor[380] += 30
    outcomes = future_return(returns, 1)
    result = out_of_sample(Contest(outcomes, predictor, 1))
    (low, high), (_, start) = without_spells(outcomes, result)
    kept = np.delete(np.arange(60, 399), np.s_[start - 60 : start - 36])
    errors = [(outcomes - forecasts)[kept] for forecasts in (result.forecasts, result.benchmarks)]
    assert high == pytest.approx(1 - errors[0] @ errors[0] / (errors[1] @ errors[1]))
    assert (low < result.r_squared < 0 < high, start <= 380 < start + 24) == (True, True)
