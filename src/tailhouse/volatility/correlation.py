"""Engle's dynamic conditional correlation (DCC) of two series of standardised residuals.

Q' = (1 - a - b) S + a z zᵀ + b Q, and the correlation is Q₁₂ / √(Q₁₁ Q₂₂). S is the sample's correlation matrix.
"""

import math
from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Floats, compiled, inlined
from tailhouse.volatility.optimizer import Constraints, climb

# An asset that copies the market would otherwise have no likelihood.
MAX_CORRELATION = 1 - 1e-6
LIMITS = Constraints(np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, -1.0]]), np.array([0.0, 0.0, -0.999]))
STARTS = ((0.01, 0.985), (0.03, 0.94), (0.06, 0.7))


class Dcc(NamedTuple):
    """The weight a of news, the weight b of the past, and the correlation in S."""

    news: float
    decay: float
    long_run: float


def fit_correlation(first: Floats, second: Floats) -> Dcc | None:
    """Estimate a and b by Gaussian quasi-likelihood. None if the search does not converge."""
    long_run = float(first @ second / np.sqrt((first @ first) * (second @ second)))
    if abs(long_run) > MAX_CORRELATION:
        return Dcc(0.0, 0.0, long_run)
    likelihood = _Likelihood(first, second, long_run)
    for start in sorted(map(np.array, STARTS), key=lambda start: -likelihood(start)[0]):
        if (summit := climb(likelihood, start, LIMITS)).is_converged:
            return Dcc(max(float(summit.point[0]), 0.0), max(float(summit.point[1]), 0.0), long_run)
    return None


def filter_correlation(first: Floats, second: Floats, model: Dcc) -> Floats:
    """Q₁₁, Q₂₂, Q₁₂ and the correlation before each day, and then for the day after the last: days by 4."""
    states = np.empty((len(first) + 1, 4))
    _run(first, second, model.news, model.decay, model.long_run, states)
    return states


@inlined
def correlation_of(first: float, second: float, cross: float) -> float:
    return min(max(cross / np.sqrt(first * second), -MAX_CORRELATION), MAX_CORRELATION)


class _Likelihood:
    def __init__(self, first: Floats, second: Floats, long_run: float) -> None:
        self.series, self.long_run, self.states = (first, second), long_run, np.empty((len(first) + 1, 4))

    def __call__(self, point: Floats) -> tuple[float, Floats]:
        value, by_a, by_b, aa, ab, bb = _run(*self.series, point[0], point[1], self.long_run, self.states)
        # The ridge serves when a is zero, which leaves b without effect.
        self._information = np.array([[aa + 1e-3, ab], [ab, bb + 1e-3]])
        return value if math.isfinite(value) else -math.inf, np.array([by_a, by_b])

    def information(self) -> Floats:
        return self._information


@compiled
def _run(
    first: Floats, second: Floats, a: float, b: float, long_run: float, states: Floats
) -> tuple[float, float, float, float, float, float]:
    """Fill `states`. Give the correlation's part of the log likelihood, its gradient and Fisher's information."""
    q11, q22, q12 = 1.0, 1.0, long_run
    a11 = a22 = a12 = b11 = b22 = b12 = 0.0  # The derivatives of Q by a and by b.
    total = by_a = by_b = aa = ab = bb = 0.0
    product = 1.0
    for day in range(len(first) + 1):
        rho = correlation_of(q11, q22, q12)
        states[day, 0], states[day, 1], states[day, 2], states[day, 3] = q11, q22, q12, rho
        if day == len(first):
            break
        x, y = first[day], second[day]
        inverse, scale = 1 / (1 - rho * rho), 1 / (q11 * q22)
        distance = (x * x + y * y - 2 * rho * x * y) * inverse
        # One logarithm serves many days.
        total, product = total + distance, product * inverse
        if product > 1e100:
            total, product = total - np.log(product), 1.0

        rho_by_a = a12 * np.sqrt(scale) - rho * (a11 * q22 + a22 * q11) * scale / 2
        rho_by_b = b12 * np.sqrt(scale) - rho * (b11 * q22 + b22 * q11) * scale / 2
        score, weight = (rho + x * y - rho * distance) * inverse, (1 + rho * rho) * inverse * inverse
        by_a, by_b = by_a + score * rho_by_a, by_b + score * rho_by_b
        aa, ab, bb = aa + weight * rho_by_a**2, ab + weight * rho_by_a * rho_by_b, bb + weight * rho_by_b**2

        a11, a22, a12 = x * x - 1 + b * a11, y * y - 1 + b * a22, x * y - long_run + b * a12
        b11, b22, b12 = q11 - 1 + b * b11, q22 - 1 + b * b22, q12 - long_run + b * b12
        q11, q22 = 1 - a - b + a * x * x + b * q11, 1 - a - b + a * y * y + b * q22
        q12 = (1 - a - b) * long_run + a * x * y + b * q12
    return -(total - np.log(product)) / 2, by_a, by_b, aa, ab, bb
