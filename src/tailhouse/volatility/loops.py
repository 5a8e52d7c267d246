"""The two compiled loops that run a recursion: over data, and over simulated paths."""

from typing import Any

import numpy as np

from tailhouse.numerics.arrays import Floats, Integers, compiled, inlined
from tailhouse.numerics.elementary import exp, log
from tailhouse.volatility.recursions import (
    APARCH,
    ASQGARCH,
    ASQGARCH_M,
    EGARCH,
    NGARCH,
    SQNGARCH,
    TARCH,
    Coefficients,
    first_state,
    news_slopes,
    next_state,
    volatility_of,
)

STATE, VOLATILITY = 6, 7
PATHS_A_TILE = 512
"""So many paths go through a block of days together, in the processor's fastest cache."""
LOG_2_PI = float(np.log(2 * np.pi))


@compiled
def run_over_data(
    kind: int, coefficients: Coefficients, floor: float, start_variance: float, returns: Floats, days: Floats
) -> tuple[float, Coefficients, int]:
    """Compute the Gaussian log likelihood, its gradient, and how often the state was raised to the floor.

    `days` has a row for each return and one for the day after. It is filled with the six derivatives of log h by the
    coefficients, except in that last row, and with the STATE and the VOLATILITY.
    """
    # d0 to d5 are the state's derivatives by the coefficients, and g0 to g5 are the log likelihood's.
    mean, _, _, _, beta, power = coefficients
    state, (d0, d1, d2, d3, d4, d5) = first_state(kind, coefficients, start_variance)
    g0 = g1 = g2 = g3 = g4 = g5 = total = 0.0
    product, floor_count = 1.0, 0
    for day in range(len(returns)):
        volatility = volatility_of(kind, coefficients, state, np.exp, np.log)
        inverse = 1 / volatility
        if kind == EGARCH:
            # The next day waits on the inverse, and this way it waits on one division less.
            inverse = volatility_of(kind, coefficients, -state, np.exp, np.log)
            volatility = 1 / inverse
        shock, shock_by_mean, shock_by_state = returns[day] - mean, -1.0, 0.0
        if kind == ASQGARCH_M:
            shock, shock_by_mean, shock_by_state = returns[day] - mean * state, -state, -mean
        z = shock * inverse

        # One logarithm serves many days.
        total += z * z
        product *= volatility
        if not 1e-50 < product < 1e50:
            total, product = total + 2 * np.log(product), 1.0

        log_by_state, log_by_power = inverse * inverse, 0.0
        if kind == EGARCH:
            log_by_state = 1.0
        elif kind == APARCH:
            log_by_state, log_by_power = 2 / (power * state), -2 * np.log(state) / (power * power)
        by_log = (z * z - 1) / 2
        by_state = by_log * log_by_state - z * inverse * shock_by_state
        g0, g1, g2 = g0 + (by_state * d0 - z * inverse * shock_by_mean), g1 + by_state * d1, g2 + by_state * d2
        g3, g4, g5 = g3 + by_state * d3, g4 + by_state * d4, g5 + (by_state * d5 + by_log * log_by_power)
        days[day, 0], days[day, 1], days[day, 2] = log_by_state * d0, log_by_state * d1, log_by_state * d2
        days[day, 3], days[day, 4] = log_by_state * d3, log_by_state * d4
        days[day, 5], days[day, STATE], days[day, VOLATILITY] = log_by_state * d5 + log_by_power, state, volatility

        carry, by_shock, by_alpha, by_gamma, by_power = news_slopes(kind, coefficients, volatility, shock, z)
        carry += beta + by_shock * shock_by_state
        d0, d1, d2 = carry * d0 + by_shock * shock_by_mean, carry * d1 + 1, carry * d2 + by_alpha
        d3, d4, d5 = carry * d3 + by_gamma, carry * d4 + state, carry * d5 + by_power
        state = next_state(kind, coefficients, state, volatility, shock, z, np.exp, np.log)
        if state < floor:
            state, floor_count = floor, floor_count + 1
            d0 = d1 = d2 = d3 = d4 = d5 = 0.0
    days[-1, STATE], days[-1, VOLATILITY] = state, volatility_of(kind, coefficients, state, np.exp, np.log)
    return -(total + 2 * np.log(product) + len(returns) * LOG_2_PI) / 2, (g0, g1, g2, g3, g4, g5), floor_count


@inlined
def _move_one_day(
    kind: Any, coefficients: Coefficients, floor: float, shocks: Floats, states: Floats, totals: Floats, room: Floats
) -> int:
    # Two short loops keep more paths in flight than one long one.
    for path in range(len(shocks)):
        room[path] = volatility_of(kind, coefficients, states[path], exp, log)
    floor_count = 0
    for path in range(len(shocks)):
        z, volatility = shocks[path], room[path]
        totals[path] += z * volatility
        state = next_state(kind, coefficients, states[path], volatility, z * volatility, z, exp, log)
        floor_count += state < floor
        states[path] = floor if state < floor else state
    return floor_count


@compiled
def run_over_paths(
    kind: int,
    coefficients: Coefficients,
    floor: float,
    shocks: Floats,
    paths: Floats,
    rows: Integers,
    log_returns: Floats,
    floor_counts: Integers,
) -> None:
    """Move paths through a block of shocks, days by draws. With more paths than draws, each further lot repeats them.

    The rows of `paths` are the states and the cumulative percent returns. A day whose entry in `rows` is not negative
    leaves its returns in that row of `log_returns`, as decimals. Each day adds to its `floor_counts`.
    """
    first, width, room = 0, shocks.shape[1], np.empty(PATHS_A_TILE)
    while first < paths.shape[1]:
        column = first % width
        end = first + min(PATHS_A_TILE, width - column)
        states, totals = paths[0][first:end], paths[1][first:end]
        for day in range(len(shocks)):
            draws = shocks[day][column : column + len(states)]
            # A constant kind in each call leaves its loop without branches, so that it is vectorised. Without the cast,
            # numba would compile the callee once for each constant.
            if kind == TARCH:
                count = _move_one_day(np.int64(TARCH), coefficients, floor, draws, states, totals, room)
            elif kind == EGARCH:
                count = _move_one_day(np.int64(EGARCH), coefficients, floor, draws, states, totals, room)
            elif kind == APARCH:
                count = _move_one_day(np.int64(APARCH), coefficients, floor, draws, states, totals, room)
            elif kind == NGARCH:
                count = _move_one_day(np.int64(NGARCH), coefficients, floor, draws, states, totals, room)
            elif kind == SQNGARCH:
                count = _move_one_day(np.int64(SQNGARCH), coefficients, floor, draws, states, totals, room)
            else:
                count = _move_one_day(np.int64(ASQGARCH), coefficients, floor, draws, states, totals, room)
            floor_counts[day] += count
            if rows[day] >= 0:
                kept = log_returns[rows[day]][first:end]
                for path in range(len(kept)):
                    kept[path] = totals[path] * 0.01
        first = end
