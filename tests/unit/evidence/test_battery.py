"""Specs become the right regressions, on the right months."""

from datetime import date

import numpy as np
import pyarrow as pa
import pytest
import statsmodels.api as sm

from tailhouse.errors import UserError
from tailhouse.estimates.evidence.battery import Battery, horizons, month_counts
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
    "absent": np.full(300, np.nan),
    "measure:noise": NOISE,
    "measure:signal": during(SIGNAL, 100, 300),
    "measure:early": during(CONTROL, 0, 130),
    "measure:brief": during(INDEX, 290, 300),
}


@pytest.fixture(scope="module")
def battery():
    flags = {"is_headline": False, "is_real_time": True, "is_simulated": False, "kind": "level"}
    own = {
        "market": {"kind": "return"},
        "control": {"is_simulated": True},
        "measure:signal": {"is_headline": True, "is_real_time": False},
    }
    values = [
        {"series_id": name, "month": month.item(), "value": value}
        for name, series in SERIES.items()
        for month, value in zip(MONTHS, series, strict=True)
        if np.isfinite(value)
    ]
    series = [{"series_id": name} | flags | own.get(name, {}) for name in SERIES]
    return Battery(pa.Table.from_pylist(series), pa.Table.from_pylist(values))


def spec(**changes):
    row = {"test_id": "test", "measures": "noise", "target_id": "market", "horizons": "3", "sample_id": "full"}
    unset = dict.fromkeys(["controls", "own_lags", "first_month", "last_month", "last_outcome_month"])
    return pa.Table.from_pylist([row | unset | {"has_forecasts": False, "has_diagnostics": False} | changes])


def regress(battery, **changes):
    return estimate_regressions(battery, spec(**changes)).to_pylist()


def test_a_return_on_its_trailing_return_and_a_control(battery):
    [row] = regress(battery, controls="trailing_return control")
    months = np.arange(2, 297)
    future, past = ([4 * RETURNS[month + start :][:3].sum() for month in months] for start in (1, -2))
    design = sm.add_constant(np.c_[NOISE[months], past, CONTROL[months]])
    peer = sm.OLS(future, design).fit(cov_type="HAC", cov_kwds={"maxlags": 6, "use_correction": False})
    assert row["terms"] == ["constant", "measure", "trailing_return", "control"]
    np.testing.assert_allclose([row["estimates"], row["p_values"]], [peer.params, peer.pvalues], rtol=1e-8)
    assert (row["regression_id"], row["hac_lags"], row["is_simulated"]) == ("noise__test", 6, True)


def test_a_level_on_its_own_lags(battery):
    [row] = regress(battery, target_id="index", own_lags=2)
    peer = sm.OLS(INDEX[4:], sm.add_constant(np.c_[NOISE[1:-3], INDEX[1:-3], INDEX[:-4]])).fit()
    np.testing.assert_allclose(row["estimates"], peer.params, rtol=1e-8)
    assert (row["terms"][2:], row["hodrick_errors"]) == (["own_lag_0", "own_lag_1"], None)


def test_a_sample_bounds_the_predictor_or_the_outcome(battery):
    [row] = regress(battery, first_month=date(2000, 1, 1), last_month=date(2009, 12, 1))
    assert (row["first_month"], row["last_month"], row["observation_count"]) == (
        date(2000, 1, 1),
        date(2009, 12, 1),
        120,
    )
    assert regress(battery, last_outcome_month=date(2009, 12, 1))[0]["last_month"] == date(2009, 9, 1)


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
def test_a_failure_is_a_row_with_a_status(battery, changes, status):
    [row] = regress(battery, **changes)
    assert (row["status"], row["terms"], row["estimates"]) == (status, ["measure"], None)


def test_which_measures_a_spec_covers(battery):
    def covered(measures, **changes):
        return {row["measure_id"]: row["is_real_time"] for row in regress(battery, measures=measures, **changes)}

    assert covered("headline noise unknown") == {"noise": True, "signal": False}
    assert covered("unknown") == {}
    assert set(covered("all", target_id="measure:noise")) == {"signal", "early", "brief"}
    assert covered(None, controls="control") == {None: None}


@pytest.mark.parametrize("role", ["controls", "target_id"])
def test_a_result_is_real_time_only_if_every_measure_in_it_is(battery, role):
    flags = {name: regress(battery, **{role: f"measure:{name}"})[0]["is_real_time"] for name in ("early", "signal")}
    assert flags == {"early": True, "signal": False}


def test_bad_specs_and_settings_are_named(battery):
    with pytest.raises(UserError, match=r"regression_specs.csv: the test test names 'indx'.*indicator_specs"):
        regress(battery, controls="indx")
    with pytest.raises(UserError, match="treats index as a return"):
        regress(battery, target_id="index", controls="trailing_return")
    for setting in ("ten", 5, "[60, 120]", "60.5"):
        with pytest.raises(UserError, match="The var training is"):
            month_counts("training", setting, most=1)
    assert (month_counts("leagues", [240, 60]), horizons("12 1-3 2")) == ([60, 240], [1, 2, 3, 12])


def test_a_league_shares_one_sample(battery):
    rows = estimate_leagues(battery, spec(league_horizons="1"), "[60]", 60).to_pylist()
    assert {row["measure_id"]: (row["status"], row["observation_count"]) for row in rows} == {
        "noise": ("ok", 199),
        "signal": ("ok", 199),
        "early": ("too_little_overlap", 130),
        "brief": ("short_sample", 9),
    }
    peer = sm.OLS(12 * RETURNS[101:], sm.add_constant(SIGNAL[100:-1])).fit()
    expected = (peer.rsquared, peer.params[1] * SIGNAL[100:-1].std(ddof=1))
    assert [(row["r_squared_gain"], row["effect"]) for row in rows][-1] == pytest.approx(expected)
