"""Dynamic correlation and marginal expected shortfall, against closed forms and plain implementations."""

from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import optimize, stats

from tailhouse.estimates.volatility.systemic import Design, estimate_shortfalls
from tailhouse.volatility.correlation import Dcc, filter_correlation, fit_correlation
from tailhouse.volatility.systemic import Outlook, Process, long_run_shortfall, marginal_shortfall, simulate_crashes

RHO = 0.6
CONSTANT = Dcc(0.0, 0.0, RHO), np.array([1, 1, RHO, RHO])


def next_q(q, z, dcc):
    """Engle's recursion in matrices, for any number of leading axes."""
    target = np.array([[1, dcc.long_run], [dcc.long_run, 1]])
    return (1 - dcc.news - dcc.decay) * target + dcc.news * z[..., :, None] * z[..., None, :] + dcc.decay * q


def rho_of(q):
    return q[..., 0, 1] / np.sqrt(q[..., 0, 0] * q[..., 1, 1])


def simulated_dcc(dcc, days, seed):
    q, pairs = np.array([[1, dcc.long_run], [dcc.long_run, 1]]), np.random.default_rng(seed).normal(size=(days, 2))
    for z in pairs:
        z[0] = rho_of(q) * z[1] + np.sqrt(1 - rho_of(q) ** 2) * z[0]
        q = next_q(q, z, dcc)
    return pairs.T.copy()


def test_dcc_recovers_known_parameters():
    fit = fit_correlation(*simulated_dcc(Dcc(0.05, 0.92, 0.5), 20_000, seed=1))
    assert fit == (pytest.approx(0.05, abs=0.008), pytest.approx(0.92, abs=0.015), pytest.approx(0.5, abs=0.04))


def test_dcc_is_the_peak_that_scipy_finds_on_the_filtered_correlations():
    x, y = simulated_dcc(Dcc(0.06, 0.9, -0.3), 1500, seed=2)
    fit = fit_correlation(x, y)
    q, expected = np.array([[1, fit.long_run], [fit.long_run, 1]]), []
    for z in np.column_stack([x, y]):
        expected.append(rho_of(q))
        q = next_q(q, z, fit)
    assert filter_correlation(x, y, fit)[:, 3] == pytest.approx([*expected, rho_of(q)])

    def loss(point):
        rho = filter_correlation(x, y, Dcc(*point, fit.long_run))[:-1, 3]
        return -stats.norm.logpdf(x, rho * y, np.sqrt(1 - rho**2)).sum()

    peak = optimize.minimize(loss, [0.03, 0.85], method="Nelder-Mead", options={"xatol": 1e-6, "fatol": 1e-8})
    assert fit[:2] == pytest.approx(peak.x, abs=1e-4)


@pytest.fixture(scope="module")
def normal():
    """Independent normal returns, of 2% a day for the asset and 1% for the market. The shocks are a fine grid."""
    grids = (stats.norm.ppf((np.arange(count) + 0.5) / count) for count in (50, 2000))
    own, market = (axis.ravel() / axis.std() for axis in np.meshgrid(*grids))
    return Outlook(Process((4.0, 0.0, 0.0, 0.0), 4.0, own), Process((1.0, 0.0, 0.0, 0.0), 1.0, market), *CONSTANT)


def lognormal_loss(volatility, cutoff):
    """E[1 - exp(volatility x) | y < cutoff] for standard normals x and y with correlation RHO."""
    return 1 - np.exp(volatility**2 / 2) * stats.norm.cdf(cutoff - RHO * volatility) / stats.norm.cdf(cutoff)


def test_mes_of_normal_returns(normal):
    assert marginal_shortfall(normal) == pytest.approx(lognormal_loss(0.02, stats.norm.ppf(0.05)), rel=1e-3)


@pytest.mark.parametrize("fall", [0.03, 0.1, 0.15])
def test_lrmes_of_normal_returns(normal, fall):
    crashes = simulate_crashes(normal.market, fall, np.random.default_rng(3).random((22, 50_000)))
    loss, error = long_run_shortfall(normal, crashes)
    assert loss == pytest.approx(lognormal_loss(0.02 * 22**0.5, np.log(1 - fall) / (0.01 * 22**0.5)), abs=3 * error)
    assert error < 0.002


def test_a_crash_that_the_market_cannot_have_gives_no_paths(normal):
    assert simulate_crashes(normal.market, 0.6, np.random.default_rng(3).random((22, 2000))) is None


@pytest.fixture(scope="module")
def dynamic():
    """Fat tails, and own shocks that are worse on the market's bad days."""
    own, market = np.random.default_rng(4).standard_t(6, (2, 2000)) / 1.5**0.5
    asset = Process((0.05, 0.03, 0.1, 0.9), 9.0, own - (market < -2))
    state = np.array([1.2, 0.9, 0.3, 0.3 / 1.08**0.5])
    return Outlook(asset, Process((0.02, 0.0, 0.16, 0.9), 2.0, market), Dcc(0.06, 0.85, 0.7), state)


def test_lrmes_equals_that_of_a_plain_simulation(dynamic):
    random, count = np.random.default_rng(5), 150_000
    omega, alpha, gamma, beta = np.array([dynamic.asset.model, dynamic.market.model]).T
    variances, q, totals = np.array([9.0, 2.0]), np.array([[1.2, 0.3], [0.3, 0.9]]), 0
    for days in random.integers(2000, size=(22, count)):
        market, rho = dynamic.market.shocks[days], rho_of(q)
        z = np.column_stack([rho * market + np.sqrt(1 - rho**2) * dynamic.asset.shocks[days], market])
        returns = np.sqrt(variances) * z
        variances = omega + (alpha + gamma * (returns < 0)) * returns**2 + beta * variances
        q, totals = next_q(q, z, dynamic.dcc), totals + returns
    asset, market = np.expm1(totals.T / 100)
    losses = -asset[market < -0.1]

    loss, error = long_run_shortfall(dynamic, simulate_crashes(dynamic.market, 0.1, random.random((22, 50_000))))
    assert loss == pytest.approx(losses.mean(), abs=3 * np.hypot(error, stats.sem(losses)))


def test_the_standard_error_is_the_spread_over_seeds(dynamic):
    draws = np.random.default_rng(6).random((150, 22, 1000))
    losses, errors = np.array([long_run_shortfall(dynamic, simulate_crashes(dynamic.market, 0.1, u)) for u in draws]).T
    assert errors.mean() == pytest.approx(losses.std(), rel=0.2)


def estimates(returns):
    long = returns.melt(ignore_index=False, var_name="asset_id", value_name="percent_return").dropna()
    wanted = long[["asset_id"]].assign(month=long.index.to_period("M").to_timestamp().date).drop_duplicates()
    tables = (
        pa.Table.from_pandas(frame, preserve_index=False) for frame in (long.assign(date=long.index.date), wanted)
    )
    return estimate_shortfalls(*tables, Design("M", 0.1, 22, 2000, 12)).to_pandas().set_index(["asset_id", "month"])


@pytest.fixture(scope="module")
def returns(spx):
    frame = pd.DataFrame({"M": np.asarray(spx)[:900]}, pd.bdate_range("2001-01-01", periods=900))
    noise = np.random.default_rng(7).normal(size=900)
    return frame.assign(TWICE=2 * frame.M, HEDGE=noise - frame.M, YOUNG=(frame.M + noise)["2002-03":], FLAT=0.0)


def test_no_row_depends_on_later_returns_or_on_other_assets(returns):
    cut = estimates(returns.loc[:"2003-04", ["M", "YOUNG", "HEDGE"]])
    pd.testing.assert_frame_equal(cut, estimates(returns).loc[cut.index], check_exact=True)
    assert cut.status["YOUNG"].sort_index().tolist() == ["too_short"] * 11 + ["ok"] * 3


def test_copies_hedges_and_constants(returns):
    rows = estimates(returns).xs(date(2003, 6, 1), level="month")
    assert rows.beta[["M", "TWICE"]].tolist() == pytest.approx([1, 2], rel=1e-3)
    assert rows.lrmes.HEDGE < 0 < 0.1 < rows.lrmes.M < rows.lrmes.TWICE < 2 * rows.lrmes.M
    assert (rows.status.FLAT, np.isnan(rows.mes.FLAT)) == ("constant", True)
