"""HTTP downloads that are conditional, and bounded in time, size and tries.

urllib3's `Retry` ends its work when the headers arrive. A download must also be tried again when its body is cut short,
stalls or overruns the deadline, and all of these share one count of tries. So the loop is here.
"""

import os
import re
import time
import unicodedata
from collections.abc import Mapping
from http.client import responses
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import requests
import urllib3
from requests.adapters import HTTPAdapter
from tqdm import tqdm

from tailhouse.errors import UserError
from tailhouse.fetch import loopback

FIRST_PAUSE_SECONDS, LONGEST_PAUSE_SECONDS = 1.0, 30.0
TIMEOUTS_PER_FILE = 20
MAX_BYTES = 500_000_000
PASSING_STATUSES = {408, 429, 500, 502, 503, 504}
CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}
# These formats show by themselves whether they are whole.
PACKED = (b"PK", b"\x1f\x8b", b'{"', b"{\n")
OWN_AGENT = f"tailhouse/{version('tailhouse')}"
# The project has no web page, and a name that ends in .invalid can be no one else's.
NO_PAGE = "https://tailhouse.invalid/no-home-page"


class _Setback(Exception):
    """A failure that another try may not meet."""

    def __init__(self, cause: str, wait_seconds: float = 0, is_unreachable: bool = False) -> None:
        super().__init__(cause)
        self.wait_seconds, self.is_unreachable = wait_seconds, is_unreachable


class _GuardedAdapter(HTTPAdapter):
    """Sees every request, those that follow a redirect included."""

    def send(self, request: requests.PreparedRequest, *arguments: Any, **options: Any) -> requests.Response:
        loopback.require_allowed(urlsplit(str(request.url)).hostname or "")
        return super().send(request, *arguments, **options)


class Downloader(requests.Session):
    """Downloads files, and gives up on a host that cannot be reached or stays silent."""

    def __init__(self, timeout: float, retries: int) -> None:
        super().__init__()
        self.timeout, self.retries = timeout, retries
        self.unreachable: dict[str, str] = {}
        self.trust_env = not loopback.is_loopback_only()
        # FRED leaves a request unanswered unless its agent has this form.
        link = re.search(r"https://[^\s()]+", contact())
        self.headers["User-Agent"] = (
            f"{requests.utils.default_user_agent()} {OWN_AGENT} (+{link[0] if link else NO_PAGE})"
        )
        for scheme in ("http://", "https://"):
            self.mount(scheme, _GuardedAdapter())

    def download(self, address: str, file: Path, conditions: Mapping[str, str], label: str) -> dict[str, str] | None:
        """Write the reply to `file`, and give the conditions for the next request; None if nothing is new."""
        # An address may hold a password, so messages name only its host.
        host = urlsplit(address).netloc.rpartition("@")[2]
        if host in self.unreachable:
            raise UserError(self.unreachable[host])
        tries = 0
        while True:
            tries += 1
            self.before_request()
            try:
                return self._try(address, host, file, conditions, label)
            except _Setback as setback:
                if tries > self.retries:
                    message = f"{host} {setback} ({tries} {'try' if tries == 1 else 'tries'}). Try again later."
                    if setback.is_unreachable:
                        self.unreachable[host] = message
                    raise UserError(message) from None
                pause = max(setback.wait_seconds, FIRST_PAUSE_SECONDS * 2 ** (tries - 1))
                time.sleep(min(pause, LONGEST_PAUSE_SECONDS))

    def before_request(self) -> None:
        """Called before every try. A service that limits its requests counts or paces them here."""

    def check_reply(self, reply: requests.Response, host: str) -> None:
        """Raise unless the reply's status is that of success."""
        answer = f"answered {reply.status_code} {responses.get(reply.status_code, '')}".strip()
        if reply.status_code in PASSING_STATUSES:
            wait = reply.headers.get("Retry-After", "")
            raise _Setback(answer, float(wait) if wait.isdecimal() else 0)
        if reply.status_code != 200:
            raise UserError(f"{host} {answer}. Set the file's new address, or download it by hand.")

    def _try(
        self, address: str, host: str, file: Path, conditions: Mapping[str, str], label: str
    ) -> dict[str, str] | None:
        try:
            with self.get(address, headers=conditions, stream=True, timeout=self.timeout) as reply:
                if reply.status_code == 304 and conditions:
                    return None
                self.check_reply(reply, host)
                self._save(reply, host, file, label)
                return {asked: reply.headers[given] for given, asked in CONDITIONS.items() if given in reply.headers}
        except requests.exceptions.SSLError:
            raise UserError(f"{host} has no certificate that this machine trusts. See REQUESTS_CA_BUNDLE.") from None
        except (requests.ReadTimeout, urllib3.exceptions.ReadTimeoutError):
            raise _Setback(f"was silent for {self.timeout:g} s", is_unreachable=True) from None
        except requests.ConnectionError as error:
            if error.args and isinstance(error.args[0], urllib3.exceptions.ProtocolError):
                raise _Setback("closed the connection without a reply") from None
            raise _Setback("cannot be reached", is_unreachable=True) from None
        except urllib3.exceptions.HTTPError:
            raise _Setback("sent a reply that was cut short or garbled") from None
        except requests.RequestException as error:
            raise UserError(f"the request to {host} failed ({type(error).__name__}). Check the address.") from None

    def _save(self, reply: requests.Response, host: str, file: Path, label: str) -> None:
        deadline = time.monotonic() + TIMEOUTS_PER_FILE * self.timeout
        length = reply.raw.length_remaining
        start = end = b""
        progress = tqdm(desc=label, total=length, unit="B", unit_scale=True, leave=False, disable=None)
        with file.open("wb") as stream, progress:
            while chunk := reply.raw.read1(1 << 16, decode_content=True):
                stream.write(chunk)
                progress.update(reply.raw.tell() - progress.n)
                start, end = (start + chunk[:2])[:2], chunk[-1:]
                if stream.tell() > MAX_BYTES:
                    raise UserError(f"{host} sent over {MAX_BYTES:,} bytes. Check the address.")
                if time.monotonic() > deadline:
                    raise _Setback(f"took over {TIMEOUTS_PER_FILE * self.timeout:g} s to send the file")
        # Text of undeclared length that stops within a line may have stopped within a number.
        if length is None and not reply.raw.chunked and start not in PACKED and end not in b"\r\n":
            raise _Setback("sent a reply that was cut short")


def contact() -> str:
    """How a publisher can reach the user, from TAILHOUSE_CONTACT, in the characters that a header may hold."""
    text = unicodedata.normalize("NFKD", os.environ.get("TAILHOUSE_CONTACT", "")).encode("ascii", "ignore").decode()
    return " ".join(re.findall(r"[!-~]+", text))
