"""Survival curves from par spreads, with a constant hazard from each maturity to the next."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailhouse.credit.contracts import RECOVERY, Contracts
from tailhouse.numerics.arrays import Floats, Integers, compiled, fused, inlined
from tailhouse.numerics.elementary import exp

STATUSES = np.array(["ok", "not_quoted", "bad_recovery", "negative_hazard", "no_finite_hazard"])
OK, NOT_QUOTED, BAD_RECOVERY, NEGATIVE_HAZARD, NO_FINITE_HAZARD = range(len(STATUSES))

TOLERANCE = 1e-14
MAX_STEPS = 80
MAX_HAZARD = 1e4
# Up to this many curves with the same tenors are solved side by side, so that the compiler can use vector instructions.
WIDTH = 64
# Up to this decay in an interval, a short series stands in for the exponential.
SMALL = 0.05
OPEN = -1
# An interval's legs are the discounted survival to its end, the value of one paid on a default in it, and its accrual.
SURVIVAL, DEFAULTS, ACCRUAL = range(3)
# The rows of the solver's working room. It has four more, which `_solve_contract` keeps to itself.
SPREAD, LOSS, HAZARD = range(3)


class SurvivalCurves(NamedTuple):
    """One curve a row. A curve whose status is not `ok` is NaN throughout."""

    maturity_years: Floats
    hazards: Floats
    """Curves by maturities: the yearly hazard up to that maturity. The last one quoted carries on."""
    status: NDArray[np.str_]

    def survival(self, years: ArrayLike) -> Floats:
        """Curves by `years`: the probability of no default by then."""
        horizons = np.array(years, dtype=float, ndmin=1)
        reached = np.minimum(horizons, self.maturity_years[:, None])
        reached[-1] = horizons
        reached[1:] -= reached[:-1]
        return np.exp(np.einsum("cm,my->cy", self.hazards, -np.maximum(reached, 0)))


def bootstrap_survival(contracts: Contracts, spreads: ArrayLike, recovery: ArrayLike = RECOVERY) -> SurvivalCurves:
    """The curves that price each contract at par.

    `spreads` is curves by contracts, in decimals, with NaN where there is no quote. `recovery` is one rate or one a
    curve. The status is `negative_hazard` where a spread is too low for those before it, and `no_finite_hazard` where
    it is too high.
    """
    spreads = np.array(spreads, dtype=float, ndmin=2, order="C")
    if spreads.ndim != 2 or spreads.shape[1] != len(contracts.ends):
        raise ValueError(f"spreads must have a column for each of the {len(contracts.ends)} contracts.")
    losses, hazards, codes = np.empty(len(spreads)), np.empty_like(spreads), np.empty(len(spreads), dtype=int)
    losses[:] = 1 - np.asarray(recovery, dtype=float)
    _solve(spreads, losses, contracts, np.empty((len(contracts.years), 3, WIDTH)), np.empty((7, WIDTH)), hazards, codes)
    return SurvivalCurves(contracts.years[contracts.ends], hazards, STATUSES.take(codes))


@compiled
def _solve(
    spreads: Floats, losses: Floats, contracts: Contracts, legs: Floats, room: Floats, hazards: Floats, codes: Integers
) -> None:
    first = 0
    while first < len(spreads):
        last = first + 1
        while last < min(first + WIDTH, len(spreads)) and _has_same_tenors(spreads, first, last):
            last += 1
        for curve in range(first, last):
            codes[curve] = NOT_QUOTED if 0 < losses[curve] <= 1 else BAD_RECOVERY
            legs[0, SURVIVAL, curve - first] = 1.0
        start, unfilled = 0, 0
        for contract in range(len(contracts.ends)):
            if math.isnan(spreads[first, contract]):
                continue
            for curve in range(first, last):
                room[SPREAD, curve - first], room[LOSS, curve - first] = spreads[curve, contract], losses[curve]
            _solve_contract(contracts, contract, start, legs, room, codes[first:last])
            for curve in range(first, last):
                for later in range(unfilled, len(contracts.ends)):
                    hazards[curve, later] = room[HAZARD, curve - first]
            start, unfilled = contracts.ends[contract], contract + 1
        first = last
    for curve in range(len(spreads)):
        if codes[curve] != OK:
            hazards[curve] = math.nan


@inlined
def _has_same_tenors(spreads: Floats, one: int, other: int) -> bool:
    is_same = True
    for contract in range(spreads.shape[1]):
        is_same &= math.isnan(spreads[one, contract]) == math.isnan(spreads[other, contract])
    return is_same


@inlined
def _solve_contract(
    contracts: Contracts, contract: int, start: int, legs: Floats, room: Floats, codes: Integers
) -> None:
    """Each curve's hazard from the interval `start` to the contract's maturity.

    The buyer's value is increasing and concave in the hazard, so secants from zero close in on its root.
    """
    spread, loss, hazard, known, value = room[SPREAD], room[LOSS], room[HAZARD], room[3], room[4]
    earlier_hazard, earlier_value, end = room[5], room[6], contracts.ends[contract]
    span = contracts.years[end] - contracts.years[start]
    for curve in range(len(codes)):
        known[curve] = spread[curve] * contracts.rebate
    for interval in range(start):
        _add_value(contracts, contract, interval, legs, spread, loss, known, len(codes))

    annuity, duration = _riskless_terms(contracts, contract, start)
    highest = 0.0
    for curve in range(len(codes)):
        risky = legs[start, SURVIVAL, curve]
        earlier_hazard[curve], earlier_value[curve] = 0.0, known[curve] - spread[curve] * risky * annuity
        if codes[curve] <= NOT_QUOTED:
            codes[curve] = NEGATIVE_HAZARD if earlier_value[curve] >= TOLERANCE else OPEN
        # The first guess follows the slope at zero, and allows for its bend.
        linear = -earlier_value[curve] / (risky * duration * (loss[curve] + spread[curve] * span / 2))
        is_needed = codes[curve] == OPEN and earlier_value[curve] <= -TOLERANCE
        hazard[curve] = min(linear * (1 + linear * span / 2), MAX_HAZARD) if is_needed else 0.0
        highest = max(highest, hazard[curve])

    for step in range(MAX_STEPS + 1):
        for curve in range(len(codes)):
            value[curve] = known[curve]
        for interval in range(start, end):
            _advance(contracts, interval, hazard, highest, legs, len(codes))
            _add_value(contracts, contract, interval, legs, spread, loss, value, len(codes))
        open_count = 0
        for curve in range(len(codes)):
            if codes[curve] != OPEN:
                continue
            slope = (value[curve] - earlier_value[curve]) / (hazard[curve] - earlier_hazard[curve])
            further = max(hazard[curve] - value[curve] / slope, hazard[curve] / 4)
            if abs(value[curve]) < TOLERANCE:
                codes[curve] = OK
            elif not (slope > 0 and further < MAX_HAZARD and step < MAX_STEPS):
                codes[curve] = NO_FINITE_HAZARD
            else:
                earlier_hazard[curve], earlier_value[curve], hazard[curve] = hazard[curve], value[curve], further
                highest, open_count = max(highest, further), open_count + 1
        if not open_count:
            break


@inlined
def _riskless_terms(contracts: Contracts, contract: int, start: int) -> tuple[float, float]:
    """With no hazard from `start` on: the value then of the premiums to come, and of one a year until maturity."""
    annuity, duration, discount = 0.0, 0.0, 1.0
    for interval in range(start, contracts.ends[contract]):
        before, discount = discount, math.exp(contracts.log_discounts[interval + 1] - contracts.log_discounts[start])
        annuity += contracts.premiums[contract, interval] * discount
        duration += (contracts.years[interval + 1] - contracts.years[interval]) * (before + discount) / 2
    return annuity, duration


@fused
def _advance(contracts: Contracts, interval: int, hazard: Floats, highest: float, legs: Floats, count: int) -> None:
    """Fill in the legs of one interval, from the discounted survival to its start."""
    length = contracts.years[interval + 1] - contracts.years[interval]
    interest = contracts.log_discounts[interval] - contracts.log_discounts[interval + 1]
    is_small = highest * length + abs(interest) <= SMALL
    for curve in range(count):
        exposure, risky = hazard[curve] * length, legs[interval, SURVIVAL, curve]
        decay = exposure + interest
        remainder = _series(decay) if is_small or abs(decay) <= SMALL else (exp(-decay) - 1 + decay) / decay**2
        mean = 1 - decay * remainder
        legs[interval + 1, SURVIVAL, curve] = risky * (1 - decay * mean)
        legs[interval + 1, DEFAULTS, curve] = exposure * risky * mean
        legs[interval + 1, ACCRUAL, curve] = exposure * risky * (mean - remainder) * (length * 365 / 360)


@fused
def _add_value(
    contracts: Contracts,
    contract: int,
    interval: int,
    legs: Floats,
    spread: Floats,
    loss: Floats,
    value: Floats,
    count: int,
) -> None:
    accrued, premium = contracts.accrued[contract, interval], contracts.premiums[contract, interval]
    for curve in range(count):
        defaults = legs[interval + 1, DEFAULTS, curve]
        annuity = (
            accrued * defaults + legs[interval + 1, ACCRUAL, curve] + premium * legs[interval + 1, SURVIVAL, curve]
        )
        value[curve] += loss[curve] * defaults - spread[curve] * annuity


@fused
def _series(x: float) -> float:
    """(exp(-x) - 1 + x) / x² for small x, where that form would cancel."""
    square = x * x
    tail = 1 / 720 - x * (1 / 5040) + square * (1 / 40320 - x * (1 / 362880))
    return 1 / 2 - x * (1 / 6) + square * (1 / 24 - x * (1 / 120) + square * tail)
