"""The option measures on Cboe's real quotes and on the demo."""

import numpy as np
import pytest

from tailhouse.demo.options import planted_parameters
from tailhouse.options.jump_tail import fit_jump_tail

SNAPSHOTS = """select count(difference), avg(abs(difference)), corr(published, reproduced) from cboe_comparison_daily
    where index_name = ? and year(date) = 2019 and date <> '2019-05-10'"""


@pytest.mark.parametrize(("index_name", "limit"), [("LTV", 0.35), ("VIX", 0.5)])
def test_the_2019_chains_give_cboes_indices(real, index_name, limit):
    [(day_count, error, _)] = real.rows(SNAPSHOTS, index_name)
    assert day_count == 41
    assert error < limit


def test_skewness_moves_with_cboes_skew(real):
    assert real.rows(SNAPSHOTS, "SKEW")[0][2] > 0.97


def test_every_download_has_its_trade_date_and_a_value_or_a_reason(real):
    downloads = real.rows("""
        select distinct split_part(path, '/', 3), date::varchar, ltv is not null, status
        from intermediate.int_option_rows join left_tail_daily using (underlying, date)
        where path like 'options/cboe/%'""")
    assert len(downloads) == 10
    for folder, day, has_value, status in downloads:
        assert folder.startswith(day)
        assert (has_value, status) == ((False, "no_atm_volatility") if day == "2023-04-05" else (True, "ok"))


def test_stale_holiday_quotes_give_no_value(real):
    assert real.rows(
        """select distinct value, status from intermediate.int_options_measure_values
        where date = '2019-05-27'"""
    ) == [(None, "market_closed")]


def test_an_expiry_moved_by_a_closure_does_not_merge_with_that_days_own(real):
    listings = """select listing, count(*) from option_quotes where date = '2025-01-06' and expiry = '2025-01-08'
        group by all order by all"""
    assert real.rows(listings)[1] == (2, 400)


@pytest.mark.parametrize(("side", "option_type"), [("left", "put"), ("right", "call")])
def test_sql_and_python_make_the_same_estimate(real, side, option_type):
    quotes = real.frame(
        """select strike, mid, forward, trading_days / 252 as years, atm_deviation / sqrt(years) as volatility,
            rate * calendar_days / 365 / years as rate, tail_use = 'kept' as is_kept
        from option_quotes join option_slices using (underlying, date, expiry, settlement)
        where date = '2019-06-20' and trading_days between 6 and 31 and option_type = ?""",
        option_type,
    )
    tail = fit_jump_tail(*quotes.drop(columns="is_kept").to_numpy().T, side=side)
    [(*row, volatility)] = real.rows(
        f"""select alpha, phi, pair_count, {side[0]}tv, {side[0]}tp, jump_intensity, atm_volatility
        from {side}_tail_daily join option_moments_daily using (underlying, date) where date = '2019-06-20'"""
    )
    assert row == pytest.approx([*tail[:3], tail.volatility(volatility), tail.probability(), tail.intensity()])
    assert sorted(quotes.strike[quotes.is_kept]) == sorted(tail.strikes)


def test_the_variance_premium_uses_the_last_21_returns(real):
    closes = real.frame(
        "select close from staging.stg_prices__closes where asset_id = 'SPX' and date <= '2019-06-20' order by date"
    ).close
    [(volatility, premium)] = real.rows(
        "select model_free_volatility, variance_premium from option_moments_daily where date = '2019-06-20'"
    )
    assert premium == pytest.approx(volatility**2 - 12 * (np.diff(np.log(closes[-22:])) ** 2).sum())


def test_every_real_day_with_a_smile_has_a_density(real):
    assert real.rows("select date::varchar from state_price_risk_daily where status <> 'ok' order by date") == [
        ("2019-05-27",),
        ("2023-04-05",),
    ]


def test_the_scorecard_gets_real_values_only(real, demo):
    scored = """select exhibit, count(*) from intermediate.int_options_reproduced
        where not is_stand_in group by exhibit order by exhibit"""
    # These are worked from the quotes that the paper prints. Figure 3 needs a close of 1996, before the demo starts.
    printed = [("Figure 1", 5), ("Figure 2", 2)]
    assert real.rows(scored) == [*printed, ("Figure 3", 1), ("Section 2.2", 7)]
    assert demo.rows(scored) == printed


def test_the_demos_planted_tail_is_recovered(demo):
    estimates = demo.frame("select date, alpha, phi from left_tail_daily").set_index("date")
    errors = (estimates / planted_parameters().loc[estimates.index, ["alpha", "phi"]] - 1).abs()
    assert errors.notna().all(axis=None)
    assert errors.alpha.median() < 0.03
    assert errors.phi.median() < 0.10


def test_the_demo_has_twenty_simulated_years(demo):
    months = """select count(value) from intermediate.int_options_measure_values
        where measure_id = 'ltv_spx' and frequency = 'monthly'"""
    assert demo.value(months) == 240
    assert demo.value("select bool_and(is_simulated) from intermediate.int_options_measures")


def test_each_data_test_can_fail(demo, tmp_path):
    planted = demo.with_planted(
        """update tail_estimates_daily set alpha = -alpha where date = '2008-10-31';
        update option_moments_daily set kurtosis = 0.5 where date = '2018-10-31';
        update state_price_risk_daily set expected_shortfall = 0 where date = '2008-10-31';
        update estimates.est_state_price_densities set densities = [1.1 * x for x in densities]
        where date = '2008-10-31'""",
        tmp_path,
    )
    names = {
        "a_tail_is_a_positive_measure_or_says_why_not",
        "moments_belong_to_some_distribution",
        "option_implied_shortfall_lies_between_var_and_ruin",
        "state_prices_are_probabilities_that_price_the_forward",
    }
    assert planted.failing_tests(" ".join(names)) == names
