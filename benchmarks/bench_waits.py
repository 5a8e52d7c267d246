"""The five waits of a user of `tailhouse build`, each beside the first release's build from nothing.

The data is that of TAILHOUSE_REFERENCE, or else the demo's files. A machine's speed drifts, so the yardstick is
timed before and after, and each short wait is the median of three.
"""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median_low

import numpy as np
import pandas as pd

from benchmarks.builds import Build, build, scratch_folder
from benchmarks.timing import Result
from tailhouse.common.environment import PACKAGE
from tailhouse.demo import demo_folder

FIRST_RELEASE = "f9aaa12"
REPEATS = 3


def run() -> Iterator[Result]:
    reference, old_source = os.environ.get("TAILHOUSE_REFERENCE"), first_release()
    with scratch_folder() as folder:
        data = folder / "data"
        shutil.copytree(Path(reference, "data") if reference else demo_folder(), data, copy_function=shutil.copyfile)
        for part in (data, *data.rglob("*/")):
            part.chmod(0o755)
        shutil.copytree(data / "french", folder / "french_alone/french")
        (folder / "parse").mkdir()
        prices = last_days(data / "prices")
        write_texts(prices[0])
        yardsticks = [from_nothing(folder, data, "before", old_source).seconds]
        # Like compiling, dbt's parse of the project is paid once on a machine.
        build(folder / "parse", data, "now", "--select", "raw_files")
        waits = {
            "from_nothing": [from_nothing(folder, data, "now", PACKAGE.parent)],
            "nothing_new": [build(folder, data, "now") for _ in range(REPEATS)],
            **{name: [] for name in ("one_more_day", "new_measure", "french_alone")},
        }
        for texts in prices[1:]:
            write_texts(texts)
            waits["one_more_day"].append(build(folder, data, "now"))
        measures = [data / f"measures/mine_{number}.csv" for number in range(REPEATS)]
        for number, measure in enumerate(measures):
            write_measure(measure, number)
            waits["new_measure"].append(build(folder, data, "now"))
            (alone := folder / f"french_{number}").mkdir()
            waits["french_alone"].append(build(alone, folder / "french_alone", "now"))
        for measure in measures:
            measure.unlink()
        yardsticks.append(from_nothing(folder, data, "after", old_source).seconds)

    peer = mean(yardsticks)
    for name, builds in waits.items():
        wait, each = median_low(builds), ", ".join(f"{one.seconds:.1f}" for one in builds)
        detail = f"That is {wait.seconds / peer:.1%}. Times: {each}; the peer's: {min(yardsticks):.0f} to "
        detail += f"{max(yardsticks):.0f}. {wait}"
        yield Result(f"wait_{name}", wait.seconds, "the first release from nothing", peer, detail)


def first_release() -> Path:
    """The first release's source, from git. It is kept, so that its estimators are compiled only once."""
    root = Path("target", FIRST_RELEASE).resolve()
    if not root.exists():
        archive = subprocess.run(["git", "archive", FIRST_RELEASE], check=True, capture_output=True).stdout
        root.mkdir(parents=True)
        subprocess.run(["tar", "-x"], cwd=root, input=archive, check=True)
    return root / "src"


def from_nothing(folder: Path, data: Path, name: str, source: Path) -> Build:
    """Build a new warehouse with the Tailhouse in `source`. A build that had to compile is done again."""
    compiled = set(source.rglob("*.nbc"))
    first = build(folder, data, name, PYTHONPATH=str(source))
    if compiled == set(source.rglob("*.nbc")):
        return first
    (folder / f"{name}.duckdb").unlink()
    shutil.rmtree(folder / ".tailhouse" / f"{name}.duckdb")
    return build(folder, data, name, PYTHONPATH=str(source))


def last_days(prices: Path) -> list[dict[Path, str]]:
    """The texts of the files that end with the S&P 500: without their last few days, and then with each in turn."""
    lines = {file: file.read_text().splitlines(keepends=True) for file in prices.glob("*.csv")}
    ends = {file: own[-1].partition(",")[0] for file, own in lines.items()}
    current = {file: own for file, own in lines.items() if ends[file] == ends[prices / "^GSPC.csv"]}
    return [{file: "".join(own[: len(own) - cut]) for file, own in current.items()} for cut in range(REPEATS, -1, -1)]


def write_texts(texts: dict[Path, str]) -> None:
    for file, text in texts.items():
        file.write_text(text)


def write_measure(file: Path, seed: int) -> None:
    months = pd.date_range("1970-01-31", "2018-12-31", freq="ME")
    noise = pd.Series(np.random.default_rng(seed).normal(size=len(months)), months, name=file.stem)
    file.parent.mkdir(exist_ok=True)
    noise.to_csv(file, index_label="date")
