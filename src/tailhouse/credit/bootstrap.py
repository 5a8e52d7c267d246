"""Survival curves from par spreads, with a constant hazard from each maturity to the next."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailhouse.credit.contracts import RECOVERY, Contracts
from tailhouse.numerics.arrays import Floats, Integers, compiled

STATUSES = np.array(["ok", "not_quoted", "bad_recovery", "negative_hazard", "no_finite_hazard"])
OK, NOT_QUOTED, BAD_RECOVERY, NEGATIVE_HAZARD, NO_FINITE_HAZARD = range(len(STATUSES))

TOLERANCE = 1e-14
MAX_STEPS = 80
MAX_HAZARD = 1e4


class SurvivalCurves(NamedTuple):
    """One curve a row. A curve whose status is not `ok` is NaN throughout."""

    maturity_years: Floats
    hazards: Floats
    """Curves by maturities: the yearly hazard up to that maturity. The last one quoted carries on."""
    status: NDArray[np.str_]

    def survival(self, years: ArrayLike) -> Floats:
        """Curves by `years`: the probability of no default by then."""
        starts = np.append(0, self.maturity_years[:-1])[:, None]
        exposure = np.clip(np.atleast_1d(years) - starts, 0, np.diff(starts, axis=0, append=np.inf))
        return np.exp(-(self.hazards[:, :, None] * exposure).sum(axis=1))


def bootstrap_survival(contracts: Contracts, spreads: ArrayLike, recovery: ArrayLike = RECOVERY) -> SurvivalCurves:
    """The curves that price each contract at par.

    `spreads` is curves by contracts, in decimals, with NaN where there is no quote. `recovery` is one rate or one a
    curve. The status is `negative_hazard` where a spread is too low for those before it, and `no_finite_hazard` where
    it is too high.
    """
    spreads = np.array(spreads, dtype=float, ndmin=2, order="C")
    if spreads.ndim != 2 or spreads.shape[1] != len(contracts.ends):
        raise ValueError(f"spreads must have a column for each of the {len(contracts.ends)} contracts.")
    losses = 1 - np.broadcast_to(np.asarray(recovery, dtype=float), len(spreads))
    hazards, codes = np.full_like(spreads, np.nan), np.full(len(spreads), NOT_QUOTED)
    lengths, interest = np.diff(contracts.years), -np.diff(contracts.log_discounts)
    terms = (contracts.ends, contracts.accrued, contracts.premiums, contracts.rebate)
    _solve(spreads, losses, lengths, interest, *terms, np.ones((3, len(contracts.years))), hazards, codes)
    hazards[codes != OK] = np.nan
    return SurvivalCurves(contracts.years[contracts.ends], hazards, STATUSES[codes])


@compiled
def _solve(
    spreads: Floats,
    losses: Floats,
    lengths: Floats,
    interest: Floats,
    ends: Integers,
    accrued: Floats,
    premiums: Floats,
    rebate: float,
    scratch: Floats,
    hazards: Floats,
    codes: Integers,
) -> None:
    # By interval: discounted survival to its start, the value of one paid on a default in it, and of accrual within it.
    risky, defaults, late = scratch[0], scratch[1], scratch[2]
    for curve in range(len(spreads)):
        loss, start, unfilled = losses[curve], 0, 0
        if not 0 < loss <= 1:
            codes[curve] = BAD_RECOVERY
            continue
        for contract in range(len(ends)):
            spread, end = spreads[curve, contract], ends[contract]
            if math.isnan(spread):
                continue
            known, span = spread * rebate, 0.0
            for i in range(start):
                annuity = accrued[contract, i] * defaults[i] + late[i] + premiums[contract, i] * risky[i + 1]
                known += loss * defaults[i] - spread * annuity
            for i in range(start, end):
                span += lengths[i]

            # The buyer's value is increasing and concave in the hazard, so secants from zero close in on its root.
            hazard, earlier_hazard, earlier_value, code = 0.0, 0.0, 0.0, NO_FINITE_HAZARD
            for step in range(MAX_STEPS):
                value = known
                for i in range(start, end):
                    exposure = hazard * lengths[i]
                    decay = exposure + interest[i]
                    remainder = _exp_remainder(decay)
                    mean = 1 - decay * remainder
                    defaults[i] = exposure * risky[i] * mean
                    late[i] = exposure * risky[i] * (mean - remainder) * lengths[i] * (365 / 360)
                    risky[i + 1] = risky[i] * (1 - decay * mean)
                    annuity = accrued[contract, i] * defaults[i] + late[i] + premiums[contract, i] * risky[i + 1]
                    value += loss * defaults[i] - spread * annuity
                if abs(value) < TOLERANCE:
                    code = OK
                    break
                if step == 0 and value > 0:
                    code = NEGATIVE_HAZARD
                    break
                slope = (value - earlier_value) / (hazard - earlier_hazard) if step else loss * risky[start] * span
                earlier_hazard, earlier_value = hazard, value
                hazard -= value / slope
                if hazard < earlier_hazard / 4:
                    hazard = earlier_hazard / 4
                if not (slope > 0 and hazard < MAX_HAZARD):
                    break

            codes[curve] = code
            if code != OK:
                break
            for later in range(unfilled, len(ends)):
                hazards[curve, later] = hazard
            start, unfilled = end, contract + 1


@compiled
def _exp_remainder(x: float) -> float:
    """(exp(-x) - 1 + x) / x², by its series where the closed form would cancel."""
    if abs(x) > 0.05:
        return (math.expm1(-x) + x) / (x * x)
    tail = 1 / 720 - x * (1 / 5040 - x * (1 / 40320 - x * (1 / 362880)))
    return 1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * tail)))
