"""Headers of several rows, in which one row names the securities and another their fields.

Bloomberg, Refinitiv and yfinance write them. Each security may have a column of dates of its own.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from tailhouse.errors import UserError
from tailhouse.readers.files.dates import is_date, is_sure_date
from tailhouse.readers.files.header import Header, bare_name
from tailhouse.readers.files.numbers import is_number
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.vocabulary import ROLES, TERMINAL_CLOSE

# Bloomberg ends each security with its market sector.
BLOOMBERG_SECURITY = re.compile(r".+ (index|equity|corp|govt|curncy|comdty|pfd|mtge|muni)", re.IGNORECASE)
CLOSE_RANKS = {bare_name(name): rank for rank, name in reversed(list(enumerate(ROLES["close"])))}
DATE_LABELS = {*map(bare_name, ROLES["date"]), "datetime", "timestamp"}
TERMINAL_FIELDS = set(map(bare_name, TERMINAL_CLOSE))
HEADER_ROWS = 3
SECURITY_KEYS = ("security", "ticker", "instrument", "ric")


class Securities(NamedTuple):
    """The closes that share one column of dates: each security's name by the place of its close."""

    header: Header
    date: int
    names: Mapping[int, str]


def securities(sheet: Sheet) -> Iterator[Securities]:
    """Nothing, unless a row names the security of every column of closes."""
    rows = list(sheet.headers())
    start = next((at for at, row in enumerate(rows) if at and _is_data(row) and _closes(*rows[:at][-HEADER_ROWS:])), 0)
    stack = rows[:start][-HEADER_ROWS:]
    if not (fields := next((row for row in reversed(stack) if _closes(row)), None)):
        yield from _pairs(sheet)
        return
    closes = _closes(fields)
    dates = {place for row in stack for place, label in enumerate(row.names) if bare_name(label) in DATE_LABELS}
    dates = dates or {place for place, cell in enumerate(rows[start].labels) if is_sure_date(cell)} or {0}
    date_of = {close: max((date for date in dates if date < close), default=min(dates)) for close in closes}
    for naming in _naming_rows(rows[:start], fields, closes):
        names = {close: _name(naming, date_of[close], close) for close in closes}
        if all(names.values()) and len({(names[close], rank) for close, rank in closes.items()}) == len(closes):
            best = {names[close]: close for close in sorted(closes, key=lambda close: -closes[close])}
            by_date: dict[int, dict[int, str]] = defaultdict(dict)
            for name, close in sorted(best.items(), key=lambda pair: pair[1]):
                if not naming.is_ignored(close):
                    by_date[date_of[close]][close] = name
            header = Header(stack[-1].row, max((row.labels for row in stack), key=len))
            yield from (Securities(header, date, found) for date, found in by_date.items())
            return
    if len(set(date_of.values())) > 1:
        raise UserError("it has several columns of dates, and no row that names the security of each. Add one above.")


def has_mnemonics(names: Iterable[str]) -> bool:
    """Whether any name is one of Bloomberg's fields, such as PX_OPEN, and so names no asset."""
    return any(name.startswith("px_") for name in names)


def _pairs(sheet: Sheet) -> Iterator[Securities]:
    """Without a row of fields, each security is a column of dates and one of values, with its name over either."""
    if not (header := sheet.table_header):
        return
    first = next(row for row in sheet.head[header.row + 1 :] if any(row))
    filled = [place for place, cell in enumerate(first) if cell]
    dates = [place for place in filled if is_sure_date(first[place]) and not is_number(first[place])]
    if len(dates) > 1 and filled == [place for date in dates for place in (date, date + 1)]:
        names = [_name(header, date, date + 1) for date in dates]
        if all(names) and len(set(names)) == len(names):
            whole = Header(header.row, header.labels + [""] * (dates[-1] + 2 - len(header.labels)))
            yield from (Securities(whole, date, {date + 1: name}) for date, name in zip(dates, names, strict=True))


def _is_data(row: Header) -> bool:
    """True of a damaged row too. A title may hold a date, but only after a word."""
    first = next(filter(None, row.labels))
    is_figure = is_number(first) and any(map(is_date, row.labels[:50]))
    return is_date(first) or is_figure or any(re.fullmatch(r"-?\d+[.,]\d+", cell) for cell in row.labels)


def _closes(*rows: Header) -> dict[int, int]:
    """The place of each close, with the rank of its name. yfinance's `Price` in the corner is no close."""
    named = ((place, bare_name(name)) for row in rows for place, name in enumerate(row.names))
    return {place: CLOSE_RANKS[name] for place, name in named if name in CLOSE_RANKS and (place, name) != (0, "price")}


def _naming_rows(above_data: list[Header], fields: Header, closes: Mapping[int, int]) -> Iterator[Header]:
    """The rows that may name the securities, the likeliest first. Above a single plain `Close` stand only titles."""
    others = [row for row in reversed(above_data) if row is not fields and not _closes(row)]
    yield from (row for row in others[:HEADER_ROWS] if row.names[0] == "ticker" and fields.names[0] == "price")
    is_terminal = any(bare_name(fields.names[close]) in TERMINAL_FIELDS for close in closes)
    if is_terminal:
        yield from (row for row in others if any(map(BLOOMBERG_SECURITY.fullmatch, row.labels)))
        yield from (row for row in others if row.names[0] in SECURITY_KEYS)
    # pandas puts the name of the dates on a row of its own, under a header of two levels.
    has_levels = len(above_data[-1].labels) == 1 and bare_name(above_data[-1].labels[0]) in DATE_LABELS
    near = [row for row in others if row in above_data[-HEADER_ROWS:] and len(row.labels) > 1]
    if has_levels or len(set(closes.values())) < len(closes):
        yield from near
    elif is_terminal:
        yield from (row for row in near if not row.labels[0])


def _name(naming: Header, date: int, close: int) -> str:
    """A name stands over its close, over the first of its fields, or over its own dates."""
    cells = naming.labels[date if date < close else 0 : close + 1]
    name = next(filter(None, reversed(cells)), "")
    return "" if bare_name(name) in {*DATE_LABELS, *SECURITY_KEYS} else name
