"""What the first release's `tailhouse init` wrote, and where its parts have gone since.

first_release.json holds a hash of each file and spec row of commit f9aaa12. With it, an upgrade can tell what the user
changed. It also holds that release's variables, and the new names of its models and modules.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path, PurePath
from typing import Any


@cache
def first_release() -> dict[str, Any]:
    return dict(json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8")))


def is_first_release(project: Path) -> bool:
    """Whether the project's hooks are those of the first release."""
    config = project / "dbt_project.yml"
    hooks = r"\b(record_models|record_build|print_summary)\(results"
    return config.is_file() and bool(re.search(hooks, config.read_text(encoding="utf-8")))


def is_model(path: str) -> bool:
    return path.startswith(("models/", "python_models/")) and path.endswith((".sql", ".py"))


@cache
def first_release_models() -> dict[str, str]:
    """Each model's path, by name."""
    return {PurePath(path).stem: path for path in first_release()["files"] if is_model(path)}


def file_hash(content: bytes) -> str:
    """A hash that is the same whichever line endings an editor or git gave the file."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n").strip()).hexdigest()[:10]


def row_hash(row: Mapping[str, str], columns: Iterable[str]) -> str:
    """A hash of some cells that is the same after a spreadsheet has respelt their numbers and booleans."""
    return file_hash(json.dumps({name: _value(row[name]) for name in sorted(columns) if row.get(name)}).encode())


def _value(cell: str) -> str | float:
    try:
        return float(cell)
    except ValueError:
        return cell.lower() if cell.lower() in ("true", "false") else cell
