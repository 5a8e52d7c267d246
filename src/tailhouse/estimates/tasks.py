"""The one executor for estimation tasks, and their random numbers."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from tailhouse.common.environment import thread_count, variable
from tailhouse.common.progress import with_progress
from tailhouse.estimates.cluster import limit_blas, on_cluster
from tailhouse.estimates.workers import Shared
from tailhouse.numerics.seeds import seed_of

Task = TypeVar("Task")
Result = TypeVar("Result")


def run_tasks(
    work: Callable[[Task], Result], tasks: Iterable[Task], label: str, *, holds_lock: bool = False
) -> list[Result]:
    """Apply `work` to each task, on threads or on the Dask cluster in TAILHOUSE_DASK. Results keep the tasks' order.

    `work` must be pure, and it and the tasks must pickle: a module's function, or a `functools.partial` of one.
    `holds_lock` says that it spends much of its time in Python, on little data, so that processes suit it better.
    """
    listed = list(tasks)
    if listed and (address := variable("TAILHOUSE_DASK")):
        return list(with_progress(on_cluster(work, listed, address), label, len(listed)))
    limit_blas()
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(
            with_progress(pool.map(Shared(work, len(listed)) if holds_lock else work, listed), label, len(listed))
        )


def task_rng(*identity: object) -> np.random.Generator:
    """A generator seeded by what the task is, so that its draws do not depend on threads, order or machine."""
    return np.random.default_rng(seed_of(*identity))
