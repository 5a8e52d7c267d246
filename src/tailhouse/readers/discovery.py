"""Find the data folder, and list and recognise its files."""

import glob
import hashlib
import json
import os
import stat
from collections import defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
from duckdb import BinderException, CatalogException, DuckDBPyConnection

from tailhouse.common.arrow import from_rows
from tailhouse.common.code_digest import source_digest
from tailhouse.common.environment import DEFAULT_DATA, thread_count, variable
from tailhouse.common.progress import with_progress
from tailhouse.common.sql_text import literal
from tailhouse.errors import UserError
from tailhouse.readers.casts import typed_rows
from tailhouse.readers.declared import blocks, open_declared
from tailhouse.readers.files.containers import is_data, naming
from tailhouse.readers.files.declaration import FILES_YML, Declaration
from tailhouse.readers.files.sheets import Sheet, registered
from tailhouse.readers.files_yml import FilesYml
from tailhouse.readers.layout import Layout
from tailhouse.readers.notes import notes_on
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
        "declared": pa.string(),
        "notes": pa.list_(pa.string()),
    }
)
READERS_DIGEST = source_digest(Path(__file__).parent.rglob("*.py"))
MOST_SHOWN = 50
MOST_BYTES_TRIED = 1_000_000


class FileFaults(UserError):
    """Everything that is wrong with some files, so that the user can mend them all before the next build."""

    def __init__(self, faults: list[str]) -> None:
        count = f"{len(faults)} faults were found in the data folder.\n\n" * (len(faults) > 1)
        rest = f"\n\n`tailhouse check` lists the other {len(faults) - MOST_SHOWN}." * (len(faults) > MOST_SHOWN)
        super().__init__(count + "\n\n".join(faults[:MOST_SHOWN]) + rest)
        self.faults = faults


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
        rows, faults = self.survey(known)
        if faults:
            fresh = [row for row in rows if row != known.get(row["path"])]
            raise FileFaults(faults + list(_faults_in_cells(session, fresh)))
        with registered(session, from_rows(FILES, rows)) as listed:
            session.execute(f"create or replace table {table} as from {listed}")

    def survey(self, known: Mapping[str, dict[str, Any]]) -> tuple[list[dict[str, Any]], list[str]]:
        """A row for each file that has a layout, and a fault for each that has none."""
        paths, files_yml = sorted(data_files(self.data_folder)), FilesYml.of(self.data_folder)
        unfinished = _being_written(self.data_folder, paths)

        def row_or_fault(path: str) -> dict[str, Any] | str | None:
            if (shown := path.encode(errors="replace").decode()) != path:
                return f"Cannot read {shown}: its name is not in UTF-8. Rename it."
            try:
                if (declared := files_yml.declaration(path)).skip:
                    return None
                if path in unfinished:
                    return f"Cannot read {path}: it is still being written. Build again once it is whole."
                return self._describe(path, declared, known.get(path, {}))
            except UserError as fault:
                return str(fault)

        faults = files_yml.faults + files_yml.unmatched(paths)
        # Every model waits for this list, and hashing large files takes most of its time.
        with ThreadPoolExecutor(thread_count()) as pool:
            found = list(with_progress(pool.map(row_or_fault, paths), "files listed", len(paths)))
        return [one for one in found if isinstance(one, dict)], faults + [one for one in found if isinstance(one, str)]

    def _describe(self, path: str, declared: Declaration, known: dict[str, Any]) -> dict[str, Any]:
        file, folder = self.data_folder / path, path.partition("/")[0].lower()
        with naming(path):
            state = {"data_folder": str(self.data_folder), "stamp": stamp(file), "readers_digest": READERS_DIGEST}
            state["declared"] = declared.as_json()
            if state.items() <= known.items():
                return known | {"is_demo": self.is_demo}
            with open_declared(file, path, declared) as sheets:
                found = recognise(folder, sheets)
                notes = [note for sheet, layout in found for note in notes_on(layout, sheet)]
            is_same_file = all(state[key] == known.get(key) for key in ("data_folder", "stamp"))
            sha256 = known["sha256"] if is_same_file else _sha256(file)
        tabs_read = {sheet.tab for sheet, _ in found}
        return state | {
            "path": path,
            "folder": ", ".join(sorted({sheet.declared.folder or folder for sheet, _ in found})),
            "is_demo": self.is_demo,
            "sha256": sha256,
            "layouts": sorted({layout.name for _, layout in found}),
            "raw_tables": sorted({layout.table.name for _, layout in found}),
            "tabs_passed_over": [sheet.tab for sheet in sheets if sheet.tab and sheet.tab not in tabs_read],
            "notes": list(dict.fromkeys(notes)),
        }


def declared_paths(session: DuckDBPyConnection, key: str) -> list[tuple[str, str]]:
    """As SQL, `true` and `false`, each with the paths for which files.yml gives a setting that answer."""
    answers = defaultdict(list)
    # Before the first build there is no such table, and an earlier release's lacks the column.
    with suppress(CatalogException, BinderException):
        for path, declared in session.sql("select path, declared from raw.raw_files order by path").fetchall():
            if key in (settings := json.loads(declared)):
                answers[str(bool(settings[key])).lower()].append(literal(path))
    return [(answer, ", ".join(paths)) for answer, paths in answers.items()]


@contextmanager
def open_listed(file: Mapping[str, Any]) -> Iterator[list[tuple[Sheet, Layout]]]:
    """The sheets of one row of the table of files, with their layouts."""
    path, declared = file["path"], Declaration(**json.loads(file["declared"]))
    with open_declared(Path(file["data_folder"], path), path, declared) as sheets:
        yield recognise(path.partition("/")[0].lower(), sheets)


def _faults_in_cells(session: DuckDBPyConnection, files: list[dict[str, Any]]) -> Iterator[str]:
    """What a load would find in the dates and numbers of the smaller files, since the build will not get that far."""
    for file in (file for file in files if size_of(file) < MOST_BYTES_TRIED):
        try:
            with naming(file["path"]), open_listed(file) as found:
                for sheet, layout in found:
                    for block in blocks(layout, sheet):
                        with typed_rows(session, layout, block):
                            pass
        except UserError as fault:
            yield str(fault)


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
        paths = ((here / name).relative_to(folder).as_posix() for name in names)
        yield from (path for path in paths if is_data(path) and path != FILES_YML)


def stamp(file: Path) -> str:
    """What changes whenever a file is written, even by a copy that keeps its size and modification time."""
    status = file.stat()
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


def size_of(file: Mapping[str, Any]) -> int:
    """The bytes of a listed file."""
    return int(file["stamp"].partition(":")[0])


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
