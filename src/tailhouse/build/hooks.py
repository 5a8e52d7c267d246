"""The functions that the macros call, through the macro `call_python`."""

import json
import os
from pathlib import Path
from typing import Any

import yaml
from duckdb import DuckDBPyConnection

from tailhouse.build import ledger, safeguards, specs
from tailhouse.build.project import require_current_package
from tailhouse.build.settings import SETTINGS, check_settings, checked, parse_variables
from tailhouse.build.summary import SUMMARISED, summary
from tailhouse.common.code_digest import imports_digest
from tailhouse.common.sql_text import literal
from tailhouse.errors import UserError
from tailhouse.readers.discovery import declared_paths

Node = dict[str, Any]
CHANGED = "_TAILHOUSE_CHANGED"
"""The environment variable in which `tailhouse build` lists what has changed. Other seeds are loaded already."""


class Hooks:
    """One build's hooks. They write through a connection of their own, since the macro's is busy calling them."""

    def __init__(self, database: DuckDBPyConnection) -> None:
        self.database = database
        self.relations: set[str] = set()

    def call(self, function: str, arguments: str) -> str:
        """Take the arguments as JSON, and give JSON that holds the `value` or the `error`."""
        try:
            return json.dumps({"value": getattr(self, function)(**json.loads(arguments))})
        except UserError as error:
            return json.dumps({"error": str(error)})

    def start_build(
        self, build_id: str, command: str, started_at: str, project: str, arguments: str, given: str, nodes: list[Node]
    ) -> None:
        require_current_package(Path(project))
        variables = parse_variables(arguments)
        check_settings(Path(project), variables)
        settings = {"vars": variables, "in_force": json.loads(self.settings_as_json(given))}
        changed = json.loads(os.environ.get(CHANGED, "null"))
        stale = [node for node in nodes if node["seed"] and (changed is None or node["name"] in changed)]
        seeds = [(node, self.seed_as_sql(node["seed"], project)) for node in stale]
        self.relations = {node["relation"] for node in nodes}
        ours = [node for node in nodes if node["seed"] or node["materialized"] in ledger.MATERIALIZATIONS]
        with self.database.cursor() as connection:
            if any(node["is_selected"] and node["name"] == "raw_files" for node in nodes):
                safeguards.refuse_demo_over_real_data(connection)
            ledger.release_replaced(connection, [node["relation"] for node in ours if node["is_described"]])
            ledger.claim(connection, [node["relation"] for node in ours if node["is_selected"] or node["seed"]])
            safeguards.note_indexes(connection, [node["relation"].lower() for node in ours if not node["has_indexes"]])
            ledger.forget(connection, [node["name"] for node in nodes if node not in ours])
            if command != "seed":
                ledger.open_build(connection, build_id, started_at, command, settings)
            # dbt loads the seeds that are selected, and their post-hook then does the same as this.
            unselected = [sql for node, sql in seeds if command == "run" or not node["is_selected"]]
            connection.execute(f"begin; {''.join(unselected)} commit")

    def finish_build(
        self, started_at: str, succeeded: bool, built: list[Node], model_count: int, seeds: list[str], prints: bool
    ) -> dict[str, Any]:
        """Give the warnings, and the summary if the build went far enough for one."""
        with self.database.cursor() as connection:
            ledger.record_models(connection, built)
            ledger.close_build(connection, started_at, succeeded, seeds)
            if succeeded and len(built) == model_count:
                ledger.drop_retired(connection, self.relations)
            is_summed_up = prints and succeeded and {node["model"] for node in built} >= SUMMARISED
            return {
                "warnings": safeguards.restore_indexes(connection) + safeguards.vanished_inputs(connection),
                "summary": summary(connection) if is_summed_up else None,
            }

    def seed_as_sql(self, seed: dict[str, Any], project: str) -> str:
        return specs.load_statements(specs.Seed(**seed), Path(project))

    def declared_paths(self, key: str) -> list[tuple[str, str]]:
        with self.database.cursor() as connection:
            return declared_paths(connection, key)

    def setting_names(self) -> list[str]:
        return list(SETTINGS)

    def setting_as_sql(self, name: str, given: str) -> str:
        value = checked(name, yaml.safe_load(given))
        text = f"[{', '.join(map(literal, value))}]" if isinstance(value, list) else literal(value)
        return f"{text}::{SETTINGS[name].kind.sql_type}"

    def settings_as_json(self, given: str) -> str:
        return json.dumps({name: checked(name, value) for name, value in parse_variables(given).items()})

    def describe_code(self, source: str) -> dict[str, Any]:
        named = [name for name in SETTINGS if f'"{name}"' in source or f"'{name}'" in source]
        return {"digest": imports_digest(source), "settings": named}
