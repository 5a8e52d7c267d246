"""Run dbt in this process, show its progress calmly, and say what made it fail."""

import json
import os
import re
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from dbt.cli.main import dbtRunner
from tqdm import tqdm

from tailhouse.build.hooks import CHANGED
from tailhouse.build.plugin import Plugin
from tailhouse.build.shortcuts import only_where_reached, take_shortcuts
from tailhouse.common.progress import PROGRESS_SECONDS

_BAR = "{percentage:3.0f}% |{bar:24}| {n}/{total} steps, {elapsed}  {desc}"
# dbt and DuckDB put these before the message that matters.
_PREFIXES = re.compile(r"\A(\s*((Runtime|Database|Compilation) Error[^\n]*\n|Invalid Input Error: ))+")


class Outcome(NamedTuple):
    """`causes` is empty if dbt succeeded. `manifest` is the project that `dbt parse` gives."""

    causes: list[str]
    warnings: list[str]
    step_count: int
    manifest: Any = None


def run_dbt(
    arguments: Sequence[str],
    project: Path,
    work: Path,
    environment: Mapping[str, str],
    verbose: bool = False,
    manifest: Any = None,
    changed: Sequence[str] | None = None,
) -> Outcome:
    """Run dbt on a project, with its own files kept in `work`. A manifest saves parsing the project again.

    If `changed` names some models and seeds, all that they do not reach is known to be up to date.

    It runs in this process, so that a killed command leaves nothing behind that still writes.
    """
    take_shortcuts()
    folders = {
        "project-dir": project,
        "profiles-dir": project,
        "target-path": work / "target",
        "log-path": work / "logs",
    }
    options = [f"--{name}={folder}" for name, folder in folders.items()] + ["--log-level=none"] * (not verbose)
    progress = _Progress()
    known = {} if changed is None else {CHANGED: json.dumps(changed)}
    with dbt_session({**environment, **known}), only_where_reached(changed), progress.bar:
        result = dbtRunner(manifest, [] if verbose else [progress.follow]).invoke([*arguments, *options])
    if isinstance(result.exception, KeyboardInterrupt):
        raise result.exception
    if result.success and arguments[0] == "parse":
        return Outcome([], [], 0, result.result)
    steps = [step for step in result.result or [] if step.node.resource_type != "operation" or step.status == "error"]
    causes = [_cause(step) for step in steps if step.status in ("error", "fail")]
    if not result.success and not causes:
        causes = [_plain(str(result.exception or f"dbt failed. Its log is in {work / 'logs'}."))]
    return Outcome(list(dict.fromkeys(causes)), progress.warnings, len(steps))


@contextmanager
def dbt_session(environment: Mapping[str, str]) -> Iterator[None]:
    """Set some environment variables for a run of dbt, and close its warehouse afterwards."""
    inherited = dict(os.environ)
    os.environ.update(environment)
    try:
        yield
    finally:
        Plugin.close_all()
        os.environ.clear()
        os.environ.update(inherited)


class _Progress:
    """A progress bar on a terminal. Elsewhere it prints a plain line every few seconds."""

    def __init__(self) -> None:
        self.bar = tqdm(total=1, bar_format=_BAR, leave=False, disable=None, delay=0.5)
        self.total = self.done = 0
        self.running: list[str] = []
        self.warnings: list[str] = []
        self.reported = time.monotonic()

    def follow(self, event: Any) -> None:
        match event.info.name:
            case "ConcurrencyLine":
                self.total = self.bar.total = event.data.node_count
            case "LogStartLine":
                self.running.append(event.data.node_info.node_name)
                self._show()
            case "LogModelResult" | "LogTestResult" | "LogSeedResult" | "LogSnapshotResult" | "SkippingDetails":
                self.running = [name for name in self.running if name != event.data.node_info.node_name]
                self.done += 1
            case "JinjaLogWarning":
                self.warnings.append(event.data.msg)

    def _show(self) -> None:
        names = ", ".join(name[:32] for name in self.running)
        if not self.bar.disable:
            self.bar.set_description_str(names, refresh=False)
            self.bar.update(self.done - self.bar.n)
        elif time.monotonic() - self.reported > PROGRESS_SECONDS:
            self.reported = time.monotonic()
            print(f"{self.done} of {self.total} steps done. Now: {names}", file=sys.stderr, flush=True)


def _cause(step: Any) -> str:
    if step.status == "fail":
        rows = f"{step.failures:,} bad row{'s' * (step.failures != 1)}"
        return f"The data test {step.node.name} found {rows}. This query lists them: {step.node.compiled_path}"
    return f"{_plain(step.message or '')}\n  (in {step.node.name})"


def _plain(message: str) -> str:
    return _PREFIXES.sub("", message).strip()
