"""The TXT edition of French's files, whose columns are parted by spaces, as some of their names are too."""

import re
from collections.abc import Iterable, Iterator

from tailhouse.errors import UserError
from tailhouse.readers.files.sheets import Row, without_trailing_blanks

# A missing value can fill its column, and touch the one before it.
DATA = re.compile(r"\d{4,8}(?:(?:\s+|(?=-))-?\d+(?:\.\d+)?)+")
FIGURE = re.compile(r"-?\d+(?:\.\d+)?")
# The names of two words: `SMALL LoBM`, `ME1 BM2`, `Lo 30`, `Qnt 2`, `<= 0`.
NAME = re.compile(r"(?:SMALL|BIG|ME\d+) \S+|(?:Lo|Med|Hi|Qnt|Dec|PRIOR|<=?|=) (?:\d+|PRIOR)\b|\S+")


def is_text_edition(head: list[Row]) -> bool:
    """Whether whole rows of figures stand in one cell."""
    return any(_is_data(row) and "." in row[0] for row in head)


def split_text_edition(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows of the CSV edition. A table's header is the last line before its figures."""
    waiting: list[Row] = []
    width = 0
    for row in rows:
        # A damaged line of a table goes on, to be rejected and counted.
        if _is_data(row) or (width and not waiting and re.match(r"\d{4}", "".join(row))):
            cells = FIGURE.findall(row[0]) if _is_data(row) else " ".join(row).split()
            if lines := [line for line in waiting if any(line)]:
                width = len(cells)
                yield from waiting[: len(waiting) - waiting[::-1].index(lines[-1]) - 1]
                yield ["", *_names(" ".join(lines[-1]), width - 1)]
            waiting = []
            yield cells
        else:
            waiting.append(row)


def _is_data(row: Row) -> bool:
    return len(without_trailing_blanks(row)) == 1 and bool(DATA.fullmatch(row[0]))


def _names(line: str, count: int) -> Row:
    for names in (line.split(), re.split(r"\s{2,}", line), NAME.findall(" ".join(line.split()))):
        if len(names) == len(set(names)) == count:
            return names
    raise UserError(
        f"it is French's TXT edition, and the line {line[:60]!r} does not give {count} columns a name each. "
        "Download the CSV edition instead."
    )
