"""A JSON file as a sheet: its list of records is the table, and the values beside that list are titles above it."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import IO, Any

from tailhouse.errors import UserError
from tailhouse.readers.files.limits import MAX_COLUMNS, MAX_JSON_BYTES
from tailhouse.readers.files.sheets import TITLE_ROWS, GridSheet, Sheet, cell_text

JSON_START = re.compile(rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"')


def json_sheet(path: str, opener: Callable[[], AbstractContextManager[IO[bytes]]]) -> Sheet | None:
    """The sheet, or None if the file is not JSON or holds no records."""
    with opener() as stream:
        if not JSON_START.match(start := stream.read(100)):
            return None
        content = start + stream.read(MAX_JSON_BYTES)
    if len(content) > MAX_JSON_BYTES:
        raise UserError(f"it is over the limit of {MAX_JSON_BYTES:,} bytes for JSON. Save it as CSV.")
    try:
        tables = list(_tables(json.loads(content), {}))
    except (ValueError, RecursionError) as error:
        raise UserError(f"it is damaged or cut short ({error}). Download it again.") from None
    if not tables:
        return None
    if len(tables) > 1:
        raise UserError("it is JSON with several lists of records. Save the one that you want as a file of its own.")
    [(records, beside)] = tables
    labels = list(dict.fromkeys(key for record in records for key in record))
    if len(labels) > MAX_COLUMNS:
        raise UserError(f"it is over the limit of {MAX_COLUMNS:,} columns. Save it as a long table.")
    titles = [[f"{key}: {cell_text(value)}"] for key, value in beside.items()][: TITLE_ROWS - 1]
    rows = [[cell_text(record.get(label)) for label in labels] for record in records]
    return GridSheet(path, [*titles, list(map(cell_text, labels)), *rows])


def _tables(node: Any, beside: dict[str, Any]) -> Iterator[tuple[list[dict[str, Any]], dict[str, Any]]]:
    """Each list of records, with the plain values of the object that holds it."""
    if isinstance(node, list) and node and all(isinstance(record, dict) for record in node):
        yield node, beside
    elif isinstance(node, dict):
        plain = {key: value for key, value in node.items() if not isinstance(value, dict | list)}
        for value in node.values():
            yield from _tables(value, plain)
