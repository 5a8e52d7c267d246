"""Let a new warehouse start from dbt's parse for an earlier one, which saves it several seconds."""

import hashlib
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from platformdirs import user_cache_path

from tailhouse.common.environment import shipped_project


@contextmanager
def shared_parse(project: Path, work: Path, warehouse_name: str) -> Iterator[Path]:
    """Give the warehouse path to parse with. It is never opened, and is the same in any folder, as dbt's cache needs.

    dbt checks the cached parse against the project's files and settings, and parses again whatever differs.
    """
    folder, own = user_cache_path("tailhouse") / "parsed", work / "target/partial_parse.msgpack"
    shared = folder / hashlib.sha256(f"{project} {warehouse_name}".encode()).hexdigest()[:16]
    is_shared = project == shipped_project() and not own.exists()
    if is_shared:
        _copy(shared, own)
    yield folder / warehouse_name
    if is_shared:
        _copy(own, shared)


def _copy(source: Path, target: Path) -> None:
    """A cache that cannot be read or written is no fault. dbt ignores one that another build has half written."""
    with suppress(OSError):
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
