"""The Kelly-Jiang index's least count, band and residual variant in the warehouse."""

import numpy as np
import pandas as pd
import pytest


def test_the_residual_index_equals_a_plain_query(demo):
    expected = demo.frame("""
        with residuals as (
            select date_trunc('month', date) as month,
                total_return - median(total_return) over (partition by date) as residual
            from stock_returns_daily where year(date) = 2008
        )
        select avg(ln(residual / u)) as hill
        from (select *, quantile_cont(residual, 0.05) over (partition by month) as u from residuals)
        where residual < u group by month order by month""")
    stored = "from measures_monthly where measure_id = 'kelly_jiang_residual' and year(month) = 2008 order by month"
    assert demo.frame(stored).value.tolist() == pytest.approx(expected.hill.tolist(), rel=1e-12)


def test_the_band_covers_a_planted_tail_and_a_thin_month_says_so(build):
    days = pd.bdate_range("2001-01-01", "2012-12-31")
    rng = np.random.default_rng(0)
    shape = (len(days), 60)
    returns = rng.choice([-0.001, 0.001], shape) * rng.random(shape) ** -0.3
    returns[days.year == 2001, 30:] = np.nan
    panel = pd.DataFrame(returns, days.rename("date"), pd.Index([f"S{seat}" for seat in range(60)], name="ticker"))
    files = {"stocks/daily.csv": panel.stack().dropna().rename("ret").to_csv(float_format="%.7f")}
    built = build(files, "+int_declared_measure_values", {"kelly_jiang_min_exceedances": 50})
    months = built.frame("from intermediate.int_declared_measure_values where measure_id = 'kelly_jiang'")
    thin, broad = months[months.date.dt.year == 2001], months[months.date.dt.year > 2001]
    assert set(thin.status) == {"too_few_returns"} and thin[["value", "value_low"]].isna().all(axis=None)
    assert ((broad.value_low < 0.3) & (broad.value_high > 0.3)).mean() == pytest.approx(0.9, abs=0.06)


def test_the_real_panel_is_too_thin_before_1983(real):
    assert real.rows("""select status, min(exceedance_count) >= 100, max(exceedance_count) >= 100, year(min(month))
        from kelly_jiang_monthly group by status order by status""") == [
        ("ok", True, True, 1983),
        ("too_few_returns", False, False, 1962),
    ]
