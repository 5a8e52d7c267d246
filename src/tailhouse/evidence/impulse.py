"""Responses to Cholesky shocks in a vector autoregression, with asymptotic standard errors."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.evidence.regression import RANK_TOLERANCE
from tailhouse.numerics.arrays import Floats


class ImpulseResponses(NamedTuple):
    """Shaped (horizons from 0, responding variable, shocked variable). NaN unless the status is `ok`."""

    responses: Floats
    standard_errors: Floats
    status: str


def impulse_responses(series: ArrayLike, lags: int = 12, horizon: int = 36) -> ImpulseResponses:
    """Responses to shocks of one standard deviation. `series` has consecutive months in rows and no gaps.

    A variable responds within the month only to those in earlier columns. The errors are Lütkepohl's, by the delta
    method.
    """
    values = np.asarray(series, dtype=float)
    if values.ndim != 2 or not np.isfinite(values).all() or lags < 1 or horizon < 0:
        raise ValueError("series must be a table without gaps, lags at least 1 and horizon at least 0.")
    count, size = len(values) - lags, values.shape[1]
    width = size * lags + 1
    if count < 2 * width:
        return failed_responses("short_sample", horizon, size)
    lagged = [values[lags - lag : len(values) - lag] for lag in range(1, lags + 1)]
    triangle = np.asarray(np.linalg.qr(np.column_stack([np.ones(count), *lagged, values[lags:]]), mode="r"))
    if (np.abs(np.diag(triangle)) <= RANK_TOLERANCE * np.linalg.norm(triangle, axis=0)).any():
        return failed_responses("collinear", horizon, size)

    # The one factorisation gives the coefficients, their covariance and the residuals' Cholesky factor.
    inverse = np.linalg.inv(triangle[:width, :width])[1:]
    coefficients = inverse @ triangle[:width, width:]
    impact = triangle[width:, width:].T * np.sign(np.diag(triangle)[width:]) / np.sqrt(count - width)
    states = np.zeros((horizon + 1, width - 1, size))
    states[0, :size] = impact
    for step in range(horizon):
        states[step + 1] = np.vstack([coefficients.T @ states[step], states[step, :-size]])
    responses = states[:, :size]

    squares = responses**2
    variances = (squares[..., ::-1].cumsum(axis=-1)[..., ::-1] - squares / 2) / count
    # An error in the coefficients acts on the state of step m, and reaches step h through the response at h - 1 - m.
    whitened = (inverse.T @ states).transpose(2, 0, 1)
    by_shock = whitened @ whitened.transpose(0, 2, 1)
    by_variable = responses.transpose(1, 0, 2) @ responses.transpose(1, 2, 0)
    for step in range(1, horizon + 1):
        backward = by_variable[:, step - 1 :: -1, step - 1 :: -1].reshape(size, -1)
        variances[step] += backward @ by_shock[:, :step, :step].reshape(size, -1).T
    return ImpulseResponses(responses, np.sqrt(variances), "ok")


def failed_responses(status: str, horizon: int, size: int) -> ImpulseResponses:
    """Responses that could not be estimated."""
    nothing = np.full((horizon + 1, size, size), np.nan)
    return ImpulseResponses(nothing, nothing, status)
