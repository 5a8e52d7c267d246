"""Fitting and bootstrap simulation beside the `arch` package, on the S&P 500 from 1999 to 2018."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from arch import arch_model

from benchmarks.timing import Result, best_of
from tailhouse.demo.market import sp500_closes
from tailhouse.numerics.arrays import Floats
from tailhouse.volatility.fitting import fit_volatility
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
    return Result("garch_fit", timings["tarch"][0], "arch", timings["tarch"][1], detail)


def simulations(returns: Floats) -> Result:
    """Both sides keep every day of every path."""
    fit, peer = fit_volatility(returns, "tarch", "zero"), arch_model(returns, mean="zero", o=1).fit(disp="off")
    seconds, ours = best_of(5, lambda: simulate_paths(fit, np.arange(1, DAYS + 1), "bootstrap", PATHS))
    options = {"horizon": DAYS, "method": "bootstrap", "simulations": PATHS, "random_state": np.random.RandomState(0)}
    peer_seconds, theirs = best_of(2, lambda: peer.forecast(**options).simulations.values[-1])
    spreads = [np.abs(daily).mean() for daily in (100 * np.diff(ours.log_returns, axis=0), theirs)]
    detail = f"{PATHS:,} TARCH paths of {DAYS:,} days; mean absolute return {spreads[0]:.3f} and {spreads[1]:.3f}."
    return Result("garch_simulation", seconds, "arch", peer_seconds, detail)


def run() -> Iterator[Result]:
    returns = 100 * np.diff(np.log(sp500_closes().to_numpy()))
    yield fits(returns)
    yield simulations(returns)
