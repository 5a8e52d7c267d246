"""Where the package is, and the environment variables that say where and with what to build."""

import atexit
import gc
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tailhouse.errors import UserError

PACKAGE = Path(__file__).parents[1]
DEFAULT_DATA = Path("data")


class Variable(NamedTuple):
    """An environment variable. `default` is in words, and a value must match `pattern`, which `expected` describes."""

    meaning: str
    default: str
    pattern: str = "(?s).*"
    expected: str = ""


VARIABLES = {
    "TAILHOUSE_DATA": Variable("The data folder. A build only reads it.", "`data` if it holds files, else the demo"),
    "TAILHOUSE_DB": Variable("The warehouse file.", "`tailhouse.duckdb`"),
    "TAILHOUSE_THREADS": Variable(
        "The number of threads for DuckDB and for estimation.", "Every core", r"0*[1-9]\d*", "a whole number from 1 up"
    ),
    "TAILHOUSE_MEMORY": Variable(
        "DuckDB's memory limit, such as `4GB`. Beyond it, DuckDB spills to disk beside the warehouse.",
        "2 GB plus 1 GB a thread, and at most 80% of the machine's memory",
        r"(?i)(\d*\.)?\d+ ?[MGT]i?B",
        "a size such as 4GB",
    ),
    "TAILHOUSE_DASK": Variable("The address of a Dask scheduler that runs the estimation tasks.", "Local threads"),
}


def variable(name: str) -> str | None:
    """The checked value of one of VARIABLES, or None if it is unset or empty."""
    value = os.environ.get(name) or None
    if value and not re.fullmatch(VARIABLES[name].pattern, value):
        raise UserError(f"{name} is {value!r}. Set it to {VARIABLES[name].expected}, or unset it.")
    return value


def warehouse_path() -> Path:
    """The warehouse file: TAILHOUSE_DB, or else `tailhouse.duckdb` here."""
    return Path(variable("TAILHOUSE_DB") or "tailhouse.duckdb")


def thread_count() -> int:
    """TAILHOUSE_THREADS, or else the cores that this process may use."""
    if setting := variable("TAILHOUSE_THREADS"):
        return int(setting)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_garbage_seldom() -> None:
    """dbt makes thousands of objects for each model, which would keep Python's collector walking its manifest."""
    gc.set_threshold(100_000, 20, 100)
    # The last walk, at exit, would take a second.
    atexit.register(gc.freeze)


@contextmanager
def making_no_garbage() -> Iterator[None]:
    """For imports and dbt's parse. Their objects all last, and a fifth of their time would go to finding that out."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        # This files them among the oldest objects, without a walk.
        gc.freeze()
        gc.unfreeze()
        if was_collecting:
            gc.enable()


def shipped_project() -> Path:
    """Tailhouse's own dbt project: inside the installed wheel, or the checkout of an editable install."""
    packaged = PACKAGE / "dbt_project"
    return packaged if packaged.is_dir() else PACKAGE.parents[1]


def active_project() -> Path:
    """This folder if it is a Tailhouse project, else the shipped project."""
    here = Path("dbt_project.yml")
    is_ours = here.is_file() and "profile: tailhouse" in here.read_text(encoding="utf-8")
    return Path.cwd() if is_ours else shipped_project()
