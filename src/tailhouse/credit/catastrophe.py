"""CAT: the probability that more than a share of a pool defaults within a horizon (Seo's section 3.2).

Given frailty's severity and the time spent in it, firms default independently. Their count is then Poisson-binomial,
and CAT is its tail averaged over those scenarios.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from tailhouse.credit.firms import Firm
from tailhouse.credit.poisson_binomial import default_counts
from tailhouse.credit.regimes import Beliefs, Regimes, occupation
from tailhouse.numerics.arrays import Floats, Integers

HORIZONS = (3, 5, 7, 10)
THRESHOLDS = (0.15, 0.20, 0.25, 0.30)
MAX_SCENARIOS = 512
ROUNDING = 1e-10


class Scenarios(NamedTuple):
    """Severities and times in frailty, up to one horizon. In each, a firm's survival is the product of two factors."""

    own_survival: Floats
    """Days by firms."""
    frailty_survival: Floats
    """Firms by scenarios, after a first axis of days if the firms' exposures change."""
    weights: Floats
    """Days by scenarios."""

    def default_probabilities(self, day: int) -> Floats:
        """Firms by scenarios. A negative idiosyncratic intensity could push one below zero, so they stop there."""
        frailty = self.frailty_survival[day] if self.frailty_survival.ndim == 3 else self.frailty_survival
        return np.maximum(1 - self.own_survival[day, :, None] * frailty, 0)


@dataclass(frozen=True)
class Pool:
    """A set of firms on one day or on many.

    `idiosyncratic` holds each firm's own intensity: one row, or days by firms. Results then have a first axis of days.
    A belief is one number or one a day, and a field of `firms` is one number or one a firm. `exposure`
    multiplies each firm's λLf and λHf, and is one number or has the shape of `idiosyncratic`.
    """

    regimes: Regimes
    beliefs: Beliefs
    firms: Firm
    idiosyncratic: ArrayLike
    exposure: ArrayLike = 1.0

    def __post_init__(self) -> None:
        shape = np.shape(self.idiosyncratic)
        if len(shape) not in (1, 2) or 0 in shape or not np.isfinite(self.idiosyncratic).all():
            raise ValueError("idiosyncratic needs a finite number for each firm, in one row or in a row a day.")
        for belief in map(np.asarray, self.beliefs):
            if belief.shape not in ((), shape[:-1]) or not np.all((belief >= 0) & (belief <= 1)):
                raise ValueError("Each belief must lie between 0 and 1, and be one number or one for each day.")
        if any(np.shape(field) not in ((), shape[-1:]) or not np.min(field) >= 0 for field in self.firms):
            raise ValueError(f"Each field of firms must be one number or {shape[-1]}, and none may be negative.")
        if np.shape(self.exposure) not in ((), shape) or not np.min(self.exposure) >= 0:
            raise ValueError("exposure must be one number or have the shape of idiosyncratic, and not be negative.")
        if not min(self.regimes) >= 0:
            raise ValueError("The regimes' switching rates must not be negative.")

    def scenarios(self, horizons: ArrayLike = HORIZONS) -> list[Scenarios]:
        """The quadrature of equation 6, for each horizon."""
        years, paths = np.atleast_1d(np.asarray(horizons, dtype=float)), np.atleast_2d(self.idiosyncratic)
        if not (years.ndim == 1 and len(years) and years.min() > 0):
            raise ValueError("horizons must be positive numbers of years.")
        frail, severe = (np.broadcast_to(belief, len(paths))[:, None] for belief in self.beliefs)
        levels = [np.broadcast_to(level, paths.shape[1]) for level in self.firms[1:3]]
        exposure = np.broadcast_to(self.exposure, paths.shape)
        found = []
        for horizon, own in zip(years, np.exp(-self.firms.own_hazard(paths, years[:, None, None])), strict=True):
            weights, hazards = [], []
            for belief, level in zip((1 - severe, severe), levels, strict=True):
                rule = occupation(Regimes(*self.regimes), horizon, _node_count(self.regimes, level, horizon))
                weights.append(belief * ((1 - frail) * rule.from_normal + frail * rule.from_frailty))
                hazards.append(level[:, None] * rule.years)
            found.append(Scenarios(own, _frailty_survival(exposure, np.hstack(hazards)), np.hstack(weights)))
        return found


def cat_surface(pool: Pool, horizons: ArrayLike = HORIZONS, thresholds: ArrayLike = THRESHOLDS) -> Floats:
    """Horizons by thresholds: the exact probability that the share of defaults exceeds the threshold, strictly."""
    # 0.29 × 100 falls just short of 29 in floating point.
    tolerated = np.floor(_limits(pool, thresholds) + 1e-9).astype(int)
    tails = [
        one.weights.sum(axis=1, keepdims=True) - default_counts(*one, tolerated.max()).cumsum(axis=1)[:, tolerated]
        for one in pool.scenarios(horizons)
    ]
    return np.clip(_by_day(pool, tails), 0, 1)


def normal_cat_surface(pool: Pool, horizons: ArrayLike = HORIZONS, thresholds: ArrayLike = THRESHOLDS) -> Floats:
    """`cat_surface` by the paper's approximation, which takes each scenario's count of defaults to be normal."""
    limits = _limits(pool, thresholds)[:, None]

    def tails(one: Scenarios, day: int) -> Floats:
        probabilities = one.default_probabilities(day)
        deviation = np.sqrt((probabilities * (1 - probabilities)).sum(axis=0))
        return (ndtr((probabilities.sum(axis=0) - limits) / np.maximum(deviation, 1e-100)) * one.weights[day]).sum(1)

    found = [np.array([tails(one, day) for day in range(len(one.weights))]) for one in pool.scenarios(horizons)]
    return np.minimum(_by_day(pool, found), 1)


def default_distribution(pool: Pool, horizons: ArrayLike = HORIZONS) -> Floats:
    """Horizons by counts: the probability of exactly 0, 1, … defaults, up to every firm."""
    return _by_day(pool, [default_counts(*one, one.own_survival.shape[1]) for one in pool.scenarios(horizons)])


def expected_default_shares(pool: Pool, horizons: ArrayLike = HORIZONS) -> Floats:
    """By horizon: the mean of `default_distribution`, as a share of the pool."""

    def shares(one: Scenarios) -> Floats:
        return np.array([one.default_probabilities(day).mean(axis=0) @ row for day, row in enumerate(one.weights)])

    return _by_day(pool, [shares(one) for one in pool.scenarios(horizons)])


def bounded_counts(pool: Pool, horizons: ArrayLike = HORIZONS) -> Integers:
    """By horizon: how many firms have a default probability raised to zero in some scenario."""
    return _by_day(pool, [(one.own_survival > 1 + ROUNDING).sum(axis=1) for one in pool.scenarios(horizons)])


def _frailty_survival(exposure: Floats, hazards: Floats) -> Floats:
    """`exposure` is days by firms, and mostly one. `hazards` is firms by scenarios."""
    survival = np.exp(-hazards)
    days, firms = np.nonzero(exposure != 1)
    if len(days):
        survival = np.tile(survival, (len(exposure), 1, 1))
        survival[days, firms] = np.exp(exposure[days, firms, None] * -hazards[firms])
    return survival


def _limits(pool: Pool, thresholds: ArrayLike) -> Floats:
    shares = np.atleast_1d(np.asarray(thresholds, dtype=float))
    if not (shares.ndim == 1 and len(shares) and np.all((shares >= 0) & (shares < 1))):
        raise ValueError("thresholds must be shares from 0 up to 1: 0.15, not 15.")
    return shares * np.shape(pool.idiosyncratic)[-1]


def _by_day(pool: Pool, by_horizon: list[np.ndarray]) -> np.ndarray:
    stacked = np.stack(by_horizon, axis=1)
    return stacked if np.ndim(pool.idiosyncratic) == 2 else stacked[0]


def _node_count(regimes: Regimes, intensities: Floats, years: float) -> int:
    """Enough for the tail's step in the time in frailty, which sharpens with the pool's size and intensity.

    With the two atoms they come to a multiple of eight, which suits vector instructions.
    """
    steepness = years * (intensities.sum() / math.sqrt(len(intensities)) + sum(regimes) / 2)
    return min(8 * math.ceil(1 + steepness / 3), MAX_SCENARIOS) - 2
