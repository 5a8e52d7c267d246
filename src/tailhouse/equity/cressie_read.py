"""Minimum-discrepancy risk-neutral probabilities (Almeida, Ardison, Garcia and Vicente, section 2.2).

Among the discount factors m with mean one that price the excess returns x at zero, the one of least Cressie-Read
discrepancy is m = (1 + γu)^(1/γ), with u = α + λ'x. The multipliers minimise the convex dual
mean(f(u)) - α, where f' = m. The limit at γ = 0 is exp(u), and for γ > 0 m is truncated at zero.
"""

from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Floats, Integers, compiled, dot, inlined, summing

OK, ARBITRAGE, NOT_CONVERGED = range(3)
STATUSES = np.array(["ok", "arbitrage", "not_converged"], dtype=object)
TOLERANCE = 1e-12
MAX_STEPS = 500


class RiskNeutral(NamedTuple):
    """For each window: the probabilities of its states, NaN unless the status is `ok`."""

    probabilities: Floats
    status: np.ndarray


def risk_neutral_probabilities(excess_returns: Floats, gamma: float = -0.5, penalty: float = np.inf) -> RiskNeutral:
    """Solve each window of `excess_returns`, shaped (windows, states, assets), or one shaped (states, assets).

    A finite `penalty` allows pricing errors e, each in units of its asset's root mean square return, at a cost of
    penalty × Σe²/2. A solution then exists even if the window holds an arbitrage.
    """
    returns = np.ascontiguousarray(excess_returns, dtype=np.float64)
    if returns.ndim not in (2, 3) or not np.isfinite(returns).all():
        raise ValueError("excess_returns must be finite, and shaped (states, assets) or (windows, states, assets)")
    probabilities, codes = _solve_windows(returns if returns.ndim == 3 else returns[None], float(gamma), 1 / penalty)
    if returns.ndim == 2:
        return RiskNeutral(probabilities[0], STATUSES[codes[0]])
    return RiskNeutral(probabilities, STATUSES[codes])


@compiled
def _solve_windows(returns: Floats, gamma: float, ridge: float) -> tuple[Floats, Integers]:
    window_count, state_count, asset_count = returns.shape
    probabilities = np.empty((window_count, state_count))
    codes = np.empty(window_count, np.int64)
    design = np.ones((asset_count + 1, state_count))
    for window in range(window_count):
        for asset in range(asset_count):
            square = 0.0
            for state in range(state_count):
                square += returns[window, state, asset] ** 2
            scale = np.sqrt(state_count / square) if square > 0 else 0.0
            for state in range(state_count):
                design[asset + 1, state] = scale * returns[window, state, asset]
        codes[window] = _newton(design, gamma, ridge, probabilities[window])
        for state in range(state_count):
            probabilities[window, state] *= 1 / state_count if codes[window] == OK else np.nan
    return probabilities, codes


@inlined
def _discount_factor(base: float, gamma: float) -> tuple[float, float, float]:
    """f, m = f' and f'' at a state whose `base` is 1 + γu, or u itself when γ = 0. f is infinite off its domain."""
    if gamma == 0:
        factor = np.exp(base)
        return factor, factor, factor
    if base <= 0:
        return (0.0 if gamma > 0 else np.inf), 0.0, 0.0
    factor = base ** (1 / gamma)
    return (-np.log(base) if gamma == -1 else factor * base / (gamma + 1)), factor, factor / base


@summing
def _mean_term(bases: Floats, change: Floats, length: float, gamma: float, factors: Floats, slopes: Floats) -> float:
    """The mean of f at `bases + length * change`. It fills `factors` and `slopes` with f' and f''."""
    total, outside = 0.0, 0
    if gamma == -0.5:
        for state in range(len(bases)):
            inverse = 1 / (bases[state] + length * change[state])
            factors[state], slopes[state] = inverse**2, inverse**3
            total += 2 * inverse
            outside += inverse < 0
    else:
        for state in range(len(bases)):
            term, factors[state], slopes[state] = _discount_factor(bases[state] + length * change[state], gamma)
            total += term
    return np.inf if outside else total / len(bases)


@summing
def _fill_gradient(design: Floats, factors: Floats, gradient: Floats) -> None:
    size, count = design.shape
    for row in range(size):
        total = 0.0
        for state in range(count):
            total += design[row, state] * factors[state]
        gradient[row] = total / count


@summing
def _fill_hessian(design: Floats, slopes: Floats, ridge: float, hessian: Floats) -> None:
    """Its lower triangle."""
    size, count = design.shape
    for row in range(size):
        for column in range(row + 1):
            total = 0.0
            for state in range(count):
                total += design[row, state] * slopes[state] * design[column, state]
            hessian[row, column] = total * (1 / count)
        hessian[row, row] += ridge if row else 0.0


@compiled
def _newton(design: Floats, gamma: float, ridge: float, factors: Floats) -> int:
    """Fill `factors` with m. The rows of `design` are a constant and the assets' returns."""
    size, count = design.shape
    multipliers, gradient, step = np.zeros(size), np.zeros(size), np.zeros(size)
    hessian, slopes, change = np.zeros((size, size)), np.zeros(count), np.zeros(count)
    # Bases are updated, not recomputed from the multipliers: near an arbitrage some are too small for that.
    bases = np.full(count, 0.0 if gamma == 0 else 1.0)
    dual = _mean_term(bases, change, 0.0, gamma, factors, slopes)
    for _ in range(MAX_STEPS):
        _fill_gradient(design, factors, gradient)
        gradient[0] -= 1
        error = abs(gradient[0])
        for row in range(1, size):
            gradient[row] += ridge * multipliers[row]
            error = max(error, abs(gradient[row]))
        if error < TOLERANCE:
            return OK
        if ridge == 0 and _is_arbitrage(design, multipliers):
            return ARBITRAGE

        _fill_hessian(design, slopes, ridge, hessian)
        _solve_positive(hessian, gradient, step)
        for state in range(count):
            change[state] = 0.0
        for row in range(size):
            weight = (gamma if gamma else 1.0) * step[row]
            for state in range(count):
                change[state] -= weight * design[row, state]

        # Halve the step until it is feasible and lowers the dual, as far as rounding lets us see.
        length, descent = 1.0, dot(gradient, step)
        while True:
            trial = _mean_term(bases, change, length, gamma, factors, slopes)
            rise = length * step[0] - dual + trial
            for row in range(1, size):
                rise += ridge * length * step[row] * (length * step[row] / 2 - multipliers[row])
            if rise <= 1e-14 * (1 + abs(dual) + abs(length * step[0])) - 1e-4 * length * descent:
                break
            length /= 2
            if length < 1e-30:
                return NOT_CONVERGED
        dual = trial
        for row in range(size):
            multipliers[row] -= length * step[row]
        for state in range(count):
            bases[state] += length * change[state]
    return NOT_CONVERGED


@compiled
def _is_arbitrage(design: Floats, multipliers: Floats) -> bool:
    """Whether selling the portfolio λ never loses and sometimes gains. A diverging λ heads for such a portfolio."""
    best = 0.0
    for state in range(design.shape[1]):
        payoff = 0.0
        for row in range(1, design.shape[0]):
            payoff -= multipliers[row] * design[row, state]
        if payoff < 0:
            return False
        best = max(best, payoff)
    return best > 0


@compiled
def _solve_positive(matrix: Floats, right: Floats, solution: Floats) -> None:
    """Cholesky's method in place on the lower triangle; a call to LAPACK costs more than the whole solve."""
    size = len(right)
    for row in range(size):
        pivot, forward = matrix[row, row], right[row]
        for column in range(row):
            entry = matrix[row, column]
            for earlier in range(column):
                entry -= matrix[row, earlier] * matrix[column, earlier]
            entry = matrix[row, column] = entry * matrix[column, column]
            pivot -= entry**2
            forward -= entry * solution[column]
        # The diagonal keeps reciprocals. The floor stops redundant assets from making the matrix singular.
        matrix[row, row] = 1 / np.sqrt(max(pivot, 1e-15 * matrix[row, row], 1e-30))
        solution[row] = forward * matrix[row, row]
    for row in range(size - 1, -1, -1):
        backward = solution[row]
        for later in range(row + 1, size):
            backward -= matrix[later, row] * solution[later]
        solution[row] = backward * matrix[row, row]
