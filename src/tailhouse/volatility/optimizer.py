"""Maximise a likelihood under linear constraints: scoring steps while far away, then BFGS.

Starting from the information matrix takes about a third of the evaluations that a general optimiser needs.
"""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri
from scipy.optimize import nnls

from tailhouse.numerics.arrays import Floats

MAX_STEPS = 200
# Each of these is a gain in log likelihood that a step promises.
CONVERGED, AT_A_KINK, NEAR = 1e-8, 0.05, 2.0
SHORTEST_STEP = 1e-7


class Objective(Protocol):
    def __call__(self, point: Floats, /) -> tuple[float, Floats]:
        """The value and the gradient."""

    def information(self) -> Floats:
        """A positive definite stand-in for minus the Hessian, at the point last evaluated."""


class Constraints(NamedTuple):
    """weights @ point >= bounds."""

    weights: Floats
    bounds: Floats

    def slack(self, point: Floats) -> Floats:
        return self.weights @ point - self.bounds


class Summit(NamedTuple):
    point: Floats
    value: float
    is_converged: bool


def climb(objective: Objective, point: Floats, constraints: Constraints, is_patient: bool = True) -> Summit:
    """The local maximum above a feasible point. An impatient climb gives up when short steps fail near the top."""
    value, gradient = objective(point)
    if not np.isfinite(value):
        return Summit(point, -np.inf, False)
    curvature, is_fresh = objective.information(), True
    for _ in range(MAX_STEPS):
        step = _best_step(curvature, gradient, constraints.weights, constraints.slack(point))
        gain = float(gradient @ step)
        if abs(gain) < CONVERGED:
            return Summit(point, value, True)
        length = 1.0 if gain > 0 else 0.0
        while length > SHORTEST_STEP:
            new_value, new_gradient = objective(point + length * step)
            if new_value >= value + 1e-4 * length * gain:
                break
            if not is_patient and gain < AT_A_KINK and length < 1:
                return Summit(point, value, False)
            length /= 3
        else:
            # |shock| has no derivative at zero, so a maximum can lie on a kink where the gradient is not zero.
            if is_fresh:
                return Summit(point, value, abs(gain) < AT_A_KINK)
            objective(point)
            curvature, is_fresh = objective.information(), True
            continue
        is_fresh = gain > NEAR and length == 1
        curvature = objective.information() if is_fresh else _bfgs(curvature, length * step, gradient - new_gradient)
        point, value, gradient = point + length * step, new_value, new_gradient
    return Summit(point, value, False)


def _best_step(curvature: Floats, gradient: Floats, weights: Floats, slack: Floats) -> Floats:
    """The top of the quadratic model within the constraints, by least-distance programming; NaN if there is none."""
    factor, failure = dpotrf(curvature)
    if failure:
        return np.full_like(gradient, np.nan)
    root = dtrtri(factor)[0]
    step = root @ (gradient @ root)
    shortfall = -slack - weights @ step
    if not shortfall.max() > 0:
        return step
    system = np.vstack([(weights @ root).T, shortfall])
    target = np.zeros(len(system))
    target[-1] = 1
    try:
        miss = system @ nnls(system, target)[0] - target
    except (ValueError, RuntimeError):
        return np.full_like(gradient, np.nan)
    return step - root @ miss[:-1] / miss[-1]


def _bfgs(curvature: Floats, step: Floats, change: Floats) -> Floats:
    """With Powell's damping, which keeps the matrix positive definite."""
    expected = curvature @ step
    predicted, seen = step @ expected, step @ change
    if seen < 0.2 * predicted:
        share = 0.8 * predicted / (predicted - seen)
        change, seen = share * change + (1 - share) * expected, 0.2 * predicted
    return curvature + change[:, None] * (change / seen) - expected[:, None] * (expected / predicted)
