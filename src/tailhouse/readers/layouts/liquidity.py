"""Pastor and Stambaugh's liquidity series: comments that start with %, then four columns."""

import re
from collections.abc import Iterator
from itertools import dropwhile

from tailhouse.readers.files.dates import is_date
from tailhouse.readers.files.sheets import Header, Row, Sheet, without_trailing_blanks
from tailhouse.readers.layout import Block, Layout, Wide
from tailhouse.readers.layouts.returns import INDEX_CEILING, in_decimals
from tailhouse.readers.layouts.series import SERIES

LABELS = ["month", "LIQUIDITY_LEVEL", "LIQUIDITY_INNOVATION", "LIQUIDITY_TRADED"]
SIGNATURE = re.compile(r"^%.*pastor and stambaugh|agg liq.*traded liq", re.IGNORECASE)
MISSING = re.compile(r"[-−(]99([.,]0*)?\)?")


def read_liquidity(sheet: Sheet) -> Iterator[Block]:
    """The comments or the file's name identify it; the columns go by their order."""
    is_named = sheet.stem.lower().startswith("liq_data")
    if is_named or any(SIGNATURE.search(" ".join(header.labels)) for header in sheet.headers()):
        rows = [_cells(row) for row in sheet.rows() if any(row) and not re.match(r"%|month", row[0], re.IGNORECASE)]
        if rows := list(dropwhile(_is_title, rows)):
            grid = sheet.with_rows([LABELS, *rows])
            header, wide = Header(0, LABELS), Wide("series_id", "value", dict(enumerate(LABELS[1:], 1)))
            yield in_decimals(Block(grid, header, {"date": 0}, wide=wide), header.names[1:], INDEX_CEILING)


def _is_title(row: Row) -> bool:
    return not is_date(row[0]) and not any(re.fullmatch(r"-?\d*[.,]\d+", cell) for cell in row)


def _cells(row: Row) -> Row:
    """Some editions part their columns with spaces, which is no delimiter elsewhere."""
    cells = row[0].split() if len(without_trailing_blanks(row)) == 1 else row
    return ["" if MISSING.fullmatch(cell) else cell for cell in cells]


LAYOUTS = (
    Layout(
        "pastor_stambaugh",
        ("macro",),
        SERIES,
        "`liq_data_….txt`: `%` comments, then month, level, innovation and traded factor",
        read_liquidity,
        is_in_decimals=True,
    ),
)
