"""A scratch database that holds whichever tables a check needs. What the warehouse has already is read from there."""

import json
import runpy
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from tailhouse.build import warehouse
from tailhouse.build.hooks import Hooks
from tailhouse.check.models import Models
from tailhouse.common.code_digest import code_version
from tailhouse.common.sql_text import identifier, literal
from tailhouse.errors import UserError
from tailhouse.readers.discovery import FileFaults
from tailhouse.readers.load import File, Load, version_of
from tailhouse.readers.registry import LAYOUTS

RAW_TABLES = {layout.table.name: layout.table for layout in LAYOUTS}


class Built:
    """What the published warehouse holds. Without one, or with one of an earlier release, that is nothing."""

    def __init__(self, session: DuckDBPyConnection, path: Path | None) -> None:
        self.files: dict[str, File] = {}
        self.versions: dict[str, dict[str, str]] = {}
        self.relations: dict[str, str] = {}
        self.seeds: dict[str, str] = {}
        self.settings: dict[str, Any] | None = None
        """Those of the last build, if it succeeded with the code that is installed now."""
        if path:
            with suppress(duckdb.Error):
                self._read(session, path)

    def _read(self, session: DuckDBPyConnection, path: Path) -> None:
        # Its views name their tables by the database's own name.
        name = path.name.lstrip(".").partition(".")[0]
        stored = identifier(name)
        session.execute(f"attach {literal(path)} as {stored} (read_only)")
        listed = session.sql(f"from {stored}.raw.raw_files").to_arrow_table().to_pylist()
        self.files = {row["path"]: row for row in listed}
        for (relation,) in session.sql(f"select relation from {stored}.meta.relations").fetchall():
            schema, _, table = relation.partition(".")
            self.relations[table] = f"{stored}.{identifier(schema)}.{identifier(table)}"
        loaded = f"select raw_table, path, version from {stored}.meta.loaded_files"
        for table, file, version in session.sql(loaded).fetchall():
            self.versions.setdefault(table, {})[file] = version
        self.seeds = dict(session.sql(f"select model, min(digest) from {stored}.meta.digests group by 1").fetchall())
        last = f"select succeeded, code_version, settings from {stored}.meta.builds order by started_at desc limit 1"
        for succeeded, version, settings in session.sql(last).fetchall():
            self.settings = json.loads(settings).get("in_force") if succeeded and version == code_version() else None

    def holds(self, table: str, file: File) -> bool:
        """Whether a raw table has this file's rows as they would be read now."""
        return table in self.relations and self.versions.get(table, {}).get(file["path"]) == version_of(file)


class Trial:
    """Makes the tables that a check asks for, each once, and raises UserError for one that a build would stop at."""

    def __init__(self, session: DuckDBPyConnection, built: Built, models: Models, settings: Mapping[str, Any]) -> None:
        self.session, self.built, self.models, self.settings = session, built, models, settings
        self.files: list[File] = []
        self.seeds: dict[str, str] = {}
        """The query for each spec's rows."""
        self.changed: set[str] = set()
        """The raw tables and specs that differ from the warehouse's."""
        self._made: dict[str, str | UserError] = {}

    def is_as_built(self, name: str) -> bool:
        """Whether the last build made this table from the same files, specs, settings and code."""
        is_same = self.built.settings == self.settings and self.changed.isdisjoint(self.models.ancestors(name))
        return is_same and name in self.built.relations

    def can_make(self, name: str) -> bool:
        """Whether a table can be had without estimating anything."""
        parents = self.models.parents.get(name, ())
        return self.is_as_built(name) or (not self.models.is_estimate(name) and all(map(self.can_make, parents)))

    def rows(self, table: str, files: list[File]) -> tuple[str, list[str]]:
        """A query for these files' rows of a raw table, and the faults of those that cannot be read."""
        held = [file["path"] for file in files if self.built.holds(table, file)]
        faults = []
        try:
            Load(RAW_TABLES[table], [file for file in files if file["path"] not in held]).into(
                self.session, f"raw.{table}"
            )
        except FileFaults as found:
            faults = found.faults
        if not held:
            return f"from raw.{table}", faults
        wanted = f"where path in ({', '.join(map(literal, held))})" * (len(held) < len(self.built.versions[table]))
        return f"from raw.{table} union all by name from {self.built.relations[table]} {wanted}", faults

    def relation(self, name: str) -> str:
        """The name under which SQL finds a model or a spec."""
        if name not in self._made:
            try:
                self._made[name] = self.built.relations[name] if self.is_as_built(name) else self._make(name)
            except duckdb.InvalidInputException as error:
                self._made[name] = UserError(str(error).removeprefix("Invalid Input Error: "))
        if isinstance(made := self._made[name], UserError):
            raise made
        return made

    def _make(self, name: str) -> str:
        relation = f"main.{identifier(name)}"
        if name in RAW_TABLES:
            query, _ = self.rows(name, [file for file in self.files if name in file["raw_tables"]])
            self.session.execute(f"create view {relation} as {query}")
        elif name in self.seeds:
            self.session.execute(f"create table {relation} as {self.seeds[name]}")
        elif self.models.is_sql(name):
            query = self.models.sql(name, {"ref": self.relation, "setting": self._setting})
            kind = "view" if "cached_view" in self.models.code[name] else "table"
            self.session.execute(f"create {kind} {relation} as (\n{query}\n)")
            if kind == "view" and name in self.models.with_rules():
                self.session.execute(f"select max(hash(*columns(*))) from {relation}")
        elif name in self.models.files and not self.models.parents[name] and name != "raw_files":
            # The calendar, which reads nothing.
            model = runpy.run_path(str(self.models.files[name]))["model"]
            self.session.from_arrow(model(SimpleNamespace(config=lambda **_: None), self.session)).create(name)
        else:
            raise LookupError(name)
        return relation

    def _setting(self, name: str) -> str:
        return Hooks(self.session).setting_as_sql(name, json.dumps(self.settings[name]))


@contextmanager
def scratch_session() -> Iterator[DuckDBPyConnection]:
    """A database on disk, since the files may be larger than memory, that is gone afterwards."""
    with (
        TemporaryDirectory(prefix="tailhouse-") as folder,
        warehouse.connect(Path(folder, "tailhouse_check_scratch.duckdb"), read_only=False) as session,
    ):
        warehouse.prepare(session)
        session.execute("create schema raw; set enable_progress_bar = false")
        yield session
