"""Read where the measures and portfolios stand, and print it for a person or a scheduler."""

import json
import sys
from datetime import date

from duckdb import CatalogException, DuckDBPyConnection

from tailhouse.build.warehouse import connect
from tailhouse.common.environment import warehouse_path
from tailhouse.errors import UserError
from tailhouse.status.screen import Row, plain, screen

ABOVE = 3
"""The exit status when a measure is at or above the percentile."""


def status(as_json: bool, above: float | None) -> int:
    """Print the status, and give the exit status."""
    with connect(path := warehouse_path()) as warehouse:
        measures, assets = (_rows(warehouse, view) for view in ("measure_status", "asset_status"))
    if measures is None and assets is None:
        raise UserError(f"{path} holds no finished build of the status tables. Run `tailhouse build`.")
    measures, assets = measures or [], assets or []
    if as_json:
        print(json.dumps({"measures": measures, "assets": assets}, indent=1, default=date.isoformat))
    else:
        print(screen(measures, assets))
    return 0 if above is None else _alert(measures, above)


def _rows(warehouse: DuckDBPyConnection, view: str) -> list[Row] | None:
    try:
        found = warehouse.execute(f"select * from main.{view} order by 1")
    except CatalogException:
        return None
    names = [column[0] for column in found.description]
    return [dict(zip(names, row, strict=True)) for row in found.fetchall()]


def _alert(measures: list[Row], above: float) -> int:
    sys.stdout.flush()
    watched = [row for row in measures if row["is_headline"] and not row["is_stale"] and row["percentile"] is not None]
    if not watched:
        print("tailhouse: no headline measure is both fresh and ranked, so --above has none to watch.", file=sys.stderr)
    high = [f"{plain(row['measure_id'])} ({row['percentile']:.3f})" for row in watched if row["percentile"] >= above]
    if high:
        print(f"tailhouse: at or above percentile {above:g}: {', '.join(high)}", file=sys.stderr)
    return ABOVE if high else 0
