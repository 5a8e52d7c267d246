"""Opening a warehouse file: its options, its lock, its format version and its bookkeeping tables."""

from functools import cache
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from tailhouse.common.environment import thread_count, variable
from tailhouse.errors import UserError

FORMAT_VERSION = 2
# DuckDB names a database after its file, and cannot tell it from a schema or a database of its own of that name.
RESERVED_NAMES = (
    *("main", "temp", "system", "information_schema", "pg_catalog"),
    *("meta", "specs", "raw", "staging", "intermediate", "estimates"),
)

_BOOKKEEPING = f"""
    -- DuckDB 2 stores if() in a view as a call of its own macro, which a 1.x client would not find.
    create macro if not exists main."if"(a, b, c) as case when a then b else c end;
    create schema if not exists meta;
    create table if not exists meta.format as select {FORMAT_VERSION} as version;
    create table if not exists meta.loaded_files (
        raw_table varchar, path varchar, version varchar, row_count bigint,
        rejections struct(reason varchar, row_count bigint, example varchar)[]
    );
    create table if not exists meta.digests (model varchar, month date, digest varchar);
    create table if not exists meta.built_from (model varchar, month date, digest varchar);
    create table if not exists meta.key_digests (model varchar, key varchar, digest varchar);
    create table if not exists meta.models (model varchar, parents varchar[], compiled_sql varchar);
    create table if not exists meta.file_digests (
        raw_table varchar, path varchar, version varchar, month date, row_count bigint, row_hashes hugeint
    );
    create table if not exists meta.builds (
        started_at timestamptz, seconds double, command varchar, succeeded boolean, code_version varchar,
        settings json, specs map(varchar, varchar), inputs map(varchar, varchar)
    );
    create table if not exists meta.relations (relation varchar);
    create table if not exists meta.indexes (relation varchar, index_name varchar, sql varchar);
    alter table meta.builds add column if not exists is_demo boolean;
    alter table meta.builds add column if not exists build_id varchar;
    alter table meta.builds add column if not exists spec_rows map(varchar, varchar[]);
    alter table meta.models add column if not exists needs varchar;
"""
# Format 1 had no list of Tailhouse's relations, but it kept a record under the name of each. A user's table may have
# such a name in another schema.
_FROM_FORMAT_1 = """
    insert into meta.relations (relation)
    select lower(table_schema || '.' || table_name) as relation from information_schema.tables
    where table_name in (select model from meta.digests union select raw_table from meta.loaded_files) and (
        relation in (select lower(model) from meta.models) or table_schema = 'specs' or table_schema = coalesce(
            map {'raw_': 'raw', 'stg_': 'staging', 'int_': 'intermediate', 'est_': 'estimates'}[table_name[:4]], 'main'
        )
    );
"""


def prepare(connection: DuckDBPyConnection) -> None:
    """Ready a warehouse for a build: give it its bookkeeping tables, and migrate those of an earlier format."""
    migration = _FROM_FORMAT_1 if _format_version(connection) == 1 else ""
    connection.execute(f"begin; {_BOOKKEEPING} {migration} update meta.format set version = {FORMAT_VERSION}; commit")


def duckdb_config() -> dict[str, Any]:
    """The options of every connection to a warehouse."""
    return {
        "autoinstall_known_extensions": False,
        # Otherwise no DuckDB 1.x client, and so no older BI driver, opens the file.
        "storage_compatibility_version": "v1.0.0",
        # Otherwise try_cast over read_csv raises on text that is not a number.
        "disabled_optimizers": "type_pushdown",
        # By default each checkpoint rewrites up to a hundred row groups, only to close the gaps between files' rows.
        "max_vacuum_tasks": 4,
        "threads": thread_count(),
        "memory_limit": _memory_limit(),
    }


def require_usable_name(path: Path) -> None:
    if (name := path.name.lstrip(".").partition(".")[0]).lower() in RESERVED_NAMES:
        raise UserError(
            f"The warehouse cannot be called {path.name}, because the name {name} is reserved inside it. "
            f"Choose another, such as my_{path.name}, and set TAILHOUSE_DB to it."
        )


def connect(path: Path, read_only: bool = True) -> DuckDBPyConnection:
    """Open a warehouse, or say in a line why it cannot be opened."""
    require_usable_name(path)
    if read_only and not path.exists():
        raise UserError(f"There is no warehouse at {path}. Run `tailhouse build` first, or set TAILHOUSE_DB.")
    try:
        connection = duckdb.connect(path, read_only, duckdb_config())
    except duckdb.Error as error:
        if "lock" in str(error).lower().replace("block", "") or "another process" in str(error):
            way_round = "connect it read-only" if read_only else "use `tailhouse build` if it only reads"
            raise UserError(
                f"Another program has {path} open: a BI tool, a notebook, a DuckDB shell or another build. "
                f"Close it, or {way_round}. Nothing was changed."
            ) from None
        raise UserError(f"Cannot open {path}: {error}. Move it away, or set TAILHOUSE_DB to another file.") from None
    if (version := _format_version(connection)) > FORMAT_VERSION:
        connection.close()
        raise UserError(
            f"{path} has format version {version}, and this Tailhouse knows versions up to {FORMAT_VERSION}. "
            "Upgrade Tailhouse, or set TAILHOUSE_DB to another file. Nothing was changed."
        )
    return connection


def _memory_limit() -> str:
    # Left to itself DuckDB fills most of the machine with cached pages, and leaves estimation no room.
    return variable("TAILHOUSE_MEMORY") or f"{min((2 + thread_count()) * 10**9, _machine_limit())}B"


@cache
def _machine_limit() -> int:
    with duckdb.connect() as connection:
        return int(connection.sql("select parse_formatted_bytes(current_setting('memory_limit'))").fetchall()[0][0])


def _format_version(connection: DuckDBPyConnection) -> int:
    try:
        return int(connection.sql("select coalesce(max(version), 0) from meta.format").fetchall()[0][0])
    except duckdb.CatalogException:
        return 0
