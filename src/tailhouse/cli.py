"""The `tailhouse` command. Each subcommand imports its library only when it runs, so that help is instant."""

import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from tailhouse.errors import UserError
from tailhouse.export import COLUMNS, FORMATS
from tailhouse.fetch.sources import SERVICES, SOURCES

SETTINGS = """
settings:
  TAILHOUSE_DATA  the data folder (default: data)
  TAILHOUSE_DB    the warehouse file (default: tailhouse.duckdb)"""


def main(arguments: Sequence[str] | None = None) -> int:
    options = _options(list(sys.argv[1:] if arguments is None else arguments))
    try:
        exit_status = options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # As after `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (UserError, OSError) as error:
        print(f"tailhouse: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return exit_status or 0


def _options(words: list[str]) -> Namespace:
    if words[:2] == ["fetch", "wrds"]:
        words[:2] = ["fetch wrds"]
    return _parser().parse_args(words or ["--help"])


class _Parser(ArgumentParser):
    def __init__(self, prog: str, description: str, examples: Sequence[str], notes: str = "") -> None:
        epilog = "\n  ".join(["example:", *examples]) + f"\n{notes}"
        # An abbreviation that works today would break when an option is added.
        super().__init__(
            prog, None, description, epilog, formatter_class=RawDescriptionHelpFormatter, allow_abbrev=False
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See `{self.prog} --help`.\n")


def _parser() -> ArgumentParser:
    start = ["tailhouse fetch", "tailhouse build", "tailhouse report"]
    parser = _Parser("tailhouse", "The open warehouse of market tail risk.", start, SETTINGS)
    parser.add_argument("--version", action="version", version=version("tailhouse"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND", title="commands")

    def command(name: str, summary: str, run: Callable[[Namespace], int | None], *examples: str) -> ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, examples=examples)
        added.set_defaults(run=run)
        return added

    fetch = command(
        "fetch",
        "Download the free inputs into the data folder.",
        _fetch,
        "tailhouse fetch",
        "tailhouse fetch french fred --mirror https://files.example.org/tailhouse",
        "TIINGO_API_KEY=KEY tailhouse fetch tiingo --tickers AAPL,JPM",
        "tailhouse fetch wrds --help",
    )
    fetch.add_argument(
        "sources", nargs="*", metavar="SOURCE", help=f"{', '.join([*SOURCES, *SERVICES])} (default: all)"
    )
    fetch.add_argument("--tickers", default="", metavar="TICKERS", help="for tiingo and sec, besides your holdings")
    fetch.add_argument("--wait", action="store_true", help="wait out the hourly limit of a free Tiingo key")
    fetch.add_argument("--paid", action="store_true", help="your Tiingo plan is not bound by the free limits")
    fetch.add_argument("--mirror", metavar="URL", help="a data folder on the web, to use instead of the publishers")
    fetch.add_argument("--replace", action="store_true", help="set aside your files where a download disagrees")
    fetch.add_argument("--timeout", type=_seconds, default=30, metavar="SECONDS", help="the longest silence (30)")
    fetch.add_argument("--retries", type=_count, default=2, metavar="N", help="further tries for each file (2)")

    wrds = command(
        "fetch wrds",
        "Pull CRSP, OptionMetrics and Markit from your WRDS account.",
        _fetch_wrds,
        "tailhouse fetch wrds crsp optionmetrics --first-year 1996 --underlyings SPX,SPY",
    )
    wrds.add_argument(
        "datasets",
        nargs="*",
        metavar="DATASET",
        help="crsp, fama-bliss, optionmetrics, markit (default: these four), or crsp-legacy",
    )
    wrds.add_argument("--user", metavar="NAME", help="your login (default: PGUSER, or the one in .pgpass)")
    wrds.add_argument("--first-year", type=_count, metavar="YEAR", help="default: each table's first")
    wrds.add_argument("--last-year", type=_count, metavar="YEAR", help="default: each table's last")
    wrds.add_argument("--underlyings", default="SPX", metavar="TICKERS", help="whose options, with commas (SPX)")
    wrds.add_argument("--refresh", action="store_true", help="pull finished years again, for the vendor's revisions")

    check = command(
        "check",
        "List the input files, and everything in them or in the specs that would stop a build.",
        _check,
        "TAILHOUSE_DATA=~/market-data tailhouse check",
    )
    check.add_argument("--vars", metavar="YAML", help="settings, as dbt takes them")

    build = command(
        "build",
        "Build and test the warehouse, then publish it.",
        _build,
        "TAILHOUSE_DATA=~/market-data tailhouse build",
        "tailhouse build --select +hellinger_monthly --verbose",
    )
    build.add_argument("--vars", metavar="YAML", help="settings, as dbt takes them")
    build.add_argument("--full-refresh", action="store_true", help="rebuild everything, changed or not")
    build.add_argument(
        "--select", nargs="+", metavar="MODEL", help="build only these, in dbt's syntax: +NAME adds what NAME reads"
    )
    build.add_argument("--verbose", action="store_true", help="show dbt's own log")

    status = command(
        "status",
        "Show today's risk on one screen.",
        _status,
        "tailhouse status",
        "tailhouse status --json --above 0.95",
    )
    status.add_argument("--json", action="store_true", help="print every measure and asset as JSON")
    status.add_argument(
        "--above",
        type=_share,
        metavar="P",
        help="exit with 3 if a fresh headline measure is at or above percentile P, from 0 to 1",
    )

    report = command(
        "report", "Write the results as one HTML file that works offline.", _report, "tailhouse report tail-risk.html"
    )
    report.add_argument(
        "file", nargs="?", type=Path, default="report.html", metavar="FILE", help="default: report.html"
    )

    export = command(
        "export",
        "Write a table as CSV, Parquet, xlsx, Stata or LaTeX.",
        _export,
        "tailhouse export measures_monthly_wide measures.xlsx",
        "tailhouse export predictive_regressions table.tex --where \"measure_id = 'hellinger'\"",
    )
    export.add_argument("table", metavar="TABLE", help="a mart, such as measures_monthly")
    export.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: the table's name, here")
    export.add_argument("--format", choices=FORMATS, help="default: the file's suffix, or csv without a file")
    export.add_argument("--where", metavar="SQL", help="a condition on the rows")
    export.add_argument("--columns", choices=COLUMNS, help="what a LaTeX table has a column for")

    lineage = command(
        "lineage",
        "Trace a table or column back to its input files.",
        _lineage,
        "tailhouse lineage hellinger_monthly.tail_risk",
    )
    lineage.add_argument("name", metavar="TABLE[.COLUMN]", help="in the built warehouse")

    init = command(
        "init", "Make a project for your own settings, spec rows and models.", _init, "tailhouse init my-research"
    )
    init.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")

    command("upgrade", "Bring this project folder and its warehouse up to date.", _upgrade, "tailhouse upgrade")
    return parser


def _fetch(options: Namespace) -> None:
    from tailhouse.fetch.command import Request, fetch

    fetch(Request(*(getattr(options, name) for name in Request._fields)))


def _fetch_wrds(options: Namespace) -> None:
    from tailhouse.fetch.wrds import Request, fetch_wrds

    tickers = options.underlyings.upper().replace(",", " ").split()
    fetch_wrds(Request(options.datasets, options.first_year, options.last_year, tickers, options.refresh), options.user)


def _check(options: Namespace) -> None:
    from tailhouse.check.command import check

    check(options.vars)


def _build(options: Namespace) -> None:
    from tailhouse.build.command import build

    build(options.vars, options.full_refresh, options.select, options.verbose)


def _status(options: Namespace) -> int:
    from tailhouse.status.command import status

    return status(options.json, options.above)


def _report(options: Namespace) -> None:
    from tailhouse.report.command import write_report

    write_report(options.file)


def _export(options: Namespace) -> None:
    from tailhouse.export.command import export

    export(options.table, options.file, options.format, options.where, options.columns)


def _lineage(options: Namespace) -> None:
    from tailhouse.export.lineage import print_lineage

    print_lineage(options.name)


def _init(options: Namespace) -> None:
    from tailhouse.build.project import init

    init(options.folder)


def _upgrade(options: Namespace) -> None:
    from tailhouse.build.upgrade import upgrade

    upgrade()


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def _share(text: str) -> float:
    if not text.replace(".", "", 1).isdecimal() or float(text) > 1:
        raise ArgumentTypeError(f"{text!r} is not a number from 0 to 1, such as 0.95")
    return float(text)


def _seconds(text: str) -> float:
    if not text.replace(".", "", 1).isdecimal() or not 0 < float(text) <= 86_400:
        raise ArgumentTypeError(f"{text!r} is not a number of seconds above 0 and within a day")
    return float(text)
