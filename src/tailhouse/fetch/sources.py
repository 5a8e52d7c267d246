"""The free files: where each is published, and where it goes in the data folder."""

import os
import re
from collections.abc import Sequence
from html import unescape
from pathlib import PurePosixPath
from typing import NamedTuple
from urllib.parse import quote, urljoin, urlsplit

from tailhouse.errors import UserError


class Source(NamedTuple):
    """A publisher. In its address, `{file}` is a file's name and `{name}` the same without its suffix.

    A publisher that gives each month's edition a new address has a `page`, whose newest link comes before `address`.
    """

    address: str
    paths: tuple[str, ...]
    page: str | None = None


class Download(NamedTuple):
    """A file's path in the data folder, and the address that serves it."""

    path: str
    address: str
    page: str | None = None


class Service(NamedTuple):
    """A source that is asked for one ticker at a time. It needs an environment variable, which `needs` explains."""

    variable: str
    needs: str


SERVICES = {
    "tiingo": Service("TIINGO_API_KEY", "your key from tiingo.com, which is free, in TIINGO_API_KEY"),
    "sec": Service(
        "TAILHOUSE_CONTACT", "your name and email in TAILHOUSE_CONTACT, which the SEC asks of every program"
    ),
}
EDITION_LINK = re.compile(r"""href=["']([^"'<>\s\[]{0,500}?/monthly/(\d{4}-\d\d)(?:-md)?\.csv[^"'<>\s]{0,500})""")
FRENCH_NAMES = (
    *("25_Portfolios_5x5_Daily", "25_Portfolios_5x5", "10_Industry_Portfolios_daily", "30_Industry_Portfolios_daily"),
    *("F-F_Research_Data_Factors_daily", "F-F_Research_Data_Factors", "F-F_Research_Data_5_Factors_2x3"),
    "F-F_Momentum_Factor",
)
FRED_PATHS = (
    *(f"rates/{series}.csv" for series in ("DTB3", "DGS10")),
    *(f"macro/{series}.csv" for series in ("USREC", "CFNAI", "KCFSI", "STLFSI4", "JLNUM1M", "LMNUF1M")),
    *(f"prices/{series}.csv" for series in ("DEXUSEU", "DEXUSUK", "DEXJPUS", "DEXSZUS")),
)
SOURCES = {
    "french": Source(
        "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/{file}",
        tuple(f"french/{name}_CSV.zip" for name in FRENCH_NAMES),
    ),
    "fred": Source("https://fred.stlouisfed.org/graph/fredgraph.csv?id={name}", FRED_PATHS),
    "cboe": Source(
        "https://cdn.cboe.com/api/global/us_indices/daily_prices/{file}",
        ("prices/SPX_History.csv", "macro/VIX_History.csv", "macro/SKEW_History.csv", "macro/LTV_History.csv"),
    ),
    "gsw": Source("https://www.federalreserve.gov/data/yield-curve-tables/{file}", ("rates/feds200628.csv",)),
    "fred-md": Source(
        "https://www.stlouisfed.org/-/media/project/frbstl/stlouisfed/research/fred-md/monthly/{file}",
        ("macro/current.csv",),
        "https://www.stlouisfed.org/research/economists/mccracken/fred-databases",
    ),
    "goyal-welch": Source(
        "https://docs.google.com/spreadsheets/d/17mw_IpaiLFDrGnrPRQ2o1ugV5nJsZuD1/export?format=xlsx",
        ("macro/PredictorData.xlsx",),
    ),
    "liquidity": Source(
        "https://faculty.chicagobooth.edu/-/media/faculty/lubos-pastor/data/liq_data_1962_2025.txt",
        ("macro/liq_data.txt",),
    ),
    "ads": Source(
        "https://www.philadelphiafed.org/-/media/frbp/assets/surveys-and-data/ads/ads_index_most_current_vintage.xlsx",
        ("macro/ADS_Index_Most_Current_Vintage.xlsx",),
    ),
    "epu": Source("https://www.policyuncertainty.com/media/{file}", ("macro/US_Policy_Uncertainty_Data.xlsx",)),
}


def downloads(names: Sequence[str] = (), mirror: str | None = None) -> list[Download]:
    """The files of the named sources, or of all. A source's own setting comes before the mirror."""
    if unknown := [name for name in names if name not in SOURCES]:
        known = ", ".join([*SOURCES, *SERVICES])
        raise UserError(f"there is no source {unknown[0]!r}. Choose from: {known}; or `fetch wrds`.")
    mirror = mirror or os.environ.get("TAILHOUSE_MIRROR")
    return [_download(name, path, mirror) for name in dict.fromkeys(names or SOURCES) for path in SOURCES[name].paths]


def newest_edition(page: str, html: str) -> str | None:
    """The address of the latest monthly file that a page links to, on the page's own host."""
    editions = {month: urljoin(page, unescape(link)) for link, month in EDITION_LINK.findall(html)}
    own = [month for month, address in editions.items() if urlsplit(address)[:2] == urlsplit(page)[:2]]
    return editions[max(own)] if own else None


def own_address(name: str) -> str | None:
    """The address that the user has set for a source."""
    variable = f"TAILHOUSE_URL_{name.upper().replace('-', '_')}"
    return _checked(setting, variable) if (setting := os.environ.get(variable)) else None


def _download(name: str, path: str, mirror: str | None) -> Download:
    page = None
    if address := own_address(name):
        if "{" not in address and (address.endswith("/") or len(SOURCES[name].paths) > 1):
            address = address.rstrip("/") + "/{file}"
    elif mirror:
        address = f"{_checked(mirror, 'the mirror').rstrip('/')}/{quote(path)}"
    else:
        address, page = SOURCES[name].address, SOURCES[name].page
    file = PurePosixPath(path)
    return Download(path, address.replace("{file}", quote(file.name)).replace("{name}", quote(file.stem)), page)


def _checked(address: str, setting: str) -> str:
    try:
        parts = urlsplit(address)
        is_valid = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid:
        raise UserError(f"{setting} is not a web address. Give one such as https://files.example.org/tailhouse.")
    return address
