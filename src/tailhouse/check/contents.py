"""What each file holds, and the line that says so."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from duckdb import DuckDBPyConnection

from tailhouse.readers.asset_ids import asset_id_sql, series_id_sql
from tailhouse.readers.layout import Kind, Layout, RawTable
from tailhouse.readers.registry import LAYOUTS

MOST_NAMED = 3
# The raw columns that say whose row it is, in order of preference.
NAME_COLUMNS = ("ticker", "root", "symbol", "permno", "secid", "member", "series_id", "series", "name", "tenor")
# The units in which tables are read, where neither a column nor files.yml gives one.
USUAL_UNITS = {
    **dict.fromkeys(("raw_prices", "raw_option_quotes"), "prices"),
    **dict.fromkeys(("raw_crsp_prices", "raw_crsp_delistings", "raw_crsp_indexes"), "decimals"),
    "raw_french": "percent",
    "raw_firms": "dollars",
    "raw_stock_panel": "prices or decimal returns",
    "raw_cds_quotes": "unit by the median spread",
}


class Contents(NamedTuple):
    """One file's rows in one raw table."""

    row_count: int
    rejected_count: int
    reason: str | None
    name_count: int
    names: list[str]
    first_date: str | None
    last_date: str | None
    unit: str | None


def contents_of(session: DuckDBPyConnection, table: RawTable, rows: str) -> dict[str, Contents]:
    """The contents of each file that has rows in the query."""
    columns = table.columns
    day = next((name for name in ("date", *columns) if columns.get(name) is Kind.DATE), "null::date")
    unit = next((name for name in ("unit_hint", "unit") if name in columns), "null::varchar")
    named = [name for name in NAME_COLUMNS if name in columns][: 4 if "expiry" in columns else 1] or ["null"]
    # An option's symbol begins with its root.
    keys = ["left(symbol, 5)" if name == "symbol" and "expiry" in columns else name for name in named]
    name = f"coalesce({', '.join(f'key_{at}::varchar' for at in range(len(keys)))})"
    shown = {"symbol": asset_id_sql(name), "series_id": series_id_sql(name)}.get(named[0], name)
    shown = f"rtrim({asset_id_sql(name)}, '0123456789 ')" if "symbol" in named[1:] else shown
    query = f"""
        with by_name as (
            select path, {", ".join(f"{key} as key_{at}" for at, key in enumerate(keys))}, rejection,
                count(*) as row_count, min({day}) as first_date, max({day}) as last_date, min({unit}) as unit
            from ({rows}) group by all
        ),
        named as (select *, rejection is null as is_good, if(is_good, {shown}, null) as name from by_name)
        select path, coalesce(sum(row_count) filter (is_good), 0), coalesce(sum(row_count) filter (not is_good), 0),
            min(rejection), count(distinct name), coalesce(min(distinct name, {MOST_NAMED}), []),
            (min(first_date) filter (is_good))::varchar, (max(last_date) filter (is_good))::varchar, min(unit)
        from named group by path"""
    return {path: Contents(*facts) for path, *facts in session.sql(query).fetchall()}


def file_lines(
    file: Mapping[str, Any], tables: Mapping[str, Contents], marts: Mapping[str, Sequence[str]]
) -> list[str]:
    """A line for each raw table that the file feeds, and then its notes."""
    lines = []
    for table, contents in tables.items():
        layouts = [layout for layout in LAYOUTS if layout.name in file["layouts"] and layout.table.name == table]
        usual = "decimals" if layouts[0].is_in_decimals else USUAL_UNITS.get(table, "units as published")
        span = " to ".join(dict.fromkeys(filter(None, (contents.first_date, contents.last_date))))
        rejected = f", {contents.rejected_count:,} rejected ({contents.reason})" * bool(contents.rejected_count)
        parts = [
            ", ".join(layout.name for layout in layouts),
            _some(contents.names, contents.name_count),
            span,
            f"{contents.row_count:,} rows{rejected}",
            _declared_units(file, layouts[0]) or (contents.unit or "").rpartition(" ")[2].replace("_", " ") or usual,
            f"feeds {', '.join(marts[table][:MOST_NAMED])}" * bool(marts[table]),
        ]
        lines.append(f"{file['path']}: {'; '.join(filter(None, parts))}")
    tabs = [f"tabs passed over: {', '.join(file['tabs_passed_over'])}"] * bool(file["tabs_passed_over"])
    return [*lines, *(f"  note: {note}" for note in [*file["notes"], *tabs])]


def _some(names: Sequence[str], count: int) -> str:
    return ", ".join(names) + f" and {count - len(names):,} more" * (count > len(names))


def _declared_units(file: Mapping[str, Any], layout: Layout) -> str:
    """What files.yml says of the file, or of those of its sheets that have the layout's role."""
    declared = json.loads(file["declared"])
    parts = [declared | sheet for sheet in declared.get("sheets", {}).values()] or [declared]
    ours = (part for part in parts if part.get("folder", layout.folders[0]) in layout.folders)
    units = (f"{role} in {unit}" if role else unit for part in ours for role, unit in part.get("units", {}).items())
    return ", ".join(dict.fromkeys(units)).replace("_", " ")
