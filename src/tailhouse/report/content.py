"""What a report is made of. Text here is plain: the template and `figures` escape it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

Figure = dict[str, Any]

SIMULATED = "Simulated"
TIMING_MARKS = {True: (), False: ("Not real-time",), None: ("Timing unknown",)}


def marks(is_simulated: bool | None, is_real_time: bool | None = True) -> tuple[str, ...]:
    """The warnings that must travel with a number."""
    return (SIMULATED,) * bool(is_simulated) + TIMING_MARKS[is_real_time]


def all_real_time(flags: Sequence[bool | None]) -> bool | None:
    return False if False in flags else None if None in flags else True


@dataclass(frozen=True)
class Cell:
    """A table's cell, where text alone will not do. `tone` is a class of the style sheet, and `rank` draws a gauge."""

    text: str
    tone: str = ""
    detail: str = ""
    marks: Sequence[str] = ()
    rank: float | None = None


@dataclass(frozen=True)
class Table:
    """The first `text_columns` hold words and the rest figures. On a phone each row becomes a block."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    text_columns: int = 1


@dataclass(frozen=True)
class Chart:
    title: str
    figure: Figure


@dataclass(frozen=True)
class View:
    """What a panel shows for one setting of its menus. Its marks go on each of its charts."""

    choices: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    table: Table | None = None
    note: str = ""
    marks: Sequence[str] = ()


@dataclass(frozen=True)
class Panel:
    """Views behind menus, each menu narrowing the next. The first view shows at first; without any, `empty` does."""

    title: str
    views: Sequence[View]
    menus: Sequence[str] = ()
    empty: str = ""
    is_folded: bool = False


@dataclass(frozen=True)
class Card:
    """A measure's latest value, with its rank in its history and that history in small."""

    family: str
    name: str
    value: str
    unit: str
    date: str
    standing: str
    rank: float | None
    marks: Sequence[str]
    figure: Figure | None


@dataclass(frozen=True)
class Section:
    anchor: str
    label: str
    title: str
    lead: str
    panels: Sequence[Panel]
    cards: Sequence[Card] = ()
