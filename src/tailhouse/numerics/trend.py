"""The Hodrick-Prescott trend of a series that may have gaps."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from tailhouse.numerics.arrays import Floats

MONTHLY_SMOOTHING = 129_600.0


def hodrick_prescott(values: Floats, smoothing: float = MONTHLY_SMOOTHING) -> Floats:
    """The trend of an evenly spaced series. It uses the whole sample, so it is not real-time.

    A NaN gets no weight in the fit, so the trend runs through it. Fewer than three values give all NaN.
    """
    is_observed = np.isfinite(values)
    count = len(values)
    if is_observed.sum() < 3:
        return np.full(count, np.nan)
    curvature = sparse.diags_array([1.0, -2.0, 1.0], offsets=[0, 1, 2], shape=(count - 2, count))
    system = sparse.diags_array(is_observed.astype(float)) + smoothing * curvature.T @ curvature
    return spsolve(system.tocsc(), np.where(is_observed, values, 0.0))
