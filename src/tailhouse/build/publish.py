"""Replace a warehouse in one step, while others go on reading it."""

import json
import os
import shutil
import subprocess
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import duckdb
from filelock import FileLock, Timeout

from tailhouse.build import warehouse
from tailhouse.build.file_copy import copy_file
from tailhouse.errors import UserError

ORIGIN = "origin.json"
State = list[str | None]
UNSYNCED = "_TAILHOUSE_UNSYNCED"
"""The environment variable that lets dbt write a draft without waiting for the disk."""


@contextmanager
def draft_of(published: Path, work: Path, purpose: str = "", meanwhile: Callable[[], object] = bool) -> Iterator[Path]:
    """A copy of the warehouse, which takes its place if the block ends well. `work` must be on the same disk.

    Until then others can read the warehouse but not write to it, since what they wrote would be lost. If the block
    fails, the draft is kept. The next build for the same `purpose` goes on from it, unless the warehouse has changed
    or the machine has restarted. `meanwhile` is called while the copy is being made, and must open neither file.
    """
    warehouse.require_usable_name(published)
    draft = draft_path(published, work)
    work.mkdir(parents=True, exist_ok=True)
    with ExitStack() as locks:
        try:
            locks.enter_context(FileLock(work / "lock", timeout=0))
        except Timeout:
            raise UserError(f"Another build of {published} is running. Wait for it to end.") from None
        if published.exists():
            warehouse.connect(published).close()
        state = state_of(published)
        background = locks.enter_context(ThreadPoolExecutor(1))
        copying = None if _can_go_on(draft, purpose, state) else background.submit(_copy, published, draft)
        # The copy goes on to the disk unawaited. On Windows, DuckDB could not open it meanwhile.
        flushing = background.submit(_flush, draft) if published.exists() and os.name == "posix" else None
        if copying:
            meanwhile()
            copying.result()
        with ExitStack() as readers:
            # The lock cannot be taken before the copy: closing any handle of a file drops the process's locks on it.
            if published.exists():
                readers.enter_context(warehouse.connect(published))
            _require_unchanged(published, state)
            _note_origin(draft, purpose, state)
            try:
                yield draft
            except (duckdb.FatalException, duckdb.IOException, duckdb.TransactionException) as error:
                raise _unfinished(error) from None
            _fold_in_log(draft)
            if flushing:
                flushing.result()
            _flush(draft)
        # Windows replaces no file that is open, so the reader has had to go first.
        _require_unchanged(published, state)
        _replace(published, draft, purpose)
        shutil.rmtree(draft.parent, ignore_errors=True)


def draft_path(published: Path, work: Path) -> Path:
    """The draft has the warehouse's own name, because DuckDB names a database after its file."""
    return work / "draft" / published.name


def state_of(path: Path) -> State:
    """What changes whenever the file or its write-ahead log is written."""
    found = [file.stat() if file.exists() else None for file in (path, _log_of(path))]
    return [status and f"{status.st_ino}:{status.st_size}:{status.st_mtime_ns}" for status in found]


def boot_id() -> str:
    """What tells this run of the machine from the next, if it says. A power cut may damage an unsynced draft."""
    file = Path("/proc/sys/kernel/random/boot_id")
    return file.read_text() if os.access(file, os.R_OK) else ""


def _require_unchanged(published: Path, state: State) -> None:
    if state_of(published) != state:
        raise UserError(f"Another program wrote to {published} during the build, and it was left alone. Build again.")


def _note_origin(draft: Path, purpose: str, state: State) -> None:
    draft.with_name(ORIGIN).write_text(json.dumps([purpose, state, boot_id()]), encoding="utf-8")


def _can_go_on(draft: Path, purpose: str, state: State) -> bool:
    try:
        if json.loads(draft.with_name(ORIGIN).read_bytes()) != [purpose, state, boot_id()]:
            return False
        warehouse.connect(draft).close()
    except (OSError, ValueError, UserError):
        return False
    return True


def _copy(published: Path, draft: Path) -> None:
    """The log comes too, since a writer that was killed may have left its last changes there."""
    draft.with_name(ORIGIN).unlink(missing_ok=True)
    shutil.rmtree(draft.parent, ignore_errors=True)
    draft.parent.mkdir()
    try:
        for source, target in ((published, draft), (_log_of(published), _log_of(draft))):
            if published.exists() and source.exists():
                copy_file(source, target)
    except OSError as error:
        shutil.rmtree(draft.parent, ignore_errors=True)
        raise UserError(
            f"Cannot copy {published} to build on it: {error.strerror}. A build needs free space of about twice "
            "the warehouse's size. Nothing was changed."
        ) from None


def _flush(draft: Path) -> None:
    try:
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
    except OSError as error:
        raise UserError(f"Cannot finish writing the new warehouse: {error.strerror}. Nothing was published.") from None


def _fold_in_log(draft: Path) -> None:
    """Move into the file whatever is still in its write-ahead log."""
    cause: object = "its log is still there"
    try:
        if _log_of(draft).exists():
            with warehouse.connect(draft, read_only=False) as connection:
                connection.execute("checkpoint")
    except (duckdb.Error, UserError) as error:
        cause = error
    if _log_of(draft).exists():
        raise _unfinished(cause)


def _unfinished(cause: object) -> UserError:
    """DuckDB's messages end in the system's own words, after a line about an earlier error if there was one."""
    line = str(cause).rpartition("Original error: ")[2].partition("\n")[0]
    words = line.rpartition(": ")[2].partition(". ")[0].strip('"')
    return UserError(
        f"Cannot finish writing the new warehouse: {words}. Check the free space and any limit on a file's size, "
        "and build again. Nothing was published."
    )


def _replace(published: Path, draft: Path, purpose: str) -> None:
    try:
        if _log_of(published).exists():
            # Between these steps only the draft holds the log's changes, so it must stay fit to go on from.
            _note_origin(draft, purpose, [state_of(published)[0], None])
            _log_of(published).unlink()
        with _freed_unawaited(published):
            draft.replace(published)
    except PermissionError:
        raise UserError(
            f"Cannot replace {published}. On Windows, close every program that has it open, and build again: the "
            "finished work has been kept."
        ) from None


@contextmanager
def _freed_unawaited(file: Path) -> Iterator[None]:
    """Freeing a large file takes seconds, and falls to whoever closes it last. So a child holds it a moment longer."""
    with ExitStack() as handles:
        if os.name == "posix":
            with suppress(OSError), file.open("rb") as old:
                pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
                holder = subprocess.Popen(["cat"], pass_fds=[old.fileno()], **pipes)
                handles.callback(threading.Thread(target=holder.communicate, daemon=True).start)
        yield


def _log_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")
