"""What the readers decided about a file that its owner should know, for `input_files` and `tailhouse check`."""

from collections.abc import Iterator
from contextlib import suppress

from tailhouse.errors import UserError
from tailhouse.readers.contents import is_remarks
from tailhouse.readers.declared import blocks
from tailhouse.readers.files.dates import parse_date
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.files.time_zones import local_days
from tailhouse.readers.layout import Block, Layout
from tailhouse.readers.vocabulary import ROLES


def notes_on(layout: Layout, sheet: Sheet) -> list[str]:
    """The notes on a sheet. The whole of it is read only if its first rows give one."""
    if not any(note for block in blocks(layout, sheet.start) for note in _notes(block)):
        return []
    found = [note for block in blocks(layout, sheet) for note in _notes(block)]
    return [f"{sheet.tab}: {note}" if sheet.declared.sheets and sheet.tab else note for note in found]


def _notes(block: Block) -> Iterator[str]:
    sheet, header = block.sheet, block.header
    yield from block.notes
    if sheet.found_date is not None and sheet.found_date < len(header.labels):
        yield f"the column {header.labels[sheet.found_date]!r} holds dates, and was taken for the date"
    used = {*block.positions.values(), *(block.wide.labels if block.wide else ())}
    is_one_of_many = block.wide and header.names.count(header.names[min(block.wide.labels)]) == 1
    for place, label in enumerate(header.labels):
        may_be_remarks = label and place not in used and (is_one_of_many or header.names[place] in ROLES["remarks"])
        if may_be_remarks and not header.is_ignored(place) and is_remarks(sheet, header, place):
            yield f"the column {label!r} holds words, and was passed over"
    if _has_moved_days(block):
        yield "its times are midnights in another time zone, and each was dated by that midnight"


def _has_moved_days(block: Block) -> bool:
    place = block.positions.get("date")
    if not isinstance(place, int) or block.sheet.declared.time_zone or "expiry" in block.positions:
        return False
    cells = {row[place] for row in block.sheet.head[block.header.row + 1 :] if place < len(row) and ":" in row[place]}
    dates = {cell: parse_date(cell) for cell in cells}
    # Times that are unclear are the load's to report, from the whole file.
    with suppress(UserError):
        return local_days(dates, None) != dates
    return False
