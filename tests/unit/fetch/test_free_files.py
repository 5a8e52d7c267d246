"""`tailhouse fetch` against a server on loopback that behaves well and badly."""

import gzip
import io
import re
import socket
import zipfile
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import given
from hypothesis import strategies as st

from harness import load_raw, write_files
from servers import web_server
from tailhouse.cli import main
from tailhouse.fetch import loopback, sources, transfer
from tailhouse.readers.discovery import data_files

BILLS, SPX, FACTORS = "rates/DTB3.csv", "prices/SPX_History.csv", "french/F-F_Research_Data_Factors_CSV.zip"
OLD = b"observation_date,DTB3\n2020-01-02,1.51\n2020-01-03,1.49\n"
NEW = OLD + b"2020-01-06,1.53\n"
CLOSES = b"DATE,SPX\n01/13/2020,3288.13\n01/14/2020,3283.15\n"
MONTHS = "Prose\n\n,Mkt-RF,RF\n202001,-0.11,0.13\n202002,-8.13,0.12\n"


def zipped(name, text):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr(name, text)
    return archive.getvalue()


def status(code, **headers):
    return lambda handler: handler.answer(code, b"<html>No</html>", headers)


@pytest.fixture
def server(monkeypatch):
    """A mirror of three files, which are all that the sources list."""
    for name in list(sources.SOURCES):
        monkeypatch.setitem(sources.SOURCES, name, sources.Source("", ()))
    for name, path in {"french": FACTORS, "fred": BILLS, "cboe": SPX}.items():
        monkeypatch.setitem(sources.SOURCES, name, sources.Source("", (path,)))
    with web_server({BILLS: OLD, SPX: CLOSES, FACTORS: zipped("F-F_Research_Data_Factors.CSV", MONTHS)}) as running:
        monkeypatch.setenv("TAILHOUSE_MIRROR", running.address)
        yield running


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TAILHOUSE_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(transfer.time, "sleep", taken.append)
    return taken


@pytest.fixture
def fetch(server, data, pauses, capsys):
    def run(*arguments):
        code = main(["fetch", *arguments])
        return code, "".join(capsys.readouterr())

    return run


def test_the_readers_read_what_is_fetched(fetch, data):
    code, said = fetch()
    assert (code, sorted(data_files(data))) == (0, [FACTORS, SPX, BILLS])
    assert f"new        {BILLS}: to 2020-01-03" in said
    assert load_raw(data).sql("select value from raw_series").fetchall() == [(1.51,), (1.49,)]


def test_a_second_fetch_asks_only_for_what_changed(fetch, server, data):
    fetch()
    untouched = (data / SPX).stat().st_ctime_ns
    server.replies[BILLS] = NEW
    assert "2 unchanged, 1 updated" in fetch()[1]
    assert server.statuses[3:] == [304, 200, 304]
    assert ((data / BILLS).read_bytes(), (data / SPX).stat().st_ctime_ns) == (NEW, untouched)
    assert not (data / ".replaced").exists()


def test_a_date_serves_as_the_condition_too(fetch, server):
    stamp = "Fri, 03 Jan 2020 00:00:00 GMT"
    server.replies[BILLS] = lambda handler: (
        handler.answer(304)
        if handler.headers["If-Modified-Since"] == stamp
        else handler.answer(200, OLD, {"Last-Modified": stamp})
    )
    assert (fetch("fred")[0], fetch("fred")[0], server.statuses) == (0, 0, [200, 304])


@pytest.mark.parametrize("damage", [{BILLS: None}, {BILLS: "garbage"}, {".fetched.json": "[1"}])
def test_a_lost_file_or_ledger_is_made_good(fetch, server, data, damage):
    fetch("fred")
    write_files(data, damage)
    assert (fetch("fred")[0], server.statuses, (data / BILLS).read_bytes()) == (0, [200, 200], OLD)


BAD_REPLIES = {
    "404 Not Found": (status(404), 1),
    "403 Forbidden": (status(403), 1),
    "503 Service Unavailable (3 tries)": (status(503), 3),
    "HTML page": (b"<!DOCTYPE html><title>Sign in</title>", 1),
    "it is empty": (b"", 1),
    "no table of a known layout": (b'{"error": "quota"}\n', 1),
    "holds no values": (b"observation_date,DTB3\n", 1),
    "damaged or cut short": (gzip.compress(NEW * 999)[:-30], 1),
    "cut short or garbled": (lambda handler: handler.answer(200, NEW, {"Content-Length": len(NEW) + 16}), 3),
    "garbled": (
        lambda handler: handler.answer(200, b"%x\r\n%b\r\n" % (len(NEW), NEW), {"Transfer-Encoding": "chunked"}),
        3,
    ),
    "cut short (3 tries)": (lambda handler: handler.answer(200, NEW[:-2]), 3),
    "without a reply": (lambda handler: None, 3),
    "the reply ends on 2020-01-02": (OLD[:-16], 1),
    "the reply has 1 values": (b"observation_date,DTB3\n2020-01-06,1.53\n", 1),
    "TooManyRedirects": (status(302, Location=f"/{BILLS}"), 31),
}


@pytest.mark.parametrize("cause", BAD_REPLIES)
def test_a_bad_reply_replaces_nothing_and_stops_no_other_source(fetch, server, data, cause):
    fetch("fred")
    server.replies[BILLS], tries = BAD_REPLIES[cause]
    code, said = fetch("fred", "cboe")
    assert cause in next(line for line in said.splitlines() if line.startswith(f"failed     {BILLS}"))
    assert (code, server.requests.count(BILLS)) == (1, 1 + tries)
    assert ((data / BILLS).read_bytes(), (data / SPX).read_bytes()) == (OLD, CLOSES)
    assert not list(data.rglob("*.part"))


def test_a_passing_fault_is_waited_out_within_bounds(fetch, server, data, pauses):
    server.replies[BILLS] = [status(500), status(429, **{"Retry-After": 9999}), status(502), OLD]
    assert fetch("fred", "--retries", "3")[0] == 0
    assert ((data / BILLS).read_bytes(), pauses) == (OLD, [1, 30, 4])


def test_silence_a_trickle_and_a_flood_all_end(fetch, server, monkeypatch):
    server.replies[BILLS] = lambda handler: server.closing.wait()
    assert "was silent for 0.05 s (1 try)" in fetch("fred", "--timeout", "0.05", "--retries", "0")[1]
    monkeypatch.setattr(transfer, "TIMEOUTS_PER_FILE", 0)
    assert "to send the file" in fetch("cboe")[1]
    monkeypatch.setattr(transfer, "MAX_BYTES", 10)
    assert "sent over 10 bytes" in fetch("cboe")[1]


def test_a_host_that_is_down_is_tried_for_one_file_only(fetch, pauses):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        code, said = fetch("--mirror", f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert (code, said.count("cannot be reached"), pauses) == (1, 3, [1, 2])


def test_a_silent_host_is_tried_for_one_file_only(fetch, server):
    server.replies = dict.fromkeys(server.replies, lambda handler: server.closing.wait())
    code, said = fetch("--timeout", "0.05", "--retries", "1")
    assert (code, said.count("was silent"), set(server.requests)) == (1, 3, {FACTORS})


def test_the_agent_has_the_form_that_fred_serves(fetch, server):
    def choosy(handler):
        is_served = re.fullmatch(r"python-requests/\S+ tailhouse/\S+ \(\+https://\S+\)", handler.headers["User-Agent"])
        handler.answer(200 if is_served else 403, OLD)

    server.replies[BILLS] = choosy
    assert fetch("fred")[0] == 0


@pytest.mark.parametrize(
    ("contact", "link"),
    [
        ("Risk Desk risk@example.org", ".invalid/no-home-page)"),
        ("https://example.org/risk", "(+https://example.org/risk)"),
    ],
)
def test_the_agent_links_to_the_users_page_or_to_no_ones(fetch, server, monkeypatch, contact, link):
    monkeypatch.setenv("TAILHOUSE_CONTACT", contact)
    server.replies[BILLS] = lambda handler: handler.answer(
        200 if handler.headers["User-Agent"].endswith(link) else 403, OLD
    )
    assert fetch("fred")[0] == 0


def test_the_edition_that_the_page_links_to_comes_before_the_current_file(fetch, server, data, monkeypatch):
    monkeypatch.delenv("TAILHOUSE_MIRROR")
    source = sources.Source(f"{server.address}/current.csv", (BILLS,), f"{server.address}/page")
    monkeypatch.setitem(sources.SOURCES, "fred-md", source)
    server.replies |= {"current.csv": OLD, "monthly/2026-11-md.csv?a=1&b=2": NEW}
    assert "it may be stale" in fetch("fred-md")[1]
    links = ["/monthly/2026-10-md.csv", "/monthly/2026-11-md.csv?a=1&amp;b=2", "/quarterly/2026-12-qd.csv"]
    links.append("http://127.0.0.2/monthly/2027-01-md.csv")
    server.replies["page"] = "".join(f'<a href="{link}">a</a>' for link in links).encode()
    assert ("stale" in fetch("fred-md")[1], (data / BILLS).read_bytes()) == (False, NEW)


def test_redirects_and_compression_are_undone(fetch, server, data):
    server.replies[BILLS] = status(302, Location="/moved")
    server.replies["moved"] = lambda handler: handler.answer(200, gzip.compress(OLD), {"Content-Encoding": "gzip"})
    assert (fetch("fred")[0], (data / BILLS).read_bytes()) == (0, OLD)


@pytest.mark.parametrize(
    ("path", "theirs"),
    [
        (SPX, {"prices/yahoo/^GSPC.csv": "Date,Close\n2020-01-13,3288.129883\n"}),
        (BILLS, {"Macro/fredgraph.csv": "DATE,GDP,dtb3\n2020-01-02,7,1.50\n"}),
        (FACTORS, {"french/F-F_Research_Data_Factors.csv": MONTHS.replace("-8.13", "-8.15")}),
    ],
)
def test_a_users_file_that_disagrees_stands_until_replaced(fetch, data, path, theirs):
    [(their_path, text)] = theirs.items()
    write_files(data, theirs)
    code, said = fetch()
    assert (code, (data / path).exists()) == (0, False)
    assert f"skipped    {path}: it disagrees with your {their_path}" in said
    assert fetch("--replace")[0] == 0
    assert sorted(data_files(data)) == [FACTORS, SPX, BILLS]
    assert [file.read_text() for file in data.glob(f".replaced/*/{their_path}")] == [text]


def test_a_users_file_that_agrees_or_is_unreadable_stays_beside(fetch, data):
    theirs = {"prices/sp500.csv": "Date,Close\n1950-01-03,16.66\n2020-01-13,3288.13\n", "rates/bad.csv": "<html>"}
    write_files(data, theirs)
    assert "3 new" in fetch()[1]
    assert set(data_files(data)) == {FACTORS, SPX, BILLS, *theirs}


def test_a_users_file_of_the_same_name_is_never_lost(fetch, data):
    write_files(data, {BILLS: NEW, SPX: CLOSES.replace(b".13", b".5")})
    assert fetch()[0] == 0
    assert ((data / BILLS).read_bytes(), (data / SPX).read_bytes()) == (NEW, CLOSES)
    assert b"3288.5" in next(data.glob(f".replaced/*/{SPX}")).read_bytes()


def test_a_password_in_an_address_is_neither_shown_nor_stored(fetch, server, data):
    del server.replies[SPX]
    said = fetch("--mirror", server.address.replace("//", "//me:hunter2@"))[1]
    assert "2 new, 1 failed" in said
    assert "hunter2" not in said + (data / ".fetched.json").read_text()


def test_one_fetch_at_a_time(fetch, data):
    data.mkdir()
    with FileLock(data / ".fetched.lock"):
        assert "another fetch" in fetch()[1]


def test_addresses_are_settings(monkeypatch):
    here = "http://127.0.0.1"
    monkeypatch.setenv("TAILHOUSE_MIRROR", f"{here}/all/")
    monkeypatch.setenv("TAILHOUSE_URL_FRED", f"{here}/csv?id={{name}}")
    monkeypatch.setenv("TAILHOUSE_URL_CBOE", f"{here}/indices")
    monkeypatch.setenv("TAILHOUSE_URL_FRED_MD", f"{here}/2026-01.csv")
    addresses = {one.path: one.address for one in sources.downloads()}
    assert addresses[FACTORS] == f"{here}/all/{FACTORS}"
    assert addresses[BILLS] == f"{here}/csv?id=DTB3"
    assert addresses[SPX] == f"{here}/indices/SPX_History.csv"
    assert addresses["macro/current.csv"] == f"{here}/2026-01.csv"


def test_the_manual_names_every_source():
    manual = (Path(__file__).parents[3] / "docs/fetch.md").read_text()
    assert [name for name in sources.SOURCES if f"| `{name}` |" not in manual] == []


def test_tests_run_under_a_switch_that_stops_a_request_before_it_is_sent(fetch, server, monkeypatch):
    monkeypatch.setattr(loopback, "is_loopback", lambda host: False)
    code, said = fetch()
    assert (code, said.count("TAILHOUSE_LOOPBACK_ONLY is set"), server.requests) == (1, 3, [])


def test_the_switch_sees_redirects(fetch, server, monkeypatch):
    monkeypatch.setattr(loopback, "is_loopback", lambda host: not server.requests)
    server.replies[BILLS] = status(302, Location=f"/{SPX}")
    assert (fetch("fred")[0], server.requests) == (1, [BILLS])


@given(st.ip_addresses(v=4), st.from_regex(r"(localhost|127\.0\.0\.1|[a-z]{1,9})\.invalid", fullmatch=True))
def test_only_this_machine_is_spelled_as_loopback(address, name):
    assert loopback.is_loopback(str(address)) == str(address).startswith("127.")
    assert not loopback.is_loopback(name)
