"""Copy a warehouse of any size quickly."""

import mmap
import os
import shutil
from contextlib import suppress
from pathlib import Path

BYTES_WORTH_CACHING = 10**9
CHUNK = 8 << 20


def copy_file(source: Path, target: Path) -> None:
    """Copy a file with its permissions. A large one goes past the system's cache, where the file system allows that.

    An update reads little of a large warehouse, and filling the cache with two copies takes up to four times as long.
    """
    if source.stat().st_size > BYTES_WORTH_CACHING and hasattr(os, "O_DIRECT"):
        with suppress(OSError):
            _copy_directly(source, target)
            if target.stat().st_size == source.stat().st_size:
                shutil.copymode(source, target)
                return
    shutil.copy(source, target)


def _copy_directly(source: Path, target: Path) -> None:
    def directly(path: str, flags: int) -> int:
        return os.open(path, flags | os.O_DIRECT, 0o600)

    # A direct transfer needs a buffer that starts on a page, as a map does.
    chunk = memoryview(mmap.mmap(-1, CHUNK))
    with open(source, "rb", 0, opener=directly) as reader, open(target, "wb", 0, opener=directly) as writer:
        while count := reader.readinto(chunk):
            writer.write(chunk[:count])
