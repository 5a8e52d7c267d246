"""CRSP's stock files, legacy and CIZ: separate tables, or the web export that joins them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, by_header
from tailhouse.readers.layouts.frequency import panel_frequency, stated_frequency
from tailhouse.readers.layouts.returns import INDEX_CEILING, STOCK_CEILING, in_decimals

Names = Mapping[str, tuple[str, ...]]

CIZ_FLAGS = (
    *("sharetype", "securitytype", "securitysubtype", "usincflg", "issuertype"),
    *("primaryexch", "conditionaltype", "tradingstatusflg"),
)
SOURCE = {"format": Kind.TEXT, "frequency": Kind.TEXT}
DESCRIPTION = dict.fromkeys(("shrcd", "exchcd", "siccd"), Kind.INTEGER) | dict.fromkeys(CIZ_FLAGS, Kind.TEXT)
DELISTING = {"dlstdt": Kind.DATE, "dlstcd": Kind.INTEGER, "dlret": Kind.NUMBER} | dict.fromkeys(
    ("delactiontype", "delreasontype"), Kind.TEXT
)
INDEX_RETURNS = dict.fromkeys(("vwretd", "ewretd", "sprtrn"), Kind.NUMBER)

CRSP_PRICES = RawTable(
    "raw_crsp_prices",
    {**SOURCE, "permno": Kind.INTEGER, "date": Kind.DATE}
    | dict.fromkeys(("ret", "prc", "shrout", "cap"), Kind.NUMBER)
    | {"delflg": Kind.TEXT, "joined": Kind.TEXT, **DESCRIPTION, **DELISTING, **INDEX_RETURNS},
    required=("permno", "date"),
)
CRSP_NAMES = RawTable(
    "raw_crsp_names",
    {"format": Kind.TEXT, "permno": Kind.INTEGER, "namedt": Kind.DATE, "nameendt": Kind.DATE, **DESCRIPTION},
    required=("permno", "namedt"),
)
CRSP_DELISTINGS = RawTable("raw_crsp_delistings", {**SOURCE, "permno": Kind.INTEGER, **DELISTING}, ("permno", "dlstdt"))
CRSP_INDEXES = RawTable("raw_crsp_indexes", {**SOURCE, "date": Kind.DATE, **INDEX_RETURNS}, ("date",))

# SAS writes its special missing values with or without their dot.
LETTERS = tuple(dot + letter for letter in "ABCDEPST" for dot in ("", "."))
MISSING_CODES = dict.fromkeys(("ret", "dlret", "prc", *INDEX_RETURNS), LETTERS) | {
    "siccd": ("Z", ".Z"),
    "nameendt": (*LETTERS, "9999-12-31", "99991231", "12/31/9999", "31/12/9999"),
}
STOCK_RETURNS = ("ret", "dlyret", "mthret", "dlret", "delret")
# With one of these a file holds prices, whatever else was joined to them, and must not pass for names or delistings.
PRICE_COLUMNS = ("prc", "retx", "dlycaldt", "mthcaldt")

PERMNO = {"permno": ("permno",)}
DESCRIBED: dict[str, tuple[str, ...]] = {name: (name,) for name in DESCRIPTION}
DELISTED = {name: (name,) for name in DELISTING} | {"dlstdt": ("dlstdt", "delistingdt"), "dlret": ("dlret", "delret")}
INDEXED = {name: (name,) for name in INDEX_RETURNS}
JOINED = {"shrout": ("shrout",), **DESCRIBED, **DELISTED, **INDEXED}


def read_legacy_prices(sheet: Sheet) -> Iterator[Block]:
    """`dsf` and `msf` share their header, but for the monthly file's `altprc`."""
    required = {**PERMNO, "date": ("date",), "ret": ("ret",)}
    for block in by_header(required, {"prc": ("prc",), **JOINED})(sheet):
        frequency = "monthly" if "altprc" in block.header.names else panel_frequency(block, "permno")
        yield _with(block, format="legacy", frequency=frequency)


def ciz_prices(prefix: str, frequency: str) -> Callable[[Sheet], Iterator[Block]]:
    """A reader of the table whose columns start with `prefix`."""
    required = {**PERMNO, "date": (f"{prefix}caldt", "date", "yyyymm"), "ret": (f"{prefix}ret",)}
    optional = {name: (prefix + name,) for name in ("prc", "cap", "delflg")}
    return by_header(required, optional | JOINED, {"format": "ciz", "frequency": frequency})


def names(crsp_format: str, first: str, *last: str) -> Callable[[Sheet], Iterator[Block]]:
    """A reader of a history of descriptions, each in force from `first` to `last`."""
    return by_header({**PERMNO, "namedt": (first,), "nameendt": last}, DESCRIBED, {"format": crsp_format})


def delistings(crsp_format: str, required: Names) -> Callable[[Sheet], Iterator[Block]]:
    """A reader of delistings. Only their names tell `dsedelist` from `msedelist`, whose returns can differ."""
    read = by_header({**PERMNO, **required}, {name: DELISTED[name] for name in DELISTED.keys() - required.keys()})
    return lambda sheet: (_with(block, format=crsp_format, frequency=stated_frequency(sheet)) for block in read(sheet))


def read_indexes(sheet: Sheet) -> Iterator[Block]:
    """Market index returns, with no stock beside them."""
    for block in by_header({"date": ("dlycaldt", "mthcaldt", "date", "caldt")}, INDEXED)(sheet):
        if block.positions.keys() & INDEXED.keys() and block.header.position("permno", "ticker") is None:
            by_column = {"dlycaldt": "daily", "mthcaldt": "monthly"}
            stated = next((by_column[name] for name in block.header.names if name in by_column), None)
            yield _with(
                block, format="ciz" if stated else "legacy", frequency=stated or panel_frequency(block, "permno")
            )


def _with(block: Block, **constants: str | None) -> Block:
    return replace(block, constants={**block.constants, **constants})


def _layout(name: str, table: RawTable, expects: str, read: Callable[[Sheet], Iterator[Block]]) -> Layout:
    def checked(sheet: Sheet) -> Iterator[Block]:
        for block in read(sheet):
            if table in (CRSP_NAMES, CRSP_DELISTINGS) and block.header.position(*PRICE_COLUMNS) is not None:
                return
            if table == CRSP_PRICES and block.positions.keys() & {"shrcd", "exchcd", *CIZ_FLAGS}:
                block = _with(block, joined="names")
            yield in_decimals(in_decimals(block, STOCK_RETURNS, STOCK_CEILING), INDEX_RETURNS, INDEX_CEILING)

    return Layout(name, ("stocks",), table, expects, checked, missing_codes=MISSING_CODES)


LAYOUTS = (
    _layout("crsp_ciz_daily", CRSP_PRICES, "`permno`, `dlycaldt`, `dlyret`", ciz_prices("dly", "daily")),
    _layout("crsp_ciz_monthly", CRSP_PRICES, "`permno`, `mthcaldt`, `mthret`", ciz_prices("mth", "monthly")),
    _layout("crsp_legacy", CRSP_PRICES, "`permno`, `date`, `ret`; daily or monthly", read_legacy_prices),
    _layout(
        "crsp_ciz_names",
        CRSP_NAMES,
        "`permno`, `secinfostartdt`, `secinfoenddt`",
        names("ciz", "secinfostartdt", "secinfoenddt"),
    ),
    _layout(
        "crsp_legacy_names",
        CRSP_NAMES,
        "`permno`, `namedt`, `nameendt`",
        names("legacy", "namedt", "nameendt", "nameenddt"),
    ),
    _layout(
        "crsp_ciz_delistings",
        CRSP_DELISTINGS,
        "`permno`, `delistingdt`, `delret`",
        delistings("ciz", {"dlstdt": ("delistingdt",), "dlret": ("delret",)}),
    ),
    _layout(
        "crsp_legacy_delistings",
        CRSP_DELISTINGS,
        "`permno`, `dlstdt`, `dlret`",
        delistings("legacy", {"dlstdt": ("dlstdt", "date"), "dlret": ("dlret",)}),
    ),
    _layout("crsp_indexes", CRSP_INDEXES, "a date and `vwretd`, `ewretd` or `sprtrn`", read_indexes),
)
