"""Each variance recursion, written once for fitting and simulating, with its derivatives.

A recursion moves a state: the variance h, or log h for EGARCH, or h^(δ/2) for APARCH. GARCH and the i.i.d. model are
TARCH with some coefficients at zero.
"""

from collections.abc import Callable

import numpy as np

from tailhouse.numerics.arrays import inlined

TARCH, EGARCH, APARCH, NGARCH, ASQGARCH, SQNGARCH, ASQGARCH_M = range(7)
MEAN_ABSOLUTE_NORMAL = float(np.sqrt(2 / np.pi))

Coefficients = tuple[float, float, float, float, float, float]
"""The mean's coefficient, ω, α, γ, the coefficient on the state, and APARCH's power δ."""
Elementary = Callable[[float], float]
"""exp or log. A loop over data takes NumPy's, and a loop over paths takes those that it can vectorise."""


@inlined
def volatility_of(kind: int, coefficients: Coefficients, state: float, exp: Elementary, log: Elementary) -> float:
    if kind == EGARCH:
        return exp(state / 2)
    if kind == APARCH:
        return exp(log(state) * (1 / coefficients[5]))
    return np.sqrt(state)


@inlined
def next_state(
    kind: int,
    coefficients: Coefficients,
    state: float,
    volatility: float,
    shock: float,
    z: float,
    exp: Elementary,
    log: Elementary,
) -> float:
    """Eqs. 14 and 41. The `shock` is the unexpected return, and z is that over the volatility."""
    _, omega, alpha, gamma, beta, power = coefficients
    if kind == TARCH:
        news = (alpha + gamma * (shock < 0)) * shock * shock
    elif kind == EGARCH:
        news = (gamma - alpha if shock < 0 else gamma + alpha) * z
    elif kind == APARCH:
        news = alpha * exp(power * log(abs(shock) - gamma * shock))
    elif kind == NGARCH:
        news = alpha * (shock - gamma * volatility) ** 2
    elif kind == SQNGARCH:
        news = alpha * volatility * (z * z - 2 * gamma * z - 1)
    else:
        news = volatility * ((alpha + gamma * (shock < 0)) * z * z - (alpha + gamma / 2))
    return omega + beta * state + news


@inlined
def news_slopes(
    kind: int, coefficients: Coefficients, volatility: float, shock: float, z: float
) -> tuple[float, float, float, float, float]:
    """The derivatives of that `news` by the state, the shock, α, γ and δ."""
    _, _, alpha, gamma, _, power = coefficients
    is_fall = 1.0 * (shock < 0)
    weight = alpha + gamma * is_fall
    if kind == TARCH:
        return 0.0, 2 * weight * shock, shock * shock, is_fall * shock * shock, 0.0
    if kind == EGARCH:
        slope = alpha * (1 - 2 * is_fall) + gamma
        return -slope * z / 2, slope / volatility, abs(z), z, 0.0
    if kind == APARCH:
        if shock == 0:
            return 0.0, 0.0, 0.0, 0.0, 0.0
        size = abs(shock) - gamma * shock
        impact = np.exp(power * np.log(size))
        slope = alpha * power * impact
        return 0.0, slope / shock, impact, -slope * shock / size, alpha * impact * np.log(size)
    if kind == NGARCH:
        shifted = shock - gamma * volatility
        return -alpha * gamma * (z - gamma), 2 * alpha * shifted, shifted**2, -2 * alpha * shifted * volatility, 0.0
    if kind == SQNGARCH:
        by_state = -alpha * (z * z + 1) / (2 * volatility)
        return by_state, 2 * alpha * (z - gamma), volatility * (z * z - 2 * gamma * z - 1), -2 * alpha * shock, 0.0
    by_state = -(weight * z * z + alpha + gamma / 2) / (2 * volatility)
    return by_state, 2 * weight * z, volatility * (z * z - 1), volatility * (is_fall * z * z - 0.5), 0.0


@inlined
def first_state(kind: int, coefficients: Coefficients, variance: float) -> tuple[float, Coefficients]:
    """The state after a typical day at the start-up variance, as the `arch` package has it, and its derivatives."""
    _, omega, alpha, gamma, beta, power = coefficients
    if kind == TARCH:
        return omega + (alpha + gamma / 2 + beta) * variance, (0.0, 1.0, variance, variance / 2, variance, 0.0)
    if kind == EGARCH:
        state = np.log(variance)
        return omega + alpha * MEAN_ABSOLUTE_NORMAL + beta * state, (0.0, 1.0, MEAN_ABSOLUTE_NORMAL, 0.0, state, 0.0)
    if kind == APARCH:
        state = variance ** (power / 2)
        by_power = (alpha + beta) * state * np.log(variance) / 2
        return omega + (alpha + beta) * state, (0.0, 1.0, state, 0.0, state, by_power)
    if kind == NGARCH:
        news = (1 + gamma * gamma) * variance
        return omega + alpha * news + beta * variance, (0.0, 1.0, news, 2 * alpha * gamma * variance, variance, 0.0)
    return omega + beta * variance, (0.0, 1.0, 0.0, 0.0, variance, 0.0)
