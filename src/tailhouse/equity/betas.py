"""Rolling regressions of many stocks on the same few series."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from tailhouse.numerics.arrays import Booleans, Floats, Integers, dot, inlined, summing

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
    bases = np.ascontiguousarray(bases.transpose(0, 2, 1))
    slopes, counts = np.full(panel.shape, np.nan), np.zeros(panel.shape, np.int16)
    scales = np.where(has_rank, diagonals[:, -1], np.nan)
    _fill_slopes(panel, bases, scales, np.isfinite(padded).all(axis=1), min_months, slopes, counts)
    return RollingBetas(slopes, counts)


@summing
def _fill_slopes(
    returns: Floats, bases: Floats, scales: Floats, is_known: Booleans, min_months: int, slopes: Floats, counts: Counts
) -> None:
    """Each stock's coefficient on the last row of each month's basis, over its scale. Without gaps it is a dot product.

    `is_known` marks the months that the design has, after one window of months that it lacks.
    """
    month_count, width, window = bases.shape
    values, gaps = np.zeros(window + month_count), np.empty(month_count, np.int64)
    is_used, moments = np.zeros(window + month_count, np.bool_), np.empty((width, width + 1))
    for stock in range(returns.shape[1]):
        count = first_gap = gap_count = 0
        for month in range(month_count):
            value, last = returns[month, stock], window + month
            is_used[last] = is_known[last] and np.isfinite(value)
            values[last] = value if is_used[last] else 0.0
            count += is_used[last] - is_used[month]
            gaps[gap_count] = last
            gap_count += is_known[last] and not is_used[last]
            first_gap += first_gap < gap_count and gaps[first_gap] <= month
            if count >= min_months and np.isfinite(value):
                if first_gap == gap_count:
                    slope = dot(bases[month, width - 1], values[month + 1 :])
                else:
                    _fill_moments(moments, bases[month], values[month + 1 :], gaps[first_gap:gap_count], month + 1)
                    slope = _last_coefficient(moments)
                slopes[month, stock], counts[month, stock] = slope / scales[month], count


@inlined
def _fill_moments(moments: Floats, basis: Floats, values: Floats, gaps: Integers, first: int) -> None:
    """A stock's normal equations: those of the whole window, which are the identity, less the months it lacks."""
    width = len(basis)
    for left in range(width):
        moments[left, width] = dot(basis[left], values)
        for right in range(left, width):
            total = 0.0
            for gap in range(len(gaps)):
                column = np.uint64(gaps[gap] - first)
                total += basis[left, column] * basis[right, column]
            moments[left, right] = (left == right) - total


@inlined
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
