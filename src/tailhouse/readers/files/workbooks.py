"""The tabs of an xlsx workbook, which is held in memory whole."""

import re
import zipfile
from collections.abc import Callable
from functools import reduce
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from tailhouse.errors import UserError
from tailhouse.readers.files.limits import MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS, Allowance
from tailhouse.readers.files.sheets import GridSheet, Sheet, cell_text

# The address of a cell that is not empty: an empty one closes its own tag.
FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s(?:[^>]*?\s)?r=.([A-Za-z]+)(\d+)[^>]*(?<!/)>")
# A cell that holds the number of a shared text, and the start of such a text.
SHARING_CELL = re.compile(rb"\st=.s.[^<>]*>\s*<(?:\w+:)?v[^<>]*>\s*(\d{1,18})")
SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")


def workbook_sheets(file: Path, path: str, allowance: Allowance, wants_tab: Callable[[str], bool]) -> list[Sheet]:
    """Every tab, as text. One that is not wanted is left empty."""
    _refuse_if_too_large(file, allowance)
    try:
        with file.open("rb") as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
        tabs = {
            tab: workbook.get_sheet_by_name(tab).to_python() if wants_tab(tab) else [] for tab in workbook.sheet_names
        }
    except BaseException as error:
        # Rust's panic has no class that can be imported.
        if type(error).__name__ == "PanicException":
            raise CalamineError(str(error)) from None
        raise
    return [GridSheet(path, [list(map(cell_text, row)) for row in rows], tab=tab) for tab, rows in tabs.items()]


def _refuse_if_too_large(file: Path, allowance: Allowance) -> None:
    with zipfile.ZipFile(file) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
            raise UserError(f"it unpacks to over the limit of {MAX_WORKBOOK_BYTES:,} bytes. Save it as CSV.")
        if sum(_span(archive.read(member)) for member in archive.infolist()) > MAX_WORKBOOK_CELLS:
            raise UserError(
                f"its tabs span over the limit of {MAX_WORKBOOK_CELLS:,} cells. "
                "Delete any stray cell far from the table, or save it as CSV."
            )
        allowance.spend((file, "shared texts"), _shared_text_bytes(archive))


def _shared_text_bytes(archive: zipfile.ZipFile) -> int:
    """The size of the shared texts once each cell has its own copy, as the parser gives it."""
    names = archive.namelist()
    tables = (archive.read(name) for name in names if name.lower().endswith("sharedstrings.xml"))
    sizes = [len(text) for table in tables for text in SHARED_TEXT.split(table)[1:]]
    numbers = (int(cell[1]) for name in names for cell in SHARING_CELL.finditer(archive.read(name)))
    return sum(sizes[number] for number in numbers if number < len(sizes))


def _span(tab: bytes) -> int:
    """The cells in the rectangle that holds a tab's values: the parser makes room for them all."""
    columns, last_row = {b"A"}, 0
    for cell in FILLED_CELL.finditer(tab):
        columns.add(cell[1])
        last_row = max(last_row, int(cell[2][:18]))
    return last_row * max(reduce(lambda number, letter: 26 * number + letter % 32, name[:9], 0) for name in columns)
