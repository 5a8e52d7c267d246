"""Simulated credit markets with a known CAT, whose quotes are priced by QuantLib.

Nothing here imports Tailhouse. The expectation over frailty is a matrix exponential, a firm's own term is integrated
numerically, and the time spent in frailty is counted on a monthly grid.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
import QuantLib as ql
from scipy.integrate import cumulative_trapezoid
from scipy.linalg import expm
from scipy.signal import lfilter
from scipy.special import expit, logit

TENORS, PERCENTS = (3, 5, 7, 10), (15, 20, 25, 30)
RATE, RECOVERY = 0.05, 0.4
MONTHS = np.arange(127) / 12


class Market(NamedTuple):
    """What is common to an economy's firms. Each firm's parameters are drawn around these."""

    entry_rate: float = 0.0824
    exit_rate: float = 0.0884
    normal_intensity: float = 0.002
    moderate_intensity: float = 0.015
    extreme_intensity: float = 0.121
    jump_rate: float = 0.5
    calm_frailty: float = 0.04
    """The usual belief in frailty before the crisis."""
    calm_extreme: float = 0.25
    quote_noise: float = 0.005


class Economy(NamedTuple):
    dates: pd.DatetimeIndex
    spreads: np.ndarray
    """Days by firms by tenors."""
    cat: np.ndarray
    """Days by horizons, which are the tenors, by thresholds."""


def random_market(seed: int) -> Market:
    """Each parameter is uniform over a range that holds the default."""
    lowest = Market(0.04, 0.05, 0, 0.005, 0.08, 0, 0.01, 0.1, 0.001)
    highest = Market(0.16, 0.3, 0.005, 0.03, 0.2, 1, 0.12, 0.4, 0.02)
    return Market(*np.random.default_rng([seed, 0]).uniform(lowest, highest))


def simulate(market: Market, seed: int, firm_count: int = 40, month_count: int = 120) -> Economy:
    """Month ends with one crisis, after which investors go on fearing the extreme. No firm defaults."""
    rng = np.random.default_rng([seed, 1])
    dates = pd.date_range("2004-01-01", periods=month_count, freq="BME")
    after = np.linspace(0, 1, month_count) - rng.uniform(0.3, 0.7)
    wander = lfilter([0.15], [1, -0.9], rng.standard_normal((2, month_count)))
    frail = expit(logit(market.calm_frailty) + rng.uniform(2, 4) * np.exp(-((after / 0.1) ** 2)) + wander[0])
    severe = expit(logit(market.calm_extreme) + rng.uniform(0.5, 2) * expit(after / 0.03) + wander[1])

    centres = [*market[2:5], 0.5, 0.001, market.jump_rate, 0.002]
    normal, moderate, extreme, *process = np.array(centres)[:, None] * rng.lognormal(-0.08, 0.4, (7, firm_count))
    levels = np.array([moderate, np.maximum(extreme, moderate)])
    own = np.exp(-normal[:, None] * MONTHS) * _own_survival(rng, month_count, normal, *process)

    generator = np.array([[-market.entry_rate, market.entry_rate], [market.exit_rate, -market.exit_rate]])
    a_month = expm((generator - levels[..., None, None] * np.diag([0, 1])) / 12)
    by_state = np.array([np.linalg.matrix_power(a_month, months).sum(axis=-1) for months in range(len(MONTHS))])
    beliefs = np.einsum("cd,sd->dcs", [1 - severe, severe], [1 - frail, frail])
    survival = own * np.einsum("dcs,tcfs->dft", beliefs, by_state)

    spreads = np.array([_par_spreads(day, curves) for day, curves in zip(dates, survival, strict=True)])
    cat = [_cat(generator, beliefs, levels, own[..., 12 * years], 12 * years) for years in TENORS]
    return Economy(dates, spreads * rng.lognormal(0, market.quote_noise, spreads.shape), np.stack(cat, axis=1))


def _own_survival(rng: np.random.Generator, day_count: int, normal: np.ndarray, *process: np.ndarray) -> np.ndarray:
    """Days by firms by months ahead: E[exp(-∫X)]. A path is kept from making the firm's intensity negative."""
    speed, volatility, rate, size = process
    path = [np.zeros(len(speed))]
    for _ in range(60 + day_count):
        shock = rng.normal(0, volatility / np.sqrt(12)) + rng.gamma(rng.poisson(rate / 12), size)
        path.append(np.maximum(path[-1] * np.exp(-speed / 12) + shock, -normal))
    loading = np.expm1(-np.outer(MONTHS, speed)) / speed
    drift = (volatility * loading) ** 2 / 2 + rate * (1 / (1 - size * loading) - 1)
    level = cumulative_trapezoid(drift, MONTHS, axis=0, initial=0)
    return np.exp(level.T + loading.T * np.array(path[-day_count:])[..., None])


def _par_spreads(day: pd.Timestamp, survival: np.ndarray) -> list[list[float]]:
    """Firms by tenors, from QuantLib's ISDA engine on each firm's survival at every third month."""
    today, clock = ql.Date(day.day, day.month, day.year), ql.Actual365Fixed()
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = today
        curve = ql.RelinkableDefaultProbabilityTermStructureHandle()
        engine = ql.IsdaCdsEngine(curve, RECOVERY, ql.YieldTermStructureHandle(ql.FlatForward(today, RATE, clock)))
        swaps = [_swap(today, years) for years in TENORS]
        for swap in swaps:
            swap.setPricingEngine(engine)
        days = np.round(365 * MONTHS[::3])
        knots, spreads = ql.DateVector([today + int(count) for count in days]), []
        for hazards in np.maximum(-np.diff(np.log(survival[:, ::3])) / np.diff(days) * 365, 0).tolist():
            curve.linkTo(ql.HazardRateCurve(knots, [hazards[0], *hazards], clock))
            spreads.append([swap.fairSpread() for swap in swaps])
    return spreads


def _swap(today: ql.Date, years: int) -> ql.CreditDefaultSwap:
    rule, calendar = ql.DateGeneration.CDS, ql.WeekendsOnly()
    end = ql.cdsMaturity(today, ql.Period(years, ql.Years), rule)
    schedule = ql.Schedule(today, end, ql.Period(ql.Quarterly), calendar, ql.Following, ql.Unadjusted, rule, False)
    terms = (ql.Following, ql.Actual360(), True, True, today, ql.FaceValueClaim(), ql.Actual360(True), True, today)
    return ql.CreditDefaultSwap(ql.Protection.Buyer, 1, 0.01, schedule, *terms)


def _cat(generator: np.ndarray, beliefs: np.ndarray, levels: np.ndarray, own: np.ndarray, months: int) -> np.ndarray:
    """Days by thresholds. A month counts as half frail if the state changes in it."""
    (stay, enter), (leave, remain) = expm(generator / 12)
    calm, frail = np.zeros((2, 2, 2 * months + 1))
    calm[0, 0] = frail[1, 0] = 1
    for _ in range(months):
        calm, frail = (
            stay * calm + leave * np.roll(frail, 1, axis=1),
            enter * np.roll(calm, 1, axis=1) + remain * np.roll(frail, 2, axis=1),
        )
    tolerated = np.array(PERCENTS) * own.shape[1] // 100
    counts = np.zeros((tolerated.max() + 1, len(own), 2, 2 * months + 1))
    counts[0] = 1
    for firm, level in zip(own.T, levels.T, strict=True):
        survives = np.minimum(firm[:, None, None] * np.exp(-np.outer(level, np.arange(2 * months + 1) / 24)), 1)
        moved = counts[:-1] * (1 - survives)
        counts *= survives
        counts[1:] += moved
    return 1 - np.einsum("kdcu,dcu->dk", counts.cumsum(axis=0)[tolerated], beliefs @ (calm + frail))
