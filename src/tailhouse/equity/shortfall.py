"""Value at risk and excess expected shortfall under given probabilities (Almeida et al., eq. 1)."""

from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Booleans, Floats, compiled

ON_THE_LEVEL = 1e-12
MOST_STATES_SEARCHED = 200
"""A longer row is sorted whole, which is quicker than picking out its worst states one by one."""


class Tail(NamedTuple):
    """Both are losses, so positive in a bad tail."""

    value_at_risk: Floats
    excess_shortfall: Floats


def left_tail(returns: Floats, probabilities: Floats, level: float) -> Tail:
    """The tail along the last axis; the two arrays broadcast. NaN probabilities give NaN.

    The threshold is the return at which cumulative probability reaches `level`, interpolated linearly. The excess
    shortfall is the mean distance below it, given a return at or below it.
    """
    rows = [
        np.array(np.broadcast_to(values, returns.shape), float, order="C").reshape(-1, returns.shape[-1])
        for values in (returns, probabilities)
    ]
    if is_sorted := returns.shape[-1] > MOST_STATES_SEARCHED:
        order = np.argsort(rows[0], kind="stable")
        rows = [np.take_along_axis(values, order, axis=1) for values in rows]
    found = np.empty((2, len(rows[0])))
    _fill_tails(rows[0], rows[1], level, is_sorted, found)
    return Tail(*found.reshape(2, *returns.shape[:-1]))


@compiled
def _fill_tails(returns: Floats, probabilities: Floats, level: float, is_sorted: bool, found: Floats) -> None:
    """It sorts each row in place, worst first, but only as far as the tail reaches."""
    for row in range(len(returns)):
        values, weights = returns[row], probabilities[row]
        cumulative = before = 0.0
        for above in range(len(values)):
            # Ties keep their order, since they may differ in weight.
            worst = above
            for state in range(above + 1, 0 if is_sorted else len(values)):
                worst = state if values[state] < values[worst] else worst
            for state in range(worst, above, -1):
                values[state], values[state - 1] = values[state - 1], values[state]
                weights[state], weights[state - 1] = weights[state - 1], weights[state]
            before, cumulative = cumulative, cumulative + weights[above]
            if not cumulative < level - ON_THE_LEVEL:
                break
        overshoot = (0.0 if abs(cumulative - level) <= ON_THE_LEVEL else cumulative - level) / weights[above]
        # The worst possible return is the threshold when its own probability exceeds the level.
        threshold = values[above] - overshoot * (before > 0) * (values[above] - values[max(above - 1, 0)])
        total = excess = 0.0
        for state in range(len(values)):
            weight = weights[state] * (values[state] <= threshold)
            total, excess = total + weight, excess + weight * (threshold - values[state])
        found[0, row], found[1, row] = -threshold, excess / total


def shortfall_by_state(returns: Floats, probabilities: Floats, value_at_risk: Floats) -> tuple[Booleans, Floats]:
    """Which states make up the tail that `left_tail` found, and their parts of its excess shortfall."""
    excess = -value_at_risk[..., None] - returns
    weights = probabilities * (excess >= 0)
    with np.errstate(invalid="ignore"):
        return weights > 0, weights * np.maximum(excess, 0) / weights.sum(axis=-1, keepdims=True)
