"""Find the data folder, and list and recognise its files."""

import glob
import hashlib
import os
import stat
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import CatalogException, DuckDBPyConnection

from tailhouse.common.arrow import from_rows
from tailhouse.common.code_digest import source_digest
from tailhouse.common.environment import DEFAULT_DATA, variable
from tailhouse.common.progress import with_progress
from tailhouse.errors import UserError
from tailhouse.readers.files.containers import is_data, naming, open_sheets
from tailhouse.readers.files.sheets import registered
from tailhouse.readers.registry import recognise

FILES = pa.schema(
    {
        "path": pa.string(),
        "folder": pa.string(),
        "data_folder": pa.string(),
        "is_demo": pa.bool_(),
        "stamp": pa.string(),
        "sha256": pa.string(),
        "readers_digest": pa.string(),
        "layouts": pa.list_(pa.string()),
        "raw_tables": pa.list_(pa.string()),
        "tabs_passed_over": pa.list_(pa.string()),
    }
)
READERS_DIGEST = source_digest(Path(__file__).parent.rglob("*.py"))


@dataclass(frozen=True)
class Inventory:
    """The files of a data folder, to be listed in a table."""

    data_folder: Path
    is_demo: bool = False

    def into(self, session: DuckDBPyConnection, table: str) -> None:
        """Rewrite the table. A file that it already describes, and that is unchanged, is not opened."""
        try:
            known = {row["path"]: row for row in session.sql(f"from {table}").to_arrow_table().to_pylist()}
        except CatalogException:
            known = {}
        paths = sorted(data_files(self.data_folder))
        for path in paths:
            if (shown := path.encode(errors="replace").decode()) != path:
                raise UserError(f"Cannot read {shown}: its name is not in UTF-8. Rename it.")
        if unfinished := _being_written(self.data_folder, paths):
            raise UserError(f"Cannot read {unfinished[0]}: it is still being written. Build again once it is whole.")
        rows = [self._describe(path, known.get(path, {})) for path in with_progress(paths, "files listed", len(paths))]
        with registered(session, from_rows(FILES, rows)) as listed:
            session.execute(f"create or replace table {table} as from {listed}")

    def _describe(self, path: str, known: dict[str, Any]) -> dict[str, Any]:
        file, folder = self.data_folder / path, path.partition("/")[0].lower()
        with naming(path):
            state = {"data_folder": str(self.data_folder), "stamp": stamp(file), "readers_digest": READERS_DIGEST}
            if state.items() <= known.items():
                return known | {"is_demo": self.is_demo}
            with open_sheets(file, path) as sheets:
                found = recognise(folder, sheets)
            is_same_file = all(state[key] == known.get(key) for key in ("data_folder", "stamp"))
            sha256 = known["sha256"] if is_same_file else _sha256(file)
        tabs_read = {sheet.tab for sheet, _ in found}
        return state | {
            "path": path,
            "folder": folder,
            "is_demo": self.is_demo,
            "sha256": sha256,
            "layouts": sorted({layout.name for _, layout in found}),
            "raw_tables": sorted({layout.table.name for _, layout in found}),
            "tabs_passed_over": [sheet.tab for sheet in sheets if sheet.tab and sheet.tab not in tabs_read],
        }


def find_inputs() -> Inventory:
    """The data folder, or else the demo."""
    if folder := data_folder():
        return Inventory(folder)
    from tailhouse.demo import demo_folder

    return Inventory(demo_folder(), is_demo=True)


def data_folder() -> Path | None:
    """The folder in TAILHOUSE_DATA, else `data` if it holds files."""
    setting = variable("TAILHOUSE_DATA")
    folder = Path(setting).expanduser() if setting else DEFAULT_DATA
    if any(data_files(folder)):
        return folder.resolve()
    if setting:
        problem = "holds no data files" if folder.is_dir() else "is not a folder"
        raise UserError(f"TAILHOUSE_DATA is {setting}, which {problem}. Correct it, or unset it to build the demo.")
    return None


def data_files(folder: Path) -> Iterator[str]:
    """The path within the folder of every data file at any depth. Links are followed, but not in circles."""
    if not folder.is_dir():
        return
    for parent, children, names in os.walk(folder, followlinks=True, onerror=_refuse):
        here = Path(parent)
        above = {path.resolve() for path in (here, *here.parents)}
        children[:] = [name for name in children if is_data(f"{name}/") and (here / name).resolve() not in above]
        yield from filter(is_data, ((here / name).relative_to(folder).as_posix() for name in names))


def stamp(file: Path) -> str:
    """What changes whenever a file is written, even by a copy that keeps its size and modification time."""
    status = file.stat()
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


def _being_written(folder: Path, paths: list[str]) -> list[str]:
    """The files that a program has open only to write, as a download or a copy does. Only Linux tells."""
    written = set()
    for handle in glob.glob("/proc/[0-9]*/fd/*"):  # noqa: PTH207  (Path.glob fails when a process ends under it)
        with suppress(OSError):
            if not os.lstat(handle).st_mode & stat.S_IRUSR:
                written.add(Path(handle).readlink())
    return [path for path in paths if (folder / path).resolve() in written]


def _sha256(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _refuse(error: OSError) -> None:
    raise UserError(f"Cannot list {error.filename}: {error.strerror}. Check its permissions.")
