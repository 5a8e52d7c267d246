"""Hashes of code, which tell a build when a stored result is out of date."""

import ast
import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

import tailhouse
from tailhouse.common.disk_cache import remembered
from tailhouse.common.environment import PACKAGE

NUMERICAL_LIBRARIES = ("duckdb", "exchange-calendars", "numba", "numpy", "scipy")
# These modules decide where work runs and what is said about it. They cannot change a result.
PLUMBING = (
    *("errors", "common.code_digest", "common.disk_cache", "common.environment", "common.progress"),
    *("estimates.cluster", "estimates.workers"),
)
_OWN_DIGEST = hashlib.sha256(Path(__file__).read_bytes()).digest()


class _Code(NamedTuple):
    digest: str
    imports: frozenset[Path]


def source_digest(files: Iterable[Path]) -> str:
    """A short hash of what some modules do. Comments, docstrings and layout do not count."""
    return _hash(" ".join(_module(file).digest for file in sorted(files)).encode())


def imports_digest(source: str) -> str:
    """A hash of every Tailhouse module that the source reaches by imports, and the numerical libraries' versions."""
    reached: set[Path] = set()
    waiting = set(_parse(source, "").imports)
    while waiting:
        reached.add(file := waiting.pop())
        waiting |= _module(file).imports - reached
    return f"{source_digest(reached)} {_library_versions()}"


@cache
def code_version() -> str:
    """The package's version, with a hash of its source that tells unreleased code apart."""
    return f"{version('tailhouse')}+{_hash(b''.join(file.read_bytes() for file in sorted(PACKAGE.rglob('*.py'))))}"


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


@cache
def _library_versions() -> str:
    return " ".join(map(version, NUMERICAL_LIBRARIES))


@cache
def _module(file: Path) -> _Code:
    return _parse(file.read_text(encoding="utf-8"), ".".join(file.parent.relative_to(PACKAGE.parent).parts))


def _parse(source: str, package: str) -> _Code:
    digest, modules = remembered((_OWN_DIGEST, source, package), lambda: _digest_and_imports(source, package))
    return _Code(digest, frozenset(_files(modules)))


def _digest_and_imports(source: str, package: str) -> tuple[str, set[str]]:
    tree, modules = ast.parse(source), set()
    statements: list[ast.AST] = [tree]
    for node in statements:
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            module = resolve_name("." * node.level + (node.module or ""), package)
            modules |= {module, *(f"{module}.{alias.name}" for alias in node.names)}
        for part in ("body", "orelse", "finalbody", "handlers", "cases"):
            if isinstance(block := getattr(node, part, None), list):
                block[:] = [statement for statement in block if not _is_docstring(statement)]
                statements += block
    return _hash(ast.dump(tree, annotate_fields=False).encode()), modules


def _is_docstring(statement: ast.AST) -> bool:
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def _files(modules: Iterable[str]) -> Iterable[Path]:
    for module in modules:
        top, _, name = module.partition(".")
        if top == "tailhouse" and name and name not in PLUMBING:
            stem = PACKAGE.joinpath(*("api" if name in tailhouse.__all__ else name).split("."))
            yield from (file for file in (stem.with_suffix(".py"), stem / "__init__.py") if file.exists())
