"""The order of the layers, and the rules of who imports whom. docs/architecture.md gives the reasons."""

import ast
import re

import pytest

from harness import manifest
from tailhouse.common.environment import PACKAGE

LAYERS = {"raw": 0, "staging": 1, "marts": 3, "evidence": 4, "scorecard": 5}
INTERMEDIATE = 2
MATHEMATICS = {"numerics", "equity", "options", "volatility", "credit", "portfolio", "evidence"}
# What each room may import, besides itself and `errors`.
ROOMS = {
    **dict.fromkeys(MATHEMATICS, MATHEMATICS),
    "api": MATHEMATICS,
    "common": {"numerics"},
    "estimates": MATHEMATICS | {"common"},
    "demo": MATHEMATICS | {"common", "estimates"},
    "readers": {"numerics", "common", "demo"},
    "build": {"common", "estimates", "readers"},
    "check": {"common", "readers", "build"},
    "fetch": {"common", "readers", "build"},
    "status": {"common", "build"},
    "export": {"common", "build"},
    "report": {"common", "build", "export"},
}
FOR_DATA = {"pyarrow", "pandas", "duckdb", "dbt", "pathlib", "os", "csv"}


@pytest.fixture(scope="module")
def models():
    return {key: node for key, node in manifest().nodes.items() if node.resource_type == "model"}


def layer(model):
    return LAYERS.get(model.fqn[1], INTERMEDIATE)


def imports(file):
    """Every module that a file imports."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import"
            yield node.module


def test_no_model_reads_a_later_layer(models):
    edges = [(model, models[key]) for model in models.values() for key in model.depends_on.nodes if key in models]
    assert len(edges) > len(models)
    assert [(model.name, parent.name) for model, parent in edges if layer(parent) > layer(model)] == []


def test_staging_reads_one_raw_table_and_never_joins(models):
    staging = [model for model in models.values() if layer(model) == LAYERS["staging"]]
    assert staging
    for model in staging:
        assert len(model.depends_on.nodes) == 1, model.name
        assert not re.search(r"\bjoin\b", re.sub(r"--.*", "", model.raw_code)), model.name


def test_every_model_states_its_grain(models):
    assert [model.name for model in models.values() if not re.search(r"(?i)\brows?\b", model.description)] == []


def test_only_the_doors_lie_outside_a_room():
    assert {file.stem for file in PACKAGE.glob("*.py")} == {"__init__", "cli", "errors", "plugin"}
    assert {file.parent.name for file in PACKAGE.glob("*/__init__.py")} == ROOMS.keys()


@pytest.mark.parametrize("room", sorted(ROOMS))
def test_a_room_imports_only_what_it_may(room):
    imported = {module for file in (PACKAGE / room).rglob("*.py") for module in imports(file)}
    if room == "numerics":
        # The cache of compiled code is keyed by the hash of its source.
        imported.remove("tailhouse.common.code_digest")
    assert {name.split(".")[1] for name in imported if name.startswith("tailhouse.")} <= {room, "errors", *ROOMS[room]}
    if room in MATHEMATICS:
        assert not {name.partition(".")[0] for name in imported} & FOR_DATA
