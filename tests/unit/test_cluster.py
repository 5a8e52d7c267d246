"""A scheduler and two workers on loopback give what threads give."""

import os
import signal
from functools import partial

import numpy as np
import pytest

from servers import dask_cluster
from tailhouse.errors import UserError
from tailhouse.estimates import cluster as cluster_module
from tailhouse.estimates.tasks import run_tasks, task_rng


@pytest.fixture(scope="module")
def cluster():
    with dask_cluster(2) as started:
        yield started


def test_results_are_the_same_when_a_worker_is_killed(cluster, monkeypatch, tmp_path):
    def work(loadings, fuse, task):
        name, number = task
        if number == 20 and fuse.exists():
            fuse.unlink()
            os.kill(os.getpid(), signal.SIGKILL)
        return task_rng(name, number).normal(size=(50, 200)) @ loadings, os.getpid()

    loadings, tasks = np.random.default_rng(1).normal(size=(200, 200)), [("firm", number) for number in range(40)]
    estimate = partial(work, loadings, tmp_path / "fuse")
    on_threads = run_tasks(estimate, tasks, "tasks")
    (tmp_path / "fuse").touch()
    monkeypatch.setenv("TAILHOUSE_DASK", cluster.scheduler_address)
    on_workers = run_tasks(estimate, tasks, "tasks")
    assert not (tmp_path / "fuse").exists()
    assert os.getpid() not in {process for _, process in on_workers}
    np.testing.assert_array_equal([one for one, _ in on_workers], [one for one, _ in on_threads])


def test_a_worker_with_other_code_is_refused(cluster, monkeypatch):
    monkeypatch.setenv("TAILHOUSE_DASK", cluster.scheduler_address)
    monkeypatch.setattr(cluster_module, "code_version", lambda: "0.0")
    with pytest.raises(UserError, match="Install the same on each"):
        run_tasks(abs, [1], "tasks")


def test_a_scheduler_without_workers_is_refused(monkeypatch):
    monkeypatch.setattr(cluster_module, "WAIT_SECONDS", 1)
    with dask_cluster(0) as empty:
        monkeypatch.setenv("TAILHOUSE_DASK", empty.scheduler_address)
        with pytest.raises(UserError, match="has no workers"):
            run_tasks(abs, [1], "tasks")
