"""Maximum likelihood for the generalised Pareto and skewed generalised error distributions.

In both, the scale has a closed form given the rest. What is left is searched on a shrinking grid, which needs no
starting value and is not troubled by the cusps of a fat-tailed likelihood.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from tailhouse.numerics.arrays import Floats

# Outside these, a small sample or a mass of equal returns can make the likelihood unbounded.
LEAST_PARETO_SHAPE = -1.0
POWER_BOUNDS = (0.3, 20.0)


class Pareto(NamedTuple):
    """P(excess > y) = (1 + shape × y / scale)^(-1 / shape)."""

    shape: float
    scale: float

    def exceeded_with(self, probability: float) -> float:
        """The excess that is exceeded with this probability."""
        return float(self.scale * special.boxcox(1 / probability, self.shape))


class SkewedError(NamedTuple):
    """The density is proportional to exp(-(|x - mode| / scale)^power), with a scale of its own on each side.

    This is Theodossiou's distribution, with skewness (right - left) / (right + left).
    """

    mode: float
    left_scale: float
    right_scale: float
    power: float

    def quantile(self, probability: float) -> float:
        left_mass = self.left_scale / (self.left_scale + self.right_scale)
        if probability < left_mass:
            beyond, scale = probability / left_mass, -self.left_scale
        else:
            beyond, scale = (1 - probability) / (1 - left_mass), self.right_scale
        return float(self.mode + scale * special.gammainccinv(1 / self.power, beyond) ** (1 / self.power))


def fit_pareto(excesses: Floats) -> Pareto:
    """Fit positive excesses over a threshold, by Grimshaw's reduction to the ratio of shape to scale."""
    largest = excesses.max()

    def profile(stretch: Floats) -> tuple[Floats, Floats, Floats]:
        # 1 + ratio × excess stays positive for any stretch; zero, the exponential limit, is stepped over.
        ratio = np.expm1(np.where(np.abs(stretch) < 1e-9, 1e-9, stretch)) / largest
        mean_log = np.log1p(ratio[:, None] * excesses).mean(axis=1)
        shape = np.maximum(mean_log, LEAST_PARETO_SHAPE)
        return np.log(shape / ratio) + (1 + 1 / shape) * mean_log, shape, shape / ratio

    best = _grid_minimum(lambda stretch: profile(stretch)[0], [(-25, 25)], points=201, shrink=50, rounds=4)
    _, shape, scale = profile(best)
    return Pareto(float(shape[0]), float(scale[0]))


def fit_skewed_error(sample: Floats) -> SkewedError:
    """Fit a sample whose middle 80% is not constant. The mode is sought there."""

    def profile(modes: Floats, log_powers: Floats) -> tuple[Floats, Floats, Floats]:
        powers, deviations = np.exp(log_powers), sample - modes[:, None, None]
        terms = np.exp(powers[:, None] * np.log(np.abs(deviations) + 1e-300))
        left, right = (
            (terms * is_on_side).mean(axis=2) ** (1 / (powers + 1)) for is_on_side in (deviations < 0, deviations >= 0)
        )
        common = (powers * (left + right)) ** (1 / powers)
        return (
            np.log(common * (left + right)) + special.gammaln(1 + 1 / powers) + 1 / powers,
            common * left,
            common * right,
        )

    bounds = [tuple(np.quantile(sample, [0.1, 0.9])), tuple(np.log(POWER_BOUNDS))]
    mode, log_power = _grid_minimum(lambda *axes: profile(*axes)[0], bounds, points=7, shrink=2, rounds=14)
    _, left_scale, right_scale = profile(np.array([mode]), np.array([log_power]))
    return SkewedError(float(mode), left_scale.item(), right_scale.item(), float(np.exp(log_power)))


def _grid_minimum(
    cost: Callable[..., Floats], bounds: list[tuple[float, ...]], points: int, shrink: float, rounds: int
) -> Floats:
    """`cost` takes one axis for each parameter, and gives its value on their whole grid."""
    lowest, highest = np.array(bounds, dtype=float).T
    best, reach, offsets = (lowest + highest) / 2, (highest - lowest) / 2, np.linspace(-1, 1, points)
    for _ in range(rounds):
        axes = np.clip(best[:, None] + reach[:, None] * offsets, lowest[:, None], highest[:, None])
        costs = cost(*axes)
        best = axes[np.arange(len(axes)), np.unravel_index(costs.argmin(), costs.shape)]
        reach /= shrink
    return best
