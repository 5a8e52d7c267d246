"""Tail risk from option prices."""

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.api.checks import require_decimal_rate, require_decimal_volatility, require_years
from tailhouse.numerics.arrays import Floats
from tailhouse.options import black, density, jump_tail, moments


def black_price(
    forward: ArrayLike, strike: ArrayLike, years: ArrayLike, volatility: ArrayLike, is_call: ArrayLike
) -> Floats:
    """The value at expiry's date of a European option: discount it for today's price. Arguments broadcast."""
    for name, values in {"forward": forward, "strike": strike, "years": years, "volatility": volatility}.items():
        if (np.asarray(values) < 0).any():
            raise ValueError(f"{name} must not be negative.")
    require_years(years, "years")
    require_decimal_volatility(volatility, "volatility")
    return black.black_price(forward, strike, years, volatility, is_call)


def risk_neutral_moments(
    strikes: ArrayLike, calls: ArrayLike, puts: ArrayLike, years: float, rate: float = 0.0, forward: float | None = None
) -> moments.Moments:
    """The moments that one expiry's prices imply. A price is 0 where there is no bid, and NaN where none is listed.

    Strikes must increase, and the rate compounds continuously. Without `forward`, put-call parity gives it at the
    strike where call and put are closest. Each wing ends at two strikes in a row without a bid.
    """
    require_years(years, "years")
    require_decimal_rate(rate)
    found = moments.risk_neutral_moments(strikes, calls, puts, years, rate, forward)
    if _trend(calls) > 0 or _trend(puts) < 0:
        raise ValueError("calls must get cheaper as the strike rises, and puts dearer. Are the two swapped?")
    return found


def fit_jump_tail(
    strikes: ArrayLike,
    prices: ArrayLike,
    forward: ArrayLike,
    years: ArrayLike,
    atm_volatility: ArrayLike,
    rate: ArrayLike = 0.0,
    *,
    side: str = "left",
    threshold: float = 2.5,
) -> jump_tail.JumpTail:
    """The left tail from puts' mid prices, or the right from calls'. A price of 0 or NaN is no quote.

    The arrays broadcast, and quotes with the same `years` and `forward` are one expiry. A year has 252 trading days.
    A quote is kept if it lies `threshold` standard deviations out, and is cheaper than the last one kept.
    """
    require_years(years, "years")
    require_decimal_rate(rate)
    require_decimal_volatility(atm_volatility, "atm_volatility")
    return jump_tail.fit_jump_tail(
        strikes, prices, forward, years, atm_volatility, rate, side=side, threshold=threshold
    )


def state_price_density(
    moneyness: ArrayLike, years: ArrayLike, volatilities: ArrayLike, horizon_years: float = 30 / 365, level: float = 0.1
) -> density.StatePrices:
    """The density at a horizon, from one day's implied volatilities by strike over forward and maturity.

    The first three arguments broadcast, and a quote with a NaN is left out. `level` is the tail's probability.
    """
    require_years(years, "years")
    require_decimal_volatility(volatilities, "volatilities")
    return density.state_price_density(moneyness, years, volatilities, horizon_years, level)


def _trend(prices: ArrayLike) -> float:
    """The typical change from one quoted strike to the next, which a few bad quotes do not move."""
    quoted = np.asarray(prices, dtype=float)
    steps = np.diff(quoted[quoted > 0])
    return float(np.median(steps)) if len(steps) >= moments.FEWEST_A_SIDE else 0.0
