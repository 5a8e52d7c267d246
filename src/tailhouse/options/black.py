"""Black's formula, and its inverse."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special
from scipy.special import ndtr

from tailhouse.numerics.arrays import Booleans, Floats, compiled, inlined
from tailhouse.numerics.elementary import erfcx, exp, log

ROOT_HALF, ROOT_TWO_PI = math.sqrt(0.5), math.sqrt(2 * math.pi)
# Householder's method quadruples the digits, so a step this small leaves an error near 1e-12.
LAST_STEP = 1e-3
MAX_STEPS = 100
BLOCK = 256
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
    log_value = np.log(1 / ROOT_TWO_PI - depth * special.erfcx(depth * ROOT_HALF) / 2) - depth**2 / 2
    abscissa = np.sqrt(np.logaddexp(0, np.log(depth) - log_value))
    return np.interp(GUESS_SPACING * np.arange(GUESS_COUNT), abscissa, 1 / (depth + np.exp(log_value)))


_GUESSES = _tabulate_guesses()


@compiled
def _invert_all(
    prices: Floats, forwards: Floats, strikes: Floats, years: Floats, are_calls: Booleans, guesses: Floats
) -> Floats:
    """Solve for the total deviation s at which each out-of-the-money option, over √(FK), is worth its target.

    The distance is the absolute log-moneyness x, and the growth is e^(x/2).
    Each stage runs over a block of quotes before the next begins, so that the processor overlaps their work.
    """
    volatilities = np.full(len(prices), np.nan)
    rows, targets, growths, distances = np.empty(BLOCK, np.int64), np.empty(BLOCK), np.empty(BLOCK), np.empty(BLOCK)
    deviations, values, vegas = np.empty(BLOCK), np.empty(BLOCK), np.empty(BLOCK)
    logs, steps = np.empty(BLOCK), np.empty(BLOCK)
    for start in range(0, len(prices), BLOCK):
        count = 0
        for row in range(start, min(start + BLOCK, len(prices))):
            forward, strike = forwards[row], strikes[row]
            time_value = prices[row] - max(forward - strike if are_calls[row] else strike - forward, 0.0)
            low, high = min(forward, strike), max(forward, strike)
            if 1e-300 * high < time_value < low and 0 < years[row] < np.inf:
                growth = math.sqrt(high / low)
                rows[count], growths[count], targets[count] = row, growth, time_value / (low * growth)
                count += 1
        for quote in range(count):
            distances[quote] = 2 * log(growths[quote])
        for quote in range(count):
            logs[quote] = log(1 + distances[quote] / targets[quote])
        for quote in range(count):
            deviations[quote] = _guess(targets[quote], distances[quote], math.sqrt(logs[quote]), guesses)

        for _ in range(MAX_STEPS):
            for quote in range(count):
                vegas[quote] = exp(-((distances[quote] / deviations[quote]) ** 2) / 2 - deviations[quote] ** 2 / 8)
            for quote in range(count):
                values[quote] = _value(distances[quote], deviations[quote], growths[quote], vegas[quote])
            for quote in range(count):
                logs[quote] = log(targets[quote] / values[quote])
            for quote in range(count):
                slope = vegas[quote] / (ROOT_TWO_PI * values[quote])
                steps[quote] = _step(logs[quote], slope, distances[quote], deviations[quote])
            # The quotes that need another step move to the front.
            left = 0
            for quote in range(count):
                deviation = max(deviations[quote] + steps[quote], deviations[quote] / 2)
                if abs(steps[quote]) < LAST_STEP * min(deviation, 1.0):
                    volatilities[rows[quote]] = deviation / math.sqrt(years[rows[quote]])
                else:
                    rows[left], targets[left], growths[left] = rows[quote], targets[quote], growths[quote]
                    distances[left], deviations[left] = distances[quote], deviation
                    left += 1
            count = left
            if not count:
                break
    return volatilities


@inlined
def _guess(target: float, distance: float, abscissa: float, guesses: Floats) -> float:
    position = abscissa / GUESS_SPACING
    node = int(position)
    deviation = (distance + target) * (guesses[node] + (position - node) * (guesses[node + 1] - guesses[node]))
    # Black's vega is Bachelier's times exp(-s²/8). Allowing for that, one step is nearly always enough.
    return deviation * (1 + deviation**4 / (24 * deviation**2 + 8 * distance**2))


@inlined
def _step(gap: float, slope: float, distance: float, deviation: float) -> float:
    """Householder's step on the log value, which is nearly straight however deep the option."""
    inverse = 1 / deviation
    depth, half = distance * inverse, deviation / 2
    bend = (depth**2 - half**2) * inverse
    # The second and third derivatives of the log value, over the first.
    second = bend - slope
    third = bend**2 - 3 * (depth * inverse) ** 2 - 0.25 - slope * (3 * bend - 2 * slope)
    step = gap / slope
    if abs(second * step) < 0.5:
        step *= (6 + 3 * second * step) / (6 + step * (6 * second + third * step))
    return step


@inlined
def _value(distance: float, deviation: float, growth: float, vega: float) -> float:
    """Black's value over √(FK). Its two normal probabilities share the exponential factor `vega`."""
    depth, half = distance / deviation, deviation / 2
    near, far = erfcx(abs(depth - half) * ROOT_HALF), erfcx((depth + half) * ROOT_HALF)
    return vega * (near - far) / 2 if depth >= half else 1 / growth - vega * (near + far) / 2
