"""Worker processes give what threads give, and never outlive the build."""

import os
import time
from functools import partial
from operator import methodcaller, truediv

import numpy as np
import pytest

from tailhouse.estimates import workers
from tailhouse.estimates.tasks import run_tasks
from tailhouse.volatility.fitting import fit_volatility

PROCESS_IDS = methodcaller("__call__"), [os.getpid] * 20, "tasks"


def wait_until(is_true):
    deadline = time.monotonic() + 300
    while not is_true():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setenv("TAILHOUSE_THREADS", "2")
    monkeypatch.setattr(workers, "WORKERS", fresh := workers.Workers())
    yield fresh
    for worker in fresh.ready.values():
        worker.stop()


def test_a_long_list_starts_a_worker_whose_results_are_the_same_and_whose_death_loses_none(pool, monkeypatch):
    assert set(run_tasks(*PROCESS_IDS, holds_lock=True)) == {os.getpid()}
    monkeypatch.setattr(workers, "SECONDS_WORTH_SHARING", 0)
    run_tasks(*PROCESS_IDS)
    with monkeypatch.context() as one_core:
        one_core.setenv("TAILHOUSE_THREADS", "1")
        run_tasks(*PROCESS_IDS, holds_lock=True)
    assert pool.started == 0

    run_tasks(*PROCESS_IDS, holds_lock=True)
    wait_until(lambda: pool.ready)
    [worker] = pool.ready.values()
    assert worker.process.pid in run_tasks(*PROCESS_IDS, holds_lock=True)
    assert pool.apply(print, "This is no reply.") is None

    samples = np.random.default_rng(0).standard_t(5, (6, 500))
    expected = [fit_volatility(sample).parameters for sample in samples]
    assert [pool.apply(fit_volatility, sample).parameters for sample in samples] == expected
    worker.process.kill()
    assert [fit.parameters for fit in run_tasks(fit_volatility, samples, "fits", holds_lock=True)] == expected
    assert not pool.ready


def test_a_tasks_own_error_is_raised_here(pool):
    pool.start()
    wait_until(lambda: pool.ready)
    with pytest.raises(ZeroDivisionError):
        run_tasks(partial(truediv, 1), [0], "tasks", holds_lock=True)
    assert run_tasks(partial(truediv, 1), [2, 4], "tasks", holds_lock=True) == [0.5, 0.25]


def test_a_worker_ends_when_its_input_closes_as_it_does_if_the_build_is_killed():
    worker = workers.Worker()
    assert worker.apply(abs, -1) == 1
    worker.process.stdin.close()
    assert worker.process.wait(300) == 0
