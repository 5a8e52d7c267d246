"""Term structures and default risk for each request, from Arrow tables to Arrow tables."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_columns, stack
from tailhouse.errors import UserError
from tailhouse.estimates.tasks import run_tasks, task_rng
from tailhouse.estimates.volatility.samples import KEY, Request, Sample, gather, grouped
from tailhouse.numerics.arrays import Floats, Integers
from tailhouse.volatility.defaults import DefaultRisk, default_risk
from tailhouse.volatility.fitting import MIN_DAYS, MIN_DAYS_FOR_A_YEAR, VolatilityFit
from tailhouse.volatility.moments import historical_skewness
from tailhouse.volatility.simulation import Paths, normal_shocks, run_paths, shared_shocks
from tailhouse.volatility.term_structure import MIN_TAIL_PATHS, TermStructure, measure_paths
from tailhouse.volatility.uncertainty import value_at_risk_band

LONG_RUN = {"analysis": "real_time", "model": "tarch", "innovations": "bootstrap", "tail_probability": 0.01}
LONG_RUN_DAYS = 252
BAND = ("value_at_risk_low", "value_at_risk_high")
STATISTICS = (*TermStructure._fields[1:], "data_skewness", *DefaultRisk._fields[1:], *BAND)
SIMULATED = pa.schema(
    {
        **KEY,
        "analysis": pa.string(),
        "innovations": pa.string(),
        "horizon_days": pa.int32(),
        "tail_probability": pa.float64(),
        "path_count": pa.int32(),
        "status": pa.string(),
        **dict.fromkeys(STATISTICS, pa.float64()),
    }
)


class Settings(NamedTuple):
    paths: int
    default_probability: float = 0.01
    idiosyncratic_volatility: float = 0.40
    min_days: int = MIN_DAYS


def estimate_risk(samples: pa.Table, requests: pa.Table, settings: Settings) -> pa.Table:
    """A row for each horizon of each request for a term structure or for defaults. The two share their paths."""
    return _estimate(samples, requests, settings, "Term structures")


def estimate_forecasts(samples: pa.Table, requests: pa.Table, paths: int) -> pa.Table:
    """The same for real-time requests."""
    return _estimate(samples, requests, Settings(paths, min_days=MIN_DAYS_FOR_A_YEAR), "Real-time forecasts")


def simulate_sample(sample: Sample, settings: Settings) -> pa.Table:
    """The rows of one sample. Every model and date meets the same draws, so their differences are not noise."""
    fits = {key: sample.fit(listed[0], settings.min_days) for key, listed in grouped(sample.requests, "model").items()}
    horizons = _horizons(sample.requests)
    data_skewness = np.full(horizons[-1] + 1, np.nan)
    if any(fit for fit, _ in fits.values()):
        data_skewness[horizons] = historical_skewness(sample.returns, horizons)

    normals: list[Floats] = []
    tables = []
    for (innovations, model), requests in grouped(sample.requests, "innovations", "model").items():
        fit, status = fits[(model,)]
        results: Iterator[tuple[Request, dict[str, Any]]] = ((request, {}) for request in requests)
        if fit and innovations == "normal":
            normals = normals or list(
                normal_shocks(horizons[-1], settings.paths, task_rng("volatility paths", "normal"))
            )
            results = _measure(fit, normals.__iter__, requests, settings)
        elif fit:
            results = _measure(fit, partial(shared_shocks, fit, horizons[-1], settings.paths), requests, settings)
        for request, statistics in results:
            columns = {**request, "path_count": settings.paths, "data_skewness": data_skewness[request["horizon_days"]]}
            tables.append(_rows(columns, statistics, status))
    return stack(SIMULATED, tables)


def _estimate(samples: pa.Table, requests: pa.Table, settings: Settings, label: str) -> pa.Table:
    thinnest = min(requests["tail_probability"].to_pylist(), default=1)
    if thinnest * settings.paths < MIN_TAIL_PATHS:
        raise UserError(
            f"volatility_specs.csv asks for a tail probability of {thinnest}, which {settings.paths:,} paths"
            f" cannot measure. Raise the variable volatility_paths to {MIN_TAIL_PATHS / thinnest:,.0f}."
        )
    # An update has one sample, and this lets it use two cores.
    tasks = [
        sample._replace(requests=alike)
        for sample in gather(samples, requests)
        for alike in grouped(sample.requests, "innovations").values()
    ]
    tables = run_tasks(partial(simulate_sample, settings=settings), tasks, label, holds_lock=True)
    return stack(SIMULATED, tables).combine_chunks()


def _measure(
    fit: VolatilityFit, shocks: Callable[..., Iterator[Floats]], requests: list[Request], settings: Settings
) -> Iterator[tuple[Request, dict[str, Any]]]:
    paths = run_paths(fit, _horizons(requests), shocks(), np.full(settings.paths, fit.states[-1]))
    for request in requests:
        if request["analysis"] == "defaults":
            market = Paths._make(field[np.isin(paths.horizons, request["horizon_days"])] for field in paths)
            firms = settings.default_probability, settings.idiosyncratic_volatility
            yield request, default_risk(market, request["tail_probability"], *firms)._asdict()
    if wanted := [request for request in requests if request["analysis"] != "defaults"]:
        structures = measure_paths(paths, [request["tail_probability"] for request in wanted])
        for request, structure in zip(wanted, structures, strict=True):
            rows = np.isin(paths.horizons, request["horizon_days"])
            statistics = structure._asdict()
            if LONG_RUN.items() <= request.items() and (is_year := paths.horizons == LONG_RUN_DAYS).any():
                [year] = paths.log_returns[is_year]
                band = value_at_risk_band(fit, year, shocks, LONG_RUN_DAYS, request["tail_probability"])
                statistics |= {name: np.where(is_year, end, np.nan) for name, end in zip(BAND, band, strict=True)}
            yield request, {name: values[rows] for name, values in statistics.items()}


def _rows(columns: dict[str, Any], statistics: dict[str, Any], status: str) -> pa.Table:
    """An explosive model can overflow on some path, and then its horizon has no statistics."""
    statuses: Any = status
    if statistics:
        is_finite = np.isfinite(statistics["skewness" if "skewness" in statistics else "default_correlation"])
        statistics = {
            name: np.where(is_finite & np.isfinite(values), values, np.nan)
            for name, values in statistics.items()
            if name in STATISTICS
        }
        statuses = np.where(is_finite, "ok", "explosive")
    return from_columns(SIMULATED, **{**dict.fromkeys(STATISTICS), **columns, **statistics, "status": statuses})


def _horizons(requests: list[Request]) -> Integers:
    return np.unique(np.concatenate([request["horizon_days"] for request in requests]))
