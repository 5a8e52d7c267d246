"""Rolling betas beside statsmodels' RollingOLS, on stocks that list, delist and miss months."""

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


def run() -> Iterator[Result]:
    rng = task_rng("bench", "rolling_betas")
    series = rng.normal(0, 0.04, (MONTHS, 4))
    returns = series @ rng.normal(0.5, 1, (4, STOCKS)) + rng.normal(0, 0.1, (MONTHS, STOCKS))
    age = np.arange(MONTHS)[:, None] - rng.integers(0, MONTHS - 120, STOCKS)
    returns[(age < 0) | (age > rng.integers(120, 480, STOCKS)) | (rng.random(returns.shape) < 0.005)] = np.nan

    def ours() -> Floats:
        return rolling_betas(returns, series[:, 0], series[:, 1:], window=WINDOW, min_months=MIN_MONTHS).betas

    seconds, betas = best_of(5, ours)
    peer_seconds, theirs = best_of(2, lambda: statsmodels_betas(returns, np.column_stack([np.ones(MONTHS), series])))
    detail = (
        f"{np.isfinite(betas).sum():,} regressions on five regressors over {WINDOW} months; "
        f"they agree to {np.nanmax(np.abs(betas - theirs)):.0e}."
    )
    yield Result("rolling_betas", seconds, "statsmodels RollingOLS", peer_seconds, detail)
