"""A plain panel of stocks, from any source."""

from collections.abc import Iterator
from dataclasses import replace

from tailhouse.readers.files.declaration import UndeclaredError
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, by_header
from tailhouse.readers.layouts.frequency import PANEL_FREQUENCIES, panel_frequency
from tailhouse.readers.layouts.returns import STOCK_CEILING, in_decimals
from tailhouse.readers.vocabulary import ROLES, roles

STOCK_PANEL = RawTable(
    "raw_stock_panel",
    {"frequency": Kind.TEXT, "ticker": Kind.TEXT, "date": Kind.DATE}
    | dict.fromkeys(("ret", "close", "price", "market_cap"), Kind.NUMBER)
    | {"sic": Kind.INTEGER, "exchange": Kind.TEXT},
    required=("ticker", "date"),
    choices={"frequency": PANEL_FREQUENCIES},
)
COLUMNS = roles("ticker", "close", "market_cap", "sic", "exchange", ret="return") | {"price": ("price", "close")}


def read_panel(sheet: Sheet) -> Iterator[Block]:
    """`close` is filled only where returns must come from it, and `price` only where it is another column."""
    for block in by_header({"date": ("date", "month", *ROLES["date"])}, COLUMNS)(sheet):
        positions = dict(block.positions)
        if "ret" in positions and "close" in positions:
            positions.setdefault("price", positions.pop("close"))
        elif positions.get("price") == positions.get("close"):
            positions.pop("price", None)
        # CRSP's prices are not adjusted for splits, so no return can be made from them.
        if positions.keys() & {"ret", "close"} and "permno" not in block.header.names:
            if "ticker" not in positions:
                _check_one_stock(block)
            constants = {**block.constants, "frequency": panel_frequency(block, "ticker")}
            named = {} if "ticker" in positions else {"ticker": sheet.stem}
            block = replace(block, positions=positions, constants=constants | named)
            yield in_decimals(block, COLUMNS["ret"], STOCK_CEILING)


def _check_one_stock(block: Block) -> None:
    """A file without tickers is named after its stock, so its dates should not repeat."""
    place = block.positions.get("date")
    rows = {tuple(row) for row in block.sheet.head[block.header.row + 1 :] if len(row) >= len(block.header.labels)}
    dates = [row[place] if isinstance(place, int) else block.sheet.date_in_name for row in rows if any(row)]
    if dates and 2 * len(set(dates)) <= len(dates):
        raise UndeclaredError(
            "it has several rows for a date, and no column of tickers. Name the stocks' column `ticker`.",
            "columns: {ticker: <the column's name>}",
        )


LAYOUTS = (
    Layout(
        "stock_panel",
        ("stocks",),
        STOCK_PANEL,
        "`ticker`, `date` and `close` or `ret`, with optional `market_cap`, `sic` and `exchange`",
        read_panel,
        roles=("date", "close"),
    ),
)
