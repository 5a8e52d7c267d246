"""Fit a volatility model to daily returns by Gaussian quasi-likelihood."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats
from tailhouse.volatility.likelihood import Likelihood, start_up_variance
from tailhouse.volatility.models import Model, Parameters, model_named
from tailhouse.volatility.search import ON_A_BOUND, search

MIN_DAYS = 250
MIN_DAYS_FOR_A_YEAR = 1000
"""Four years: a shorter sample says little about the persistence that a one-year horizon turns on."""
PROBLEMS = {
    "too_short": f"returns must cover at least {MIN_DAYS} days.",
    "constant": "returns must vary: nine in ten of these are the same.",
}


@dataclass(frozen=True, eq=False)
class VolatilityFit:
    """A model on a series. Parameters and volatilities are in the unit of the returns."""

    model: str
    parameters: dict[str, float]
    log_likelihood: float
    status: str
    """`ok` or `not_converged`."""
    is_at_bound: bool
    """Whether a constraint binds, so that the standard errors are only a guide."""
    floor_count: int
    """The days on which a square-root model's variance was raised to its floor."""
    returns: Floats = field(repr=False)
    volatilities: Floats = field(repr=False)
    """Each day's conditional standard deviation, then the forecast for the day after the last."""
    residuals: Floats = field(repr=False)
    """Unexpected returns over their volatilities."""
    states: Floats = field(repr=False)
    """`volatilities` as the recursion holds them."""
    start_variance: float = field(repr=False)

    @property
    def mean(self) -> str:
        return "constant" if "mu" in self.parameters else "zero"

    @property
    def form(self) -> Model:
        return model_named(self.model, self.mean)

    @cached_property
    def shock_pool(self) -> Floats:
        """The residuals at mean zero and variance one. Sorted, so that one seed draws the same quantiles of any fit."""
        return np.sort(self.residuals - self.residuals.mean()) / self.residuals.std()

    @cached_property
    def scores(self) -> Floats:
        """Each day's gradient of the log likelihood: days by estimated parameters."""
        likelihood = Likelihood(self.form, self.returns, self.start_variance)
        likelihood(self.form.values(self.parameters))
        return likelihood.scores()

    @cached_property
    def covariance(self) -> Floats:
        """Of the estimated parameters, robust to non-normal shocks. NaN where the data does not identify them."""
        likelihood = Likelihood(self.form, self.returns, self.start_variance)
        return likelihood.robust_covariance(self.form.values(self.parameters))

    @cached_property
    def standard_errors(self) -> dict[str, float]:
        """From the robust covariance."""
        return self._errors(self.covariance)

    @cached_property
    def outer_product_errors(self) -> dict[str, float]:
        """From the outer product of the scores. They hold only for normal shocks, and fat tails make them too small."""
        sizes = np.maximum(np.linalg.norm(self.scores, axis=0), 1e-300)
        product = (self.scores / sizes).T @ (self.scores / sizes)
        if not np.isfinite(product).all() or np.linalg.cond(product) > 1e10:
            return dict.fromkeys(self.parameters, math.nan)
        return self._errors(np.linalg.inv(product) / np.outer(sizes, sizes))

    def _errors(self, covariance: Floats) -> dict[str, float]:
        values = self.form.values(self.parameters)
        moved = np.array([[*self.form.parameters(values + step).values()] for step in 1e-6 * np.eye(len(values))])
        jacobian = (moved - [*self.parameters.values()]) * 1e6
        errors = np.sqrt(np.abs((jacobian.T @ covariance @ jacobian).diagonal()))
        return dict(zip(self.parameters, errors.tolist(), strict=True))


def fit_volatility(
    returns: ArrayLike,
    model: str = "tarch",
    mean: str = "constant",
    *,
    start_variance: float | None = None,
    guess: Parameters | None = None,
) -> VolatilityFit:
    """Estimate a model on daily log returns in percent, oldest first. The public function explains each option."""
    form, series = model_named(model, mean), checked_returns(returns)
    if problem := sample_problem(series):
        raise ValueError(PROBLEMS[problem])
    scale, start_variance = float(series.std()), _start_variance(form, series, start_variance)
    likelihood = Likelihood(form, series / scale, start_variance / scale**2)
    with np.errstate(all="ignore"):
        summit = search(likelihood, None if guess is None else form.rescale(form.values(guess), 1 / scale))
    return _describe(model, form, series, form.rescale(summit.point, scale), start_variance, summit.is_converged)


def filter_volatility(
    returns: ArrayLike, model: str, parameters: Parameters, *, start_variance: float | None = None
) -> VolatilityFit:
    """Run a model over returns at given parameters, estimating nothing. Without `mu`, the mean is zero."""
    form, series = model_named(model, "constant" if "mu" in parameters else "zero"), checked_returns(returns)
    if len(series) < 2 or series.min() == series.max():
        raise ValueError("returns must hold at least two different values.")
    fit = _describe(model, form, series, form.values(parameters), _start_variance(form, series, start_variance), True)
    if not math.isfinite(fit.log_likelihood):
        raise ValueError("parameters must keep the variance positive and finite on these returns.")
    return fit


def sample_problem(returns: Floats, min_days: int = MIN_DAYS) -> str | None:
    """`too_short` or `constant` if the returns cannot be fitted."""
    if len(returns) < min_days:
        return "too_short"
    ordered, most = np.sort(returns), len(returns) * 9 // 10
    return "constant" if (ordered[most:] - ordered[:-most]).min() <= 1e-9 * np.abs(ordered).max() else None


def _describe(
    name: str, form: Model, returns: Floats, values: Floats, start_variance: float, is_converged: bool
) -> VolatilityFit:
    likelihood = Likelihood(form, returns, start_variance)
    value, _ = likelihood(values)
    slack = form.constraints.slack(form.rescale(values, 1 / float(returns.std())))
    return VolatilityFit(
        model=name,
        parameters=form.parameters(values),
        log_likelihood=value,
        status="ok" if is_converged and math.isfinite(value) else "not_converged",
        is_at_bound=bool(slack.min() < ON_A_BOUND),
        floor_count=likelihood.floor_count,
        returns=returns,
        volatilities=likelihood.volatilities,
        residuals=likelihood.residuals(),
        states=likelihood.states,
        start_variance=start_variance,
    )


def checked_returns(returns: ArrayLike) -> Floats:
    series = np.array(returns, dtype=float)
    if series.ndim != 1:
        raise ValueError(f"returns must be one series, not an array of shape {series.shape}.")
    if not np.isfinite(series).all():
        raise ValueError(f"returns must be finite, and the one at position {np.isfinite(series).argmin()} is not.")
    return series


def _start_variance(form: Model, returns: Floats, given: float | None) -> float:
    if given is not None and not 0 < given < math.inf:
        raise ValueError(f"start_variance must be positive, not {given}.")
    return start_up_variance(form, returns) if given is None else float(given)
