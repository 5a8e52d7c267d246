"""Open a file by what its bytes are, whatever its suffix: text, JSON, gzip, zip, Parquet or xlsx."""

import csv
import gzip
import io
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

import duckdb
import pyarrow as pa
from python_calamine import CalamineError

from tailhouse.errors import UserError
from tailhouse.readers.files.declaration import FILES_YML, UndeclaredError
from tailhouse.readers.files.json_records import json_sheet
from tailhouse.readers.files.limits import MAX_ARCHIVE_MEMBERS, MAX_LINE_BYTES, Allowance
from tailhouse.readers.files.parquet import ParquetSheet, unpacked_sizes
from tailhouse.readers.files.sheets import Sheet, TextSheet
from tailhouse.readers.files.workbooks import workbook_sheets

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

GZIP, ZIP, PARQUET, OLD_EXCEL = b"\x1f\x8b", b"PK", b"PAR1", b"\xd0\xcf\x11\xe0"
NOT_DATA = re.compile(
    r"(^|/)(\.|~\$|__MACOSX/)"
    r"|(^|/)((readme|licen[cs]e|changelog|notes)([-_.][^/]*)?|thumbs\.db|desktop\.ini)$"
    r"|\.(md|rst|pdf|docx?|odt|rtf|pptx?|html?|png|jpe?g|gif|svg|ipynb|py|r|do|sas|sql|log|part|crdownload|tmp)$",
    re.IGNORECASE,
)
DAMAGE = (
    EOFError,
    UnicodeError,
    NotImplementedError,
    csv.Error,
    gzip.BadGzipFile,
    zipfile.BadZipFile,
    zlib.error,
    CalamineError,
    pa.ArrowException,
    duckdb.InvalidInputException,
)


def is_data(path: str) -> bool:
    """False for hidden files, documents, lock files and unfinished downloads."""
    return not NOT_DATA.search(path)


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Put the file's path on whatever goes wrong with it."""
    try:
        yield
    except UndeclaredError as error:
        advice = f"Or put these lines in {FILES_YML} in the data folder, and fill in whatever stands in <>:"
        raise UserError(f"Cannot read {path}: {error}\n{advice}\n{error.entry(path)}") from None
    except UserError as error:
        raise UserError(f"Cannot read {path}: {error}") from None
    except DAMAGE as error:
        if re.search("line size|field limit", str(error)):
            limit = f"a line is over the limit of {MAX_LINE_BYTES:,} bytes"
            raise UserError(f"Cannot read {path}: {limit}, or a quote is never closed. Correct it.") from None
        cause = str(error).strip().partition("\n")[0]
        raise UserError(f"Cannot read {path}: it is damaged or cut short ({cause}). Download it again.") from None
    except duckdb.OutOfMemoryException:
        raise UserError(f"Cannot read {path}: memory ran out. Raise TAILHOUSE_MEMORY, or split the file.") from None
    except (OSError, duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise UserError(f"Cannot read {path}: {error}. Check the file, its permissions and the free space.") from None


@contextmanager
def open_sheets(file: Path, path: str, wants_tab: Callable[[str], bool] = bool) -> Iterator[list[Sheet]]:
    """The sheets of a file. `path` is its place in the data folder. A tab that is not wanted is left empty."""
    with tempfile.TemporaryDirectory(prefix="tailhouse-") as scratch:
        allowance = Allowance(file.stat().st_size)
        yield list(_Unpacker(Path(scratch), allowance, wants_tab).sheets(lambda: file.open("rb"), path, file))


class _Unpacker:
    def __init__(self, scratch: Path, allowance: Allowance, wants_tab: Callable[[str], bool]) -> None:
        self.scratch, self.allowance, self.wants_tab, self.member_count = scratch, allowance, wants_tab, 0

    def sheets(self, opener: Opener, path: str, on_disk: Path | None, depth: int = 0) -> Iterator[Sheet]:
        if depth > 2:
            raise UserError("it holds archives within archives. Unpack it.")
        with opener() as stream:
            start = stream.read(4)
        if start.startswith(GZIP):
            yield from self.sheets(partial(self._open_gzip, opener), path, None, depth + 1)
        elif start == PARQUET:
            on_disk = on_disk or self._copy(opener)
            for size in unpacked_sizes(on_disk):
                self.allowance.spend(on_disk, size)
            yield ParquetSheet(path, on_disk)
        elif start in (ZIP + b"\3\4", ZIP + b"\5\6"):
            yield from self._zip_sheets(on_disk or self._copy(opener), path, depth)
        elif start == OLD_EXCEL:
            raise UserError("it is an old or password-protected Excel workbook. Save it as xlsx or CSV.")
        else:
            yield json_sheet(path, opener) or TextSheet(path, opener, on_disk)

    def _zip_sheets(self, file: Path, path: str, depth: int) -> Iterator[Sheet]:
        with zipfile.ZipFile(file) as archive:
            members = {member.filename: member for member in archive.infolist() if member.filename[-1:] != "/"}
        self.allowance.spend(file, sum(member.file_size for member in members.values()))
        self.member_count += len(members)
        if self.member_count > MAX_ARCHIVE_MEMBERS:
            raise UserError(f"it is over the limit of {MAX_ARCHIVE_MEMBERS:,} members. Unpack it.")
        if any(member.flag_bits & 1 for member in members.values()):
            raise UserError("it is protected by a password. Unpack it.")
        if "xl/workbook.xml" in members:
            yield from workbook_sheets(file, path, self.allowance, self.wants_tab)
            return
        for name in sorted(filter(is_data, members)):
            inner = f"{path}/{PurePosixPath(name)}"
            yield from self.sheets(partial(_open_member, file, name), inner, None, depth + 1)

    @contextmanager
    def _open_gzip(self, opener: Opener) -> Iterator[IO[bytes]]:
        with opener() as packed, gzip.open(packed) as stream:
            yield io.BufferedReader(_Bounded(stream, partial(self.allowance.spend, opener)))

    def _copy(self, opener: Opener) -> Path:
        with opener() as source, tempfile.NamedTemporaryFile(dir=self.scratch, delete=False) as target:
            while chunk := source.read(1 << 20):
                target.write(chunk)
        return Path(target.name)


class _Bounded(io.RawIOBase):
    """A stream that reports how far it has been read, since gzip does not declare its size."""

    def __init__(self, stream: gzip.GzipFile, spend: Callable[[int], None]) -> None:
        self.stream, self.spend = stream, spend

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count = self.stream.readinto(buffer)
        self.spend(self.stream.tell())
        return count


@contextmanager
def _open_member(file: Path, name: str) -> Iterator[IO[bytes]]:
    with zipfile.ZipFile(file) as archive, archive.open(name) as stream:
        yield stream
