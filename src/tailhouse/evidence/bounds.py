"""Minimum-discrepancy bounds on discount factors, and a disaster model to hold against them (Almeida et al., 2.4)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from tailhouse.equity.cressie_read import risk_neutral_probabilities
from tailhouse.numerics.arrays import Floats


class Bound(NamedTuple):
    """For each mean of the discount factor: the least discrepancy, NaN unless the status is `ok`."""

    discrepancy: Floats
    status: np.ndarray


class DisasterModel(NamedTuple):
    """Power utility, and log consumption growth that is normal but for Poisson jumps of normal size. All is yearly."""

    risk_aversion: float
    growth_volatility: float
    jump_intensity: float
    jump_mean: float
    jump_volatility: float

    def discrepancy(self, means: ArrayLike, gamma: float, years: float = 1 / 12) -> Floats:
        """The discrepancy of the model's discount factor over a period of `years`, at each of its means.

        Patience and mean growth only scale the discount factor, so its mean stands in for both.
        """
        mean = np.asarray(means, dtype=float)
        if gamma in (0, -1):
            slope = self._cumulant_slope(gamma + 1) - self._cumulant(1)
            return mean ** (gamma + 1) * years * (slope if gamma == 0 else -slope)
        log_moment = years * (self._cumulant(gamma + 1) - (gamma + 1) * self._cumulant(1))
        return mean ** (gamma + 1) * np.expm1(log_moment) / (gamma * (gamma + 1))

    def _cumulant(self, power: float) -> float:
        """ln E[m^power] for a year, less its term that is linear in patience and mean growth."""
        exposure = power * self.risk_aversion
        return (exposure * self.growth_volatility) ** 2 / 2 + self.jump_intensity * (self._jump_moment(exposure) - 1)

    def _cumulant_slope(self, power: float) -> float:
        exposure = power * self.risk_aversion
        jump_slope = self._jump_moment(exposure) * (exposure * self.jump_volatility**2 - self.jump_mean)
        return self.risk_aversion * (exposure * self.growth_volatility**2 + self.jump_intensity * jump_slope)

    def _jump_moment(self, exposure: float) -> float:
        return np.exp(-exposure * self.jump_mean + (exposure * self.jump_volatility) ** 2 / 2)


def discrepancy_bound(returns: ArrayLike, means: ArrayLike, gamma: float = -0.5) -> Bound:
    """The least Cressie-Read discrepancy of a discount factor that has each of `means` and prices every asset.

    `returns` are simple returns, shaped (periods, assets). At γ = 1 this is half Hansen and Jagannathan's variance.
    """
    gross, mean = 1 + np.asarray(returns, dtype=float), np.atleast_1d(np.asarray(means, dtype=float))
    if gross.ndim != 2 or not (mean > 0).all():
        raise ValueError("returns must be shaped (periods, assets), and means must be positive.")
    solution = risk_neutral_probabilities(gross - 1 / mean[:, None, None], gamma)
    relative = solution.probabilities * len(gross)
    if gamma in (0, -1):
        losses = xlogy(relative, relative) if gamma == 0 else -np.log(relative)
    else:
        losses = (relative ** (gamma + 1) - 1) / (gamma * (gamma + 1))
    return Bound(mean ** (gamma + 1) * losses.mean(axis=1), solution.status)
