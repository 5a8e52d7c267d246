"""`tailhouse export`: choose the format, and write the file whole or not at all."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import duckdb

from tailhouse.build import warehouse
from tailhouse.common.environment import warehouse_path
from tailhouse.errors import UserError
from tailhouse.export import FORMATS
from tailhouse.export.copies import write_csv, write_csv_metadata, write_parquet
from tailhouse.export.latex import write_latex
from tailhouse.export.selection import SIMULATED_NOTE, Selection, select
from tailhouse.export.stata import write_stata
from tailhouse.export.workbook import write_workbook

WRITERS: dict[str, Callable[[Selection, Path], None]] = {
    "csv": write_csv,
    "parquet": write_parquet,
    "xlsx": write_workbook,
    "dta": write_stata,
    "tex": write_latex,
}


def export(
    name: str,
    file: Path | None = None,
    file_format: str | None = None,
    where: str | None = None,
    columns: str | None = None,
) -> None:
    """Write a table's rows, or those that meet a condition. The format is the one given, else the file's suffix."""
    file_format = file_format or (file.suffix[1:].lower() if file else "csv")
    if file_format not in FORMATS:
        raise UserError(f"the name {file} shows no format. End it in one of: .{', .'.join(FORMATS)}; or give --format.")
    if columns and file_format != "tex":
        raise UserError("--columns lays out a LaTeX table. Leave it out, or export a .tex file.")
    with warehouse.connect(warehouse_path()) as connection:
        try:
            selection = select(connection, name, where)
            file = file or Path(f"{selection.table.name.replace('/', '_')}.{file_format}")
            _write(partial(write_latex, columns=columns) if columns else WRITERS[file_format], selection, file)
            if file_format == "csv":
                _write(partial(write_csv_metadata, csv_name=file.name), selection, Path(f"{file}-metadata.json"))
        except duckdb.Error as error:
            cause = " ".join(str(error).partition("\n\nLINE")[0].split())
            raise UserError(f"cannot export {name}. {cause}") from None
    print(f"Wrote {selection.row_count:,} rows to {file}." + f" {SIMULATED_NOTE}" * selection.is_simulated)


def _write(writer: Callable[[Selection, Path], None], selection: Selection, file: Path) -> None:
    if file.exists() and (not file.is_file() or file.samefile(warehouse_path())):
        raise UserError(f"{file} is the warehouse, a folder or a device. Name another file.")
    file.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".tailhouse-", dir=file.parent) as scratch:
        draft = Path(scratch, "draft")
        writer(selection, draft)
        draft.replace(file)
