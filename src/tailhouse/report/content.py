"""What a report is made of. All text here is plain: the template and the page's scripts keep it so."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

Values = Sequence[float | None]

SIMULATED, HINDSIGHT, MAYBE_HINDSIGHT = "Simulated", "Uses hindsight", "May use hindsight"
SURVIVORS, FEW_STOCKS = "Survivors only", "Few stocks"
MEANINGS = {
    SIMULATED: "derives from simulated input, and says nothing about real markets.",
    HINDSIGHT: "rests on data dated after the value, so it could not have been known at the time.",
    MAYBE_HINDSIGHT: "is a supplied measure whose file does not say whether it rests on later data.",
    SURVIVORS: "leaves out the stocks that failed or were bought, which biases returns.",
    FEW_STOCKS: "rests on portfolios too small to diversify.",
}


def marks(is_simulated: bool | None, is_real_time: bool | None = True) -> tuple[str, ...]:
    """The warnings that must travel with a number."""
    timing = {True: (), False: (HINDSIGHT,), None: (MAYBE_HINDSIGHT,)}[is_real_time]
    return (SIMULATED,) * bool(is_simulated) + timing


def all_real_time(flags: Sequence[bool | None]) -> bool | None:
    return False if False in flags else None if None in flags else True


@dataclass(frozen=True)
class Cell:
    """A table's cell, where text alone will not do. `tone` is a class of the style sheet."""

    text: str
    tone: str = ""
    detail: str = ""
    marks: Sequence[str] = ()


Line = Sequence[str | Cell]


@dataclass(frozen=True)
class Table:
    """The first `text_columns` hold words and the rest figures. The first cell of a row is its heading."""

    columns: Sequence[str]
    rows: Sequence[Line]
    text_columns: int = 1


@dataclass(frozen=True)
class Series:
    """Points in the order of `x`. A share is a decimal that is shown in percent.

    Series in different units get different axes. `low` and `high` are a band, which `band` names.
    """

    name: str
    x: Sequence[Any]
    y: Values
    style: Literal["line", "faint", "points", "dots", "crosses", "bars", "strip"] = "line"
    unit: str = ""
    is_share: bool = False
    low: Values = ()
    high: Values = ()
    band: str = ""
    marks: Sequence[str] = ()
    digits: int = 6


@dataclass(frozen=True)
class Chart:
    """The page draws the picture, its data table and its CSV file from the same series. `guides` are named levels."""

    title: str
    series: Sequence[Series]
    axis: Literal["date", "number", "category"] = "date"
    x_label: str = "Date"
    guides: Sequence[tuple[str, float]] = ()


@dataclass(frozen=True)
class View:
    """What a panel shows for one setting of its menus. `caveat` and `marks` stand above the results."""

    choices: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    table: Table | None = None
    note: str = ""
    marks: Sequence[str] = ()
    caveat: str = ""


@dataclass(frozen=True)
class Panel:
    """Views behind menus, each menu narrowing the next. The first view shows at first; without any, `empty` does.

    `key` names the panel in the page's address. With `overlays`, that many more menus each lay another choice of the
    first menu over the chart. `note` follows the note of every view.
    """

    key: str
    title: str
    views: Sequence[View]
    menus: Sequence[str] = ()
    empty: str = ""
    is_folded: bool = False
    overlays: int = 0
    note: str = ""


@dataclass(frozen=True)
class Point:
    """A line of an answer: a figure or a verdict, and what it is."""

    figure: str
    text: str
    tone: str = ""
    marks: Sequence[str] = ()


@dataclass(frozen=True)
class Answer:
    """One of the first screen's questions. `anchor` is the section that says more."""

    question: str
    anchor: str
    summary: str
    points: Sequence[Point] = ()
    note: str = ""
    marks: Sequence[str] = ()


@dataclass(frozen=True)
class Card:
    """A measure's latest value. `spark` has the SVG paths of its line and band, and `address` opens its history."""

    name: str
    description: str
    address: str
    marks: Sequence[str]
    standing: str
    value: str = "–"
    unit: str = ""
    date: str = ""
    band: str = ""
    change: str = ""
    rank: float | None = None
    spark: tuple[str, str] = ("", "")


@dataclass(frozen=True)
class Section:
    anchor: str
    label: str
    title: str
    lead: str
    panels: Sequence[Panel]
    answers: Sequence[Answer] = ()
    cards: Sequence[Card] = ()
