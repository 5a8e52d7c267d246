"""A confidence band for a simulated TARCH value at risk, by the delta method."""

import math
from collections.abc import Callable, Iterable

import numpy as np
from scipy.special import ndtri

from tailhouse.numerics.arrays import Floats, Integers
from tailhouse.volatility.fitting import VolatilityFit, filter_volatility
from tailhouse.volatility.simulation import run_paths
from tailhouse.volatility.term_structure import quantile, worst_first

LEVEL = 0.9
STEP = 1e-6


def value_at_risk_band(
    fit: VolatilityFit,
    log_returns: Floats,
    shocks_of: Callable[[Integers], Iterable[Floats]],
    horizon: int,
    tail_probability: float,
) -> tuple[float, float]:
    """The ends of the band of the VaR of these paths. NaN if the parameters are not identified.

    `shocks_of` gives the blocks of shocks that drove some of the paths.

    Three errors add up: in the parameters, in the residuals' share of variance that comes from falls, and in the
    simulation. The quantile grows ever faster as persistence nears one, and its reciprocal is much nearer to linear
    in the parameters. So the band is symmetric in that reciprocal, and reaches further up than down.
    """
    count, days = len(log_returns), np.array([horizon])
    [threshold], [simulation_error] = quantile(
        worst_first(log_returns[None], tail_probability), tail_probability, count
    )

    # A quantile moves with a parameter as the paths at that quantile do, so only those are run again.
    near = log_returns.argsort()[int(count * tail_probability / 2) : math.ceil(count * tail_probability * 1.5)]
    draws = [np.vstack(list(shocks_of(near)))]

    def slope(name: str, first_state: float | None = None) -> float:
        moved = {**fit.parameters, name: fit.parameters[name] + STEP}
        other = filter_volatility(fit.returns, fit.model, moved, start_variance=fit.start_variance)
        paths = run_paths(other, days, draws, np.full(len(near), first_state or other.states[-1]))
        return float(np.mean(paths.log_returns[0] / log_returns[near] - 1)) / STEP

    slopes = np.array([slope(name) for name in fit.form.names])
    variance = slopes @ fit.covariance @ slopes + (simulation_error / threshold) ** 2
    # More variance in the falls works on the paths as a larger gamma would, but leaves today's variance alone.
    variance += (slope("gamma", fit.states[-1]) * fit.parameters["gamma"] * _downside_error(fit.residuals)) ** 2
    reach = ndtri((1 + LEVEL) / 2) * np.sqrt(variance)
    low, high = -np.expm1(threshold / np.maximum([1 + reach, 1 - reach], 1e-9))
    return float(low), float(high)


def _downside_error(residuals: Floats) -> float:
    """The relative standard error of the mean of z² over the falls, where z is the standardised residual."""
    z = (residuals - residuals.mean()) / residuals.std()
    falls = np.minimum(z, 0)
    share = np.mean(falls**2)
    influence = falls**2 - share * z**2 - 2 * falls.mean() * z
    return float(influence.std() / share / math.sqrt(len(z)))
