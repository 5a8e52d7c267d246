"""The public functions on data frames, and the pricing tests behind them."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from linearmodels import FamaMacBeth, LinearFactorModel
from statsmodels.multivariate.multivariate_ols import _MultivariateOLS

import tailhouse
from tailhouse.evidence.pricing import gibbons_ross_shanken

MONTHS = pd.date_range("1990-01-31", periods=300, freq="ME")
RNG = np.random.default_rng(0)
FACTORS = pd.DataFrame(RNG.normal([0.02, -0.015], 0.04, (300, 2)), MONTHS, ["market", "fear"])
RETURNS = pd.DataFrame(FACTORS.to_numpy() @ RNG.normal(1, 1, (2, 40)) + RNG.normal(0, 0.04, (300, 40)), MONTHS)


def second_pass(returns, betas):
    """linearmodels' Fama-MacBeth, from betas indexed by asset and month."""
    earned = returns.T.stack().dropna()
    both = betas.assign(earned=earned).dropna()
    return FamaMacBeth(both.earned, sm.add_constant(both[["market", "fear"]])).fit()


def test_fama_macbeth_equals_linearmodels():
    returns = RETURNS.mask(np.random.default_rng(1).random(RETURNS.shape) < 0.05)
    fits = {name: sm.OLS(returns[name], sm.add_constant(FACTORS), missing="drop").fit().params for name in returns}
    peer = second_pass(returns, pd.concat({name: pd.DataFrame([fit] * 300, MONTHS) for name, fit in fits.items()}))
    ours = tailhouse.fama_macbeth(returns, FACTORS)
    assert list(ours.index) == ["constant", "market", "fear"]
    np.testing.assert_allclose(ours[["estimate", "unadjusted_t_statistic"]].T, [peer.params, peer.tstats], rtol=1e-8)


def test_a_window_uses_the_betas_of_the_month_before():
    returns, factors = RETURNS.iloc[:80, :8], FACTORS[:80]
    design = sm.add_constant(factors).to_numpy()
    betas = {
        (name, MONTHS[month]): np.linalg.lstsq(design[month - 24 : month], returns[name][month - 24 : month])[0][1:]
        for name in returns
        for month in range(24, 80)
    }
    peer = second_pass(returns, pd.DataFrame(betas, ["market", "fear"]).T)
    np.testing.assert_allclose(
        tailhouse.fama_macbeth(returns, factors, 24, min_months=24).estimate, peer.params, rtol=1e-8
    )


def test_shankens_errors_equal_their_closed_form():
    first = sm.OLS(RETURNS, sm.add_constant(FACTORS)).fit()
    weights = np.linalg.pinv(sm.add_constant(first.params.T.iloc[:, 1:]))
    prices, spread = weights @ RETURNS.mean(), FACTORS.cov().to_numpy()
    inflation = 1 + prices[1:] @ np.linalg.solve(spread, prices[1:])
    variances = inflation * np.diag(weights @ np.cov(first.resid.T) @ weights.T) + np.r_[0, np.diag(spread)]
    ours = tailhouse.fama_macbeth(RETURNS, FACTORS)
    np.testing.assert_allclose(ours.t_statistic, prices / np.sqrt(variances / 300), rtol=1e-8)
    # linearmodels allows for estimated betas by the method of moments, which agrees in large samples.
    peer = LinearFactorModel(RETURNS.rename(columns=str), FACTORS, risk_free=True).fit()
    np.testing.assert_allclose(ours.estimate, peer.risk_premia, rtol=1e-8)
    np.testing.assert_allclose(ours.estimate / ours.t_statistic, peer.risk_premia_se, rtol=0.05)


def test_the_joint_test_equals_statsmodels():
    returns = RETURNS.to_numpy()[:, :10] + 0.001
    fit = _MultivariateOLS(returns, sm.add_constant(FACTORS.to_numpy())).fit()
    peer = fit.mv_test([("alphas", np.eye(3)[:1])]).results["alphas"]["stat"].loc["Wilks' lambda"]
    ours = gibbons_ross_shanken(returns, FACTORS.to_numpy())
    assert (ours.f_statistic, ours.p_value) == pytest.approx((peer["F Value"], peer["Pr > F"]), rel=1e-8)
    assert ours.mean_absolute_alpha == pytest.approx(np.abs(fit._fittedmod[0][0]).mean())
    assert gibbons_ross_shanken(returns[:, [0, 0]], FACTORS.to_numpy()).status == "collinear"
    assert gibbons_ross_shanken(returns[:23], FACTORS.to_numpy()[:23]).status == "short_sample"


def test_predictors_are_matched_by_calendar_month():
    target = RETURNS[0]
    future = 4 * target.rolling(3).sum().shift(-3)
    peer = sm.OLS(future[12:-3], sm.add_constant(FACTORS[12:-3])).fit(cov_type="HAC", cov_kwds={"maxlags": 6})
    later = FACTORS[12:]
    for index in (
        later.index.to_period(),
        later.index.strftime("%Y%m").astype(int),
        later.index.tz_localize("Asia/Tokyo"),
    ):
        ours = tailhouse.predictive_regression(target, later.set_axis(index)[::-1], [3])
        assert list(ours.term) == ["constant", "market", "fear"]
        np.testing.assert_allclose(ours[["estimate", "t_statistic"]].T, [peer.params, peer.tvalues], rtol=1e-8)
    assert list(ours.p_value_method) == ["newey_west", "hodrick", "hodrick"]
    gapped = tailhouse.predictive_regression(target.drop(MONTHS[100]), FACTORS.fear, 3)
    assert set(gapped.observation_count) == {294}
    assert set(tailhouse.predictive_regression(target[:20], FACTORS[:20], [1, 60]).status) == {"short_sample"}


def test_a_sort_finds_the_planted_price():
    result = tailhouse.sort_portfolios(RETURNS, FACTORS.fear, controls=FACTORS.market, portfolios=4)
    assert result.summary.t_statistic["high_minus_low"] < -3
    month, earlier = MONTHS[200].replace(day=1), MONTHS[199].replace(day=1)
    highest = result.betas.loc[earlier].nlargest(10).index
    assert result.returns.at[month, "4"] == pytest.approx(RETURNS.loc[MONTHS[200], highest].mean())
    assert not result.summary.is_thin.any()
    assert tailhouse.sort_portfolios(RETURNS, FACTORS.fear).summary.is_thin.all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tailhouse.predictive_regression(RETURNS[0].resample("W").ffill(), FACTORS), "must be monthly"),
        (lambda: tailhouse.predictive_regression(RETURNS[0], FACTORS.to_numpy()), "Index all of"),
        (lambda: tailhouse.predictive_regression(RETURNS, FACTORS), "one series"),
        (lambda: tailhouse.predictive_regression(RETURNS[0], FACTORS, [0]), "at least 1"),
        (lambda: tailhouse.predictive_regression(RETURNS[0], FACTORS.assign(constant=1)), "distinct names"),
        (lambda: tailhouse.predictive_regression(RETURNS[0], FACTORS.reset_index()), "only numbers"),
        (lambda: tailhouse.predictive_regression(pd.Series([1.0, 2], [0, 2]), [1, 2]), "consecutive row numbers"),
        (lambda: tailhouse.fama_macbeth(RETURNS[[0, 1]], FACTORS), "more assets"),
        (lambda: tailhouse.sort_portfolios(100 * RETURNS, FACTORS.fear), "not percent"),
        (lambda: tailhouse.sort_portfolios(RETURNS, FACTORS.fear, market_caps=RETURNS[[0]]), "every stock"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
