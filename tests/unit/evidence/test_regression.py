import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st

from tailhouse.evidence.prediction import fragility
from tailhouse.evidence.regression import newey_west_ols, regress_many


def sample(seed, count=200, width=3):
    rng = np.random.default_rng(seed)
    regressors = rng.normal(size=(count, width)).cumsum(axis=0) * np.logspace(-3, 2, width)
    return regressors.sum(axis=1) / 50 + rng.standard_t(5, count), regressors


@pytest.mark.parametrize("lags", [0, 1, 12, 27])
@pytest.mark.parametrize("width", [0, 1, 5])
def test_equals_statsmodels(lags, width):
    target, regressors = sample(1, width=width)
    ours = newey_west_ols(target, regressors if width else None, lags=lags)
    design = np.column_stack([np.ones(len(target)), regressors])
    peer = sm.OLS(target, design).fit(cov_type="HAC", cov_kwds={"maxlags": lags, "use_correction": False})
    np.testing.assert_allclose(ours.estimates, peer.params, rtol=1e-8)
    np.testing.assert_allclose(ours.t_statistics, peer.tvalues, rtol=1e-8)
    assert (ours.r_squared, ours.adjusted_r_squared) == pytest.approx((peer.rsquared, peer.rsquared_adj), abs=1e-10)


def test_lags_count_calendar_months_across_a_gap():
    target, regressors = sample(2, count=80)
    kept = np.delete(np.arange(80), [5, 30, 31, 32, 60])
    design = sm.add_constant(regressors[kept])
    scores = design * sm.OLS(target[kept], design).fit().resid[:, None]
    weights = np.clip(1 - np.abs(kept[:, None] - kept) / 7, 0, None)
    bread = np.linalg.inv(design.T @ design)
    expected = bread @ scores.T @ weights @ scores @ bread

    dated = newey_west_ols(target[kept], regressors[kept], lags=6, months=np.datetime64("2000-01") + kept)
    blanked = newey_west_ols(np.where(np.isin(np.arange(80), kept), target, np.nan), regressors, lags=6)
    np.testing.assert_allclose(dated.covariance, expected, rtol=1e-8)
    np.testing.assert_allclose(blanked.covariance, expected, rtol=1e-8)
    assert blanked.observation_count == 75


def test_a_regression_that_cannot_be_made_says_why():
    target, regressors = sample(3)
    cases = {
        "short_sample": [(target[:23], regressors[:23]), (target * np.nan, regressors), ([], None)],
        "collinear": [(target, np.full(200, 0.1)), (target, np.c_[regressors, regressors @ [1, 2, 3]])],
        "exact_fit": [(regressors @ [1, 2, 3], regressors), (np.zeros(200), None)],
    }
    for status, samples in cases.items():
        for arguments in samples:
            fit = newey_west_ols(*arguments, lags=3)
            assert fit.status == status
            assert np.isnan([*fit.estimates, *fit.t_statistics, fit.r_squared]).all()


def test_bad_arguments_are_refused():
    with pytest.raises(ValueError, match="shapes"):
        newey_west_ols([1, 2, 3], [1, 2], lags=1)
    with pytest.raises(ValueError, match="lags"):
        newey_west_ols([1, 2, 3], lags=-1)
    with pytest.raises(ValueError, match="no month twice"):
        newey_west_ols([1, 2], lags=1, months=["2020-01-01", "2020-01-31"])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 1000), st.floats(1e-6, 1e6), st.floats(-100, 100))
def test_slopes_t_statistics_do_not_depend_on_units(seed, scale, shift):
    target, regressors = sample(seed)
    rescaled = newey_west_ols(target, (regressors + shift) * scale, lags=5)
    plain = newey_west_ols(target, regressors, lags=5)
    np.testing.assert_allclose(rescaled.t_statistics[1:], plain.t_statistics[1:], atol=1e-7)


def test_a_batch_equals_its_regressions_one_by_one():
    targets, designs = (np.array(part) for part in zip(*(sample(seed) for seed in range(4)), strict=True))
    targets[0, 20:], targets[1, :50], designs[2, :, 0] = np.nan, np.nan, 1
    batch = regress_many(targets, designs.transpose(0, 2, 1), [1, 27, 3, 4])
    assert list(batch.status) == ["short_sample", "ok", "collinear", "ok"]
    for row, lags in ((1, 27), (3, 4)):
        np.testing.assert_allclose(
            batch.t_statistics[row], newey_west_ols(targets[row], designs[row], lags=lags).t_statistics
        )


def test_a_slope_that_rests_on_three_months_is_shown_to():
    target, predictor = np.random.default_rng(0).normal(size=(2, 300))
    target[100:103] = predictor[100:103] = 7
    batch = target[None], predictor[None, None]
    fits = regress_many(*batch, 4)
    [(low, high)], [(start, _)] = fragility(fits, *batch, [1])
    without = newey_west_ols(np.where(np.isin(np.arange(300), [100, 101, 102]), np.nan, target), predictor, lags=4)
    assert (start, low) == (100, pytest.approx(without.t_statistics[1]))
    assert low + 1 < fits.t_statistics[0, 1] < high
