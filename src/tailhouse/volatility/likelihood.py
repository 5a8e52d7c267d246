"""The Gaussian quasi-likelihood of a model on a series, with its derivatives."""

import math

import numpy as np

from tailhouse.numerics.arrays import Floats
from tailhouse.volatility.loops import STATE, VOLATILITY, run_over_data
from tailhouse.volatility.models import Model
from tailhouse.volatility.recursions import ASQGARCH_M, Coefficients

START_UP_WEIGHTS = 0.94 ** np.arange(75)


def start_up_variance(model: Model, returns: Floats) -> float:
    """The variance before the first day: that of the first 75 days, with weights that decay by 0.94 a day."""
    weights = START_UP_WEIGHTS[: len(returns)]
    shocks = returns[: len(weights)] - (returns.mean() if model.has_mean else 0)
    return max(float(weights @ shocks**2 / weights.sum()), 1e-6 * float(returns.var()))


class Likelihood:
    """Call it on parameters for the value and gradient. Its other members then describe that point."""

    def __init__(self, model: Model, returns: Floats, start_variance: float) -> None:
        self.model, self.returns, self.start_variance = model, returns, start_variance
        self.floor, self.floor_count = model.floor(returns), 0
        self._days, self._slots = np.empty((len(returns) + 1, 8)), np.array(model.slots)
        self.states, self.volatilities = self._days[:, STATE], self._days[:, VOLATILITY]
        self._coefficients: Coefficients = (math.nan,) * 6

    def __call__(self, values: Floats) -> tuple[float, Floats]:
        if (coefficients := self.model.coefficients(values)) != self._coefficients:
            value, gradient, self.floor_count = run_over_data(
                self.model.kind, coefficients, self.floor, self.start_variance, self.returns, self._days
            )
            value = value if math.isfinite(value + sum(gradient)) else -math.inf
            self._coefficients, self._answer = coefficients, (value, np.array(gradient)[self._slots])
        return self._answer

    def residuals(self) -> Floats:
        """Unexpected returns over their volatilities."""
        return self.returns / self.volatilities[:-1] - self._coefficients[0] * self._reach_of_mean()

    def scores(self) -> Floats:
        """Each day's gradient: days by parameters."""
        residuals, reach = self.residuals(), self._reach_of_mean()
        by_log_variance = (residuals**2 - 1) / 2
        if self.model.kind == ASQGARCH_M:
            by_log_variance += self._coefficients[0] * residuals * reach
        scores = self._days[:-1, self._slots] * by_log_variance[:, None]
        if self.model.has_mean:
            scores[:, 0] += residuals * reach
        return scores

    def information(self) -> Floats:
        """Fisher's information, near enough to steer by, with a ridge for parameters that the point leaves idle."""
        # The product of whole rows is quicker than that of the slopes alone, which NumPy would copy.
        matrix = (self._days[:-1].T @ self._days[:-1])[self._slots[:, None], self._slots] / 2
        if self.model.has_mean:
            reach = self._reach_of_mean()
            matrix[0, 0] += reach @ reach
        return matrix + np.diag(1e-10 * matrix.diagonal() + 1e-6)

    def robust_covariance(self, values: Floats) -> Floats:
        """The sandwich of Bollerslev and Wooldridge, with the Hessian from differences of the analytic gradient."""
        _, gradient = self(values)
        sizes = self.information().diagonal() ** -0.5
        scores = self.scores() * sizes
        steps = np.diag(sizes)
        hessian = np.array([self(values + step * 1e-5)[1] - gradient for step in steps]) * 1e5 * sizes
        if self.model.has_mean:
            # The mean moves far enough both ways to average over the kinks of |shock|.
            hessian[0, 0] = (self(values + steps[0] / 4)[1] - self(values - steps[0] / 4)[1])[0] * 2 * sizes[0]
            hessian[0, 1:] = hessian[1:, 0]
        if not np.isfinite(hessian).all() or np.linalg.cond(hessian) > 1e10:
            return np.full_like(hessian, np.nan)
        inverse = np.linalg.inv((hessian + hessian.T) / 2) * sizes[:, None]
        return inverse @ (scores.T @ scores) @ inverse.T

    def _reach_of_mean(self) -> Floats:
        """How far each residual falls for a unit of the mean's parameter."""
        return self.volatilities[:-1] if self.model.kind == ASQGARCH_M else 1 / self.volatilities[:-1]
