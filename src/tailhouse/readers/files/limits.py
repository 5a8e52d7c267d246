"""The sizes past which a file is refused, all far above what vendors send."""

MAX_LINE_BYTES = 2_000_000
MAX_COLUMNS = 20_000
MAX_ARCHIVE_MEMBERS = 20_000
# Compressed vendor text expands about tenfold. Anything may expand to the floor.
MAX_EXPANSION_RATIO = 200
EXPANSION_FLOOR_BYTES = 100_000_000
# A workbook, unlike text, is held in memory whole.
MAX_WORKBOOK_BYTES = 1_000_000_000
MAX_WORKBOOK_CELLS = 25_000_000
