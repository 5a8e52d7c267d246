"""Parquet and CSV, which DuckDB streams by itself."""

import json
import re
from pathlib import Path
from urllib.parse import quote

from tailhouse.common.sql_text import identifier, literal
from tailhouse.export.catalog import Column
from tailhouse.export.selection import SIMULATED_NOTE, Selection, as_text

# A spreadsheet runs a CSV cell that starts so, unless it is only a signed number.
FORMULA = r"^\s*[-=+@]|^[\t\r]"
SIGNED_NUMBER = r"[-+][0-9.,]*%?"


def write_parquet(selection: Selection, file: Path) -> None:
    """With the table's description in the file's metadata."""
    notes = {"table": selection.table.name, "description": selection.table.description, "build_id": selection.build_id}
    if selection.is_simulated:
        notes["warning"] = SIMULATED_NOTE
    metadata = ", ".join(f"{literal(key)}: {literal(text)}" for key, text in notes.items())
    _copy(selection, selection.sql, file, f"format parquet, compression zstd, kv_metadata {{{metadata}}}")


def write_csv(selection: Selection, file: Path) -> None:
    """UTF-8, with an apostrophe before any text that a spreadsheet would take for a formula."""
    cells = (f"{_inert_cell(column)} as {identifier(_inert_name(column.name))}" for column in selection.columns)
    _copy(selection, selection.query(cells), file, "format csv, header")


def write_csv_metadata(selection: Selection, file: Path, csv_name: str) -> None:
    """CSV has no room for notes, so they go beside it, in the form that the W3C's CSV on the Web gives them."""
    notes = {
        "@context": "http://www.w3.org/ns/csvw",
        "url": quote(csv_name),
        "dc:title": selection.table.name,
        "dc:description": selection.table.description,
        "notes": [{"build_id": selection.build_id}, *[SIMULATED_NOTE] * selection.is_simulated],
    }
    file.write_text(json.dumps(notes, indent=2) + "\n", encoding="utf-8")


def _inert_cell(column: Column) -> str:
    if not column.type.startswith(("VARCHAR", "ENUM")):
        return identifier(column.name)
    text = as_text(column)
    is_formula = f"regexp_matches({text}, '{FORMULA}') and not regexp_full_match({text}, '{SIGNED_NUMBER}')"
    return f"if({is_formula}, '''' || {text}, {text})"


def _inert_name(name: str) -> str:
    return f"'{name}" if re.search(FORMULA, name) and not re.fullmatch(SIGNED_NUMBER, name) else name


def _copy(selection: Selection, query: str, file: Path, options: str) -> None:
    selection.connection.execute(f"copy ({query}) to {literal(file.resolve())} ({options})")
