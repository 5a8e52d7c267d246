"""Daily VaR, shortfall and contributions against closed forms and `arch`, through the public function."""

import numpy as np
import pandas as pd
import pytest
from arch import arch_model
from scipy.stats import norm

from tailhouse import portfolio_risk
from tailhouse.demo.market import sp500_closes
from tailhouse.portfolio.tails import TAIL_PROBABILITIES, empirical_weights, interpolated_tails, simulated_tails
from tailhouse.volatility.fitting import fit_volatility

SPX = sp500_closes().pct_change().dropna()
COVARIANCE = np.array([[1.0, 0.9, -0.3], [0.9, 4.0, 0.0], [-0.3, 0.0, 0.64]]) * 1e-4


def dated(values, columns):
    return pd.DataFrame(values, pd.bdate_range("1850-01-01", periods=len(values)), list(columns))


def on_last_day(returns, weights, **options):
    """Weights that are dated on the last day take one fit, however long the history."""
    return portfolio_risk(returns, pd.DataFrame(weights, returns.index[-1:]), **options)


def shares(risk, horizon=1, tail=0.025):
    parts = risk.contributions.query(f"horizon_days == {horizon} and tail_probability == {tail}").shortfall_contribution
    return parts / parts.sum()


def test_shortfall_and_contributions_agree_with_the_closed_form_for_normal_returns():
    weights = np.array([0.9, -0.4, 0.5])
    returns = dated(np.random.default_rng(0).multivariate_normal(np.zeros(3), COVARIANCE, 30_000), "ABC")
    risk = on_last_day(returns, dict(zip("ABC", weights, strict=True)), paths=20_000)
    variance = weights @ COVARIANCE @ weights
    for (horizon, tail), row in risk.latest.iterrows():
        spread, z = np.sqrt(horizon * variance), norm.ppf(tail)
        # Four standard errors of a 1% quantile of 20,000 draws.
        assert row.value_at_risk == pytest.approx(-np.expm1(spread * z), rel=0.045)
        assert row.expected_shortfall == pytest.approx(
            1 - np.exp(spread**2 / 2) * norm.cdf(z - spread) / tail, rel=0.045
        )
        assert shares(risk, horizon, tail).tolist() == pytest.approx(
            weights * (COVARIANCE @ weights) / variance, abs=0.07
        )
    totals = risk.contributions.groupby(["horizon_days", "tail_probability"]).shortfall_contribution.sum()
    np.testing.assert_allclose(totals, risk.latest.expected_shortfall, rtol=1e-12)


def test_a_holding_that_crashes_with_the_book_weighs_more_than_one_as_correlated():
    rng = np.random.default_rng(1)
    market = 0.01 * rng.standard_normal(20_000)
    # Mirror images: the same variance and correlation, but one follows the market's falls and the other its rises.
    falls, rises = (0.02 * side * (side * market > 0.017) + 0.003 * rng.standard_normal(20_000) for side in (-1, 1))
    risk = on_last_day(dated(np.c_[market, falls, rises], "MFR"), {"M": 0.4, "F": 0.3, "R": 0.3})
    assert shares(risk)["F"] > 0.3 > 0.08 > abs(shares(risk)["R"])


def test_contributions_follow_todays_volatilities():
    twins = pd.DataFrame({"A": SPX[:2500].to_numpy(), "B": SPX[2500:5000].to_numpy()}, SPX.index[:2500])[:1800]
    calm = shares(on_last_day(twins, {"A": 0.5, "B": 0.5}))["A"]
    twins.iloc[-1, 0] = -0.2
    assert calm < 0.3 < 0.9 < shares(on_last_day(twins, {"A": 0.5, "B": 0.5}))["A"]


@pytest.mark.parametrize("day", ["2008-10-15", "2017-06-30"])
def test_the_sp500s_risk_agrees_with_archs_bootstrap(day):
    ours = on_last_day(SPX[:day].to_frame("SPX"), {"SPX": 1}, paths=100_000).latest
    fit = arch_model(100 * np.log1p(SPX[:day]), mean="zero", o=1).fit(disp="off")
    pool, rng = (fit.std_resid - fit.std_resid.mean()) / fit.std_resid.std(), np.random.default_rng(0)
    paths = fit.forecast(horizon=10, method="simulation", simulations=100_000, rng=lambda size: rng.choice(pool, size))
    losses = -np.expm1(paths.simulations.values[-1].cumsum(axis=1) / 100)
    for horizon in (1, 10):
        for tail in TAIL_PROBABILITIES:
            own = losses[:, horizon - 1]
            var = np.quantile(own, 1 - tail)
            assert ours.loc[horizon, tail].iloc[:2].tolist() == pytest.approx([var, own[own > var].mean()], rel=0.03)


def test_days_between_refits_are_within_the_noise_of_a_simulation_of_their_own():
    fit, steps = fit_volatility(100 * np.log1p(SPX), "tarch", "zero"), np.array([10, 252])
    variances = fit.states[-1] * np.array([0.12, 0.5, 2, 9])
    own = simulated_tails(fit, steps, variances, 10_000)
    np.testing.assert_allclose(np.expm1(interpolated_tails(fit, steps, variances, 10_000)), np.expm1(own), rtol=0.02)


def test_running_only_the_worst_paths_leaves_the_ten_day_tail_as_it_was():
    fit = fit_volatility(100 * np.log1p(SPX), "tarch", "zero")
    variances = fit.states[-1] * np.array([1 / 64, 1, 64])
    screened, whole = (simulated_tails(fit, np.array(steps), variances, 10_000)[:, 0] for steps in ([10], [10, 21]))
    np.testing.assert_allclose(screened, whole, rtol=1e-12)


def test_a_crash_shows_on_its_own_day_and_changes_no_earlier_one():
    calm = SPX["2013":"2017-05-17"]
    crashed = calm.where(calm.index < calm.index[-1], -0.12)
    before, after = portfolio_risk(calm), portfolio_risk(crashed)
    rises = after.latest.value_at_risk / before.latest.value_at_risk
    assert rises[1].min() > 3 and rises[252].min() > 1.3
    pd.testing.assert_frame_equal(before.daily[:"2017-05-16"], after.daily[:"2017-05-16"], check_exact=True)


@pytest.mark.parametrize("cut", ["2000-01-14", "2003-01-02", "2003-05-20"])
def test_cutting_the_returns_changes_no_earlier_row(cut):
    returns = pd.DataFrame({"A": SPX[:1200], "B": SPX[:1200].shift(7).drop(SPX.index[300:1200:40])})
    weights = pd.DataFrame({"A": [0.5, 1.3], "B": [0.5, -0.3]}, pd.to_datetime(["1999-06-01", "2000-01-08"]))
    whole, part = (
        portfolio_risk(one, weights, paths=1000).daily.query("horizon_days <= 10") for one in (returns, returns[:cut])
    )
    assert (part.status == "ok").any()
    pd.testing.assert_frame_equal(whole[:cut], part, check_exact=True)


def test_a_change_of_holdings_shows_at_once_and_earns_from_the_next_day():
    returns = SPX[:600].to_frame("A")
    weights = pd.DataFrame({"A": [1.0, 0.1]}, returns.index[[0, 500]])
    risk = portfolio_risk(returns, weights, paths=1000)
    assert (risk.returns / returns.A).iloc[[499, 500, 501]].tolist() == pytest.approx([1, 1, 0.1])
    var = risk.daily.query("horizon_days == 1 and tail_probability == 0.05").value_at_risk
    assert var.iloc[500] == pytest.approx(
        on_last_day(returns[:501], {"A": 1}).latest.value_at_risk[1, 0.05] / 10, rel=0.05
    )


def test_another_holiday_is_bridged_and_a_short_history_shortens_the_sample():
    returns = dated(np.random.default_rng(2).normal(0, 0.01, (400, 2)), "AB")
    returns.iloc[[*range(100), 200], 1] = np.nan
    risk = portfolio_risk(returns, {"A": 0.5, "B": 0.3}, paths=1000)
    assert returns.index[200] not in risk.returns.index
    bridged = 0.5 * ((1 + returns.A.iloc[200:202]).prod() - 1) + 0.3 * returns.B.iloc[201]
    assert risk.returns[returns.index[201]] == pytest.approx(bridged)
    assert risk.daily.query("status == 'ok'").index[0] == returns.index[350]
    assert risk.latest.status[252].tolist() == ["too_short"] * 3


def test_a_drift_lowers_the_risk_of_a_rising_asset_by_its_mean():
    returns = dated(np.expm1(np.random.default_rng(3).normal(0.001, 0.01, (5000, 1))), "A")
    without, drifting = (
        np.log1p(-on_last_day(returns, {"A": 1}, drift=on).latest.value_at_risk) for on in (False, True)
    )
    assert (drifting - without)[252].tolist() == pytest.approx([252 * np.log1p(returns.A).mean()] * 3, rel=0.03)


def test_monthly_returns_give_a_month_and_more_and_a_status_for_the_rest():
    months = pd.Series(np.random.default_rng(4).normal(0, 0.04, 60), pd.period_range("2001-01", periods=60, freq="M"))
    latest = portfolio_risk(months, paths=1000).latest
    assert latest.status.tolist() == ["monthly_data"] * 6 + ["too_short", "ok", "ok"] * 3
    demeaned = np.log1p(months) - np.log1p(months).mean()
    assert latest.value_at_risk[21, 0.05] == pytest.approx(-np.expm1(np.quantile(demeaned, 0.05, method="weibull")))


def test_the_quantile_of_a_short_sample_is_breached_at_its_promised_rate():
    weights, _ = empirical_weights(250)
    # A uniform value falls below x with probability x, and the kth lowest of n averages k / (n + 1).
    np.testing.assert_allclose(weights @ np.arange(1, weights.shape[1] + 1) / 251, TAIL_PROBABILITIES)


@pytest.mark.parametrize(
    ("returns", "weights", "message"),
    [
        (100 * SPX, None, "not percent"),
        (sp500_closes(), None, "not prices"),
        (SPX[::-1], None, "oldest first"),
        (SPX[::5], None, "must be daily"),
        (SPX.reset_index(drop=True), None, "indexed by date"),
        (SPX.to_frame("A"), {"A": 0.5, "ZZ": 0.5}, "names ZZ"),
        (SPX.to_frame("A"), {"A": 60}, "0.6 for 60%"),
        (SPX.to_frame("A"), {"A": np.nan}, "0.6 for 60%"),
        (pd.DataFrame({"A": SPX, "B": SPX}), None, "weights must be given"),
    ],
)
def test_a_wrong_unit_order_or_name_is_refused(returns, weights, message):
    with pytest.raises(ValueError, match=message):
        portfolio_risk(returns, weights)
