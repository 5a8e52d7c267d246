"""Specs become the right regressions, on the right months."""

from datetime import date

import numpy as np
import pyarrow as pa
import pytest
import statsmodels.api as sm
from scipy.stats import norm

from tailhouse.estimates.evidence.battery import horizons, trials_of, words
from tailhouse.estimates.evidence.leagues import estimate_leagues
from tailhouse.estimates.evidence.regressions import estimate_regressions

MONTHS = np.arange("1990-01", "2015-01", dtype="datetime64[M]").astype("datetime64[D]")
RETURNS, INDEX, NOISE, CONTROL = np.random.default_rng(1).normal(size=(4, 300))
SIGNAL = np.r_[RETURNS[1:], 0] + NOISE


def during(values, start, stop):
    return np.where((np.arange(300) >= start) & (np.arange(300) < stop), values, np.nan)


SERIES = {
    "market": RETURNS,
    "index": INDEX,
    "control": CONTROL,
    "copy": 2 * NOISE,
    "annual": np.r_[[np.nan] * 11, np.convolve(RETURNS, np.ones(12), "valid")],
    "absent": np.full(300, np.nan),
    "measure:noise": NOISE,
    "measure:signal": during(SIGNAL, 100, 300),
    "measure:early": during(CONTROL, 0, 130),
    "measure:brief": during(INDEX, 290, 300),
}


VALUES = pa.Table.from_pylist(
    [
        {"series_id": name, "month": month.item(), "value": value}
        for name, series in SERIES.items()
        for month, value in zip(MONTHS, series, strict=True)
        if np.isfinite(value)
    ]
)


def trials(measures="noise", **changes):
    """Rows as `int_regression_trials` gives them. Which rows it gives is tested in tests/models."""
    unset = dict.fromkeys(["controls", "own_lags", "first_month", "last_month", "last_outcome_month"])
    unset |= dict.fromkeys(["model", "forecast_horizons", "monthly_return_id"])
    spec = {"test_id": "test", "target_id": "market", "horizons": "3", "has_forecasts": False} | unset | changes
    spec["kind"] = "return" if spec["target_id"] == "market" else "level"
    named = [name for name in [spec["target_id"], *words(spec["controls"])] if name != "trailing_return"]
    rows = [spec | {"measure_id": name, "series_ids": [*named, f"measure:{name}"]} for name in measures.split()]
    return trials_of(pa.Table.from_pylist(rows), VALUES)


def regress(**changes):
    return estimate_regressions(trials(**changes)).to_pylist()


def test_a_return_on_its_trailing_return_and_a_control():
    [row] = regress(controls="trailing_return control")
    months = np.arange(2, 297)
    future, past = ([4 * RETURNS[month + start :][:3].sum() for month in months] for start in (1, -2))
    design = sm.add_constant(np.c_[NOISE[months], past, CONTROL[months]])
    peer = sm.OLS(future, design).fit(cov_type="HAC", cov_kwds={"maxlags": 6, "use_correction": False})
    assert row["terms"] == ["constant", "measure", "trailing_return", "control"]
    np.testing.assert_allclose([row["estimates"], row["standard_errors"]], [peer.params, peer.bse], rtol=1e-8)
    assert row["p_values"] == pytest.approx([peer.pvalues[0], *2 * norm.sf(np.abs(row["hodrick_t_statistics"][1:]))])
    assert row["hac_lags"] == 6


def test_a_level_on_its_own_lags():
    [row] = regress(target_id="index", own_lags=2)
    peer = sm.OLS(INDEX[4:], sm.add_constant(np.c_[NOISE[1:-3], INDEX[1:-3], INDEX[:-4]])).fit()
    np.testing.assert_allclose(row["estimates"], peer.params, rtol=1e-8)
    assert (row["terms"][2:], set(row["hodrick_t_statistics"])) == (["own_lag_0", "own_lag_1"], {None})


def test_a_sample_bounds_the_predictor_or_the_outcome():
    [row] = regress(first_month=date(2000, 1, 1), last_month=date(2009, 12, 1))
    assert (row["first_month"], row["last_month"], row["observation_count"]) == (
        date(2000, 1, 1),
        date(2009, 12, 1),
        120,
    )
    assert regress(last_outcome_month=date(2009, 12, 1))[0]["last_month"] == date(2009, 9, 1)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"measures": "brief"}, "short_sample"),
        ({"controls": "copy"}, "collinear"),
        ({"target_id": "absent"}, "no_target"),
        ({"target_id": "measure:unknown"}, "no_target"),
        ({"controls": "absent"}, "no_control"),
    ],
)
def test_a_failure_is_a_row_with_a_status(changes, status):
    [row] = regress(**changes)
    assert (row["status"], row["terms"], row["estimates"]) == (status, ["measure"], None)


def test_horizons_are_a_list_with_ranges():
    assert horizons("12 1-3 2") == [1, 2, 3, 12]


def test_a_league_shares_one_sample():
    rows = estimate_leagues(trials("noise signal early brief", league_horizons="1"), [60], 60).to_pylist()
    assert {row["measure_id"]: (row["status"], row["observation_count"]) for row in rows} == {
        "noise": ("ok", 199),
        "signal": ("ok", 199),
        "early": ("too_little_overlap", 130),
        "brief": ("short_sample", 9),
    }
    peer = sm.OLS(12 * RETURNS[101:], sm.add_constant(SIGNAL[100:-1])).fit()
    expected = (peer.rsquared, peer.params[1] * SIGNAL[100:-1].std(ddof=1))
    assert [(row["r_squared_gain"], row["effect"]) for row in rows][-1] == pytest.approx(expected)


def test_an_annual_return_gets_hodricks_errors_from_its_monthly_parts():
    [summed], [annual] = regress(horizons="12"), regress(horizons="12", target_id="annual", monthly_return_id="market")
    assert annual["hodrick_t_statistics"][1] == pytest.approx(summed["hodrick_t_statistics"][1])
    [without] = regress(horizons="12", target_id="annual", monthly_return_id="absent")
    assert (without["hodrick_t_statistics"][1], without["p_values"][1] > 0) == (None, True)
