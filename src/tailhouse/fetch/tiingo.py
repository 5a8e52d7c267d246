"""Daily prices from Tiingo, with the user's own key."""

import os
import re
import time
from datetime import UTC, datetime
from urllib.parse import urlsplit

import requests

from tailhouse.errors import UserError
from tailhouse.fetch import loopback
from tailhouse.fetch.folder import DataFolder
from tailhouse.fetch.free import Intake
from tailhouse.fetch.rounds import LimitReached, NotNow, Refused, RequestLog, run_round
from tailhouse.fetch.sources import own_address
from tailhouse.fetch.tickers import PRICES
from tailhouse.fetch.transfer import Downloader

ADDRESS = "https://api.tiingo.com"
HOUR, DAY = 3600, 86_400
# What a free key allows: requests in so many seconds, and tickers in a month.
LIMITS, TICKERS_A_MONTH = {HOUR: 50, DAY: 1000}, 500
# Tiingo may say this under the status 200.
OVER_THE_LIMIT = b"You have run over your"


class Tiingo(Downloader):
    """Sends the key in a header and nowhere else, and counts every request against the free plan's limits."""

    def __init__(self, folder: DataFolder, timeout: float, retries: int, may_wait: bool, is_paid: bool) -> None:
        super().__init__(timeout, retries)
        self.log, self.may_wait, self.is_paid = RequestLog(folder, "tiingo"), may_wait, is_paid
        self.address, self.ticker = (own_address("tiingo") or ADDRESS).rstrip("/"), ""
        parts, key = urlsplit(self.address), os.environ["TIINGO_API_KEY"].strip()
        if not re.fullmatch(r"[!-~]+", key):
            raise UserError("TIINGO_API_KEY has characters that no key has. Copy it again from your Tiingo account.")
        if parts.scheme != "https" and not loopback.is_loopback(parts.hostname or ""):
            raise UserError("TAILHOUSE_URL_TIINGO must start with https://, or your key would travel unencrypted.")

        def sign(request: requests.PreparedRequest) -> requests.PreparedRequest:
            request.headers["Authorization"] = f"Token {key}"
            return request

        # requests drops the header when a redirect leads to another host.
        self.auth = sign

    def before_request(self) -> None:
        if not self.is_paid:
            self._keep_to_the_limits()
        self.log.note_request(self.ticker)

    def check_reply(self, reply: requests.Response, host: str) -> None:
        if reply.status_code == 429:
            raise _over_the_limit()
        if reply.status_code in (401, 403):
            raise Refused("Tiingo refused the key. Check TIINGO_API_KEY.")
        if reply.status_code == 404:
            raise UserError(f"Tiingo does not know {self.ticker}. Correct the ticker, or put its prices in prices/.")
        super().check_reply(reply, host)

    def _keep_to_the_limits(self) -> None:
        month = datetime.fromtimestamp(time.time(), UTC).replace(day=1, hour=0, minute=0, second=0, microsecond=0)
        asked = {ticker for at, ticker in self.log.requests if at >= month.timestamp()}
        if len(asked) >= TICKERS_A_MONTH and self.ticker not in asked:
            raise NotNow(f"a free key allows {TICKERS_A_MONTH} tickers a month. Fetch again next month.")
        times = [at for at, _ in self.log.requests]
        free_at = max(times[-count] + seconds if len(times) >= count else 0 for seconds, count in LIMITS.items())
        if free_at > time.time():
            when = f"{datetime.fromtimestamp(free_at + 60):%Y-%m-%d %H:%M}"
            if not self.may_wait:
                raise LimitReached(f"a free key's requests are used up. Fetch again after {when}, or add --wait.")
            print(f"Waiting for Tiingo's limit until {when}.", flush=True)
            time.sleep(max(free_at + 60 - time.time(), 0))


def fetch_prices(tickers: list[str], intake: Intake, tiingo: Tiingo) -> None:
    """Each ticker's whole history, because every dividend or split changes all its adjusted closes."""
    paths = {ticker: f"{PRICES}/{ticker}.csv" for ticker in tickers}

    def fetch_one(ticker: str) -> tuple[str, str]:
        tiingo.ticker, path = ticker, paths[ticker]
        with intake.folder.draft(path) as draft:
            tiingo.download(
                f"{tiingo.address}/tiingo/daily/{ticker}/prices?startDate=1950-01-01&format=csv", draft, {}, path
            )
            with draft.open("rb") as stream:
                start = stream.read(200)
            if OVER_THE_LIMIT in start:
                raise _over_the_limit()
            # Any other reply is kept out of messages and files, since an error may repeat the key.
            if not start.startswith(b"date,"):
                raise UserError(f"Tiingo sent no prices for {ticker}. Check the ticker, or try again later.")
            return intake.take(draft, path, {})

    run_round(paths, tiingo.log, fetch_one)


def _over_the_limit() -> LimitReached:
    return LimitReached("Tiingo says that the key is over its limit. Fetch again in an hour.")
