"""Survival curves for every quoted name and day, from Arrow to Arrow."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_columns, stack
from tailhouse.credit.average_firm import TENORS
from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.contracts import Contracts, ZeroCurve, standard_contracts, standard_maturities
from tailhouse.credit.discounting import swap_zero_curve
from tailhouse.errors import UserError
from tailhouse.estimates.tasks import run_tasks
from tailhouse.numerics.arrays import Floats

ROWS_A_TASK = 20_000
ROWS_A_BATCH = 500_000

SPREADS = [f"spread_{tenor}y" for tenor in TENORS]
SURVIVALS = [f"survival_{tenor}y" for tenor in TENORS]
CARRIED = pa.schema(
    {
        "entity_id": pa.string(),
        "date": pa.date32(),
        **dict.fromkeys(("is_in_pool", "is_stale", "is_outlier"), pa.bool_()),
        **dict.fromkeys(SPREADS, pa.float64()),
    }
)
CURVES = pa.schema(
    [*CARRIED, *((name, pa.float64()) for name in SURVIVALS), ("discount_source", pa.string()), ("status", pa.string())]
)

Discounts = dict[date, tuple[ZeroCurve, str]]


def bootstrap_curves(discount_curves: pa.Table, quotes: pa.RecordBatchReader) -> pa.RecordBatchReader:
    """A row of CURVES for each row of `cds_curves_daily`, which should come in order of date."""
    discounts = discounts_by_day(discount_curves)

    def batches() -> Iterator[pa.RecordBatch]:
        for batch in quotes:
            chunks = [batch.slice(start, ROWS_A_TASK) for start in range(0, len(batch), ROWS_A_TASK)]
            tasks = [(chunk, {day: discounts[day] for day in chunk["date"].unique().to_pylist()}) for chunk in chunks]
            yield from stack(CURVES, run_tasks(_bootstrap_chunk, tasks, "CDS bootstrap tasks")).to_batches()

    return pa.RecordBatchReader.from_batches(CURVES, batches())


def estimate_discount_curves(quotes: pa.Table) -> list[dict[str, Any]]:
    """Add `years` and `zero_rate` to each row of `int_cds_rate_quotes`, which must be in order of date and tenor."""
    rows = []
    for day, span in runs(quotes["date"]):
        tenors, rates = quotes["tenor_months"][span].to_numpy(), quotes["rate"][span].to_numpy()
        is_swap = quotes["source"][span.start].as_py() == "swap"
        curve: Any = swap_zero_curve(day, tenors, rates) if is_swap else (tenors / 12, rates)
        for row, years, zero_rate in zip(quotes[span].to_pylist(), *curve, strict=True):
            if np.isnan(zero_rate):
                raise UserError(
                    f"{row['path']}: no discount curve fits the {row['tenor_months']}-month swap rate of "
                    f"{row['rate_date']} and those before it. Correct that day."
                )
            rows.append(row | {"years": years, "zero_rate": zero_rate})
    return rows


def discounts_by_day(discount_curves: pa.Table) -> Discounts:
    """Each day's curve and its source."""
    table = discount_curves.sort_by([("date", "ascending"), ("years", "ascending")])
    years, rates = table["years"].to_numpy(), table["zero_rate"].to_numpy()
    return {
        day: (ZeroCurve(years[rows], rates[rows]), table["source"][rows.start].as_py())
        for day, rows in runs(table["date"])
    }


def day_contracts(day: date, discounts: Discounts) -> Contracts:
    """The day's standard contracts at the model's tenors."""
    return standard_contracts(day, standard_maturities(day, TENORS), discounts[day][0])


def runs(keys: pa.Array | pa.ChunkedArray) -> list[tuple[Any, slice]]:
    """Each stretch of equal keys, with its rows."""
    whole = keys.combine_chunks() if isinstance(keys, pa.ChunkedArray) else keys
    encoded = pc.run_end_encode(whole)
    edges = pairwise([0, *encoded.run_ends.to_pylist()])
    return [(key, slice(*edge)) for key, edge in zip(encoded.values.to_pylist(), edges, strict=True)]


def matrix(table: pa.Table | pa.RecordBatch, names: Sequence[str]) -> Floats:
    """Rows by the named columns, with NaN for null."""
    return np.column_stack([table[name].to_numpy(zero_copy_only=False) for name in names]).astype(float)


def _bootstrap_chunk(task: tuple[pa.RecordBatch, Discounts]) -> pa.Table:
    quotes, discounts = task
    spreads, recoveries = matrix(quotes, SPREADS), quotes["recovery"].to_numpy()
    survival, statuses, sources = np.empty_like(spreads), [], []
    for day, rows in runs(quotes["date"]):
        curves = bootstrap_survival(day_contracts(day, discounts), spreads[rows], recoveries[rows])
        survival[rows] = curves.survival(TENORS)
        statuses += curves.status.tolist()
        sources += [discounts[day][1]] * len(curves.status)
    survival[np.isnan(spreads)] = np.nan
    carried = {name: quotes[name] for name in CARRIED.names}
    estimated = dict(zip(SURVIVALS, survival.T, strict=True))
    return from_columns(CURVES, **carried, **estimated, discount_source=sources, status=statuses)
