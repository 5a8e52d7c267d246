"""Run `tailhouse build` as a user does, in a process of its own on every core, and take its time and its memory."""

import os
import re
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

SLOWEST = 12
_FINISHED_STEP = re.compile(r"(?:model \w+\.|PASS )(\w+) .* in ([\d.]+)s\]")


class Build(NamedTuple):
    seconds: float
    peak_gigabytes: float
    step_seconds: dict[str, float]

    def __str__(self) -> str:
        slowest = sorted(self.step_seconds, key=self.step_seconds.__getitem__, reverse=True)[:SLOWEST]
        lines = "".join(f"\n  {self.step_seconds[name]:7.1f} s  {name}" for name in slowest)
        return f"Peak memory {self.peak_gigabytes:.2f} GB, and {len(self.step_seconds)} steps.{lines}"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Not in the system's temporary folder, which may be held in memory."""
    Path("target").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="bench-", dir="target") as scratch:
        yield Path(scratch).resolve()


def build(folder: Path, data: Path, name: str, *arguments: str, **variables: str) -> Build:
    """Build the warehouse of that name, with more arguments and environment variables."""
    log = folder / WORK_FOLDER / f"{name}.duckdb/logs/dbt.log"
    log.unlink(missing_ok=True)
    places = {"TAILHOUSE_DATA": str(data), "TAILHOUSE_DB": str(folder / f"{name}.duckdb")}
    seconds, peak = measure(["tailhouse", "build", *arguments], places | variables, folder)
    steps = _FINISHED_STEP.findall(log.read_text()) if log.exists() else []
    return Build(seconds, peak, {step: float(taken) for step, taken in steps})


def measure(command: list[str], variables: dict[str, str], folder: Path) -> tuple[float, float]:
    """A command's seconds by the clock, and its peak memory in gigabytes."""
    # A child's peak memory starts at its parent's, so the parent must not be the process that wrote the inputs.
    with ProcessPoolExecutor(1, get_context("spawn")) as small_parent:
        return small_parent.submit(_run, command, variables, folder).result()


def _run(command: list[str], variables: dict[str, str], folder: Path) -> tuple[float, float]:
    program, printed = Path(sys.executable).with_name(command[0]), folder / "output.txt"
    start = time.perf_counter()
    with printed.open("w") as output:
        process = subprocess.Popen(
            [program, *command[1:]], cwd=folder, env=os.environ | variables, stdout=output, stderr=output
        )
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise SystemExit(printed.read_text()[-4000:])
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
