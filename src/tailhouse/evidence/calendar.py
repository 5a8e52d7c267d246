"""Leads, lags and sums of a series whose rows are consecutive months, with NaN in its gaps."""

import numpy as np

from tailhouse.numerics.arrays import Floats

MONTHS_A_YEAR = 12


def lead(values: Floats, months: int) -> Floats:
    """Each row takes the value of `months` later; a negative number gives a lag."""
    shifted = np.full(values.shape, np.nan)
    kept = max(len(values) - abs(months), 0)
    if months >= 0:
        shifted[:kept] = values[len(values) - kept :]
    else:
        shifted[len(values) - kept :] = values[:kept]
    return shifted


def trailing_return(log_returns: Floats, months: int) -> Floats:
    """The annualised sum over the `months` that end with each row. A gap among them gives NaN."""
    padded = np.concatenate([np.full(months, np.nan), log_returns])
    return np.convolve(padded, np.full(months, MONTHS_A_YEAR / months), "valid")[1:]


def future_return(log_returns: Floats, months: int) -> Floats:
    """The annualised sum over the `months` that follow each row."""
    return lead(trailing_return(log_returns, months), months)
