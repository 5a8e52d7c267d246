"""The level, slope and curvature of CAT's term structure (Seo's section 7.2)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats

COMPONENT_COUNT = 3


class Components(NamedTuple):
    means: Floats
    loadings: Floats
    """Horizons by components, each of unit length."""
    cumulative_shares: Floats


def term_structure_components(probabilities: ArrayLike) -> Components:
    """The first three principal components of the covariance of days by increasing horizons.

    They are signed as in the paper's Figure 11: the level is positive, the slope rises and the curvature is a tent.
    """
    values = np.asarray(probabilities, dtype=float)
    if values.ndim != 2 or min(values.shape) < COMPONENT_COUNT or not np.isfinite(values).all():
        raise ValueError("probabilities must be three or more days by three or more horizons, without NaN.")
    variances, vectors = np.linalg.eigh(np.cov(values, rowvar=False))
    level, slope, curvature = loadings = vectors.T[::-1][:COMPONENT_COUNT]
    shapes = [level.sum(), slope[-1] - slope[0], curvature[1:-1].mean() - curvature[[0, -1]].mean()]
    shares = np.maximum(variances[::-1], 0).cumsum()
    return Components(values.mean(axis=0), loadings.T * np.copysign(1, shapes), shares[:COMPONENT_COUNT] / shares[-1])
