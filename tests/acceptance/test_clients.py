"""The warehouse as BI tools, older drivers and the exporting commands see it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import sqlalchemy
from scipy.stats import percentileofscore

from harness import BuildError
from tailhouse.build import warehouse
from tailhouse.cli import main
from tailhouse.common.sql_text import identifier, literal
from tailhouse.export.catalog import Catalog
from tailhouse.export.lineage import Node, Tracer

MARTS = "select table_name from information_schema.tables where table_schema = 'main' order by all"
VIEWS = "measure_history measures_daily_wide measures_monthly_wide"
SUMMARIES = f"""
import duckdb, json, sys
client = duckdb.connect(sys.argv[1], read_only=True, config={{"autoinstall_known_extensions": False}})
client.execute("set enable_progress_bar = false")
summary = "select count(columns(*)), min(columns(*)), max(columns(*)) from {{}}".format
marts = {{name: client.sql(summary(name)).fetchall()[0] for (name,) in client.sql({MARTS!r}).fetchall()}}
print(json.dumps([duckdb.__version__, marts], default=str))
"""
NAMES = [
    "month",
    "month_",
    "date",
    "is_simulated",
    "value",
    'a"; drop table x; --',
    "{{ 1 / 0 }}",
    "l'été %s",
    "1",
    "null",
]


def test_the_oldest_duckdb_1_reads_every_mart_alike(demo, tmp_path):
    oldest = ["--resolution=lowest-direct", "--only-binary=:all:", "duckdb>=1,<2"]
    uv = Path(sys.executable).with_name("uv")
    subprocess.run([uv, "pip", "install", "-q", "--python", sys.executable, "--target", tmp_path, *oldest], check=True)

    def summaries(folder):
        command = [sys.executable, "-c", SUMMARIES, demo.path]
        return json.loads(subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout)

    (old_version, old), (_, new) = summaries(tmp_path), summaries(demo.folder)
    assert old_version.startswith("1.")
    assert set(VIEWS.split()) <= old.keys()
    assert old == {name: pytest.approx(summary) for name, summary in new.items()}


def test_sqlalchemy_reflects_and_reads_every_mart(demo):
    expected = {name: demo.rows(f"select count(columns(*)) from {name}")[0] for (name,) in demo.rows(MARTS)}
    engine = sqlalchemy.create_engine(f"duckdb:///{demo.path}", connect_args={"read_only": True})
    try:
        (marts := sqlalchemy.MetaData()).reflect(engine, schema="main", views=True)
        with engine.connect() as connection:
            counts = {
                mart.name: tuple(connection.execute(sqlalchemy.select(*map(sqlalchemy.func.count, mart.columns))).one())
                for mart in marts.tables.values()
            }
    finally:
        engine.dispose()
    assert counts == expected
    assert marts.tables["main.measures_monthly"].columns["month"].comment.startswith("The month's first day")


@pytest.mark.parametrize(("frequency", "period"), [("monthly", "month"), ("daily", "date")])
def test_a_wide_view_holds_exactly_the_narrow_table(demo, frequency, period):
    stacked = (
        f"unpivot measures_{frequency}_wide on columns(* exclude ({period}, is_simulated)) into name id value value"
    )
    narrow = demo.rows(
        f"select {period}, measure_id, value from measures_{frequency} where value is not null order by all"
    )
    assert narrow
    assert demo.rows(f"select {period}, id, value from ({stacked}) order by all") == narrow


def test_any_name_makes_a_described_column(demo, tmp_path):
    planted = demo.with_planted(
        f"""
        create temp table mine as select unnest([{", ".join(map(literal, NAMES))}]) as measure_id;
        insert into measures by name select measure_id, measure_id as name, 'points' as unit, false as is_simulated
        from mine;
        insert into measures_monthly (measure_id, month, value, status)
        select measure_id, date '1900-01-01' + to_months(step), [len(measure_id), 99, 99, null][step], 'ok'
        from mine, generate_series(1, 4) as steps (step)""",
        tmp_path,
    ).run(VIEWS)
    columns = ["month__", *NAMES[1:3], "is_simulated_", *NAMES[4:]]
    listed = ", ".join(map(identifier, columns))
    row = f"select is_simulated, {listed} from measures_monthly_wide where month = '1900-02-01'"
    assert planted.rows(row) == [(False, *map(len, NAMES))]
    comments = dict(planted.rows("select column_name, comment from duckdb_columns() where table_name like '%ly_wide'"))
    assert [comments[column] for column in columns] == [f"{name} (points)." for name in NAMES]
    assert comments["hellinger"].endswith("SIMULATED.")
    assert planted.rows("select percentile, is_latest from measure_history where measure_id = '1' order by date") == [
        (None, False),
        (None, False),
        (None, True),
        (None, False),
    ]


def test_a_percentile_counts_ties_half_and_needs_24_values(demo, tmp_path):
    planted = demo.with_planted(
        """insert into measures (measure_id) values ('23'), ('24');
        insert into measures_monthly (measure_id, month, value, status)
        select size, date '1900-01-01' + to_months(step), step % 5, 'ok'
        from (values (23), (24)) as sizes (size), range(size) as steps (step)""",
        tmp_path,
    )
    query = "select value, percentile from measure_history where measure_id = ?"
    assert planted.frame(query, "23").percentile.isna().tolist() == [True] * 23
    ranked = planted.frame(query, "24")
    assert 100 * ranked.percentile.to_numpy() == pytest.approx(percentileofscore(ranked.value, ranked.value, "mean"))


def test_lineage_traces_every_column_of_every_mart(demo):
    with warehouse.connect(demo.path) as connection:
        tracer = Tracer(Catalog(connection))
    marts = [table for table in tracer.catalog.tables.values() if table.schema == "main"]
    steps = {str(node := Node(mart, one.name)): tracer.step(node) for mart in marts for one in mart.columns}
    assert [name for name, (sources, remark) in steps.items() if not sources and remark != "a constant"] == []
    to_columns = [name for name, (sources, _) in steps.items() if all(source.column for source in sources)]
    assert len(to_columns) > 0.8 * len(steps)
    closes = list(tracer.tree(tracer.find("asset_prices_daily.close"), set()))
    assert any("raw.raw_prices.close  (prices/" in line for line in closes)
    assert any("raw.raw_french" in line for line in tracer.tree(tracer.find("hellinger_monthly.tail_risk"), set()))


def test_the_lineage_of_a_wide_column_follows_its_own_measure(demo, monkeypatch, capsys):
    monkeypatch.setenv("TAILHOUSE_DB", str(demo.path))
    assert main(["lineage", "measures_monthly_wide.hellinger"]) == 0
    tree = capsys.readouterr().out
    assert "raw.raw_french" in tree
    assert "cds" not in tree
    assert tree.count("\n") < 100


@pytest.mark.parametrize(("kind", "name"), [("table", "input_files"), ("view", "asset_prices_daily")])
def test_what_a_user_has_put_in_a_marts_place_stops_the_build(demo, tmp_path, kind, name):
    planted = demo.with_planted(f"drop table {name}; create {kind} {name} as select 42 as answer", tmp_path)
    with pytest.raises(BuildError, match="which Tailhouse did not make"):
        planted.run()
    assert planted.rows(f"from {name}") == [(42,)]


@pytest.mark.slow
def test_every_mart_exports_and_the_simulated_ones_say_so(demo, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("TAILHOUSE_DB", str(demo.path))
    said = {}
    for (name,) in demo.rows(MARTS):
        assert main(["export", name, str(tmp_path / "mart.dta")]) == 0
        said[name] = capsys.readouterr().out
    assert "SIMULATED" in said["hellinger_monthly"]
    assert "SIMULATED" in said["measures_monthly_wide"]
    assert "SIMULATED" not in said["asset_prices_daily"]


@pytest.mark.slow
def test_dbt_writes_its_static_docs(demo, tmp_path):
    copy = demo.with_planted("select 1", tmp_path)
    options = [f"--{name}-path={tmp_path}" for name in ("target", "log")]
    command = [Path(sys.executable).with_name("dbt"), "docs", "generate", "--static", "--quiet", *options]
    subprocess.run(command, cwd=demo.project, env=os.environ | {"TAILHOUSE_DB": str(copy.path)}, check=True)
    page = (tmp_path / "static_index.html").read_text(encoding="utf-8")
    catalog = json.loads((tmp_path / "catalog.json").read_text(encoding="utf-8"))
    assert {f"model.tailhouse.{name}" for (name,) in demo.rows(MARTS)} <= catalog["nodes"].keys()
    assert "One row for each month, and one column for each measure." in page
