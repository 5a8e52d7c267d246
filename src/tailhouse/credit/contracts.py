"""Standard credit default swaps: their dates, and their value by the ISDA standard model.

Premiums are quarterly and ACT/360, with accrual on default. Protection starts the day after the trade, cash settles
after three weekdays, and time on a curve is ACT/365 from the trade date.
"""

from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel

from tailhouse.credit.contract_grid import fill_grid
from tailhouse.numerics.arrays import Dates, Floats, Integers

Day = date | np.datetime64 | str

RECOVERY = 0.4
SEMIANNUAL_ROLLS_FROM = np.datetime64("2015-12-20")
# Every standard date from a March on, and the day on which a premium that falls due then is paid.
TWENTIETHS = np.arange("1600-03", "3000-03", 3, dtype="datetime64[M]").astype("datetime64[D]") + 19
PAYMENT_DAYS = np.busday_offset(TWENTIETHS, 0, "following").astype(int)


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
    day, months = _day(trade_date), np.asarray(tenor_years, dtype=float) * 12
    if not all(count > 0 and count % 3 == 0 for count in months.ravel().tolist()):
        raise ValueError("tenor_years must be positive whole quarters of a year.")
    last_roll = int(TWENTIETHS.searchsorted(day, "right")) - 1
    last_roll -= last_roll % 2 if day >= SEMIANNUAL_ROLLS_FROM else 0
    return TWENTIETHS[last_roll + 1 + months.astype(int) // 3]


def standard_contracts(
    trade_date: Day, maturities: ArrayLike, discount: ZeroCurve | float, *, markit_fix: bool = False
) -> Contracts:
    """Contracts with increasing maturity dates, discounted on a curve or at one continuously compounded rate.

    `markit_fix` takes Markit's variant of the accrual on default, which restarts in each interval of the grid.
    """
    day, dates = int(_day(trade_date).astype(int)), np.array(maturities, dtype="datetime64[D]", ndmin=1).view(int)
    listed = dates.tolist()
    if dates.ndim != 1 or not listed or any(later <= one for one, later in pairwise([day + 1, *listed])):
        raise ValueError("maturities must increase, and start at least two days after the trade date.")
    knots, log_knots = _knots(discount)
    first, last = PAYMENT_DAYS.searchsorted([day + 1, listed[-1]], "right").tolist()
    if first == 0 or last == len(PAYMENT_DAYS):
        raise ValueError("trade_date and maturities must lie between the years 1601 and 2999.")
    paid = PAYMENT_DAYS[first - 1 : last + 1] - day
    most = len(paid) + len(dates) + len(knots)
    grid, ends, amounts = np.zeros((2, most)), np.empty_like(dates), np.zeros((2, len(dates), most))
    count, settlement = fill_grid(day, dates - day, paid, knots, log_knots, not markit_fix, grid, ends, amounts)
    accrued, premiums = amounts[0, :, :count].copy(), amounts[1, :, :count].copy()
    rebate = float(1 - paid[0]) / 360 * settlement
    return Contracts(grid[0, : count + 1], grid[1, : count + 1], ends, accrued, premiums, rebate, settlement)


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
    years, rates = ([0.0, *np.ravel(part).tolist()] for part in curve)
    is_increasing = len(years) == len(rates) > 1 and all(later > one for one, later in pairwise(years))
    if not (is_increasing and all(abs(rate) < 1 for rate in rates)):
        raise ValueError("discount needs positive increasing years, each with a rate as a decimal: 0.05, not 5.")
    return np.array(years), -np.multiply(rates, years)


def _day(day: Day) -> np.datetime64:
    return np.datetime64(day, "D") if type(day) is date else np.asarray(day, dtype="datetime64[D]").flat[0]
