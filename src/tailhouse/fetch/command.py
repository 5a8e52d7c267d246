"""`tailhouse fetch`: the free files, and then the services that answer one ticker at a time."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder, open_data_folder
from tailhouse.fetch.free import Intake, fetch_files
from tailhouse.fetch.observations import Observations
from tailhouse.fetch.sec import Sec, fetch_filings
from tailhouse.fetch.sources import SERVICES, downloads
from tailhouse.fetch.tickers import find_tickers, named_tickers
from tailhouse.fetch.tiingo import Tiingo, fetch_prices
from tailhouse.fetch.transfer import Downloader


class Request(NamedTuple):
    """The command's arguments."""

    sources: Sequence[str]
    tickers: str
    mirror: str | None
    replace: bool
    timeout: float
    retries: int
    wait: bool
    paid: bool


def fetch(request: Request) -> None:
    """Fetch each file in turn, whatever becomes of the others."""
    files = [name for name in request.sources if name not in SERVICES]
    wanted = downloads(files, request.mirror) if files or not request.sources else []
    named, services = named_tickers(request.tickers), _services(request)
    with open_data_folder() as folder:
        intake = Intake(folder, Observations(folder), request.replace)
        with Downloader(request.timeout, request.retries) as downloader:
            fetch_files(wanted, intake, downloader)
        if services:
            _fetch_services(services, named, request, intake)
        folder.conclude()


def _services(request: Request) -> list[str]:
    """The services that are named; or all of them, unless a mirror stands in for the publishers."""
    if request.sources:
        services = [name for name in SERVICES if name in request.sources]
        if unready := [name for name in services if not os.environ.get(SERVICES[name].variable)]:
            raise UserError(f"{unready[0]} needs {SERVICES[unready[0]].needs}.")
    else:
        services = [] if request.mirror or os.environ.get("TAILHOUSE_MIRROR") else list(SERVICES)
    if request.tickers and not services:
        raise UserError("--tickers serves only the sources tiingo and sec. Name one of them.")
    return services


def _fetch_services(services: list[str], named: list[str], request: Request, intake: Intake) -> None:
    folder = intake.folder
    tickers = find_tickers(folder, named)
    if not tickers.wanted and request.sources:
        raise UserError("there is no ticker to fetch. Put holdings in portfolios/, or add --tickers AAPL,JPM.")
    if tickers.unpriced and "tiingo" in services and _is_ready("tiingo", folder):
        with Tiingo(folder, request.timeout, request.retries, request.wait, request.paid) as tiingo:
            fetch_prices(tickers.unpriced, intake, tiingo)
    if tickers.wanted and "sec" in services and _is_ready("sec", folder):
        with Sec(folder, request.timeout, request.retries) as sec:
            fetch_filings(tickers.wanted, intake, sec)


def _is_ready(name: str, folder: DataFolder) -> bool:
    if not (is_ready := bool(os.environ.get(SERVICES[name].variable))):
        folder.report("skipped", name, f"it needs {SERVICES[name].needs}.")
    return is_ready
