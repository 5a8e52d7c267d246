"""Numbers with either decimal mark and any thousands separator, with one mark for a whole file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from tailhouse.common.sql_text import literal
from tailhouse.errors import UserError
from tailhouse.readers.files.declaration import UndeclaredError
from tailhouse.readers.files.sheets import HEAD_ROWS, Header, Row, Sheet

MISSING = (
    *("", ".", "-", "--", "\u2013", "\u2014", "na", "n/a", "n.a.", "nan", "<na>", "nat", "nd", "null", "none"),
    *("#n/a", "#n/a n/a", "#n/a field not applicable"),
)
# Up to this share of numbers with the other mark are bad rows; more are a bad file.
STRAY_SHARE = 0.02
SPACES = " '\u00a0\u202f\u2019"


def is_number(text: str) -> bool:
    """Whether the cell is a number under either decimal mark, or marks a missing one."""
    return text.lower() in MISSING or any(re.fullmatch(_pattern(mark), text) for mark in ".,")


def own_mark(text: str) -> str | None:
    """The mark of a number that reads in one way only. A spreadsheet leaves one within a title as it was."""
    marks = [mark for mark in ".," if re.fullmatch(_pattern(mark), text)]
    return marks[0] if len(marks) == 1 else None


def decimal_mark(sheet: Sheet, header: Header, places: Sequence[int]) -> str:
    """The mark that the file's name states, else the one that the first numbers in these columns show."""
    for hint, mark in (("decimal-comma", ","), ("decimal-point", ".")):
        if sheet.says(hint):
            return mark
    cells = set(_marked(sheet.head, header, places))
    if places and not cells and sheet.delimiter not in (",", None):
        cells = set(islice(_marked(sheet.rows(), header, places), HEAD_ROWS))
    if sheet.delimiter != ";" and not any("," in cell for cell in cells):
        return "."
    point, comma = ({*filter(re.compile(_pattern(mark)).fullmatch, cells)} for mark in ".,")
    if min(len(point - comma), len(comma - point)) > max(1, STRAY_SHARE * len(cells)):
        raise UserError(
            f"it mixes decimal points ({min(point - comma)}) with decimal commas ({min(comma - point)}). "
            "Save it again with one of them."
        )
    if point != comma:
        return "," if len(comma - point) > len(point - comma) else "."
    if not point or sheet.delimiter == ",":
        return "."
    if sheet.delimiter == ";" and all("," in cell for cell in point):
        return ","
    raise UndeclaredError(
        f"the mark in a number such as {min(point)} could be a decimal mark or a thousands separator. "
        "Say which by putting `decimal-comma` or `decimal-point` in the file's name.",
        "decimal_mark: <comma or point>",
    )


def number_sql(cell: str, mark: str, percent_scale: float) -> str:
    """SQL that casts a text cell to a double, or to null. A percent sign multiplies by `percent_scale`."""
    thousands = "," if mark == "." else "."
    signed = f"regexp_replace(trim({cell}), '^(.*)[-−]$', '-\\1')"
    digits = f"translate({signed}, {literal(mark + '−(' + thousands + SPACES + '$€£%)')}, '.--')"
    exponent = f"if(contains({cell}, '%'), {1 / percent_scale}, 1)"
    spelled = (
        f"case when regexp_full_match(trim({cell}), {literal(_pattern(mark))}) "
        f"then try_cast({digits} as double) / {exponent} end"
    )
    number = f"coalesce(try_cast({cell} as double), {spelled})" if mark == "." else spelled
    # A cast that fails is slow, and many columns are nearly empty.
    return f"case when {cell} <> '' then {number} end"


def _marked(rows: Iterable[Row], header: Header, places: Sequence[int]) -> Iterator[str]:
    cells = (row[place] for row in islice(rows, header.row + 1, None) for place in places if place < len(row))
    return (cell for cell in cells if ("," in cell or "." in cell) and cell[-1] != "." and not cell[-1].isalpha())


def _pattern(mark: str) -> str:
    separator = ("," if mark == "." else ".") + SPACES
    whole = rf"([1-9][0-9]{{0,2}}([{separator}][0-9]{{3}})+|[0-9]+)"
    unsigned = rf"[$€£]?({whole}([{mark}][0-9]*)?|[{mark}][0-9]+)([eE][-+]?[0-9]+)?[{SPACES}]?[%€]?"
    return rf"[-+−]?{unsigned}|\({unsigned}\)|{unsigned}[-−]"
