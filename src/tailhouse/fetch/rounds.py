"""A round of requests to a service that limits them. What a limit cuts off is taken up by the next run."""

import json
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from tailhouse.errors import UserError
from tailhouse.fetch.folder import DataFolder
from tailhouse.fetch.free import about_the_reply

MONTH_SECONDS = 31 * 86_400
# A day's prices and filings are out by this hour, which is 18:00 in New York in winter.
PUBLISHING_HOUR_UTC = 23


class LimitReached(Exception):
    """No more requests may be made for now. The message says when to try again."""


class NotNow(Exception):
    """This ticker must wait, but others need not."""


class Refused(UserError):
    """The service would refuse every other ticker too."""


class RequestLog:
    """When each ticker was asked for, and when it was last answered. It is kept in a hidden file of the data folder."""

    def __init__(self, folder: DataFolder, service: str) -> None:
        self.folder, self.path = folder, f".fetched.{service}.json"
        self.requests: list[tuple[float, str]] = []
        self.answers: dict[str, float] = {}
        # Without a sound log every ticker is due, which loses nothing.
        with suppress(FileNotFoundError, ValueError, TypeError, KeyError, AttributeError):
            kept, now = json.loads((folder.root / self.path).read_bytes()), time.time()
            self.requests = [(at, str(ticker)) for at, ticker in kept["requests"] if 0 <= now - at < MONTH_SECONDS]
            self.answers = {ticker: at for ticker, at in kept["answers"].items() if at <= now}

    def note_request(self, ticker: str) -> None:
        self.requests.append((time.time(), ticker))
        self._save()

    def note_answer(self, ticker: str) -> None:
        self.answers[ticker] = time.time()
        self._save()

    def is_current(self, ticker: str) -> bool:
        """Whether it was answered after the last weekday's data came out."""
        day = (datetime.fromtimestamp(time.time(), UTC) - timedelta(hours=PUBLISHING_HOUR_UTC)).date()
        day -= timedelta(max(day.weekday() - 4, 0))
        return (
            self.answers.get(ticker, 0) >= datetime(*day.timetuple()[:3], PUBLISHING_HOUR_UTC, tzinfo=UTC).timestamp()
        )

    def in_turn(self, tickers: Iterable[str]) -> list[str]:
        """The tickers, with those that have waited longest first."""
        last_requests = {ticker: at for at, ticker in self.requests}
        return sorted(tickers, key=lambda ticker: (last_requests.get(ticker, 0), ticker))

    def _save(self) -> None:
        with self.folder.draft(self.path) as draft:
            draft.write_text(json.dumps({"requests": self.requests, "answers": self.answers}), encoding="utf-8")
            draft.replace(self.folder.root / self.path)


def run_round(paths: dict[str, str], log: RequestLog, fetch_one: Callable[[str], tuple[str, str]]) -> None:
    """Fetch each ticker's file and report on it. While some tickers are behind, only those are asked for."""
    folder, limit = log.folder, None
    current = {ticker for ticker, path in paths.items() if log.is_current(ticker) and folder.notes(path)}
    is_resuming = len(current) < len(paths)
    for ticker in log.in_turn(paths):
        outcome, detail = ("unchanged", "it is up to date") if ticker in current else ("waiting", str(limit))
        if not limit and not (is_resuming and ticker in current):
            try:
                outcome, detail = fetch_one(ticker)
                if outcome != "failed":
                    log.note_answer(ticker)
            except LimitReached as reached:
                limit, detail = reached, detail if ticker in current else str(reached)
            except NotNow as reason:
                outcome, detail = "waiting", str(reason)
            except Refused as refusal:
                folder.report("failed", paths[ticker].rpartition("/")[0], str(refusal))
                return
            except (UserError, OSError) as error:
                outcome, detail = "failed", about_the_reply(error, paths[ticker])
        folder.report(outcome, paths[ticker], detail)
