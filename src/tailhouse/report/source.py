"""Reading the warehouse for a report."""

import json
from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter
from types import SimpleNamespace
from typing import Any

from duckdb import DuckDBPyConnection

from tailhouse.export.catalog import Catalog
from tailhouse.export.selection import latest_build_id

Row = SimpleNamespace


# Columns that a warehouse lacks if an earlier release built it. They then read as null.
LATER_COLUMNS = {
    "measures": "description band publisher",
    "measure_history": "value_low value_high",
    "cat_surface_daily": "probability_low probability_high",
    "sorts": "is_thin is_survivors_only thin_month_count",
    "sorted_portfolio_returns": "is_thin",
    "predictive_regressions": "p_value_method r_squared_gain",
    "replication_scorecard": "role reason caveat",
}


class Source:
    """A warehouse, in which an earlier release or a build of selected models may have left any mart out."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection = connection
        tables = Catalog(connection).tables.values()
        self._columns = {table.key: {column.name for column in table.columns} for table in tables}
        self.build_id = latest_build_id(connection)
        self.unbuilt: set[str] = set()
        """The marts that were asked for in vain."""

    def rows(self, marts: str, query: str) -> list[Row]:
        """The rows of a query on `marts`, named with spaces between; none if one of them is not built."""
        if self._missing(marts):
            return []
        if padded := [padding for mart in marts.split() if (padding := self._padded(mart))]:
            query = f"with {', '.join(padded)} from ({query})"
        result = self._connection.sql(query)
        columns = result.columns
        return [Row(**dict(zip(columns, values, strict=True))) for values in result.fetchall()]

    def setting(self, name: str) -> Any:
        """A setting of the latest build that succeeded, or None if an earlier release did not record it."""
        latest = "select arg_max_null(settings, started_at) from meta.builds where succeeded"
        [(settings,)] = self._connection.sql(latest).fetchall()
        return json.loads(settings or "{}").get("in_force", {}).get(name)

    def remedy(self, marts: str, needs: str) -> str:
        """What to do about a panel without data."""
        if unbuilt := self._missing(marts):
            return f"The table {unbuilt[0]} is not built. Run tailhouse build."
        return f"There is nothing to show yet. Add {needs}, then build again."

    def _missing(self, marts: str) -> list[str]:
        missing = [name for name in marts.split() if f"main.{name}" not in self._columns]
        self.unbuilt.update(missing)
        return missing

    def _padded(self, mart: str) -> str:
        absent = [name for name in LATER_COLUMNS.get(mart, "").split() if name not in self._columns[f"main.{mart}"]]
        nulls = "".join(f", null as {name}" for name in absent)
        return nulls and f"{mart} as not materialized (select *{nulls} from main.{mart})"


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """Rows by the value of a column, or by a tuple of several, in the order in which the values first appear."""
    groups, key = defaultdict(list), attrgetter(*columns)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def column(rows: Iterable[Row], name: str) -> list[Any]:
    return [getattr(row, name) for row in rows]
