"""Principal components of windows of returns."""

from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Floats


class Components(NamedTuple):
    """`loadings` is (windows, assets, components); `variance_shares` is (windows, components)."""

    loadings: Floats
    variance_shares: Floats


def principal_components(returns: Floats, count: int) -> Components:
    """The leading eigenvectors of each window's covariance matrix, of unit length and with a positive sum.

    `returns` is (windows, days, assets) without NaN. A component beyond the window's rank is NaN.
    """
    centred = returns - returns.mean(axis=1, keepdims=True)
    transposed = centred.transpose(0, 2, 1)
    # With more assets than days, the small Gram matrix has the same eigenvalues.
    is_wide = returns.shape[2] > returns.shape[1]
    variances, vectors = np.linalg.eigh(centred @ transposed if is_wide else transposed @ centred)
    total = variances.sum(axis=1, keepdims=True)
    variances, vectors = variances[:, ::-1][:, :count], vectors[:, :, ::-1][:, :, :count]
    variances = np.where(variances > 1e-12 * total + 1e-28, variances, np.nan)
    loadings = transposed @ vectors / np.sqrt(variances[:, None]) if is_wide else vectors + 0 * variances[:, None]
    return Components(loadings * np.where(loadings.sum(axis=1, keepdims=True) < 0, -1, 1), variances / total)
