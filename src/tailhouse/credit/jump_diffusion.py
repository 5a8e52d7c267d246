"""A firm's own default intensity: it reverts to zero, diffuses and jumps up (Seo's appendix A)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import exprel, log_ndtr, logsumexp

from tailhouse.numerics.arrays import Floats, compiled
from tailhouse.numerics.elementary import erfcx, exp, expm1, log

LOG_ROOT_TWO_PI = np.log(2 * np.pi) / 2
NEGLIGIBLE = 1e-15


class JumpDiffusion(NamedTuple):
    """dX = -κX dt + σ dB + Z dJ, with jumps at the rate ℓ and exponential sizes Z of mean ν. Numbers or arrays."""

    mean_reversion: ArrayLike
    volatility: ArrayLike
    jump_rate: ArrayLike
    jump_mean: ArrayLike


def affine_terms(process: JumpDiffusion, years: ArrayLike) -> tuple[Floats, Floats]:
    """A and B of A.1, such that E[exp(-∫X)] = exp(A + B × X). They are arranged to hold as κ goes to zero."""
    speed, volatility, rate, size = map(np.asarray, process)
    years, speed = np.asarray(years), np.maximum(speed, 1e-100)
    duration = years * exprel(-speed * years)
    exact = (years - duration - speed * duration**2 / 2) / speed**2
    variance = np.where(speed * years < 1e-3, years**3 * (1 / 3 - speed * years / 4), exact)
    jumps = rate / (speed + size) * (np.log1p(size * duration) - size * years)
    return volatility**2 * variance / 2 + jumps, -duration


def approximate_log_density(process: JumpDiffusion, start: ArrayLike, end: ArrayLike, years: ArrayLike) -> Floats:
    """The log density of a move from `start` to `end`, given at most one jump in so short a time (A.4)."""
    arguments = np.array(np.broadcast_arrays(*process, start, end, years), dtype=float, order="C")
    found = np.empty(arguments.shape[1:])
    _fill_log_densities(arguments.reshape(len(arguments), -1), found.reshape(-1))
    return found[()]


@compiled
def _fill_log_densities(arguments: Floats, found: Floats) -> None:
    """The move without a jump is normal, and that with one is the same normal density times a scaled error function."""
    speed, volatility, rate, size = arguments[0], arguments[1], arguments[2], arguments[3]
    start, end, years = arguments[4], arguments[5], arguments[6]
    for at in range(len(found)):
        shrinkage, jump_chance = expm1(-speed[at] * years[at]), -expm1(-rate[at] * years[at])
        scale = volatility[at] * math.sqrt(-shrinkage * (2 + shrinkage) / (2 * speed[at]))
        move, ratio = (end[at] - (1 + shrinkage) * start[at]) / scale, scale / size[at]
        calm, jumping = (1 - jump_chance) / (scale * math.sqrt(2 * math.pi)), jump_chance / (2 * size[at])
        distance = (ratio - move) * math.sqrt(0.5)
        tail = jumping * erfcx(abs(distance))
        # The function overflows for a large rise, so its growth is moved outside the logarithm.
        is_rise = distance < 0 and jumping > 0
        inside = 2 * jumping + exp(-distance * distance) * (calm - tail) if is_rise else calm + tail
        found[at] = log(inside) + (ratio * (ratio / 2 - move) if is_rise else -move * move / 2)


def exact_log_density(process: JumpDiffusion, start: ArrayLike, end: ArrayLike, years: ArrayLike) -> Floats:
    """The log density of A.3, by a series that keeps its precision in the tails, where Fourier inversion loses it.

    The characteristic function of A.2 is that of a normal plus a negative binomial number of exponential jumps, each
    shrunk by a whole step's decay.
    """
    # It takes most of a second to import, which a build without CDS should not wait for.
    from scipy.stats import nbinom

    move, scale = _diffusion(process, start, end, years)
    speed, rate = np.asarray(process.mean_reversion), np.asarray(process.jump_rate)
    decay, shape = np.exp(-speed * years), rate / speed
    move, scale, size = np.broadcast_arrays(move, scale, decay * process.jump_mean)
    # A large move is likely to hold more jumps than the unconditional count allows for.
    count = int(np.max(nbinom.isf(NEGLIGIBLE, shape, decay.min())) + 3 * np.max((1 - decay) * np.abs(move) / size)) + 3
    terms = [_log_normal(move, scale) - rate * years]
    terms.append(np.log(shape * (1 - decay)) - rate * years + _log_exponnorm(move, scale, size))
    for jumps, ratio in enumerate(_tail_integral_ratios(scale / size - move / scale, min(count, 400)), start=1):
        terms.append(terms[-1] + np.log((shape + jumps) / (jumps + 1) * (1 - decay) * scale / size * ratio))
    return logsumexp(terms, axis=0)


def _diffusion(process: JumpDiffusion, start: ArrayLike, end: ArrayLike, years: ArrayLike) -> tuple[Floats, Floats]:
    """The move beyond mean reversion, and its standard deviation without jumps."""
    speed = np.asarray(process.mean_reversion)
    shrinkage = np.expm1(-speed * years)
    move = np.asarray(end) - (1 + shrinkage) * np.asarray(start)
    return move, np.asarray(process.volatility) * np.sqrt(-shrinkage * (2 + shrinkage) / (2 * speed))


def _log_normal(move: Floats, scale: Floats) -> Floats:
    return -((move / scale) ** 2) / 2 - np.log(scale) - LOG_ROOT_TWO_PI


def _log_exponnorm(move: Floats, scale: Floats, size: Floats) -> Floats:
    return (scale / size) ** 2 / 2 - move / size - np.log(size) + log_ndtr(move / scale - scale / size)


def _tail_integral_ratios(points: Floats, count: int) -> Floats:
    """Hh(n) / Hh(n - 1) for n from 1 to `count`, where Hh(n) is the normal tail integrated n times more.

    Their recurrence is run upward where that is stable, and downward elsewhere.
    """
    ratios = np.empty((count, *points.shape))
    is_upward = points * np.sqrt(count) < 6
    low, high = points[is_upward], points[~is_upward]
    inverse = np.exp(-(low**2) / 2 - LOG_ROOT_TWO_PI - log_ndtr(-low))
    for n in range(1, count + 1):
        ratios[n - 1, is_upward] = ratio = (inverse - low) / n
        inverse = 1 / ratio
    ratio = np.zeros_like(high)
    for n in range(14 * count, 0, -1):
        ratio = 1 / (high + (n + 1) * ratio)
        if n <= count:
            ratios[n - 1, ~is_upward] = ratio
    return ratios
