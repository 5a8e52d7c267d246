"""The commands as a newcomer meets them: installed from a wheel, in an empty folder."""

import io
import os
import re
import shutil
import subprocess
import sys
import zipfile

import duckdb
import numpy as np
import pandas as pd
import pytest

from browser import chromium
from commands import BIN, PAGES, blocks, output_of, run, shell
from harness import PROJECT, Warehouse, small_project, write_files
from servers import web_server
from tailhouse.fetch.sources import SOURCES

FACTORS = ["Mkt-RF", "SMB", "HML", "RF"]
OWN_MEASURES = "date,Is_Simulated,=1+1,{{ 1 / 0 }} <b>\n2020-01-31,1,2,3\n2020-02-29,4,5,6\n2020-03-31,7,8,9\n"
# The docs' commands, but for those that name a publisher or a cluster. The `newcomer` fixture fetches from loopback.
DOCUMENTED = dict.fromkeys(
    line.partition("#")[0].strip()
    for page in PAGES
    for block in blocks(page, "sh").values()
    for line in block.splitlines()
    if re.match(r"dbt |tailhouse (?!fetch)", line)
)


def install(source, site):
    """Install Tailhouse alone into `site`; its dependencies are this environment's."""
    command = [BIN / "uv", "pip", "install", "--python", sys.executable, "--no-deps", "--target", site, source]
    subprocess.run(command, check=True, capture_output=True)
    return shell(site)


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
    installed = install(next(folder.glob("*.whl")), folder / "site")
    # numba checks its cache against the source, so the wheel need not compile what the checkout has compiled.
    for cached in (PROJECT / "src").rglob("*.nb[ic]"):
        copy = folder / "site" / cached.relative_to(PROJECT / "src")
        copy.parent.mkdir(exist_ok=True)
        shutil.copyfile(cached, copy)
    return installed


@pytest.fixture(scope="module")
def newcomer(reference, from_wheel, tmp_path_factory):
    """A project after `init`, `fetch` and `build`."""
    replies = real_files(reference)
    folder = tmp_path_factory.mktemp("home") / "l'été 2020"
    output_of(from_wheel(f'tailhouse init "{folder.name}"', folder.parent))
    with (folder / "dbt_project.yml").open("a") as settings:
        settings.write("  volatility_paths: 1000\n")
    with web_server(replies) as server:
        fetched = from_wheel("tailhouse fetch", folder, TAILHOUSE_MIRROR=server.address)
    assert {line.split()[1].rstrip(":") for line in fetched.stdout.splitlines() if line[:4] == "new "} == replies.keys()
    assert fetched.stdout.count("404 Not Found") == len(server.requests) - len(replies)
    write_files(folder, {"data/measures/mine.csv": OWN_MEASURES})
    summary = output_of(from_wheel("tailhouse build", folder))
    assert "Latest values" in summary
    assert len(summary.splitlines()) < 100
    return Warehouse(folder, folder / "data")


@pytest.mark.slow
def test_fetch_and_build_give_the_real_hellinger_index(newcomer):
    months = "month in ('1929-10-01', '1987-10-01', '2008-10-01', '2013-12-01')"
    values = newcomer.rows(f"select hellinger from measures_monthly_wide where {months} order by month")
    assert [value for (value,) in values] == pytest.approx([0.0630792, 0.0452148, 0.0339326, 0.0062592], abs=1e-7)
    assert newcomer.rows("select distinct is_simulated from measures") == [(False,)]


@pytest.mark.slow
def test_they_give_its_evidence_too(newcomer, from_wheel):
    market = "regression_id = 'hellinger__market_excess_return'"
    fitted = f"select horizon_months from predictive_regressions where {market} and term = 'measure' and status = 'ok'"
    assert sorted(newcomer.rows(fitted)) == [(1,), (3,), (6,), (12,), (24,)]
    assert newcomer.value("select count(*) from replication_scorecard where paper = 'almeida' and verdict = 'matches'")
    from_wheel(f'tailhouse export predictive_regressions t.tex --where "{market}"', newcomer.folder)
    assert "Hellinger tail risk &" in (newcomer.folder / "t.tex").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_report_shows_the_index_and_its_evidence(newcomer, from_wheel):
    output_of(from_wheel("tailhouse report", newcomer.folder))
    file = newcomer.folder / "report.html"
    with chromium() as browser:
        page = browser.open(file)
        assert page.points("history")["Hellinger tail risk"]["1987-10-31"] == pytest.approx(0.0452148, abs=1e-7)
        slopes = """select estimate from predictive_regressions
            where regression_id = 'hellinger__market_excess_return' and term = 'measure' order by horizon_months"""
        drawn = list(page.points("regression")["Slope"].values())
        assert drawn == pytest.approx(newcomer.frame(slopes).estimate.tolist(), 1e-5)
        assert "Matches" in page.choose("figures.verdict", "Matches").texts("#figures-panel td span")
        assert "{{ 1 / 0 }} <b>" in page.texts(".card h3")
        assert page.texts("main [data-mark=Simulated]") == []
        assert (page.complaints(), page.requests()) == ([], [file.as_uri()])


@pytest.fixture(scope="module")
def small(from_wheel, tmp_path_factory):
    """A project with a few days of data, so that every documented build of it is quick."""
    folder = tmp_path_factory.mktemp("small")
    output_of(from_wheel("tailhouse init .", folder))
    months = pd.date_range("2000-01-31", periods=120, freq="ME")
    noise = pd.DataFrame(np.random.default_rng(1).normal(size=(120, 4)), months.strftime("%Y%m"), FACTORS).round(2)
    own = "".join(f"{month:%Y-%m-%d},{month.month}\n" for month in months)
    days = pd.bdate_range("2000-01-03", periods=70).strftime("%Y%m%d")
    portfolios = pd.DataFrame(np.random.default_rng(2).normal(size=(70, 25)), days).add_prefix("P").round(2)
    files = {
        "data/french/25_Portfolios_5x5_Daily.csv": portfolios.to_csv(),
        "data/french/F-F_Research_Data_Factors_daily.csv": portfolios.assign(RF=0.01)[["RF"]].to_csv(),
        "data/french/F-F_Research_Data_Factors.csv": noise.to_csv(),
        "data/measures/mine.csv": f"date,my_fear\n{own}",
        "data/measures/odd.csv": OWN_MEASURES,
        "data/prices/SPX.csv": "Date,Close\n2020-01-02,1\n",
    }
    output_of(from_wheel("tailhouse build", write_files(folder, files)))
    return folder


def test_own_measures_reach_a_spreadsheet_as_text(small, from_wheel):
    output_of(from_wheel("tailhouse export measures_monthly_wide m.xlsx", small))
    sheet = pd.read_excel(small / "m.xlsx", engine="openpyxl", index_col="month")
    assert sheet.loc["2020-02-01", ["is_simulated_", "=1+1", "{{ 1 / 0 }} <b>"]].tolist() == [4, 5, 6]


def test_lineage_reaches_a_file(small, from_wheel):
    assert "prices/" in from_wheel("tailhouse lineage asset_prices_daily.close", small).stdout
    mistaken = from_wheel("tailhouse lineage asset_prices_daily.clos", small)
    assert (mistaken.returncode, mistaken.stderr.count("\n")) == (1, 1)


# A build with another setting checks every model again.
@pytest.mark.parametrize(
    "line", [pytest.param(line, marks=[pytest.mark.slow] * ("build --vars" in line)) for line in DOCUMENTED]
)
def test_a_documented_command_runs_as_printed(small, from_wheel, line):
    output_of(from_wheel(line, small))


def test_part_of_a_warehouse_builds_without_a_project(from_wheel, tmp_path):
    write_files(tmp_path, {"data/prices/A.csv": "Date,Close\n2020-01-02,1\n"})
    assert "START" in output_of(from_wheel("tailhouse build --select +asset_prices_daily --verbose", tmp_path))
    built = Warehouse(tmp_path, None)
    assert built.rows("select asset_id, close from asset_prices_daily") == [("A", 1)]
    assert built.rows("show tables") == [("asset_prices_daily",)]


def test_init_from_a_git_url_makes_a_small_project(tmp_path):
    installed = install(f"git+{PROJECT.as_uri()}", tmp_path / "site")
    output_of(installed("tailhouse init mine", tmp_path))
    files = [name for _, _, names in os.walk(tmp_path / "mine") for name in names]
    assert "dbt_project.yml" in files
    assert len(files) < 25
    assert (tmp_path / "mine/dbt_packages/tailhouse/models/overview.md").exists()
    again = installed("tailhouse init mine", tmp_path)
    assert (again.returncode, again.stderr.count("\n")) == (1, 1)


def test_a_held_warehouse_gives_a_short_message(tmp_path):
    path = small_project(tmp_path, {}) / "held.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute("create table mine as select 1")
        refused = run(BIN / "dbt", "run", folder=tmp_path, TAILHOUSE_DB=str(path))
        assert connection.sql("from mine").fetchall() == [(1,)]
    assert refused.returncode != 0
    assert "Another program has" in refused.stdout
    assert "Traceback" not in refused.stdout + refused.stderr
