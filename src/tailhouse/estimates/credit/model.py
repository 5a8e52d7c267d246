"""The model's parameters and latent paths, from Arrow tables to Arrow tables."""

from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_columns, from_rows, stack
from tailhouse.credit.average_firm import MIN_DAYS, PUBLISHED, TENORS, AverageFirm, fit_average_firm, implied_beliefs
from tailhouse.credit.contracts import Contracts, price_legs, through
from tailhouse.credit.firms import Density, Firm, fit_firm, has_enough_history
from tailhouse.credit.regimes import Beliefs
from tailhouse.estimates.credit.curves import SURVIVALS, day_contracts, discounts_by_day, matrix, runs
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Floats

WEEKDAYS_A_YEAR = 261
BELIEF_COLUMNS = ("frailty_probability", "extreme_probability")

SAMPLE = {"first_date": pa.date32(), "last_date": pa.date32(), "day_count": pa.int32()}
REGIMES = pa.schema({**SAMPLE, **dict.fromkeys((*AverageFirm._fields, "rmse"), pa.float64()), "status": pa.string()})
FIRMS = pa.schema(
    {
        "entity_id": pa.string(),
        **SAMPLE,
        **dict.fromkeys((*Firm._fields, "pricing_error", "log_likelihood"), pa.float64()),
        "status": pa.string(),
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
    }
)


def estimate_regimes(average_curves: pa.Table) -> pa.Table:
    """The one row of the average firm's parameters: the published ones if the history is too short."""
    curves = average_curves.sort_by("date")
    if len(curves) < MIN_DAYS:
        return from_rows(REGIMES, [{**_sample(curves), **PUBLISHED._asdict(), "status": "published_parameters"}])
    fit = fit_average_firm(matrix(curves, SURVIVALS))
    status = "ok" if fit.is_converged else "not_converged"
    return from_rows(REGIMES, [{**_sample(curves), **fit.parameters._asdict(), "rmse": fit.rmse, "status": status}])


def estimate_beliefs(regimes: pa.Table, days: pa.Table, discount_curves: pa.Table) -> pa.Table:
    """Each day's beliefs, with the average firm's curve in the data and in the model."""
    average, discounts, survival = average_firm(regimes), discounts_by_day(discount_curves), matrix(days, SURVIVALS)
    beliefs, is_exact = implied_beliefs(average, survival[:, 1], survival[:, 3])
    both = np.stack([survival, average.survival(beliefs)], axis=1)
    parameter_status, rows = regimes["status"][0].as_py(), []
    for day, curves, exact, *believed in zip(days.to_pylist(), both, is_exact, *np.asarray(beliefs), strict=True):
        spreads = _par_spreads(day_contracts(day["date"], discounts), curves)
        caveats = [status for status in (parameter_status, "ok" if exact else "outside_model") if status != "ok"]
        rows.append(
            day
            | dict(zip(BELIEF_COLUMNS, believed, strict=True))
            | {"survival": curves[0], "model_survival": curves[1], "spreads": spreads[0], "model_spreads": spreads[1]}
            | {"status": (", ".join(caveats) or "ok") if day["firm_count"] else "no_complete_curve"}
        )
    return from_rows(BELIEFS, rows)


def estimate_firms(regimes: pa.Table, average_curves: pa.Table, curves: pa.Table, density: Density) -> pa.Table:
    """A row for each firm in `curves`, which are on the days of `average_curves` and in order of entity and date."""
    average, days = average_firm(regimes), average_curves.sort_by("date")
    beliefs = np.array(implied_beliefs(average, *matrix(days, SURVIVALS[1::2]).T).beliefs)
    places = np.searchsorted(days["date"].to_numpy(), curves["date"].to_numpy())
    tasks = [(curves.take(np.r_[rows]), beliefs[:, places[rows]]) for _, rows in runs(curves["entity_id"])]
    return from_rows(FIRMS, run_tasks(partial(_estimate_firm, average, density), tasks, "CDS firms"))


def idiosyncratic_paths(regimes: pa.Table, firms: pa.Table, curves: pa.Table) -> pa.Table:
    """Each firm's own intensity on each day. `curves` also holds the beliefs, and comes in order of entity."""
    average, tables = average_firm(regimes), []
    estimated = estimated_firms(firms)
    for entity_id, rows in runs(curves["entity_id"]):
        days = curves[rows]
        firm = estimated.get(entity_id, stand_in(average))
        frail, severe, five_year = matrix(days, (*BELIEF_COLUMNS, "survival_5y")).T
        path = firm.idiosyncratic(average.regimes, Beliefs(frail, severe), five_year)
        status = np.where(np.isnan(path), "no_beliefs", "ok" if entity_id in estimated else "level_matched")
        carried = {name: days[name] for name in ("entity_id", "date", "is_in_pool")}
        tables.append(from_columns(PATHS, **carried, idiosyncratic_intensity=path, status=status))
    return stack(PATHS, tables)


def average_firm(regimes: pa.Table) -> AverageFirm:
    return AverageFirm(*(regimes[name][0].as_py() for name in AverageFirm._fields))


def estimated_firms(firms: pa.Table) -> dict[str, Firm]:
    """The firms whose estimation succeeded, by entity."""
    rows = (row for row in firms.to_pylist() if row["status"] == "ok")
    return {row["entity_id"]: Firm(*(row[name] for name in Firm._fields)) for row in rows}


def stand_in(average: AverageFirm) -> Firm:
    """For a firm without estimates: the average intensities, and a constant one of its own."""
    return Firm(average.normal_intensity, average.moderate_intensity, average.extreme_intensity)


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
    return row | fit.parameters._asdict() | fit._asdict() | {"status": "ok"}


def _sample(curves: pa.Table) -> dict[str, Any]:
    dates = curves["date"].to_pylist()
    return {"first_date": min(dates, default=None), "last_date": max(dates, default=None), "day_count": len(dates)}


def _par_spreads(contracts: Contracts, curves: Floats) -> Floats:
    """Of curves given at the tenors, with constant hazards between them."""
    logs = [through(np.append(0.0, TENORS), np.append(0, np.log(curve)), contracts.years) for curve in curves]
    return price_legs(contracts, np.exp(logs)).par_spreads
