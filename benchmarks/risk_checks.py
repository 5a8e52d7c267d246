"""Simulate the size and power of the backtests, and the coverage of long-run VaR's band.

python -m benchmarks.risk_checks [replications]
"""

import sys
from collections.abc import Iterator

import numpy as np
from scipy import stats

from tailhouse.numerics.arrays import Floats
from tailhouse.portfolio.backtests import backtest_forecasts, realized_losses
from tailhouse.volatility.fitting import fit_volatility
from tailhouse.volatility.simulation import PATHS, bootstrap_shocks, run_paths
from tailhouse.volatility.uncertainty import value_at_risk_band

# Near the S&P 500's, for returns in percent. The shocks are Student's t.
OMEGA, ALPHA, GAMMA, BETA, DEGREES = 0.02, 0.01, 0.14, 0.9, 7
SHOCKS = stats.t(DEGREES, scale=((DEGREES - 2) / DEGREES) ** 0.5)
MEAN_VARIANCE = OMEGA / (1 - ALPHA - GAMMA / 2 - BETA)
BURN_IN = 250


def tarch_paths(
    rng: np.random.Generator, days: int, count: int, variance: float = MEAN_VARIANCE
) -> tuple[Floats, Floats]:
    """Days by paths of percent log returns, and of the next day's variance. It shares no estimator's code."""
    returns, variances, state = SHOCKS.rvs((days, count), rng), np.empty((days, count)), np.full(count, variance)
    for day in range(days):
        returns[day] *= np.sqrt(state)
        variances[day] = state = OMEGA + (ALPHA + GAMMA * (returns[day] < 0)) * returns[day] ** 2 + BETA * state
    return returns, variances


def forecasters(variances: Floats, probability: float) -> dict[str, tuple[Floats, Floats]]:
    """One-day VaR and shortfall of log returns, from the true model and from four wrong ones."""
    volatility, constant = np.sqrt(variances), np.full_like(variances, MEAN_VARIANCE**0.5)
    var, z = -SHOCKS.ppf(probability), -stats.norm.ppf(probability)
    shortfall = -SHOCKS.expect(ub=-var, conditional=True)
    return {
        "right": (volatility * var, volatility * shortfall),
        "volatility 15% too low": (0.85 * volatility * var, 0.85 * volatility * shortfall),
        "normal tails": (volatility * z, volatility * stats.norm.pdf(z) / probability),
        "constant volatility": (constant * var, constant * shortfall),
        "right VaR, shortfall 20% too low": (volatility * var, volatility * max(0.8 * shortfall, var * 1.01)),
    }


def rejection_rates(replications: int, days: int, probability: float, seed: int = 0) -> dict[str, Floats]:
    """How often coverage, independence and shortfall are rejected at 5%, and the light is not green, for each model."""
    returns, variances = (
        part[BURN_IN:] for part in tarch_paths(np.random.default_rng(seed), BURN_IN + days + 1, replications)
    )
    return {
        name: _rejections(-returns[1:], var[:-1], shortfall[:-1], probability, 1)
        for name, (var, shortfall) in forecasters(variances, probability).items()
    }


def overlapping_rejection_rates(replications: int, days: int, probability: float, seed: int = 0) -> dict[str, Floats]:
    """The same for daily forecasts of ten days, on independent normal returns."""
    returns = np.random.default_rng(seed).normal(0, 0.01, (replications, days + 10))
    losses = np.array([realized_losses(one, 10) for one in returns]).T
    rates = {}
    for name, share in (("right", 1.0), ("volatility 15% too low", 0.85)):
        spread, z = share * 0.01 * 10**0.5, stats.norm.ppf(probability)
        var, shortfall = -np.expm1(spread * z), 1 - np.exp(spread**2 / 2) * stats.norm.cdf(z - spread) / probability
        rates[name] = _rejections(losses, np.full_like(losses, var), np.full_like(losses, shortfall), probability, 10)
    return rates


def band_misses(replications: int, days: int, seed: int = 0, true_paths: int = 100_000) -> Floats:
    """How often the true one-year 1% VaR lies below the band, and above it."""
    rng, year = np.random.default_rng(seed), np.array([252])
    returns, variances = (part[BURN_IN:].T for part in tarch_paths(rng, BURN_IN + days, replications))
    grid = np.geomspace(variances[:, -1].min(), variances[:, -1].max(), 5)
    # The same draws from each variance, in parts that fit in memory.
    years = (
        [
            tarch_paths(np.random.default_rng(part), 252, 10_000, start)[0].sum(axis=0)
            for part in range(true_paths // 10_000)
        ]
        for start in grid
    )
    quantiles = np.log([-np.quantile(outcomes, 0.01) / 100 for outcomes in years])
    truths = -np.expm1(-np.exp(np.polyval(np.polyfit(np.log(grid), quantiles, 3), np.log(variances[:, -1]))))
    misses = []
    for sample, truth in zip(returns, truths, strict=True):
        fit = fit_volatility(sample, "tarch", "zero")
        shocks = np.vstack(list(bootstrap_shocks(fit, 252, PATHS, rng)))
        [outcomes] = run_paths(fit, year, [shocks], np.full(PATHS, fit.states[-1])).log_returns
        low, high = value_at_risk_band(fit, outcomes, lambda near, shocks=shocks: [shocks[:, near]], 252, 0.01)
        misses.append((not truth >= low, truth > high))
    return np.mean(misses, axis=0)


def report(replications: int) -> Iterator[str]:
    yield "| horizon | tail | days | forecast | coverage | independence | shortfall | light not green |"
    for horizon, simulate, probability, days in (
        (1, rejection_rates, 0.01, 250),
        (1, rejection_rates, 0.01, 2500),
        (1, rejection_rates, 0.025, 2500),
        (10, overlapping_rejection_rates, 0.025, 2500),
    ):
        for name, rates in simulate(replications, days, probability).items():
            shown = " | ".join(f"{rate:.0%}" for rate in rates)
            yield f"| {horizon} | {probability:.1%} | {days:,} | {name} | {shown} |"
    for days in (1000, 2500, 7500):
        below, above = band_misses(replications * 2 // 5, days, seed=1)
        yield f"On {days:,} days, the band covers {1 - below - above:.1%}; the truth is below it in {below:.1%}."


def _rejections(losses: Floats, var: Floats, shortfall: Floats, probability: float, steps: int) -> Floats:
    tests = [backtest_forecasts(*one, probability, steps) for one in zip(losses.T, var.T, shortfall.T, strict=True)]
    p_values = np.array([(test.coverage_p_value, test.independence_p_value, test.shortfall_p_value) for test in tests])
    return np.append((p_values < 0.05).mean(axis=0), np.mean([test.traffic_light != "green" for test in tests]))


if __name__ == "__main__":
    print(*report(int(sys.argv[1]) if sys.argv[1:] else 1000), sep="\n")
