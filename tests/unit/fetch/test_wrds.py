"""`tailhouse fetch wrds` against a real PostgreSQL on loopback that has the vendors' schemas."""

from datetime import date
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from harness import load_raw, write_files
from servers import postgres
from tailhouse.cli import main
from tailhouse.fetch import loopback
from tailhouse.fetch import postgres as client
from tailhouse.fetch.wrds_datasets import DATASETS
from tailhouse.readers.discovery import data_files

QUOTES = "options/wrds/opprcd_SPX_{}.parquet".format


@pytest.fixture(scope="module")
def server():
    with postgres() as running:
        running.admin.execute(Path(__file__).with_name("wrds.sql").read_text(encoding="utf-8"))
        yield running


@pytest.fixture
def data(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def fetch(server, data, tmp_path, monkeypatch, capsys):
    """The login is known from a password file alone."""
    passfile = tmp_path / "pgpass"
    passfile.write_text("".join(f"127.0.0.1:*:wrds:{user}:open\\:sesame\n" for user in ("scholar", "student")))
    passfile.chmod(0o600)
    settings = {"PGHOST": "127.0.0.1", "PGPORT": server.port, "PGPASSFILE": passfile, "TAILHOUSE_DATA": data}
    for name, value in settings.items():
        monkeypatch.setenv(name, str(value))

    def run(*arguments):
        code = main(["fetch", "wrds", *arguments])
        return code, "".join(capsys.readouterr())

    return run


def test_one_login_pulls_everything_and_the_readers_read_it_exactly(fetch, server, data):
    logins = server.logins("scholar")
    code, said = fetch(*DATASETS)
    assert (code, server.logins("scholar") - logins) == (0, 1), said
    assert "sesame" not in said + (data / ".fetched.json").read_text()

    raw = load_raw(data)
    assert raw.sql("select count(*) from raw_files").fetchall() == [(said.count("new  "),)]
    assert raw.sql("select path from meta.loaded_files where row_count = 0 or len(rejections) > 0").fetchall() == []
    assert raw.sql(
        "select format, frequency, ret, count(*) from raw_crsp_prices group by all order by all"
    ).fetchall() == [
        ("ciz", "daily", -0.012345, 10),
        ("ciz", "monthly", 0.02, 8),
        ("legacy", "daily", 0.01, 10),
        ("legacy", "monthly", 0.03, 8),
    ]
    quotes = "select secid, bid, forward, min(date), count(*) from raw_option_quotes group by all"
    assert raw.sql(quotes).fetchall() == [(108105, 0.1 + 0.2, None, date(2019, 12, 27), 500)]
    assert raw.sql("select tier, spread, count(*) from raw_cds_quotes group by all").fetchall() == [
        ("SNRFOR", 0.0125, 12)
    ]
    assert pq.read_table(data / "cds/wrds/cds_2019.parquet")["shortname"][0].as_py() == 'Zé "Z", Inc.\nEast'
    assert pq.read_table(data / "stocks/wrds/stksecurityinfohist.parquet")["ticker"].to_pylist() == ["NA", "NA"]


def test_a_break_leaves_whole_files_and_the_next_run_resumes(fetch, server, data, monkeypatch):
    monkeypatch.setattr(client, "BLOCK_BYTES", 2000)
    logins = server.logins("scholar")
    server.admin.execute("update line set is_down = true")
    try:
        code, said = fetch("optionmetrics", "markit")
    finally:
        server.admin.execute("update line set is_down = false")
    assert (code, server.logins("scholar") - logins) == (1, 1)
    assert "broke. Run the same command again" in said
    assert [file.name for file in data.rglob("*opprcd*")] == ["opprcd_SPX_2019.parquet"]

    code, said = fetch("optionmetrics")
    assert code == 0
    assert f"unchanged  {QUOTES(2019)}\n" in said
    assert f"new        {QUOTES(2020)}: 200 rows" in said
    assert pq.ParquetFile(data / QUOTES(2020)).num_row_groups > 3


def test_an_unfinished_year_is_pulled_again_and_a_finished_one_on_request(fetch, server, data):
    def prices(year):
        return set(pq.read_table(data / f"stocks/wrds/dsf_{year}.parquet")["prc"].to_pylist())

    fetch("crsp-legacy")
    server.admin.execute("update crsp.dsf set prc = 7")
    fetch("crsp-legacy")
    assert (prices(2019), prices(2020)) == ({-12.5}, {7})
    fetch("crsp-legacy", "--refresh")
    assert prices(2019) == {7}


def test_years_and_underlyings_are_chosen(fetch, data):
    assert fetch("optionmetrics", "--underlyings", "spy,7", "--first-year", "2020", "--last-year", "2020")[0] == 0
    assert sorted(file.stem for file in data.rglob("opprcd*")) == ["opprcd_7_2020", "opprcd_SPY_2020"]
    assert "the secids 6, 7 for ZZ" in fetch("optionmetrics", "--underlyings", "ZZ")[1]
    assert "no secid for X';--" in fetch("optionmetrics", "--underlyings", "x';--")[1]


def test_a_missing_subscription_is_said_and_stops_no_other(fetch, data):
    code, said = fetch("--user", "student")
    assert (code, list(data_files(data))) == (1, ["cds/wrds/cds_2019.parquet"])
    assert "no subscription to OptionMetrics' IvyDB US (permission denied for schema optionm)" in said
    assert "3 failed, 1 new" in said


def test_a_changed_table_is_refused_only_if_it_is_needed(fetch, server, data):
    renames = "alter table crsp.tfz_mth_fb rename {} to {}; alter table crsp.{} rename to {}"
    server.admin.execute(renames.format("tmnomprc", "other", "dsi", "gone"))
    try:
        said = fetch("fama-bliss", "crsp-legacy")[1]
    finally:
        server.admin.execute(renames.format("other", "tmnomprc", "gone", "dsi"))
    assert "crsp.tfz_mth_fb lacks columns that are needed" in said
    assert "1 failed, 7 new, 1 skipped" in said


def test_days_that_the_user_has_are_left_to_the_users_files(fetch, data):
    def days(path, column="date"):
        return sorted({day.day for day in pq.read_table(data / path)[column].to_pylist()})

    chain = "underlying,quotedate,expiration,type,strike,bid,ask\n{},2019-12-{},2020-03-20,put,2005,9,10\n".format
    theirs = {
        "options/spx.csv": chain("SPX", 30),
        "options/other.csv": chain("QQQ", 27),
        "stocks/mine.csv": "PERMNO,DlyCalDt,DlyRet\n10001,2019-12-31,0.5\n",
        "stocks/gone.csv": "permno,delistingdt,delret\n10002,2020-03-03,-0.5\n",
    }
    write_files(data, theirs)
    said = fetch("crsp", "optionmetrics")[1]
    assert "your stocks/gone.csv holds this table" in said
    assert days(QUOTES(2019)) == [27, 31]
    assert days("stocks/wrds/dsf_v2_2019.parquet", "dlycaldt") == [27, 30]
    assert days("stocks/wrds/msf_v2_2019.parquet", "mthcaldt") == [29, 31]
    write_files(data, {"options/spx.csv": None})
    fetch("optionmetrics")
    assert days(QUOTES(2019)) == [27, 30, 31]


def test_a_wrong_password_is_a_short_message_that_does_not_show_it(fetch, monkeypatch):
    monkeypatch.setenv("PGPASSWORD", "hunter2")
    code, said = fetch()
    assert (code, said.count("\n")) == (1, 2)
    assert "password authentication failed" in said
    assert "hunter2" not in said


@pytest.mark.parametrize("mistake", [["compustat"], ["--first-year", "96"], ["--underlyings", ","]])
def test_a_mistake_costs_no_login(fetch, server, mistake):
    logins = server.logins("scholar")
    assert (fetch(*mistake)[0], server.logins("scholar")) == (1, logins)


def test_tests_run_under_a_switch_that_stops_a_login(fetch, server, monkeypatch):
    monkeypatch.setattr(loopback, "is_loopback", lambda host: False)
    logins = server.logins("scholar")
    assert "TAILHOUSE_LOOPBACK_ONLY is set" in fetch()[1]
    assert server.logins("scholar") == logins


def test_the_default_settings_ask_for_encryption():
    settings = client.connection_settings("me")
    assert [settings[name] for name in ("port", "dbname", "sslmode", "user")] == ["9737", "wrds", "require", "me"]
