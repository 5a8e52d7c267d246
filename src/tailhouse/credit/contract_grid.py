"""The compiled walk that cuts a day's swaps into intervals, each with one forward rate and one premium period."""

import math

from tailhouse.numerics.arrays import Floats, Integers, compiled, inlined

SETTLEMENT_DAYS = 3


@compiled
def fill_grid(
    day: int,
    maturities: Integers,
    paid: Integers,
    knots: Floats,
    log_knots: Floats,
    is_accrued: bool,
    grid: Floats,
    ends: Integers,
    amounts: Floats,
) -> tuple[int, float]:
    """Walk to each next payment, maturity or knot. Gives the count of intervals, and the discount to settlement.

    Dates are in days from the trade. `grid` takes years and log discounts, and `amounts` accruals and premiums.
    """
    start, count, period, knot, living = 0.0, 0, 0, 1, 0
    while living < len(maturities):
        # A day's risk is counted at its start, so a period's survival is observed the day before it ends.
        while period + 2 < len(paid) and paid[period + 1] - 1 <= start:
            period += 1
        while knot < len(knots) and _knot_day(knots[knot]) <= start:
            knot += 1
        end = float(min(paid[period + 1] - 1, maturities[living]))
        end = min(end, _knot_day(knots[knot])) if knot < len(knots) else end
        grid[0, count + 1], grid[1, count + 1] = end / 365, _log_discount(knots, log_knots, end)
        is_due, premium = end == paid[period + 1] - 1, 0.0
        if is_due:
            premium = (paid[period + 1] - paid[period]) * _forward(
                knots, log_knots, paid[period + 1], grid[1, count + 1]
            )
        for contract in range(living, len(maturities)):
            maturity = maturities[contract]
            # A contract's last period runs to its maturity, and includes that day.
            own = period - (paid[period] >= maturity)
            # The standard model takes a default to come at noon.
            amounts[0, contract, count] = (start - paid[own] + 1.5) * is_accrued / 360
            amounts[1, contract, count] = premium * (paid[period + 1] < maturity) / 360
            if end == maturity:
                payment = _forward(knots, log_knots, _following(day + maturity) - day, grid[1, count + 1])
                amounts[1, contract, count], ends[contract] = (maturity + 1 - paid[own]) * payment / 360, count + 1
        start, count, living = end, count + 1, living + (end == maturities[living])
    settled = day
    for _ in range(SETTLEMENT_DAYS):
        settled = _following(settled + 1)
    return count, _forward(knots, log_knots, settled - day, 0.0)


@inlined
def _knot_day(years: float) -> float:
    return math.floor(years * 365e6 + 0.5) / 1e6


@inlined
def _log_discount(knots: Floats, log_knots: Floats, days: float) -> float:
    after = 1
    while after < len(knots) - 1 and knots[after] * 365 < days:
        after += 1
    slope = (log_knots[after] - log_knots[after - 1]) / (knots[after] - knots[after - 1])
    return log_knots[after - 1] + slope * (days / 365 - knots[after - 1])


@inlined
def _forward(knots: Floats, log_knots: Floats, days: int, log_discount: float) -> float:
    """The value of one that is paid after so many days, at the time that has the given discount."""
    return math.exp(_log_discount(knots, log_knots, float(days)) - log_discount)


@inlined
def _following(day: int) -> int:
    """The first weekday from that day on. Day zero, 1 January 1970, was a Thursday."""
    weekday = (day + 3) % 7
    return day + (7 - weekday) * (weekday > 4)
