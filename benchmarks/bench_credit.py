"""The CDS bootstrap beside QuantLib and plain NumPy, and the exact CAT surface beside SciPy and plain numba."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import QuantLib as ql
from scipy.stats import poisson_binom

from benchmarks.plain_credit import numba_surfaces, numpy_survival
from benchmarks.timing import Result, best_of
from tailhouse.credit.average_firm import TENORS
from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.catastrophe import THRESHOLDS, Pool, cat_surface
from tailhouse.credit.contracts import RECOVERY, ZeroCurve, standard_contracts, standard_maturities
from tailhouse.credit.firms import Firm
from tailhouse.demo.cds_economy import RATE_YEARS, TRUE_AVERAGE, simulate_economy
from tailhouse.demo.market import sp500_closes
from tailhouse.numerics.arrays import Floats

FIRMS, POOL = 215, 125
# One series of the pool, with the crisis in it. The bootstrap takes every tenth day.
FIRST_DAY, LAST_DAY = "2008-09-22", "2009-03-19"
KNOT_YEARS = np.round(RATE_YEARS * 365) / 365


def our_survival(day: date, curve: ZeroCurve, spreads: Floats) -> Floats:
    contracts = standard_contracts(day, standard_maturities(day, TENORS), curve)
    return bootstrap_survival(contracts, spreads).survival(TENORS)


def quantlib_survival(day: date, curve: ZeroCurve, spreads: Floats) -> Floats:
    """QuantLib's ISDA engine. A day's helpers and curve are made once and only the quotes change: its quickest way."""
    today = ql.Date(day.day, day.month, day.year)
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = today
        years, rates = (np.append(0, part) for part in curve)
        dates = [today + round(365 * one) for one in years]
        discount = ql.YieldTermStructureHandle(
            ql.DiscountCurve(dates, np.exp(-years * rates).tolist(), ql.Actual365Fixed())
        )
        discount.enableExtrapolation()
        rule = ql.DateGeneration.CDS2015 if day >= date(2015, 12, 20) else ql.DateGeneration.CDS
        terms = (0, ql.WeekendsOnly(), ql.Quarterly, ql.Following, rule, ql.Actual360(), RECOVERY, discount)
        isda = (True, True, ql.Date(), ql.Actual360(True), True, ql.CreditDefaultSwap.ISDA)
        quotes = [ql.SimpleQuote(0.01) for _ in TENORS]
        helpers = [
            ql.SpreadCdsHelper(ql.QuoteHandle(quote), ql.Period(tenor, ql.Years), *terms, *isda)
            for quote, tenor in zip(quotes, TENORS, strict=True)
        ]
        hazards = ql.PiecewiseFlatHazardRate(today, helpers, ql.Actual365Fixed())
        survival = []
        for row in spreads.tolist():
            for quote, spread in zip(quotes, row, strict=True):
                quote.setValue(spread)
            survival.append([hazards.survivalProbability(float(tenor), True) for tenor in TENORS])
    return np.array(survival)


def scipy_surfaces(pool: Pool) -> Floats:
    """The same scenarios, with one call of scipy for all those of a day and horizon, at every threshold."""
    counts = np.floor(np.array(THRESHOLDS) * POOL)[:, None]
    by_horizon = [
        [
            poisson_binom.sf(counts, one.default_probabilities(day).T) @ weights
            for day, weights in enumerate(one.weights)
        ]
        for one in pool.scenarios()
    ]
    return np.stack(by_horizon, axis=1)


def run() -> Iterator[Result]:
    dates = sp500_closes()[FIRST_DAY:LAST_DAY].index.to_numpy("datetime64[D]")
    economy = simulate_economy(dates, FIRMS, POOL, has_defaults=False)
    days = [
        (day.item(), ZeroCurve(KNOT_YEARS, rates), spreads[np.isfinite(spreads).all(axis=1)])
        for day, rates, spreads in zip(dates, economy.zero_rates, economy.spreads, strict=True)
    ][::10]
    seconds, ours = best_of(10, lambda: np.vstack([our_survival(*day) for day in days]))
    peer_seconds, theirs = best_of(2, lambda: np.vstack([quantlib_survival(*day) for day in days]))
    plain_seconds, plain = best_of(10, lambda: numpy_survival(days))
    detail = f"{len(ours)} curves of four tenors on {len(days)} days; {_agreement(ours, theirs, plain)}"
    yield Result("cds_bootstrap", seconds, "QuantLib", peer_seconds, detail, "vectorised NumPy", plain_seconds)

    firms = Firm(*np.array(economy.firms)[:, :POOL])
    pool = Pool(TRUE_AVERAGE.regimes, economy.beliefs, firms, economy.idiosyncratic[:, :POOL])
    seconds, ours = best_of(20, lambda: cat_surface(pool))
    peer_seconds, theirs = best_of(3, lambda: scipy_surfaces(pool))
    plain_seconds, plain = best_of(20, lambda: numba_surfaces(pool))
    detail = f"{len(ours)} days of 16 points for {POOL} firms; {_agreement(ours, theirs, plain)}"
    yield Result(
        "cat_surface", seconds, "scipy.stats.poisson_binom", peer_seconds, detail, "plain numba", plain_seconds
    )


def _agreement(ours: Floats, first: Floats, second: Floats) -> str:
    return f"the peers agree with it to {abs(ours - first).max():.0e} and {abs(ours - second).max():.0e}."
