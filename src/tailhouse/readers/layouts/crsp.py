"""CRSP's stock files, legacy and CIZ: separate tables, or the web export that joins them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from statistics import median

from tailhouse.readers.contents import first_rows
from tailhouse.readers.files.declaration import UndeclaredError
from tailhouse.readers.files.sheets import Sheet
from tailhouse.readers.layout import Block, Kind, Layout, RawTable, by_header
from tailhouse.readers.layouts.frequency import PANEL_FREQUENCIES, panel_frequency, stated_frequency
from tailhouse.readers.layouts.returns import INDEX_CEILING, STOCK_CEILING, first_numbers, in_decimals
from tailhouse.readers.vocabulary import ROLES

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
    choices={"format": ("ciz", "legacy"), "frequency": PANEL_FREQUENCIES, "joined": ("names",)},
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
UNITS = dict.fromkeys(("shrout", "cap"), "thousands")
# Tidy Finance's `mktcap` is in millions.
STATED_CAPS = ("mktcap", *ROLES["market_cap"], "mcap", "me")
# No company has had a hundred billion shares.
MOST_THOUSANDS = 1e8

PERMNO = {"permno": ("permno",)}
DESCRIBED: dict[str, tuple[str, ...]] = {name: (name,) for name in DESCRIPTION}
DELISTED = {name: (name,) for name in DELISTING} | {"dlstdt": ("dlstdt", "delistingdt"), "dlret": ("dlret", "delret")}
INDEXED = {name: (name,) for name in INDEX_RETURNS}
JOINED = {"shrout": ("shrout",), **DESCRIBED, **DELISTED, **INDEXED}


def read_legacy_prices(sheet: Sheet) -> Iterator[Block]:
    """`dsf` and `msf` share their header, but for the monthly file's `altprc`."""
    required = {**PERMNO, "date": ROLES["date"], "ret": ("ret", "return")}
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


def _with_shares_in_thousands(block: Block) -> Block:
    """CRSP counts shares in thousands, but some copies count them singly. Their size or a stated cap shows it."""
    shares, price, cap = block.positions["shrout"], block.positions.get("prc"), block.header.position(*STATED_CAPS)
    assert isinstance(shares, int) and not isinstance(price, tuple)
    ratios = []
    for row in first_rows(block.sheet, block.header) if price is not None and cap is not None else ():
        with suppress(ValueError, ZeroDivisionError):
            ratios.append(abs(float(row[price or 0])) * float(row[shares]) / float(row[cap or 0]))
    # Shares counted singly beside a cap in millions, or else thousands of shares beside a cap in billions.
    is_million_apart = bool(ratios) and 0.5e6 < median(ratios) < 2e6
    if max(first_numbers(block, [shares]), default=0) > MOST_THOUSANDS or (
        is_million_apart and block.header.has("mktcap")
    ):
        return replace(block, scales={"shrout": Fraction(1, 1000)}, notes=("`shrout` counts shares, not thousands",))
    if is_million_apart:
        raise UndeclaredError(
            "its market caps suggest that `shrout` counts shares, where CRSP counts thousands. Save it in thousands.",
            "units: {shrout: <shares or thousands>}",
        )
    return block


def _with(block: Block, **constants: str | None) -> Block:
    return replace(block, constants={**block.constants, **constants})


def _layout(name: str, table: RawTable, expects: str, read: Callable[[Sheet], Iterator[Block]]) -> Layout:
    def checked(sheet: Sheet) -> Iterator[Block]:
        for block in read(sheet):
            if table in (CRSP_NAMES, CRSP_DELISTINGS) and block.header.position(*PRICE_COLUMNS) is not None:
                return
            if table == CRSP_PRICES and block.positions.keys() & {"shrcd", "exchcd", *CIZ_FLAGS}:
                block = _with(block, joined="names")
            if "shrout" in block.positions and "shrout" not in sheet.declared.units:
                block = _with_shares_in_thousands(block)
            yield in_decimals(in_decimals(block, STOCK_RETURNS, STOCK_CEILING), INDEX_RETURNS, INDEX_CEILING)

    return Layout(name, ("stocks",), table, expects, checked, missing_codes=MISSING_CODES, units=UNITS)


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
