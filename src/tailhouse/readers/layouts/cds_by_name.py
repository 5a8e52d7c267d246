"""CDS spreads with a column for each name, as spreadsheets and Bloomberg give them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from statistics import median
from typing import NamedTuple

from tailhouse.readers.files.declaration import UndeclaredError, yaml_text
from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.layout import Block, Layout, Wide, dated_header
from tailhouse.readers.layouts.cds import (
    CDS_QUOTES,
    CURVE_COLUMNS,
    SPREAD_UNITS,
    TENOR,
    stated_tenor,
    tenors_in,
    unit_hint,
)
from tailhouse.readers.layouts.returns import first_numbers
from tailhouse.readers.layouts.securities import has_mnemonics, securities
from tailhouse.readers.vocabulary import ROLES

BLOOMBERG_CDS = re.compile(
    r"(?P<name>.+?) CDS (?P<currency>[A-Z]{3}) (?P<tier>SR|SUB|SLA) (?P<tenor>\d+[MY])\b.*", re.IGNORECASE
)
TIERS = {"SR": "SNRFOR", "SUB": "SUBLT2", "SLA": "SNRLAC"}
# Names differ by a factor of a hundred at most, and decimals from basis points by ten thousand.
MOST_APART = 300


class Contract(NamedTuple):
    """What the columns of one block share."""

    tenor: str
    currency: str | None = None
    tier: str | None = None


def read_by_name(sheet: Sheet) -> Iterator[Block]:
    """A block for each kind of contract. A table has no other way to leave a gap, so a spread of 0 is one."""
    for header, date, labels in list(securities(sheet)) or _plain_table(sheet):
        _refuse_other_units(Block(sheet, header, {}), labels)
        contracts: dict[Contract, dict[int, str]] = defaultdict(dict)
        for place, label in labels.items():
            name, contract = _described(label, sheet)
            contracts[contract][place] = name
        # Bloomberg quotes spreads in basis points.
        is_bloomberg = all(map(BLOOMBERG_CDS.fullmatch, labels.values()))
        hint = unit_hint(sheet, header, list(labels)) or ("vendor basis_points" if is_bloomberg else None)
        for contract, names in contracts.items():
            constants = {**contract._asdict(), "unit_hint": hint}
            notes = ("a spread of 0 is taken for no quote",)
            yield Block(
                sheet, header, {"date": date}, constants, Wide("ticker", "spread", names), missing=("0",), notes=notes
            )


def _plain_table(sheet: Sheet) -> list[tuple[Header, int, Mapping[int, str]]]:
    """A table of one name's tenors, or of its spread under a plain label, names no entity in its columns."""
    if found := dated_header(sheet, (*ROLES["date"], "")):
        header, _, labels = found
        own = (name for role in ("spread", "close", "tenor") for name in ROLES[role])
        has_fields = header.position(*own, *CURVE_COLUMNS["ticker"]) is not None
        if not has_fields and not has_mnemonics(header.names) and all(map(_name_in, labels.values())):
            return [found]
    return []


def _described(label: str, sheet: Sheet) -> tuple[str, Contract]:
    if parts := BLOOMBERG_CDS.fullmatch(label):
        return parts["name"], Contract(parts["tenor"].upper(), parts["currency"].upper(), TIERS[parts["tier"].upper()])
    # 3M is a company, unless something else in the label can be the name.
    own = tenors_in(label) if TENOR.sub("", label).strip("-_ .") else []
    if not (tenor := next(iter(own[-1:]), None) or stated_tenor(sheet)):
        raise UndeclaredError(
            "it has a column for each name, and states no tenor. Put one such as `5y` in its name.",
            "tenor: <such as 5Y>",
        )
    return _name_in(label), Contract(tenor)


def _name_in(label: str) -> str:
    """The label without its last tenor, and without words such as `CDS` around it."""
    if label.upper() == "3M":
        return label
    last = [*TENOR.finditer(label)][-1:]
    rest = " ".join(f"{label[: last[0].start()]} {label[last[0].end() :]}".split()) if last else label
    return re.sub(r"(?i)^((cds|spread)([-_ .]+|$))+|([-_ .]+(cds|spread))+$", "", rest.strip("-_ ."))


def _refuse_other_units(block: Block, labels: Mapping[int, str]) -> None:
    """A column such as the risk-free rate often stands among the spreads."""
    sizes = {place: median(map(abs, found)) for place in labels if (found := first_numbers(block, [place]))}
    typical = sorted(sizes.values())[len(sizes) // 2] if sizes else 0
    for place, size in sizes.items():
        if size * MOST_APART < typical:
            raise UndeclaredError(
                f"its column {labels[place]!r} is typically {size:g}, and the others {typical:g}, "
                "so it is no spread in their unit. Remove that column.",
                f"ignore: [{yaml_text(labels[place])}]",
            )


LAYOUTS = (
    Layout(
        "cds_by_name",
        ("cds",),
        CDS_QUOTES,
        "`date`, then a column for each name, with the tenor in the columns' names or the file's; Bloomberg's too",
        read_by_name,
        units=SPREAD_UNITS,
    ),
)
