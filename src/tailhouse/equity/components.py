"""Principal components of windows of returns."""

from typing import NamedTuple

import numpy as np

from tailhouse.numerics.arrays import Booleans, Floats, Integers


class Components(NamedTuple):
    """`loadings` is (windows, assets, components); `variance_shares` is (windows, components)."""

    loadings: Floats
    variance_shares: Floats


class Windows(NamedTuple):
    """Windows of a panel along the first axis, in the order of their last rows, `ends`."""

    ends: Integers
    status: np.ndarray
    asset_count: Integers
    returns: Floats
    """The components' excess returns, windows by days by components. They are zero unless the status is `ok`."""
    loadings: Floats
    """Windows by assets by components, NaN for an asset that is left out."""
    variance_shares: Floats

    def ending_at(self, ends: Integers) -> "Windows":
        rows = np.searchsorted(self.ends, ends)
        return Windows._make(field[rows] for field in self)


def decompose(
    returns: Floats,
    risk_free: Floats,
    ends: Integers,
    day_count: int,
    count: int | None,
    is_member: Booleans | bool = True,
) -> Windows:
    """The first `count` components of the windows that end at the sorted rows `ends` of `returns`, days by assets.

    A window takes the assets that have no NaN in it, among those that `is_member` marks (windows by assets). With a
    count of None the components are the assets themselves.
    """
    days = ends[:, None] + np.arange(1 - day_count, 1)
    is_taken = np.isfinite(returns)[days].all(axis=1) & is_member
    asset_count = is_taken.sum(axis=1)
    status = np.full(len(ends), "ok", object)
    status[asset_count < (count or 1)] = "too_few_assets"
    status[~np.isfinite(risk_free[days]).all(axis=1)] = "no_risk_free_rate"

    basis = np.zeros((len(ends), day_count, count or returns.shape[1]))
    loadings = np.full((len(ends), returns.shape[1], count or 0), np.nan)
    shares = np.full((len(ends), count or 0), np.nan)
    alike: dict[bytes, list[int]] = {}
    for window in np.flatnonzero(status == "ok").tolist():
        alike.setdefault(is_taken[window].tobytes(), []).append(window)
    for windows in map(np.array, alike.values()):
        assets = np.flatnonzero(is_taken[windows[0]])
        complete = returns[days[windows]].take(assets, axis=2)
        excess = complete - risk_free[days[windows], None]
        if count:
            found = principal_components(complete, count)
            loadings[np.ix_(windows, assets)], shares[windows] = found
            basis[windows] = excess @ found.loadings
        else:
            basis[np.ix_(windows, np.arange(day_count), assets)] = excess
    lacks_rank = ~np.isfinite(basis).all(axis=(1, 2))
    status[lacks_rank], basis[lacks_rank], shares[lacks_rank] = "too_little_variation", 0, np.nan
    return Windows(ends, status, asset_count, basis, loadings, shares)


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
