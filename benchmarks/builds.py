"""Run a build as a user does, in a process of its own on every core, and take its time by the clock and its memory."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from tailhouse.build.command import WORK_FOLDER
from tailhouse.common.environment import shipped_project

SLOWEST = 12


class Build(NamedTuple):
    seconds: float
    peak_gigabytes: float
    model_seconds: dict[str, float]

    def __str__(self) -> str:
        slowest = sorted(self.model_seconds, key=self.model_seconds.__getitem__, reverse=True)[:SLOWEST]
        lines = (f"\n  {self.model_seconds[name]:7.1f} s  {name}" for name in slowest)
        return f"Peak memory {self.peak_gigabytes:.2f} GB. The slowest models, run two at a time:{''.join(lines)}"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Not in the system's temporary folder, which may be held in memory."""
    Path("target").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="bench-", dir="target") as scratch:
        yield Path(scratch).resolve()


def build(folder: Path, data: Path, name: str, *arguments: str, **variables: str) -> Build:
    """`dbt run`, into the warehouse of that name, with more arguments and environment variables."""
    paths = {"project-dir": shipped_project(), "profiles-dir": shipped_project(), "target-path": folder / "target"}
    options = [f"--{option}={path}" for option, path in (paths | {"log-path": folder}).items()]
    return _measure(["dbt", "run", *options, *arguments], _places(folder, data, name) | variables, folder, folder)


def publish(folder: Path, data: Path, name: str, *arguments: str) -> Build:
    """`tailhouse build`, which also copies the warehouse and runs the data tests."""
    work = folder / WORK_FOLDER / f"{name}.duckdb"
    return _measure(["tailhouse", "build", *arguments], _places(folder, data, name), folder, work)


def _places(folder: Path, data: Path, name: str) -> dict[str, str]:
    return {"TAILHOUSE_DATA": str(data), "TAILHOUSE_DB": str(folder / f"{name}.duckdb")}


def _measure(command: list[str], variables: dict[str, str], folder: Path, work: Path) -> Build:
    # A child's peak memory starts at its parent's, so the parent must not be the process that wrote the inputs.
    with ProcessPoolExecutor(1, get_context("spawn")) as small_parent:
        return small_parent.submit(_run, command, variables, folder, work).result()


def _run(command: list[str], variables: dict[str, str], folder: Path, work: Path) -> Build:
    program, printed = Path(sys.executable).with_name(command[0]), folder / "output.txt"
    start = time.perf_counter()
    with printed.open("w") as output:
        process = subprocess.Popen([program, *command[1:]], env=os.environ | variables, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise SystemExit(printed.read_text()[-4000:])
    results = json.loads((work / "target/run_results.json").read_text())["results"]
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Build(seconds, peak_bytes / 1e9, {one["unique_id"].split(".")[2]: one["execution_time"] for one in results})
