"""Run a Python model for Tailhouse's materializations, and write what it returns into a table."""

from collections.abc import Callable, Mapping
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from tailhouse.common.arrow import from_rows
from tailhouse.common.progress import watch_queries
from tailhouse.common.sql_text import identifier, literal
from tailhouse.errors import UserError
from tailhouse.estimates.cluster import limit_blas

Model = Callable[[Any, DuckDBPyConnection], Any]


def writing_into(model: Model, table: str, columns: Mapping[str, str | None], settings: str) -> Model:
    """Wrap a model so that it writes its own result. `columns` has the types in its YAML, and `settings` is JSON.

    A model returns Arrow data, a data frame, a relation, or a list of rows as dictionaries. Rows take their columns
    and types from the YAML. A raw model returns an object whose `into` method updates the table in place.

    A mistake in the user's input is left in the variable `model_error`. If it were raised, dbt would print a traceback.
    """

    def run(dbt: Any, session: DuckDBPyConnection) -> None:
        limit_blas()
        session.execute(f"reset variable model_error; set variable model_settings = {literal(settings)}")
        try:
            result = model(dbt, session)
            if isinstance(result, DuckDBPyRelation):
                return _write(session, table, result)
            # A stream goes on reading from the session while another connection writes.
            with session.cursor() as writer:
                watch_queries(writer, dbt.this.identifier)
                if isinstance(result, list):
                    result = from_rows(_schema(writer, columns), result)
                result.into(writer, table) if hasattr(result, "into") else _write(writer, table, result)
        except (UserError, duckdb.OperationalError, duckdb.InvalidInputException) as error:
            session.execute(f"set variable model_error = {literal(error)}")

    return run


def _write(connection: DuckDBPyConnection, table: str, rows: Any) -> None:
    connection.register("model_rows", rows)
    connection.execute(f"create or replace table {table} as from model_rows")
    connection.unregister("model_rows")


def _schema(connection: DuckDBPyConnection, columns: Mapping[str, str | None]) -> pa.Schema:
    if not columns or not all(columns.values()):
        raise UserError("The model returns rows, so its YAML must list every column with a data_type.")
    nulls = ", ".join(f"null::{kind} as {identifier(name)}" for name, kind in columns.items())
    return connection.sql(f"select {nulls}").to_arrow_table().schema
