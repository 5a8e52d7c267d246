"""The five waits of a user of `tailhouse build`, each beside the first release's build from nothing.

The data is that of TAILHOUSE_REFERENCE, or else the demo's files.
"""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.builds import Build, build, scratch_folder
from benchmarks.timing import Result
from tailhouse.common.environment import PACKAGE
from tailhouse.demo import demo_folder

FIRST_RELEASE = "f9aaa12"


def run() -> Iterator[Result]:
    reference, old_source = os.environ.get("TAILHOUSE_REFERENCE"), first_release()
    with scratch_folder() as folder:
        data = folder / "data"
        shutil.copytree(Path(reference, "data") if reference else demo_folder(), data, copy_function=shutil.copyfile)
        for part in (data, *data.rglob("*/")):
            part.chmod(0o755)
        shutil.copytree(data / "french", folder / "french_alone/data/french")
        (folder / "parse").mkdir()
        whole_prices = withhold_last_day(data / "prices")
        peer = from_nothing(folder, data, "first", old_source).seconds

        def result(name: str, wait: Build) -> Result:
            detail = f"That is {wait.seconds / peer:.1%}. {wait}"
            return Result(f"wait_{name}", wait.seconds, "the first release from nothing", peer, detail)

        # Like compiling, dbt's parse of the project is paid once on a machine.
        build(folder / "parse", data, "now", "--select", "raw_files")
        yield result("from_nothing", from_nothing(folder, data, "now", PACKAGE.parent))
        yield result("nothing_new", build(folder, data, "now"))
        for file, text in whole_prices.items():
            file.write_text(text)
        yield result("one_more_day", build(folder, data, "now"))
        write_measure(data / "measures/mine.csv")
        yield result("new_measure", build(folder, data, "now"))
        yield result("french_alone", build(folder / "french_alone", folder / "french_alone/data", "now"))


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


def withhold_last_day(prices: Path) -> dict[Path, str]:
    """Cut the S&P 500's last day from every file that ends on it, and give those files' whole texts."""
    texts = {file: file.read_text() for file in prices.glob("*.csv")}
    last_days = {file: text.splitlines()[-1].partition(",")[0] for file, text in texts.items()}
    whole = {file: text for file, text in texts.items() if last_days[file] == last_days[prices / "^GSPC.csv"]}
    for file, text in whole.items():
        file.write_text("".join(text.splitlines(keepends=True)[:-1]))
    return whole


def write_measure(file: Path) -> None:
    months = pd.date_range("1970-01-31", "2018-12-31", freq="ME")
    file.parent.mkdir(exist_ok=True)
    pd.Series(np.random.default_rng(0).normal(size=len(months)), months, name="my_noise").to_csv(
        file, index_label="date"
    )
