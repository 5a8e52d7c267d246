"""The sizes past which a file is refused, all far above what vendors send."""

from tailhouse.errors import UserError

MAX_LINE_BYTES = 2_000_000
MAX_COLUMNS = 20_000
MAX_ARCHIVE_MEMBERS = 20_000
# Compressed vendor text expands about tenfold. Anything may expand to the floor.
MAX_EXPANSION_RATIO = 200
EXPANSION_FLOOR_BYTES = 100_000_000
# A workbook, unlike text, is held in memory whole.
MAX_WORKBOOK_BYTES = 1_000_000_000
MAX_WORKBOOK_CELLS = 25_000_000
MAX_JSON_BYTES = 100_000_000
# Fourth powers of numbers up to this, and their sums, still fit in a double.
MAX_NUMBER = 1e50


class Allowance:
    """The bytes that one file may unpack to, with all its parts together."""

    def __init__(self, file_bytes: int) -> None:
        self.left = max(EXPANSION_FLOOR_BYTES, MAX_EXPANSION_RATIO * file_bytes)
        self._spent: dict[object, int] = {}

    def spend(self, part: object, size: int) -> None:
        """Record that a part has reached this size. A part that is read twice counts once."""
        self.left -= max(0, size - self._spent.get(part, 0))
        self._spent[part] = max(size, self._spent.get(part, 0))
        if self.left < 0:
            raise UserError(
                f"it unpacks to over the limit of {MAX_EXPANSION_RATIO} times its size. "
                "If you trust it, unpack it yourself, or save it as CSV."
            )
