"""Responses to Cholesky shocks, from a vector autoregression or by local projections."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailhouse.evidence.loops import RANK_TOLERANCE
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
    design, status = _stacked(series, lags, horizon)
    count, size = len(design), np.shape(series)[1]
    width = size * lags + 1
    if status != "ok":
        return failed_responses(status, horizon, size)
    triangle = np.asarray(np.linalg.qr(design, mode="r"))
    if _is_redundant(triangle):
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


def local_projections(series: ArrayLike, shocks: list[int], lags: int = 12, horizon: int = 36) -> ImpulseResponses:
    """Jordà's responses to the same shocks, for the columns in `shocks`: one regression at each horizon.

    Each has the VAR's lags and the variables ordered before the shock as controls. Those lags leave the scores
    uncorrelated (Montiel Olea and Plagborg-Møller), so the errors are White's, scaled for the degrees of freedom.
    """
    design, status = _stacked(series, lags, horizon)
    count, size = len(design), np.shape(series)[1]
    width = size * lags + 1
    if status != "ok" or count - horizon < 2 * width:
        return failed_responses("short_sample", horizon, size)
    basis, triangle = np.linalg.qr(design)
    if _is_redundant(triangle):
        return failed_responses("collinear", horizon, size)
    responses, errors = np.full((2, horizon + 1, size, size), np.nan)
    for shock in shocks:
        columns = np.ascontiguousarray(basis[:, : width + shock + 1])
        scale = np.sign(triangle[width + shock, width + shock]) / np.sqrt(count - width)
        inverse = np.eye(columns.shape[1])
        for step in range(horizon + 1):
            if step:
                # Each horizon loses one month, which changes the inverse of the cross products by one outer product.
                lost = inverse @ columns[count - step]
                if (remainder := 1 - lost @ columns[count - step]) <= RANK_TOLERANCE:
                    return failed_responses("collinear", horizon, size)
                inverse += np.outer(lost, lost / remainder)
            used, outcomes = columns[: count - step], design[step:, width:]
            coefficients = inverse @ (used.T @ outcomes)
            scores = (used @ inverse[-1])[:, None] * (outcomes - used @ coefficients)
            responses[step, :, shock] = scale * coefficients[-1]
            errors[step, :, shock] = np.linalg.norm(scale * scores, axis=0) / np.sqrt(1 - len(inverse) / len(used))
        # On impact these are fixed by the ordering, and not estimated.
        responses[0, :shock, shock], errors[0, : shock + 1, shock] = 0, 0
    return ImpulseResponses(responses, errors, "ok")


def _stacked(series: ArrayLike, lags: int, horizon: int) -> tuple[Floats, str]:
    """A constant, the lags and then the series themselves, and whether there are enough months."""
    values = np.asarray(series, dtype=float)
    if values.ndim != 2 or not np.isfinite(values).all() or lags < 1 or horizon < 0:
        raise ValueError("series must be a table without gaps, lags at least 1 and horizon at least 0.")
    if len(values) - lags < 2 * (values.shape[1] * lags + 1):
        return values, "short_sample"
    lagged = [values[lags - lag : len(values) - lag] for lag in range(1, lags + 1)]
    return np.column_stack([np.ones(len(values) - lags), *lagged, values[lags:]]), "ok"


def _is_redundant(triangle: Floats) -> bool:
    return bool((np.abs(np.diag(triangle)) <= RANK_TOLERANCE * np.linalg.norm(triangle, axis=0)).any())


def failed_responses(status: str, horizon: int, size: int) -> ImpulseResponses:
    """Responses that could not be estimated."""
    nothing = np.full((horizon + 1, size, size), np.nan)
    return ImpulseResponses(nothing, nothing, status)
