"""The names, dates and notes that the LaTeX tables share."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from tailhouse.export.typeset import STARS_NOTE, number

Record = dict[str, Any]
Names = Mapping[str, str]

NOT_REAL_TIME = "This is not real-time: a series in it uses later data."
TIMING_UNKNOWN = "It is not stated whether the measure is real-time."
ACRONYMS = {"capm", "ff3", "ff5"}
SORT_MARKS = {
    "is_survivors_only": "The stocks are only those that survived to the sample's end, which biases their returns.",
    "is_thin": "The portfolios hold fewer stocks than the sort asks for.",
}


def grouped(rows: list[Record], key: str) -> dict[Any, list[Record]]:
    groups: dict[Any, list[Record]] = {}
    for row in rows:
        groups.setdefault(row[key], []).append(row)
    return groups


def error_kinds(rows: list[Record]) -> str:
    """Which t-statistics the rows use."""
    methods = {row.get("p_value_method") for row in rows}
    if "hodrick" not in methods:
        return "Newey–West t-statistics"
    return "Hodrick t-statistics" + " (Newey–West for constants and for targets that are not returns)" * (
        "newey_west" in methods
    )


def sort_notes(rows: list[Record], place: Callable[[Record], str]) -> list[str]:
    marks = [note for mark, note in SORT_MARKS.items() if any(row.get(mark) for row in rows)]
    timing = timing_notes([row for row in rows if not row.get("is_survivors_only")])
    return ["Newey–West t-statistics are in parentheses.", *marks, *timing, *status_notes(rows, "", place), STARS_NOTE]


def timing_notes(rows: list[Record]) -> list[str]:
    marks = {row.get("is_real_time", True) for row in rows}
    return [NOT_REAL_TIME] * (False in marks) + [TIMING_UNKNOWN] * (None in marks)


def status_notes(rows: list[Record], lead: str, place: Callable[[Record], str]) -> Iterator[str]:
    """Why an estimate is missing or in doubt."""
    for status, affected in grouped([row for row in rows if row.get("status", "ok") != "ok"], "status").items():
        yield f"{lead}{', '.join(dict.fromkeys(map(place, affected)))}: {status.replace('_', ' ')}."


def span(rows: list[Record]) -> str:
    months = [row[end] for row in rows for end in ("first_month", "last_month") if row[end]]
    return f", {min(months):%Y-%m} to {max(months):%Y-%m}" if months else ""


def month(month: Any) -> str:
    return f"{month:%Y-%m}" if month else number(None, 0)


def percent(share: float | None) -> str:
    return number(share and 100 * share, 2)


def counted(count: int, unit: str) -> str:
    return f"{count} {unit}{'s' * (count != 1)}"


def ahead(row: Record) -> str:
    return f"{counted(row['horizon_months'], 'month')} ahead"


def natural_order(name: str) -> tuple[str, int, str]:
    """An order in which `lag_2` comes before `lag_10`."""
    return name.rstrip("0123456789"), len(name), name


def series_name(series_id: str, names: Names) -> str:
    return names.get(series_id) or in_words(series_id.removeprefix("measure:"))


def measure_name(row: Record, names: Names) -> str:
    return series_name(f"measure:{row['measure_id']}", names)


def sorted_on(sort_id: str, names: Names) -> str:
    return series_name(f"measure:{sort_id.rpartition('__')[0]}", names)


def portfolio_name(name: str) -> str:
    return {"1": "1 (lowest beta)", "high_minus_low": "High − low"}.get(name, name)


def in_words(name: str) -> str:
    text = " ".join(word.upper() if word in ACRONYMS else word for word in name.split("_"))
    return text[:1].upper() + text[1:]


def model_heading(before: str, model: str) -> str:
    """A model that extends the one before it shows only what it adds."""
    added = model.removeprefix(f"{before}_")
    return in_words(model) if added == model else f"+ {in_words(added)}"
