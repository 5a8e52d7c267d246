"""Defaults of identical firms that share a simulated market return (Engle, section 5)."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from tailhouse.numerics.arrays import Floats, Integers
from tailhouse.volatility.simulation import Paths
from tailhouse.volatility.term_structure import quantile, worst_first

DAYS_A_YEAR = 252
MAX_STEPS = 200


class DefaultRisk(NamedTuple):
    """One value for each horizon; each `_error` is a Monte Carlo one."""

    horizon_days: Integers
    default_probability: Floats
    threshold: Floats
    """The log return below which a firm has defaulted at the horizon (eq. 19)."""
    worst_default_rate: Floats
    """The share of firms that default when the market is at its tail quantile."""
    worst_default_rate_error: Floats
    default_correlation: Floats
    """Between two firms' defaults (eq. 20)."""
    default_correlation_error: Floats
    return_correlation: Floats


def default_risk(
    market: Paths,
    tail_probability: float = 0.01,
    annual_probability: float = 0.01,
    idiosyncratic_volatility: float = 0.40,
) -> DefaultRisk:
    """Each firm's log return is the market's, from `simulate_paths`, plus its own at that annual volatility."""
    if not 0 < annual_probability < 1:
        raise ValueError(f"annual_probability must lie strictly between 0 and 1, not {annual_probability}.")
    if not 0 < idiosyncratic_volatility < math.inf:
        raise ValueError(f"idiosyncratic_volatility must be positive, not {idiosyncratic_volatility}.")
    rows = []
    for years, returns in zip(market.horizons / DAYS_A_YEAR, market.log_returns, strict=True):
        probability = 1 - (1 - annual_probability) ** years
        with np.errstate(all="ignore"):
            rows.append(_at_horizon(returns, probability, idiosyncratic_volatility * years**0.5, tail_probability))
    return DefaultRisk(market.horizons, *np.array(rows).T)


def _at_horizon(returns: Floats, probability: float, volatility: float, tail: float) -> tuple[float, ...]:
    market, count = returns / volatility, len(returns)
    threshold, rates, densities = _solve_threshold(market, probability)
    (bad_market,), (bad_error,) = quantile(worst_first(market[None], tail), tail, count)
    pair_variance = probability * (1 - probability)

    # How much each path moves each estimate.
    on_threshold = -(rates - probability) / densities.mean()
    on_bad_market = -((market <= bad_market) - tail) * bad_error * math.sqrt(count / (tail * (1 - tail)))
    on_worst_rate = _normal_density(threshold - bad_market) * (on_threshold - on_bad_market)
    on_correlation = (rates**2 + 2 * (rates * densities).mean() * on_threshold) / pair_variance
    return (
        probability,
        threshold * volatility,
        *(ndtr(threshold - bad_market), on_worst_rate.std() / math.sqrt(count)),
        *(rates.var() / pair_variance, on_correlation.std() / math.sqrt(count)),
        market.var() / (market.var() + 1),
    )


def _solve_threshold(market: Floats, probability: float) -> tuple[float, Floats, Floats]:
    """The k at which Φ(k - market) averages `probability`, with each path's Φ and its slope there."""
    low, high = ndtri(probability) + market.min(), ndtri(probability) + market.max()
    threshold = np.clip(ndtri(probability) * np.sqrt(1 + market.var()) + market.mean(), low, high)
    for _ in range(MAX_STEPS):
        rates, densities = ndtr(threshold - market), _normal_density(threshold - market)
        miss = np.log(rates.mean() / probability)
        if abs(miss) < 1e-9:
            return threshold, rates, densities
        low, high = (low, threshold) if miss > 0 else (threshold, high)
        newton = threshold - miss * rates.mean() / densities.mean()
        threshold = newton if low < newton < high else (low + high) / 2
    return np.nan, market * np.nan, market * np.nan


def _normal_density(x: Floats) -> Floats:
    return np.exp(-x * x / 2) / math.sqrt(2 * math.pi)
