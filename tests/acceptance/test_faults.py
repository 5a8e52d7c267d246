"""Whatever befalls a build, the published warehouse stays whole and the next build is right."""

import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import chdir, suppress
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import pytest
import sqlalchemy

from commands import blocks
from harness import PROJECT, small_project, write_files
from tailhouse.build import publish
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
        shutil.rmtree(folder / "data", ignore_errors=True)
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
    # Each build starts among the remains of the last, and may so finish in fewer steps. It is then started afresh.
    for point in points:
        if (code := run("tailhouse build", folder, kill_at=point)) == 0:
            assert contents(folder) == AFTER
            code = run("tailhouse build", reset(), kill_at=point)
        assert code == -signal.SIGKILL
        assert contents(folder) in (BEFORE, AFTER)
    assert run("tailhouse build", folder) == 0
    assert contents(folder) == AFTER
    assert not list(folder.glob(".tailhouse/*/draft"))


@pytest.mark.slow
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


def test_a_dbt_run_that_never_reaches_its_last_hook_has_its_row(run, reset):
    late = twenty_points(run, "dbt run", reset())[14]
    folder = reset()
    assert run("dbt run", folder, kill_at=late) == -signal.SIGKILL
    builds = execute(folder, "select command, succeeded from meta.builds order by started_at")
    assert builds == [("build", True), ("run", False)]


def test_a_failed_dbt_run_is_recorded(run, reset):
    folder = write_files(reset(), {"data/prices/again/A.csv": "Date,Close\n2020-01-02,7\n"})
    assert run("dbt run", folder) == 1
    assert execute(folder, "select command, succeeded from meta.builds order by started_at")[-1] == ("run", False)


@pytest.mark.parametrize("command", ["tailhouse build", "dbt run"])
def test_the_demo_never_replaces_real_data(run, reset, command):
    shutil.rmtree((folder := reset()) / "data")
    assert run(command, folder) == 1
    assert "the demo would replace its tables" in output(folder)
    assert contents(folder) == BEFORE


@pytest.mark.parametrize("command", ["tailhouse build", "dbt run"])
def test_vanished_files_give_a_warning_and_moved_ones_do_not(run, reset, command):
    folder = write_files(reset(), {"data/prices/A.csv": None})
    assert run(command, folder) == 0
    assert "2 of the 2 input files of the last build have vanished" in output(folder)
    (folder / "data/prices/l'été C.csv").rename(folder / "data/prices/C.csv")
    assert run(command, folder) == 0
    assert "vanished" not in output(folder)


@pytest.mark.parametrize("kind", ["table raw.raw_prices", "table raw.raw_files", "view intermediate.yearly"])
def test_a_first_build_replaces_nothing_of_the_users(run, reset, kind):
    ((folder := reset()) / "tailhouse.duckdb").unlink()
    execute(folder, f"create schema raw; create schema intermediate; create {kind} as select 42 as answer")
    for command in ("tailhouse build", "dbt run"):
        assert run(command, folder) == 1
        assert "which Tailhouse did not make" in output(folder)
        assert execute(folder, f"from {kind.split()[1]}") == [(42,)]


def test_a_users_index_outlives_a_rebuild(run, reset):
    execute(folder := reset(), "create index by_total on intermediate.yearly (total)")
    assert run("tailhouse build", folder) == 0, output(folder)
    assert contents(folder) == AFTER
    assert execute(folder, "select index_name from duckdb_indexes()") == [("by_total",)]


def test_the_next_build_goes_on_from_a_failed_one(run, reset):
    folder = write_files(reset(), {"data/prices/huge.csv": "Date,Close\n2021-07-01,2e12\n"})
    assert run("tailhouse build", folder) == 1
    assert run("tailhouse build", write_files(folder, {"data/prices/huge.csv": None})) == 0
    assert contents(folder) == AFTER
    # Only the draft had a record of the failure.
    assert execute(folder, "select count(*) from meta.builds where not succeeded") == [(1,)]


def test_a_draft_is_dropped_once_the_user_has_written_to_the_warehouse(run, reset):
    folder = write_files(reset(), {"data/prices/huge.csv": "Date,Close\n2021-07-01,2e12\n"})
    assert run("tailhouse build", folder) == 1
    execute(folder, "insert into mine values (43)")
    assert run("tailhouse build", write_files(folder, {"data/prices/huge.csv": None})) == 0
    assert contents(folder) == [*AFTER[:2], [42, 43]]


def test_a_draft_is_dropped_after_a_restart_since_a_power_cut_may_have_damaged_it(reset, monkeypatch):
    published = reset() / "tailhouse.duckdb"
    work, was_kept = published.parent / ".tailhouse/tailhouse.duckdb", []
    for boot in ("first", "first", "second"):
        monkeypatch.setattr(publish, "boot_id", lambda boot=boot: boot)
        with suppress(InterruptedError), draft_of(published, work) as draft:
            was_kept.append(draft.with_name("mark").exists())
            draft.with_name("mark").touch()
            raise InterruptedError
    assert was_kept == [False, True, False]


def test_no_limit_on_a_files_size_ends_in_a_traceback(run, reset):
    folder = reset()
    assert run("tailhouse build", folder) == 0
    first, last = ((folder / name).stat().st_size for name in ("before", "tailhouse.duckdb"))
    for limit in np.linspace(first, last + 1, 6).astype(int).tolist():
        code = run("tailhouse build", reset(), disk_bytes=limit)
        assert "Traceback" not in output(folder)
        assert not code or "File too large" in output(folder)
        assert contents(folder) == (BEFORE if code else AFTER)


def test_a_log_left_by_a_killed_writer_blocks_no_build_and_is_not_lost(run, reset):
    killed = "import duckdb, os; (writer := duckdb.connect('tailhouse.duckdb')).execute('insert into mine values (43)')"
    subprocess.run([sys.executable, "-c", f"{killed}; os._exit(0)"], cwd=(folder := reset()), check=True)
    assert (folder / "tailhouse.duckdb.wal").exists()
    with duckdb.connect(folder / "tailhouse.duckdb", read_only=True):
        assert run("tailhouse build", folder) == 0, output(folder)
    assert contents(folder) == [*AFTER[:2], [42, 43]]


def test_the_documented_recipes_see_a_new_build_while_an_old_connection_is_open(run, reset):
    query, recipes = "select max(total) from intermediate.yearly", {}
    with chdir(folder := reset()):
        exec("".join(blocks(PROJECT / "docs/bi.md", "python").values()), recipes)
        with recipes["connect"]() as old, recipes["engine"].connect() as old_pooled:
            assert run("tailhouse build", folder) == 0, output(folder)
            with recipes["connect"]() as new, recipes["engine"].connect() as new_pooled:
                totals = [one.execute(query).fetchone()[0] for one in (old, new)]
                totals += [one.scalar(sqlalchemy.text(query)) for one in (old_pooled, new_pooled)]
    assert totals == [12, 103, 12, 103]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists a process's open files")
def test_the_warehouse_is_not_open_when_it_is_replaced(reset, monkeypatch):
    """Windows would refuse."""
    published, open_files, replace = reset() / "tailhouse.duckdb", [], Path.replace

    def watched(draft, target):
        for handle in Path("/proc/self/fd").iterdir():
            with suppress(OSError):
                open_files.append(handle.readlink())
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", watched)
    with draft_of(published, published.parent / ".tailhouse/tailhouse.duckdb"):
        pass
    assert open_files
    assert published.resolve() not in open_files


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_child_holds_the_replaced_file_and_then_ends(tmp_path, monkeypatch):
    old, children, start = tmp_path / "old", [], subprocess.Popen
    old.write_text("old")
    monkeypatch.setattr(
        subprocess, "Popen", lambda *more, **named: children.append(start(*more, **named)) or children[0]
    )

    def holds(process_id):
        return any(str(handle.resolve()) == f"{old} (deleted)" for handle in Path(f"/proc/{process_id}/fd").iterdir())

    with publish._freed_unawaited(old):
        old.unlink()
        assert holds(children[0].pid) and not holds(os.getpid())
    assert children[0].wait(30) == 0
