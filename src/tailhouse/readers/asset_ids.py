"""The rule for asset ids, for SQL that is written in Python. Its one home is macros/sql/asset_id.sql."""

from functools import cache
from typing import Any

import jinja2

from tailhouse.common.environment import shipped_project


def asset_id_sql(column: str) -> str:
    """SQL for the asset id of a ticker or a file's name."""
    return str(_macros().asset_id(column))


def series_id_sql(column: str) -> str:
    """SQL for the id of a series."""
    return str(_macros().series_id(column))


@cache
def _macros() -> Any:
    return jinja2.Template((shipped_project() / "macros/sql/asset_id.sql").read_text(encoding="utf-8")).module
