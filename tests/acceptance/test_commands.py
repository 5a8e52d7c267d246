"""The commands as a newcomer meets them: installed from a wheel, in an empty folder."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from browser import chromium
from harness import PROJECT, Warehouse, write_files
from servers import web_server
from tailhouse.build.project import PARTS
from tailhouse.fetch.sources import SOURCES

BIN = Path(sys.executable).parent
OWN_MEASURES = "date,Is_Simulated,=1+1,{{ 1 / 0 }} <b>\n2020-01-31,1,2,3\n2020-02-29,4,5,6\n2020-03-31,7,8,9\n"


def run(*command, folder, **environment):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("TAILHOUSE_")}
    settings = inherited | {"TAILHOUSE_LOOPBACK_ONLY": "1", "TAILHOUSE_THREADS": "1"} | environment
    return subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True, check=False)


def install(source, site):
    """Install Tailhouse alone into `site`; its dependencies are this environment's."""
    command = [BIN / "uv", "pip", "install", "--python", sys.executable, "--no-deps", "--target", site, source]
    subprocess.run(command, check=True, capture_output=True)
    return lambda *arguments, folder: run(site / "bin/tailhouse", *arguments, folder=folder, PYTHONPATH=str(site))


def real_files(reference):
    """Real data under the names that its publishers give it."""
    data, samples = reference / "data", reference / "samples"
    files = {path: data / path for source in SOURCES.values() for path in source.paths if (data / path).exists()}
    files |= {
        "macro/KCFSI.csv": samples / "KCFSI.csv",
        "macro/PredictorData.xlsx": samples / "PredictorData2022.xlsx",
        "macro/liq_data.txt": data / "macro/liq_data_1962_2023.txt",
        "rates/feds200628.csv": data / "rates/treasury_zero_yields.csv",
    }
    replies = {path: file.read_bytes() for path, file in files.items()}
    for name in ("25_Portfolios_5x5_Daily", "10_Industry_Portfolios_daily"):
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            archive.write(data / f"french/{name.replace('daily', 'Daily')}.csv", f"{name}.csv")
        replies[f"french/{name}_CSV.zip"] = packed.getvalue()
    closes = pd.read_csv(data / "prices/^GSPC.csv", index_col=0, parse_dates=True)["Close"].rename("SPX")
    return replies | {"prices/SPX_History.csv": closes.to_csv(index_label="DATE", date_format="%m/%d/%Y").encode()}


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([BIN / "uv", "build", "--wheel", "--out-dir", folder, PROJECT], check=True, capture_output=True)
    return install(next(folder.glob("*.whl")), folder / "site")


@pytest.fixture(scope="module")
def newcomer(from_wheel, tmp_path_factory, request):
    """A folder after `fetch` and `build`. Without real data, the server has one small file."""
    replies = {"prices/SPX_History.csv": b"DATE,SPX\n01/13/2020,3288.13\n"}
    if os.environ.get("TAILHOUSE_REFERENCE"):
        replies = real_files(request.getfixturevalue("reference"))
    (folder := tmp_path_factory.mktemp("home") / "l'été 2020").mkdir()
    with web_server(replies) as server:
        fetched = from_wheel("fetch", "--mirror", server.address, folder=folder)
    assert {line.split()[1].rstrip(":") for line in fetched.stdout.splitlines() if line[:4] == "new "} == replies.keys()
    assert fetched.stdout.count("404 Not Found") == len(server.requests) - len(replies)
    write_files(folder, {"data/measures/mine.csv": OWN_MEASURES})
    built = from_wheel("build", "--vars", "{volatility_paths: 1000}", folder=folder)
    assert built.returncode == 0, built.stdout + built.stderr
    return Warehouse(folder, folder / "data")


def test_fetch_and_build_give_the_real_hellinger_index(reference, newcomer):
    months = "month in ('1929-10-01', '1987-10-01', '2008-10-01', '2013-12-01')"
    values = newcomer.rows(f"select hellinger from measures_monthly_wide where {months} order by month")
    assert [value for (value,) in values] == pytest.approx([0.0630792, 0.0452148, 0.0339326, 0.0062592], abs=1e-7)
    assert newcomer.rows("select distinct is_simulated from measures") == [(False,)]


def test_they_give_its_evidence_too(reference, newcomer, from_wheel):
    market = "regression_id = 'hellinger__market_excess_return'"
    fitted = f"select horizon_months from predictive_regressions where {market} and term = 'measure' and status = 'ok'"
    assert sorted(newcomer.rows(fitted)) == [(1,), (3,), (6,), (12,), (24,)]
    assert newcomer.value("select count(*) from replication_scorecard where paper = 'almeida' and verdict = 'matches'")
    from_wheel("export", "predictive_regressions", "t.tex", "--where", market, folder=newcomer.folder)
    assert "Hellinger tail risk &" in (newcomer.folder / "t.tex").read_text(encoding="utf-8")


def test_the_report_shows_the_index_and_its_evidence(reference, newcomer, from_wheel):
    reported = from_wheel("report", folder=newcomer.folder)
    assert reported.returncode == 0, reported.stderr
    file = newcomer.folder / "report.html"
    with chromium() as browser:
        page = browser.open(file)
        [index] = page.traces("history")
        assert index["name"] == "Hellinger tail risk"
        assert index["y"][index["x"].index("1987-10-01")] == pytest.approx(0.0452148, abs=1e-7)
        slopes = """select estimate from predictive_regressions
            where regression_id = 'hellinger__market_excess_return' and term = 'measure' order by horizon_months"""
        assert page.traces("predictability")[0]["y"] == pytest.approx(newcomer.frame(slopes).estimate.tolist(), 1e-5)
        assert "matches" in page.texts("#scorecard td")
        assert "{{ 1 / 0 }} <b>" in page.texts(".card h3")
        assert (page.texts("main .simulated"), page.complaints(), page.requests()) == ([], [], [file.as_uri()])


def test_own_measures_reach_a_spreadsheet_as_text(newcomer, from_wheel):
    exported = from_wheel("export", "measures_monthly_wide", "m.xlsx", folder=newcomer.folder)
    assert exported.returncode == 0, exported.stderr
    sheet = pd.read_excel(newcomer.folder / "m.xlsx", engine="openpyxl", index_col="month")
    assert sheet.loc["2020-02-01", ["is_simulated_", "=1+1", "{{ 1 / 0 }} <b>"]].tolist() == [4, 5, 6]


def test_lineage_reaches_a_fetched_file(newcomer, from_wheel):
    assert "prices/" in from_wheel("lineage", "asset_prices_daily.close", folder=newcomer.folder).stdout
    mistaken = from_wheel("lineage", "asset_prices_daily.clos", folder=newcomer.folder)
    assert (mistaken.returncode, mistaken.stderr.count("\n")) == (1, 1)


def test_init_from_a_git_url(tmp_path):
    tailhouse = install(f"git+{PROJECT.as_uri()}", tmp_path / "site")
    assert tailhouse("init", "mine", folder=tmp_path).returncode == 0
    assert all((tmp_path / "mine" / part).exists() for part in PARTS)
    again = tailhouse("init", "mine", folder=tmp_path)
    assert (again.returncode, again.stderr.count("\n")) == (1, 1)


def test_a_held_warehouse_gives_a_short_message(tmp_path):
    path = tmp_path / "held.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("create table mine as select 1")
        options = [f"--{name}-path={tmp_path}" for name in ("target", "log")]
        refused = run(BIN / "dbt", "run", *options, folder=PROJECT, TAILHOUSE_DB=str(path))
        assert connection.sql("from mine").fetchall() == [(1,)]
    assert refused.returncode != 0
    assert "Another program has" in refused.stdout
    assert "Traceback" not in refused.stdout + refused.stderr
