"""Kelly and Jiang's tail index of a pooled cross-section (Almeida, Ardison, Garcia and Vicente, eqs. 18 and 19)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats


class PooledTail(NamedTuple):
    """Unless `status` is `ok` the two indexes are NaN: it is then `no_left_tail` or `too_few_returns`."""

    hill: float
    """The mean of ln(R/u) over the returns R below u: the reciprocal of a Pareto tail's exponent."""
    excess_loss: float
    """The mean of u - R over the same returns."""
    threshold: float
    """u, as a return."""
    return_count: int
    exceedance_count: int
    status: str

    @property
    def standard_error(self) -> float:
        """That of `hill`, for independent returns with a Pareto tail."""
        return self.hill / max(self.exceedance_count, 1) ** 0.5


def kelly_jiang(returns: ArrayLike, level: float = 0.05, *, min_exceedances: int = 1) -> PooledTail:
    """The tail below the `level` quantile, linearly interpolated, of returns of any shape. NaN is left out.

    There is no estimate if fewer than `min_exceedances` returns lie below the quantile.
    """
    if not 0 < level < 1:
        raise ValueError(f"level must lie strictly between 0 and 1, not {level}.")
    pooled = np.asarray(returns, dtype=float).ravel()
    pooled = pooled[np.isfinite(pooled)]
    threshold = float(np.quantile(pooled, level)) if len(pooled) else np.nan
    # Sorted, so that the sums do not depend on the order of the rows.
    tail = np.sort(pooled[pooled < threshold])
    if threshold >= 0 or not len(tail):
        return PooledTail(np.nan, np.nan, threshold, len(pooled), len(tail), "no_left_tail")
    if len(tail) < min_exceedances:
        return PooledTail(np.nan, np.nan, threshold, len(pooled), len(tail), "too_few_returns")
    hill, excess_loss = np.log(tail / threshold).mean(), (threshold - tail).mean()
    return PooledTail(float(hill), float(excess_loss), threshold, len(pooled), len(tail), "ok")


def residual_returns(days: Sequence[Floats]) -> Floats:
    """Several days' returns pooled, each less the median of its day. NaN is left out.

    The median stands for the market's move because one false price can shift a day's mean by several percent.
    """
    known = (returns[np.isfinite(returns)] for returns in days)
    return np.concatenate([np.empty(0), *(returns - _median(returns) for returns in known if len(returns))])


def _median(values: Floats) -> float:
    """`np.median` takes several times as long on a day's returns."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2
