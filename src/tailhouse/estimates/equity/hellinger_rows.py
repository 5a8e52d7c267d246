"""What the Hellinger estimates on portfolios and on stocks share: reading spec rows, and writing rows of results."""

from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_columns
from tailhouse.equity.hellinger import HellingerSpec, TailRisk
from tailhouse.numerics.arrays import Booleans, Dates, Floats

# A wider window keeps the loadings of only the assets that are among the largest of some component.
MOST_ASSETS_LISTED, LARGEST_LOADINGS = 100, 10

SpecRow = dict[str, Any]
NUMBER, NUMBERS = pa.float64(), pa.list_(pa.float64())
WINDOWS = pa.schema(
    {
        "measure_id": pa.string(),
        "date": pa.date32(),
        "is_month_end": pa.bool_(),
        "tail_risk": NUMBER,
        "tail_risk_low": NUMBER,
        "tail_risk_high": NUMBER,
        "status": pa.string(),
        "pricing_error": NUMBER,
        "asset_count": pa.int32(),
        "components": pa.list_(
            pa.struct(
                {"component": pa.int32(), "excess_shortfall": NUMBER, "value_at_risk": NUMBER, "variance_share": NUMBER}
            )
        ),
        "tail_days": pa.list_(
            pa.struct(
                {
                    "component": pa.int32(),
                    "tail_date": pa.date32(),
                    "component_return": NUMBER,
                    "probability": NUMBER,
                    "contribution": NUMBER,
                }
            )
        ),
        "assets": pa.list_(pa.struct({"asset": pa.string(), "loadings": NUMBERS})),
        "states": pa.list_(pa.struct({"date": pa.date32(), "probability": NUMBER, "returns": NUMBERS})),
    }
)


class Basis(NamedTuple):
    """A set of assets on its own calendar."""

    dates: Dates
    assets: list[str]
    returns: Floats
    risk_free: Floats


def spec_of(row: SpecRow) -> HellingerSpec:
    """The choices in a row of the spec seed."""
    return HellingerSpec(**{field.name: row[field.name] for field in fields(HellingerSpec)})


def sharing_windows(specs: pa.Table) -> list[list[SpecRow]]:
    """The spec rows in groups that have the same principal components, which are most of the work."""
    groups: dict[tuple[Any, ...], list[SpecRow]] = {}
    for row in specs.to_pylist():
        groups.setdefault((row["basis"], row["window_days"], row["components"]), []).append(row)
    return list(groups.values())


def window_rows(
    measure_id: str, spec: HellingerSpec, estimates: TailRisk, basis: Basis, is_month_end: Booleans
) -> pa.Table:
    """The rows of WINDOWS. A mean of several windows has empty lists, since no one window explains it."""
    windows, tails = estimates.windows, estimates.tails
    dates = basis.dates[windows.ends[:, None] + np.arange(1 - spec.window_days, 1)]
    is_single, ranks = spec.averaged_days == 1, np.arange(1, tails.returns.shape[2] + 1)
    is_solved = (tails.status == "ok") & is_single
    has_components = (windows.status == "ok") & is_single & bool(spec.components)
    has_tail_days = is_solved & has_components & (spec.statistic == "shortfall")
    return from_columns(
        WINDOWS,
        **{name: column for name, column in estimates._asdict().items() if name in WINDOWS.names},
        measure_id=measure_id,
        date=dates[:, -1],
        is_month_end=is_month_end,
        components=_lists(
            np.broadcast_to(has_components[:, None], tails.value_at_risk.shape),
            component=ranks,
            excess_shortfall=tails.excess_shortfall,
            value_at_risk=tails.value_at_risk,
            variance_share=windows.variance_shares if spec.components else np.array(np.nan),
        ),
        tail_days=_lists(
            has_tail_days[:, None, None] & tails.is_in_tail,
            component=ranks[:, None],
            tail_date=dates[:, None],
            component_return=tails.returns.transpose(0, 2, 1),
            probability=tails.probabilities[:, None],
            contribution=tails.parts / len(ranks),
        ),
        assets=_lists(
            has_components[:, None] & _is_listed(windows.loadings),
            asset=np.array(basis.assets, object),
            loadings=windows.loadings,
        ),
        states=_lists(
            np.broadcast_to((is_solved & is_month_end)[:, None], dates.shape),
            date=dates,
            probability=tails.probabilities,
            returns=tails.returns,
        ),
    )


def _is_listed(loadings: Floats) -> Booleans:
    """Windows by assets."""
    is_taken = np.asarray(np.isfinite(loadings).any(axis=2))
    if (is_wide := is_taken.sum(axis=1) > MOST_ASSETS_LISTED).any():
        sizes = np.nan_to_num(np.abs(loadings[is_wide]))
        least = np.partition(sizes, -LARGEST_LOADINGS, axis=1)[:, [-LARGEST_LOADINGS]]
        is_taken[is_wide] &= (sizes >= least).any(axis=2)
    return is_taken


def _lists(is_kept: Booleans, **columns: np.ndarray) -> pa.ListArray:
    """For each window, a list with a struct for each cell that `is_kept` marks.

    The columns broadcast to the shape of `is_kept`. One that has a further axis gives each struct a list.
    """
    arrays = []
    for column in columns.values():
        cells = np.broadcast_to(column, is_kept.shape + column.shape[is_kept.ndim :])[is_kept]
        values = pa.array(cells.ravel(), pa.string() if cells.dtype == object else None, from_pandas=True)
        is_nested = cells.ndim == 2
        arrays.append(
            pa.ListArray.from_arrays(cells.shape[1] * np.arange(len(cells) + 1), values) if is_nested else values
        )
    offsets = np.r_[0, is_kept.sum(axis=tuple(range(1, is_kept.ndim))).cumsum()]
    return pa.ListArray.from_arrays(offsets, pa.StructArray.from_arrays(arrays, list(columns)))
