"""The option marts from a short history and from ten times as long, with DuckDB held to the same small memory."""

from collections.abc import Iterator

from benchmarks import scale_options
from benchmarks.builds import build, scratch_folder
from benchmarks.timing import Result

OPTION_MARTS = ("--select", "+path:models/marts/options")
MEMORY = "1GB"


def run(scale: float) -> Iterator[Result]:
    """`scale` is the longer history's share of the papers' 23 years."""
    with scratch_folder() as folder:
        builds = []
        # The first compiles the estimators.
        for name, share in {"first": 0, "short": scale / 10, "long": scale}.items():
            scale_options.write(folder / name, share)
            builds.append(build(folder, folder / name, name, *OPTION_MARTS, TAILHOUSE_MEMORY=MEMORY))
    _, short, long = builds
    detail = f"Scale {scale:g} at {MEMORY}: peaks of {long.peak_gigabytes:.2f} and {short.peak_gigabytes:.2f} GB."
    yield Result("option_history", long.seconds, "a tenth of it", short.seconds, detail)
