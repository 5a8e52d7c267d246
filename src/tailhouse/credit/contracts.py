"""Standard credit default swaps: their dates, and their value by the ISDA standard model.

Premiums are quarterly and ACT/360, with accrual on default. Protection starts the day after the trade, cash settles
after three weekdays, and time on a curve is ACT/365 from the trade date.
"""

from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from tailhouse.numerics.arrays import Dates, Floats, Integers

Day = date | np.datetime64 | str

RECOVERY = 0.4
SEMIANNUAL_ROLLS_FROM = np.datetime64("2015-12-20")
SETTLEMENT_DAYS = 3


class ZeroCurve(NamedTuple):
    """Continuously compounded rates at increasing times. Forwards are flat between them and after the last."""

    years: ArrayLike
    rates: ArrayLike


class Contracts(NamedTuple):
    """Swaps traded on one day, on a grid of intervals that each have one forward rate and premium period."""

    years: Floats
    """The grid, from zero to the last maturity."""
    log_discounts: Floats
    ends: Integers
    """The place of each contract's maturity on the grid."""
    accrued: Floats
    """Contracts by intervals: the premium owed on a default at the interval's start, for a spread of one."""
    premiums: Floats
    """Contracts by intervals: the premium earned by surviving the interval, valued at its end."""
    rebate: float
    """The present value of the premium accrued before the trade, which the seller hands back."""
    settlement_discount: float


class Legs(NamedTuple):
    """Present values for a notional of one, with a last axis of contracts."""

    protection: Floats
    annuity: Floats
    """Of a spread of one, net of the rebate."""

    @property
    def par_spreads(self) -> Floats:
        return self.protection / self.annuity


def standard_maturities(trade_date: Day, tenor_years: ArrayLike) -> Dates:
    """The 20th of March, June, September or December. Contracts rolled quarterly until 2015, and twice a year since."""
    day = _day(trade_date)
    months = np.asarray(tenor_years, dtype=float) * 12
    if not (np.all(months > 0) and np.all(months % 3 == 0)):
        raise ValueError("tenor_years must be positive whole quarters of a year.")
    month = (day - 19).astype("datetime64[M]").astype(int)
    last_roll = month - (month - 2) % (6 if day >= SEMIANNUAL_ROLLS_FROM else 3)
    return _twentieth(last_roll + 3 + months.astype(int))


def standard_contracts(
    trade_date: Day, maturities: ArrayLike, discount: ZeroCurve | float, *, markit_fix: bool = False
) -> Contracts:
    """Contracts with increasing maturity dates, discounted on a curve or at one continuously compounded rate.

    `markit_fix` takes Markit's variant of the accrual on default, which restarts in each interval of the grid.
    """
    day, dates = _day(trade_date), np.atleast_1d(np.asarray(maturities, dtype="datetime64[D]"))
    ends = (dates - day).astype(int)
    if ends.ndim != 1 or not len(ends) or ends[0] <= 1 or np.any(ends[1:] <= ends[:-1]):
        raise ValueError("maturities must increase, and start at least two days after the trade date.")
    knots, log_knots = _knots(discount)

    def log_discount(days: ArrayLike) -> Floats:
        return through(knots, log_knots, np.asarray(days) / 365)

    first, last = (one.astype("datetime64[M]").astype(int) for one in (day, dates[-1]))
    paid = (_weekday(_twentieth(np.arange(first - (first - 2) % 3 - 3, last + 4, 3))) - day).astype(int)
    paid = paid[np.searchsorted(paid, 1, "right") - 1 :]
    # A day's risk is counted at its start, so a period's survival is observed the day before it ends.
    grid = np.unique(np.concatenate([paid - 1, ends, np.round(knots * 365, 6)]))
    grid = grid[(grid >= 0) & (grid <= ends[-1])]
    final = np.searchsorted(paid, ends) - 1
    period = np.minimum(np.searchsorted(paid - 1, grid[:-1], "right") - 1, final[:, None])

    log_discounts, places = log_discount(grid), np.searchsorted(grid, ends)
    is_period_end = (grid[1:] == paid[period + 1] - 1) & (period < final[:, None])
    premiums = is_period_end * (np.diff(paid) * np.exp(log_discount(paid[1:])))[period]
    last_payment = np.exp(log_discount((_weekday(dates) - day).astype(int)))
    premiums[np.arange(len(ends)), places - 1] = (ends + 1 - paid[final]) * last_payment
    # The standard model takes a default to come at noon.
    accrued = (grid[:-1] - paid[period] + 1.5) * (not markit_fix)
    settlement = float(np.exp(log_discount((np.busday_offset(day, SETTLEMENT_DAYS, "preceding") - day).astype(int))))
    return Contracts(
        years=grid / 365,
        log_discounts=log_discounts,
        ends=places,
        accrued=accrued / 360,
        premiums=premiums / 360 / np.exp(log_discounts[1:]),
        rebate=float(1 - paid[0]) / 360 * settlement,
        settlement_discount=settlement,
    )


def price_legs(contracts: Contracts, survival: ArrayLike, recovery: float = RECOVERY) -> Legs:
    """Both legs, from survival probabilities whose last axis is `contracts.years` (Seo's appendix E)."""
    survival = np.asarray(survival, dtype=float)
    if survival.shape[-1:] != contracts.years.shape:
        raise ValueError(f"survival needs a last axis of {len(contracts.years)}: a value for each of contracts.years.")
    hazard = -np.diff(np.log(survival))
    decay = hazard - np.diff(contracts.log_discounts)
    risky = survival * np.exp(contracts.log_discounts)
    mean = exprel(-decay)
    is_small = np.abs(decay) < 1e-4
    first_moment = np.where(is_small, 0.5 - decay / 3, (mean - np.exp(-decay)) / np.where(is_small, 1, decay))
    defaults = (hazard * risky[..., :-1] * mean)[..., None, :]
    late = (hazard * risky[..., :-1] * first_moment * np.diff(contracts.years) * 365 / 360)[..., None, :]
    premiums = contracts.accrued * defaults + late + contracts.premiums * risky[..., None, 1:]
    is_covered = np.arange(len(contracts.years) - 1) < contracts.ends[:, None]
    protection = (1 - recovery) * (defaults * is_covered).sum(axis=-1)
    return Legs(protection, (premiums * is_covered).sum(axis=-1) - contracts.rebate)


def upfronts(contracts: Contracts, survival: ArrayLike, coupon: float, recovery: float = RECOVERY) -> Floats:
    """What the buyer pays at settlement for a notional of one and a running coupon, before the rebate."""
    legs = price_legs(contracts, survival, recovery)
    return (legs.protection - coupon * legs.annuity) / contracts.settlement_discount


def through(knots: Floats, values: Floats, points: Floats) -> Floats:
    """The broken line through the values at the knots, carried on straight after the last."""
    slope = (values[-1] - values[-2]) / (knots[-1] - knots[-2])
    return np.interp(points, knots, values) + slope * np.maximum(points - knots[-1], 0)


def _knots(discount: ZeroCurve | float) -> tuple[Floats, Floats]:
    curve = discount if isinstance(discount, tuple) else ([100.0], [discount])
    years, rates = (np.append(0.0, part) for part in curve)
    if years.shape != rates.shape or len(years) < 2 or not (np.diff(years).min() > 0 and np.abs(rates).max() < 1):
        raise ValueError("discount needs positive increasing years, each with a rate as a decimal: 0.05, not 5.")
    return years, -rates * years


def _twentieth(months_since_1970: Integers) -> Dates:
    return months_since_1970.astype("datetime64[M]").astype("datetime64[D]") + 19


def _weekday(dates: Dates) -> Dates:
    return np.busday_offset(dates, 0, "following")


def _day(day: Day) -> np.datetime64:
    return np.asarray(day, dtype="datetime64[D]").flat[0]
