"""Replace a warehouse in one step, while others go on reading it."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection
from filelock import FileLock, Timeout

from tailhouse.build import warehouse
from tailhouse.errors import UserError


@contextmanager
def draft_of(published: Path, work: Path) -> Iterator[Path]:
    """A copy of the warehouse, which takes its place if the block ends well. `work` must be on the same disk.

    Meanwhile others can read the warehouse but not write to it, since what they wrote would be lost.
    """
    draft = work / "draft" / published.name
    work.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(work / "lock", timeout=0))
        except Timeout:
            raise UserError(f"Another build of {published} is running. Wait for it to end.") from None
        shutil.rmtree(draft.parent, ignore_errors=True)
        draft.parent.mkdir()
        stack.callback(shutil.rmtree, draft.parent, ignore_errors=True)
        if existed := published.exists():
            stack.enter_context(_copy_and_hold(published, draft))
        yield draft
        _fold_in_log(draft)
        if published.exists() and not existed:
            raise UserError(f"Another program made {published} during the build, and it was left alone. Build again.")
        _log_of(published).unlink(missing_ok=True)
        draft.replace(published)


def _copy_and_hold(published: Path, draft: Path) -> DuckDBPyConnection:
    """Copy the file, and return a reader's connection to it, which keeps writers out."""
    warehouse.connect(published).close()
    _fold_in_log(published)
    written = published.stat().st_mtime_ns
    try:
        # The lock cannot be taken first: closing any handle of a file drops the whole process's locks on it.
        shutil.copy(published, draft)
    except OSError as error:
        raise UserError(
            f"Cannot copy {published} to build on it: {error.strerror}. A build needs free space of about twice "
            "the warehouse's size. Nothing was changed."
        ) from None
    reader = warehouse.connect(published)
    if published.stat().st_mtime_ns != written or _log_of(published).exists():
        reader.close()
        raise UserError(f"Another program wrote to {published} as the build began. Build again.")
    return reader


def _fold_in_log(path: Path) -> None:
    """Move into the file what a writer that was killed left in its write-ahead log."""
    if _log_of(path).exists():
        with warehouse.connect(path, read_only=False) as connection:
            connection.execute("checkpoint")
        if _log_of(path).exists():
            raise UserError(f"Cannot finish writing {path}. Check the free space, and build again.")


def _log_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")
