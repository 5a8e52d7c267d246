"""The public API: its names, and what the data frame functions add to the estimators."""

import inspect
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from arch.data import sp500
from scipy.stats import binom, norm

import tailhouse
from harness import PROJECT

DAYS = pd.bdate_range("2020-01-01", periods=40)
RETURNS = pd.DataFrame(np.random.default_rng(1).normal(0, 0.01, (40, 8)), DAYS)
SPREADS = pd.DataFrame({3: [0.012, np.nan, 0.2], 5: [0.012, 0.012, 0.001]}, ["flat", "partial", "inverted"])
FIRMS = pd.DataFrame({"normal_intensity": 0.02, "moderate_intensity": 0.05, "extreme_intensity": 0.1}, range(20))
CLOSES = sp500.load()["Close"]
SP500 = 100 * np.log(CLOSES).diff().dropna()
STRIKES = np.arange(60.0, 140.0)
CALLS, PUTS = (tailhouse.black_price(100, STRIKES, 0.1, 0.2, is_call) for is_call in (True, False))
NEVER_FRAIL = {"entry_rate": 0, "exit_rate": 0.1, "frailty_probability": 0, "extreme_probability": 0.5}


def bare_signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([inspect.Parameter(one.name, one.kind) for one in parameters]))[1:-1]


def test_the_docs_list_exactly_the_public_functions_and_their_arguments():
    page = (PROJECT / "docs/python.md").read_text(encoding="utf-8")
    public = {name: bare_signature(getattr(tailhouse, name)) for name in tailhouse.__all__}
    assert dict(re.findall(r"^\| `(\w+)\((.*?)\)`", page, re.MULTILINE)) == public
    assert not hasattr(tailhouse, "Pool")


def test_importing_the_package_loads_no_library():
    script = "import sys; known = set(sys.modules); import tailhouse; print(*sys.modules.keys() - known)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"tailhouse"}


def test_hellinger_uses_only_its_window_and_takes_arrays_too():
    index = tailhouse.hellinger_tail_risk(RETURNS, 1e-4)
    alone = tailhouse.hellinger_tail_risk(RETURNS.to_numpy()[3:33], np.full(30, 1e-4))
    assert list(index.index) == list(DAYS[29:])
    assert alone.tail_risk.tolist() == pytest.approx([index.tail_risk[DAYS[32]]])


def test_the_steady_hellinger_is_a_rolling_mean_in_any_batches(monkeypatch):
    single = tailhouse.hellinger_tail_risk(RETURNS, signs="both").tail_risk
    monkeypatch.setattr("tailhouse.api.equity.VALUES_A_BATCH", 1)
    steady = tailhouse.hellinger_tail_risk(RETURNS, signs="both", averaged_days=4)
    pd.testing.assert_series_equal(steady.tail_risk, single.rolling(4).mean().dropna())
    for bad in ({"averaged_days": 12}, {"signs": "left"}, {"scale": "none"}):
        with pytest.raises(ValueError, match=next(iter(bad))):
            tailhouse.hellinger_tail_risk(RETURNS, **bad)


def test_hellinger_matches_rates_by_date_and_does_not_fill_them_in():
    rates = pd.Series(np.linspace(0, 1e-3, 40), DAYS)
    index = tailhouse.hellinger_tail_risk(RETURNS, rates.drop(DAYS[-1])[::-1])
    assert index.status.tolist() == ["ok"] * 10 + ["no_risk_free_rate"]
    pd.testing.assert_frame_equal(index[:-1], tailhouse.hellinger_tail_risk(RETURNS, rates.to_numpy())[:-1])


def test_the_term_structure_of_independent_returns_is_the_normal_one():
    fit = tailhouse.fit_volatility(np.tile([1.0, -1.0], 200), "iid", "zero")
    risk = tailhouse.risk_term_structure(fit, [100, 1], innovations="normal", tail_probability=0.05)
    expected = -np.expm1(norm.ppf(0.05) * 0.01 * np.sqrt(risk.index.to_numpy()))
    assert list(risk.index) == [1, 100]
    assert (abs(risk.value_at_risk - expected) < 3 * risk.value_at_risk_error).all()


def test_a_fit_to_decimals_is_not_simulated_in_silence():
    with pytest.warns(UserWarning, match="look like decimals"):
        tailhouse.risk_term_structure(tailhouse.fit_volatility(np.tile([0.01, -0.01], 200), "iid"), [1])


def test_survival_follows_the_credit_triangle_and_leaves_gaps_empty():
    recovery = pd.Series({"inverted": 0.4, "partial": 0.7, "flat": 0.4})
    survival = tailhouse.survival_probabilities(SPREADS, pd.Timestamp("2020-03-02"), rate=0.0, recovery=recovery)
    hazards = 0.012 / np.array([[0.6, 0.6], [np.nan, 0.3], [np.nan, np.nan]]) * 365 / 360
    np.testing.assert_allclose(survival[[3, 5]], np.exp(-hazards * [3, 5]), rtol=1e-3)
    assert survival.status.tolist() == ["ok", "ok", "negative_hazard"]


def test_cat_without_frailty_is_binomial():
    firms = FIRMS.assign(idiosyncratic_intensity=0.01, name="other columns are passed over")
    surface = tailhouse.cat_probabilities(firms, **NEVER_FRAIL, horizon_years=[5, 10], loss_thresholds=[0.1, 0.25])
    assert surface.loc[10, 0.25] == pytest.approx(binom.sf(5, 20, 1 - np.exp(-0.3)))
    assert surface.loc[5, 0.1] == pytest.approx(binom.sf(2, 20, 1 - np.exp(-0.15)))


MISTAKES = {
    "oldest first": lambda: tailhouse.hellinger_tail_risk(RETURNS[::-1]),
    "not percent": lambda: tailhouse.hellinger_tail_risk(100 * RETURNS),
    "column 'index' is of type datetime": lambda: tailhouse.hellinger_tail_risk(RETURNS.reset_index()),
    "the 20 rows of returns": lambda: tailhouse.hellinger_tail_risk(RETURNS[:20]),
    "infinite": lambda: tailhouse.hellinger_tail_risk(RETURNS, np.inf),
    "must be decimals": lambda: tailhouse.survival_probabilities(1e4 * SPREADS, "2020-03-02", rate=0.01),
    "tenors in years": lambda: tailhouse.survival_probabilities(SPREADS.add_suffix("Y"), "2020-03-02", rate=0.01),
    "lacks the column normal_intensity": lambda: tailhouse.cat_probabilities(FIRMS.iloc[:, 1:], **NEVER_FRAIL),
    "missing value in jump_rate": lambda: tailhouse.cat_probabilities(FIRMS.assign(jump_rate=np.nan), **NEVER_FRAIL),
    "Did you mean jump_rate": lambda: tailhouse.cat_probabilities(FIRMS.assign(jumprate=0.1), **NEVER_FRAIL),
    "horizon_years must be in years": lambda: tailhouse.cat_probabilities(FIRMS, **NEVER_FRAIL, horizon_years=[1e9]),
    "not 20200302": lambda: tailhouse.survival_probabilities(SPREADS, 20200302, rate=0.01),
    "not '20200302'": lambda: tailhouse.survival_probabilities(SPREADS, "20200302", rate=0.01),
    "0.4 for 40%": lambda: tailhouse.survival_probabilities(SPREADS, "2020-03-02", rate=0.01, recovery=40),
    "window_days must be a whole number": lambda: tailhouse.hellinger_tail_risk(RETURNS, window_days=30.5),
    "typically 7 days apart": lambda: tailhouse.hellinger_tail_risk(
        RETURNS.set_axis(pd.date_range("2020", periods=40, freq="W"))
    ),
    "one row a day, oldest first": lambda: tailhouse.fit_volatility(SP500[::-1]),
    "Sort its index": lambda: tailhouse.fit_volatility(SP500.set_axis(SP500.index.strftime("%F"))[::-1]),
    "seem to be newest first": lambda: tailhouse.fit_volatility(SP500.to_numpy()[::-1]),
    "typically 31 days apart": lambda: tailhouse.fit_volatility(
        SP500[:600].set_axis(pd.period_range("1950", periods=600, freq="M"))
    ),
    "price levels": lambda: tailhouse.fit_volatility(CLOSES),
    "at most 25,200": lambda: tailhouse.risk_term_structure(tailhouse.fit_volatility(SP500), [10**9]),
    "fit in memory": lambda: tailhouse.risk_term_structure(tailhouse.fit_volatility(SP500), paths=10**9),
    "excess_returns must be decimals": lambda: tailhouse.catfin(np.random.default_rng(1).normal(1, 8, 500)),
    "volatility must not be negative": lambda: tailhouse.black_price(100, 90, 0.1, -0.2, True),
    "0.2 for 20%": lambda: tailhouse.black_price(100, 90, 0.1, 20, True),
    "swapped": lambda: tailhouse.risk_neutral_moments(STRIKES, PUTS, CALLS, 0.1),
    "0.05 for 5%": lambda: tailhouse.risk_neutral_moments(STRIKES, CALLS, PUTS, 0.1, 5),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_named(message):
    with pytest.raises(ValueError, match=message):
        MISTAKES[message]()


def test_the_checks_pass_good_input_whatever_its_index():
    # Sorting a newest-first file by date leaves its row numbers falling.
    forms = [SP500, SP500.to_numpy(), SP500.set_axis(range(len(SP500), 0, -1)), SP500.tz_localize("America/New_York")]
    assert len({tailhouse.fit_volatility(returns).log_likelihood for returns in forms}) == 1
    assert tailhouse.risk_neutral_moments(STRIKES, CALLS, PUTS, 0.1).model_free_volatility == pytest.approx(0.2, 0.01)
    assert tailhouse.catfin(np.random.default_rng(1).normal(-0.2, 0.3, 500)).status == "ok"
