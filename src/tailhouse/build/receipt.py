"""What the last `tailhouse build` was made from, so that the next one can tell what has changed without starting dbt.

A receipt holds only for the very file that was published. Once anything else has written to the warehouse, every model
is checked and every data test is run.
"""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from tailhouse.build.settings import parse_variables
from tailhouse.common.code_digest import code_version, imports_digest
from tailhouse.common.environment import DEFAULT_DATA, shipped_project, variable
from tailhouse.readers.files.dates import today

FILE = "receipt.json"
_DBT_FOLDERS = {
    "model-paths": "models",
    "seed-paths": "seeds",
    "macro-paths": "macros",
    "test-paths": "tests",
    "snapshot-paths": "snapshots",
}
_ENVIRONMENT_VARIABLE = re.compile(rb"""env_var\(\s*\\?['"]+(\w+)""")


class Sources(NamedTuple):
    """Hashes of everything that a build reads."""

    code: str
    """The package, the dbt projects and the settings."""
    seeds: dict[str, str]
    data: str


class Receipt(NamedTuple):
    sources: Sources
    warehouse: list[str | None]
    """The state of the published file."""
    uncached: list[str]
    """The models of dbt's own materializations, which run in every build."""
    last_day: str | None
    """The day of the build, if it rejected rows for being in the future. They must be read again on a later day."""

    def save(self, work: Path) -> None:
        (work / FILE).write_text(json.dumps(self), encoding="utf-8")


def valid_receipt(work: Path, sources: Sources, warehouse: list[str | None]) -> Receipt | None:
    """The last build's receipt, if it is for this warehouse, this code and these settings."""
    try:
        hashes, *rest = json.loads((work / FILE).read_bytes())
        receipt = Receipt(Sources(*hashes), *rest)
    except (OSError, ValueError, TypeError):
        return None
    is_in_date = receipt.last_day in (None, str(today()))
    return receipt if is_in_date and (receipt.sources.code, receipt.warehouse) == (sources.code, warehouse) else None


def current_sources(project: Path, variables: str) -> Sources:
    """Hash the code and seeds by their content, and the data by its files' names, sizes and times."""
    code: list[object] = [code_version(), imports_digest(""), variables]
    seeds: dict[str, str] = {}
    for file in sorted({file for root in (project, shipped_project()) for file in _project_files(root)}):
        content = file.read_bytes()
        if file.suffix == ".csv":
            seeds[file.stem] = _hash([seeds.get(file.stem), file, content])
        else:
            code += [file, content]
        # The profile's variables say only where and on how many threads to build.
        if file.name != "profiles.yml":
            code += [os.environ.get(name.decode()) for name in _ENVIRONMENT_VARIABLE.findall(content)]
    folder = Path(variable("TAILHOUSE_DATA") or DEFAULT_DATA).expanduser().resolve()
    return Sources(_hash(code), seeds, _hash([folder, *map(_stamp, sorted(_files(folder)))]))


def _project_files(root: Path) -> Iterator[Path]:
    config = parse_variables((root / "dbt_project.yml").read_text(encoding="utf-8"), "dbt_project.yml")
    folders = [root / folder for key, default in _DBT_FOLDERS.items() for folder in config.get(key) or [default]]
    folders += [package for package in root.glob("dbt_packages/*") if package.name != "tailhouse"]
    files = [*root.glob("*.yml"), root / ".dbtignore", *(file for folder in folders for file in _files(folder))]
    return (file for file in files if file.is_file() and file.name != ".user.yml")


def _files(folder: Path) -> Iterator[Path]:
    """Every file at any depth that is not hidden. Links are followed, but not in circles."""
    seen = set()
    for parent, children, names in os.walk(folder, followlinks=True):
        if (place := os.path.realpath(parent)) in seen:
            children.clear()
        seen.add(place)
        children[:] = [name for name in children if not name.startswith((".", "__pycache__"))]
        yield from (Path(parent, name) for name in names if not name.startswith("."))


def _stamp(file: Path) -> object:
    try:
        status = file.stat()
    except OSError:
        return file
    return file, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _hash(parts: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        digest.update((part if isinstance(part, bytes) else ascii(part).encode()) + b"\0")
    return digest.hexdigest()
