"""The CAT surface for every day, and its principal components, from Arrow tables to Arrow tables."""

from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_rows, stack, to_panel
from tailhouse.credit.average_firm import AverageFirm
from tailhouse.credit.band import QuotedPool, cat_with_band
from tailhouse.credit.catastrophe import (
    bounded_counts,
    default_distribution,
    expected_default_shares,
    normal_cat_surface,
)
from tailhouse.credit.firms import Firm
from tailhouse.credit.identification import Alternative
from tailhouse.credit.matching import UNESTIMATED
from tailhouse.credit.term_structure import COMPONENT_COUNT, term_structure_components
from tailhouse.estimates.credit.curves import runs
from tailhouse.estimates.credit.model import alternatives, average_firm, estimated_firms
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Floats, Integers

DAYS_A_TASK = 100
MIN_COMPONENT_DAYS = 20

BY_THRESHOLD = ("probabilities", "probabilities_low", "probabilities_high", "normal_approximations")
SURFACES = pa.schema(
    {
        "date": pa.date32(),
        "is_month_end": pa.bool_(),
        **dict.fromkeys(("horizon_years", "firm_count", "bounded_count", "unestimated_count"), pa.int32()),
        **dict.fromkeys(("loss_thresholds", *BY_THRESHOLD, "distribution"), pa.list_(pa.float64())),
        "expected_default_share": pa.float64(),
        "status": pa.string(),
    }
)
COMPONENTS = pa.schema(
    {
        "loss_threshold": pa.float64(),
        "component": pa.int32(),
        "horizon_years": pa.int32(),
        **dict.fromkeys(("loading", "mean_probability", "cumulative_share"), pa.float64()),
    }
)


class Day(NamedTuple):
    """A row of the average firm's curve, and the day's firms: their rows of parameters and their five-year survival."""

    row: dict[str, Any]
    members: Integers
    five_year: Floats


def estimate_surfaces(
    regimes: pa.Table, firms: pa.Table, beliefs: pa.Table, paths: pa.Table, specs: pa.Table
) -> pa.Table:
    """A row for each day of `beliefs` and each horizon of `specs`. `paths` holds the pool, by date and then entity."""
    estimated = estimated_firms(firms)
    # The last row stands for every firm without estimates.
    parameters = np.array([*estimated.values(), UNESTIMATED], dtype=float)
    members = pc.index_in(paths["entity_id"], pa.array(estimated, pa.string())).fill_null(-1).to_numpy()
    five_year, rows = paths["survival_5y"].to_numpy(), dict(runs(paths["date"]))
    believed = beliefs.select(["date", "is_month_end", "status", "survival"]).sort_by("date").to_pylist()
    days = [Day(row, *(one[rows.get(row["date"], slice(0))] for one in (members, five_year))) for row in believed]
    grid: dict[int, list[float]] = {}
    for spec in specs.sort_by([("horizon_years", "ascending"), ("loss_threshold", "ascending")]).to_pylist():
        grid.setdefault(spec["horizon_years"], []).append(spec["loss_threshold"])
    tasks = [days[start : start + DAYS_A_TASK] for start in range(0, len(days) if grid else 0, DAYS_A_TASK)]
    work = partial(_surfaces, average_firm(regimes), alternatives(regimes), parameters, grid)
    return stack(SURFACES, run_tasks(work, tasks, "CAT tasks"))


def estimate_components(surface: pa.Table) -> pa.Table:
    """The loadings of each threshold's term structure, given enough days and horizons."""
    rows = []
    for threshold in sorted(surface["loss_threshold"].unique().to_pylist()):
        points = surface.filter((pc.field("loss_threshold") == threshold) & pc.field("probability").is_valid())
        _, horizons, values = to_panel(points, "date", "horizon_years", "probability")
        if len(values) >= MIN_COMPONENT_DAYS and len(horizons) >= COMPONENT_COUNT and np.ptp(values, axis=0).any():
            found = term_structure_components(values)
            rows += [
                {
                    "loss_threshold": threshold,
                    "component": component + 1,
                    "horizon_years": horizons[place],
                    "loading": loading,
                    "mean_probability": found.means[place],
                    "cumulative_share": found.cumulative_shares[component],
                }
                for (place, component), loading in np.ndenumerate(found.loadings)
            ]
    return from_rows(COMPONENTS, rows)


def _surfaces(
    average: AverageFirm, others: list[Alternative], parameters: Floats, grid: dict[int, list[float]], days: list[Day]
) -> pa.Table:
    horizons, thresholds = list(grid), sorted({threshold for listed in grid.values() for threshold in listed})
    asked = [np.searchsorted(thresholds, grid[years]) for years in horizons]
    rows = []
    for members, same_firms in groupby(days, lambda day: day.members.tolist()):
        stretch, firms = list(same_firms), Firm(*parameters[members].T)
        counts = {"firm_count": len(members), "unestimated_count": members.count(-1)}
        found = [
            [day.row | counts | {"horizon_years": years, "loss_thresholds": grid[years]} for years in horizons]
            for day in stretch
        ]
        if members:
            curves = np.array([day.row["survival"] for day in stretch], dtype=float)
            quoted = QuotedPool(average, firms, curves, np.array([day.five_year for day in stretch]))
            pool = quoted.pool()
            surfaces = (
                *cat_with_band(quoted, others, horizons, thresholds),
                normal_cat_surface(pool, horizons, thresholds),
            )
            shares = expected_default_shares(pool, horizons)
            for (day, horizon), bounded in np.ndenumerate(bounded_counts(pool, horizons)):
                found[day][horizon] |= {"bounded_count": bounded, "expected_default_share": shares[day, horizon]}
                for name, surface in zip(BY_THRESHOLD, surfaces, strict=True):
                    found[day][horizon][name] = surface[day, horizon, asked[horizon]]
            if len(ends := np.flatnonzero([day.row["is_month_end"] for day in stretch])):
                month_ends = QuotedPool(average, firms, curves[ends], quoted.five_year[ends]).pool()
                for day, distributions in zip(ends, default_distribution(month_ends, horizons), strict=True):
                    for row, distribution in zip(found[day], distributions, strict=True):
                        row["distribution"] = distribution
        rows += [row for of_a_day in found for row in of_a_day]
    return from_rows(SURFACES, rows)
