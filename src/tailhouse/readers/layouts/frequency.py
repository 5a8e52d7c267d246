"""Whether a panel of stocks is daily or monthly, which its header often leaves open."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from itertools import islice, pairwise
from statistics import median

from tailhouse.errors import UserError
from tailhouse.readers.files.dates import ORDERS, parse_dates
from tailhouse.readers.files.sheets import Row, Sheet
from tailhouse.readers.layout import Block

PANEL_FREQUENCIES = ("daily", "monthly", "month_end")
# Enough to reach the third date of any panel that is sorted by date.
SAMPLE_ROWS = 100_000
EARLIEST_MONTH_END = 25
# CRSP's names for its tables, but not a ticker such as MSFT.
TABLES = r"s(?:[fi](?:v2)?|e(?:all|delist|names)?)(?![a-z])"
NAMES = {
    "daily": re.compile(rf"daily|(?<![a-z])(d{TABLES}|dly|stkdly)"),
    "monthly": re.compile(rf"monthly|(?<![a-z])(m{TABLES}|mth|stkmth)"),
}
WIDEST_GAP_DAYS = {"daily": 6, "monthly": 35}
FEWEST_GAPS = 4


def stated_frequency(sheet: Sheet) -> str | None:
    """What is declared, else what the file's name says, else its nearest folder that says anything."""
    if sheet.declared.frequency:
        return sheet.declared.frequency
    for part in reversed(sheet.path.lower().split("/")):
        if len(found := [frequency for frequency, name in NAMES.items() if name.search(part)]) == 1:
            return found[0]
    return None


def panel_frequency(block: Block, key: str) -> str:
    """`daily`, `monthly`, or `month_end` for an unnamed file of one such date, which could be either.

    `key` is the raw column that identifies a stock, if the block has it.
    """
    sheet, stated = block.sheet, stated_frequency(block.sheet)
    if "date" not in block.positions:
        return stated or "daily"
    for rows in (sheet.head, islice(sheet.rows(), SAMPLE_ROWS)):
        histories = _histories(block, key, islice(rows, block.header.row + 1, None))
        if stated or _repeats_a_month(histories) or any(len(days) > 2 for days in histories):
            break
    frequency = _frequency(histories, stated, sheet)
    gaps = [(later - earlier).days for days in histories for earlier, later in pairwise(sorted(days))]
    # A thinly traded stock has wide gaps too, but narrow ones among them.
    is_too_wide = len(gaps) >= FEWEST_GAPS and 4 * sum(gap > WIDEST_GAP_DAYS[frequency] for gap in gaps) > 3 * len(gaps)
    if is_too_wide and frequency != stated:
        raise UserError(
            f"its dates are typically {median(gaps):.0f} days apart, which is neither daily nor one row for each "
            "calendar month. Save it as one of those; if it is one already, put `daily` or `monthly` in its name."
        )
    return frequency


def _repeats_a_month(histories: list[set[date]]) -> bool:
    return any(len({day.replace(day=1) for day in days}) < len(days) for days in histories)


def _frequency(histories: list[set[date]], stated: str | None, sheet: Sheet) -> str:
    dates = set().union(*histories)
    if _repeats_a_month(histories):
        return "daily"
    if stated:
        return stated
    if any(len(days) > 1 for days in histories):
        return (
            "monthly"
            if 2 * sum(day.day == 1 or day.day >= EARLIEST_MONTH_END for day in dates) > len(dates)
            else "daily"
        )
    return "month_end" if all(day.day >= EARLIEST_MONTH_END for day in dates) and not sheet.date_in_name else "daily"


def _histories(block: Block, key: str, rows: Iterable[Row]) -> list[set[date]]:
    """The dates of each stock."""
    key_place, date_place = block.positions.get(key), block.positions["date"]
    assert isinstance(date_place, int) and not isinstance(key_place, tuple)
    texts = defaultdict(set)
    for row in rows:
        if len(row) > max(date_place, key_place or 0):
            texts["" if key_place is None else row[key_place]].add(row[date_place])
    order = next((order for order in ORDERS if block.sheet.says(order)), None)
    dates = parse_dates(set().union(*texts.values()), order, "month-first")
    return [{day for text in history if (day := dates[text])} for history in texts.values()]
