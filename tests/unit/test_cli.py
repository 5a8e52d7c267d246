"""Help, and the mistakes that any command may meet."""

import re
import shlex
import subprocess
import sys

import duckdb
import pytest

from tailhouse import cli

COMMANDS = next(action for action in cli._parser()._actions if action.metavar == "COMMAND").choices
MISTAKES = {
    "bild": "invalid choice: 'bild'",
    "export": "required: TABLE",
    "export measures": "There is no warehouse",
    "export measures --format sav": "invalid choice",
    "lineage measures": "There is no warehouse",
    "report": "There is no warehouse",
    "report tailhouse.duckdb": "not the name of an HTML file",
    "fetch yahoo": "there is no source 'yahoo'",
    "fetch --mirror /srv/data": "the mirror is not a web address",
    "fetch --timeout 0": "not a number of seconds",
    "fetch --retries many": "not a whole number",
    "fetch wrds": "no WRDS login is known",
    "fetch wrds --password x": "unrecognized arguments",
    "status": "There is no warehouse",
    "status --above 95": "not a number from 0 to 1",
    "TAILHOUSE_DB=other.duckdb status": "holds no finished build",
    "init file": "file",
    "TAILHOUSE_DATA=file fetch --mirror http://127.0.0.1": "file is not a folder",
    "TAILHOUSE_DB=file lineage measures": "Cannot open file",
    "TAILHOUSE_DB=other.duckdb report": "holds no finished build",
    "TAILHOUSE_DB=other.duckdb export measures": "holds no finished build",
}


def run(words):
    try:
        return cli.main(words)
    except SystemExit as stop:
        return stop.code


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_examples_that_parse(command, capsys):
    assert run([*command.split(), "--help"]) == 0
    examples = re.findall(r"\btailhouse (.*)", capsys.readouterr().out.partition("example:")[2])
    assert any(example.startswith(command) for example in examples)
    for example in examples:
        if "--help" not in example:
            assert callable(cli._options(shlex.split(example)).run)


def test_help_loads_no_library():
    script = (
        "import sys; known = set(sys.modules); import tailhouse.cli as cli; cli._parser(); "
        "print(*sys.modules.keys() - known)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"tailhouse"}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_gives_one_line_and_a_failure(mistake, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("TAILHOUSE_DB", "TAILHOUSE_DATA"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PGHOST", "127.0.0.1")
    (tmp_path / "file").write_text("text")
    duckdb.connect("other.duckdb").close()
    words = mistake.split()
    if "=" in words[0]:
        monkeypatch.setenv(*words.pop(0).split("="))
    assert run(words) in (1, 2)
    [line] = capsys.readouterr().err.splitlines()
    assert MISTAKES[mistake] in line


@pytest.mark.parametrize("name", ["temp", "main", "raw", "META"])
def test_a_reserved_name_for_the_warehouse_is_explained(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TAILHOUSE_DB", f"{name}.duckdb")
    assert cli.main(["build"]) == 1
    assert f"Choose another, such as my_{name}.duckdb" in capsys.readouterr().err
