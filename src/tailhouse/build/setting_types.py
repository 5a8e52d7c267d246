"""The types of settings. Each parses a value, describes what it accepts, and names its type in SQL.

`parse` raises a ValueError whose text is empty, or is a hint to add to the message.
"""

import re
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from typing import Any, Protocol


class Kind(Protocol):
    @property
    def sql_type(self) -> str: ...

    def parse(self, given: Any) -> Any: ...


@dataclass(frozen=True)
class Number:
    least: float
    most: float
    sql_type = "double"

    def parse(self, given: Any) -> float:
        if (
            re.fullmatch(r"(?i)[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", str(given))
            and self.least <= float(given) <= self.most
        ):
            return float(given)
        raise ValueError

    def __str__(self) -> str:
        return f"a number from {self.least:,g} to {self.most:,g}"


class Whole(Number):
    sql_type = "integer"

    def parse(self, given: Any) -> int:
        if (number := super().parse(given)) % 1:
            raise ValueError
        return int(number)

    def __str__(self) -> str:
        return f"a whole number from {self.least:,} to {self.most:,}"


class Choice:
    sql_type = "varchar"

    def __init__(self, *choices: str) -> None:
        self.choices = {choice.lower(): choice for choice in choices}

    def parse(self, given: Any) -> str:
        if (word := str(given).lower()) in self.choices:
            return self.choices[word]
        near = get_close_matches(word, self.choices, 1)
        raise ValueError(f" Did you mean {self.choices[near[0]]}?" if near else "")

    def __str__(self) -> str:
        *others, last = self.choices.values()
        return f"{', '.join(others)} or {last}"


class Flag:
    sql_type = "boolean"

    def parse(self, given: Any) -> bool:
        if (word := str(given).lower()) not in ("true", "t", "yes", "y", "1", "false", "f", "no", "n", "0"):
            raise ValueError
        return word[0] in "ty1"

    def __str__(self) -> str:
        return "true or false"


class Text:
    sql_type = "varchar"

    def parse(self, given: Any) -> str:
        if isinstance(given, list | dict) or not str(given).strip():
            raise ValueError
        return str(given).upper()

    def __str__(self) -> str:
        return "a code as the files spell it"


@dataclass(frozen=True)
class Day:
    first: date
    last: date
    sql_type = "date"

    def parse(self, given: Any) -> str:
        parts = re.fullmatch(r"(\d{4})[-/](\d\d?)[-/](\d\d?)", str(given))
        try:
            if parts and self.first <= (day := date(*map(int, parts.groups()))) <= self.last:
                return day.isoformat()
        except ValueError:
            pass
        raise ValueError

    def __str__(self) -> str:
        return f"a date from {self.first} to {self.last}"


@dataclass(frozen=True)
class ListOf:
    """A YAML list, or items separated by spaces or commas. Repeats are dropped."""

    item: Kind
    least: int = 0

    @property
    def sql_type(self) -> str:
        return f"{self.item.sql_type}[]"

    def parse(self, given: Any) -> list[Any]:
        items = given if isinstance(given, list) else re.findall(r"[^][\s,'\"]+", str(given))
        if len(items) < self.least:
            raise ValueError
        return list(dict.fromkeys(map(self.item.parse, items)))

    def __str__(self) -> str:
        return f"a list in which each item is {self.item}"
