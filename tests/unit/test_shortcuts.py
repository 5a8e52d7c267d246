"""What replaces private parts of dbt gives what dbt's own code gives."""

from collections.abc import Mapping
from functools import partial
from types import SimpleNamespace

import pytest
from dbt.adapters.duckdb.impl import DuckDBAdapter
from dbt.clients.jinja import get_rendered
from dbt.context.macros import MacroNamespaceBuilder
from dbt.context.manifest import ManifestContext
from dbt.contracts.graph.nodes import Macro
from dbt_common.clients import agate_helper
from dbt_common.events.base_types import EventLevel
from dbt_common.events.event_manager import EventManager
from dbt_common.events.types import Note, SystemStdOut

from tailhouse.build import shortcuts

PACKAGES = {
    "dbt": ["everywhere", "built_in", "dbt_only"],
    "dbt_duckdb": ["everywhere", "built_in"],
    "mine": ["everywhere", "mine_only", "built_in"],
    "tailhouse": ["everywhere", "ours_only", "mine"],
    "empty": [],
}


def owners(names):
    """Which package's macro each name stands for."""
    return {name: owners(one) if isinstance(one, Mapping) else one.macro.package_name for name, one in names.items()}


@pytest.mark.parametrize("package", ["mine", "tailhouse", "dbt"])
def test_every_name_finds_the_macro_that_dbt_would_give_it(package, monkeypatch):
    shortcuts.take_shortcuts()
    macros = {
        owner: {name: Macro(name, "macro", owner, "", "", f"macro.{owner}.{name}", "") for name in names}
        for owner, names in PACKAGES.items()
    }
    builder = partial(MacroNamespaceBuilder, "mine", package, None, ["dbt_duckdb", "dbt"])
    monkeypatch.setattr(ManifestContext.__base__, "to_dict", lambda context: context._ctx)
    context = object.__new__(ManifestContext)
    context._get_namespace_builder, context.manifest = builder, SimpleNamespace(get_macros_by_package=lambda: macros)
    context.namespace = context._build_namespace()
    names = context.to_dict()
    found = owners(dict(names))
    assert found == owners(context.namespace) == owners(builder().build_namespace(macros, {}))
    assert (found["built_in"], found["dbt_only"]) == ("mine", "dbt")
    assert found["everywhere"] == ("mine" if package == "dbt" else package)
    assert names["dbt"]["built_in"].context is names


@pytest.mark.parametrize(("level", "expected"), [(EventLevel.DEBUG, ["b'out'", "news"]), (EventLevel.INFO, ["news"])])
def test_a_log_gets_every_event_of_its_level(level, expected):
    shortcuts.take_shortcuts()
    manager, written = EventManager(), []
    manager.loggers.append(SimpleNamespace(level=level, filter=bool, write_line=written.append))
    manager.fire_event(SystemStdOut(bmsg="b'out'"))
    manager.fire_event(Note(msg="news"), EventLevel.INFO)
    assert [getattr(one.data, "bmsg", None) or one.data.msg for one in written] == expected


def test_seeds_and_query_results_keep_their_own_columns_of_text(tmp_path):
    shortcuts.take_shortcuts()
    (seed := tmp_path / "seed.csv").write_text("a,b\n01,02\n")
    assert tuple(agate_helper.from_csv(seed, ["a"])[0]) == ("01", 2)
    assert tuple(agate_helper.from_csv(seed, ["b"])[0]) == (1, "02")
    assert tuple(agate_helper.table_from_data_flat([{"a": "", "b": 2}], ["a", "b"])[0]) == ("", 2)


def test_another_programs_callback_still_hears_debug_events():
    shortcuts.take_shortcuts()
    manager, heard = EventManager(), []
    manager.add_callback(lambda message: heard.append(message.info.name))
    manager.fire_event(SystemStdOut(bmsg="out"))
    assert heard == ["SystemStdOut"]


@pytest.mark.parametrize("native", [False, True])
def test_a_template_from_the_cache_renders_as_a_new_one(native, tmp_path, monkeypatch):
    shortcuts.take_shortcuts()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    for value in (1, 2):
        assert get_rendered("{{ (x + 1) | as_number }}", {"x": value}) == str(value + 1)
        assert get_rendered("{{ (x + 1) | as_number }}", {"x": value}, native=native) == [str, int][native](value + 1)
        assert get_rendered("{{ x + 2 }}", {"x": value}) == str(value + 2)
    assert get_rendered("a plain password", {}, native=native) == "a plain password"
    assert len(list(tmp_path.glob("tailhouse/derived/*"))) == 2 + native


@pytest.mark.parametrize("is_quoted", [False, True])
@pytest.mark.parametrize("name", ["prices", "price", "other", None])
def test_a_table_is_found_as_dbt_would_find_it(name, is_quoted):
    shortcuts.take_shortcuts()
    adapter = object.__new__(DuckDBAdapter)
    adapter.config = SimpleNamespace(quoting=dict.fromkeys(["database", "schema", "identifier"], is_quoted))
    tables = [DuckDBAdapter.Relation.create("db", "main", one) for one in ("price", "prices", "Returns")]
    found = adapter._make_match(tables, "db", "main", name)
    assert found == shortcuts._match(adapter, tables, "db", "main", name)
    assert len(found) == {"other": 0, None: 3}.get(name, 1)
    assert adapter._make_match(tables, "db", "main", "Returns" if is_quoted else "RETURNS") == tables[2:]
