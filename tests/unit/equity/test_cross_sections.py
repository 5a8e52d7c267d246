import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, special, stats

from tailhouse.demo.stock_market import simulate_market
from tailhouse.equity.catfin import catfin
from tailhouse.equity.kelly_jiang import kelly_jiang, residual_returns
from tailhouse.equity.tail_fits import SkewedError, fit_pareto, fit_skewed_error
from tailhouse.estimates import blocks
from tailhouse.estimates.equity.cross_sections import estimate_kelly_jiang, estimate_stock_tail_risk

SEEDS = st.integers(0, 10_000)
DAYS = pd.bdate_range("2020-01-01", "2020-08-31")


def simulated(hill, seats):
    months = DAYS.to_period("M").unique()
    calm = pd.Series(0.0, DAYS), pd.Series(0.0, months), pd.Series(hill, months)
    return simulate_market(*calm, seats, 0, np.random.default_rng(0))


def test_kelly_jiang_by_hand():
    # The 5% quantile of 31 returns lies halfway between the second and the third.
    tail = kelly_jiang([-0.16, -0.06, -0.02, np.nan, *[0.01] * 28])
    assert tail == pytest.approx((np.log(4 * 1.5) / 2, 0.07, -0.04, 31, 2, "ok"))


@pytest.mark.parametrize("returns", [[], [np.nan], [0.01, 0.02, 0.03], [-0.01] * 50])
def test_kelly_jiang_needs_losses_beyond_the_threshold(returns):
    tail = kelly_jiang(returns)
    assert tail.status == "no_left_tail" and np.isnan(tail.hill)


def test_kelly_jiang_can_require_a_least_count():
    returns = np.linspace(-0.1, 0.1, 201)
    enough, too_few = (kelly_jiang(returns, min_exceedances=least) for least in (10, 11))
    assert (enough.status, too_few.status, too_few.exceedance_count) == ("ok", "too_few_returns", 10)
    assert np.isnan([too_few.hill, too_few.excess_loss, too_few.standard_error]).all()


def test_the_standard_error_is_the_spread_of_repeated_estimates():
    tails = [kelly_jiang(month) for month in -(np.random.default_rng(0).random((1000, 2000)) ** -0.4) / 100]
    hills, errors = np.array([(tail.hill, tail.standard_error) for tail in tails]).T
    assert errors.mean() == pytest.approx(hills.std(), rel=0.07)


def test_residuals_ignore_the_markets_moves_and_a_false_price():
    rng = np.random.default_rng(0)
    own = rng.standard_t(3, (21, 501)) / 100
    returns = own + rng.normal(0, 0.03, (21, 1))
    returns[0, own[0].argmax()] = 99
    expected = kelly_jiang(own - np.sort(own)[:, [250]]).hill
    assert kelly_jiang(residual_returns([*returns, np.array([np.nan])])).hill == pytest.approx(expected)
    assert kelly_jiang(returns).hill < 0.7 * expected


def test_a_planted_pareto_tail_is_recovered():
    planted = np.linspace(0.2, 0.5, 8)
    rows = simulated(planted, 2000).rows
    for hill, (_, month) in zip(planted, rows.groupby(rows.date.dt.month), strict=True):
        tail = kelly_jiang(month.ret)
        assert tail.hill == pytest.approx(hill, abs=3 * hill / np.sqrt(tail.exceedance_count))


@given(SEEDS, st.floats(0.1, 10))
def test_scaling_returns_scales_losses_and_leaves_the_hill_index(seed, scale):
    returns = np.random.default_rng(seed).standard_t(4, 150) / 50
    assert kelly_jiang(scale * returns)[:2] == pytest.approx(np.multiply(kelly_jiang(returns)[:2], [1, scale]))
    assert catfin(scale * returns)[2:] == pytest.approx(scale * np.array(catfin(returns)[2:]), rel=1e-5)


@pytest.mark.parametrize("shape", [-0.4, 0, 0.3, 1.0])
def test_the_pareto_fit_equals_scipys(shape):
    excesses = stats.genpareto(shape, scale=0.05).rvs(300, random_state=1)
    fit = fit_pareto(excesses)
    their_shape, _, their_scale = stats.genpareto.fit(excesses, floc=0)
    assert fit == pytest.approx((their_shape, their_scale), abs=5e-4)
    assert fit.exceeded_with(0.1) == pytest.approx(stats.genpareto(fit.shape, scale=fit.scale).isf(0.1))


def test_a_pareto_likelihood_without_a_peak_stops_at_the_uniform():
    assert fit_pareto(np.array([0.9, 0.95, 0.97, 1.0])) == pytest.approx((-1, 1), abs=1e-6)


def theodossiou_density(x, mean, deviation, skew, power):
    """The distribution as its author writes it, by mean and standard deviation."""
    first, second, third = special.gamma(np.array([1, 2, 3]) / power)
    ratio = second / np.sqrt(first * third)
    spread = np.sqrt(1 + 3 * skew**2 - 4 * (ratio * skew) ** 2)
    theta = np.sqrt(first / third) / spread
    shifted = (x - mean) / deviation + 2 * skew * ratio / spread
    kernel = np.exp(-((np.abs(shifted) / ((1 + np.sign(shifted) * skew) * theta)) ** power))
    return power / (2 * theta * first * deviation) * kernel


@pytest.mark.parametrize("truth", [SkewedError(0.01, 0.09, 0.05, 1.3), SkewedError(-0.02, 0.05, 0.1, 2.5)])
def test_the_skewed_error_fit_equals_a_direct_maximisation(truth):
    sample = np.array([truth.quantile(u) for u in np.random.default_rng(0).random(2000)])
    theirs = optimize.minimize(
        lambda parameters: -np.log(theodossiou_density(sample, *parameters)).sum(),
        [sample.mean(), sample.std(), 0, 1.5],
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-9, "maxiter": 2000},
    ).x
    fit = fit_skewed_error(sample)
    assert fit == pytest.approx(truth, rel=0.15, abs=0.01)
    assert fit.power == pytest.approx(theirs[3], rel=1e-3)
    for level in (0.01, 0.9):
        mass = integrate.quad(theodossiou_density, -2, fit.quantile(level), tuple(theirs))[0]
        assert mass == pytest.approx(level, rel=1e-3)


def test_each_catfin_method_finds_a_known_quantile():
    law = stats.gennorm(1.2, 0.01, 0.08)
    result = catfin(law.rvs(20_000, random_state=0))
    assert result[2:] == pytest.approx([-law.ppf(0.01)] * 4, rel=0.03)
    assert result.catfin == pytest.approx(np.mean(result[3:]))


@pytest.mark.parametrize(
    ("returns", "status"), [(np.linspace(-1, 1, 99), "too_few_firms"), (np.zeros(200), "too_little_variation")]
)
def test_catfin_says_why_not(returns, status):
    assert catfin(returns).status == status and np.isnan(catfin(returns).catfin)


def test_the_panel_is_read_in_bounded_blocks_that_change_nothing(monkeypatch):
    rows, stocks = simulated(0.3, 40)
    session = duckdb.connect()
    session.register("panel", rows.merge(stocks))
    returns = session.sql("""select permno::varchar as stock_id, date::date as date, ret as total_return,
        sic between 6000 and 6999 as is_financial from panel""")
    days = session.sql("""select date::date as date, date_trunc('month', date)::date as month, 1e-4 as risk_free,
        count(*) as stock_count, date = max(date) over (partition by month(date)) as is_month_end,
        true as has_simulated_stocks
        from panel group by panel.date""").to_arrow_table()
    spec = {"gamma": -0.5, "components": 5, "window_days": 60, "level": 0.1, "pricing_penalty": None}
    spec |= {"measure_id": "a", "basis": "real_stocks", "probabilities": "risk_neutral", "statistic": "shortfall"}
    spec |= {"signs": "positive_sum", "averaged_days": 1, "scale": "unit_length"}

    def estimates():
        hellinger = estimate_stock_tail_risk(returns, days, pa.Table.from_pylist([spec]))
        return estimate_kelly_jiang(returns, days, 1), hellinger.to_pylist()

    at_once = estimates()
    monkeypatch.setattr(blocks, "ROWS_A_BLOCK", 2000)
    assert max(len(block.rows) for block in blocks.in_blocks(returns, days)) <= 2000 < len(rows) / 3
    assert estimates() == at_once
    assert [len(table) for table in at_once] == [8, 6]
