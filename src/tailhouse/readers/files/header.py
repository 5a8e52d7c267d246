"""A row of column names, matched by meaning."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from tailhouse.readers.vocabulary import ROLES

# `Close (1)`, `Close [a]`, `Close¹` and `Close (USD)`. A percent sign is no such mark, since it changes the meaning.
FOOTNOTES = re.compile(r"(?<=\S)\s*[(\[](\d{1,2}|[a-z]|usd|eur|gbp|jpy|chf|cad|[^\w%])[)\]]|[¹²³⁰⁴-⁹]")
IGNORED = "ignored column"

Row = list[str]


@dataclass(frozen=True)
class Header:
    """A header row: its place in the sheet, and its cells without trailing blanks."""

    row: int
    labels: Row
    roles: Mapping[int, str] = field(default_factory=dict)
    """The roles that were declared or found for some places, which stand in for their names."""

    @cached_property
    def names(self) -> Row:
        """The labels as they are matched: in lower case, without brackets, and with single spaces."""
        names = [" ".join(label.strip("[]\"' ").lower().split()) for label in self.labels]
        if not self.roles:
            return names
        displaced = {bare_name(name) for role in self.roles.values() for name in (role, *ROLES.get(role, ()))}
        others = (f"other {name}" if bare_name(name) in displaced else name for name in names)
        return [self.roles.get(place, name) for place, name in enumerate(others)]

    def position(self, *names: str) -> int | None:
        """The place of the first of these names that the header has, whatever its punctuation and footnote marks."""
        for name in names:
            if name in self.names:
                return self.names.index(name)
            if (bare := bare_name(name)) and bare in self._bare_names:
                return self._bare_names.index(bare)
        return None

    def has(self, *names: str) -> bool:
        """Whether the header has all these names."""
        return all(self.position(name) is not None for name in names)

    def is_ignored(self, place: int) -> bool:
        """Whether the user asked for the column to be passed over."""
        return self.roles.get(place) == IGNORED

    @cached_property
    def _bare_names(self) -> Row:
        return list(map(bare_name, self.names))


@lru_cache(4096)
def bare_name(label: str) -> str:
    """A column's name as only its letters and digits, without accents or footnote marks."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKD", FOOTNOTES.sub("", label.lower())))


def single_spaced(text: str) -> str:
    """A name with one plain space between its words, so that white space never makes two names of it."""
    return " ".join(text.split())
