"""Fitting and bootstrap simulation beside the `arch` package, on the S&P 500 from 1999 to 2018."""

from collections.abc import Iterator
from functools import partial

import numba
import numpy as np
from arch import arch_model
from scipy.optimize import minimize

from benchmarks.timing import Result, best_of
from tailhouse.demo.market import sp500_closes
from tailhouse.numerics.arrays import Floats
from tailhouse.volatility.fitting import VolatilityFit, fit_volatility
from tailhouse.volatility.simulation import simulate_paths

PEERS = {
    "garch": {},
    "tarch": {"o": 1},
    "egarch": {"vol": "EGARCH", "o": 1},
    "aparch": {"vol": "APARCH", "o": 1},
    "ngarch": {"vol": "NGARCH", "o": 1},
}
DAYS, PATHS = 1000, 10_000


def our_fit(returns: Floats, model: str) -> float:
    return fit_volatility(returns, model).log_likelihood


def peer_fit(returns: Floats, model: str) -> float:
    return arch_model(returns, **PEERS[model]).fit(disp="off").loglikelihood


@numba.njit
def plain_loss(parameters: Floats, returns: Floats) -> float:
    """Minus TARCH's mean log likelihood."""
    mean, omega, alpha, gamma, beta = parameters
    variance, total = returns[:75].var(), 0.0
    for value in returns:
        shock = value - mean
        total += np.log(2 * np.pi * variance) + shock * shock / variance
        variance = omega + (alpha + gamma * (shock < 0)) * shock * shock + beta * variance
    return total / (2 * len(returns))


def plain_fit(returns: Floats) -> float:
    bounds = [(None, None), (1e-9, None), (0, 1), (0, 1), (0, 1)]
    start = [returns.mean(), 0.02 * returns.var(), 0.05, 0.05, 0.9]
    return -len(returns) * minimize(plain_loss, start, (returns,), "SLSQP", bounds=bounds, tol=1e-9).fun


def plain_paths(fit: VolatilityFit) -> Floats:
    """Each day's cumulative returns, with all paths moved at once by NumPy."""
    omega, alpha, gamma, beta = (fit.parameters[name] for name in ("omega", "alpha", "gamma", "beta"))
    pool, rng = (fit.residuals - fit.residuals.mean()) / fit.residuals.std(), np.random.default_rng(0)
    variances, totals = np.full(PATHS, fit.volatilities[-1] ** 2), np.zeros((DAYS + 1, PATHS))
    for day in range(DAYS):
        shocks = np.sqrt(variances) * pool.take(rng.integers(len(pool), size=PATHS))
        np.add(totals[day], shocks, out=totals[day + 1])
        variances = omega + (alpha + gamma * (shocks < 0)) * shocks * shocks + beta * variances
    return totals[1:]


def fits(returns: Floats) -> Result:
    """TARCH is the result, and the other models are its detail. Both sides leave standard errors until asked."""
    timings, shortfall = {}, -np.inf
    for model in PEERS:
        seconds, ours = best_of(20, partial(our_fit, returns, model))
        peer_seconds, theirs = best_of(5, partial(peer_fit, returns, model))
        timings[model], shortfall = (seconds, peer_seconds), max(shortfall, theirs - ours)
    ratios = ", ".join(f"{model} {peer / ours:.0f}" for model, (ours, peer) in timings.items())
    detail = (
        f"TARCH on {len(returns):,} days. Ratios: {ratios}. arch's log likelihood less ours: at most {shortfall:.1g}."
    )
    plain_seconds, plain = best_of(10, partial(plain_fit, returns))
    detail += f" The plain fit's, from another first variance: {plain - our_fit(returns, 'tarch'):.1g}."
    ours, peer = timings["tarch"]
    return Result("garch_fit", ours, "arch", peer, detail, "a numba likelihood under SLSQP", plain_seconds)


def simulations(returns: Floats) -> Result:
    """Both sides keep every day of every path."""
    fit, peer = fit_volatility(returns, "tarch", "zero"), arch_model(returns, mean="zero", o=1).fit(disp="off")
    seconds, ours = best_of(5, lambda: simulate_paths(fit, np.arange(1, DAYS + 1), "bootstrap", PATHS))
    options = {"horizon": DAYS, "method": "bootstrap", "simulations": PATHS, "random_state": np.random.RandomState(0)}
    peer_seconds, theirs = best_of(2, lambda: peer.forecast(**options).simulations.values[-1])
    plain_seconds, plain = best_of(5, partial(plain_paths, fit))
    returns_by_day = (100 * np.diff(ours.log_returns, axis=0), theirs, np.diff(plain, axis=0))
    spreads = ", ".join(f"{np.abs(daily).mean():.3f}" for daily in returns_by_day)
    detail = f"{PATHS:,} TARCH paths of {DAYS:,} days; mean absolute returns {spreads}."
    return Result("garch_simulation", seconds, "arch", peer_seconds, detail, "vectorised NumPy", plain_seconds)


def run() -> Iterator[Result]:
    returns = 100 * np.diff(np.log(sp500_closes().to_numpy()))
    yield fits(returns)
    yield simulations(returns)
