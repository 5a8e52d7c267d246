"""The pool's average firm: its five parameters and investors' two beliefs (Seo's section 5.2 and appendix C)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from tailhouse.credit.regimes import Beliefs, Regimes, frailty_survival, state_survival
from tailhouse.numerics.arrays import Booleans, Floats

TENORS = (3, 5, 7, 10)
MIN_DAYS = 60
EXACT_ERROR = 1e-11

# Searched: φ0, φ1, λn, λLf and the gap up to λHf.
LOWER, UPPER = (1e-3, 1e-3, 0, 0, 1e-3), (2, 2, 0.2, 0.5, 1)
STARTS = (
    (0.03, 0.3, 1e-3, 0.02, 0.1),
    (0.1, 0.1, 1e-3, 0.005, 0.2),
    (0.3, 0.5, 3e-3, 0.01, 0.08),
    (0.05, 0.05, 5e-3, 0.03, 0.3),
)


class AverageFirm(NamedTuple):
    """The regime's switching rates, and the yearly default intensities λn, λLf and λHf of equation 8."""

    entry_rate: float
    exit_rate: float
    normal_intensity: float
    moderate_intensity: float
    extreme_intensity: float

    @property
    def regimes(self) -> Regimes:
        return Regimes(self.entry_rate, self.exit_rate)

    def survival(self, beliefs: Beliefs, years: ArrayLike = TENORS) -> Floats:
        """Survival probabilities, with a last axis of `years` after those of the beliefs."""
        columns = Beliefs(*(np.asarray(belief)[..., None] for belief in beliefs))
        frailty = frailty_survival(self.regimes, columns, self.moderate_intensity, self.extreme_intensity, years)
        return np.exp(-self.normal_intensity * np.asarray(years)) * frailty


# Section 6 gives the rates, and 6.2 the frailty levels through two firms' ratios to them. The paper gives no λn.
PUBLISHED = AverageFirm(0.0824, 0.0884, 0.0, 0.015, 0.121)


class ImpliedBeliefs(NamedTuple):
    """Beliefs for each curve, and whether they price it exactly. They are NaN where the curve is."""

    beliefs: Beliefs
    is_exact: Booleans


class AverageFirmFit(NamedTuple):
    parameters: AverageFirm
    rmse: float
    """Of survival probabilities, over every day and tenor."""
    is_converged: bool


def implied_beliefs(firm: AverageFirm, five_year: ArrayLike, ten_year: ArrayLike) -> ImpliedBeliefs:
    """The beliefs that give these survival probabilities, or else the unit square's point of least squared error."""
    if min(firm) < 0 or firm.extreme_intensity <= firm.moderate_intensity or firm.entry_rate == 0:
        raise ValueError("firm needs a positive entry rate, no negative value, and extreme above moderate intensity.")
    targets = np.stack(np.broadcast_arrays(five_year, ten_year)).astype(float)
    if np.any((targets < 0) | (targets > 1)):
        raise ValueError("Survival probabilities must lie between 0 and 1.")
    errors = _pricing_errors(firm, targets.reshape(2, -1))
    with np.errstate(all="ignore"):
        frailty, extreme, distance = errors.best_of(errors.roots())
        if (is_outside := distance > EXACT_ERROR).any():
            outside = errors._replace(gap=errors.gap[:, is_outside])
            frailty[is_outside], extreme[is_outside], _ = outside.best_of([*outside.edges(), *outside.folds()])
    found = (np.where(np.isnan(distance), np.nan, one).reshape(targets.shape[1:]) for one in (frailty, extreme))
    return ImpliedBeliefs(Beliefs(*found), (distance <= EXACT_ERROR).reshape(targets.shape[1:]))


def fit_average_firm(survival: ArrayLike) -> AverageFirmFit:
    """Least squares from several starts. `survival` is days by the 3, 5, 7 and 10-year probabilities."""
    curves = np.asarray(survival, dtype=float)
    if curves.ndim != 2 or curves.shape[1] != len(TENORS) or len(curves) < MIN_DAYS or not np.isfinite(curves).all():
        raise ValueError(
            f"survival must have {MIN_DAYS} or more rows of 3, 5, 7 and 10-year probabilities, without NaN."
        )

    def errors_in_basis_points(point: Floats) -> Floats:
        firm = _firm(point)
        return 1e4 * (firm.survival(implied_beliefs(firm, curves[:, 1], curves[:, 3]).beliefs) - curves).ravel()

    options = {"bounds": (LOWER, UPPER), "x_scale": (0.1, 0.1, 0.002, 0.02, 0.1), "ftol": 1e-7, "max_nfev": 150}
    best = min((least_squares(errors_in_basis_points, start, **options) for start in STARTS), key=lambda fit: fit.cost)
    return AverageFirmFit(_firm(best.x), float(np.sqrt(np.mean(best.fun**2)) / 1e4), bool(best.success))


class _PricingErrors(NamedTuple):
    """At 5 and 10 years (rows) for each curve: gap + π × by_frailty + ξ × (by_extreme + π × by_both).

    Given π the best ξ is a linear fit, so the least error lies at one of a few candidates for π.
    """

    gap: Floats
    by_frailty: Floats
    by_extreme: Floats
    by_both: Floats

    def best_of(self, candidates: list[Floats]) -> tuple[Floats, Floats, Floats]:
        """π, ξ and the size of the error, within the unit square. Of two exact solutions the first wins."""
        frailty = np.clip(np.nan_to_num(np.broadcast_arrays(*candidates)), 0, 1)
        level = self.gap[:, None] + frailty * self.by_frailty[:, None]
        slope = self.by_extreme[:, None] + frailty * self.by_both[:, None]
        extreme = np.clip(-_dot(level, slope) / _dot(slope, slope), 0, 1)
        distance = np.maximum(np.hypot(*(level + extreme * slope)), EXACT_ERROR)
        best = distance.argmin(axis=0), np.arange(distance.shape[1])
        return frailty[best], extreme[best], distance[best]

    def quadratic(self) -> tuple[Floats, Floats, Floats]:
        """The coefficients of appendix C's equation in π, scaled so that its positive root is the paper's."""
        gap, by_frailty, by_extreme, by_both = self
        sign = np.sign(_cross(by_both, by_extreme))
        linear = _cross(gap, by_both) + _cross(by_frailty, by_extreme)
        return sign * _cross(by_frailty, by_both), sign * linear, sign * _cross(gap, by_extreme)

    def roots(self) -> list[Floats]:
        """Both solutions of C.1, the positive root first, in a form that does not cancel."""
        square, linear, constant = self.quadratic()
        half_sum = -(linear + np.copysign(np.sqrt(linear**2 - 4 * square * constant), linear)) / 2
        near, far = constant / half_sum, half_sum / square
        return [np.where(linear > 0, near, far), np.where(linear > 0, far, near)]

    def edges(self) -> list[Floats]:
        """The best π on each side of the square."""
        sides = ((self.gap, self.by_frailty), (self.gap + self.by_extreme, self.by_frailty + self.by_both))
        return [np.zeros(1), np.ones(1), *(-_dot(level, slope) / _dot(slope, slope) for level, slope in sides)]

    def folds(self) -> list[Floats]:
        """Where the error is stationary but not zero, as it can be if the model folds the square: Cardano's roots."""
        square, linear, constant = self.quadratic()
        length = _dot(self.by_both, self.by_both)
        centre, width = -_dot(self.by_extreme, self.by_both) / length, _cross(self.by_extreme, self.by_both) / length
        third = (2 * width**2 - centre**2 - (linear * centre + constant) / square) / 3
        half = width**2 * (centre + linear / (2 * square))
        cube_root = (-half - np.copysign(1, half) * np.sqrt(half**2 + third**3 + 0j)) ** (1 / 3)
        return [
            centre + (one - third / one).real for one in np.outer(np.exp(2j * np.pi / 3) ** np.arange(3), cube_root)
        ]


def _pricing_errors(firm: AverageFirm, targets: Floats) -> _PricingErrors:
    years = np.array([[5.0], [10.0]])
    calm = np.exp(-firm.normal_intensity * years)
    low_normal, low_frail = calm * state_survival(firm.regimes, firm.moderate_intensity, years)
    high_normal, high_frail = calm * state_survival(firm.regimes, firm.extreme_intensity, years)
    by_frailty = low_frail - low_normal
    return _PricingErrors(
        low_normal - targets, by_frailty, high_normal - low_normal, high_frail - high_normal - by_frailty
    )


def _firm(point: Floats) -> AverageFirm:
    entry, leave, normal, moderate, gap = map(float, point)
    return AverageFirm(entry, leave, normal, moderate, moderate + gap)


def _dot(one: Floats, other: Floats) -> Floats:
    return one[0] * other[0] + one[1] * other[1]


def _cross(one: Floats, other: Floats) -> Floats:
    return one[0] * other[1] - one[1] * other[0]
