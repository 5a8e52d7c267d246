"""Tail risk from stock returns."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tailhouse.api.checks import dates_of, numbers, require_days, require_oldest_first, whole
from tailhouse.equity import catfin as cross_section
from tailhouse.equity.hellinger import HellingerSpec, tail_risk_of_windows

VALUES_A_BATCH = 2_000_000


def hellinger_tail_risk(
    returns: pd.DataFrame | ArrayLike,
    risk_free: pd.Series | ArrayLike = 0.0,
    *,
    gamma: float = -0.5,
    components: int = 5,
    window_days: int = 30,
    level: float = 0.10,
) -> pd.DataFrame:
    """`tail_risk`, `pricing_error`, `asset_count` and `status` for each day that ends a full window.

    `returns` is days by assets, in decimals and oldest first. An asset is left out of a window in which it has a NaN.
    `risk_free` is the daily return: one number, one a day, or a series that is matched by its index.
    """
    frame = pd.DataFrame(returns)
    values = numbers(frame, "returns")
    require_oldest_first(frame.index)
    if (dates := dates_of(frame)) is not None:
        require_days(dates)
    if (values < -1).any():
        raise ValueError(f"returns holds {np.nanmin(values):g}, which is below -100%. Give decimals, not percent.")
    components, window_days = whole(components, "components"), whole(window_days, "window_days")
    if not (1 <= components < window_days <= len(frame) and 0 < level < 1 and np.isfinite(gamma)):
        raise ValueError(
            f"It takes 1 <= components < window_days <= the {len(frame)} rows of returns, "
            "a level between 0 and 1, and a finite gamma."
        )
    rates = numbers(pd.DataFrame(pd.Series(risk_free, frame.index)), "risk_free")[:, 0]
    spec = HellingerSpec(gamma, components, window_days, level)
    windows = np.arange(len(frame) - window_days + 1)[:, None] + np.arange(window_days)
    rows = [
        (window.tail_risk, window.pricing_error, window.asset_count, window.status)
        for days in np.array_split(windows, 1 + values.size * window_days // VALUES_A_BATCH)
        for window in tail_risk_of_windows(values[days], rates[days], spec)
    ]
    return pd.DataFrame(rows, frame.index[window_days - 1 :], ["tail_risk", "pricing_error", "asset_count", "status"])


def catfin(excess_returns: ArrayLike, level: float = 0.01) -> cross_section.Catfin:
    """The `level` value at risk by three methods, from one return for each firm, in decimals. NaN is left out."""
    returns = np.asarray(excess_returns, dtype=float)
    if len(known := returns[np.isfinite(returns)]):
        worst, lower, upper = np.quantile(known, [0.05, 0.25, 0.75])
        # A few log returns may lie below -1, but not a twentieth of a month's.
        if worst < -1 or upper - lower > 2:
            raise ValueError("excess_returns must be decimals, not percent: -0.05 for a loss of 5%.")
    return cross_section.catfin(returns, level)
