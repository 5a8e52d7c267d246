"""Each asset's marginal expected shortfall at each month's end, from Arrow tables to Arrow tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_rows, to_panel
from tailhouse.estimates.tasks import run_tasks, task_rng
from tailhouse.numerics.arrays import Dates, Floats
from tailhouse.volatility.correlation import filter_correlation, fit_correlation
from tailhouse.volatility.fitting import MIN_DAYS, VolatilityFit, filter_volatility, fit_volatility, sample_problem
from tailhouse.volatility.systemic import (
    Crashes,
    Outlook,
    Process,
    long_run_shortfall,
    marginal_shortfall,
    own_shocks,
    simulate_crashes,
)

WINDOW_MONTHS = 120
SHORTFALLS = pa.schema(
    {"asset_id": pa.string(), "month": pa.date32()}
    | dict.fromkeys(("mes", "lrmes", "lrmes_standard_error", "volatility", "correlation", "beta"), pa.float64())
    | {"status": pa.string()}
)

Row = dict[str, Any]


class Design(NamedTuple):
    """The systemic event, and how closely it is estimated."""

    market_id: str
    fall: float
    horizon_days: int
    paths: int
    refit_months: int


class Vintage(NamedTuple):
    """The months that share parameters, which are estimated on the returns up to the end of `fit_month`."""

    fit_month: np.datetime64
    day_months: Dates
    """The month of each of the market's days, from the window's start to the last month wanted."""
    market: Floats
    assets: dict[str, tuple[Floats, list[np.datetime64]]]
    """Each asset's returns on those days, with NaN where it has none, and the months that are wanted of it."""


def estimate_shortfalls(returns: pa.Table, wanted: pa.Table, design: Design) -> pa.Table:
    """A row for each `asset_id` and `month` wanted. Assets have a `percent_return` only on the market's days."""
    results = run_tasks(
        partial(_estimate, design), _vintages(returns, wanted, design), "Systemic risk", holds_lock=True
    )
    return from_rows(SHORTFALLS, (row for rows in results for row in rows))


def _vintages(returns: pa.Table, wanted: pa.Table, design: Design) -> Iterator[Vintage]:
    if not len(wanted):
        return
    panel = to_panel(returns, "date", "asset_id", "percent_return")
    day_months, series = panel.dates.astype("datetime64[M]"), dict(zip(panel.names, panel.values.T, strict=True))
    plan: dict[np.datetime64, dict[str, list[np.datetime64]]] = defaultdict(lambda: defaultdict(list))
    for row in wanted.group_by("asset_id", use_threads=False).aggregate([("month", "list")]).to_pylist():
        asset_id, months = row["asset_id"], np.array(row["month_list"], "datetime64[M]")
        fit_months = _fit_months(months, day_months[np.isfinite(series[asset_id])], design.refit_months)
        for month, fit_month in zip(months, fit_months, strict=True):
            plan[fit_month][asset_id].append(month)
    for fit_month, assets in sorted(plan.items()):
        last_month = max(max(listed) for listed in assets.values())
        days = slice(*day_months.searchsorted(np.array([fit_month - WINDOW_MONTHS, last_month]), "right"))
        windows = {name: (series[name][days], listed) for name, listed in assets.items()}
        yield Vintage(fit_month, day_months[days], series[design.market_id][days], windows)


def _fit_months(months: Dates, return_months: Dates, refit_months: int) -> Dates:
    """Each month's last scheduled estimation. If the asset was too young then, the month in which it was old enough."""
    scheduled = months - (months.astype(int) + 1) % refit_months
    last_needed = return_months.searchsorted(scheduled - WINDOW_MONTHS, "right") + MIN_DAYS - 1
    old_enough = np.append(return_months, months.max() + 1)[np.minimum(last_needed, len(return_months))]
    return np.where(old_enough <= months, np.maximum(scheduled, old_enough), scheduled)


def _estimate(design: Design, vintage: Vintage) -> list[Row]:
    market = _fit_and_filter(vintage.market, vintage.day_months, vintage.fit_month)
    # All assets meet the same random numbers, so that noise moves their ranking less.
    uniforms = task_rng("systemic", vintage.fit_month).random((design.horizon_days, design.paths))
    rows = []
    for assets in _by_calendar(vintage):
        crashes: dict[np.datetime64, Crashes | None] = {}
        for asset_id in assets:
            returns, months = vintage.assets[asset_id]
            for month, outlook in zip(months, _outlooks(vintage, market, returns, months), strict=True):
                if isinstance(outlook, Outlook) and month not in crashes:
                    crashes[month] = simulate_crashes(outlook.market, design.fall, uniforms)
                found = {"status": outlook} if isinstance(outlook, str) else _shortfalls(outlook, crashes[month])
                rows.append({"asset_id": asset_id, "month": month.item(), **found})
    return rows


def _by_calendar(vintage: Vintage) -> list[list[str]]:
    """Groups of assets that have returns on the same days, and so can share the market's paths."""
    groups = defaultdict(list)
    for asset_id, (returns, _) in vintage.assets.items():
        groups[np.isfinite(returns).tobytes()].append(asset_id)
    return list(groups.values())


def _fit_and_filter(returns: Floats, day_months: Dates, fit_month: np.datetime64) -> VolatilityFit | str:
    """TARCH over all the returns, with the parameters known at the end of `fit_month`; or else a status."""
    known = returns[day_months <= fit_month]
    if problem := sample_problem(known):
        return problem
    fit = fit_volatility(known, "tarch", "zero")
    if fit.status != "ok":
        return fit.status
    return filter_volatility(returns, "tarch", fit.parameters, start_variance=fit.start_variance)


def _outlooks(
    vintage: Vintage, market: VolatilityFit | str, returns: Floats, months: list[np.datetime64]
) -> Sequence[Outlook | str]:
    """What is known at the end of each month, or a status for each."""
    is_priced = np.isfinite(returns)
    day_months = vintage.day_months[is_priced]
    asset = _fit_and_filter(returns[is_priced], day_months, vintage.fit_month)
    if isinstance(asset, str):
        return [asset] * len(months)
    if isinstance(market, str):
        return [f"market_{market}"] * len(months)
    market_shocks, is_known = market.residuals[is_priced], day_months <= vintage.fit_month
    if not (dcc := fit_correlation(asset.residuals[is_known], market_shocks[is_known])):
        return ["not_converged"] * len(months)
    states = filter_correlation(asset.residuals, market_shocks, dcc)
    own = own_shocks(asset.residuals, market_shocks, states[:-1, 3])
    ends, market_ends = (days.searchsorted(np.array(months), "right") for days in (day_months, vintage.day_months))
    return [
        Outlook(_process(asset, end, own[:end]), _process(market, market_end, market_shocks[:end]), dcc, states[end])
        for end, market_end in zip(ends, market_ends, strict=True)
    ]


def _process(fit: VolatilityFit, day: int, shocks: Floats) -> Process:
    omega, alpha, gamma, beta = (fit.parameters[name] for name in ("omega", "alpha", "gamma", "beta"))
    return Process((omega, alpha, gamma, beta), float(fit.volatilities[day]) ** 2, shocks)


def _shortfalls(outlook: Outlook, crashes: Crashes | None) -> Row:
    asset, market, _, (*_, correlation) = outlook
    row = {
        "mes": marginal_shortfall(outlook),
        "volatility": (252 * asset.variance) ** 0.5 / 100,
        "correlation": correlation,
        "beta": correlation * (asset.variance / market.variance) ** 0.5,
    }
    if not crashes:
        return row | {"status": "too_few_crash_paths"}
    loss, error = long_run_shortfall(outlook, crashes)
    return row | {"lrmes": loss, "lrmes_standard_error": error, "status": "ok"}
