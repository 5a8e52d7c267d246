"""Build warehouses from small data folders, in this process and on a project parsed once."""

import json
import os
import shutil
import tempfile
from contextlib import chdir
from functools import cache
from pathlib import Path

import duckdb
from dbt.adapters.base.impl import DEFAULT_BASE_BEHAVIOR_FLAGS
from dbt.cli.main import dbtRunner

from tailhouse.build import warehouse
from tailhouse.build.project import init
from tailhouse.build.runner import dbt_session
from tailhouse.readers.discovery import Inventory
from tailhouse.readers.load import read_files
from tailhouse.readers.registry import LAYOUTS

PROJECT = Path(__file__).parents[1]
SCRATCH = tempfile.TemporaryDirectory(prefix="tailhouse-tests-")
FLAG_COUNT = len(DEFAULT_BASE_BEHAVIOR_FLAGS)


class BuildError(Exception):
    """What dbt said of a failed build."""


def write_files(folder, files):
    """Write {path: text, bytes or a Path to link to}; None removes the file."""
    for path, content in files.items():
        file = folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.unlink(missing_ok=True)
        if isinstance(content, Path):
            file.symlink_to(content)
        elif content is not None:
            file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def load_raw(folder):
    """The readers alone, without dbt: a connection that holds the raw tables of a data folder."""
    session = warehouse.connect(Path(":memory:"), read_only=False)
    warehouse.prepare(session)
    session.execute("create schema raw; use raw")
    Inventory(folder).into(session, "raw.raw_files")
    needed = {name for (name,) in session.sql("select unnest(raw_tables) from raw_files").fetchall()}
    for name, table in {layout.table.name: layout.table for layout in LAYOUTS}.items():
        if name in needed:
            read_files(session.sql("from raw_files"), table).into(session, f"raw.{name}")
    return session


class Warehouse:
    """A warehouse in `folder`, built from `data`: a data folder, or None for the demo."""

    def __init__(self, folder, data, project=PROJECT):
        self.folder, self.data, self.project = folder, data, project
        self.path = folder / "tailhouse.duckdb"
        self.outcomes = {}

    def write(self, files):
        write_files(self.data, files)
        return self

    def run(self, select=None, variables=None, command="run", extra=()):
        """Run dbt. `outcomes` then maps each node to what was done: `UNCHANGED`, `UPDATED` or another word."""
        outcome = self._invoke([command, *extra], select, variables)
        results = list(outcome.result or [])
        self.outcomes = {result.node.name: result.message for result in results}
        if not outcome.success:
            failures = [f"{one.node.name}: {one.message}" for one in results if one.status in ("error", "fail")]
            raise BuildError("\n".join(failures) or str(outcome.exception))
        return self

    def failing_tests(self, select):
        """The names of the selected data tests that find bad rows."""
        results = [one for one in self._invoke(["test"], select, None).result if one.node.resource_type == "test"]
        assert results, f"{select} selects no test"
        assert not [result.message for result in results if result.status == "error"]
        return {result.node.name for result in results if result.status == "fail"}

    def with_planted(self, statement, folder):
        """A copy in another folder, changed by a statement."""
        copy = Warehouse(folder, self.data, self.project)
        folder.mkdir(exist_ok=True)
        shutil.copy(self.path, copy.path)
        with warehouse.connect(copy.path, read_only=False) as connection:
            connection.execute(statement)
        return copy

    def rows(self, query, *parameters):
        with duckdb.connect(self.path, read_only=True) as connection:
            return connection.execute(query, parameters).fetchall()

    def value(self, query, *parameters):
        [(value,)] = self.rows(query, *parameters)
        return value

    def frame(self, query, *parameters):
        with duckdb.connect(self.path, read_only=True) as connection:
            return connection.execute(query, parameters).df()

    def _invoke(self, command, select, variables):
        # The workers already fill the cores; and outside the checkout, no `data` folder stands in for the demo.
        environment = {"TAILHOUSE_THREADS": "1", **os.environ, "TAILHOUSE_DB": str(self.path)}
        environment["TAILHOUSE_DATA"] = str(self.data or "")
        options = ["--threads=1", *(["--select", select] if select else []), "--vars", json.dumps(variables or {})]
        self.folder.mkdir(parents=True, exist_ok=True)
        forget_earlier_runs()
        with chdir(self.folder), dbt_session(environment):
            return dbtRunner(manifest(self.project)).invoke([*command, *options, *_options(self.project)])


def forget_earlier_runs():
    """Each run of dbt in a process lengthens a list of its flags, which slows all later runs."""
    del DEFAULT_BASE_BEHAVIOR_FLAGS[FLAG_COUNT:]


def own_project(folder, rows):
    """A project as `tailhouse init` makes it, with some spec rows of the user's: {spec: lines}."""
    init(folder)
    for spec, lines in rows.items():
        with (folder / f"seeds/{spec}.csv").open("a") as file:
            file.write(lines)
    return folder


def small_project(folder, files):
    """The frame with prices alone, which dbt parses and builds in a moment, and more files: {path: text}."""
    frame = ["dbt_project.yml", "profiles.yml", "macros/*/*.sql", "python_models/raw/raw_files.py"]
    prices = ["python_models/raw/raw_prices.py", "models/staging/prices/*.sql"]
    kept = (file for pattern in frame + prices for file in PROJECT.glob(pattern))
    return write_files(folder, {file.relative_to(PROJECT): file.read_bytes() for file in kept} | files)


def _options(project):
    folders = [f"--project-dir={project}", f"--profiles-dir={project}", f"--target-path={SCRATCH.name}/target"]
    return [*folders, f"--log-path={SCRATCH.name}", "--log-level-file=none", "--quiet", "--no-write-json"]


@cache
def manifest(project=PROJECT):
    """dbt's parse of a project."""
    parsed = dbtRunner().invoke(["parse", *_options(project)])
    if not parsed.success:
        raise BuildError(str(parsed.exception))
    return parsed.result
