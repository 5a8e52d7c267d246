"""What a cached Python model can ask of the build: its recent or changed input, and the settings."""

import json
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection, DuckDBPyRelation


def recent(rows: DuckDBPyRelation, column: str = "date", months: int = 0) -> DuckDBPyRelation:
    """The rows from `months` before the first month that is being rebuilt; in a full build, all of them.

    It is the macro `recent`, for Python models.
    """
    first = f"(getvariable('rebuild_from')::date - interval {months} month)::date"
    return rows.filter(f"{column} >= coalesce({first}, '-infinity')")


def first_rebuilt_day(session: DuckDBPyConnection) -> np.datetime64:
    """Where an incremental model's rows begin, for one that needs all its input but gives only recent rows."""
    [(day,)] = session.sql("select coalesce(getvariable('rebuild_from')::date, date '0001-01-01')").fetchall()
    return np.datetime64(day, "D")


def changed(specs: DuckDBPyRelation, key: str) -> DuckDBPyRelation:
    """In a model with `meta.by_key`, the specs of the keys that are being rebuilt; in a full build, all of them."""
    return specs.filter(f"coalesce(list_contains(getvariable('rebuild_keys')::varchar[], {key}), true)")


def setting(session: DuckDBPyConnection, name: str) -> Any:
    """A checked setting. Write its name as a literal in the model, so that the model is rebuilt when it changes."""
    [(settings,)] = session.sql("select getvariable('model_settings')").fetchall()
    return json.loads(settings)[name]
