"""Numbers and dates as a reader sees them."""

from collections.abc import Sequence
from datetime import date

MISSING = "–"
HORIZONS = {21: "1 month", 63: "3 months", 252: "1 year"}


def fixed(value: float | None, places: int = 2) -> str:
    return MISSING if value is None else f"{value:z,.{places}f}".replace("-", "−")


def percent(value: float | None, places: int = 1) -> str:
    return MISSING if value is None else fixed(100 * value, places) + "%"


def significant(value: float | None, digits: int = 3) -> str:
    """At least `digits` significant digits, with an exponent only for the very small and the very large."""
    if value is None:
        return MISSING
    scientific = f"{value:z.{digits - 1}e}"
    exponent = int(scientific.partition("e")[2])
    return fixed(value, max(digits - 1 - exponent, 0)) if -5 < exponent < 9 else scientific.replace("-", "−")


def share(value: float | None) -> str:
    """A decimal in percent, to three significant digits."""
    if value is not None and 0 < value < 1e-5:
        return "< 0.001%"
    return MISSING if value is None else significant(100 * value) + "%"


def tail(probability: float) -> str:
    return f"{100 * probability:g}%"


def p_value(value: float | None) -> str:
    return "< 0.001" if value is not None and value < 0.001 else fixed(value, 3)


def percentile(rank: float) -> str:
    """As an ordinal, from the 1st to the 99th."""
    whole = min(max(round(100 * rank), 1), 99)
    return f"{whole}{'th' if 10 < whole < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(whole % 10, 'th')}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def horizon(trading_days: int) -> str:
    return HORIZONS.get(trading_days, counted(trading_days, "day"))


def age(days: int) -> str:
    """In days, then to the nearest month, then in whole years."""
    months = round(days / 30.44)
    if days < 61:
        return f"{counted(days, 'day')} old"
    return f"{months} months old" if months < 24 else f"{months // 12} years old"


def month(when: date) -> str:
    return f"{when:%b %Y}"


def day(when: date) -> str:
    return f"{when.day} {when:%b %Y}"
