"""The Cressie-Read solver beside scipy.optimize, given the same dual with its gradient and Hessian."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import root

from benchmarks.timing import Result, best_of
from tailhouse.equity.cressie_read import TOLERANCE, risk_neutral_probabilities
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.arrays import Floats


def scipy_probabilities(returns: Floats) -> Floats:
    """MINPACK's hybrid method on the first-order conditions: scipy's quickest way to this tolerance."""
    scaled = returns / np.sqrt((returns**2).mean(axis=0))

    def gradient(multipliers: Floats) -> Floats:
        return (1 - scaled @ multipliers / 2) ** -2 @ scaled

    def hessian(multipliers: Floats) -> Floats:
        return scaled.T * (1 - scaled @ multipliers / 2) ** -3 @ scaled

    solution = root(gradient, np.zeros(scaled.shape[1]), jac=hessian, tol=TOLERANCE)
    factors = (1 - scaled @ solution.x / 2) ** -2
    return factors / factors.sum()


def run() -> Iterator[Result]:
    windows = task_rng("bench", "hellinger").standard_t(5, (1097, 30, 5)) * [0.04, 0.012, 0.008, 0.006, 0.005]
    seconds, ours = best_of(5, lambda: risk_neutral_probabilities(windows).probabilities)
    peer_seconds, theirs = best_of(3, lambda: np.array([scipy_probabilities(window) for window in windows]))
    agreeing = (np.abs(ours - theirs).max(axis=1) < 1e-10).sum()
    detail = f"{len(windows)} windows of 30 days by 5 components; {agreeing} agree to 1e-10."
    yield Result("hellinger_solver", seconds, "scipy.optimize.root", peer_seconds, detail)
