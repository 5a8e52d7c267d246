"""Choose the average firm's parameters, and list the others that the quotes cannot tell apart from them.

Two trades leave the curves nearly unchanged, and move CAT. A constant intensity λn can replace a low level of frailty,
and frailty can be rare and severe or frequent and mild, which sets φ0. Least squares lands anywhere along them. We take
the middle of λn's range and then of φ0's, which makes the largest possible error in each smallest.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from tailhouse.credit.average_firm import (
    ENTRY,
    LOWER,
    MIN_DAYS,
    NORMAL,
    PUBLISHED,
    SCALES,
    STARTS,
    UPPER,
    AverageFirm,
    AverageFirmFit,
    best_fit,
    fit_average_firm,
    refit,
)
from tailhouse.credit.regimes import Beliefs
from tailhouse.numerics.arrays import Floats

# The quotes cannot tell apart two fits whose root mean square errors are within this share of each other.
TOLERANCE = 0.05
# A parameter that is held at the paper's value might be this many times larger or smaller.
HELD_FACTOR = 2
OTHERS = [place for place in range(len(LOWER)) if place != NORMAL]
# The ends of a range that set the estimate are found more precisely than those that only set the band.
FINE, COARSE = 1e-6, 1e-3


class Alternative(NamedTuple):
    """Parameters that fit as well as the estimate, and a choice of ξ for the days that have only five-year quotes."""

    parameters: AverageFirm
    extreme_place: float = 0.5


class Identified(NamedTuple):
    parameters: AverageFirm
    alternatives: list[Alternative]
    fit: AverageFirmFit | None
    """None if the paper's parameters are held."""

    @property
    def normal_range(self) -> tuple[float, float]:
        values = [one.parameters.normal_intensity for one in self.alternatives]
        return min(values), max(values)


def identify(survival: ArrayLike, normal_intensity: float | None = None) -> Identified:
    """From days by the average firm's 3, 5, 7 and 10-year survival, of which all but the five-year one may be NaN.

    With under 60 complete curves, four parameters are held at the paper's. A given `normal_intensity` fixes λn.
    """
    curves = np.asarray(survival, dtype=float)
    complete = curves[np.isfinite(curves).all(axis=1)]
    if len(complete) < MIN_DAYS:
        return _held(curves[:, 1], normal_intensity)
    fit = fit_average_firm(complete, normal_intensity)
    free, ends = OTHERS, {NORMAL: [fit]}
    for place in (NORMAL, ENTRY) if normal_intensity is None else (ENTRY,):
        low, high = ends[place] = _range(complete, fit, place, FINE)
        free, point = [one for one in free if one != place], fit.point
        # A range that runs to the top of the search has no middle.
        if high.point[place] < UPPER[place]:
            point[place] = (low.point[place] + high.point[place]) / 2
            fit = best_fit(complete, [point, *STARTS], point, free)
    others = [*ends[ENTRY], *(end for place in free for end in _range(complete, fit, place, COARSE))]
    alternatives = _alternatives([end.parameters for end in ends[NORMAL]], [end.parameters for end in others])
    return Identified(fit.parameters, alternatives, fit)


def _held(five_year: Floats, normal_intensity: float | None) -> Identified:
    """λn can be anything from zero to the intensity that leaves no room for frailty on the calmest day."""
    if normal_intensity is None:
        safest = PUBLISHED.survival(Beliefs(0, 0), [5]).item()
        highest = max(float(np.log(safest / five_year.max())) / 5, 0.0) if len(five_year) else 0.0
        # A short history may hold no calm day, and then the top of that range means little.
        ends, normal_intensity = [0.0, highest], highest / 2 if len(five_year) >= MIN_DAYS else 0.0
    else:
        ends = [normal_intensity]
    held = PUBLISHED._replace(normal_intensity=normal_intensity)
    others = [
        held._replace(**{held._fields[place]: factor * held[place]})
        for place in OTHERS
        for factor in (1 / HELD_FACTOR, HELD_FACTOR)
    ]
    return Identified(held, _alternatives([held._replace(normal_intensity=end) for end in ends], others), None)


def _alternatives(normal_ends: list[AverageFirm], others: list[AverageFirm]) -> list[Alternative]:
    return [*(Alternative(end, place) for end in normal_ends for place in (0.0, 1.0)), *map(Alternative, others)]


def _range(curves: Floats, start: AverageFirmFit, place: int, precision: float) -> list[AverageFirmFit]:
    return [_range_end(curves, start, place, bounds[place], precision) for bounds in (LOWER, UPPER)]


def _range_end(curves: Floats, start: AverageFirmFit, place: int, bound: float, precision: float) -> AverageFirmFit:
    """Move one parameter toward a bound, refitting the others except λn, until the error grows by the tolerance."""
    inside, free = start.point[place], [one for one in OTHERS if one != place]
    limit = (1 + TOLERANCE) * start.rmse
    fits = {inside: start}

    def excess(value: float) -> float:
        if value not in fits:
            nearest = min((one for one in fits if fits[one].rmse <= limit), key=lambda one: abs(one - value))
            point = fits[nearest].point.copy()
            point[place] = value
            fits[value] = refit(curves, point, free, COARSE)
            if precision < COARSE and abs(fits[value].rmse - limit) < TOLERANCE * limit / 2:
                fits[value] = refit(curves, fits[value].point, free, precision)
        return fits[value].rmse - limit

    step = SCALES[place] / 4
    while inside != bound:
        further = float(np.clip(bound, inside - step, inside + step))
        if excess(further) > 0:
            inside = brentq(excess, inside, further, xtol=50 * precision * SCALES[place])
            break
        inside, step = further, 2 * step
    return fits[inside]
