import json
from datetime import date, timedelta

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.bench_credit import our_survival, quantlib_survival
from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.contracts import ZeroCurve, price_legs, standard_contracts, standard_maturities

TENORS = (3, 5, 7, 10)
CURVE = ZeroCurve(np.array([1, 2, 5, 12]), np.array([0.01, 0.015, 0.03, 0.04]))
SPREADS = np.array([[0.002, 0.004, 0.005, 0.006], [0.09, 0.08, 0.075, 0.07], [0.01, 0.01, 0.01, 0.01]])
days = st.dates(date(2001, 1, 1), date(2030, 1, 1)).filter(lambda day: day.weekday() < 5)


def contracts_on(day, discount=CURVE):
    return standard_contracts(day, standard_maturities(day, TENORS), discount)


def to_quantlib(day):
    return ql.Date(day.day, day.month, day.year)


@pytest.mark.parametrize(("variant", "tolerance"), [("isda", 1e-14), ("markit_fix", 1e-7)])
def test_strata_reference(reference, variant, tolerance):
    case = json.loads((reference / "reference/strata_par_spread_case.json").read_text())
    curve = ZeroCurve(case["yield_time"], case["yield_zero_rate"])
    contracts = standard_contracts(case["valuation_date"], case["maturity"], curve, markit_fix=variant != "isda")
    curves = bootstrap_survival(contracts, case["par_spread"], case["recovery"])
    assert curves.maturity_years == pytest.approx(case["expected_time"], abs=1e-14)
    zero_hazards = -np.log(curves.survival(curves.maturity_years)[0]) / curves.maturity_years
    assert zero_hazards == pytest.approx(case[f"expected_zero_hazard_{variant}"], abs=tolerance)


@pytest.mark.parametrize("day", [date(2007, 3, 1), date(2009, 6, 22), date(2014, 12, 18), date(2019, 1, 15)])
def test_agrees_with_quantlib(day):
    # QuantLib lets each hazard run up to three days past its maturity: 3/365 of a step of 0.03 between hazards.
    assert our_survival(day, CURVE, SPREADS) == pytest.approx(quantlib_survival(day, CURVE, SPREADS), abs=2.5e-4)
    flat = SPREADS[2:]
    assert our_survival(day, CURVE, flat) == pytest.approx(quantlib_survival(day, CURVE, flat), abs=1e-6)


@pytest.mark.parametrize("day", [date(2007, 3, 1), date(2014, 12, 18), date(2019, 1, 15)])
def test_quantlib_prices_our_curve_at_par(day):
    maturities = [to_quantlib(one) for one in standard_maturities(day, TENORS).tolist()]
    [hazards] = bootstrap_survival(contracts_on(day, 0.03), SPREADS[1]).hazards
    today = to_quantlib(day)
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = today
        credit = ql.HazardRateCurve([today, *maturities], [hazards[0], *hazards], ql.Actual365Fixed())
        credit.enableExtrapolation()
        discount = ql.YieldTermStructureHandle(ql.FlatForward(today, 0.03, ql.Actual365Fixed()))
        engine = ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(credit), 0.4, discount)
        swaps = [ql.MakeCreditDefaultSwap(maturity, 0.01, pricingEngine=engine) for maturity in maturities]
        errors = np.abs([swap.fairSpread() for swap in swaps] - SPREADS[1])
    # Past a weekend maturity, QuantLib keeps the last premium at risk until the day before it is paid.
    assert np.all(errors < np.where(np.is_busday(standard_maturities(day, TENORS)), 1e-9, 1e-7)), errors


@given(days)
def test_maturities_are_quantlibs(day):
    for one in (day, day.replace(day=20), day.replace(day=20) - timedelta(1)):
        rule = ql.DateGeneration.CDS2015 if one >= date(2015, 12, 20) else ql.DateGeneration.CDS
        expected = [ql.cdsMaturity(to_quantlib(one), ql.Period(tenor, ql.Years), rule).to_date() for tenor in TENORS]
        assert standard_maturities(one, TENORS).tolist() == expected


@given(days, st.lists(st.floats(1e-5, 0.6), min_size=4, max_size=4), st.floats(-0.02, 0.1), st.floats(0, 0.9))
def test_known_hazards_come_back_from_their_spreads(day, hazards, rate, recovery):
    contracts = contracts_on(day, rate)
    by_interval = np.array(hazards)[np.searchsorted(contracts.ends, np.arange(contracts.ends[-1]), "right")]
    survival = np.exp(-np.append(0, np.cumsum(by_interval * np.diff(contracts.years))))
    curves = bootstrap_survival(contracts, price_legs(contracts, survival, recovery).par_spreads, recovery)
    assert curves.hazards[0] == pytest.approx(hazards, abs=1e-8)


def test_curves_that_cannot_be_fitted_get_a_status():
    nan = np.nan
    spreads = [[0.05, 0.01, 0.01, 0.01], [0.01, 0.9, nan, nan], [-0.01] * 4, [nan] * 4, [0.01] * 4, [3.0] * 4, [0] * 4]
    curves = bootstrap_survival(contracts_on("2010-05-05"), spreads, [0.4, 0.4, 0.4, 0.4, 1.0, 0.4, 0.4])
    failures = ["negative_hazard", "no_finite_hazard", "negative_hazard", "not_quoted", "bad_recovery"]
    assert curves.status.tolist() == [*failures, "ok", "ok"]
    assert np.isnan(curves.survival(TENORS)).all(axis=1).tolist() == [True] * 5 + [False] * 2


def test_a_curve_is_the_same_among_others_as_alone():
    rng, contracts = np.random.default_rng(0), contracts_on("2010-05-05")
    spreads = 10 ** rng.uniform(-4, 0, (200, 1)) * rng.lognormal(0, 0.2, (200, 4))
    spreads[150:][rng.random((50, 4)) < 0.3] = np.nan
    together = bootstrap_survival(contracts, spreads)
    alone = [bootstrap_survival(contracts, row) for row in spreads]
    assert {"ok", "negative_hazard", "no_finite_hazard"} <= set(together.status)
    assert together.status.tolist() == [one.status.item() for one in alone]
    assert np.array_equal(together.survival(TENORS), [one.survival(TENORS)[0] for one in alone], equal_nan=True)


def test_a_missing_tenor_is_passed_over():
    day = "2010-05-05"
    gapped = bootstrap_survival(contracts_on(day), [0.01, np.nan, 0.02, np.nan])
    two = bootstrap_survival(standard_contracts(day, standard_maturities(day, [3, 7]), CURVE), [0.01, 0.02])
    assert gapped.survival(TENORS) == pytest.approx(two.survival(TENORS), abs=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: contracts_on("2010-05-05", 5.0), "0.05, not 5"),
        (lambda: standard_contracts("2010-05-05", ["2009-06-20"], 0.05), "after the trade date"),
        (lambda: standard_contracts("1500-05-05", ["2009-06-20"], 0.05), "between the years"),
        (lambda: standard_maturities("2010-05-05", [0.3]), "quarters"),
        (lambda: bootstrap_survival(contracts_on("2010-05-05"), [0.01]), "each of the 4 contracts"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
