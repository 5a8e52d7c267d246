"""Keep the tables of schema `meta`: which relations are Tailhouse's, how each was made, and the history of builds."""

import json
from collections.abc import Collection
from typing import Any

from duckdb import DuckDBPyConnection

from tailhouse.build.first_release import first_release_models
from tailhouse.common.code_digest import code_version
from tailhouse.common.sql_text import identifier, literal
from tailhouse.errors import UserError
from tailhouse.readers.casts import IN_THE_FUTURE

MATERIALIZATIONS = ("raw", "cached_table", "cached_view", "incremental_by_month")

_EXISTING = """select lower(table_schema || '.' || table_name) as relation, table_schema, table_name, table_type
    from information_schema.tables where table_catalog = current_database()"""


def claim(connection: DuckDBPyConnection, relations: list[str]) -> None:
    """Record that the build may replace these relations. Stop if one of them exists and the user made it."""
    wanted = "select lower(unnest(?::varchar[])) as relation"
    _release_missing(connection)
    foreign = f"{wanted} intersect select relation from ({_EXISTING}) except from meta.relations"
    if taken := sorted(name for (name,) in connection.execute(foreign, [relations]).fetchall()):
        raise UserError(
            f"The warehouse has {', '.join(taken)}, which Tailhouse did not make and a model of the same name would "
            "replace. Rename or drop it. Nothing was changed."
        )
    connection.execute(f"insert into meta.relations {wanted} except from meta.relations", [relations])


def release_replaced(connection: DuckDBPyConnection, described: list[str]) -> None:
    """Tailhouse stores a description with each public table. One that lacks it is the user's, made in its place."""
    bare = """select lower(schema_name || '.' || table_name) from (
            select database_name, schema_name, table_name, comment from duckdb_tables()
            union all select database_name, schema_name, view_name, comment from duckdb_views()
        ) where database_name = current_database() and comment is null"""
    connection.execute(
        f"delete from meta.relations where relation in ({bare}) and list_contains(?::varchar[], relation)", [described]
    )


def forget(connection: DuckDBPyConnection, models: list[str]) -> None:
    """Drop the digests of models that dbt's own materializations build, since those do not keep them up to date."""
    for table in ("digests", "built_from", "key_digests"):
        connection.execute(f"delete from meta.{table} where list_contains(?::varchar[], model)", [models])


def open_build(
    connection: DuckDBPyConnection, build_id: str, started_at: str, command: str, settings: dict[str, Any]
) -> None:
    """A build is recorded as failed until it ends well, so that one which is killed leaves a row too."""
    # Format 1 did not record which builds were of the demo.
    connection.execute(
        f"update meta.builds set is_demo = {_of_files(connection, 'any_value(is_demo)')} where is_demo is null"
    )
    connection.execute(
        """insert into meta.builds (build_id, started_at, command, succeeded, code_version, settings)
        values (?, ?, ?, false, ?, ?)""",
        [build_id, started_at, command, code_version(), json.dumps(settings, default=str)],
    )


def close_build(connection: DuckDBPyConnection, started_at: str, succeeded: bool, seeds: list[str]) -> None:
    """Complete the build's row with its outcome, the specs' rows, and a hash of every spec and input file."""
    _release_missing(connection)
    files = _of_files(connection, "map_from_entries(list((path, sha256) order by path))")
    connection.execute(
        f"""update meta.builds set succeeded = ?, seconds = epoch(now()) - epoch(started_at), inputs = {files},
        is_demo = {_of_files(connection, "any_value(is_demo)")}, spec_rows = {_spec_rows(connection)},
        specs = (
            select map_from_entries(list((model, digest) order by model))
            from (select model, min(digest) as digest from meta.digests group by model)
            where list_contains(?::varchar[], model)
        ) where started_at = ?::timestamptz""",
        [succeeded, seeds, started_at],
    )


def set_outcome(connection: DuckDBPyConnection, succeeded: bool) -> None:
    """Amend the latest build's row. `tailhouse build` has succeeded only once its data tests have passed too."""
    connection.execute(
        """update meta.builds set succeeded = ?, seconds = epoch(now()) - epoch(started_at)
        where started_at = (select max(started_at) from meta.builds)""",
        [succeeded],
    )


def has_rows_from_the_future(connection: DuckDBPyConnection) -> bool:
    """Whether any file has rows that were rejected for their date, and that a later day may accept."""
    reasons = "select unnest(rejections).reason as reason from meta.loaded_files"
    return bool(connection.execute(f"from ({reasons}) where reason = ? limit 1", [IN_THE_FUTURE]).fetchall())


def record_models(connection: DuckDBPyConnection, models: list[dict[str, Any]]) -> None:
    """Keep each model's refs and compiled SQL, for `tailhouse lineage`, and the input that fills it."""
    shape = json.dumps([{"model": "varchar", "parents": "varchar[]", "compiled_sql": "varchar", "needs": "varchar"}])
    connection.execute(
        f"""create or replace table meta.models as
        with built as (select unnest(from_json(?, '{shape}'), max_depth := 2))
        from built union all by name from meta.models anti join built using (model)""",
        [json.dumps(models)],
    )


def drop_retired(connection: DuckDBPyConnection, current: Collection[str]) -> None:
    """Drop the private tables of the first release that no model makes any more."""
    claimed = f"from ({_EXISTING}) semi join meta.relations using (relation) where table_schema <> 'main'"
    for relation, schema, name, kind in connection.sql(claimed).fetchall():
        if relation not in current and name in first_release_models():
            connection.execute(f"drop {'view' if kind == 'VIEW' else 'table'} {identifier(schema)}.{identifier(name)}")
            connection.execute("delete from meta.models where model = ?", [relation])
            if not any(other.endswith(f".{name}") for other in current):
                forget(connection, [name])
    _release_missing(connection)


def _spec_rows(connection: DuckDBPyConnection) -> str:
    """SQL for a map from each spec to its rows as JSON. The papers' published figures are not specs."""
    tables = f"""select table_name from ({_EXISTING}) semi join meta.relations using (relation)
        where table_schema = 'specs' and not starts_with(table_name, 'published_') order by all"""
    entries = [
        f"{literal(name)}: (select list(to_json(one)::varchar) from specs.{identifier(name)} as one)"
        for (name,) in connection.sql(tables).fetchall()
    ]
    return f"map {{{', '.join(entries)}}}"


def _of_files(connection: DuckDBPyConnection, aggregate: str) -> str:
    has_files = connection.sql(f"from ({_EXISTING}) semi join meta.relations using (relation)").filter(
        "relation = 'raw.raw_files'"
    )
    return f"(select {aggregate} from raw.raw_files)" if has_files.fetchall() else "null"


def _release_missing(connection: DuckDBPyConnection) -> None:
    connection.execute(f"delete from meta.relations where relation not in (select relation from ({_EXISTING}))")
