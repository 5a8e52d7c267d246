"""`tailhouse lineage`: trace a table or column back to its input files."""

import logging
from collections.abc import Collection, Iterator
from typing import NamedTuple

import sqlglot
from duckdb import DuckDBPyConnection
from sqlglot import exp
from sqlglot.errors import SqlglotError
from sqlglot.lineage import lineage as trace_in_query
from sqlglot.optimizer.qualify import qualify
from sqlglot.optimizer.scope import Scope, build_scope

from tailhouse.build import warehouse
from tailhouse.common.environment import warehouse_path
from tailhouse.export.catalog import Catalog, Table

FILES_SHOWN = 2
WIDE_VIEWS = ("main.measures_daily_wide", "main.measures_monthly_wide")

logging.getLogger("sqlglot").setLevel(logging.ERROR)


class Node(NamedTuple):
    """A column, or a whole table."""

    table: Table
    column: str | None = None

    def __str__(self) -> str:
        table = self.table.key.removeprefix("main.")
        return f"{table}.{self.column}" if self.column else table


class Tracer:
    """Follows columns through compiled SQL, and whole tables where SQL does not tell."""

    def __init__(self, catalog: Catalog, passed_over: Collection[str] = ()) -> None:
        self.catalog, self.passed_over = catalog, passed_over
        self._scopes: dict[str, Scope] = {}

    def find(self, name: str) -> Node:
        """The node of `[schema.]table[.column]`."""
        table, _, column = name.partition(".")
        if column and any(known.schema == table.lower() for known in self.catalog.tables.values()):
            within, _, column = column.partition(".")
            table = f"{table}.{within}"
        found = self.catalog.find(table)
        return Node(found, found.column(column).name if column else None)

    def step(self, node: Node) -> tuple[list[Node], str]:
        """What the node is made from directly, and a remark on it."""
        tables = [Node(parent) for parent in self.catalog.parents(node.table)]
        if node.table.schema == "raw":
            return [], _listing(self.catalog.files(node.table)) if node.table.parents else "the data folder"
        if not tables:
            return [], "seed" if node.table.schema == "specs" else ""
        if node.table.sql is None:
            return tables, "Python, traced by its refs"
        if node.column is None:
            return tables, ""
        try:
            sources = self._sources(node.table, node.column)
        except (SqlglotError, ValueError):
            return tables, "traced by its refs"
        return sources, "" if sources else "a constant"

    def tree(self, node: Node, seen: set[Node], indent: str = "", branch: str = "") -> Iterator[str]:
        """Lines that show everything upstream. A node met twice is opened once."""
        sources, remark = self.step(node)
        sources = [source for source in sources if self._is_shown(source)]
        if node in seen and sources:
            sources, remark = [], "as above"
        seen.add(node)
        yield f"{indent}{branch}{node}" + (f"  ({remark})" if remark else "")
        indent += {"├─ ": "│  ", "└─ ": "   ", "": ""}[branch]
        for source in sources:
            yield from self.tree(source, seen, indent, "└─ " if source is sources[-1] else "├─ ")

    def _is_shown(self, node: Node) -> bool:
        return node.table.key not in self.passed_over and str(node) not in self.passed_over

    def _sources(self, table: Table, column: str) -> list[Node]:
        scope = self._scope(table)
        output = exp.column(column, quoted=True)
        traced = trace_in_query(
            output, scope.expression, {}, dialect="duckdb", scope=scope, trim_selects=False, copy=False
        )
        sources: list[Node] = []
        for step in traced.walk():
            if isinstance(step.expression, exp.Table) and (parent := self._table(step.expression)):
                name = exp.to_column(step.name, dialect="duckdb").name
                known = {column.name.lower(): column.name for column in parent.columns}
                sources.append(Node(parent, known.get(name.lower())))
            elif not step.downstream and _hides_its_source(step.expression):
                sources += [Node(parent) for parent in self.catalog.parents(table)]
        return sorted(set(sources), key=str)

    def _scope(self, table: Table) -> Scope:
        if table.key not in self._scopes:
            schema: dict[str, dict[str, dict[str, str]]] = {}
            for parent in self.catalog.parents(table):
                schema.setdefault(parent.schema, {})[parent.name] = {one.name: "unknown" for one in parent.columns}
            parsed = sqlglot.parse_one(str(table.sql), dialect="duckdb")
            query = qualify(parsed, dialect="duckdb", schema={**schema}, validate_qualify_columns=False, identify=False)
            for union in reversed(list(query.find_all(exp.Union))):
                if union.args.get("by_name"):
                    _align_by_name(union)
            if (scope := build_scope(query)) is None:
                raise SqlglotError("not a query")
            self._scopes[table.key] = scope
        return self._scopes[table.key]

    def _table(self, reference: exp.Table) -> Table | None:
        return self.catalog.tables.get(f"{reference.db}.{reference.name}")


def print_lineage(name: str) -> None:
    """Print the tree of what `[schema.]table[.column]` is made from."""
    with warehouse.connect(warehouse_path()) as connection:
        node = Tracer(catalog := Catalog(connection)).find(name)
        tracer = Tracer(catalog, _of_other_measures(connection, catalog, node))
    print("\n".join(tracer.tree(node, set())))


def _of_other_measures(connection: DuckDBPyConnection, catalog: Catalog, node: Node) -> set[str]:
    """A wide view's column holds one measure, so it owes nothing to the tables that hold only others, or to the ids."""
    if node.table.key not in WIDE_VIEWS or node.column is None:
        return set()
    holds_it = {
        table: connection.execute(
            f"from {table.quoted} where measure_id::varchar = ? limit 1", [node.column]
        ).fetchall()
        for table in catalog.upstream(node.table)
        if any(column.name == "measure_id" for column in table.columns)
    }
    if not any(holds_it.values()):
        return set()
    return {str(Node(table, "measure_id")) if rows else table.key for table, rows in holds_it.items()}


def _hides_its_source(leaf: exp.Expr) -> bool:
    """Whether the trail ends at something other than a constant, such as count(*)."""
    return leaf.find(exp.Star, exp.Column, exp.Placeholder, exp.Window, exp.AggFunc) is not None


def _align_by_name(union: exp.Union) -> None:
    """sqlglot matches the sides of every union by position, so put them in one order."""
    sides = [
        select
        for select in union.walk(prune=lambda node: isinstance(node, exp.Select))
        if isinstance(select, exp.Select)
    ]
    names = dict.fromkeys(name for select in sides for name in select.named_selects)
    for select in sides:
        given = {column.alias_or_name: column for column in select.selects}
        select.set("expressions", [given.get(name) or exp.alias_(exp.null(), name) for name in names])


def _listing(paths: list[str]) -> str:
    more = f" and {len(paths) - FILES_SHOWN:,} more" if len(paths) > FILES_SHOWN else ""
    return ", ".join(paths[:FILES_SHOWN]) + more if paths else "no files"
