"""Discrepancy bounds beside the disaster model for each spec, as an Arrow table."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_columns, stack
from tailhouse.estimates.evidence.battery import Row
from tailhouse.estimates.history import History
from tailhouse.estimates.tasks import run_tasks
from tailhouse.evidence.bounds import Bound, DisasterModel, discrepancy_bound
from tailhouse.evidence.regression import MIN_OBSERVATIONS

BILLS = "bills"
# The means at which the bound is drawn, as proportions of the bill's price.
GRID = np.arange(-10, 11) / 1000
BOUNDS = pa.schema(
    dict.fromkeys(["bound_id", "status"], pa.string())
    | dict.fromkeys(["gamma", "mean", "bound", "model_discrepancy"], pa.float64())
    | dict.fromkeys(["is_bill_price", "is_simulated"], pa.bool_())
    | dict.fromkeys(["first_month", "last_month"], pa.date32())
    | dict.fromkeys(["observation_count", "asset_count"], pa.int32())
)


class Frontier(NamedTuple):
    """A row of `bound_specs`, with the returns of its assets and of bills."""

    spec: Row
    history: History


def estimate_bounds(returns: pa.Table, specs: pa.Table) -> pa.Table:
    """A row for each spec whose assets are present, and each mean of the discount factor."""
    frontiers = []
    for spec in specs.to_pylist():
        rows = returns.filter(pc.field("assets") == spec["assets"])
        if len(rows):
            history = History.from_table(rows, "asset")
            history = history.narrowed(history.series, spec["first_month"], spec["last_month"])
            frontiers.append(Frontier(spec | {"is_simulated": pc.any(rows["is_simulated"]).as_py()}, history))
    return stack(BOUNDS, run_tasks(bounds_of, frontiers, "bound tasks"))


def bounds_of(frontier: Frontier) -> pa.Table:
    spec, history = frontier
    returns = history.columns(name for name in history.series if name != BILLS)
    is_used = np.isfinite(returns.sum(axis=1) + history[BILLS])
    means = (1 + GRID) / (1 + (history[BILLS][is_used].mean() if is_used.any() else 0))
    bound = Bound(np.full(len(GRID), np.nan), np.full(len(GRID), "short_sample"))
    if is_used.sum() >= max(MIN_OBSERVATIONS, 2 * returns.shape[1]):
        bound = discrepancy_bound(returns[is_used], means, spec["gamma"])
    model = DisasterModel(*(spec[name] for name in DisasterModel._fields))
    return from_columns(
        BOUNDS,
        **spec | history.span(is_used),
        asset_count=returns.shape[1],
        mean=means,
        is_bill_price=GRID == 0,
        bound=bound.discrepancy,
        model_discrepancy=model.discrepancy(means, spec["gamma"]),
        status=bound.status,
    )
