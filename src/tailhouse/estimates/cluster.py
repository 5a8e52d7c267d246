"""Run tasks on a Dask cluster, with the results that threads would give."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from functools import cache
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from tailhouse.common.code_digest import code_version
from tailhouse.errors import UserError

Task = TypeVar("Task")
Result = TypeVar("Result")

WAIT_SECONDS = 10


def on_cluster(work: Callable[[Task], Result], tasks: Sequence[Task], address: str) -> Iterator[Result]:
    """Yield each task's result, in order. If a worker is lost, the scheduler gives its tasks to the others."""
    try:
        from distributed import Client
    except ImportError:
        raise UserError("TAILHOUSE_DASK is set but Dask is not installed. Install the `dask` extra.") from None
    try:
        client = Client(address, timeout=WAIT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise UserError(f"No Dask scheduler answers at {address}. Start one, or unset TAILHOUSE_DASK.") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WAIT_SECONDS)
        except TimeoutError:
            raise UserError(f"The scheduler at {address} has no workers. Start one with `dask worker`.") from None
        # Sent once to each worker; unlike scattered data, it is made again if its holder dies.
        shared = client.submit(copy, _Sealed(work), pure=False)
        for future in client.map(_run, list(map(_Sealed, tasks)), work=shared, version=code_version(), pure=False):
            yield future.result()


class _Sealed:
    """Keeps Dask from looking inside a value, where it would take a tuple for a task of its own."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _run(task: _Sealed, work: _Sealed, version: str) -> Any:
    if code_version() != version:
        raise UserError(f"A Dask worker has Tailhouse {code_version()}, not {version}. Install the same on each.")
    limit_blas()
    return work.value(task.value)


@cache
def limit_blas() -> None:
    """Keep BLAS to one thread. Tasks already fill the cores, and threaded sums differ between machines."""
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded before it can be limited)

    threadpool_limits(1, user_api="blas")
