"""`tailhouse build` does only what a change reaches, and publishes nothing that has not passed its data tests."""

import re
from datetime import timedelta

import duckdb
import pytest

from commands import blocks
from harness import PROJECT, Warehouse, forget_earlier_runs, small_project, write_files
from tailhouse.build import receipt
from tailhouse.cli import main
from tailhouse.readers.files.dates import today

FILES = {
    "data/prices/A.csv": "Date,Close\n2020-01-02,1\n2021-06-01,2\n",
    "seeds/weights.csv": "weight\n1\n",
    "models/intermediate/closes.sql": """{{ config(event_time='date') }}
        select date, close from {{ ref('stg_prices__closes') }}""",
    "models/intermediate/first_close.sql": "select min_by(close, date) as close from {{ ref('closes') }}",
    "models/intermediate/weighed.sql": """select weight::int * {{ env_var('TIMES', 1) }} as weight
        from {{ ref('weights') }}""",
    "models/intermediate/_tests.yml": """models:
      - name: closes
        data_tests:
          - holds: {name: is_small, arguments: {condition: close < 100}}
          - well_formed: {name: each_date_once, arguments: {key: [date]}}
          - well_formed: {name: each_close_once, arguments: {key: [close]}}
      - name: first_close
        data_tests: [{holds: {name: first_is_small, arguments: {condition: close < 50}}}]""",
}
TESTS = {"is_small", "each_date_once", "each_close_once", "first_is_small"}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return small_project(tmp_path_factory.mktemp("reach"), {})


@pytest.fixture
def build(project, monkeypatch, capsys):
    """build(files, *flags) gives the exit code and the steps that dbt started. FILES have been built already."""
    monkeypatch.chdir(project)
    for name in ("TAILHOUSE_DATA", "TAILHOUSE_DB"):
        monkeypatch.delenv(name, raising=False)

    def run(files, *flags):
        write_files(project, files)
        forget_earlier_runs()
        code = main(["build", "--verbose", *flags])
        return code, set(re.findall(r"START (?:\w+ \w+ model \w+\.|test )(\w+)", capsys.readouterr().out))

    assert run(FILES)[0] == 0
    return run


def test_each_change_reaches_only_what_is_downstream(build, project, monkeypatch):
    published = (project / "tailhouse.duckdb").stat()
    assert build({}) == (0, set())
    assert (project / "tailhouse.duckdb").stat().st_ino == published.st_ino
    assert build({"seeds/weights.csv": "weight\n2\n"}) == (0, {"raw_files", "weighed"})

    code, steps = build({"data/prices/B.csv": "Date,Close\n2021-07-01,3\n"})
    assert (code, steps & TESTS) == (0, TESTS - {"first_is_small"})
    assert "weighed" not in steps
    assert "closes" in build({"data/prices/B.csv": None})[1]

    monkeypatch.setenv("TIMES", "5")
    assert build({})[1] > TESTS
    built = Warehouse(project, None)
    assert built.rows("select weight, count(*) from intermediate.weighed, intermediate.closes group by 1") == [(10, 2)]
    assert build({"seeds/weights.csv": "weight\n3\n"}, "--vars", "{effort: paper}")[1] > TESTS
    [comparison] = [sql for sql in blocks(PROJECT / "docs/operations.md", "sql").values() if "choices" in sql]
    assert sorted(value for *_, value in built.rows(comparison)) == [
        '"paper"',
        '"quick"',
        '{"weight":"2"}',
        '{"weight":"3"}',
    ]


def test_a_change_stops_at_a_table_that_it_leaves_as_it_was(build, project):
    doubled = {
        "models/intermediate/doubled.sql": "select 2 * close as close from {{ ref('first_close') }}",
        "models/intermediate/tripled.sql": "{{ log('compiled', true) }} select 3 * close from {{ ref('doubled') }}",
    }
    build(doubled)
    log = project / ".tailhouse/tailhouse.duckdb/logs/dbt.log"
    for rows, compilations, expected in (("2020-01-02,1\n2021-06-01,3\n", 0, 6), ("2020-01-02,5\n", 1, 30)):
        log.unlink()
        assert build({"data/prices/A.csv": f"Date,Close\n{rows}"})[0] == 0
        assert log.read_text().count(": compiled") == compilations
        assert Warehouse(project, None).value("from intermediate.tripled") == expected
    build(dict.fromkeys(doubled))


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        ("2020-01-02,1\n2021-06-01,2\n2021-07-01,100\n", "a new month breaks a rule"),
        ("2020-01-02,1\n2020-01-03,100\n2021-06-01,2\n", "an old month breaks it"),
        ("2020-01-02,1\n2021-06-01,2\n2021-07-01,1\n", "a new month repeats an old month's key"),
    ],
)
def test_an_update_that_breaks_a_data_test_is_never_published(build, project, rows, why):
    assert build({"data/prices/A.csv": f"Date,Close\n{rows}"})[0] == 1, why
    assert build({})[0] == 1, "the kept draft must be tested again"
    assert Warehouse(project, None).value("select count(*) from intermediate.closes") == 2


def test_an_empty_table_is_tested_only_once_it_has_rows(build, project):
    large = {
        "models/intermediate/large.sql": "select close from {{ ref('closes') }} where close > 10",
        "models/intermediate/_large.yml": """models:
          - {name: large, data_tests: [{holds: {name: large_is_even, arguments: {condition: close % 2 = 0}}}]}""",
    }
    code, steps = build(large)
    assert (code, steps & {"large", "large_is_even"}) == (0, {"large"})
    with duckdb.connect(project / "tailhouse.duckdb") as connection:
        connection.execute("insert into intermediate.large values (13)")
    assert build({})[0] == 1
    assert build({}, "--full-refresh")[0] == 0
    assert build({"data/prices/A.csv": FILES["data/prices/A.csv"] + "2021-06-02,11\n"})[0] == 1
    build(dict.fromkeys(large))


def test_a_data_test_runs_in_an_update_whatever_its_name(build):
    named = """models:
      - {name: weighed, data_tests: [{holds: {name: "is_light,or_zero", arguments: {condition: weight < 9}}}]}"""
    assert build({"models/intermediate/_named.yml": named})[0] == 0
    assert build({"seeds/weights.csv": "weight\n9\n"})[0] == 1
    build({"models/intermediate/_named.yml": None})


def test_a_table_that_was_edited_by_hand_is_tested_again(build, project):
    with duckdb.connect(project / "tailhouse.duckdb") as connection:
        connection.execute("update intermediate.first_close set close = 60")
    assert build({})[0] == 1
    assert build({}, "--full-refresh")[0] == 0


def test_a_plain_dbt_model_runs_in_every_build(build):
    build({"models/intermediate/plain.sql": "{{ config(materialized='table') }} select now() as moment"})
    assert build({}) == (0, {"raw_files", "plain"})
    build({"models/intermediate/plain.sql": None})


def test_a_plain_dbt_model_runs_in_an_update_whatever_its_name(build, project):
    path = "models/intermediate/last,close.sql"
    build({path: "{{ config(materialized='table') }} select random() as draw"})
    before = Warehouse(project, None).value('from intermediate."last,close"')
    assert build({})[0] == 0
    assert Warehouse(project, None).value('from intermediate."last,close"') != before
    build({path: None})


def test_a_row_from_the_future_is_read_again_on_a_later_day(build, monkeypatch):
    later = today() + timedelta(2)
    build({"data/prices/A.csv": FILES["data/prices/A.csv"] + f"{later},3\n"})
    assert build({}) == (0, set())
    monkeypatch.setattr(receipt, "today", lambda: later)
    assert "raw_prices" in build({})[1]
