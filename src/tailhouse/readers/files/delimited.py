"""Split text into rows, and make it regular enough for DuckDB, which lets a stray quote swallow the rows after it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO

import numpy as np

from tailhouse.errors import UserError
from tailhouse.readers.files.limits import MAX_LINE_BYTES

CHUNK = 1 << 20
# In order of preference: a file with decimal commas has a steady count of commas too.
DELIMITERS = "\t;|,"
STATED_DELIMITER = re.compile(rf'"?sep=([{DELIMITERS}])', re.IGNORECASE)
QUOTE, NEWLINE, RETURN = b'"\n\r'

csv.field_size_limit(MAX_LINE_BYTES)


def detect_delimiter(lines: list[str]) -> str:
    """The delimiter that Excel's `sep=` line states, else the one that splits the most lines into equal counts."""
    if stated := STATED_DELIMITER.match(lines[0]):
        return stated[1]

    def steady_lines(delimiter: str) -> int:
        widths = Counter(len(row) for row in csv.reader(lines[:200], delimiter=delimiter) if len(row) > 1)
        return max(widths.values(), default=0)

    return max(DELIMITERS, key=steady_lines)


def split_rows(lines: Iterable[str], delimiter: str, lines_before: int = 0) -> Iterator[tuple[list[str], int]]:
    """Each row's stripped cells, and the count of lines through it. A `sep=` line is an empty row."""
    taken: list[str] = []

    def noted() -> Iterator[str]:
        for number, line in enumerate(lines, lines_before):
            taken.append("\n" if not number and STATED_DELIMITER.match(line) else line.removesuffix("\n") + "\n")
            yield taken[-1]

    reader = csv.reader(noted(), delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        line_count = lines_before + reader.line_num
        if len(taken) > 1 or (row and "\n" in row[-1]):
            if _has_stray_quote(taken, delimiter):
                raise UserError(f"a quote on line {line_count - len(taken) + 1} is never closed. Close or remove it.")
            row = [cell.replace("\n", " ") for cell in row]
        taken.clear()
        yield list(map(str.strip, row)), line_count


def lines_of(stream: IO[str]) -> Iterator[str]:
    """The lines of a stream whose reads end on whole lines, which it checks faster in bulk than one by one."""
    while text := stream.read(CHUNK):
        yield from io.StringIO(text)


def is_plain(path: Path, delimiter: str) -> bool:
    """Whether DuckDB can read the file where it lies: ASCII, with short lines, regular quotes and one line end."""
    line_ends = set()
    with path.open("rb") as stream:
        while chunk := stream.read(CHUNK) + stream.readline(MAX_LINE_BYTES):
            # DuckDB can drop a line past the limit without a word.
            if len(chunk) - chunk.rfind(b"\n", 0, CHUNK) > MAX_LINE_BYTES:
                return False
            if not chunk.isascii() or b"\0" in chunk or not _has_regular_quotes(chunk, delimiter):
                return False
            if RETURN in chunk:
                codes = np.frombuffer(b" " + chunk + b" ", np.uint8)
                if not np.array_equal(codes[:-1] == RETURN, codes[1:] == NEWLINE):
                    return False
            if NEWLINE in chunk:
                line_ends.add(RETURN in chunk)
    return len(line_ends) < 2


def copy_plainly(source: IO[str], target: IO[bytes], delimiter: str, lines_before: int) -> None:
    """Copy the rest of the text as UTF-8, a row to a line. Only stretches with irregular quotes are taken apart."""
    while text := source.read(CHUNK):
        chunk = text.encode()
        line_count = lines_before + int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == NEWLINE))
        if not _has_regular_quotes(chunk, delimiter):
            writer = csv.writer(rewritten := io.StringIO(), delimiter=delimiter, lineterminator="\n")
            last_line = line_count + (not text.endswith("\n"))
            for row, line_count in split_rows(chain(io.StringIO(text), source), delimiter, lines_before):
                writer.writerow(row)
                if line_count >= last_line:
                    break
            chunk = rewritten.getvalue().encode()
        target.write(chunk)
        lines_before = line_count


def _has_regular_quotes(lines: bytes, delimiter: str) -> bool:
    """Whether every quotation starts a cell and ends on its own line."""
    if QUOTE not in lines:
        return True
    first, last = lines.find(QUOTE), lines.rfind(QUOTE)
    codes = np.frombuffer(b"\n" + lines, np.uint8)[first : last + 2]
    marks = np.flatnonzero((codes[1:] == QUOTE) | (codes[1:] == NEWLINE))
    quotes = np.flatnonzero(codes[1:][marks] == QUOTE)
    if len(quotes) % 2 or (quotes[1::2] - quotes[::2] > 1).any():
        return False
    before = codes[marks[quotes[::2]]]
    return bool(((before == ord(delimiter)) | (before == NEWLINE) | (before == QUOTE)).all())


def _has_stray_quote(lines: list[str], delimiter: str) -> bool:
    """Whether a row of several lines is no cell with a line break, but rows run together."""
    try:
        [row] = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    except (csv.Error, ValueError):
        return True
    return 0 < len(row) - 1 <= min(line.count(delimiter) for line in (lines[0], lines[-1]))
