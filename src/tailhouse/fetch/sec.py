"""Industry codes and balance sheets from the SEC's EDGAR."""

import csv
import json
import re
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import requests

from tailhouse.errors import UserError
from tailhouse.fetch import filings
from tailhouse.fetch.folder import DataFolder
from tailhouse.fetch.free import Intake
from tailhouse.fetch.rounds import LimitReached, Refused, RequestLog, run_round
from tailhouse.fetch.sources import own_address
from tailhouse.fetch.tickers import FILINGS, PRICES
from tailhouse.fetch.transfer import OWN_AGENT, Downloader, contact

LIST_ADDRESS, DATA_ADDRESS = "https://www.sec.gov", "https://data.sec.gov"
INDUSTRIES = "stocks/sec/industries.csv"
# The SEC allows ten requests a second.
PAUSE_SECONDS = 0.125


class NotFiled(UserError):
    """The SEC has no such document, as for a fund."""


class Sec(Downloader):
    """Says who is asking, as the SEC requires, and keeps under its rate."""

    def __init__(self, folder: DataFolder, timeout: float, retries: int) -> None:
        super().__init__(timeout, retries)
        self.folder, self.log = folder, RequestLog(folder, "sec")
        self.headers["User-Agent"] = f"{OWN_AGENT} {contact()}"

    def before_request(self) -> None:
        time.sleep(PAUSE_SECONDS)

    def check_reply(self, reply: requests.Response, host: str) -> None:
        if reply.status_code == 429:
            raise LimitReached("the SEC says that this address asks too often. Fetch again in ten minutes.")
        if reply.status_code == 403:
            raise Refused("the SEC refused. Give your name and email in TAILHOUSE_CONTACT, or wait ten minutes.")
        if reply.status_code == 404:
            raise NotFiled(f"{host} has no such document. Check the address.")
        super().check_reply(reply, host)

    @contextmanager
    def document(self, address: str, path: str) -> Iterator[Any]:
        """A JSON reply. If the code that reads it trips over its shape, that is reported as a bad reply."""
        with self.folder.draft(f"{FILINGS}/reply.json") as draft:
            self.download((own_address("sec") or address).rstrip("/") + path, draft, {}, path)
            try:
                yield json.loads(draft.read_bytes())
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
                raise UserError(f"the reply for {path} is not in the SEC's format. Try again later.") from None


def fetch_filings(tickers: Mapping[str, str], intake: Intake, sec: Sec) -> None:
    """`tickers` maps each ticker to the id that the files give it."""
    folder = intake.folder
    try:
        with sec.document(LIST_ADDRESS, "/files/company_tickers.json") as listed:
            companies = {str(row["ticker"]): int(row["cik_str"]) for row in listed.values()}
    except (LimitReached, UserError) as error:
        folder.report("waiting" if isinstance(error, LimitReached) else "failed", FILINGS, str(error))
        return
    paths = {ticker: f"{FILINGS}/{ticker}.csv" for ticker in tickers if ticker in companies}
    if unlisted := [ticker for ticker in tickers if ticker not in paths]:
        folder.report("skipped", FILINGS, f"the SEC lists no company for {', '.join(unlisted)}.")
    main_tickers = {cik: ticker for ticker, cik in reversed(companies.items())}
    codes = _kept_codes(folder)

    def fetch_one(ticker: str) -> tuple[str, str]:
        cik, asset_id = companies[ticker], tickers[ticker]
        sec.log.note_request(ticker)
        with sec.document(DATA_ADDRESS, f"/submissions/CIK{cik:010}.json") as company:
            if re.fullmatch(r"\d{3,4}", code := str(company["sic"])) and int(code):
                codes[asset_id] = int(code)
        if main_tickers[cik] != ticker:
            return "skipped", f"it is a further listing of {main_tickers[cik]!r}, which would be counted twice."
        rows = []
        with suppress(NotFiled), sec.document(DATA_ADDRESS, f"/api/xbrl/companyfacts/CIK{cik:010}.json") as company:
            rows = filings.balance_sheets(company["facts"])
            rows += filings.market_caps(company["facts"], _closes(folder.root / PRICES / f"{ticker}.csv"))
        if not rows:
            return "skipped", "its forms 10-K and 10-Q give no balance sheet in dollars."
        with folder.draft(paths[ticker]) as draft:
            _write(draft, ["ticker", *filings.COLUMNS], ({"ticker": asset_id, **row} for row in rows))
            return intake.take(draft, paths[ticker], {})

    try:
        run_round(paths, sec.log, fetch_one)
    finally:
        if codes:
            with folder.draft(INDUSTRIES) as draft:
                _write(draft, ["ticker", "sic"], ({"ticker": one, "sic": codes[one]} for one in sorted(codes)))
                folder.report(folder.place(draft, INDUSTRIES, {}), INDUSTRIES)


def _kept_codes(folder: DataFolder) -> dict[str, int]:
    """The codes that earlier fetches wrote."""
    if not folder.notes(INDUSTRIES):
        return {}
    with (folder.root / INDUSTRIES).open(encoding="utf-8", newline="") as stream:
        return {row["ticker"]: int(row["sic"]) for row in csv.DictReader(stream)}


def _closes(file: Path) -> list[filings.Close]:
    """The unadjusted closes in a file from Tiingo; none if there is no such file."""
    with suppress(OSError, ValueError, KeyError, TypeError), file.open(encoding="utf-8", newline="") as stream:
        rows = csv.DictReader(stream)
        return sorted(filings.Close(row["date"][:10], float(row["close"]), float(row["splitFactor"])) for row in rows)
    return []


def _write(file: Path, columns: list[str], rows: Iterable[Mapping[str, Any]]) -> None:
    with file.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
