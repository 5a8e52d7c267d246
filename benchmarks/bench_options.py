"""Implied volatilities beside QuantLib's, called from Python for one quote at a time, and beside vectorised NumPy."""

from collections.abc import Iterator

import numpy as np
import QuantLib
from scipy.special import ndtr

from benchmarks.timing import Result, best_of
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.arrays import Floats
from tailhouse.options.black import black_price, implied_volatility

QUOTES, FORWARD = 100_000, 3000.0
# QuantLib's tolerance is on σ√τ. This is the loosest power of ten that holds σ to 1e-8 at these maturities.
PEER_ACCURACY = 1e-9


def vectorised_deviations(prices: Floats, strikes: Floats) -> Floats:
    """Halley's method on the log price of out-of-the-money options. A quote drops out once it has converged."""
    growth = np.sqrt(np.maximum(strikes / FORWARD, FORWARD / strikes))
    distance, target = 2 * np.log(growth), prices / np.sqrt(FORWARD * strikes)
    # The sum of the price's limits at the money and far from it.
    deviation = np.sqrt(2 * np.pi) * target + distance / np.sqrt(1 + 2 * np.log1p(distance / target / 10))
    found, left = np.empty(len(prices)), np.arange(len(prices))
    for _ in range(50):
        depth, half = distance / deviation, deviation / 2
        value = ndtr(half - depth) / growth - growth * ndtr(-half - depth)
        slope = np.exp(-(depth**2 + half**2) / 2) / (np.sqrt(2 * np.pi) * value)
        step = np.log(target / value) / slope
        step /= np.maximum(1 + step * ((depth**2 - half**2) / deviation - slope) / 2, 0.5)
        found[left] = deviation = np.maximum(deviation + step, half)
        # The method triples the digits, so a step this small leaves an error near 1e-9.
        rows = np.flatnonzero(np.abs(step) > 1e-3 * deviation)
        if not len(rows):
            break
        left, growth, distance, target, deviation = (one[rows] for one in (left, growth, distance, target, deviation))
    return found


def run() -> Iterator[Result]:
    rng = task_rng("bench", "implied_volatility")
    years, volatilities = rng.uniform(6, 252, QUOTES) / 252, rng.uniform(0.08, 0.8, QUOTES)
    # To five of a put's own standard deviations, where its price is a billionth of the forward.
    strikes = FORWARD * np.exp(rng.uniform(-5, 3, QUOTES) * volatilities * np.sqrt(years))
    are_calls = strikes > FORWARD
    prices = black_price(FORWARD, strikes, years, volatilities, are_calls)
    kinds = np.where(are_calls, QuantLib.Option.Call, QuantLib.Option.Put)
    quotes = list(zip(kinds.tolist(), strikes.tolist(), prices.tolist(), strict=True))
    invert, no_guess = QuantLib.blackFormulaImpliedStdDev, QuantLib.nullDouble()

    def by_quantlib() -> list[float]:
        return [
            invert(kind, strike, FORWARD, price, 1.0, 0.0, no_guess, PEER_ACCURACY) for kind, strike, price in quotes
        ]

    seconds, ours = best_of(7, lambda: implied_volatility(prices, FORWARD, strikes, years, are_calls))
    peer_seconds, deviations = best_of(3, by_quantlib)
    numpy_seconds, by_numpy = best_of(7, lambda: vectorised_deviations(prices, strikes) / np.sqrt(years))
    first, second, error = (
        np.abs(ours - other).max() for other in (deviations / np.sqrt(years), by_numpy, volatilities)
    )
    detail = (
        f"{QUOTES:,} quotes, to five deviations deep; the peers agree to {first:.0e} and {second:.0e}, "
        f"and our error is {error:.0e}."
    )
    peers = "QuantLib blackFormulaImpliedStdDev", peer_seconds, detail, "vectorised Halley in NumPy", numpy_seconds
    yield Result("implied_volatility", seconds, *peers)
