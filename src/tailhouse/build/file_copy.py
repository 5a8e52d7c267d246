"""Copy a warehouse of any size quickly."""

import mmap
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

BYTES_WORTH_CACHING = 10**9
# Behind longer transfers, the imports that go on meanwhile would wait for the disk until the copy had ended.
CHUNK = 1 << 20
FICLONE = 0x40049409
"""Linux's request for a clone, which `fcntl` names only from Python 3.12."""


def copy_file(source: Path, target: Path) -> None:
    """Copy a file with its permissions, in the quickest way that the file system allows."""
    size = source.stat().st_size
    is_large_on_linux = size > BYTES_WORTH_CACHING and sys.platform == "linux"
    for quick_copy in (_clone, _copy_directly) if is_large_on_linux else ():
        with suppress(OSError):
            quick_copy(source, target)
            if target.stat().st_size == size:
                shutil.copymode(source, target)
                return
    shutil.copy(source, target)


def _clone(source: Path, target: Path) -> None:
    """On XFS and Btrfs, two files can share each block until one of them changes it."""
    import fcntl  # Windows has none.

    with source.open("rb") as reader, open(target, "wb", opener=_privately) as writer:
        fcntl.ioctl(writer, FICLONE, reader.fileno())


def _copy_directly(source: Path, target: Path) -> None:
    """An update reads little of a large warehouse, and filling the cache with it takes up to four times as long."""

    def directly(path: str, flags: int) -> int:
        return _privately(path, flags | os.O_DIRECT)

    # A direct transfer needs a buffer that starts on a page, as a map does.
    chunk = memoryview(mmap.mmap(-1, CHUNK))
    with open(source, "rb", 0, opener=directly) as reader, open(target, "wb", 0, opener=directly) as writer:
        while count := reader.readinto(chunk):
            writer.write(chunk[:count])


def _privately(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
