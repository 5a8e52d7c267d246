"""Match each firm to its five-year survival, so that the pool's distribution of defaults reprices the quotes.

Equation 10 does it with the firm's own intensity X alone. For a firm that is safer than its exposure to frailty allows,
that takes an X so negative that its default probability in a calm economy is below zero. Its exposure is scaled down
instead.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.credit.average_firm import AverageFirm
from tailhouse.credit.firms import EXACT_TENOR, Firm
from tailhouse.credit.regimes import Beliefs, frailty_survival
from tailhouse.numerics.arrays import Floats

# Beyond this multiple of the average firm's intensities, the risk of a firm without estimates is taken to be its own.
MAX_EXPOSURE = 4
SOLVED, MAX_STEPS = 1e-13, 60

UNESTIMATED = Firm(*[np.nan] * len(Firm._fields))


def with_stand_ins(average: AverageFirm, firms: Firm) -> Firm:
    """A firm whose parameters are NaN takes the average firm's intensities, and a constant one of its own."""
    stand_in = Firm(average.normal_intensity, average.moderate_intensity, average.extreme_intensity)
    return Firm(*(np.where(np.isnan(own), other, own) for own, other in zip(firms, stand_in, strict=True)))


def match_five_year(average: AverageFirm, beliefs: Beliefs, firms: Firm, five_year: ArrayLike) -> tuple[Floats, Floats]:
    """The multiple of its λLf and λHf, and the X, at which each firm's five-year survival is as given.

    An estimated firm keeps a multiple of one wherever it can. A firm whose parameters are NaN is the average firm
    scaled up or down as a whole. The arguments broadcast.
    """
    is_stand_in, filled = np.isnan(firms.normal_intensity), with_stand_ins(average, firms)
    normal, most = is_stand_in * average.normal_intensity, np.where(is_stand_in, MAX_EXPOSURE, 1.0)

    def scaled(exposure: Floats) -> Firm:
        return Firm(filled[0], np.multiply(exposure, filled[1]), np.multiply(exposure, filled[2]), *filled.process)

    def hazard(exposure: Floats) -> Floats:
        frailty = frailty_survival(average.regimes, beliefs, *scaled(exposure)[1:3], EXACT_TENOR)
        return EXACT_TENOR * normal * exposure - np.log(frailty)

    exposure = _solve(hazard, -np.log(five_year), most)
    return exposure, scaled(exposure).idiosyncratic(average.regimes, beliefs, five_year)


def _solve(hazard: Callable[[Floats], Floats], target: Floats, most: Floats) -> Floats:
    """Secants climb a concave hazard from zero to its target, or to `most`. Each element stops by itself."""
    is_capped = hazard(most) <= target
    earlier, earlier_gap, found = np.zeros(is_capped.shape), -target, np.where(is_capped, most, 1e-6)
    with np.errstate(all="ignore"):
        for _ in range(MAX_STEPS):
            gap = hazard(found) - target
            if not (is_open := ~is_capped & (np.abs(gap) > SOLVED)).any():
                break
            step = np.where(is_open, gap * (found - earlier) / (gap - earlier_gap), 0)
            earlier, earlier_gap, found = found, gap, np.maximum(found - step, 0)
    return np.where(np.isnan(gap), np.nan, found)
