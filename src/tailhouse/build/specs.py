"""Check a seed against its YAML, so that a bad row is named, and merge the user's rows into it.

Every column has a `data_type`. It needs a value unless its meta says `optional: true` or gives a `default`. The seed's
meta gives its `key`, and its `rules`: each a message, and the SQL condition that must hold.

A user's project has a file of the same name for each of Tailhouse's seeds. Its rows are added. One that has the key of
a built-in row replaces that row, or removes it if its column `is_removed` is true.
"""

import json
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import yaml

from tailhouse.common.environment import shipped_project
from tailhouse.common.sql_text import identifier, literal
from tailhouse.errors import UserError
from tailhouse.readers.files.containers import naming, open_sheets
from tailhouse.readers.files.sheets import without_trailing_blanks

MAX_ROWS = 5000
MAX_BYTES = 5_000_000
REMOVED = "is_removed"


class Seed(NamedTuple):
    """A seed as dbt describes it. `path` is within the folder `root`."""

    name: str
    schema: str
    alias: str
    root: str
    path: str
    columns: dict[str, dict[str, Any]]
    meta: dict[str, Any]

    @property
    def key(self) -> list[str]:
        """The columns that identify a row. Without a declared key, they all do."""
        return list(self.meta.get("key") or self.columns)


def built_in_seeds() -> dict[str, Seed]:
    """Tailhouse's own seeds by name, read from their YAML without dbt."""
    root, seeds = shipped_project(), {}
    for file in sorted(root.glob("seeds/*/*.yml")):
        for entry in yaml.load(file.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))[
            "seeds"
        ]:
            name, columns = entry["name"], {column["name"]: column for column in entry["columns"]}
            path = file.with_name(f"{name}.csv").relative_to(root).as_posix()
            seeds[name] = Seed(name, "specs", name, str(root), path, columns, entry["config"]["meta"])
    return seeds


def load_statements(seed: Seed, project: Path) -> str:
    """SQL that replaces the seed's table with its checked rows, and records their digest."""
    rows, name = seed_rows(seed, project), literal(seed.name)
    return f"""
        create schema if not exists {identifier(seed.schema)};
        create or replace table {identifier(seed.schema)}.{identifier(seed.alias)} as {rows};
        delete from meta.digests where model = {name};
        insert into meta.digests values ({name}, '-infinity', md5({literal(rows)}));"""


def seed_rows(seed: Seed, project: Path) -> str:
    """A query for the seed's typed rows, with the project's own merged in."""
    is_own = Path(seed.root).resolve() == project.resolve()
    rows = _checked_rows(Path(seed.root), seed.path, seed)
    for file in [] if is_own else sorted(project.glob(f"seeds/**/{seed.name}.csv")):
        if len(file.read_bytes().strip().splitlines()) != 1:
            own = _checked_rows(project, file.relative_to(project).as_posix(), seed)
            same_key = " and ".join(
                f"base.{name} is not distinct from own.{name}" for name in map(identifier, seed.key)
            )
            rows = f"""from ({rows}) as base anti join ({own}) as own on {same_key}
                union all select * replace (line + {MAX_BYTES} as line) from ({own})"""
    return f"select * exclude (line, {REMOVED}) from ({rows}) where not {REMOVED} order by line"


def read_rows(file: Path) -> tuple[list[str], dict[int, dict[str, str]]]:
    """A seed's header, and its cells by line number and column."""
    too_large = UserError(f"it is over the limit of {MAX_ROWS:,} rows or {MAX_BYTES:,} bytes. Shorten it.")
    if file.stat().st_size > MAX_BYTES:
        raise too_large
    with open_sheets(file, file.name) as sheets:
        lines = {line: without_trailing_blanks(row) for line, row in enumerate(sheets[0].rows(), 1) if any(row)}
    header = [name.lower() for name in lines.pop(min(lines))] if lines else []
    if len(lines) > MAX_ROWS:
        raise too_large
    for line, row in lines.items():
        if len(row) > len(header):
            raise UserError(f"line {line} ({row[0]}) has more cells than the header. Quote text that holds a comma.")
    return header, {line: dict(zip(header, row, strict=False)) for line, row in lines.items()}


def _checked_rows(root: Path, path: str, seed: Seed) -> str:
    with naming(path):
        return _typed_rows(
            root / path, (root / path).read_bytes()[: MAX_BYTES + 1], json.dumps([seed.columns, seed.meta])
        )


@cache
def _scratch_database() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"threads": 1})


@lru_cache(256)
def _typed_rows(file: Path, content: bytes, definition: str) -> str:
    """A query for a file's rows, once they have passed every check. `content` only keys the cache."""
    (columns, meta), (header, rows) = json.loads(definition), read_rows(file)
    # A seed without YAML is loaded as text.
    columns = columns or {name: {"meta": {"optional": True}} for name in header}
    if unknown := [name for name in header if name not in [*columns, REMOVED] or header.count(name) > 1]:
        raise UserError(f"its column {unknown[0]!r} is unknown or repeated. Its columns are: {', '.join(columns)}.")
    columns[REMOVED] = {"data_type": "boolean", "meta": {"default": False}}
    options = {name: one.get("meta", {}) | one.get("config", {}).get("meta", {}) for name, one in columns.items()}
    kinds = {name: column.get("data_type") or "varchar" for name, column in columns.items()}
    listed = [
        {"line": line, **{name: row.get(name) or options[name].get("default") for name in columns}}
        for line, row in rows.items()
    ]
    shape = json.dumps([{"line": "integer", **dict.fromkeys(columns, "varchar")}])
    text = f"select unnest(from_json({literal(json.dumps(listed))}, {literal(shape)}), recursive := true)"
    casts = ", ".join(f"{identifier(name)}::{kind} as {identifier(name)}" for name, kind in kinds.items())
    typed = f"select line, {casts} from ({text})"

    key, cell_rules = meta.get("key", []), {}
    for name, kind in kinds.items():
        cell = identifier(name)
        if not options[name].get("optional"):
            # A row that removes another needs only its key.
            excuse = "false" if name in key else f"try_cast({REMOVED} as boolean)"
            cell_rules[f"{name} needs a value"] = f"{cell} is not null or {excuse}"
        is_exact = {"integer": f"try_cast({cell} as double) % 1 = 0", "double": f"isfinite(try_cast({cell} as double))"}
        cell_rules[f"{name} must be of type {kind}"] = (
            f"{cell} is null or (try_cast({cell} as {kind}) is not null and {is_exact.get(kind, 'true')})"
        )
    row_rules = {message: f"{REMOVED} or ({rule})" for message, rule in meta.get("rules", {}).items()}
    if key := ", ".join(key):
        row_rules[f"an earlier row has the same {key}"] = f"row_number() over (partition by {key} order by line) = 1"

    with _scratch_database().cursor() as connection:
        for source, rules in ((text, cell_rules), (typed, row_rules)):
            cases = " ".join(f"when not ({rule}) then {literal(message)}" for message, rule in rules.items())
            broken = f"select line, case when false then '' {cases} end as message from ({source})"
            for line, message in connection.sql(f"from ({broken}) where message is not null order by line").fetchall():
                raise UserError(f"line {line} ({rows[line][header[0]]}): {message}. Correct that row.")
    return typed
