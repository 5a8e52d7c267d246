"""Maximise a likelihood under linear constraints: scoring steps while far away, then BFGS.

Starting from the information matrix takes about a third of the evaluations that a general optimiser needs.
"""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.optimize import nnls

from tailhouse.numerics.arrays import Floats, compiled, dot

MAX_STEPS = 200
# Each of these is a gain in log likelihood that a step promises.
CONVERGED, AT_A_KINK, NEAR = 1e-8, 0.05, 2.0
SHORTEST_STEP = 1e-7


class Objective(Protocol):
    def __call__(self, point: Floats, /) -> tuple[float, Floats]:
        """The value and the gradient."""

    def information(self) -> Floats:
        """A new, positive definite stand-in for minus the Hessian, at the point last evaluated."""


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
        step = _best_step(curvature, gradient, point, constraints)
        gain = float(gradient @ step)
        if abs(gain) < CONVERGED:
            return Summit(point, value, True)
        length = 1.0 if gain > 0 else 0.0
        while length > SHORTEST_STEP:
            new_value, new_gradient = objective(trial := point + length * step)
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
        if is_fresh:
            curvature = objective.information()
        else:
            _update_by_bfgs(curvature, length * step, gradient - new_gradient)
        point, value, gradient = trial, new_value, new_gradient
    return Summit(point, value, False)


def _best_step(curvature: Floats, gradient: Floats, point: Floats, constraints: Constraints) -> Floats:
    """The top of the quadratic model within the constraints, by least-distance programming; NaN if there is none."""
    weights, size = constraints.weights, len(point)
    step, root, shortfall = np.zeros(size), np.zeros((size, size)), np.empty(len(weights))
    if _free_step(curvature, gradient, point, *constraints, root, step, shortfall):
        return step
    system = np.vstack([(weights @ root).T, shortfall])
    target = np.zeros(len(system))
    target[-1] = 1
    try:
        miss = system @ nnls(system, target)[0] - target
    except (ValueError, RuntimeError):
        return np.full_like(gradient, np.nan)
    return step - root @ miss[:-1] / miss[-1]


@compiled
def _free_step(
    curvature: Floats,
    gradient: Floats,
    point: Floats,
    weights: Floats,
    bounds: Floats,
    root: Floats,
    step: Floats,
    shortfall: Floats,
) -> bool:
    """Fill in Newton's step, and how far it would leave each constraint unmet. Say whether it meets them all.

    Gram-Schmidt makes the columns of `root` orthonormal under the curvature, so that root × root' is its inverse. The
    step is NaN unless the curvature is positive definite.
    """
    size = len(point)
    for column in range(size):
        root[column, column], square = 1.0, curvature[column, column]
        for earlier in range(column):
            overlap = dot(curvature[column], root[:, earlier])
            square -= overlap * overlap
            for row in range(earlier + 1):
                root[row, column] -= overlap * root[row, earlier]
        scale = 1 / np.sqrt(square) if square > 0 else np.nan
        reach = dot(gradient, root[:, column]) * scale
        for row in range(column + 1):
            root[row, column] *= scale
            step[row] += reach * root[row, column]
    is_feasible = True
    for row in range(len(bounds)):
        shortfall[row] = bounds[row] - dot(weights[row], point) - dot(weights[row], step)
        is_feasible &= not shortfall[row] > 0
    return is_feasible


@compiled
def _update_by_bfgs(curvature: Floats, step: Floats, change: Floats) -> None:
    """With Powell's damping, which keeps the matrix positive definite."""
    expected = np.empty(len(step))
    for row in range(len(step)):
        expected[row] = dot(curvature[row], step)
    predicted, seen = dot(step, expected), dot(step, change)
    if seen < 0.2 * predicted:
        share, seen = 0.8 * predicted / (predicted - seen), 0.2 * predicted
        for row in range(len(step)):
            change[row] = share * change[row] + (1 - share) * expected[row]
    for row in range(len(step)):
        for column in range(len(step)):
            curvature[row, column] += change[row] * change[column] / seen - expected[row] * expected[column] / predicted
