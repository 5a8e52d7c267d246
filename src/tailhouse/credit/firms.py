"""One firm's default intensity, and its estimation by maximum likelihood (Seo's section 5.3)."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from tailhouse.credit.average_firm import MIN_DAYS, NEAR_BOUND, TENORS, AverageFirm
from tailhouse.credit.jump_diffusion import (
    JumpDiffusion,
    affine_terms,
    approximate_log_density,
    exact_log_density,
)
from tailhouse.credit.pricing_errors import fill_paths_and_errors
from tailhouse.credit.regimes import Beliefs, Regimes, frailty_survival
from tailhouse.numerics.arrays import Floats

Density = Literal["approximate", "exact"]
DENSITIES = {"approximate": approximate_log_density, "exact": exact_log_density}

EXACT_TENOR = 5
MAX_STEP_YEARS = 0.3
MIN_PRICING_ERROR = 1e-7
# Survival is linear in each belief, so its value on any day is a mean of its values at these four certainties.
CORNERS = Beliefs(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1]))

# Searched: λn, λLf and the gap up to λHf in these units, then the logarithms of κ, σ, ℓ and ν.
UNITS = np.array([0.002, 0.01, 0.05])
LOWER = np.array([0, 0, 0, *np.log([0.01, 1e-5, 1e-3, 1e-5])])
UPPER = np.array([*(np.array([0.5, 1, 2]) / UNITS), *np.log([5, 0.5, 25, 0.5])])
DIFFERENCE = 1e-7
MAX_ROUNDS, STEPS_A_ROUND, NO_GAIN = 40, 20, 0.02


class Firm(NamedTuple):
    """Yearly intensities λn, λLf and λHf, and the `JumpDiffusion` of the firm's own. Arrays describe many firms.

    Without the last four, the idiosyncratic intensity stays where it is.
    """

    normal_intensity: ArrayLike
    moderate_intensity: ArrayLike
    extreme_intensity: ArrayLike
    mean_reversion: ArrayLike = 0.0
    volatility: ArrayLike = 0.0
    jump_rate: ArrayLike = 0.0
    jump_mean: ArrayLike = 0.0

    @property
    def process(self) -> JumpDiffusion:
        return JumpDiffusion(*self[3:])

    def own_hazard(self, idiosyncratic: ArrayLike, years: ArrayLike) -> Floats:
        """Minus the log of survival in an economy that is never frail. It can be negative."""
        level, loading = affine_terms(self.process, years)
        return np.asarray(self.normal_intensity) * np.asarray(years) - level - loading * np.asarray(idiosyncratic)

    def survival(self, regimes: Regimes, beliefs: Beliefs, idiosyncratic: ArrayLike, years: ArrayLike) -> Floats:
        """Equation 3. The arguments broadcast."""
        frailty = frailty_survival(regimes, beliefs, self.moderate_intensity, self.extreme_intensity, years)
        return np.exp(-self.own_hazard(idiosyncratic, years)) * frailty

    def idiosyncratic(self, regimes: Regimes, beliefs: Beliefs, five_year: ArrayLike) -> Floats:
        """The firm's own intensity at which its five-year survival is as given: equation 10."""
        _, loading = affine_terms(self.process, EXACT_TENOR)
        return np.log(np.asarray(five_year) / self.survival(regimes, beliefs, 0, EXACT_TENOR)) / loading


class FirmFit(NamedTuple):
    parameters: Firm
    pricing_error: float
    """The root mean square error in survival at 3, 7 and 10 years."""
    log_likelihood: float
    is_converged: bool

    @property
    def on_bound(self) -> list[str]:
        """The parameters that lie on a bound of the search."""
        point = _point(self.parameters)
        room = np.minimum(point - LOWER, UPPER - point)
        return [name for name, left in zip(Firm._fields, room, strict=True) if left < NEAR_BOUND]


def has_enough_history(years: Floats, survival: Floats) -> bool:
    """Whether a firm has enough moves, and enough quotes beside the five-year one, to be estimated."""
    return min((np.diff(years) <= MAX_STEP_YEARS).sum() + 1, np.isfinite(survival).sum() - len(survival)) >= MIN_DAYS


def fit_firm(
    average: AverageFirm, beliefs: Beliefs, years: ArrayLike, survival: ArrayLike, density: Density = "approximate"
) -> FirmFit:
    """The firm of greatest likelihood, given the average firm's regimes and each day's beliefs.

    `years` is each day's time, increasing. `survival` is days by the 3, 5, 7 and 10-year probabilities; the five-year
    one is taken as exact, and the others may be NaN. A move across more than 0.3 years is left out.
    """
    times, curves = np.asarray(years, dtype=float), np.asarray(survival, dtype=float)
    if density not in DENSITIES:
        raise ValueError(f"density must be approximate or exact, not {density!r}.")
    if curves.shape != (len(times), len(TENORS)) or np.any(np.diff(times) <= 0) or not np.all(curves[:, 1] > 0):
        raise ValueError("survival needs a row of four tenors for each of increasing years, with a five-year value.")
    if not has_enough_history(times, curves):
        raise ValueError(f"A firm needs at least {MIN_DAYS} days, and as many quotes beside the five-year ones.")
    likelihood = _Likelihood(average.regimes, beliefs, times, curves, density)
    point, is_converged = _maximise(likelihood.by_day, _start(average, beliefs, times, curves[:, 1]))
    terms, pricing_error = likelihood.evaluate(point[None])
    firm = Firm(*(np.asarray(value).item() for value in _firms(point[None])))
    return FirmFit(firm, pricing_error.item(), float(terms.sum()), is_converged)


class _Likelihood:
    """Each day's log likelihood, at many points at once, with the pricing error's variance concentrated out."""

    def __init__(self, regimes: Regimes, beliefs: Beliefs, years: Floats, survival: Floats, density: Density) -> None:
        self.regimes, self.log_density = regimes, DENSITIES[density]
        frail, severe, _ = np.broadcast_arrays(*beliefs, years)
        self.corner_weights = np.array([one * other for one in (1 - frail, frail) for other in (1 - severe, severe)])
        # Arrays run over tenors, points and days, with the exact tenor first.
        self.tenors, self.quotes = np.array(TENORS)[[1, 0, 2, 3], None, None], survival.T[[1, 0, 2, 3]].copy()
        self.quotes[0] = np.log(self.quotes[0])
        self.is_quoted = np.isfinite(self.quotes)
        self.quote_counts = self.is_quoted[1:].sum(axis=0)
        self.is_move = np.diff(years) <= MAX_STEP_YEARS
        self.steps = np.minimum(np.diff(years), MAX_STEP_YEARS)

    def evaluate(self, points: Floats) -> tuple[Floats, Floats]:
        firms = _firms(points)
        level, loading = affine_terms(firms.process, self.tenors)
        level -= np.asarray(firms.normal_intensity) * self.tenors
        frailty = frailty_survival(self.regimes, CORNERS, *firms[1:3], self.tenors) @ self.corner_weights
        path, squares = np.zeros((2, *frailty.shape[1:]))
        fill_paths_and_errors(level[..., 0], loading[..., 0], frailty, self.quotes, self.is_quoted, path, squares)
        variance = squares.sum(axis=1, keepdims=True) / self.quote_counts.sum() + MIN_PRICING_ERROR**2
        terms = -(squares / variance + self.quote_counts * np.log(2 * np.pi * variance)) / 2
        moves = self.log_density(firms.process, path[:, :-1], path[:, 1:], self.steps)
        terms[:, 1:] += (moves - self.quotes[0, 1:] - np.log(-loading[0])) * self.is_move
        return terms, np.sqrt(variance)

    def by_day(self, points: Floats) -> Floats:
        return self.evaluate(points)[0]


def _firms(points: Floats) -> Firm:
    normal, moderate, gap = (points[:, :3] * UNITS).T[..., None]
    return Firm(normal, moderate, moderate + gap, *np.exp(points[:, 3:]).T[..., None])


def _point(firm: Firm) -> Floats:
    normal, moderate, extreme, *process = np.array(firm)
    return np.array([*(np.array([normal, moderate, extreme - moderate]) / UNITS), *np.log(process)])


def _start(average: AverageFirm, beliefs: Beliefs, years: Floats, five_year: Floats) -> Floats:
    """The average firm scaled to this one's risk, with a process sized to the moves that this leaves."""
    ratio = np.median(np.log(five_year)) / np.median(np.log(average.survival(beliefs, [EXACT_TENOR])))
    normal, moderate, extreme = np.clip(ratio, 0.1, 4) * np.array(average[2:])
    speed = 0.3
    path = Firm(normal, moderate, extreme, speed).idiosyncratic(average.regimes, beliefs, five_year)
    volatility = np.mean(np.abs(np.diff(path)) / np.sqrt(np.diff(years))) + 1e-5
    jump_mean = max(np.diff(path).max() / 3, 1e-5)
    return np.clip(_point(Firm(normal, moderate, extreme, speed, volatility, 1, jump_mean)), LOWER, UPPER)


def _maximise(by_day: Callable[[Floats], Floats], point: Floats) -> tuple[Floats, bool]:
    """Climb in short rounds until one gains nothing. A single long one stops early on the ridge of λn against ℓ × ν."""
    for _ in range(MAX_ROUNDS):
        higher, gain = _climb(by_day, point)
        if not gain > NO_GAIN:
            return (higher if gain > 0 else point), bool(np.isfinite(gain))
        point = higher
    return point, False


def _climb(by_day: Callable[[Floats], Floats], start: Floats) -> tuple[Floats, float]:
    """SLSQP, in coordinates that the daily scores make round: as they stand, the curvatures differ a millionfold."""
    shifts = np.vstack([np.zeros(len(start)), DIFFERENCE * np.eye(len(start))])
    terms = by_day(start + shifts)
    scores = (terms[1:] - terms[0]) / DIFFERENCE
    curvatures, directions = np.linalg.eigh(scores @ scores.T + np.eye(len(start)))
    axes = directions / np.sqrt(curvatures)

    def point_at(step: Floats) -> Floats:
        return np.clip(start + axes @ step, LOWER, UPPER)

    def cost_and_gradient(step: Floats) -> tuple[float, Floats]:
        costs = -by_day(point_at(step) + shifts).sum(axis=1)
        return costs[0], (costs[1:] - costs[0]) / DIFFERENCE @ axes

    sides, room = np.vstack([axes, -axes]), np.concatenate([start - LOWER, UPPER - start])
    inside = {"type": "ineq", "fun": lambda step: room + sides @ step, "jac": lambda _: sides}
    options = {"ftol": NO_GAIN / 10, "maxiter": STEPS_A_ROUND}
    found = minimize(cost_and_gradient, 0 * start, jac=True, method="SLSQP", constraints=inside, options=options)
    return point_at(found.x), -found.fun - terms[0].sum()
