"""Read and check `files.yml`, in which the user declares what files do not say for themselves."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from difflib import get_close_matches
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple
from zoneinfo import available_timezones

import yaml
from yaml import MappingNode, Node, ScalarNode, SequenceNode

from tailhouse.errors import UserError
from tailhouse.readers.files import text
from tailhouse.readers.files.dates import ORDERS
from tailhouse.readers.files.declaration import FILES_YML, MAIN_COLUMN, UNITS, Declaration, merged
from tailhouse.readers.registry import FOLDERS, LAYOUTS
from tailhouse.readers.vocabulary import ROLES

COLUMNS = sorted({*ROLES, *(column for layout in LAYOUTS for column in layout.table.columns)})
SYNONYMS = {"decimal": "decimals", "bps": "basis_points", "bp": "basis_points", "yes": "true", "no": "false"}
# A file is one row of `input_files`, so these cannot differ between its sheets.
OF_A_WHOLE_FILE = ("sheets", "simulated", "real_time", "skip")


class Entry(NamedTuple):
    """A pattern of paths, with its line in files.yml and its settings."""

    pattern: str
    line: int
    settings: Mapping[str, Any]

    def covers(self, path: str) -> bool:
        """Whether the pattern is the path, matches it, or is a folder above it."""
        pattern, path = self.pattern.lower().replace("\\", "/").removeprefix("./").rstrip("/"), path.lower()
        return path == pattern or fnmatchcase(path, pattern) or fnmatchcase(path, f"{pattern}/*")


@dataclass
class FilesYml:
    """The entries of a data folder's files.yml, and whatever is wrong with them."""

    entries: list[Entry] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, data_folder: Path) -> "FilesYml":
        """A folder without the file has no entries."""
        found = cls()
        if (file := data_folder / FILES_YML).exists():
            try:
                content = file.read_bytes()
                # Nodes keep their lines and repeated keys, and leave a ticker such as NO or 0005 as text.
                root = yaml.compose(text.normalise(content.decode(text.detect_encoding(content[:400]))))
                for key, node in found._pairs(root) if root else ():
                    found.entries.append(Entry(key.value, _line(key), found._settings(node)))
            except yaml.MarkedYAMLError as error:
                line = error.problem_mark.line + 1 if error.problem_mark else 1
                found._fault(line, f"{error.problem}. Indent with spaces, and quote a name that holds `*`, `:` or `#`.")
            except (OSError, UnicodeError, yaml.YAMLError) as error:
                found.faults.append(f"Cannot read {FILES_YML}: {error}. Save it as UTF-8 text.")
        return found

    def declaration(self, path: str) -> Declaration:
        """What all the entries that cover a path say of it. A later entry wins."""
        settings: Mapping[str, Any] = {}
        for entry in self.entries:
            settings = merged(settings, entry.settings) if entry.covers(path) else settings
        return Declaration(**settings)

    def unmatched(self, paths: Collection[str]) -> list[str]:
        """A fault for each pattern that covers no file, since a mistyped one would leave its file misread."""
        return [
            f"{FILES_YML}, line {entry.line}: {entry.pattern!r} matches no file.{_suggestion(entry.pattern, paths)} "
            "Give the path from the data folder, or remove the entry."
            for entry in self.entries
            if not any(map(entry.covers, paths))
        ]

    def _settings(self, node: Node, is_sheet: bool = False) -> dict[str, Any]:
        settings: dict[str, Any] = {}
        for key, value in self._pairs(node):
            try:
                name = _choice(key, [*READERS, "sheets"])
                if is_sheet and name in OF_A_WHOLE_FILE:
                    raise UserError("it holds for a whole file. Move it out of `sheets`.")
                if name == "sheets":
                    given = {tab.value: self._settings(one, is_sheet=True) for tab, one in self._pairs(value)}
                settings = merged(settings, {name: given if name == "sheets" else READERS[name](value)})
            except UserError as fault:
                self._fault(_line(key), f"`{key.value}`: {fault}")
        return settings

    def _pairs(self, node: Node) -> Iterator[tuple[Node, Node]]:
        if isinstance(node, MappingNode) and all(isinstance(key, ScalarNode) for key, _ in node.value):
            yield from node.value
        elif node.value:
            self._fault(_line(node), "lines of `name: value` are due here, as in `prices/a.csv: {asset: SPX}`.")

    def _fault(self, line: int, message: str) -> None:
        self.faults.append(f"{FILES_YML}, line {line}: {message}")


def _line(node: Node) -> int:
    return node.start_mark.line + 1


def _suggestion(given: str, known: Collection[str]) -> str:
    return "".join(f" Did you mean {near}?" for near in get_close_matches(given, known, 1))


def _text(node: Node) -> str:
    if not isinstance(node, ScalarNode) or not node.value.strip():
        raise UserError("it takes one value.")
    if re.fullmatch("<.* .*>", node.value):
        raise UserError(f"put your own value in the place of {node.value}.")
    return str(node.value.strip())


def _texts(node: Node) -> list[str]:
    return list(map(_text, node.value if isinstance(node, SequenceNode) else [node]))


def _choice(node: Node, choices: Collection[str]) -> str:
    given = _text(node)
    word = re.sub("[- ]", "_", given.lower().rstrip("/"))
    for choice in choices:
        if choice.replace("-", "_") in (word, SYNONYMS.get(word)):
            return choice
    raise UserError(f"{given!r} is not known.{_suggestion(given, choices)} Write one of: {', '.join(choices)}.")


def _mapping(node: Node, key: Callable[[Node], str], value: Callable[[Node], str]) -> dict[str, str]:
    if not isinstance(node, MappingNode):
        raise UserError("it takes lines of `name: value`.")
    return {key(name): value(given) for name, given in node.value}


def _role(node: Node) -> str:
    if _text(node).lower() in COLUMNS:
        return _text(node).lower()
    return _choice(node, ROLES)


def _units(node: Node) -> dict[str, str]:
    if isinstance(node, MappingNode):
        return _mapping(node, _role, lambda unit: _choice(unit, UNITS))
    return {MAIN_COLUMN: _choice(node, UNITS)}


def _tenor(node: Node) -> str:
    if not re.fullmatch(r"\d+[MY]", tenor := _text(node).upper().replace(" ", "")):
        raise UserError(f"{node.value!r} is no tenor. Write months or years, as in 6M or 5Y.")
    return tenor


def _date(node: Node) -> str:
    try:
        return date.fromisoformat(_text(node)).isoformat()
    except ValueError:
        raise UserError(f"{node.value!r} is no date. Write it as YYYY-MM-DD.") from None


def _time_zone(node: Node) -> str:
    if (zone := _text(node)) not in (zones := available_timezones()):
        raise UserError(f"{zone!r} is no time zone.{_suggestion(zone, zones)} Write one such as Europe/Berlin.")
    return zone


def _flag(node: Node) -> bool:
    return _choice(node, ("true", "false")) == "true"


READERS: Mapping[str, Callable[[Node], Any]] = {
    "folder": lambda node: _choice(node, FOLDERS),
    "layout": lambda node: _choice(node, [layout.name for layout in LAYOUTS]),
    "columns": lambda node: _mapping(node, _role, _text),
    "rename": lambda node: _mapping(node, _text, _text),
    **dict.fromkeys(("header", "ignore", "missing"), _texts),
    "units": _units,
    "asset": _text,
    "tenor": _tenor,
    "date": _date,
    "frequency": lambda node: _choice(node, ("daily", "monthly")),
    "date_order": lambda node: _choice(node, ORDERS),
    "decimal_mark": lambda node: _choice(node, ("point", "comma")),
    "time_zone": _time_zone,
    **dict.fromkeys(("simulated", "real_time", "skip"), _flag),
}
