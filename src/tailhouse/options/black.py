"""Black's formula, and its inverse."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, ndtr

from tailhouse.numerics.arrays import Booleans, Floats, compiled

ROOT_TWO, ROOT_TWO_PI = math.sqrt(2), math.sqrt(2 * math.pi)
# Householder's method quadruples the digits, so a step this small leaves an error near 1e-12.
LAST_STEP = 1e-3
MAX_STEPS = 100
GUESS_SPACING, GUESS_COUNT = 1 / 64, 1720


def black_price(
    forward: ArrayLike, strike: ArrayLike, years: ArrayLike, volatility: ArrayLike, is_call: ArrayLike
) -> Floats:
    """The value at expiry's date of a European option: discount it for today's price. Arguments broadcast."""
    sign = np.where(_flags(is_call), 1.0, -1.0)
    deviation = np.multiply(volatility, np.sqrt(years))
    upper = np.log(np.divide(forward, strike)) / deviation + deviation / 2
    return sign * (np.multiply(forward, ndtr(sign * upper)) - np.multiply(strike, ndtr(sign * (upper - deviation))))


def implied_volatility(
    price: ArrayLike, forward: ArrayLike, strike: ArrayLike, years: ArrayLike, is_call: ArrayLike
) -> Floats:
    """The annual volatility at which `black_price` gives `price`, which must be undiscounted. Arguments broadcast.

    It is NaN where none exists: at or below intrinsic value, at or above the forward for a call or the strike for a
    put, and where an argument is NaN or not positive.
    """
    numbers = (np.asarray(argument, np.float64) for argument in (price, forward, strike, years))
    *arguments, calls = np.broadcast_arrays(*numbers, _flags(is_call))
    prices, forwards, strikes, maturities = (argument.flatten() for argument in arguments)
    return _invert_all(prices, forwards, strikes, maturities, calls.flatten(), _GUESSES).reshape(calls.shape)


def _flags(is_call: ArrayLike) -> Booleans:
    flags = np.asarray(is_call)
    if flags.size and flags.dtype != np.bool_:
        raise ValueError("is_call must be True for a call and False for a put.")
    return flags.astype(np.bool_, copy=False)


def _tabulate_guesses() -> Floats:
    """For small s, Black's value b at log-moneyness x is Bachelier's: s/(x + b) is then a function of x/b alone."""
    depth = np.geomspace(1e-6, 38, 20_000)
    log_value = np.log(1 / ROOT_TWO_PI - depth * erfcx(depth / ROOT_TWO) / 2) - depth**2 / 2
    abscissa = np.sqrt(np.logaddexp(0, np.log(depth) - log_value))
    return np.interp(GUESS_SPACING * np.arange(GUESS_COUNT), abscissa, 1 / (depth + np.exp(log_value)))


_GUESSES = _tabulate_guesses()


@compiled
def _invert_all(
    prices: Floats, forwards: Floats, strikes: Floats, years: Floats, are_calls: Booleans, guesses: Floats
) -> Floats:
    volatilities = np.full(len(prices), np.nan)
    for index in range(len(prices)):
        forward, strike = forwards[index], strikes[index]
        time_value = prices[index] - max(forward - strike if are_calls[index] else strike - forward, 0.0)
        low, high = min(forward, strike), max(forward, strike)
        if 1e-300 * high < time_value < low and 0 < years[index] < np.inf:
            growth = math.sqrt(high / low)
            deviation = _invert(time_value / (low * growth), growth, guesses)
            volatilities[index] = deviation / math.sqrt(years[index])
    return volatilities


@compiled
def _invert(target: float, growth: float, guesses: Floats) -> float:
    """The total deviation s at which an out-of-the-money option, over √(FK), is worth `target`; growth is e^(x/2).

    The equation is solved in logs, where it is nearly straight however deep the option.
    """
    distance = 2 * math.log(growth)
    position = math.sqrt(math.log(1 + distance / target)) / GUESS_SPACING
    node = int(position)
    deviation = (distance + target) * (guesses[node] + (position - node) * (guesses[node + 1] - guesses[node]))
    # Black's vega is Bachelier's times exp(-s²/8). Allowing for that, one step is nearly always enough.
    deviation *= 1 + deviation**4 / (24 * deviation**2 + 8 * distance**2)
    for _ in range(MAX_STEPS):
        depth, half = distance / deviation, deviation / 2
        value = (math.erfc((depth - half) / ROOT_TWO) / growth - growth * math.erfc((depth + half) / ROOT_TWO)) / 2
        slope = math.exp(-(depth**2 + half**2) / 2) / (ROOT_TWO_PI * value)
        bend = (depth**2 - half**2) / deviation
        # The second and third derivatives of the log value, over the first.
        second = bend - slope
        third = bend**2 - 3 * (depth / deviation) ** 2 - 0.25 - slope * (3 * bend - 2 * slope)
        step = math.log(target / value) / slope
        if abs(second * step) < 0.5:
            step *= (1 + second * step / 2) / (1 + step * (second + third * step / 6))
        deviation = max(deviation + step, half)
        if abs(step) < LAST_STEP * min(deviation, 1.0):
            return deviation
    return np.nan
