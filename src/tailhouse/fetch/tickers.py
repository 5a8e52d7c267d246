"""The tickers to ask the services for: those held, those named, and those fetched before."""

import re
from contextlib import suppress
from pathlib import PurePosixPath
from typing import NamedTuple

import duckdb

from tailhouse.build.warehouse import duckdb_config
from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder
from tailhouse.fetch.observations import raw_rows
from tailhouse.readers.asset_ids import asset_id_sql
from tailhouse.readers.discovery import data_files
from tailhouse.readers.files.containers import naming
from tailhouse.readers.layout import RawTable
from tailhouse.readers.layouts import prices
from tailhouse.readers.layouts.asset_returns import ASSET_RETURNS
from tailhouse.readers.layouts.holdings import HOLDINGS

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
    for path in _files_for(folder, "portfolios"):
        try:
            held |= {_spelled(symbol) for symbol in _symbols(folder, path, HOLDINGS)}
        except UserError as error:
            folder.report("failed", path, f"its tickers are not known. {error}")
    paths = list(map(PurePosixPath, data_files(folder.root)))
    fetched = {path.stem for path in paths if str(path.parent) in (PRICES, FILINGS) and TICKER.fullmatch(path.stem)}
    listed = sorted({*named, *fetched, *(ticker for ticker in held if not CASH.fullmatch(ticker))})

    priced: dict[str, str] = {}
    for path in _files_for(folder, "prices", "returns") if listed else []:
        if not path.startswith(f"{PRICES}/"):
            # A file that cannot be read is the build's to report.
            with suppress(UserError):
                priced |= {_spelled(symbol): symbol for symbol in _symbols(folder, path, prices.PRICES, ASSET_RETURNS)}
    for stray in (one for one in listed if not TICKER.fullmatch(one) and one not in priced):
        folder.report("skipped", ascii(stray), "this holding is not a ticker. Put its prices in prices/.")
    wanted = {ticker: priced.get(ticker, ticker) for ticker in listed if TICKER.fullmatch(ticker)}
    own_files = {path.stem for path in paths if str(path.parent) == PRICES}
    return Tickers(wanted, [one for one in wanted if one not in priced or one in named or one in own_files])


def _spelled(symbol: str) -> str:
    return re.sub("[./ ]", "-", symbol.upper())


def _files_for(folder: DataFolder, *roles: str) -> list[str]:
    """The files that lie in one of these top folders, or that files.yml may put there."""

    def roles_of(path: str) -> set[str | None]:
        declared = folder.files_yml.declaration(path)
        return {
            path.partition("/")[0].lower(),
            declared.folder,
            *(one.get("folder") for one in declared.sheets.values()),
        }

    return [path for path in data_files(folder.root) if roles_of(path) & set(roles)]


def _symbols(folder: DataFolder, path: str, *tables: RawTable) -> set[str]:
    """The asset ids that a file gives some raw tables."""
    with naming(path), duckdb.connect(config=duckdb_config()) as session:
        return {
            symbol
            for layout, _, rows in raw_rows(session, folder.root / path, path, folder.files_yml.declaration(path))
            if layout.table in tables
            for (symbol,) in session.sql(f"select distinct {asset_id_sql('symbol')} from ({rows})").fetchall()
            if symbol
        }
