"""Cut the time that dbt spends on each model, which is most of a small build. No result changes.

These replace private parts of dbt-core 1.11, to which the package is pinned. tests/unit/test_shortcuts.py compares them
with dbt's own.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from functools import cache, cached_property, partial
from importlib.metadata import version
from typing import Any

from dbt.adapters.duckdb.impl import DuckDBAdapter
from dbt.artifacts.schemas.results import RunStatus
from dbt.artifacts.schemas.run import RunResult
from dbt.clients.jinja import MacroGenerator
from dbt.context.macros import MacroNamespace
from dbt.context.manifest import ManifestContext
from dbt.contracts.graph.nodes import Macro
from dbt.task.run import ModelRunner
from dbt_common.clients import agate_helper, jinja
from dbt_common.events.base_types import BaseEvent, EventLevel
from dbt_common.events.event_manager import EventManager
from jinja2 import Environment, Undefined

from tailhouse.common.disk_cache import remembered
from tailhouse.common.environment import collect_garbage_seldom

UNCHANGED = "UNCHANGED"
"""What the macro `store` reports of a model that it leaves alone."""

_encode_event, _fire_event, _context_as_dict = BaseEvent.__init__, EventManager.fire_event, ManifestContext.to_dict
_type_tester, _match = cache(agate_helper.build_type_tester), DuckDBAdapter._make_match
_COMPILER = version("jinja2"), version("dbt-common")


@cache
def take_shortcuts() -> None:
    collect_garbage_seldom()
    message = cached_property(_encode_when_read)
    message.__set_name__(BaseEvent, "pb_msg")
    for owner, name, replacement in (
        (agate_helper, "build_type_tester", _kept_type_tester),
        (agate_helper, "empty_table", cache(agate_helper.empty_table)),
        (BaseEvent, "__init__", _keep_fields),
        (BaseEvent, "pb_msg", message),
        (DuckDBAdapter, "_make_match", _match_among_namesakes),
        (EventManager, "fire_event", _fire_if_heard),
        (jinja.MacroFuzzEnvironment, "compile", _compile_once),
        (ManifestContext, "_build_namespace", _namespace_on_demand),
        (ManifestContext, "to_dict", _with_macros),
    ):
        setattr(owner, name, replacement)


@contextmanager
def only_where_reached(changed: Collection[str] | None) -> Iterator[None]:
    """Run these models, and of the others only those that read a table which has changed. None runs them all."""
    reached = set(changed or ())

    def run_if_reached(runner: Any, manifest: Any, context: Any) -> Any:
        node = runner.node
        parents = [manifest.nodes[key].name for key in node.depends_on.nodes if key in manifest.nodes]
        if changed is not None and reached.isdisjoint([node.name, *parents]):
            return RunResult.from_node(node, RunStatus.NoOp, UNCHANGED)
        result = super(ModelRunner, runner).compile_and_execute(manifest, context)
        if result and result.message != UNCHANGED:
            reached.add(node.name)
        return result

    setattr(ModelRunner, "compile_and_execute", run_if_reached)  # noqa: B010
    try:
        yield
    finally:
        delattr(ModelRunner, "compile_and_execute")


def _kept_type_tester(text_columns: Iterable[str], *more: Any, **named: Any) -> Any:
    """Making the parsers for a query's result takes longer than most queries."""
    return _type_tester(tuple(text_columns), *more, **named)


def _compile_once(environment: Any, source: str, *more: Any, **options: Any) -> Any:
    """dbt would compile every model and macro to Python again in each build."""
    compiling = partial(Environment.compile, environment, source, *more, **options)
    # dbt also compiles the plain values of a profile, and those may be secrets.
    is_template = "{{" in source or "{%" in source
    if more or options or not is_template or jinja.MACRO_DEBUGGING or environment.undefined is not Undefined:
        return compiling()
    return remembered((*_COMPILER, type(environment).__name__, source), compiling)


def _match_among_namesakes(adapter: Any, relations: list[Any], database: str, schema: str, identifier: str) -> Any:
    """dbt would compare each model's name in full with that of every table in its schema."""
    name = str(identifier).lower()
    namesakes = [one for one in relations if not identifier or name.strip('"') == one.identifier.lower().strip('"')]
    return _match(adapter, namesakes, database, schema, identifier)


def _keep_fields(event: Any, *arguments: Any, **fields: Any) -> None:
    event.__dict__["given"] = arguments, fields


def _encode_when_read(event: Any) -> Any:
    arguments, fields = event.__dict__["given"]
    _encode_event(event, *arguments, **fields)
    return event.__dict__["pb_msg"]


def _fire_if_heard(manager: Any, event: Any, level: EventLevel | None = None, *more: Any, **options: Any) -> None:
    """dbt would encode some thirty debug events for each model, and then find that no log wants them."""
    is_heard = (
        (level or event.level_tag()) != EventLevel.DEBUG
        or any(logger.level == EventLevel.DEBUG for logger in manager.loggers)
        or not all(str(getattr(one, "__module__", "")).startswith(("dbt.", "tailhouse.")) for one in manager.callbacks)
    )
    if is_heard or options.get("force_warn_or_error_handling"):
        _fire_event(manager, event, level, *more, **options)


class _Names(MutableMapping[str, Any]):
    """What a template can name. dbt would bind some 600 macros to each model, twice. This binds one when it is used."""

    def __init__(self, bind: Callable[[Macro], MacroGenerator], *packages: Mapping[str, Macro]) -> None:
        self._bind, self._values = bind, dict[str, Any]()
        for macros in packages:
            self._values.update(macros)

    def __getitem__(self, name: str) -> Any:
        value = self._values[name]
        return self._bind(value) if type(value) is Macro else value

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __setitem__(self, name: str, value: Any) -> None:
        self._values[name] = value

    def __delitem__(self, name: str) -> None:
        del self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def copy(self) -> dict[str, Any]:
        """Jinja asks for one when it reports an error."""
        return dict(self)


def _namespace_on_demand(context: Any) -> MacroNamespace:
    builder, macros = context._get_namespace_builder(), context.manifest.get_macros_by_package()

    def bind(macro: Macro) -> MacroGenerator:
        return MacroGenerator(macro, context._ctx, builder.node, builder.thread_ctx)

    def names(*packages: str) -> Any:
        return _Names(bind, *(macros.get(package, {}) for package in packages))

    context._ctx, internal = names(), builder.internal_package_names_order
    packages = {package: names(package) for package in macros if macros[package] and package not in internal}
    own, root = (packages.get(package, {}) for package in (builder.search_package, builder.root_package))
    return MacroNamespace(root, own, names(*reversed(internal)), packages)


def _with_macros(context: Any) -> Any:
    if not isinstance(context._ctx, _Names):
        return _context_as_dict(context)
    names = super(ManifestContext, context).to_dict()
    for macros in reversed(list(context.namespace._search_order())):
        names._values.update(macros._values if isinstance(macros, _Names) else macros)
    return names
