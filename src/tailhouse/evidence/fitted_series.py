"""Indicators that must be estimated from others. Both use their whole sample, so neither is real-time."""

import numpy as np

from tailhouse.evidence.calendar import MONTHS_A_YEAR, lead
from tailhouse.evidence.regression import newey_west_ols
from tailhouse.numerics.arrays import Floats
from tailhouse.numerics.trend import hodrick_prescott

EVENT_DEVIATIONS = 1.65


def cochrane_piazzesi(forward_rates: Floats, excess_returns: Floats) -> Floats:
    """The blend of forward rates that best predicts bonds' mean excess return over the next year.

    Rows are consecutive months, and each annual return is dated by the month in which it ends.
    """
    fit = newey_west_ols(lead(excess_returns.mean(axis=1), MONTHS_A_YEAR), forward_rates, lags=0)
    return fit.estimates[0] + forward_rates @ fit.estimates[1:]


def volatility_events(volatility: Floats) -> Floats:
    """Bloom's indicator: 1 at the peak of each run of months 1.65 standard deviations above the trend, else 0."""
    cycle = volatility - hodrick_prescott(volatility)
    events = 0 * cycle
    if np.isfinite(cycle).any():
        high = np.flatnonzero(cycle > EVENT_DEVIATIONS * np.nanstd(cycle, ddof=1))
        for run in filter(len, np.split(high, np.flatnonzero(np.diff(high) > 1) + 1)):
            events[run[volatility[run].argmax()]] = 1
    return np.abs(events)
