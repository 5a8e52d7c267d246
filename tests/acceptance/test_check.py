"""`tailhouse check` names every file and fault, and agrees with the build about whether it would stop."""

import pytest

from harness import BuildError, write_files
from tailhouse import cli
from tailhouse.build.project import init
from tailhouse.readers import load

GOOD = {
    "prices/spx_d.csv": "Data,Zamkniecie\n2021-03-15,10\n2021-03-16,11\n2021-03-17,soon\n",
    "measures/mine.csv": "date,fear\n2021Q1,1\n",
    "files.yml": "measures: {simulated: true, real_time: true}\n",
}


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """check(folder) runs the command on `data` and the warehouse in that folder, and gives its status and output."""
    monkeypatch.chdir(tmp_path)

    def run(folder, *arguments):
        monkeypatch.setenv("TAILHOUSE_DATA", str(folder / "data"))
        monkeypatch.setenv("TAILHOUSE_DB", str(folder / "tailhouse.duckdb"))
        return cli.main(["check", *arguments]), capsys.readouterr().out

    return run


def test_a_line_for_each_file_and_none_is_read_twice(check, tmp_path, monkeypatch):
    write_files(tmp_path / "data", GOOD)
    status, said = check(tmp_path)
    assert status == 0
    assert (
        "prices/spx_d.csv: prices; SPX; 2021-03-15 to 2021-03-16; 2 rows, 1 rejected (close is not a number); prices; "
        "feeds asset_prices_daily"
    ) in said
    assert "note: the column 'Data' holds dates" in said
    assert not (tmp_path / "tailhouse.duckdb").exists()
    monkeypatch.delattr(load, "open_listed")
    assert check(tmp_path) == (0, said)


def test_every_fault_at_once(check, tmp_path):
    init(tmp_path)
    with (tmp_path / "seeds/indicator_specs.csv").open("a") as spec:
        spec.write("mine,first\n")
    chain = "underlying,date,expiry,type,strike,bid,ask\nZZ,2021-03-15,2021-04-16,"
    faulty = {
        "macro/unknown.csv": "a,b\n1,2\n",
        "rates/unclear.csv": "date,DTB3\n01/02/2021,1\n",
        "prices/^GSPC.csv": "Date,Close\n2021-03-16,12\n",
        "cds/a.csv": "date,ticker,5Y\n2021-03-15,ZZ,7\n",
        "options/a.csv": f"{chain}X,10,1,2\n",
        "stocks/a.csv": "ticker,date,close\nZZ,2021-03-15,1\nZZ,2021-03-15,2\n",
    }
    write_files(tmp_path / "data", GOOD | faulty)
    status, said = check(tmp_path, "--vars", "cds_teir: x")
    assert status == 1
    for fault in [
        "cds_teir",
        "seeds/indicator_specs.csv: line 2",
        "macro/unknown.csv: no table of a known layout",
        "rates/unclear.csv: every date",
        "disagree on close for SPX, 2021-03-16: 11.0 and 12.0",
        "cds/a.csv: its median spread, 7",
        "options/a.csv has the option type X",
        "Two rows of stocks/a.csv disagree",
    ]:
        assert said.count(fault) == 1, fault


def test_after_a_build(build, check, monkeypatch):
    built = build(GOOD, "+stg_prices__closes +stg_measures__values")
    marked = "select bool_or(is_simulated) from staging.stg_measures__values"
    assert built.value(marked)
    with monkeypatch.context() as patch:
        patch.delattr(load, "open_listed")
        assert check(built.folder)[0] == 0

    # The new file is compared with rows that only the warehouse has been asked for.
    built.write({"prices/SPX.csv": "Date,Close\n2021-03-16,12\n", "files.yml": ""})
    status, said = check(built.folder)
    with pytest.raises(BuildError, match="disagree on close") as stop:
        built.run("+stg_prices__closes +stg_measures__values")
    assert status == 1
    assert said.splitlines()[-1] in str(stop.value)
    assert not built.value(marked)
