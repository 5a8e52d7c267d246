"""The Cressie-Read solver beside scipy.optimize, and beside Newton's method on all windows at once in NumPy."""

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


def batched_probabilities(returns: Floats) -> Floats:
    """Newton's method on the dual. Only the windows that have not converged take another step."""
    scaled = returns / np.sqrt((returns**2).mean(axis=1, keepdims=True))
    bases, left = np.ones(returns.shape[:2]), np.arange(len(returns))
    for _ in range(100):
        inverse = 1 / bases[left]
        factors = inverse * inverse
        gradient = factors[:, None] @ scaled
        is_open = np.abs(gradient).max(axis=(1, 2)) > TOLERANCE * returns.shape[1]
        if not is_open.all():
            left, scaled, inverse, factors, gradient = (
                one[is_open] for one in (left, scaled, inverse, factors, gradient)
            )
            if not len(left):
                break
        hessian = (scaled * (factors * inverse)[:, :, None]).transpose(0, 2, 1) @ scaled
        change = (scaled @ np.linalg.solve(hessian, gradient.transpose(0, 2, 1)))[:, :, 0] / 2
        # A step may take a base at most halfway to zero.
        bases[left] += change / np.maximum(-2 * (change * inverse).min(axis=1, keepdims=True), 1)
    return bases**-2 / (bases**-2).sum(axis=1, keepdims=True)


def run() -> Iterator[Result]:
    windows = task_rng("bench", "hellinger").standard_t(5, (1097, 30, 5)) * [0.04, 0.012, 0.008, 0.006, 0.005]
    seconds, ours = best_of(5, lambda: risk_neutral_probabilities(windows).probabilities)
    peer_seconds, theirs = best_of(3, lambda: np.array([scipy_probabilities(window) for window in windows]))
    batched_seconds, batched = best_of(5, lambda: batched_probabilities(windows))
    first, second = ((np.abs(ours - peer).max(axis=1) < 1e-10).sum() for peer in (theirs, batched))
    detail = f"{len(windows)} windows of 30 days by 5 components; {first} and {second} agree to 1e-10."
    second_peer = "batched Newton in NumPy", batched_seconds
    yield Result("hellinger_solver", seconds, "scipy.optimize.root", peer_seconds, detail, *second_peer)
