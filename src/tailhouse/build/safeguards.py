"""Keep a build from losing what its user has: real data under the demo, tables of the same name, and indexes."""

from contextlib import suppress

import duckdb
from duckdb import DuckDBPyConnection

from tailhouse.errors import UserError
from tailhouse.readers.discovery import data_folder

_INDEXES = """select lower(schema_name || '.' || table_name) as relation, index_name, sql
    from duckdb_indexes() where database_name = current_database() and sql is not null"""


def refuse_demo_over_real_data(connection: DuckDBPyConnection) -> None:
    """Without a data folder a build makes the demo, which would take the place of every table."""
    if data_folder() is None:
        with suppress(duckdb.CatalogException):
            for (folder,) in connection.sql("select data_folder from raw.raw_files where not is_demo").fetchall():
                raise UserError(
                    f"This warehouse was built from {folder}, but there is no data folder here, so the demo would "
                    "replace its tables. Set TAILHOUSE_DATA to your data, or TAILHOUSE_DB to another file for the "
                    "demo. Nothing was changed."
                )


def vanished_inputs(connection: DuckDBPyConnection) -> list[str]:
    """A warning if most files of the last good build are gone. A file that was only moved or renamed is not."""
    counts = """
        with latest as (from meta.builds order by started_at desc limit 1),
        earlier as (
            select unnest(map_entries(inputs), recursive := true) from (
                from meta.builds where succeeded and started_at < (select started_at from latest)
                order by started_at desc limit 1
            ) where not is_demo
        )
        select count(*) filter (is_gone), count(*), min(key) filter (is_gone) from (
            select key, not (map_contains(inputs, key) or list_contains(map_values(inputs), value)) as is_gone
            from earlier, latest
        )"""
    [(gone, total, example)] = connection.sql(counts).fetchall()
    warning = (
        f"{gone:,} of the {total:,} input files of the last build have vanished, such as {example}, and their rows "
        "have left the warehouse. If you did not mean that, check TAILHOUSE_DATA or restore them, and build again."
    )
    return [warning] * (2 * gone > total)


def note_indexes(connection: DuckDBPyConnection, relations: list[str]) -> None:
    """Record the indexes on Tailhouse's tables, which a rebuild drops. A killed build's record is kept."""
    connection.execute(
        f"insert into meta.indexes from ({_INDEXES}) where list_contains(?::varchar[], relation) "
        "except from meta.indexes",
        [relations],
    )


def restore_indexes(connection: DuckDBPyConnection) -> list[str]:
    """Make the recorded indexes again, and give a warning for each that no longer fits its table."""
    warnings = []
    missing = f"select index_name, sql from meta.indexes anti join ({_INDEXES}) using (relation, index_name)"
    for name, statement in connection.sql(missing).fetchall():
        try:
            connection.execute(statement)
        except (duckdb.ProgrammingError, duckdb.IntegrityError) as error:
            cause = str(error).partition("\n")[0]
            warnings.append(f"Your index {name} could not be made again ({cause}). It was: {statement}")
    connection.execute("delete from meta.indexes")
    return warnings
