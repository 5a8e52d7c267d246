"""The option estimators on streams of Arrow batches, so that no more than a batch of quotes is held at once."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tailhouse.common.arrow import from_rows
from tailhouse.estimates.tasks import run_tasks
from tailhouse.options.black import implied_volatility
from tailhouse.options.density import StatePrices, state_price_density
from tailhouse.options.moments import Moments, risk_neutral_moments

BATCH_ROWS = 200_000
GROUPS_A_TASK = 50

DAY = {"underlying": pa.string(), "date": pa.date32()}
TERM = DAY | {"expiry": pa.date32()}
MOMENTS = pa.schema(TERM | dict.fromkeys(Moments._fields, pa.float64()))
DENSITIES = pa.schema(
    DAY
    | dict.fromkeys(StatePrices._fields, pa.float64())
    | dict.fromkeys(("excess_returns", "densities", "cumulative_probabilities"), pa.list_(pa.float64()))
    | {"status": pa.string()}
)

Columns = dict[str, Any]
Estimator = Callable[[Columns], Moments | StatePrices]


def add_implied_volatilities(prices: pa.RecordBatchReader) -> pa.RecordBatchReader:
    """The same rows, with one more column."""
    field = pa.field("implied_volatility", pa.float64())

    def extended(batch: pa.RecordBatch) -> pa.RecordBatch:
        value, forward, strike, days, is_call = (
            batch[name].to_numpy(zero_copy_only=False)
            for name in ("forward_value", "forward", "strike", "calendar_days", "is_call")
        )
        volatilities = implied_volatility(value, forward, strike, days / 365, is_call)
        return batch.append_column(field, pa.array(volatilities, from_pandas=True))

    return pa.RecordBatchReader.from_batches(prices.schema.append(field), map(extended, prices))


def estimate_moments(chains: pa.RecordBatchReader) -> pa.RecordBatchReader:
    """A row for each expiry. The chains must be in order of date, underlying, expiry and strike."""
    return _estimate_groups(chains, list(TERM), _moments, MOMENTS)


def estimate_densities(smiles: pa.RecordBatchReader, level: float) -> pa.RecordBatchReader:
    """A row for each underlying and day, in whose order the smiles must be."""
    return _estimate_groups(smiles, list(DAY), partial(_density, level), DENSITIES)


def _moments(chain: Columns) -> Moments:
    years, rate, forward = chain["calendar_days"][0] / 365, chain["rate"][0], chain["forward"][0]
    return risk_neutral_moments(chain["strike"], chain["call_price"], chain["put_price"], years, rate, forward)


def _density(level: float, smiles: Columns) -> StatePrices:
    years = smiles["calendar_days"] / 365
    return state_price_density(smiles["moneyness"], years, smiles["implied_volatility"], level=level)


def _estimate_groups(
    rows: pa.RecordBatchReader, keys: list[str], estimator: Estimator, schema: pa.Schema
) -> pa.RecordBatchReader:
    def batches() -> Iterator[pa.RecordBatch]:
        for groups in _whole_groups(rows, keys):
            tasks = [groups[start : start + GROUPS_A_TASK] for start in range(0, len(groups), GROUPS_A_TASK)]
            for table in run_tasks(partial(_estimate_each, estimator, schema), tasks, "option chains"):
                yield from table.to_batches()

    return pa.RecordBatchReader.from_batches(schema, batches())


def _estimate_each(estimator: Estimator, schema: pa.Schema, groups: list[Columns]) -> pa.Table:
    return from_rows(schema, (group | estimator(group)._asdict() for group in groups))


def _whole_groups(rows: pa.RecordBatchReader, keys: list[str]) -> Iterator[list[Columns]]:
    """Batch by batch, each run of equal keys as its keys and its arrays. A batch's last run waits for the next."""
    waiting = rows.schema.empty_table()
    for batch in filter(len, rows):
        table = pa.concat_tables([waiting, pa.table(batch)])
        changes = [pc.not_equal(table[key][1:], table[key][:-1]).to_numpy() for key in keys]
        starts = [0, *(np.flatnonzero(np.any(changes, axis=0)) + 1)]
        yield _split(table, keys, starts)
        waiting = table[starts[-1] :]
    if len(waiting):
        yield _split(waiting, keys, [0, len(waiting)])


def _split(table: pa.Table, keys: list[str], bounds: list[int]) -> list[Columns]:
    arrays = {name: table[name].to_numpy() for name in table.column_names if name not in keys}
    labels = table.select(keys).take(pa.array(bounds[:-1], pa.int64())).to_pylist()
    return [
        label | {name: array[start:end] for name, array in arrays.items()}
        for label, (start, end) in zip(labels, pairwise(bounds), strict=True)
    ]
