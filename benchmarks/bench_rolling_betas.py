"""Rolling betas beside statsmodels' RollingOLS and cumulative sums in NumPy, on stocks with gaps."""

from collections.abc import Iterator

import numpy as np
from statsmodels.regression.rolling import RollingOLS

from benchmarks.timing import Result, best_of
from tailhouse.equity.betas import rolling_betas
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.arrays import Floats

MONTHS, STOCKS, WINDOW, MIN_MONTHS = 600, 500, 60, 36


def statsmodels_betas(returns: Floats, design: Floats) -> Floats:
    """Its quickest way: estimates only, over no more than each stock's own life."""
    betas = np.full(returns.shape, np.nan)
    for stock, history in enumerate(returns.T):
        listed = np.flatnonzero(np.isfinite(history))
        life = slice(listed[0], listed[-1] + 1)
        model = RollingOLS(history[life], design[life], WINDOW, min_nobs=MIN_MONTHS, expanding=True)
        betas[life, stock] = model.fit(params_only=True).params[:, 1]
    return betas


def cumulative_betas(returns: Floats, design: Floats) -> Floats:
    """Normal equations from differences of cumulative sums. Stocks without a gap share their window's inverse."""

    def in_window(values: Floats) -> Floats:
        sums = np.cumsum(values, axis=0)
        return np.concatenate([sums[:WINDOW], sums[WINDOW:] - sums[:-WINDOW]])

    is_present, width = np.isfinite(returns), design.shape[1]
    counts, squares = in_window(is_present), design[:, :, None] * design[:, None]
    products = in_window(np.where(is_present, returns, 0)[:, :, None] * design[:, None])
    betas = np.full(returns.shape, np.nan)
    weights = np.linalg.inv(in_window(squares)[WINDOW - 1 :])[:, :, [1]]
    betas[WINDOW - 1 :] = (
        np.where(counts == WINDOW, 1, np.nan)[WINDOW - 1 :] * (products[WINDOW - 1 :] @ weights)[:, :, 0]
    )
    has_gaps = is_present & (counts >= MIN_MONTHS) & (counts < WINDOW)
    for month in np.flatnonzero(has_gaps.any(axis=1)):
        rows, stocks = slice(max(month - WINDOW + 1, 0), month + 1), np.flatnonzero(has_gaps[month])
        moments = is_present[rows, stocks].T @ squares[rows].reshape(-1, width**2)
        solved = np.linalg.solve(moments.reshape(-1, width, width), products[month, stocks, :, None])
        betas[month, stocks] = solved[:, 1, 0]
    return betas


def run() -> Iterator[Result]:
    rng = task_rng("bench", "rolling_betas")
    series = rng.normal(0, 0.04, (MONTHS, 4))
    returns = series @ rng.normal(0.5, 1, (4, STOCKS)) + rng.normal(0, 0.1, (MONTHS, STOCKS))
    age = np.arange(MONTHS)[:, None] - rng.integers(0, MONTHS - 120, STOCKS)
    returns[(age < 0) | (age > rng.integers(120, 480, STOCKS)) | (rng.random(returns.shape) < 0.005)] = np.nan

    def ours() -> Floats:
        return rolling_betas(returns, series[:, 0], series[:, 1:], window=WINDOW, min_months=MIN_MONTHS).betas

    seconds, betas = best_of(5, ours)
    design = np.column_stack([np.ones(MONTHS), series])
    peer_seconds, theirs = best_of(2, lambda: statsmodels_betas(returns, design))
    numpy_seconds, by_numpy = best_of(5, lambda: cumulative_betas(returns, design))
    first, second = (np.abs(betas - peer)[np.isfinite(betas)].max() for peer in (theirs, by_numpy))
    detail = (
        f"{np.isfinite(betas).sum():,} regressions on five regressors over {WINDOW} months; "
        f"the peers agree to {first:.0e} and {second:.0e}."
    )
    peers = "statsmodels RollingOLS", peer_seconds, detail, "cumulative sums in NumPy", numpy_seconds
    yield Result("rolling_betas", seconds, *peers)
