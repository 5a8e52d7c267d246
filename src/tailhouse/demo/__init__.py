"""The demo's data folder: a real market, with licensed tables simulated around it and written as vendor files."""

import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from tailhouse.common.code_digest import imports_digest
from tailhouse.demo import (
    cds,
    french,
    macro,
    market,
    options,
    portfolio,
    stocks,
)

KEEP_SECONDS = 86_400

# Each writes into the data folder. A simulated file has `simulated` in its path, which marks all that derives from it.
WRITERS: tuple[Callable[[Path], None], ...] = (
    market.write,
    french.write,
    stocks.write,
    macro.write,
    options.write,
    cds.write,
    portfolio.write,
)


def write_demo(folder: Path) -> None:
    """Write every file of the demo."""
    for write in WRITERS:
        write(folder)


def demo_folder() -> Path:
    """Find the demo's files in the user's cache. They are written again whenever their code changes."""
    digest = imports_digest("import tailhouse.demo").split()[0]
    folder = user_cache_path("tailhouse", ensure_exists=True) / f"demo-{digest}"
    with FileLock(folder.with_name("demo.lock")):
        if not folder.is_dir():
            for earlier in folder.parent.glob("demo-*"):
                if time.time() - earlier.stat().st_mtime > KEEP_SECONDS:
                    shutil.rmtree(earlier)
            draft = Path(tempfile.mkdtemp(prefix="demo-", dir=folder.parent))
            write_demo(draft)
            draft.rename(folder)
    return folder
