"""Checks of arguments that several public functions share."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tailhouse.numerics.arrays import Floats

MOST_YEARS = 100
HIGHEST_TYPICAL_VOLATILITY = 10
WIDEST_TYPICAL_GAP = pd.Timedelta(days=4)


def numbers(frame: pd.DataFrame, name: str) -> Floats:
    """pandas would turn a column of dates into numbers without a word."""
    for column, kind in frame.dtypes.items():
        if kind.kind not in "iuf":
            raise ValueError(f"{name} must hold only numbers, but its column {column!r} is of type {kind}.")
    values = frame.to_numpy(float, na_value=np.nan)
    if np.isinf(values).any():
        raise ValueError(f"{name} holds an infinite value. Use NaN where there is none.")
    return values


def whole(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise ValueError(f"{name} must be a whole number, not {value!r}.")
    return int(value)


def is_mostly_above(values: ArrayLike, limit: float) -> bool:
    """A wrong unit shows in most values. An extreme quote shows in few."""
    given = np.asarray(values, dtype=float)
    return bool(2 * (given > limit).sum() > np.isfinite(given).sum())


def require_years(years: ArrayLike, name: str) -> None:
    if (np.asarray(years, dtype=float) > MOST_YEARS).any():
        raise ValueError(f"{name} must be in years, and at most {MOST_YEARS}.")


def require_decimal_rate(rate: ArrayLike) -> None:
    if (np.abs(rate) >= 1).any():
        raise ValueError("rate must be a decimal: 0.05 for 5%.")


def require_decimal_volatility(volatility: ArrayLike, name: str) -> None:
    if is_mostly_above(volatility, HIGHEST_TYPICAL_VOLATILITY):
        raise ValueError(f"{name} must be in decimals: 0.2 for 20%.")


def dates_of(returns: object) -> pd.DatetimeIndex | None:
    """The dates in the index of a series or frame, if it has any."""
    if not isinstance(returns, pd.Series | pd.DataFrame):
        return None
    if isinstance(returns.index, pd.PeriodIndex):
        return returns.index.to_timestamp()
    if returns.index.inferred_type not in ("datetime64", "datetime", "date", "string"):
        return None
    dates = pd.to_datetime(returns.index, format="ISO8601", errors="coerce", utc=True)
    return None if dates.hasnans else dates


def require_oldest_first(index: pd.Index) -> None:
    if not (index.is_monotonic_increasing and index.is_unique):
        raise ValueError("returns must have one row a day, oldest first. Sort its index, and drop repeated days.")


def require_days(dates: pd.DatetimeIndex) -> None:
    require_oldest_first(dates)
    gap = dates.to_series().diff().median()
    if gap > WIDEST_TYPICAL_GAP or gap < pd.Timedelta(hours=12):
        apart = f"{gap.days} days" if gap.days else "less than a day"
        raise ValueError(f"returns must be daily, but its dates are typically {apart} apart.")
