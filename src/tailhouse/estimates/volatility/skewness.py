"""The skewness test and its Monte Carlo critical values, from Arrow tables to Arrow tables."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from tailhouse.common.arrow import from_columns, stack
from tailhouse.estimates.tasks import run_tasks, task_rng
from tailhouse.estimates.volatility.samples import KEY, Request, Sample, gather
from tailhouse.numerics.arrays import Floats
from tailhouse.volatility.fitting import VolatilityFit
from tailhouse.volatility.skewness import SkewnessTest, null_statistics, skewness_test

REPLICATIONS_A_TASK = 50
TAILS = (0.025, 0.975)
MIN_REPLICATIONS = 40
"""Fewer leave a tail of 2.5% empty."""

ROW = {**KEY, "horizon_days": pa.int32(), "status": pa.string()}
TESTS = pa.schema({**ROW, **dict.fromkeys(SkewnessTest._fields[1:], pa.float64())})
CRITICAL_VALUES = pa.schema(
    {
        **ROW,
        "effort": pa.string(),
        "replication_count": pa.int32(),
        "lower_critical_value": pa.float64(),
        "upper_critical_value": pa.float64(),
    }
)


class Effort(NamedTuple):
    replications: int
    paths: int


EFFORTS = {"quick": Effort(100, 1000), "paper": Effort(1000, 10_000)}


class Batch(NamedTuple):
    fit: VolatilityFit
    request: Request
    first_replication: int
    paths: int


def estimate_tests(samples: pa.Table, requests: pa.Table, paths: int) -> pa.Table:
    """A row for each horizon of each request."""
    work = partial(tests_of_sample, paths=paths)
    return stack(TESTS, run_tasks(work, gather(samples, requests), "Skewness tests"))


def tests_of_sample(sample: Sample, paths: int) -> pa.Table:
    tables = []
    for request in sample.requests:
        fit, status = sample.fit(request)
        columns = {**dict.fromkeys(TESTS.names), **request, "status": status}
        if fit:
            test = skewness_test(fit, request["horizon_days"], paths, task_rng("skewness test"))
            failure = np.where(np.isfinite(test.model_skewness), "too_short", "explosive")
            columns |= {**test._asdict(), "status": np.where(np.isfinite(test.t_statistic), "ok", failure)}
        tables.append(from_columns(TESTS, **columns))
    return stack(TESTS, tables)


def estimate_critical_values(samples: pa.Table, requests: pa.Table, effort: str) -> pa.Table:
    """The 2.5% tails of the statistic for each horizon of each request."""
    replications, paths = EFFORTS[effort]
    firsts = range(0, replications, REPLICATIONS_A_TASK)
    fits = [(request, *sample.fit(request)) for sample in gather(samples, requests) for request in sample.requests]
    batches = [Batch(fit, request, first, paths) for request, fit, _ in fits if fit for first in firsts]
    results = iter(run_tasks(replicate, batches, "Batches of replications", holds_lock=True))
    tables = []
    for request, fit, status in fits:
        columns = {**dict.fromkeys(CRITICAL_VALUES.names), **request, "effort": effort, "status": status}
        if fit:
            columns |= _summary(np.vstack([next(results) for _ in firsts]))
        tables.append(from_columns(CRITICAL_VALUES, **columns))
    return stack(CRITICAL_VALUES, tables)


def replicate(batch: Batch) -> Floats:
    rng = task_rng("critical values", batch.request["model"], batch.first_replication)
    return null_statistics(batch.fit, batch.request["horizon_days"], REPLICATIONS_A_TASK, batch.paths, rng)


def _summary(statistics: Floats) -> dict[str, object]:
    draws = [column[np.isfinite(column)] for column in statistics.T]
    tails = np.array([np.quantile(one, TAILS) if len(one) >= MIN_REPLICATIONS else (np.nan, np.nan) for one in draws])
    return {
        "replication_count": [len(one) for one in draws],
        "lower_critical_value": tails[:, 0],
        "upper_critical_value": tails[:, 1],
        "status": np.where(np.isfinite(tails[:, 0]), "ok", "too_few_replications"),
    }
