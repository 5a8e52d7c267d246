"""Tailhouse's models as files: what each reads, and the SQL of those that need nothing of dbt."""

import re
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import jinja2

from tailhouse.common.environment import shipped_project

REF = re.compile(r"""ref\(['"](\w+)['"]\)""")
STOPS = re.compile(r"\b(error|one_row_per)\(")


class Models:
    """The shipped project's models by name."""

    def __init__(self) -> None:
        self.root = shipped_project()
        files = [*self.root.glob("models/**/*.sql"), *self.root.glob("python_models/**/*.py")]
        self.files = {file.stem: file for file in sorted(files)}
        self.code = {name: file.read_text(encoding="utf-8") for name, file in self.files.items()}
        self.parents = {name: set(REF.findall(code)) for name, code in self.code.items()}
        # The spine makes its refs in a loop.
        self.parents["measures"] |= {name for name in self.files if re.fullmatch(r"int_\w+_measures", name)}
        self.ancestors = cache(self._ancestors)

    def with_rules(self) -> list[str]:
        """The models that stop a build on bad input."""
        return [name for name, code in self.code.items() if self.is_sql(name) and STOPS.search(code)]

    def is_sql(self, name: str) -> bool:
        return name in self.files and self.files[name].suffix == ".sql"

    def is_estimate(self, name: str) -> bool:
        """Whether a model is Python that reads other models. A raw table reads only files."""
        return name in self.files and not self.is_sql(name) and bool(self.parents[name] - {"raw_files"})

    def nearest_marts(self, name: str) -> list[str]:
        """The public tables of data that a raw table reaches, the nearest first."""
        found: list[str] = []
        seen, level = {name}, {name}
        while level := {child for child, parents in self.parents.items() if parents & level} - seen:
            seen |= level
            found += sorted(child for child in level if self._is_mart(self.files[child]))
        return found

    def sql(self, name: str, context: Mapping[str, Callable[..., Any]]) -> str:
        """A model's query, with `ref` and `setting` from the context. One that needs dbt raises UndefinedError."""
        self._environment.globals.update(context)
        return self._environment.from_string(self.code[name]).render(**self._macros)

    def _ancestors(self, name: str) -> frozenset[str]:
        """The model itself, and everything that it is made from."""
        return frozenset({name}.union(*map(self.ancestors, self.parents.get(name, ()))))

    def _is_mart(self, file: Path) -> bool:
        parts = file.relative_to(self.root).parts
        return parts[1] == "marts" and parts[2] not in ("inputs", "views") and not file.stem.startswith("int_")

    @cached_property
    def _environment(self) -> jinja2.Environment:
        environment = jinja2.Environment(undefined=jinja2.StrictUndefined, extensions=["jinja2.ext.do"])
        environment.globals.update(config=lambda **_: "", recent=lambda relation, *_, **__: relation, execute=False)
        return environment

    @cached_property
    def _macros(self) -> dict[str, Any]:
        files = sorted(self.root.glob("macros/sql/*.sql"))
        module = self._environment.from_string("\n".join(file.read_text(encoding="utf-8") for file in files)).module
        return {name: macro for name, macro in vars(module).items() if not name.startswith("_")}
