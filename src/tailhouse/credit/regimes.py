"""The economy's two hidden states, and the time that it spends in frailty (Seo's section 2 and appendix B)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel, hyp0f1, roots_legendre

from tailhouse.numerics.arrays import Floats


class Regimes(NamedTuple):
    """Yearly rates of moving into frailty (φ0) and out of it (φ1)."""

    entry_rate: float
    exit_rate: float


class Beliefs(NamedTuple):
    """The probabilities that the economy is frail now (π), and that frailty is extreme (ξ). Numbers or arrays."""

    frailty: ArrayLike
    extreme: ArrayLike


class Occupation(NamedTuple):
    """A quadrature rule for the years spent in frailty, atoms included, with weights for each starting state."""

    years: Floats
    from_normal: Floats
    from_frailty: Floats


def state_survival(regimes: Regimes, intensity: ArrayLike, years: ArrayLike) -> tuple[Floats, Floats]:
    """E[exp(-intensity × years in frailty)] from the normal state and from frailty: B.1's matrix exponential."""
    entry, leave = regimes
    intensity, years = np.asarray(intensity), np.asarray(years)
    centre = (entry + leave + intensity) / 2
    half_gap = np.sqrt((leave + intensity - entry) ** 2 / 4 + entry * leave)
    slow = np.exp((half_gap - centre) * years)
    mixed = slow * years * exprel(-2 * half_gap * years)
    from_normal = slow + (centre - half_gap) * mixed
    return from_normal, from_normal - intensity * mixed


def frailty_survival(
    regimes: Regimes, beliefs: Beliefs, moderate: ArrayLike, extreme: ArrayLike, years: ArrayLike
) -> Floats:
    """F(π, ξ; T) of equation 3, for extra intensities `moderate` and `extreme`. The arguments broadcast."""
    frail, severe = np.asarray(beliefs.frailty), np.asarray(beliefs.extreme)
    low_normal, low_frail = state_survival(regimes, moderate, years)
    high_normal, high_frail = state_survival(regimes, extreme, years)
    low = low_normal + frail * (low_frail - low_normal)
    return low + severe * (high_normal + frail * (high_frail - high_normal) - low)


@lru_cache(maxsize=1024)
def occupation(regimes: Regimes, years: float, node_count: int) -> Occupation:
    """Gauss-Legendre nodes under Pedler's density (B.2), between the atoms at zero and at `years`."""
    entry, leave = regimes
    points, weights = roots_legendre(node_count)
    frail = years * (1 + points) / 2
    normal = years - frail
    weights = weights * years / 2 * np.exp(-leave * frail - entry * normal)
    # With v² as its argument, 0F1(1) is I0(2v) and 0F1(2) is I1(2v) / v.
    square = entry * leave * frail * normal
    switched, returned = hyp0f1(1, square), entry * leave * hyp0f1(2, square)
    return Occupation(
        np.concatenate([[0], frail, [years]]),
        np.concatenate([[np.exp(-entry * years)], weights * (entry * switched + normal * returned), [0]]),
        np.concatenate([[0], weights * (leave * switched + frail * returned), [np.exp(-leave * years)]]),
    )
