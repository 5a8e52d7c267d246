"""A change rebuilds what depends on it and no more."""

import os
import random
import shutil
import string
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import pytest

from harness import Warehouse, small_project, write_files

BY_MONTH = "materialized='incremental_by_month', event_time='date'"
MODELS = {
    "models/intermediate/in_sql.sql": f"""{{{{ config({BY_MONTH}) }}}}
        select date, sum(close) over (order by date range interval 20 day preceding) as total
        from {{{{ recent(ref('stg_prices__closes'), months=1) }}}}""",
    "python_models/equity/in_python.py": f"""from tailhouse.estimates.models import recent
def model(dbt, session):
        dbt.config({BY_MONTH})
        rows = recent(dbt.ref("in_sql")).to_arrow_table()
        print("The model was given", len(rows), "rows.")
        return rows""",
    "models/intermediate/cumulative.sql": f"""{{{{ config({BY_MONTH}) }}}}
        select date, sum(close) over (order by date) as total from {{{{ recent(ref('stg_prices__closes')) }}}}""",
    "models/intermediate/plain.sql": "{{ config(materialized='table') }} from {{ ref('stg_prices__closes') }}",
    "models/intermediate/after_plain.sql": "select sum(close) as total from {{ ref('plain') }}",
}
HISTORY = "Date,Close\n" + "".join(f"2020-{month:02}-{day},{month}\n" for month in range(1, 13) for day in (10, 25))


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return small_project(tmp_path_factory.mktemp("project"), MODELS)


def test_a_new_day_replaces_only_recent_months_from_recent_inputs(build, project, capsys):
    built = build({"prices/A.csv": HISTORY}, project=project)
    files = {"prices/A.csv": HISTORY + "2020-12-28,100\n"}
    capsys.readouterr()
    built.write(files).run()
    # December changed, November is rebuilt with it, and October is the check.
    assert "The model was given 7 rows." in capsys.readouterr().out
    assert (built.outcomes["in_sql"], built.outcomes["in_python"]) == ("UPDATED", "UPDATED")
    # A running sum needs all its history, so the check fails and it is built in full.
    assert built.outcomes["cumulative"] not in ("UPDATED", "UNCHANGED")
    afresh = build(files, project=project)
    for table in ("intermediate.in_sql", "estimates.in_python", "intermediate.cumulative", "intermediate.after_plain"):
        assert built.rows(f"from {table} order by all") == afresh.rows(f"from {table} order by all")
    outcomes = built.run().outcomes
    # dbt's own materialization always runs, and so does whatever reads it.
    unchanged = {name for name, outcome in outcomes.items() if outcome == "UNCHANGED"}
    assert unchanged == {"stg_prices__closes", "in_sql", "in_python", "cumulative"}


CHAIN = {
    "seeds/weights.csv": "asset_id,weight\nA,1\n",
    "models/intermediate/weighted.sql": """
        {{ config(materialized='cached_view', event_time='date') }}
        select asset_id, date, close * coalesce(weight::int, 1) as close
        from {{ ref('stg_prices__closes') }} left join {{ ref('weights') }} using (asset_id)""",
    "models/intermediate/moving.sql": f"""{{{{ config({BY_MONTH}) }}}}
        select asset_id, date, sum(close) over (
            partition by asset_id order by date range between interval 27 day preceding and interval 27 day following
        ) + {{{{ var('offset') }}}} as total
        from {{{{ recent(ref('weighted'), months=1) }}}}""",
    "python_models/equity/running.py": """def model(dbt, session):
        dbt.config(materialized="cached_table", event_time="date")
        totals = "asset_id, date, sum(total) over (partition by asset_id order by date)::double * 1 as total"
        return dbt.ref("moving").select(totals).to_arrow_table()""",
    "models/intermediate/overall.sql": "select sum(total) as total from {{ ref('running') }}",
}
TABLES = ["raw.raw_prices", "staging.stg_prices__closes", "intermediate.moving", "estimates.running"]
# For each kind of change, the models that it must leave alone.
UNTOUCHED = {
    "add": [],
    "append": [],
    "revise": [],
    "drop_row": [],
    "remove": [],
    "rename": ["running", "overall"],
    "spec": ["stg_prices__closes"],
    "setting": ["stg_prices__closes", "weighted"],
    "code": ["stg_prices__closes", "weighted", "moving"],
    "nothing": ["stg_prices__closes", "weighted", "moving", "running", "overall"],
}


def test_any_sequence_of_changes_ends_as_a_build_from_nothing(tmp_path):
    rng = random.Random(2020)
    new_code = {path: text.replace("* 1 as", "* 2 as") for path, text in CHAIN.items()}
    projects = [small_project(tmp_path / "old", CHAIN), small_project(tmp_path / "new", new_code)]
    updated = Warehouse(tmp_path, tmp_path / "data", projects[0])
    names, offset = iter(string.ascii_uppercase), 0

    def history():
        asset = next(names)
        return [[asset, date(2020, 1, 1) + timedelta(day), 1] for day in sorted(rng.sample(range(300), 25))]

    def build(warehouse):
        shutil.rmtree(updated.data, ignore_errors=True)
        for name, rows in files.items():
            lines = [",".join(map(str, row)) for row in [["Ticker", "Date", "Close"], *rows]]
            write_files(updated.data, {f"prices/{name}.csv": "\n".join(lines)})
        warehouse.run(variables={"offset": offset})
        return [warehouse.rows(f"from {table} order by all") for table in (*TABLES, "intermediate.overall")]

    files = {f"first_{number}": history() for number in range(3)}
    build(updated)
    for step, change in enumerate(rng.sample([*UNTOUCHED], len(UNTOUCHED))):
        rows = files[name := rng.choice(sorted(files))]
        match change:
            case "add":
                files[f"added_{step}"] = history()
            case "append":
                rows.append([rows[-1][0], rows[-1][1] + timedelta(rng.randint(1, 40)), step + 2])
            case "revise":
                rng.choice(rows)[2] += 1
            case "drop_row":
                rows.remove(rng.choice(rows))
            case "remove":
                del files[name]
            case "rename":
                files[f"renamed_{step}"] = files.pop(name)
            case "spec":
                for project in projects:
                    write_files(project, {"seeds/weights.csv": f"asset_id,weight\n{rows[0][0]},{step + 2}\n"})
            case "setting":
                offset = 1 - offset
            case "code":
                updated.project = projects[updated.project == projects[0]]
        afresh = Warehouse(tmp_path / str(step), updated.data, updated.project)
        assert build(updated) == build(afresh), change
        assert {updated.outcomes[model] for model in UNTOUCHED[change]} <= {"UNCHANGED"}, change


BY_KEY = {
    "models/intermediate/series.sql": """{{ config(event_time='month') }}
        select asset_id as series_id, date as month, close as value from {{ ref('stg_prices__closes') }}""",
    "models/intermediate/pairs.sql": """select distinct series_id as pair_id,
        if(series_id = 'B', 'A', null) as other_id, if(series_id = 'C', {{ var('weight', 1) }}, 1) as weight
        from {{ ref('series') }}""",
    "models/intermediate/scale.sql": "select {{ var('scale', 1) }} as scale",
    "python_models/equity/sums.py": f"""from tailhouse.estimates.models import changed, recent
def model(dbt, session):
        dbt.config({BY_MONTH.replace("date", "month")})
        pairs, series = changed(dbt.ref("pairs"), "pair_id"), recent(dbt.ref("series"), "month")
        print("Built", sorted(name for name, *_ in pairs.fetchall()))
        joined = pairs.join(series, "series_id in (pair_id, other_id)").cross(dbt.ref("scale"))
        return joined.aggregate("pair_id, month, sum(scale * weight * value) as total").to_arrow_table()""",
    "python_models/equity/_sums.yml": """models:
      - name: sums
        config: {meta: {by_key: {key: pair_id, specs: pairs, series: series, reads: "[pair_id, other_id]"}}}""",
}


def test_a_model_by_key_rebuilds_only_the_keys_that_a_change_reaches(build, tmp_path, capsys):
    project, revised = small_project(tmp_path, BY_KEY), HISTORY.replace("02-10,2", "02-10,9")
    files = {f"prices/{name}.csv": HISTORY for name in "ABCDEF"}
    updated = build(files, project=project)
    for change, variables, rebuilt in [
        ({"prices/G.csv": HISTORY}, {}, "G"),
        ({"prices/A.csv": revised}, {}, "AB"),
        ({"prices/D.csv": None}, {}, ""),
        ({}, {"weight": 2}, "C"),
        ({}, {"weight": 2, "scale": 3}, "ABCEFG"),
        # A longer calendar reaches every key, but only in its last months.
        ({"prices/E.csv": HISTORY + "2020-12-28,5\n"}, {"weight": 2, "scale": 3}, "ABCEFG"),
        ({"prices/F.csv": revised}, {"weight": 2, "scale": 3}, "F"),
    ]:
        capsys.readouterr()
        updated.write(change).run(variables=variables)
        assert f"Built {list(rebuilt)}" in capsys.readouterr().out
        afresh = build(files := files | change, None, variables, project=project)
        for table in ("estimates.sums", "meta.digests where model = 'sums'"):
            assert updated.rows(f"from {table} order by all") == afresh.rows(f"from {table} order by all")


def test_a_moved_project_reads_its_own_seeds_and_not_those_in_its_old_place(tmp_path):
    old, new = small_project(tmp_path / "old", CHAIN), tmp_path / "new"
    write_files(old, {"data/prices/A.csv": HISTORY})
    environment = {name: value for name, value in os.environ.items() if name not in ("TAILHOUSE_DATA", "TAILHOUSE_DB")}
    dbt = [Path(sys.executable).with_name("dbt"), "run", "--select", "+weighted"]
    subprocess.run(dbt, cwd=old, env=environment, check=True)
    old.rename(new)
    write_files(old, {"seeds/weights.csv": "asset_id,weight\nA,2\n"})
    subprocess.run(dbt, cwd=new, env=environment, check=True)
    assert Warehouse(new, None).value("select max(close) from intermediate.weighted") == 12


def test_an_unchanged_file_is_not_opened_again(build, project, monkeypatch):
    built = build({f"prices/{asset}.csv": "Date,Close\n2020-01-02,1\n" for asset in "AB"}, project=project)
    opened, open_file = set(), Path.open
    monkeypatch.setattr(Path, "open", lambda file, *rest, **more: opened.add(file) or open_file(file, *rest, **more))
    (built.data / "prices/B.csv").write_bytes(b"Date,Close\n2020-01-02,2\n")
    opened.clear()
    built.run()
    assert {file.name for file in opened if file.suffix == ".csv"} == {"B.csv"}
