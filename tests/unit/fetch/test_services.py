"""`tailhouse fetch tiingo` and `sec`, against a server on loopback and a clock that the tests move."""

import json
from datetime import UTC, date, datetime
from itertools import pairwise

import pytest

from harness import load_raw, write_files
from servers import web_server
from tailhouse.cli import main
from tailhouse.fetch import rounds, sec, sources, tiingo
from tailhouse.readers.discovery import data_files

KEY = "0123456789abcdef"
HEADER = "date,close,volume,adjClose,divCash,splitFactor\n"
PRICES = f"{HEADER}2020-01-31,40,1,19,0,1\n2020-02-28,44,1,21,0,1\n2020-03-02,22,1,21,0,2\n2020-03-31,25,1,24,0,1\n"
COMPANIES = "files/company_tickers.json"
SUBMISSIONS, FACTS = "submissions/CIK{:010}.json".format, "api/xbrl/companyfacts/CIK{:010}.json".format


def prices_of(ticker):
    return f"tiingo/daily/{ticker}/prices?startDate=1950-01-01&format=csv"


def answer(status, body=b""):
    return lambda handler: handler.answer(status, body, {"Content-Length": len(body)})


def reported(unit, *facts):
    names = ("end", "filed", "val", "form")
    return {"units": {unit: [dict(zip(names, (*fact, "10-Q"), strict=False)) for fact in facts]}}


BANK = {
    "dei": {"EntityCommonStockSharesOutstanding": reported("shares", ("2020-02-10", "2020-02-20", 1000))},
    "us-gaap": {
        "Assets": reported(
            "USD",
            ("2019-12-31", "2020-02-20", 900),
            ("2019-12-31", "2020-05-05", 900),
            ("2019-12-31", "2020-08-05", 950),
            ("2018-12-31", "2019-04-01", 7, "20-F"),
        ),
        "StockholdersEquity": reported("USD", ("2019-12-31", "2020-02-20", 80), ("2017-12-31", "2020-02-20", 60)),
    },
}


class Clock:
    """Stands in for the module `time`."""

    def __init__(self):
        self.now = datetime(2024, 3, 6, 12, tzinfo=UTC).timestamp()

    def time(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    moved = Clock()
    for module in (rounds, sec, tiingo):
        monkeypatch.setattr(module, "time", moved)
    return moved


@pytest.fixture
def server(monkeypatch):
    listed = [{"cik_str": cik, "ticker": ticker} for cik, ticker in ((7, "ZZ-B"), (7, "ZZ-A"), (8, "AA"))]
    documents = {COMPANIES: dict(enumerate(listed)), SUBMISSIONS(7): {"sic": "6021"}, FACTS(7): {"facts": BANK}}
    documents[SUBMISSIONS(8)] = {"sic": "0100"}
    replies = {path: json.dumps(document).encode() for path, document in documents.items()}
    with web_server(replies | {prices_of(one): PRICES.encode() for one in ("AA", "BB", "CC", "ZZ-B")}) as running:
        for name in ("TAILHOUSE_URL_TIINGO", "TAILHOUSE_URL_SEC"):
            monkeypatch.setenv(name, running.address)
        monkeypatch.setenv("TIINGO_API_KEY", KEY)
        monkeypatch.setenv("TAILHOUSE_CONTACT", "Risk Desk\nrisk@example.org")
        yield running


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TAILHOUSE_DATA", str(tmp_path))
    return tmp_path


@pytest.fixture
def fetch(server, data, clock, capsys):
    """Every run also checks that the key is in no message, address or file."""

    def run(command):
        server.requests.clear()
        code, said = main(["fetch", *command.split()]), "".join(capsys.readouterr())
        stored = [file.read_text() for file in data.rglob("*") if file.is_file()]
        assert KEY not in "".join([said, *server.requests, *stored])
        return code, said

    return run


def test_holdings_without_prices_and_named_tickers_are_fetched(fetch, server, data):
    holdings = "ticker,weight\naa,0.3\nzz.b,0.2\nOWN,0.2\nCash,0.2\n../../x?y,0.1\n"
    write_files(data, {"portfolios/mine.csv": holdings, "prices/OWN.csv": "date,close\n2020-01-31,1\n"})
    code, said = fetch("tiingo --tickers bb")
    assert (code, server.requests) == (0, [prices_of(one) for one in ("AA", "BB", "ZZ-B")])
    assert "this holding is not a ticker" in said
    closes = load_raw(data).sql("select close from raw_prices where symbol = 'ZZ-B' order by date").fetchall()
    assert closes == [(19,), (21,), (21,), (24,)]


def test_a_ticker_fetched_once_is_kept_up_and_its_adjusted_history_replaced(fetch, server, data):
    fetch("tiingo --tickers AA")
    server.replies[prices_of("AA")] = revised = PRICES.replace(",19,", ",18,").encode()
    assert (fetch("tiingo")[0], (data / "prices/tiingo/AA.csv").read_bytes()) == (0, revised)


def test_the_key_goes_to_tiingo_alone(fetch, server):
    seen = []

    def noting(reply):
        return lambda handler: (seen.append(handler.headers["Authorization"]), reply(handler))

    with web_server({"moved": noting(answer(200, PRICES.encode()))}) as other:
        moved = {"Location": f"{other.address}/moved", "Content-Length": 0}
        server.replies[prices_of("AA")] = noting(lambda handler: handler.answer(302, b"", moved))
        server.replies[COMPANIES] = noting(answer(200, b"{}"))
        assert (fetch("tiingo sec --tickers AA")[0], seen) == (0, [f"Token {KEY}", None, None])


def test_the_hourly_limit_holds_across_runs_and_the_next_run_resumes(fetch, server, clock, monkeypatch):
    monkeypatch.setitem(tiingo.LIMITS, tiingo.HOUR, 2)
    code, said = fetch("tiingo --tickers AA,BB,CC")
    assert (code, server.requests) == (1, [prices_of("AA"), prices_of("BB")])
    assert "waiting    prices/tiingo/CC.csv" in said
    clock.sleep(3500)
    assert (fetch("tiingo --tickers AA,BB,CC")[0], server.requests) == (1, [])
    clock.sleep(200)
    assert (fetch("tiingo --tickers AA,BB,CC")[0], server.requests) == (0, [prices_of("CC")])

    clock.sleep(tiingo.DAY)
    start = clock.now
    assert (fetch("tiingo --wait")[0], len(server.requests)) == (0, 3)
    assert tiingo.HOUR <= clock.now - start < 2 * tiingo.HOUR
    assert (fetch("tiingo --paid")[0], len(server.requests)) == (0, 3)


def test_the_monthly_limit_on_tickers_lets_known_ones_through(fetch, server, clock, monkeypatch):
    monkeypatch.setattr(tiingo, "TICKERS_A_MONTH", 1)
    fetch("tiingo --tickers BB")
    clock.sleep(tiingo.DAY)
    code, said = fetch("tiingo --tickers AA")
    assert (code, server.requests, "next month" in said) == (1, [prices_of("BB")], True)


@pytest.mark.parametrize("refusal", [answer(429), answer(200, b"Error: You have run over your hourly allocation.")])
def test_tiingos_own_word_on_the_limit_stops_the_round(fetch, server, data, refusal):
    server.replies[prices_of("BB")] = [refusal, PRICES.encode()]
    code, said = fetch("tiingo --tickers AA,BB,CC")
    assert (code, len(server.requests), list(data_files(data)), "2 waiting" in said) == (
        1,
        2,
        ["prices/tiingo/AA.csv"],
        True,
    )
    assert (fetch("tiingo --tickers AA,BB,CC")[0], server.requests) == (0, [prices_of("CC"), prices_of("BB")])


@pytest.mark.parametrize(
    ("reply", "message", "requests"),
    [
        (answer(401, KEY.encode()), "Tiingo refused the key", 1),
        (answer(404), "Tiingo does not know AA", 2),
        (answer(200, f"Invalid token {KEY}\n".encode()), "Tiingo sent no prices for AA", 2),
        (answer(200, HEADER.encode()), "failed     prices/tiingo/AA.csv", 2),
    ],
)
def test_a_bad_reply_is_named_and_not_kept(fetch, server, data, reply, message, requests):
    server.replies[prices_of("AA")] = reply
    code, said = fetch("tiingo --tickers AA,BB")
    assert (code, message in said, len(server.requests)) == (1, True, requests)
    assert not (data / "prices/tiingo/AA.csv").exists()


@pytest.mark.parametrize(
    ("command", "variables", "message"),
    [
        ("tiingo --tickers AA", {"TIINGO_API_KEY": ""}, "tiingo needs your key"),
        ("tiingo --tickers AA", {"TIINGO_API_KEY": f"{KEY}\nx"}, "characters that no key has"),
        ("sec --tickers AA", {"TAILHOUSE_CONTACT": ""}, "sec needs your name and email"),
        ("tiingo --tickers AA,../B", {}, "'../B' is not a ticker"),
        ("tiingo", {}, "there is no ticker to fetch"),
        ("fred --tickers AA", {}, "--tickers serves only"),
    ],
)
def test_a_mistake_is_named_before_any_request(fetch, server, monkeypatch, command, variables, message):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    code, said = fetch(command)
    assert (code, message in said, server.requests) == (1, True, [])


def test_the_key_is_not_sent_unencrypted_off_this_machine(fetch, server, monkeypatch):
    monkeypatch.setattr(tiingo.loopback, "is_loopback", lambda host: False)
    code, said = fetch("tiingo --tickers AA")
    assert (code, "must start with https://" in said, server.requests) == (1, True, [])


def test_a_plain_fetch_takes_the_services_that_are_set_up(fetch, server, data, monkeypatch):
    for name in list(sources.SOURCES):
        monkeypatch.setitem(sources.SOURCES, name, sources.Source("", ()))
    monkeypatch.delenv("TAILHOUSE_CONTACT")
    write_files(data, {"portfolios/mine.csv": "ticker,weight\nAA,1\n"})
    code, said = fetch("")
    assert (code, server.requests, "skipped    sec: it needs your name" in said) == (0, [prices_of("AA")], True)
    assert (fetch(f"--mirror {server.address}")[0], server.requests) == (0, [])


def test_filings_become_balance_sheets_market_values_and_industry_codes(fetch, data):
    code, said = fetch("tiingo sec --tickers ZZ.B,BB")
    assert (code, "the SEC lists no company for BB" in said) == (0, True)
    code, said = fetch("sec --tickers ZZ-A,AA")
    assert (code, "further listing of 'ZZ-B'" in said, "give no balance sheet" in said) == (0, True, True)
    query = "select ticker, item, date, filed, value from raw_firms where value is not null order by all"
    assert load_raw(data).sql(query).fetchall() == [
        ("ZZ-B", "book_equity", date(2019, 12, 31), date(2020, 2, 20), 80),
        # January has no count of shares yet, and March follows a split of two for one.
        ("ZZ-B", "market_cap", date(2020, 2, 28), None, 44_000),
        ("ZZ-B", "market_cap", date(2020, 3, 31), None, 50_000),
        ("ZZ-B", "total_assets", date(2019, 12, 31), date(2020, 2, 20), 900),
        ("ZZ-B", "total_assets", date(2019, 12, 31), date(2020, 8, 5), 950),
    ]
    assert (data / "stocks/sec/industries.csv").read_text() == "ticker,sic\nAA,100\nZZ-A,6021\nZZ-B,6021\n"


def test_the_sec_is_told_the_contact_and_asked_at_most_ten_times_a_second(fetch, server, clock):
    seen = []
    for path, body in list(server.replies.items()):
        server.replies[path] = lambda handler, body=body: (
            seen.append((clock.now, handler.headers["User-Agent"])),
            answer(200, body)(handler),
        )
    fetch("sec --tickers ZZ-B,AA")
    times, agents = zip(*seen, strict=True)
    assert min(later - earlier for earlier, later in pairwise(times)) >= 0.1
    assert {agent.partition(" ")[2] for agent in agents} == {"Risk Desk risk@example.org"}


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (answer(429), "waiting"),
        (answer(403), "the SEC refused"),
        (b"<html>", "not in the SEC's format"),
        (b"[]", "format"),
    ],
)
def test_a_setback_at_the_sec_loses_nothing_and_is_made_good(fetch, server, data, reply, message):
    server.replies[FACTS(7)] = [reply, server.replies[FACTS(7)]]
    code, said = fetch("sec --tickers ZZ-B")
    assert (code, message in said, list(data_files(data))) == (1, True, ["stocks/sec/industries.csv"])
    assert (fetch("sec --tickers ZZ-B")[0], (data / "firms/sec/ZZ-B.csv").exists()) == (0, True)


def test_a_listed_company_without_a_record_is_a_failure(fetch, server):
    del server.replies[SUBMISSIONS(7)]
    code, said = fetch("sec --tickers ZZ-B")
    assert (code, "has no such document" in said) == (1, True)


def test_real_replies(fetch, server, data, reference):
    def saved(name):
        return (reference / "samples/replies" / name).read_bytes()

    server.replies[COMPANIES] = saved("sec_company_tickers.json")
    server.replies[prices_of("GOOGL")] = saved("tiingo_daily_GOOGL.csv")
    # The saved replies are of three companies, and serve here for one.
    server.replies[SUBMISSIONS(1652044)] = saved("sec_submissions_TSLA.json")
    server.replies[FACTS(1652044)] = saved("sec_companyfacts_SNOW_dei.json")
    assert fetch("tiingo --tickers GOOGL")[0] == 0
    assert load_raw(data).sql("select count(*), min(close) from raw_prices").fetchall() == [(10, 1110.14)]
    write_files(data, {"prices/tiingo/GOOGL.csv": f"{HEADER}2021-05-28,10,1,9,0,1\n2021-06-30,10,1,9,0,1\n"})
    assert fetch("sec")[0] == 0
    assert load_raw(data).sql("select value from raw_firms where value > 0").fetchall() == [(2887e6,), (2961e6,)]
    assert (data / "stocks/sec/industries.csv").read_text() == "ticker,sic\nGOOGL,3711\n"
