"""What the first release made goes on working. Its own code, from git, makes the folder and the warehouse."""

import inspect
import json
import subprocess
import sys

import pytest

import tailhouse
from commands import output_of, run, shell
from harness import PROJECT, Warehouse, write_files
from tailhouse import cli

FIRST_RELEASE = "f9aaa12"
DATA = {
    "data/prices/A.csv": "Date,Close\n2020-01-02,1\n2020-01-03,2\n",
    "data/measures/mine.csv": "date,my_fear\n2020-01-31,1\n2020-02-29,2\n",
}
ADDED = {
    "models/research/doubled.sql": "select close * {{ var('times', 2) }} as close from {{ ref('stg_prices__closes') }}",
    "models/marts/market/my_mart.sql": "{{ config(contract={'enforced': false}) }} from {{ ref('measures') }}",
}
COLUMNS = """select table_name, column_name, data_type from information_schema.columns
    where table_schema = 'main' and table_name <> 'doubled'"""
SURFACE = """
import inspect, json, tailhouse
from tailhouse import cli
commands = next(action for action in cli._parser()._actions if action.metavar == "COMMAND").choices
flags = {name: list(parser._option_string_actions) for name, parser in commands.items()}
public = {name: getattr(tailhouse, name) for name in tailhouse.__all__}
is_inspectable = lambda one: inspect.isfunction(one) or hasattr(one, "_fields")
calls = {name: list(inspect.signature(one).parameters) if is_inspectable(one) else [] for name, one in public.items()}
print(json.dumps([flags, calls]))
"""
current = shell()


@pytest.fixture(scope="module")
def first_release(tmp_path_factory):
    """first_release(code, folder) runs Python with that release's Tailhouse."""
    source = tmp_path_factory.mktemp("first_release")
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=PROJECT, check=True, capture_output=True).stdout
    subprocess.run(["tar", "-x"], cwd=source, input=archive, check=True)
    return lambda code, folder: output_of(run(sys.executable, "-c", code, folder=folder, PYTHONPATH=f"{source}/src"))


def replace_in(file, old, new):
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new, 1))


@pytest.fixture(scope="module")
def stored(first_release, tmp_path_factory):
    """A folder that the first release made and built after its user's edits, and the warehouse as it then was."""
    folder = tmp_path_factory.mktemp("research")
    command = "import sys; from tailhouse.cli import main; sys.exit(main({}))"
    first_release(command.format(["init", "."]), folder)
    write_files(folder, DATA | ADDED)
    replace_in(folder / "seeds/cat_specs.csv", "\n", "\n10,0.5\n")
    replace_in(folder / "seeds/hellinger_specs.csv", "Tail risk at gamma -3", "My own name")
    replace_in(folder / "seeds/factor_models.csv", "\ncapm,", "\nmy_capm,")
    replace_in(folder / "models/marts/market/asset_prices_daily.sql", "    close,", "    100 * close as close,")
    replace_in(folder / "dbt_project.yml", "\nvars:\n", "\nvars:\n  times: 3\n  volatility_paths: 2000\n")
    first_release(command.format(["build"]), folder)
    old = Warehouse(folder, folder / "data").with_planted("create table mine as select 42", folder / "old")
    return write_files(folder, {"tailhouse.duckdb": old.path.read_bytes()}), old


@pytest.fixture(scope="module")
def upgraded(stored):
    folder, _ = stored
    refused = current("dbt run", folder)
    assert refused.returncode != 0
    assert "Type `tailhouse upgrade`" in refused.stdout
    assert "backup_of_first_release" in output_of(current("tailhouse build", folder))
    return Warehouse(folder, folder / "data")


def test_every_public_table_keeps_its_columns_and_rows(stored, upgraded):
    _, old = stored
    columns = old.rows(COLUMNS)
    assert len(columns) > 500
    assert set(columns) <= set(upgraded.rows(COLUMNS))
    for table in ("asset_prices_daily", "measures_monthly", "doubled", "mine"):
        names = ", ".join(f'"{name}"' for name, *_ in old.rows(f"describe {table}"))
        query = f"select {names} from {table} order by all"
        assert upgraded.rows(query) == old.rows(query) != []
    # The first release said that a user's measure uses later data, where its path says nothing of its timing.
    assert old.rows("select is_real_time from my_mart") == [(False,)]
    names = ", ".join(name for name, *_ in old.rows("describe my_mart"))
    expected = old.rows("select * replace (null as is_real_time) from my_mart")
    assert upgraded.rows(f"select {names} from my_mart") == expected
    assert upgraded.rows("select succeeded from meta.builds") == [(True,), (True,)]


def test_edited_specs_models_and_settings_still_apply(upgraded):
    assert upgraded.rows("select close from asset_prices_daily order by date") == [(100,), (200,)]
    assert upgraded.rows("from doubled order by all") == [(3,), (6,)]
    assert upgraded.value("select count(*) from specs.cat_specs where loss_threshold = 0.5") == 1
    assert upgraded.value("select name from specs.hellinger_specs where gamma = -3") == "My own name"
    assert upgraded.rows("select factor_model from specs.factor_models where factor_model like '%capm'") == [
        ("my_capm",)
    ]
    paths = "select settings->>'$.in_force.volatility_paths' from meta.builds order by started_at desc limit 1"
    assert upgraded.value(paths) == "2000"


def test_the_folder_keeps_only_the_users_work_and_a_backup(upgraded):
    models = {file.name for file in upgraded.folder.glob("*models/**/*.*")}
    assert models == {"doubled.sql", "my_mart.sql", "asset_prices_daily.sql"}
    assert len((upgraded.folder / "seeds/cat_specs.csv").read_text().splitlines()) == 2
    assert len(list(upgraded.folder.glob("backup_of_first_release/**/*.sql"))) > 150
    assert "Upgraded" not in output_of(current("tailhouse upgrade", upgraded.folder))


def test_every_command_flag_function_and_argument_remains(first_release, tmp_path):
    flags, calls = json.loads(first_release(SURFACE, tmp_path))
    commands = next(action for action in cli._parser()._actions if action.metavar == "COMMAND").choices
    assert "upgrade" not in flags
    for name, old in flags.items():
        assert set(old) <= commands[name]._option_string_actions.keys()
    for name, old in calls.items():
        public = getattr(tailhouse, name)
        assert not old or list(inspect.signature(public).parameters)[: len(old)] == old
