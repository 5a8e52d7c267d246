"""The pool's average firm: its five parameters and investors' two beliefs (Seo's section 5.2 and appendix C)."""

from collections.abc import Iterable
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
SCALES = (0.1, 0.1, 0.002, 0.02, 0.1)
ENTRY, NORMAL = 0, 2
# A parameter is on its bound if it is nearer to it than this share of its scale.
NEAR_BOUND = 1e-3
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

    @property
    def point(self) -> Floats:
        """The parameters as they are searched."""
        return np.array([*self.parameters[:4], self.parameters.extreme_intensity - self.parameters.moderate_intensity])

    @property
    def on_bound(self) -> list[str]:
        """The parameters that lie on a bound of the search."""
        room = np.minimum(self.point - LOWER, UPPER - self.point) / SCALES
        return [name for name, left in zip(AverageFirm._fields, room, strict=True) if left < NEAR_BOUND]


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


def five_year_beliefs(firm: AverageFirm, five_year: ArrayLike, extreme_place: float = 0.5) -> ImpliedBeliefs:
    """Beliefs from one tenor, which a whole range of ξ can price, each with its own π.

    ξ is taken at `extreme_place` in that range, from 0 for its lowest to 1 for its highest. Survival that no beliefs
    can price gets the nearest corner of the unit square.
    """
    target = np.asarray(five_year, dtype=float)
    corners = firm.survival(Beliefs([0, 0, 1, 1], [0, 1, 0, 1]), [5])[:, 0]
    normal, frail = corners[:2], corners[2:]

    def share(safer: Floats, riskier: Floats) -> Floats:
        return np.clip((safer - target) / np.maximum(safer - riskier, EXACT_ERROR), 0, 1)

    extreme = (1 - extreme_place) * share(*frail) + extreme_place * share(*normal)
    frailty = share(*(moderate + extreme * (severe - moderate) for moderate, severe in (normal, frail)))
    return ImpliedBeliefs(Beliefs(frailty, extreme), (corners[-1] <= target) & (target <= corners[0]))


def curve_beliefs(firm: AverageFirm, survival: Floats, extreme_place: float = 0.5) -> ImpliedBeliefs:
    """For days by the four tenors: from 5 and 10-year survival, or from the first alone where the second is NaN."""
    is_complete = np.isfinite(survival[:, 3])
    beliefs, is_exact = five_year_beliefs(firm, survival[:, 1], extreme_place)
    both = np.array(beliefs)
    if is_complete.any():
        both[:, is_complete], is_exact[is_complete] = implied_beliefs(firm, *survival[is_complete, 1::2].T)
    return ImpliedBeliefs(Beliefs(*both), is_exact)


def fit_average_firm(survival: ArrayLike, normal_intensity: float | None = None) -> AverageFirmFit:
    """Least squares from several starts. `survival` is days by the 3, 5, 7 and 10-year probabilities.

    A given `normal_intensity` is held. Otherwise the fit is nearly flat in it: `identify` chooses it better.
    """
    curves = np.asarray(survival, dtype=float)
    if curves.ndim != 2 or curves.shape[1] != len(TENORS) or len(curves) < MIN_DAYS or not np.isfinite(curves).all():
        raise ValueError(
            f"survival must have {MIN_DAYS} or more rows of 3, 5, 7 and 10-year probabilities, without NaN."
        )
    held, free = np.zeros(len(LOWER)), list(range(len(LOWER)))
    if normal_intensity is not None:
        held[free.pop(NORMAL)] = normal_intensity
    return best_fit(curves, STARTS, held, free)


def best_fit(curves: Floats, starts: Iterable[ArrayLike], held: Floats, free: list[int]) -> AverageFirmFit:
    """The best of several rough searches, polished. The places that are not `free` keep their values in `held`."""
    is_free = np.isin(range(len(held)), free)
    fits = (refit(curves, np.where(is_free, start, held), free, 1e-4) for start in starts)
    return refit(curves, min(fits, key=lambda fit: fit.rmse).point, free, 1e-9)


def refit(curves: Floats, start: Floats, free: list[int], precision: float) -> AverageFirmFit:
    """Least squares over the `free` places of a searched point, until a step gains under `precision` of the error."""
    point = start.copy()

    def errors_in_basis_points(values: Floats) -> Floats:
        point[free] = values
        firm = _firm(point)
        return 1e4 * (firm.survival(implied_beliefs(firm, curves[:, 1], curves[:, 3]).beliefs) - curves).ravel()

    lower, upper, scales = np.array([LOWER, UPPER, SCALES])[:, free]
    options = {"bounds": (lower, upper), "x_scale": scales, "ftol": precision, "max_nfev": 150}
    found = least_squares(errors_in_basis_points, np.clip(start[free], lower, upper), **options)
    point[free] = found.x
    return AverageFirmFit(_firm(point), float(np.sqrt(np.mean(found.fun**2)) / 1e4), bool(found.success))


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
