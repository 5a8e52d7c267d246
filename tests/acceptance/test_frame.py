"""What every subject relies on: inputs, the spine and the demo."""

from datetime import date

import pytest

from harness import BuildError, Warehouse, own_project, write_files

PRICES = "Date,Close\n2020-01-02,1\n2020-01-03,2\n"


def test_every_mart_column_is_described(demo):
    query = "from duckdb_columns() where schema_name = 'main' and not internal and comment is null"
    assert demo.rows(f"select table_name, column_name {query}") == []


def test_the_demo_is_marked_as_simulated(demo):
    assert demo.value("select is_simulated from measures where measure_id = 'hellinger'")
    assert demo.value("select count(*) from rejected_rows") == 0
    assert not demo.value("select bool_or(is_simulated) from asset_prices_daily")


def test_real_data_is_not_marked_as_simulated(real):
    assert real.rows("select distinct is_simulated from measures") == [(False,)]


def test_the_file_opens_in_duckdb_1(demo):
    assert demo.value("select tags['storage_version'] from duckdb_databases() where not internal") == "v1.0.0+"


def test_small_files_build_everything_and_the_summary_says_what_is_there_and_missing(build, capsys):
    momentum = "Prose\n\n,Mom\n202001, 1.50\n202002,-99.99\n202003,abc\n\nAnnual Factors:\n,Mom\n2020, 7.00"
    measures = {
        "measures/days.csv": "date,running,ended\n2020-01-30,1,4\n2020-01-31,2,4\n2020-02-03,3,\n",
        "measures/young.csv": "date,young\n2020-01-02,5\n2020-01-03,6\n",
    }
    built = build({"french/F-F_Momentum_Factor.csv": momentum, **measures})
    summary = capsys.readouterr().out
    assert built.rows("select frequency, date, total_return from staging.stg_french__returns order by all") == [
        ("annual", date(2020, 1, 1), 0.07),
        ("monthly", date(2020, 1, 1), 0.015),
        ("monthly", date(2020, 2, 1), None),
    ]
    assert built.rows("from rejected_rows") == [("french/F-F_Momentum_Factor.csv", "value is not a number", 1, "abc")]
    assert built.rows("from hellinger_monthly") == []
    assert "Add French's daily 25 portfolios" in summary
    assert "1 rejected" in summary
    latest = summary.partition("Latest values\n")[2].partition("\n\n")[0]
    assert [line.split()[:3] for line in latest.splitlines()] == [
        ["ended", "4", "2020-01"],
        ["running", "3", "2020-02-03"],
        ["young", "6", "2020-01-03"],
    ]


def test_a_users_rows_that_match_nothing_are_named(build, tmp_path):
    rows = {
        "volatility_specs": "fit,GLDD,tarch,zero,latest,,,\n",
        "regression_specs": "t,my_faer,vix,1,,,full,false,false,\n",
    }
    files = {"prices/GLD.csv": PRICES, "measures/mine.csv": "date,my_fear\n2020-01-31,1\n"}
    built = build(files, "+int_unmatched_specs +int_evidence_series", project=own_project(tmp_path, rows))
    assert built.rows("select name, nearest from intermediate.int_unmatched_specs order by all") == [
        ("GLDD", "GLD"),
        ("my_faer", "my_fear"),
    ]
    for row, message in (
        ("t,all,vix,1,indx,,full,false,false,", "the test t names 'indx'.*indicator_specs"),
        ("t,all,vix,1,trailing_return,,full,false,false,", "treats vix as a return"),
    ):
        header = (tmp_path / "seeds/regression_specs.csv").read_text().partition("\n")[0]
        write_files(tmp_path, {"seeds/regression_specs.csv": f"{header}\n{row}\n"})
        with pytest.raises(BuildError, match=message):
            built.run("int_regression_trials")


def test_a_variant_cannot_take_another_measures_id(demo, tmp_path):
    twice = "insert into intermediate.int_hellinger_measures (measure_id) values ('catfin')"
    with pytest.raises(BuildError, match="Two measures have the id catfin"):
        demo.with_planted(twice, tmp_path).run("measures", extra=["--full-refresh"])


def test_identical_duplicates_collapse_and_others_name_both_files(build):
    built = build({"prices/^GSPC.csv": PRICES, "prices/more/sp500.csv": PRICES}, "+asset_prices_daily")
    assert built.rows("select asset_id, close from asset_prices_daily") == [("SPX", 1), ("SPX", 2)]
    with pytest.raises(BuildError, match=r"\^GSPC.csv and prices/more/sp500.csv disagree on close for SPX, 2020-01-03"):
        built.write({"prices/more/sp500.csv": PRICES.replace(",2\n", ",3\n")}).run("+asset_prices_daily")


def test_a_file_that_disagrees_with_itself_is_named_once(build):
    with pytest.raises(BuildError, match=r"Two rows of prices/A\.csv disagree on close for A, 2020-01-03"):
        build({"prices/A.csv": PRICES + "2020-01-03,3\n"}, "+stg_prices__closes")


def test_a_revised_file_rebuilds_its_old_dates(build):
    built = build({"prices/A.csv": PRICES, "prices/B.csv": PRICES}, "+asset_prices_daily")
    assert built.run("+asset_prices_daily").outcomes["asset_prices_daily"] == "UNCHANGED"
    built.write({"prices/A.csv": PRICES.replace(",1\n", ",7\n"), "prices/B.csv": None}).run("+asset_prices_daily")
    assert built.rows("select asset_id, close from asset_prices_daily") == [("A", 7), ("A", 2)]


def test_a_bad_file_gives_a_message_without_a_traceback(build):
    with pytest.raises(BuildError, match=r"prices/A.csv: it is an HTML page") as failure:
        build({"prices/A.csv": "<html>Too many requests</html>"}, "raw_files")
    assert "Traceback" not in str(failure.value)


@pytest.mark.parametrize(("folder", "problem"), [("absent", "is not a folder"), (".", "holds no data files")])
def test_a_data_folder_that_is_set_must_hold_files(tmp_path, tmp_path_factory, folder, problem):
    with pytest.raises(BuildError, match=problem):
        Warehouse(tmp_path_factory.mktemp("warehouse"), tmp_path / folder).run("raw_files")
