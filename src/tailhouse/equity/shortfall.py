"""Value at risk and excess expected shortfall under given probabilities (Almeida et al., eq. 1)."""

from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Booleans, Floats

ON_THE_LEVEL = 1e-12


class Tail(NamedTuple):
    """Both are losses, so positive in a bad tail."""

    value_at_risk: Floats
    excess_shortfall: Floats


def left_tail(returns: Floats, probabilities: Floats, level: float) -> Tail:
    """The tail along the last axis; the two arrays broadcast. NaN probabilities give NaN.

    The threshold is the return at which cumulative probability reaches `level`, interpolated linearly. The excess
    shortfall is the mean distance below it, given a return at or below it.
    """
    order = np.argsort(returns, axis=-1, kind="stable")
    ordered = np.take_along_axis(returns, order, -1)
    weights = np.take_along_axis(np.broadcast_to(probabilities, returns.shape), order, -1)
    cumulative = weights.cumsum(axis=-1)
    cumulative[np.abs(cumulative - level) <= ON_THE_LEVEL] = level

    def at(values: Floats, index: np.ndarray) -> Floats:
        return np.take_along_axis(values, index, -1)

    above = np.minimum((cumulative < level).sum(axis=-1, keepdims=True), returns.shape[-1] - 1)
    below = np.maximum(above - 1, 0)
    with np.errstate(invalid="ignore", divide="ignore"):
        overshoot = (at(cumulative, above) - level) / at(weights, above)
        # The worst possible return is the threshold when its own probability exceeds the level.
        overshoot = np.where(at(cumulative, below) > 0, overshoot, 0 * overshoot)
        threshold = at(ordered, above) - overshoot * (at(ordered, above) - at(ordered, below))
        tail_weights = weights * (ordered <= threshold)
        shortfall = (tail_weights * (threshold - ordered)).sum(axis=-1) / tail_weights.sum(axis=-1)
    return Tail(-threshold[..., 0], shortfall)


def shortfall_by_state(returns: Floats, probabilities: Floats, value_at_risk: Floats) -> tuple[Booleans, Floats]:
    """Which states make up the tail that `left_tail` found, and their parts of its excess shortfall."""
    excess = -value_at_risk[..., None] - returns
    weights = probabilities * (excess >= 0)
    with np.errstate(invalid="ignore"):
        return weights > 0, weights * np.maximum(excess, 0) / weights.sum(axis=-1, keepdims=True)
