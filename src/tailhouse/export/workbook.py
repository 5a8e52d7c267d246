"""xlsx: a sheet of rows, written one at a time, and a sheet that describes them."""

from datetime import date
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.exceptions import XlsxFileError
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from tailhouse.common.sql_text import identifier
from tailhouse.errors import UserError
from tailhouse.export.catalog import Column
from tailhouse.export.selection import SIMULATED_NOTE, Selection, as_text, is_number

MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS = 1_048_575, 16_384, 32_767
# Excel has no earlier dates that it counts rightly.
FIRST_DATE = date(1900, 3, 1)


def write_workbook(selection: Selection, file: Path) -> None:
    if selection.row_count > MAX_ROWS or len(selection.columns) > MAX_COLUMNS:
        raise UserError(
            f"{selection.row_count:,} rows of {len(selection.columns):,} columns do not fit a sheet, which holds "
            f"{MAX_ROWS:,} of {MAX_COLUMNS:,}. Narrow them with --where, or export Parquet or CSV."
        )
    options = {"constant_memory": True, "tmpdir": file.parent, "default_date_format": "yyyy-mm-dd"}
    try:
        with Workbook(file, options | {"nan_inf_to_errors": True}) as book:
            heading = book.add_format({"bold": True, "bottom": 1})
            _write_rows(book.add_worksheet("Simulated data" if selection.is_simulated else "Data"), selection, heading)
            _write_about(book.add_worksheet("About"), selection, heading)
    except XlsxFileError as error:
        raise UserError(f"cannot write the workbook: {error}") from None


def _write_rows(sheet: Worksheet, selection: Selection, heading: Format) -> None:
    for place, column in enumerate(selection.columns):
        sheet.set_column(place, place, max(len(column.name) + 4, 24 if column.type == "VARCHAR" else 12))
        _write_text(sheet, 0, place, column.name, heading)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, selection.row_count, len(selection.columns) - 1)
    batches = selection.batches(map(_cell, selection.columns))
    rows = (row for batch in batches for row in zip(*(column.to_pylist() for column in batch.columns), strict=True))
    for number, row in enumerate(rows, start=1):
        for place, value in enumerate(row):
            if isinstance(value, str) or (isinstance(value, date) and value < FIRST_DATE):
                _write_text(sheet, number, place, str(value))
            elif value is not None:
                sheet.write(number, place, value)


def _write_about(sheet: Worksheet, selection: Selection, heading: Format) -> None:
    sheet.set_column(0, 0, 28)
    sheet.set_column(1, 1, 110)
    title = [(selection.table.name, selection.table.description)]
    warning = [("warning", SIMULATED_NOTE)] if selection.is_simulated else []
    columns = [(column.name, column.description) for column in selection.columns]
    for number, row in enumerate([*title, *warning, *columns, ("Tailhouse build", selection.build_id)]):
        for place, text in enumerate(row):
            _write_text(sheet, number, place, text, None if number else heading)


def _write_text(sheet: Worksheet, row: int, place: int, text: str, style: Format | None = None) -> None:
    """Never as a formula or a link."""
    if len(text) > MAX_CHARACTERS:
        raise UserError(f"row {row} has text of over {MAX_CHARACTERS:,} characters. Export Parquet or CSV.")
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would pass such text through as markup; in runs it is escaped.
        sheet.write_rich_string(row, place, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, place, text, style)


def _cell(column: Column) -> str:
    if column.type in ("BOOLEAN", "DATE"):
        return identifier(column.name)
    return f"{identifier(column.name)}::double" if is_number(column) else as_text(column)
