"""What the user declares about a file in `files.yml`."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any

from tailhouse.errors import UserError

FILES_YML = "files.yml"
RATIO_UNITS = {"decimals": Fraction(1), "percent": Fraction(1, 100), "basis_points": Fraction(1, 10_000)}
AMOUNT_UNITS = {
    **dict.fromkeys(("dollars", "shares"), Fraction(1)),
    **dict.fromkeys(("cents", "pence"), Fraction(1, 100)),
    **{"thousands": Fraction(10**3), "millions": Fraction(10**6), "billions": Fraction(10**9)},
}
UNITS = RATIO_UNITS | AMOUNT_UNITS
# The key in `units` of a unit that names no column.
MAIN_COLUMN = ""


@dataclass(frozen=True)
class Declaration:
    """The settings of one file or sheet. docs/inputs/files_yml.md describes each."""

    folder: str | None = None
    layout: str | None = None
    skip: bool = False
    header: list[str] = field(default_factory=list)
    columns: Mapping[str, str] = field(default_factory=dict)
    rename: Mapping[str, str] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    units: Mapping[str, str] = field(default_factory=dict)
    asset: str | None = None
    tenor: str | None = None
    date: str | None = None
    frequency: str | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    time_zone: str | None = None
    simulated: bool | None = None
    real_time: bool | None = None
    sheets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def __or__(self, later: Mapping[str, Any]) -> "Declaration":
        """This declaration with later settings laid over it."""
        return Declaration(**merged(asdict(self), later))

    def as_json(self) -> str:
        """The settings that were given, in a form that changes only when they do."""
        blank = asdict(Declaration())
        return json.dumps({key: value for key, value in asdict(self).items() if value != blank[key]}, sort_keys=True)


class UndeclaredError(UserError):
    """A fault that some lines in files.yml would mend. They are printed under the file's path."""

    def __init__(self, message: str, *lines: str) -> None:
        super().__init__(message)
        self.lines = lines

    def entry(self, path: str) -> str:
        """The lines to paste."""
        return "\n  ".join([f"{yaml_text(path)}:", *self.lines])


def merged(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    """Two mappings as one, at every depth. The later value wins."""
    both = {key: merged(earlier[key], value) for key, value in later.items() if isinstance(earlier.get(key), dict)}
    return {**earlier, **later, **both}


def yaml_text(text: str) -> str:
    """A name as YAML takes it, in quotes only if it needs them."""
    return text if re.fullmatch(r"\w([\w ./^&-]*\w)?", text) else json.dumps(text, ensure_ascii=False)
