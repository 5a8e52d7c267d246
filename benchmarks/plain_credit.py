"""The fastest CDS bootstrap and CAT recursion that we could write plainly, as second peers for the benchmarks."""

import numba
import numpy as np

from tailhouse.credit.average_firm import TENORS
from tailhouse.credit.catastrophe import THRESHOLDS, Pool
from tailhouse.credit.contracts import RECOVERY
from tailhouse.numerics.arrays import Floats, Integers


def numpy_survival(days: list) -> Floats:
    """Every curve of every day at once, by Newton's method. A default comes in the middle of its quarter.

    Each day is a date before 2016, a zero curve and curves by tenors.
    """
    dates = np.array([day for day, _, _ in days], "datetime64[D]")
    month = (dates - 19).astype("datetime64[M]").astype(int)
    quarters = (month - (month - 2) % 3)[:, None] + 3 * np.arange(4 * TENORS[-1] + 2)
    years = (quarters.astype("datetime64[M]").astype("datetime64[D]") + 19 - dates[:, None]).astype(int).clip(0) / 365
    logs = [
        np.interp(row, [0, *one.years], [0, *(one.years * one.rates)])
        for row, (_, one, _) in zip(years, days, strict=True)
    ]
    discounts, lengths = np.exp(-np.array(logs)), np.diff(years)
    middles, premiums = np.sqrt(discounts[:, 1:] * discounts[:, :-1]), lengths * 365 / 360
    # Each leg is a weighted sum of the survival at each quarter's two ends.
    weights = np.array([(1 - RECOVERY) * middles, premiums * middles / 2, premiums * discounts[:, 1:]])
    counts = [len(spreads) for _, _, spreads in days]
    years, weights = np.repeat(years.T, counts, axis=1), np.repeat(weights.swapaxes(1, 2), counts, axis=2)

    spreads, survival = np.vstack([spreads for _, _, spreads in days]).T, []
    alive, protection, annuity, start = 1.0, 0.0, 0.0, 0
    for tenor, spread in zip(TENORS, spreads, strict=True):
        end = 4 * tenor + 1
        (loss, accrual, premium), times = weights[:, start:end], years[start : end + 1] - years[start]
        on_default, amounts = loss - spread * accrual, np.zeros_like(times)
        amounts[:-1] = on_default
        amounts[1:] -= on_default + spread * premium
        known, hazard = (protection - spread * annuity) / alive, spread / (1 - RECOVERY)
        for _ in range(20):
            values = amounts * (curve := np.exp(-hazard * times))
            step = (known + values.sum(axis=0)) / np.einsum("ij,ij->j", values, times)
            if np.abs(step).max() < 1e-10:
                break
            hazard = hazard + step
        defaults = curve[:-1] - curve[1:]
        protection = protection + alive * (loss * defaults).sum(axis=0)
        annuity = annuity + alive * (accrual * defaults + premium * curve[1:]).sum(axis=0)
        survival.append(alive * np.exp(-hazard * (tenor - years[start])))
        alive, start = alive * curve[-1], end
    return np.transpose(survival)


def numba_surfaces(pool: Pool) -> Floats:
    """The same scenarios, with one firm added at a time, and no count kept beyond the highest threshold."""
    tolerated = np.floor(np.array(THRESHOLDS) * np.shape(pool.idiosyncratic)[1]).astype(int)
    return np.stack([_tails(*one, tolerated) for one in pool.scenarios()], axis=1)


@numba.njit(fastmath=True)
def _tails(own: Floats, frailty: Floats, weights: Floats, tolerated: Integers) -> Floats:
    tails, most, width = np.empty((len(own), len(tolerated))), tolerated.max(), weights.shape[1]
    for day in range(len(own)):
        masses = np.zeros((most + 2, width))
        masses[1] = 1
        for firm in range(len(frailty)):
            survives = np.minimum(own[day, firm] * frailty[firm], 1)
            for count in range(min(firm + 1, most) + 1, 0, -1):
                row, below = masses[count], masses[count - 1]
                for at in range(width):
                    row[at] = below[at] + survives[at] * (row[at] - below[at])
        tails[day] = 1 - (masses[1:] * weights[day]).sum(axis=1).cumsum()[tolerated]
    return tails
