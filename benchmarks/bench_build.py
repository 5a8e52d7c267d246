"""A whole build beside bare DuckDB's load of the same files, and two updates beside that build."""

import json
import shutil
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import duckdb

from benchmarks import scale_credit, scale_market, scale_options, scale_stocks
from benchmarks.builds import build, scratch_folder
from benchmarks.timing import Result
from tailhouse.common.environment import PACKAGE
from tailhouse.demo import demo_folder

VENDOR_FOLDERS = ("stocks", "options", "cds")
WRITERS = (scale_stocks, scale_options, scale_credit, scale_market)
# CAT's parameters come from the days before the one that is added.
SETTINGS = ("--vars", json.dumps({"cds_estimation_end": str(scale_credit.NEXT_DAY - 1)}))


def run(scale: float) -> Iterator[Result]:
    """`scale` is the share of the papers' data size."""
    with scratch_folder() as folder:
        data = folder / "data"
        if not any(PACKAGE.rglob("*.nbc")):
            # The demo compiles the estimators.
            build(folder, demo_folder(), "demo")
        write_inputs(data, scale)
        # A machine's speed drifts, so the peer is timed before and after.
        before, size = bare_load(data, folder / "bare.duckdb")
        full = build(folder, data, "full", *SETTINGS)
        after, _ = bare_load(data, folder / "bare.duckdb")
        stored = (folder / "full.duckdb").stat().st_size / 1e9
        detail = f"Scale {scale:g}: {size}; a warehouse of {stored:.2f} GB. "
        detail += f"The peer took {before:.0f} s and {after:.0f} s. {full}"
        yield Result("full_build", full.seconds, "duckdb read_csv", (before + after) / 2, detail)
        for writer in WRITERS:
            writer.write_next_day(data, scale)
        update = build(folder, data, "full", *SETTINGS)
        yield Result("daily_update", update.seconds, "full_build", full.seconds, str(update))
        correct_a_return(data / "stocks/simulated/dsf_2000.csv")
        corrected = build(folder, data, "full", *SETTINGS)
        yield Result("old_correction", corrected.seconds, "full_build", full.seconds, str(corrected))


def correct_a_return(file: Path) -> None:
    """Change one return in the middle of a year's file."""
    lines = file.read_text().splitlines(keepends=True)
    cells = lines[len(lines) // 2].split(",")
    cells[lines[0].lower().split(",").index("ret")] = "0.123456"
    lines[len(lines) // 2] = ",".join(cells)
    file.write_text("".join(lines))


def write_inputs(data: Path, scale: float) -> None:
    """The demo's market, with vendor files at a share of the papers' size."""
    shutil.copytree(demo_folder(), data, ignore=shutil.ignore_patterns(*VENDOR_FOLDERS))
    for writer in WRITERS:
        writer.write(data, scale)


def bare_load(data: Path, path: Path) -> tuple[float, str]:
    """The time to load the vendor files into a table for each header, with no check; and their size in words."""
    by_header = defaultdict(list)
    files = [file for name in VENDOR_FOLDERS for file in sorted((data / name).rglob("*.csv"))]
    for file in files:
        with file.open() as stream:
            by_header[stream.readline()].append(str(file))
    start = time.perf_counter()
    with duckdb.connect(path) as connection:
        row_count = sum(
            connection.execute(f"create table t{number} as from read_csv(?)", [group]).fetchall()[0][0]
            for number, group in enumerate(by_header.values())
        )
    seconds = time.perf_counter() - start
    path.unlink()
    return seconds, f"{row_count:,} rows in {sum(file.stat().st_size for file in files) / 1e9:.2f} GB of CSV"
