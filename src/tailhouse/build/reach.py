"""Work out which models a change reaches, and which data tests must run again."""

from collections.abc import Collection
from datetime import date
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection

from tailhouse.build.ledger import MATERIALIZATIONS
from tailhouse.readers.discovery import find_inputs
from tailhouse.readers.files.sheets import registered

Manifest = Any
_DIGESTS = "select model, greatest(month, date '0001-01-01') as month, digest from meta.digests"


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


def model_selectors(manifest: Manifest, changed: Collection[str]) -> list[str] | None:
    """dbt's selectors for the list of files, and for everything downstream of some changed tables and seeds.

    They are None, which selects all, if a name has a comma or another sign that dbt would take for an operator.
    """
    listers = [
        node.name
        for node in manifest.nodes.values()
        if node.resource_type == "model"
        and node.config.materialized != "raw"
        and any(parent.endswith(".raw_files") for parent in node.depends_on.nodes)
    ]
    names = sorted({*changed, *listers} - {"raw_files"})
    return ["raw_files", *(f"{name}+" for name in names)] if all(map(str.isidentifier, names)) else None


def stored_digests(connection: DuckDBPyConnection) -> pa.Table:
    """The hash of each table's rows in each month. Whatever has no date counts under the earliest date."""
    return connection.sql(_DIGESTS).to_arrow_table()


def narrow_tests(manifest: Manifest, connection: DuckDBPyConnection, tested: pa.Table | None) -> bool:
    """Drop from the manifest the data tests that cannot fail, and confine others to the changed months.

    A test cannot fail if its tables have the digests that were `tested`, or if it looks for bad rows in an empty table.
    One of the user's own always stays, and so does one on a table without digests. Tell whether any is left.
    """
    first_changes = {} if tested is None else _first_changes(connection, tested)
    no_rows = "select schema_name, table_name from duckdb_tables() where estimated_size = 0"
    empty = set(connection.sql(f"{no_rows} and database_name = current_database()").fetchall())
    tests = [node for node in manifest.nodes.values() if node.resource_type == "test"]
    for test in tests:
        tables = [manifest.nodes.get(key) for key in test.depends_on.nodes]
        if test.package_name != "tailhouse" or not tables or not all(tables):
            continue
        since, *others = (first_changes.get(table.name, date.min) for table in tables)
        checks_rows = getattr(getattr(test, "test_metadata", None), "name", None) in ("holds", "well_formed")
        if not (since or any(others)) or (checks_rows and not others and (tables[0].schema, tables[0].alias) in empty):
            del manifest.nodes[test.unique_id]
        elif since and since > date.min and (column := _month_column(test, tables[0])):
            test.config.where = f"{column} >= date '{since}'"
    return any(test.unique_id in manifest.nodes for test in tests)


def _first_changes(connection: DuckDBPyConnection, tested: pa.Table) -> dict[str, date | None]:
    """For each table that has digests, the first month in which they differ from those tested, if any."""
    with registered(connection, tested) as earlier:
        query = f"""
            select model, min(month) filter (row_count = 1)
            from (
                select model, month, count(*) as row_count
                from ({_DIGESTS} union all from {earlier}) group by model, month, digest
            )
            where model in (select model from meta.digests) group by model"""
        return dict(connection.sql(query).fetchall())


def _month_column(test: Any, table: Any) -> str | None:
    """The table's `event_time`, if the test compares no rows of different months."""
    column, generic = table.config.event_time, getattr(test, "test_metadata", None)
    if not generic or test.config.where or len(test.depends_on.nodes) > 1:
        return None
    is_monthly = generic.name == "holds" or (generic.name == "well_formed" and column in generic.kwargs["key"])
    return column if is_monthly else None
