"""Implied volatilities beside QuantLib's, called from Python for one quote at a time."""

from collections.abc import Iterator

import numpy as np
import QuantLib

from benchmarks.timing import Result, best_of
from tailhouse.estimates.tasks import task_rng
from tailhouse.options.black import black_price, implied_volatility

QUOTES, FORWARD = 100_000, 3000.0
# QuantLib's tolerance is on σ√τ. This is the loosest power of ten that holds σ to 1e-8 at these maturities.
PEER_ACCURACY = 1e-9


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
    gap, error = np.abs(ours - deviations / np.sqrt(years)).max(), np.abs(ours - volatilities).max()
    detail = f"{QUOTES:,} quotes, to five deviations deep; they agree to {gap:.0e}, and our error is {error:.0e}."
    yield Result("implied_volatility", seconds, "QuantLib blackFormulaImpliedStdDev", peer_seconds, detail)
