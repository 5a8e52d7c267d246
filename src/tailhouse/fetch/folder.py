"""The data folder as a fetch sees it: which files it wrote, and how one takes another's place."""

import hashlib
import json
import shutil
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from tailhouse.common.environment import DEFAULT_DATA, variable
from tailhouse.errors import UserError
from tailhouse.readers.discovery import data_files
from tailhouse.readers.files_yml import FilesYml

# A build passes over hidden files.
LEDGER, LOCK, REPLACED = ".fetched.json", ".fetched.lock", ".replaced"


class DataFolder:
    """A file is the fetch's own while it has the hash in the ledger. Any other file is the user's."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.files_yml = FilesYml.of(root)
        self.attic = root / REPLACED / datetime.now().strftime("%Y-%m-%d_%H%M%S_%f")
        self.outcomes: Counter[str] = Counter()
        self._ledger = _read_ledger(root / LEDGER)
        self._own = {path for path, notes in self._ledger.items() if notes.get("sha256") == file_hash(root / path)}

    def notes(self, path: str) -> dict[str, Any]:
        """What was noted on writing the file; nothing if it is absent or the user's."""
        return self._ledger[path] if path in self._own else {}

    def users_files(self, folders: Collection[str]) -> list[str]:
        """The user's files in these top folders."""
        inside = (path for path in data_files(self.root) if path.partition("/")[0].lower() in folders)
        return sorted(set(inside) - self._own)

    @contextmanager
    def draft(self, path: str) -> Iterator[Path]:
        """A hidden file beside `path`, so that one rename puts it in place."""
        target = self.root / path
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name}.part")
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)

    def place(self, draft: Path, path: str, notes: dict[str, Any]) -> str:
        """Put the draft at `path`, and say whether it is `new`, `updated` or `unchanged`."""
        target, digest = self.root / path, file_hash(draft)
        earlier = file_hash(target)
        if earlier and earlier != digest and path not in self._own:
            self.set_aside(path)
        self._ledger[path] = notes | {"sha256": digest}
        with self.draft(LEDGER) as ledger:
            ledger.write_text(json.dumps(self._ledger, indent=1), encoding="utf-8")
            ledger.replace(self.root / LEDGER)
        self._own.add(path)
        if earlier == digest:
            return "unchanged"
        draft.replace(target)
        return "updated" if earlier else "new"

    def set_aside(self, path: str) -> None:
        """Move a file to where no build reads it."""
        target = self.attic / path
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(self.root / path, target)
        print(f"{'moved':<9}  {path} to {target}")

    def report(self, outcome: str, subject: str, detail: str = "") -> None:
        """Print and count what became of a file."""
        self.outcomes[outcome] += 1
        print(f"{outcome:<9}  {subject}{': ' if detail else ''}{detail}", flush=True)

    def conclude(self) -> None:
        """Print the totals, and fail if any file did or is still to come."""
        totals = ", ".join(f"{count} {outcome}" for outcome, count in self.outcomes.items()) or "nothing to fetch"
        print(f"\n{self.root}: {totals}. Next: tailhouse build")
        if self.outcomes["failed"]:
            raise UserError(f"{self.outcomes['failed']} failed for the reasons above. No file was lost.")
        if self.outcomes["waiting"]:
            raise UserError(f"{self.outcomes['waiting']} must wait for a limit. The same command takes them up later.")


@contextmanager
def open_data_folder() -> Iterator[DataFolder]:
    """The folder in TAILHOUSE_DATA, or else `data`: made if need be, and held against another fetch."""
    root = Path(variable("TAILHOUSE_DATA") or DEFAULT_DATA).expanduser()
    if root.exists() and not root.is_dir():
        raise UserError(f"{root} is not a folder. Set TAILHOUSE_DATA to one.")
    root.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(root / LOCK, timeout=0):
            yield DataFolder(root)
    except Timeout:
        raise UserError(f"another fetch into {root} is running. Wait for it to end.") from None


def file_hash(file: Path) -> str:
    """The file's SHA-256, or nothing if there is no such file."""
    if not file.is_file():
        return ""
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _read_ledger(file: Path) -> dict[str, dict[str, Any]]:
    """Without a sound ledger every file counts as the user's, which loses nothing."""
    try:
        return {path: dict(notes) for path, notes in json.loads(file.read_bytes()).items()}
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return {}
