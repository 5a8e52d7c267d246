"""The time at which a chain of options was quoted, which chooses between several snapshots of one day."""

import re
from dataclasses import replace

from tailhouse.readers.layout import Block

TIME_NAMES = ("quote_datetime", "quote_readtime", "quote_time", "snapshot_time")
TIME_AFTER_DATE = re.compile(r"\d{4}-?\d\d-?\d\d[-_ T]+([01]\d|2[0-3])[-_.:h]?([0-5]\d)(?:[-_.:]?[0-5]\d)?(?![-_.]?\d)")


def with_time(block: Block) -> Block:
    """The block with `quoted_at`: from a column of times, else the date's own cells, else the file's name."""
    place = block.header.position(*TIME_NAMES)
    date = block.positions.get("date")
    first_rows = block.sheet.head[block.header.row + 1 :]
    if place is None and isinstance(date, int):
        times = (re.search(r"\d\d?:\d\d", row[date]) for row in first_rows if date < len(row))
        # A program that has no type for dates writes them as midnights.
        place = date if any(time and time[0].strip("0:") for time in times) else None
    if place is not None:
        return replace(block, positions={**block.positions, "quoted_at": place})
    if named := TIME_AFTER_DATE.search(block.sheet.stem):
        return replace(block, constants={**block.constants, "quoted_at": f"{named[1]}:{named[2]}"})
    return block
