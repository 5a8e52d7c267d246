"""Risk-neutral moments of one expiry, from the strip of options that Cboe's VIX rules select."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats, Integers

FEWEST_A_SIDE = 3


class Moments(NamedTuple):
    """All NaN if the chain has fewer than three usable strikes on either side of the forward."""

    model_free_volatility: float
    """Annual, by the VIX formula, as a decimal."""
    variance: float
    """Of the log return to expiry, as are skewness and kurtosis (Bakshi, Kapadia and Madan)."""
    skewness: float
    kurtosis: float
    lowest_strike: float
    highest_strike: float


NO_MOMENTS = Moments(*[np.nan] * 6)


def mid_prices(bids: ArrayLike, asks: ArrayLike) -> Floats:
    """The middle of each quote, or 0 where it has no bid or is crossed."""
    bids, asks = np.asarray(bids, np.float64), np.asarray(asks, np.float64)
    return np.where((bids > 0) & (asks >= bids), (bids + asks) / 2, 0.0)


def risk_neutral_moments(
    strikes: ArrayLike, calls: ArrayLike, puts: ArrayLike, years: float, rate: float = 0.0, forward: float | None = None
) -> Moments:
    """The moments that one expiry's prices imply. The public function explains each argument."""
    strikes, calls, puts = (np.asarray(array, np.float64) for array in (strikes, calls, puts))
    if strikes.ndim != 1 or not strikes.shape == calls.shape == puts.shape:
        raise ValueError("strikes, calls and puts must be one-dimensional and of one length.")
    if not (np.diff(strikes, prepend=0) > 0).all() or not years > 0:
        raise ValueError("strikes must be positive and increasing, and years must be positive.")
    growth = np.exp(rate * years)
    paired = np.flatnonzero((calls > 0) & (puts > 0))
    if forward is None and len(paired):
        closest = paired[np.abs(calls - puts)[paired].round(9).argmin()]
        forward = strikes[closest] + growth * (calls[closest] - puts[closest])
    if forward is None or not len(below := paired[strikes[paired] <= forward]):
        return NO_MOMENTS
    centre = below[-1]
    lower, upper = _wing(puts, np.arange(centre - 1, -1, -1))[::-1], _wing(calls, np.arange(centre + 1, len(calls)))
    if min(len(lower), len(upper)) < FEWEST_A_SIDE:
        return NO_MOMENTS
    strip = strikes[np.concatenate([lower, [centre], upper])]
    prices = np.concatenate([puts[lower], [(puts[centre] + calls[centre]) / 2], calls[upper]])
    return _integrate(strip, growth * prices, strikes[centre], forward, years)


def _wing(prices: Floats, outward: Integers) -> Integers:
    listed = outward[~np.isnan(prices[outward])]
    has_bid = prices[listed] > 0
    has_ended = np.logical_or.accumulate(~has_bid & np.append(False, ~has_bid[:-1]))
    return listed[has_bid & ~has_ended]


def _integrate(strikes: Floats, values: Floats, centre: float, forward: float, years: float) -> Moments:
    """Any payoff g is spanned around the centre c: E g(S) = g(c) + g'(c)(F - c) + ∫ g''(K) value(K) dK.

    Here g is a power of ln(S/c), whose central moments are those of the log return.
    """
    weights = np.gradient(strikes) * values / strikes**2
    logs, gap = np.log(strikes / centre), forward / centre - 1
    mean = gap - weights.sum()
    second, third, fourth = (weights @ (n * logs ** (n - 2) * (n - 1 - logs)) for n in (2, 3, 4))
    variance, vix_variance = second - mean**2, (2 * weights.sum() - gap**2) / years
    if min(variance, vix_variance) <= 0:
        return NO_MOMENTS
    skewness = (third - 3 * mean * second + 2 * mean**3) / variance**1.5
    kurtosis = (fourth - 4 * mean * third + 6 * mean**2 * second - 3 * mean**4) / variance**2
    return Moments(*map(float, (np.sqrt(vix_variance), variance, skewness, kurtosis, strikes[0], strikes[-1])))
