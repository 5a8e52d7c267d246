"""Find the highest peak of a likelihood, on returns scaled to a variance of one."""

from dataclasses import replace

import numpy as np

from tailhouse.numerics.arrays import Floats
from tailhouse.volatility.likelihood import Likelihood
from tailhouse.volatility.optimizer import Summit, climb

STARTS = ((0.2, 0.5), (0.15, 0.9), (0.02, 0.997), (0.07, 0.98))
"""Weights of news, each with a persistence."""
RULED_OUT = 12.0
"""How far below a peak a start must lie to be passed over: log likelihood, for each unit of the variance of z²."""
NEARBY_CUSPS = 100
ON_A_BOUND = 1e-7
BESIDE = 1e-9


def search(likelihood: Likelihood, guess: Floats | None) -> Summit:
    """Climb from a guess. Failing that, from the best start and each other that the data does not rule out."""
    model = likelihood.model
    if guess is not None and model.constraints.slack(guess).min() > -ON_A_BOUND:
        summit = _ascend(likelihood, guess)
        if summit.is_converged:
            return summit
    mean = [likelihood.returns.mean()] * model.has_mean
    starts = [np.array([*mean, *model.start(*start)]) for start in STARTS]
    (_, first), *others = sorted(((likelihood(start)[0], start) for start in starts), key=lambda pair: -pair[0])
    best = _ascend(likelihood, first)
    margin = RULED_OUT * (likelihood.residuals() ** 2).var()
    for value, start in others:
        if not (best.is_converged and value < best.value - margin):
            best = max(best, _ascend(likelihood, start), key=_merit)
    named = model.parameters(best.point)
    return _across_cusps(likelihood, best) if "mu" in named and named.get("power", 2) < 1 else best


def _merit(summit: Summit) -> float:
    return summit.value + 1e-6 * summit.is_converged


def _across_cusps(likelihood: Likelihood, best: Summit) -> Summit:
    """Below a power of one, any return near the mean can make a peak of its own. Try the likeliest few."""
    returns = np.unique(likelihood.returns)
    means = returns[np.abs(returns - best.point[0]).argsort()[:NEARBY_CUSPS]]
    points = [np.array([mean, *best.point[1:]]) for mean in means]
    trials = sorted((Summit(point, likelihood(point)[0], False) for point in points), key=_merit)[-3:]
    return max([best, *filter(None, (_peak_on_nearest_kink(likelihood, trial) for trial in trials))], key=_merit)


def _ascend(likelihood: Likelihood, start: Floats) -> Summit:
    """In EGARCH and APARCH, |shock| leaves a kink wherever the mean equals a return, and the peak is often on one."""
    constraints = likelihood.model.constraints
    has_kinks = "mu" in likelihood.model.names
    summit = climb(likelihood, start, constraints, is_patient=not has_kinks)
    if summit.is_converged or not has_kinks:
        return summit
    if on_kink := _peak_on_nearest_kink(likelihood, summit):
        return on_kink
    summit = climb(likelihood, summit.point, constraints)
    return summit if summit.is_converged else _peak_on_nearest_kink(likelihood, summit) or summit


def _peak_on_nearest_kink(likelihood: Likelihood, stalled: Summit) -> Summit | None:
    """Hold the mean there and climb the rest. It is a peak if the likelihood then falls away on both sides."""
    mean = likelihood.returns[np.abs(likelihood.returns - stalled.point[0]).argmin()]
    model = replace(likelihood.model, names=likelihood.model.names[1:])
    demeaned = Likelihood(model, likelihood.returns - mean, likelihood.start_variance)
    rest = climb(demeaned, stalled.point[1:], model.constraints)
    left, right = (likelihood(np.array([mean + side, *rest.point]))[1][0] for side in (-BESIDE, BESIDE))
    is_peak = rest.is_converged and left > 0 > right and rest.value >= stalled.value
    return Summit(np.array([mean, *rest.point]), rest.value, True) if is_peak else None
