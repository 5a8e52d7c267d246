"""Whatever befalls a build, the published warehouse stays whole and the next build is right."""

import json
import os
import shutil
import signal
import subprocess
import sys

import duckdb
import numpy as np
import pandas as pd
import pytest

from harness import PROJECT, small_project, write_files
from tailhouse.build.publish import draft_of

MODELS = {
    "python_models/equity/totals.py": """def model(dbt, session):
        dbt.config(materialized="incremental_by_month", event_time="date")
        return dbt.ref("stg_prices__closes").aggregate("date, sum(close) as total").to_arrow_table()""",
    "models/intermediate/recent.sql": "{{ config(materialized='cached_view') }} from {{ ref('totals') }}",
    "models/intermediate/yearly.sql": "select year(date), sum(total) as total from {{ ref('recent') }} group by 1",
    "tests/data/totals_are_small.sql": "from {{ ref('yearly') }} where total > 1e12",
}
OLD = {
    "data/prices/A.csv": "Date,Close\n2020-01-02,1\n2021-06-01,2\n",
    "data/prices/B.csv": "Date,Close\n2021-06-01,10\n",
}
NEW = {
    "data/prices/A.csv": "Date,Close\n2020-01-02,1\n2021-06-01,3\n",
    "data/prices/B.csv": None,
    "data/prices/l'été C.csv": "Date,Close\n2021-07-01,100\n",
}
# The closes, the yearly totals, and the user's own table.
BEFORE = [[1, 2, 10], [1, 12], [42]]
AFTER = [[1, 3, 100], [1, 103], [42]]


def contents(folder):
    queries = ["close from staging.stg_prices__closes", "total from intermediate.yearly", "answer from mine"]
    with duckdb.connect(folder / "tailhouse.duckdb", read_only=True) as connection:
        return [[value for (value,) in connection.sql(f"select {query} order by 1").fetchall()] for query in queries]


def execute(folder, statement):
    with duckdb.connect(folder / "tailhouse.duckdb") as connection:
        return connection.execute(statement).fetchall()


def output(folder):
    return (folder / "output.txt").read_text()


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return small_project(tmp_path_factory.mktemp("faults") / "Zoë's project", MODELS | OLD)


@pytest.fixture(scope="module")
def run(project):
    """run(command, folder, ...) builds in another process, and gives its exit code."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("TAILHOUSE_")}
    pipes = {"cwd": project, "stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, PROJECT / "tests/interrupted.py"], env=environment, **pipes) as builder:

        def request(command, folder, **faults):
            print(json.dumps({"command": command, "folder": str(folder), **faults}), file=builder.stdin, flush=True)
            return int(builder.stdout.readline())

        yield request


@pytest.fixture(scope="module")
def reset(run, project):
    """reset() gives a folder whose warehouse was built from OLD, and whose files are NEW."""
    folder = project
    assert run("tailhouse build", folder) == 0, output(folder)
    execute(folder, "create table mine as select 42 as answer")
    shutil.copy(folder / "tailhouse.duckdb", folder / "before")

    def again():
        (folder / "tailhouse.duckdb.wal").unlink(missing_ok=True)
        shutil.copy(folder / "before", folder / "tailhouse.duckdb")
        shutil.rmtree(folder / "data")
        return write_files(folder, NEW)

    return again


def twenty_points(run, command, folder):
    assert run(command, folder) == 0, output(folder)
    points = np.linspace(1, int((folder / "steps.txt").read_text()), 20).round().astype(int).tolist()
    assert len(set(points)) == 20
    return points


def test_a_killed_build_leaves_the_old_warehouse_or_the_new(run, reset):
    points = twenty_points(run, "tailhouse build", reset())
    folder = reset()
    # Each build starts among the remains of the last.
    for point in points:
        assert run("tailhouse build", folder, kill_at=point) == -signal.SIGKILL
        assert contents(folder) in (BEFORE, AFTER)
    assert run("tailhouse build", folder) == 0
    assert contents(folder) == AFTER
    assert not list(folder.glob(".tailhouse/*/draft"))


def test_a_killed_dbt_run_is_finished_by_the_next_build(run, reset):
    for number, point in enumerate(twenty_points(run, "dbt run", reset())):
        folder = reset()
        assert run("dbt run", folder, kill_at=point) == -signal.SIGKILL
        assert run("dbt run" if number % 4 else "tailhouse build", folder) == 0, output(folder)
        assert contents(folder) == AFTER


@pytest.mark.parametrize("room", [0.5, 1.0])
def test_a_full_disk(run, reset, room):
    folder = reset()
    days = pd.bdate_range("1900-01-01", periods=30_000)
    many = pd.DataFrame(np.random.default_rng(1).uniform(1, 2, (len(days), 8)), days, list("STUVWXYZ"))
    write_files(folder, {"data/prices/many.csv": many.to_csv(index_label="Date")})
    assert run("tailhouse build", folder, disk_bytes=int(room * (folder / "before").stat().st_size)) == 1
    assert "File too large" in output(folder)
    assert "Traceback" not in output(folder)
    assert contents(folder) == BEFORE
    assert run("tailhouse build", write_files(folder, {"data/prices/many.csv": None})) == 0
    assert contents(folder) == AFTER


def test_a_second_build_is_told_to_wait(run, reset):
    folder = reset()
    with draft_of(folder / "tailhouse.duckdb", folder / ".tailhouse/tailhouse.duckdb"):
        assert run("tailhouse build", folder) == 1
        assert "Another build" in output(folder)
        assert run("dbt run", folder) == 1
        assert "Another program has" in output(folder)
    assert contents(folder) == BEFORE
    assert run("tailhouse build", folder) == 0
    assert contents(folder) == AFTER


def test_a_reader_neither_blocks_a_build_nor_sees_it(run, reset):
    folder = reset()
    with duckdb.connect(folder / "tailhouse.duckdb", read_only=True) as reader:
        assert run("tailhouse build", folder) == 0
        assert reader.sql("select max(total) from intermediate.yearly").fetchall() == [(12,)]
    assert contents(folder) == AFTER


def test_a_writer_is_named_and_loses_nothing(run, reset):
    folder = reset()
    with duckdb.connect(folder / "tailhouse.duckdb") as writer:
        assert run("tailhouse build", folder) == 1
        assert "Close it, or connect it read-only" in output(folder)
        writer.execute("insert into mine values (43)")
    assert contents(folder) == [*BEFORE[:2], [42, 43]]


def test_a_failed_data_test_publishes_nothing(run, reset):
    folder = write_files(reset(), {"data/prices/huge.csv": "Date,Close\n2021-07-01,2e12\n"})
    assert run("tailhouse build", folder) == 1
    assert "totals_are_small" in output(folder)
    assert contents(folder) == BEFORE


def test_a_model_never_replaces_a_users_table(run, reset):
    folder = reset()
    execute(folder, "delete from meta.relations where relation = 'intermediate.yearly'")
    assert run("dbt run", folder) == 1
    assert "which Tailhouse did not make" in output(folder)
    assert contents(folder)[1] == BEFORE[1]


def test_a_newer_format_is_refused(run, reset):
    folder = reset()
    execute(folder, "update meta.format set version = version + 1")
    for command in ("tailhouse build", "dbt run"):
        assert run(command, folder) == 1
        assert "Upgrade Tailhouse" in output(folder)
    assert contents(folder) == BEFORE


def test_each_build_is_recorded(run, reset):
    folder = reset()
    assert run("dbt run", folder) == 0
    query = "select command, succeeded, code_version[:4], settings->>'$.in_force.effort', inputs from meta.builds"
    first, second = execute(folder, query + " order by started_at")
    assert (first[:2], second[:2], second[3]) == (("build", True), ("run", True), "quick")
    assert second[2].startswith("0.")
    assert second[4] == dict(execute(folder, "select path, sha256 from raw.raw_files"))
    assert first[4].keys() == {"prices/A.csv", "prices/B.csv"}
