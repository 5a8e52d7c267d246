"""The model's parameters and latent paths, from Arrow tables to Arrow tables."""

from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_columns, from_rows, stack
from tailhouse.credit.average_firm import TENORS, AverageFirm, curve_beliefs
from tailhouse.credit.contracts import Contracts, price_legs, through
from tailhouse.credit.firms import Density, Firm, fit_firm, has_enough_history
from tailhouse.credit.identification import Alternative, identify
from tailhouse.credit.matching import UNESTIMATED, match_five_year
from tailhouse.credit.regimes import Beliefs
from tailhouse.estimates.credit.curves import SURVIVALS, day_contracts, discounts_by_day, matrix, runs
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Floats

WEEKDAYS_A_YEAR = 261
BELIEF_COLUMNS = ("frailty_probability", "extreme_probability")

SAMPLE = {"first_date": pa.date32(), "last_date": pa.date32(), "day_count": pa.int32()}
REGIMES = pa.schema(
    {
        **SAMPLE,
        **dict.fromkeys((*AverageFirm._fields, "rmse", "normal_intensity_low", "normal_intensity_high"), pa.float64()),
        "alternatives": pa.list_(pa.list_(pa.float64())),
        **dict.fromkeys(("status", "parameters_on_bound"), pa.string()),
    }
)
FIRMS = pa.schema(
    {
        "entity_id": pa.string(),
        **SAMPLE,
        **dict.fromkeys((*Firm._fields, "pricing_error", "log_likelihood"), pa.float64()),
        **dict.fromkeys(("status", "parameters_on_bound"), pa.string()),
    }
)
BELIEFS = pa.schema(
    {
        "date": pa.date32(),
        "is_month_end": pa.bool_(),
        "firm_count": pa.int32(),
        **dict.fromkeys(BELIEF_COLUMNS, pa.float64()),
        **dict.fromkeys(("survival", "model_survival", "spreads", "model_spreads"), pa.list_(pa.float64())),
        "status": pa.string(),
    }
)
PATHS = pa.schema(
    {
        "entity_id": pa.string(),
        "date": pa.date32(),
        "idiosyncratic_intensity": pa.float64(),
        "is_in_pool": pa.bool_(),
        "status": pa.string(),
        **dict.fromkeys(("frailty_exposure", "survival_5y"), pa.float64()),
    }
)


def estimate_regimes(average_curves: pa.Table, normal_intensity: float | None = None) -> pa.Table:
    """The one row of the average firm's parameters: the published ones if there are too few complete curves."""
    curves = average_curves.sort_by("date")
    found = identify(matrix(curves, SURVIVALS), normal_intensity)
    row = {
        **found.parameters._asdict(),
        **dict(zip(("normal_intensity_low", "normal_intensity_high"), found.normal_range, strict=True)),
        "alternatives": [[*parameters, place] for parameters, place in found.alternatives],
    }
    if found.fit is None:
        return from_rows(REGIMES, [row | _sample(curves) | {"status": "published_parameters"}])
    estimated = [name for name in found.fit.on_bound if name != "normal_intensity" or normal_intensity is None]
    status = "not_converged" if not found.fit.is_converged else "on_bound" if estimated else "ok"
    sample = _sample(curves.filter(pc.field("survival_10y").is_valid()))
    return from_rows(REGIMES, [row | sample | _verdict(status, estimated) | {"rmse": found.fit.rmse}])


def estimate_beliefs(regimes: pa.Table, days: pa.Table, discount_curves: pa.Table) -> pa.Table:
    """Each day's beliefs, with the average firm's curve in the data and in the model."""
    average, discounts, survival = average_firm(regimes), discounts_by_day(discount_curves), matrix(days, SURVIVALS)
    beliefs, is_exact = curve_beliefs(average, survival)
    both = np.stack([survival, average.survival(beliefs)], axis=1)
    parameter_status, rows = regimes["status"][0].as_py(), []
    for day, curves, exact, *believed in zip(days.to_pylist(), both, is_exact, *np.asarray(beliefs), strict=True):
        spreads = _par_spreads(day_contracts(day["date"], discounts), curves)
        applies = {parameter_status: parameter_status != "ok", "five_year_only": not day["firm_count"]}
        caveats = [status for status, is_true in (applies | {"outside_model": not exact}).items() if is_true]
        rows.append(
            day
            | dict(zip(BELIEF_COLUMNS, believed, strict=True))
            | {"survival": curves[0], "model_survival": curves[1], "spreads": spreads[0], "model_spreads": spreads[1]}
            | {"status": (", ".join(caveats) or "ok") if day["survival_5y"] is not None else "no_complete_curve"}
        )
    return from_rows(BELIEFS, rows)


def estimate_firms(regimes: pa.Table, average_curves: pa.Table, curves: pa.Table, density: Density) -> pa.Table:
    """A row for each firm in `curves`, which are on the days of `average_curves` and in order of entity and date."""
    average, days = average_firm(regimes), average_curves.sort_by("date")
    beliefs = np.array(curve_beliefs(average, matrix(days, SURVIVALS)).beliefs)
    places = np.searchsorted(days["date"].to_numpy(), curves["date"].to_numpy())
    tasks = [(curves.take(np.r_[rows]), beliefs[:, places[rows]]) for _, rows in runs(curves["entity_id"])]
    return from_rows(FIRMS, run_tasks(partial(_estimate_firm, average, density), tasks, "CDS firms", holds_lock=True))


def idiosyncratic_paths(regimes: pa.Table, firms: pa.Table, curves: pa.Table) -> pa.Table:
    """Each firm's own intensity and exposure on each day. `curves` also holds the beliefs, and is in entity order."""
    average, tables = average_firm(regimes), []
    estimated = estimated_firms(firms)
    for entity_id, rows in runs(curves["entity_id"]):
        days = curves[rows]
        firm = estimated.get(entity_id, UNESTIMATED)
        frail, severe, five_year = matrix(days, (*BELIEF_COLUMNS, "survival_5y")).T
        exposure, path = match_five_year(average, Beliefs(frail, severe), firm, five_year)
        status = np.where(np.isnan(path), "no_beliefs", "ok" if entity_id in estimated else "level_matched")
        carried = {name: days[name] for name in ("entity_id", "date", "is_in_pool", "survival_5y")}
        matched = {"idiosyncratic_intensity": path, "frailty_exposure": exposure}
        tables.append(from_columns(PATHS, **carried, **matched, status=status))
    return stack(PATHS, tables)


def average_firm(regimes: pa.Table) -> AverageFirm:
    return AverageFirm(*(regimes[name][0].as_py() for name in AverageFirm._fields))


def alternatives(regimes: pa.Table) -> list[Alternative]:
    return [Alternative(AverageFirm(*values), place) for *values, place in regimes["alternatives"][0].as_py()]


def estimated_firms(firms: pa.Table) -> dict[str, Firm]:
    """The firms whose estimation succeeded, by entity."""
    rows = (row for row in firms.to_pylist() if row["status"] == "ok")
    return {row["entity_id"]: Firm(*(row[name] for name in Firm._fields)) for row in rows}


def _estimate_firm(average: AverageFirm, density: Density, task: tuple[pa.Table, Floats]) -> dict[str, Any]:
    curves, beliefs = task
    row = {"entity_id": curves["entity_id"][0].as_py(), **_sample(curves)}
    # A quote dated on a weekend still comes a step after the one before it.
    dates = curves["date"].to_numpy()
    years = np.append(0, np.maximum(np.busday_count(dates[:-1], dates[1:]), 1).cumsum()) / WEEKDAYS_A_YEAR
    survival = matrix(curves, SURVIVALS)
    if not has_enough_history(years, survival):
        return row | {"status": "too_few_days"}
    fit = fit_firm(average, Beliefs(*beliefs), years, survival, density)
    if not fit.is_converged:
        return row | {"status": "not_converged"}
    return row | fit.parameters._asdict() | fit._asdict() | _verdict("ok", fit.on_bound)


def _verdict(status: str, on_bound: list[str]) -> dict[str, Any]:
    return {"status": status, "parameters_on_bound": ", ".join(on_bound) or None}


def _sample(curves: pa.Table) -> dict[str, Any]:
    dates = curves["date"].to_pylist()
    return {"first_date": min(dates, default=None), "last_date": max(dates, default=None), "day_count": len(dates)}


def _par_spreads(contracts: Contracts, curves: Floats) -> Floats:
    """Of curves given at the tenors, with constant hazards between those that they have. The others stay NaN."""

    def log_survival(curve: Floats) -> Floats:
        is_known = np.isfinite(curve) | np.isnan(curve).all()
        return through(
            np.append(0.0, np.array(TENORS)[is_known]), np.append(0, np.log(curve[is_known])), contracts.years
        )

    spreads = price_legs(contracts, np.exp([log_survival(curve) for curve in curves])).par_spreads
    return np.where(np.isnan(curves), np.nan, spreads)
