"""Tail risk from stock returns."""

from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tailhouse.api.checks import dates_of, numbers, require_days, require_oldest_first, whole
from tailhouse.equity import catfin as cross_section
from tailhouse.equity.hellinger import VALUES_A_BATCH, HellingerSpec, tail_risk_at

HELLINGER_COLUMNS = ["tail_risk", "pricing_error", "asset_count", "status", "tail_risk_low", "tail_risk_high"]


def hellinger_tail_risk(
    returns: pd.DataFrame | ArrayLike,
    risk_free: pd.Series | ArrayLike = 0.0,
    *,
    gamma: float = -0.5,
    components: int = 5,
    window_days: int = 30,
    level: float = 0.10,
    signs: Literal["positive_sum", "both"] = "positive_sum",
    averaged_days: int = 1,
    scale: Literal["unit_length", "per_asset"] = "unit_length",
) -> pd.DataFrame:
    """`tail_risk`, `pricing_error`, `asset_count` and `status` for each day that ends a full window.

    `returns` is days by assets, in decimals and oldest first. An asset is left out of a window in which it has a NaN.
    `risk_free` is the daily return: one number, one a day, or a series that is matched by its index.

    `tail_risk_low` and `tail_risk_high` bound a 90% sampling band. `signs="both"` averages the two tails of each
    component after the first, `averaged_days` averages the windows that end on that many days, and `scale="per_asset"`
    divides the index by the square root of the number of assets.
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
    if not 1 <= whole(averaged_days, "averaged_days") <= len(frame) - window_days + 1:
        raise ValueError(f"averaged_days must lie between 1 and the {len(frame) - window_days + 1} windows of returns.")
    if signs not in ("positive_sum", "both") or scale not in ("unit_length", "per_asset"):
        raise ValueError("signs must be 'positive_sum' or 'both', and scale must be 'unit_length' or 'per_asset'.")
    rates = numbers(pd.DataFrame(pd.Series(risk_free, frame.index)), "risk_free")[:, 0]
    spec = HellingerSpec(gamma, components, window_days, level, signs=signs, averaged_days=averaged_days, scale=scale)
    ends, batches = np.arange(spec.days_needed - 1, len(frame)), []
    for batch in np.array_split(ends, min(1 + values.size * window_days // VALUES_A_BATCH, len(ends))):
        rows = slice(batch[0] - spec.days_needed + 1, batch[-1] + 1)
        estimates = tail_risk_at(values[rows], rates[rows], batch - rows.start, spec)
        batches.append(pd.DataFrame({name: getattr(estimates, name) for name in HELLINGER_COLUMNS}))
    return pd.concat(batches).set_axis(frame.index[spec.days_needed - 1 :])


def catfin(excess_returns: ArrayLike, level: float = 0.01) -> cross_section.Catfin:
    """The `level` value at risk by three methods, from one return for each firm, in decimals. NaN is left out."""
    returns = np.asarray(excess_returns, dtype=float)
    if len(known := returns[np.isfinite(returns)]):
        worst, lower, upper = np.quantile(known, [0.05, 0.25, 0.75])
        # A few log returns may lie below -1, but not a twentieth of a month's.
        if worst < -1 or upper - lower > 2:
            raise ValueError("excess_returns must be decimals, not percent: -0.05 for a loss of 5%.")
    return cross_section.catfin(returns, level)
