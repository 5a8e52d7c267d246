"""Refuse returns in another unit than is due."""

import re
from collections.abc import Iterable
from statistics import median

from tailhouse.errors import UserError
from tailhouse.readers.files.declaration import RATIO_UNITS, UndeclaredError
from tailhouse.readers.layout import Block

PLAIN_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+")
MISSING_CODES = {-44, -55, -66, -77, -88, -99, -99.99, -999}
# The median size that returns in decimals never reach.
STOCK_CEILING, INDEX_CEILING = 1.0, 0.25
FEWEST_RETURNS = 3
# Gross returns typically lie this close to 1.
GROSS_DISTANCE = 0.15
# The median size that returns in percent always pass, and those in decimals never do.
PERCENT_FLOORS = {"daily": 0.05, "weekly": 0.1, "monthly": 0.25}
FEWEST_PERCENTAGES = 20


def in_decimals(block: Block, labels: Iterable[str], ceiling: float) -> Block:
    """The block, unless the first rows under one of these labels are too large, or often lose more than everything.

    SQL takes a return below -1 for a missing one, which would hide that a whole file is in percent.
    """
    if has_declared_ratio(block):
        return block
    for place in (place for label in labels if (place := block.header.position(label)) is not None):
        returns = first_numbers(block, [place])
        if len(returns) < FEWEST_RETURNS:
            continue
        if median(abs(value - 1) for value in returns) < GROSS_DISTANCE:
            raise UserError(
                f"its returns in {block.header.labels[place]!r}, such as {returns[0]:g}, seem to be gross. "
                "Subtract 1 from them."
            )
        if median(map(abs, returns)) > ceiling or sum(value < -1 for value in returns) > 2 + len(returns) / 50:
            raise UndeclaredError(
                f"its returns in {block.header.labels[place]!r}, such as {max(returns, key=abs):g}, "
                "seem to be in percent. Save them as decimals.",
                "units: percent",
            )
    return block


def in_percent(block: Block, places: Iterable[int], frequency: str) -> Block:
    """The block, unless the first rows of these columns are too small."""
    returns = [] if has_declared_ratio(block) else first_numbers(block, list(places))
    if len(returns) >= FEWEST_PERCENTAGES and median(map(abs, returns)) < PERCENT_FLOORS.get(frequency, 0):
        raise UndeclaredError(
            f"its {frequency} returns, such as {returns[0]:g}, seem to be decimals, as in WRDS's copy. "
            "Use French's own file, or multiply them by 100.",
            "units: decimals",
        )
    return block


def has_declared_ratio(block: Block) -> bool:
    """Whether files.yml says if the returns are in percent or decimals, so that their size need not."""
    return not RATIO_UNITS.keys().isdisjoint(block.sheet.declared.units.values())


def first_numbers(block: Block, places: list[int]) -> list[float]:
    """The plain numbers in these columns, less zeros and the codes for a missing value."""
    cells = (row[place] for row in block.sheet.head[block.header.row + 1 :] for place in places if len(row) > place)
    numbers = (float(cell.replace(",", ".")) for cell in cells if PLAIN_NUMBER.fullmatch(cell))
    return [value for value in numbers if value and value not in MISSING_CODES]
