"""CAT's level and band in a warehouse: on quotes priced by QuantLib, and from five-year spreads alone."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.quantlib_economy import TENORS, Market, simulate

CAT = "+cat_surface_daily +cds_regime_parameters +int_credit_measure_values"
SURFACE = """select probability, probability_low, probability_high from cat_surface_daily
    order by date, horizon_years, loss_threshold"""


def test_the_level_is_recovered_and_the_band_covers_the_truth(build):
    economy = simulate(Market(), seed=0)
    index = pd.MultiIndex.from_product([economy.dates, [f"F{n}" for n in range(40)]], names=["date", "ticker"])
    quotes = pd.DataFrame(1e4 * economy.spreads.reshape(-1, 4), index, [f"{years}Y" for years in TENORS])
    built = build({"cds/simulated_bps.csv": quotes.to_csv()}, CAT)
    value, low, high = built.frame(SURFACE).to_numpy().T.reshape(3, *economy.cat.shape)

    assert value[:, 3].mean(axis=0) == pytest.approx(economy.cat[:, 3].mean(axis=0), rel=0.2)
    assert np.abs(value - economy.cat).mean() < 0.02
    assert np.mean((low <= economy.cat) & (economy.cat <= high)) > 0.9
    # A band from zero to one would cover it too.
    assert np.mean(high[:, 3] - low[:, 3]) < np.mean(economy.cat[:, 3])


def test_five_year_spreads_with_a_default_and_a_fixed_normal_intensity(build):
    quotes = "date,ticker,5Y\n" + "".join(
        f"2008-09-{day},{name},{spread}\n"
        for day, spreads in {12: (20, 150, 700), 15: (25, 200, 0), 16: (2000, 3000, 0)}.items()
        for name, spread in zip("ABC", spreads, strict=True)
    )
    built = build({"cds/a_bps.csv": quotes}, CAT, {"cds_normal_intensity": 0.001})
    query = "select normal_intensity, normal_intensity_low, normal_intensity_high from cds_regime_parameters"
    assert built.rows(query) == [(0.001, 0.001, 0.001)]
    held = "published_parameters, five_year_only"
    days = """select firm_count, status, 0 < probability_low and probability_low < probability_high,
        expected_default_share from cat_surface_daily where horizon_years = 5 and loss_threshold = 0.15 order by date"""
    *described, shares = zip(*built.rows(days), strict=True)
    assert described == [(3, 2, 2), (held, held, f"{held}, outside_model"), (True,) * 3]
    assert shares[1] == pytest.approx(1 - np.exp(-5 * np.array([0.0025, 0.02]) / 0.6 * 365 / 360).mean(), rel=0.01)
    spreads = "select curve_level, curve_slope from intermediate.int_cds_beliefs_daily where day(date) = 15"
    assert built.rows(spreads) == [(pytest.approx(0.0109, abs=1e-4), None)]


def test_the_spine_carries_the_band(demo):
    same = """select count(*),
            countif((value, value_low, value_high) = (probability, probability_low, probability_high))
        from measures_daily join cat_surface_daily using (date)
        where measure_id = 'cat_25_10y' and horizon_years = 10 and loss_threshold = 0.25"""
    assert demo.rows(same) == [(366, 366)]
    monthly = "select countif(value_low < value and value < value_high) from measures_monthly where measure_id = ?"
    assert demo.value(monthly, "cat_15_10y") == 183
    described = "select count(*) - count(description), count(band) from measures where family = 'credit'"
    assert demo.rows(described) == [(0, 16)]
