"""A sort on betas from end to end: the regression, who is eligible, and the portfolios' returns."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from tailhouse.equity.betas import RollingBetas, rolling_betas
from tailhouse.equity.portfolios import Memberships, assign_portfolios, portfolio_means, portfolio_returns
from tailhouse.numerics.arrays import Booleans, Floats

LONG_SHORT = "high_minus_low"


@dataclass(frozen=True)
class SortSpec:
    """The choices behind a sort. The defaults are those for Almeida, Ardison, Garcia and Vicente."""

    timing: Literal["contemporaneous", "predictive"] = "contemporaneous"
    """A predictive beta regresses a month's return on the month before's measure."""
    regressor: Literal["level", "change"] = "level"
    returns: Literal["simple", "log"] = "simple"
    window_months: int = 60
    min_months: int = 36
    portfolios: int = 10
    breakpoints: Literal["all", "nyse"] = "all"
    weights: Literal["equal", "value"] = "equal"
    price_floor: float | None = None
    holding_months: int = 1


class Stocks(NamedTuple):
    """Consecutive months by stocks, as of each month's end."""

    returns: Floats
    market_caps: Floats
    prices: Floats
    is_nyse: Booleans
    is_delisting: Booleans


class Series(NamedTuple):
    """What the returns are regressed on, for the same months. `controls` has a column for each."""

    measure: Floats
    controls: Floats
    risk_free: Floats


class Formation(NamedTuple):
    """The state of a sort at each month's end. `status` says why a month with betas has no portfolios."""

    fit: RollingBetas
    memberships: Memberships
    status: np.ndarray


class Holdings(NamedTuple):
    """Months by portfolios, the last being the highest less the lowest. Betas and caps are as at formation."""

    total_return: Floats
    stock_count: Floats
    formation_beta: Floats
    mean_market_cap: Floats
    status: np.ndarray


def regressor_of(measure: Floats, spec: SortSpec) -> Floats:
    """What stands beside each month's return."""
    values = measure - _lagged(measure, 1) if spec.regressor == "change" else measure
    return _lagged(values, 1) if spec.timing == "predictive" else values


def excess_of(returns: Floats, risk_free: Floats, spec: SortSpec) -> Floats:
    """Months by assets. A total loss has no logarithm, and counts as a gap."""
    if spec.returns == "simple":
        return returns - risk_free[:, None]
    with np.errstate(divide="ignore"):
        return np.log1p(returns) - np.log1p(risk_free)[:, None]


def form_portfolios(stocks: Stocks, series: Series, spec: SortSpec) -> Formation:
    """Estimate betas and sort on them, using nothing after each month."""
    fit = rolling_betas(
        excess_of(stocks.returns, series.risk_free, spec),
        regressor_of(series.measure, spec),
        series.controls,
        window=spec.window_months,
        min_months=spec.min_months,
    )
    is_eligible = np.isfinite(fit.betas) & ~stocks.is_delisting
    status = np.where(fit.observation_counts.any(axis=1), "too_few_stocks", "no_betas").astype(object)
    status[fit.observation_counts.any(axis=1) & np.isnan(fit.betas).all(axis=1)] = "collinear"

    def require(is_known: Booleans, reason: str) -> None:
        status[(status == "too_few_stocks") & ~is_known.any(axis=1)] = reason

    if spec.weights == "value":
        require(stocks.market_caps > 0, "no_market_caps")
        is_eligible &= stocks.market_caps > 0
    if spec.price_floor:
        require(stocks.prices > 0, "no_prices")
        is_eligible &= stocks.prices >= spec.price_floor
    if spec.breakpoints == "nyse":
        require(stocks.is_nyse, "no_nyse_stocks")
    signal = np.where(is_eligible, fit.betas, np.nan)
    memberships = assign_portfolios(signal, spec.portfolios, stocks.is_nyse if spec.breakpoints == "nyse" else None)
    status[memberships.any(axis=1)] = "ok"
    return Formation(fit, memberships, status)


def hold_portfolios(stocks: Stocks, formation: Formation, spec: SortSpec) -> Holdings:
    """What the portfolios earn. A month whose cohorts did not all have betas has the status `no_betas`."""
    weights = stocks.market_caps if spec.weights == "value" else None
    memberships, ages = formation.memberships, range(1, spec.holding_months + 1)
    returns, counts = portfolio_returns(stocks.returns, memberships, spec.portfolios, weights, spec.holding_months)
    betas, caps = (
        np.mean([_lagged(means.values, age) for age in ages], axis=0)
        for means in (
            portfolio_means(formation.fit.betas, memberships, spec.portfolios, weights),
            portfolio_means(stocks.market_caps, memberships, spec.portfolios),
        )
    )
    by_month = np.full(len(returns), "empty_portfolio", object)
    for age in ages:
        formed = _lagged(formation.status, age, "no_betas")
        by_month = np.where((formed == "ok") | (by_month == "no_betas"), by_month, formed)
    returns = np.column_stack([returns, returns[:, -1] - returns[:, 0]])
    ends = counts[:, -1] + counts[:, 0]
    return Holdings(
        returns,
        np.column_stack([counts, ends]),
        np.column_stack([betas, betas[:, -1] - betas[:, 0]]),
        np.column_stack([caps, np.full(len(caps), np.nan)]),
        np.where(np.isfinite(returns), "ok", by_month[:, None]),
    )


def _lagged(values: np.ndarray, months: int, fill: object = np.nan) -> np.ndarray:
    lagged = np.full_like(values, fill)
    lagged[months:] = values[: max(len(values) - months, 0)]
    return lagged
