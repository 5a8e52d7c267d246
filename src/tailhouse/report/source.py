"""Reading the warehouse for a report."""

from collections import defaultdict
from collections.abc import Iterable
from operator import attrgetter
from types import SimpleNamespace
from typing import Any

from duckdb import DuckDBPyConnection

from tailhouse.export.catalog import Catalog

Row = SimpleNamespace


class Source:
    """A warehouse, in which a build of selected models may have left any mart out."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        self._connection = connection
        self._marts = {table.name for table in Catalog(connection).tables.values() if table.schema == "main"}

    def has(self, marts: str) -> bool:
        """Whether all these marts, named with spaces between, are built."""
        return self._marts.issuperset(marts.split())

    def rows(self, marts: str, query: str) -> list[Row]:
        """The rows of a query on `marts`; none if one of them is not built."""
        if not self.has(marts):
            return []
        result = self._connection.sql(query)
        columns = result.columns
        return [Row(**dict(zip(columns, values, strict=True))) for values in result.fetchall()]

    def remedy(self, marts: str, needs: str) -> str:
        """What to do about a panel without data."""
        if unbuilt := [name for name in marts.split() if name not in self._marts]:
            return f"The table {unbuilt[0]} is not built. Run tailhouse build."
        return f"Nothing to show yet. Add {needs}, then build again."


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """Rows by the value of a column, or by a tuple of several, in the order in which the values first appear."""
    groups, key = defaultdict(list), attrgetter(*columns)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def column(rows: Iterable[Row], name: str) -> list[Any]:
    return [getattr(row, name) for row in rows]
