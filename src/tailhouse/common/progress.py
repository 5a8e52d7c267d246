"""Report the progress of long steps."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import TypeVar
from weakref import WeakKeyDictionary

import duckdb
from tqdm import tqdm

Item = TypeVar("Item")

PROGRESS_SECONDS = 10.0

_watched: WeakKeyDictionary[duckdb.DuckDBPyConnection, tuple[str, float]] = WeakKeyDictionary()


def with_progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    """Pass items through, and say every few seconds how many have gone by."""
    reported = time.monotonic()
    for done, item in enumerate(items, start=1):
        if time.monotonic() - reported > PROGRESS_SECONDS:
            _say(label, f"{done:,}" + (f" of {total:,}" if total else ""))
            reported = time.monotonic()
        yield item


def watch_queries(connection: duckdb.DuckDBPyConnection, label: str) -> None:
    """Report the connection's running query every few seconds, for as long as the connection lives."""
    connection.execute("set enable_progress_bar_print = false; set enable_progress_bar = true")
    _watched[connection] = label, time.monotonic()
    _start_watching()


@cache
def _start_watching() -> None:
    def watch() -> None:
        while True:
            time.sleep(PROGRESS_SECONDS)
            _report_queries()

    threading.Thread(target=watch, daemon=True).start()


def _report_queries() -> None:
    # A connection may close, or another open, at any moment.
    with suppress(RuntimeError):
        for connection, (label, opened) in list(_watched.items()):
            with suppress(duckdb.Error):
                if time.monotonic() - opened > PROGRESS_SECONDS and (percent := connection.query_progress()) > 0:
                    _say(label, f"{percent:.0f}% of a query")


def _say(label: str, progress: str) -> None:
    # tqdm writes the line above a progress bar, if there is one.
    tqdm.write(f"  {label}: {progress}", file=sys.stderr)
