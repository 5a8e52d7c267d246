"""The tickers to ask the services for: those held, those named, and those fetched before."""

import re
from contextlib import suppress
from pathlib import PurePosixPath
from typing import NamedTuple

import duckdb

from tailhouse.build.warehouse import duckdb_config
from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder
from tailhouse.fetch.observations import CANONICAL, raw_rows
from tailhouse.readers.discovery import data_files
from tailhouse.readers.files.containers import naming

PRICES, FILINGS = "prices/tiingo", "firms/sec"
# A ticker becomes part of an address and of a file's name, so nothing else is let through.
TICKER = re.compile(r"[A-Z0-9]{1,10}(-[A-Z0-9]{1,4}){0,2}")
CASH = re.compile(r"USD|([A-Z]{3}[-_])?CASH([-_:]?[A-Z]{3})?|.*\*\*")


class Tickers(NamedTuple):
    """Tickers are spelled as both services spell them, with a dash before a share class."""

    wanted: dict[str, str]
    """Each with the id under which the data folder has its prices, or will have them."""
    unpriced: list[str]
    """Those that were named, or whose prices are in no other file."""


def named_tickers(text: str) -> list[str]:
    """The tickers of `--tickers`."""
    words = text.replace(",", " ").split()
    if strays := [word for word in words if not TICKER.fullmatch(_spelled(word))]:
        raise UserError(f"{strays[0]!r} is not a ticker. Write tickers such as AAPL,BRK-B.")
    return list(map(_spelled, words))


def find_tickers(folder: DataFolder, named: list[str]) -> Tickers:
    """A holding that cannot be a ticker is reported as skipped."""
    held = set()
    for path in folder.users_files(["portfolios"]):
        try:
            held |= {_spelled(symbol) for symbol in _symbols(folder, path)}
        except UserError as error:
            folder.report("failed", path, f"its tickers are not known. {error}")
    paths = list(map(PurePosixPath, data_files(folder.root)))
    fetched = {path.stem for path in paths if str(path.parent) in (PRICES, FILINGS) and TICKER.fullmatch(path.stem)}
    listed = sorted({*named, *fetched, *(ticker for ticker in held if not CASH.fullmatch(ticker))})

    priced = {}
    for path in map(str, paths) if listed else []:
        if path.lower().startswith(("prices/", "returns/")) and not path.startswith(f"{PRICES}/"):
            # A file that cannot be read is the build's to report.
            with suppress(UserError):
                priced |= {_spelled(symbol): symbol for symbol in _symbols(folder, path)}
    for stray in (one for one in listed if not TICKER.fullmatch(one) and one not in priced):
        folder.report("skipped", ascii(stray), "this holding is not a ticker. Put its prices in prices/.")
    wanted = {ticker: priced.get(ticker, ticker) for ticker in listed if TICKER.fullmatch(ticker)}
    own_files = {path.stem for path in paths if str(path.parent) == PRICES}
    return Tickers(wanted, [one for one in wanted if one not in priced or one in named or one in own_files])


def _spelled(symbol: str) -> str:
    return re.sub("[./ ]", "-", symbol.upper())


def _symbols(folder: DataFolder, path: str) -> set[str]:
    with naming(path), duckdb.connect(config=duckdb_config()) as session:
        return {
            symbol
            for _, _, rows in raw_rows(session, folder.root / path, path)
            for (symbol,) in session.sql(f"select distinct {CANONICAL['symbol']} from ({rows})").fetchall()
            if symbol
        }
