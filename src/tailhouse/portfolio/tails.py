"""Value at risk and expected shortfall from one fit, by filtered historical simulation (Engle, section 2).

A `tails` array ends in two axes: VaR and shortfall, then TAIL_PROBABILITIES. It holds log returns in decimals.
"""

from collections.abc import Iterator

import numpy as np

from tailhouse.numerics.arrays import Floats, Integers
from tailhouse.volatility.fitting import VolatilityFit, filter_volatility
from tailhouse.volatility.simulation import run_paths, shared_shocks

TAIL_PROBABILITIES = np.array([0.01, 0.025, 0.05])
NODE_RATIO = 4.0
"""The ratio of neighbouring variances from which paths are simulated. A day's risk is interpolated between two."""
MOST_SCREENED_STEPS, SCREEN = 10, 5
"""Over a few steps, the worst fifth of the paths from one variance holds the tail from any other, so only it is run."""


def variances_after(fit: VolatilityFit, later: Floats) -> Floats:
    """The next day's variance at the end of the fit's sample, and after each of the percent returns that followed."""
    if not len(later):
        return fit.states[-1:]
    whole = np.concatenate([fit.returns, later])
    return filter_volatility(whole, fit.model, fit.parameters, start_variance=fit.start_variance).states[
        -len(later) - 1 :
    ]


def one_step_tails(fit: VolatilityFit, variances: Floats) -> Floats:
    """Variances by tails. One step needs no paths, since its distribution is that of the scaled residuals."""
    pool = fit.shock_pool
    quantile_weights, shortfall_weights = empirical_weights(len(pool))
    worst = np.sqrt(variances)[:, None] / 100 * pool[: quantile_weights.shape[1]]
    # einsum adds in a fixed order, so a day's last digit does not depend on how many days there are.
    quantiles = np.einsum("dw,tw->dt", worst, quantile_weights)
    shortfalls = np.log(np.einsum("dw,tw->dt", np.exp(worst), shortfall_weights))
    return np.stack([quantiles, shortfalls], axis=1)


def empirical_weights(count: int, probabilities: Floats = TAIL_PROBABILITIES) -> tuple[Floats, Floats]:
    """Weights on the lowest of `count` sorted values that give each tail's quantile, and its mean.

    The quantile lies at rank (count + 1) p, which a further value falls below with probability p. The more usual rank,
    1 + (count - 1) p, is breached 1.4% of the time when it is the 1% quantile of 250 values.
    """
    tails = probabilities[:, None]
    ranks = np.arange(1, int((count + 1) * tails.max()) + 2)
    quantile = np.maximum(1 - np.abs(ranks - np.maximum((count + 1) * tails, 1)), 0)
    return quantile, np.clip(count * tails - ranks + 1, 0, 1) / (count * tails)


def simulated_tails(fit: VolatilityFit, steps: Integers, variances: Floats, paths: int) -> Floats:
    """Variances by horizons by tails, on the same draws from each. The estimators are `risk_term_structure`'s."""
    places = (paths - 1) * TAIL_PROBABILITIES
    below, sizes = places.astype(int), np.ceil(places).astype(int)
    blocks = shared_shocks(fit, steps[-1], paths)
    if len(steps) == 1 and steps[0] <= MOST_SCREENED_STEPS:
        blocks, paths = _worst_draws(fit, steps, list(blocks), paths // SCREEN), paths // SCREEN
    outcomes = run_paths(fit, steps, blocks, variances.repeat(paths)).log_returns.reshape(len(steps), -1, paths)
    outcomes.partition(below.max() + 1)
    worst = np.sort(outcomes[..., : below.max() + 2]).swapaxes(0, 1)
    quantiles = worst[..., below] + (places - below) * (worst[..., below + 1] - worst[..., below])
    return np.stack([quantiles, np.log(np.exp(worst).cumsum(axis=-1)[..., sizes - 1] / sizes)], axis=2)


def interpolated_tails(fit: VolatilityFit, steps: Integers, variances: Floats, paths: int) -> Floats:
    """Variances by horizons by tails, from a few simulations that serve all the days between two refits.

    Over the volatility expected for its horizon, a quantile hardly depends on the starting variance, so that ratio is
    interpolated. The nodes are fixed by the variance at the refit, so no day's value depends on a later day.
    """
    places = np.log(variances / fit.states[-1]) / np.log(NODE_RATIO)
    lower, upper = np.floor(places), np.ceil(places)
    nodes = np.unique([lower, upper])
    starts = fit.states[-1] * NODE_RATIO**nodes
    ratios = simulated_tails(fit, steps, starts, paths) / _expected_volatilities(fit, steps, starts)
    left, right = ratios[nodes.searchsorted(lower)], ratios[nodes.searchsorted(upper)]
    share = (places - lower)[:, None, None, None]
    return (left + share * (right - left)) * _expected_volatilities(fit, steps, variances)


def _worst_draws(fit: VolatilityFit, steps: Integers, blocks: list[Floats], count: int) -> Iterator[Floats]:
    [outcomes] = run_paths(fit, steps, blocks, np.full(blocks[0].shape[1], fit.states[-1])).log_returns
    worst = outcomes.argpartition(count)[:count]
    return (block.take(worst, axis=1) for block in blocks)


def _expected_volatilities(fit: VolatilityFit, steps: Integers, variances: Floats) -> Floats:
    decay = fit.parameters.get("persistence", 0.0) ** np.arange(steps[-1])
    from_start = decay.cumsum()
    from_omega = fit.parameters["omega"] * (from_start - decay).cumsum()
    return np.sqrt(from_omega[steps - 1] + variances[:, None] * from_start[steps - 1])[:, :, None, None]
