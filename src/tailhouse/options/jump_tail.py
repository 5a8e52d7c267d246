"""The estimator of *Introduction to the Tail Indices*, for one day's quotes held in arrays.

The warehouse has the same estimator in SQL (`int_option_tail_quotes` and `int_tail_estimates_daily`). It stays there
because it only filters, ranks and takes medians, over tens of millions of quotes pooled across days, and because
analysts can then see why each quote was kept. This version serves callers who have no warehouse. A test holds the two
to the same values.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats

FEWEST_PAIRS = 4
WEEK = 5 / 252


class JumpTail(NamedTuple):
    """Jumps of log size x arrive at the annual rate φ·exp(-α|x|) dx. Both are NaN with fewer than four pairs."""

    alpha: float
    phi: float
    pair_count: int
    strikes: Floats
    """Those kept, expiry by expiry, from the money outward."""

    def volatility(self, atm_volatility: float) -> float:
        """LTV or RTV in percent a year: the volatility due to jumps beyond ten weekly standard deviations."""
        reach = self.alpha * 10 * atm_volatility * np.sqrt(WEEK)
        return float(100 * np.sqrt(self.phi * np.exp(-reach) * (reach * (reach + 2) + 2) / self.alpha**3))

    def intensity(self, size: float = 0.1) -> float:
        """Jumps a year beyond a log size."""
        return float(self.phi * np.exp(-self.alpha * size) / self.alpha)

    def probability(self, size: float = 0.1) -> float:
        """LTP or RTP: the chance of such a jump within a week."""
        return float(-np.expm1(-self.intensity(size) * WEEK))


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
) -> JumpTail:
    """The left tail from puts' mid prices, or the right from calls'. The public function explains each argument."""
    if side not in ("left", "right"):
        raise ValueError("side must be 'left' or 'right'.")
    columns = np.array(np.broadcast_arrays(strikes, forward, years, atm_volatility, prices, rate), np.float64)
    columns = columns.reshape(6, -1)
    if not (columns[:4] > 0).all() or not threshold > 0:
        raise ValueError("strikes, forward, years, atm_volatility and threshold must be positive.")
    strikes, forward, years, atm_volatility, prices, rate = columns
    sign = -1 if side == "left" else 1
    logs = np.log(strikes / forward)
    is_deep = (prices > 0) & (sign * logs >= threshold * atm_volatility * np.sqrt(years))

    kept: list[int] = []
    slopes = []
    for quote in filter(is_deep.__getitem__, np.lexsort((sign * logs, forward, years))):
        last = kept[-1] if kept else None
        if last is not None and (years[last], forward[last]) == (years[quote], forward[quote]):
            if strikes[quote] == strikes[last]:
                raise ValueError(f"the strike {strikes[quote]:g} is given twice for one expiry.")
            if prices[quote] >= (1 - 1e-9) * prices[last]:
                continue
            slopes.append(np.log(prices[quote] / prices[last]) / (logs[quote] - logs[last]))
        kept.append(quote)
    if len(slopes) < FEWEST_PAIRS:
        return JumpTail(np.nan, np.nan, len(slopes), strikes[kept])

    alpha = np.median(np.abs(1 - np.array(slopes)))
    power = 1 - sign * alpha
    scaled = (prices * np.exp(rate * years) / (years * forward))[kept]
    phi = np.exp(np.median(np.log(scaled * alpha * abs(power)) - power * logs[kept]))
    return JumpTail(float(alpha), float(phi), len(slopes), strikes[kept])
