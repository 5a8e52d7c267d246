"""Rolling regressions of many stocks on the same few series."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from tailhouse.numerics.arrays import Booleans, Floats, compiled

Counts = NDArray[np.int16]

# A regressor is redundant when the ones before it leave less than this share of its length unexplained.
RANK_TOLERANCE = 1e-6


class RollingBetas(NamedTuple):
    """Both are months by stocks, dated by the window's last month.

    The count is zero where no regression was run. A NaN beta beside a positive count means collinear regressors.
    """

    betas: Floats
    observation_counts: Counts


def rolling_betas(
    returns: ArrayLike, measure: ArrayLike, controls: ArrayLike | None = None, *, window: int = 60, min_months: int = 36
) -> RollingBetas:
    """Each stock's least-squares slope on `measure`, beside a constant and `controls`, in every trailing window.

    `returns` is months by stocks, `measure` has one value a month, and `controls` one column each. Rows are
    consecutive months, and NaN marks a gap. A stock gets a beta in a month in which it has a return, if the window
    holds `min_months` complete observations. A beta depends on nothing outside its window, not even by rounding.
    """
    panel, series = np.ascontiguousarray(returns, dtype=float), np.asarray(measure, dtype=float)
    others = np.empty((series.size, 0)) if controls is None else np.asarray(controls, dtype=float)
    if panel.ndim != 2 or series.shape != (len(panel),) or others.ndim not in (1, 2) or len(others) != len(panel):
        raise ValueError(
            "returns must be months by stocks, with a value of the measure and a row of controls for each month. "
            f"Their shapes are {panel.shape}, {series.shape} and {others.shape}."
        )
    design = np.column_stack([np.ones(len(series)), others, series])
    if not design.shape[1] < min_months <= window < 2**15:
        raise ValueError(f"min_months must exceed the {design.shape[1]} coefficients, and be at most the window.")
    # The stocks share each window's design, so it is made orthonormal once. A month that it lacks is a row of zeros.
    padded = np.vstack([np.full((window, design.shape[1]), np.nan), design])
    windows = sliding_window_view(padded, window, axis=0)[1:].transpose(0, 2, 1)
    is_known = np.isfinite(windows).all(axis=2)
    bases, triangles = np.linalg.qr(np.where(is_known[:, :, None], windows, 0))
    diagonals = np.diagonal(triangles, axis1=1, axis2=2)
    has_rank = (np.abs(diagonals) > RANK_TOLERANCE * np.linalg.norm(triangles, axis=1)).all(axis=1)
    bases, is_known = np.ascontiguousarray(bases), np.ascontiguousarray(is_known)
    slopes, counts = np.full(panel.shape, np.nan), np.zeros(panel.shape, np.int16)
    moments = np.empty((design.shape[1], design.shape[1] + 1))
    for month in np.flatnonzero(is_known.sum(axis=1) >= min_months).tolist():
        _last_slopes(panel, month, bases[month], is_known[month], min_months, moments, slopes[month], counts[month])
    slopes /= np.where(has_rank, diagonals[:, -1], np.nan)[:, None]
    return RollingBetas(slopes, counts)


@compiled
def _last_slopes(
    returns: Floats,
    month: int,
    basis: Floats,
    is_known: Booleans,
    min_months: int,
    moments: Floats,
    slopes: Floats,
    counts: Counts,
) -> None:
    """Each stock's coefficient on the last column of one window's basis. Without gaps it is a dot product."""
    first, known = month - len(basis) + 1, 0
    slopes.fill(0.0)
    for row in range(len(basis)):
        if is_known[row]:
            known += 1
            weight, values = basis[row, -1], returns[first + row]
            # Stocks are the inner loop, without a branch, so that the processor takes several at once.
            for stock in range(len(values)):
                is_present = abs(values[stock]) < np.inf
                slopes[stock] += weight * (values[stock] if is_present else 0.0)
                counts[stock] += is_present
    for stock in range(len(slopes)):
        if counts[stock] < min_months or not np.isfinite(returns[month, stock]):
            slopes[stock], counts[stock] = np.nan, 0
        elif counts[stock] < known:
            _fill_moments(moments, basis, is_known, returns[:, stock], first)
            slopes[stock] = _last_coefficient(moments)


@compiled
def _fill_moments(moments: Floats, basis: Floats, is_known: Booleans, returns: Floats, first: int) -> None:
    """A stock's normal equations: those of the whole window, which are the identity, less the months it lacks."""
    window, width = basis.shape
    moments.fill(0.0)
    for left in range(width):
        moments[left, left] = 1.0
    for row in range(window):
        if not is_known[row]:
            continue
        value = returns[first + row]
        if np.isfinite(value):
            for left in range(width):
                moments[left, width] += basis[row, left] * value
        else:
            for left in range(width):
                for right in range(left, width):
                    moments[left, right] -= basis[row, left] * basis[row, right]


@compiled
def _last_coefficient(moments: Floats) -> float:
    """Eliminate forward in the upper triangle of the normal equations, whose last column is their right side."""
    width = len(moments)
    for pivot in range(width):
        if moments[pivot, pivot] <= RANK_TOLERANCE**2:
            return np.nan
        for row in range(pivot + 1, width):
            ratio = moments[pivot, row] / moments[pivot, pivot]
            for column in range(row, width + 1):
                moments[row, column] -= ratio * moments[pivot, column]
    return moments[width - 1, width] / moments[width - 1, width - 1]
