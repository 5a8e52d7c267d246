"""Bootstrap the ISDA standard discount curve from deposit and swap rates.

Deposits of up to a year accrue ACT/360, and swaps pay semiannually on 30/360. Both start two weekdays after the trade,
and their payment dates roll modified following. The log discount factor is linear in time between maturities.
"""

import numpy as np

from tailhouse.credit.contracts import Day, ZeroCurve
from tailhouse.numerics.arrays import Dates, Floats, Integers

MAX_ROUNDS = 50
SOLVED, FITS = 1e-14, 1e-7


def swap_zero_curve(trade_date: Day, tenor_months: Integers, rates: Floats) -> ZeroCurve:
    """The zero curve that prices each instrument at par. Tenors must rise. A rate that no curve fits gives NaN."""
    trade = np.asarray(trade_date, dtype="datetime64[D]").flat[0]
    spot = np.busday_offset(trade, 2, "preceding")
    schedules = [range(tenor, 0, -tenor if tenor <= 12 else -6)[::-1] for tenor in tenor_months]
    owners = np.repeat(np.arange(len(rates)), [len(schedule) for schedule in schedules])
    months = np.concatenate(schedules)
    paid = np.busday_offset(_months_later(spot, months), 0, "modifiedfollowing")
    is_first, is_last = np.diff(owners, prepend=-1) > 0, months == tenor_months[owners]
    starts = np.where(is_first, spot, np.roll(paid, 1))
    accrued = np.where(tenor_months[owners] <= 12, (paid - starts).astype(int), _days_30_360(starts, paid))
    days = (paid - spot).astype(int)
    log_discounts = _solve(owners, days, is_last + rates[owners] * accrued / 360, days[is_last], rates)
    # The first rate also covers the days up to spot.
    spot_days = (spot - trade).astype(int)
    years = (days[is_last] + spot_days) / 365
    return ZeroCurve(years, -(log_discounts + spot_days * log_discounts[0] / days[is_last][0]) / years)


def _solve(owners: Integers, days: Integers, amounts: Floats, maturities: Integers, rates: Floats) -> Floats:
    """Each round takes a Newton step at every maturity toward a log price of zero, on the previous round's curve."""
    knots = np.append(0, maturities)
    own_weights = np.maximum(days - knots[owners], 0) / np.diff(knots)[owners]
    log_discounts = -rates * maturities / 365
    with np.errstate(all="ignore"):
        for _ in range(MAX_ROUNDS):
            values = amounts * np.exp(np.interp(days, knots, np.append(0, log_discounts)))
            prices = np.bincount(owners, values)
            if np.abs(prices - 1).max() < SOLVED:
                break
            # Where no factor fits, the steps would grow without end.
            log_discounts -= np.minimum(np.log(prices) * prices / np.bincount(owners, values * own_weights), 1)
    return np.where(np.abs(prices - 1) < FITS, log_discounts, np.nan)


def _months_later(day: np.datetime64, months: Integers) -> Dates:
    firsts = day.astype("datetime64[M]") + months
    return np.minimum(firsts.astype("datetime64[D]") + _day_of_month(day) - 1, (firsts + 1).astype("datetime64[D]") - 1)


def _days_30_360(starts: Dates, ends: Dates) -> Integers:
    first_days = np.minimum(_day_of_month(starts), 30)
    last_days = np.minimum(_day_of_month(ends), np.where(first_days == 30, 30, 31))
    return 30 * (ends.astype("datetime64[M]") - starts.astype("datetime64[M]")).astype(int) + last_days - first_days


def _day_of_month(dates: Dates | np.datetime64) -> Integers:
    return np.asarray(dates - dates.astype("datetime64[M]")).astype(int) + 1
