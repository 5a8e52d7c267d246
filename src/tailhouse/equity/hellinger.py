"""Hellinger tail risk: the mean risk-neutral excess shortfall of a window's principal components."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from tailhouse.equity.components import principal_components
from tailhouse.equity.cressie_read import risk_neutral_probabilities
from tailhouse.equity.shortfall import left_tail
from tailhouse.numerics.arrays import Floats


@dataclass(frozen=True)
class HellingerSpec:
    """The choices behind the index. The defaults are the paper's."""

    gamma: float = -0.5
    components: int | None = 5
    """None takes the assets themselves."""
    window_days: int = 30
    level: float = 0.10
    probabilities: Literal["risk_neutral", "objective"] = "risk_neutral"
    statistic: Literal["shortfall", "var"] = "shortfall"
    pricing_penalty: float | None = None
    """None prices exactly."""


class WindowEstimate(NamedTuple):
    """One window's index. With a status other than `ok` the numbers are NaN and there are no probabilities."""

    status: str
    asset_count: int
    tail_risk: float = np.nan
    pricing_error: float = np.nan
    """The largest risk-neutral mean excess return of a component, in absolute value."""
    probabilities: Floats | None = None
    component_returns: Floats | None = None
    """Days by components."""
    variance_shares: Floats | None = None


def tail_risk_of_windows(returns: Floats, risk_free: Floats, spec: HellingerSpec) -> list[WindowEstimate]:
    """Estimate each window of `returns`, (windows, days, assets), with `risk_free` as (windows, days).

    An asset is left out of a window in which it has a NaN.
    """
    is_complete = np.asarray(np.isfinite(returns).all(axis=1))
    has_rate = np.isfinite(risk_free).all(axis=1)
    estimates = [WindowEstimate("no_risk_free_rate", int(count)) for count in is_complete.sum(axis=1)]
    alike: dict[bytes, list[int]] = {}
    for window in np.flatnonzero(has_rate):
        alike.setdefault(is_complete[window].tobytes(), []).append(int(window))
    for windows in alike.values():
        complete = np.ascontiguousarray(returns[windows][:, :, is_complete[windows[0]]])
        for index, estimate in zip(windows, _complete_windows(complete, risk_free[windows], spec), strict=True):
            estimates[index] = estimate
    return estimates


def _complete_windows(returns: Floats, risk_free: Floats, spec: HellingerSpec) -> list[WindowEstimate]:
    window_count, day_count, asset_count = returns.shape
    if asset_count < (spec.components or 1):
        return [WindowEstimate("too_few_assets", asset_count)] * window_count
    basis, shares = returns - risk_free[:, :, None], None
    if spec.components:
        loadings, shares = principal_components(returns, spec.components)
        basis = basis @ loadings
    has_rank = np.asarray(np.isfinite(basis).all(axis=(1, 2)))
    basis[~has_rank] = 0

    if spec.probabilities == "objective":
        probabilities, status = np.full((window_count, day_count), 1 / day_count), np.full(window_count, "ok")
    else:
        probabilities, status = risk_neutral_probabilities(basis, spec.gamma, spec.pricing_penalty or np.inf)
    status = np.where(has_rank, status, "too_little_variation")
    tail = left_tail(basis.transpose(0, 2, 1), probabilities[:, None], spec.level)
    index = (tail.value_at_risk if spec.statistic == "var" else tail.excess_shortfall).mean(axis=1)
    error = np.abs(probabilities[:, None] @ basis).max(axis=(1, 2))

    estimates = []
    for window in range(window_count):
        estimate = WindowEstimate(str(status[window]), asset_count)
        if shares is not None and has_rank[window]:
            estimate = estimate._replace(variance_shares=shares[window])
        if estimate.status == "ok":
            estimate = estimate._replace(
                tail_risk=index[window],
                pricing_error=error[window],
                probabilities=probabilities[window],
                component_returns=basis[window],
            )
        estimates.append(estimate)
    return estimates
