"""Work out which models a change reaches, and which data tests must run again."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from tailhouse.build.ledger import MATERIALIZATIONS
from tailhouse.readers.discovery import find_inputs

Manifest = Any
_DIGESTS = "select model, greatest(month, date '0001-01-01') as month, digest from meta.digests"


class Change(NamedTuple):
    """`since` is the first month in which a table has changed, or None."""

    since: date | None
    has_rows: bool


def uncached_models(manifest: Manifest) -> list[str]:
    """The models and snapshots that keep no digest. dbt runs them in every build, since they may read anything."""
    nodes = [node for node in manifest.nodes.values() if node.resource_type in ("model", "snapshot")]
    return sorted(node.name for node in nodes if node.config.materialized not in MATERIALIZATIONS)


def changed_raw_tables(connection: DuckDBPyConnection) -> list[str]:
    """The raw tables that gain, lose or change a file. The warehouse itself is not written to."""
    with duckdb.connect() as scratch:
        scratch.register("stored", connection.sql("from raw.raw_files").to_arrow_table())
        scratch.execute("create table listed as from stored")
        find_inputs().into(scratch, "listed")
        old, new = (f"select * exclude (stamp) from {table}" for table in ("stored", "listed"))
        differing = f"({old} except {new}) union all ({new} except {old})"
        return [name for (name,) in scratch.sql(f"select distinct unnest(raw_tables) from ({differing})").fetchall()]


def model_selectors(manifest: Manifest, changed: Collection[str]) -> list[str]:
    """dbt's selectors for the list of files, and for everything downstream of some changed tables and seeds."""
    listers = [
        node.name
        for node in manifest.nodes.values()
        if node.resource_type == "model"
        and node.config.materialized != "raw"
        and any(parent.endswith(".raw_files") for parent in node.depends_on.nodes)
    ]
    return ["raw_files", *(f"{name}+" for name in sorted({*changed, *listers} - {"raw_files"}))]


def stored_digests(connection: DuckDBPyConnection) -> pa.Table:
    """The hash of each table's rows in each month. Whatever has no date counts under the earliest date."""
    return connection.sql(_DIGESTS).to_arrow_table()


def changes_since(connection: DuckDBPyConnection, tested: pa.Table | None) -> dict[str, Change]:
    """How each table that has digests differs from the one that passed its tests, if any did."""
    connection.register("tested", stored_digests(connection)[:0] if tested is None else tested)
    query = f"""
        select model, min(month) filter (row_count = 1), bool_or(is_built and contains(digest, ':'))
        from (
            select model, month, digest, count(*) as row_count, bool_or(is_built) as is_built
            from (select *, true as is_built from ({_DIGESTS}) union all select *, false from tested)
            group by all
        )
        group by model having bool_or(is_built)"""
    return {model: Change(*change) for model, *change in connection.sql(query).fetchall()}


def narrow_tests(manifest: Manifest, changes: Mapping[str, Change]) -> list[str]:
    """Name the data tests whose tables differ from those that passed, and confine them to the changed months.

    A test of the user's own always runs, and so does one on a table without digests. One that looks for bad rows in an
    empty table cannot fail, and is left out.
    """
    selected = []
    for test in (node for node in manifest.nodes.values() if node.resource_type == "test"):
        tables = [manifest.nodes.get(key) for key in test.depends_on.nodes]
        if test.package_name != "tailhouse" or not tables or not all(tables):
            selected.append(test.name)
            continue
        first, *others = (changes.get(table.name, Change(date.min, has_rows=True)) for table in tables)
        if any(change.since for change in (first, *others)) and not _has_nothing_to_check(test, tables[0], first):
            selected.append(test.name)
            if first.since and first.since > date.min and (column := _month_column(test, tables[0])):
                test.config.where = f"{column} >= date '{first.since}'"
    return selected


def _has_nothing_to_check(test: Any, table: Any, change: Change) -> bool:
    """Only a stored table's digests tell whether it has rows."""
    generic = getattr(test, "test_metadata", None)
    is_empty = table.config.materialized in ("cached_table", "incremental_by_month") and not change.has_rows
    return bool(is_empty and generic and generic.name in ("holds", "well_formed"))


def _month_column(test: Any, table: Any) -> str | None:
    """The table's `event_time`, if the test compares no rows of different months."""
    column, generic = table.config.event_time, getattr(test, "test_metadata", None)
    if not generic or test.config.where or len(test.depends_on.nodes) > 1:
        return None
    is_monthly = generic.name == "holds" or (generic.name == "well_formed" and column in generic.kwargs["key"])
    return column if is_monthly else None
