"""What dbt-duckdb does on opening the warehouse."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

import duckdb
from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.adapters.duckdb.credentials import DuckDBCredentials
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from dbt_common.events.contextvars import get_node_info
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection

from tailhouse.build import warehouse
from tailhouse.build.first_release import is_first_release
from tailhouse.build.hooks import Hooks
from tailhouse.build.publish import UNSYNCED
from tailhouse.build.shortcuts import take_shortcuts
from tailhouse.common.progress import watch_queries
from tailhouse.errors import UserError


class Plugin(BasePlugin):
    # dbt keeps its connection open after a run, and a file can be published only once it is closed.
    opened: ClassVar[list[DuckDBPyConnection]] = []

    @classmethod
    def close_all(cls) -> None:
        opened, cls.opened = cls.opened, []
        for connection in opened:
            # Another connection may keep the database open for the next run, which brings its own hooks.
            with suppress(duckdb.Error):
                connection.remove_function("tailhouse")
        DuckDBConnectionManager.close_all_connections()
        for connection in opened:
            connection.close()

    def update_connection_config(self, creds: DuckDBCredentials, config: dict[str, Any]) -> None:
        path = Path(creds.path)
        try:
            if is_first_release(Path(get_flags().PROJECT_DIR)):
                raise UserError(
                    "This folder is a copy of Tailhouse's first release. Type `tailhouse upgrade` in it, and then run "
                    "dbt again. The upgrade makes a backup, and keeps your specs, models and data."
                )
            path.parent.mkdir(parents=True, exist_ok=True)
            warehouse.connect(path, read_only=False).close()
        except (UserError, OSError) as error:
            raise DbtRuntimeError(str(error)) from None
        config.update(warehouse.duckdb_config())

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        take_shortcuts()
        if os.environ.get(UNSYNCED):
            conn.execute("set fsync_mode = 'none'")
        warehouse.prepare(conn)
        conn.create_function("tailhouse", Hooks(conn).call, side_effects=True)
        self.opened.append(conn)

    def configure_cursor(self, cursor: DuckDBPyConnection) -> None:
        if node := get_node_info().get("node_name"):
            watch_queries(cursor, node)
