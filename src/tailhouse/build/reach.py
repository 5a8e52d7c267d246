"""Work out which models a change reaches, and which data tests must run again."""

from collections.abc import Collection
from datetime import date
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from tailhouse.build.ledger import MATERIALIZATIONS
from tailhouse.readers.discovery import find_inputs

Manifest = Any
Digests = set[tuple[str, date, str]]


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


def stored_digests(connection: DuckDBPyConnection) -> Digests:
    """The hash of each table's rows in each month. Whatever has no date counts under the earliest date."""
    return set(connection.sql("select model, greatest(month, date '0001-01-01'), digest from meta.digests").fetchall())


def narrow_tests(manifest: Manifest, tested: Digests, built: Digests) -> list[str]:
    """Name the data tests whose tables differ from those that passed, and confine them to the changed months.

    A test of the user's own always runs, and so does one on a table without digests.
    """
    first_changes: dict[str, date] = {}
    for model, month, _ in tested ^ built:
        first_changes[model] = min(month, first_changes.get(model, date.max))
    unchanged = {model for model, _, _ in built} - first_changes.keys()
    selected = []
    for test in (node for node in manifest.nodes.values() if node.resource_type == "test"):
        tables = [manifest.nodes.get(key) for key in test.depends_on.nodes]
        if test.package_name != "tailhouse" or not tables or not all(tables):
            selected.append(test.name)
        elif {table.name for table in tables} - unchanged:
            selected.append(test.name)
            since = first_changes.get(tables[0].name, date.min)
            if since > date.min and (column := _month_column(test, tables[0])):
                test.config.where = f"{column} >= date '{since}'"
    return selected


def _month_column(test: Any, table: Any) -> str | None:
    """The table's `event_time`, if the test compares no rows of different months."""
    column, generic = table.config.event_time, getattr(test, "test_metadata", None)
    if not generic or test.config.where or len(test.depends_on.nodes) > 1:
        return None
    is_monthly = generic.name == "holds" or (generic.name == "well_formed" and column in generic.kwargs["key"])
    return column if is_monthly else None
