"""Each format, read back by another library."""

import csv
import json
import re
from datetime import date, datetime
from functools import partial
from pathlib import Path

import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tailhouse.export import selection, workbook
from tailhouse.export.stata import variable_names

TABLE = """
    create table t as from (values
        (date '1871-01-01', date '2020-02-29', 'Zé, "x"', 0.1::double + 0.2, 3000000000, true),
        (date '2020-02-01', null, null, null, null, null)
    ) as t (month, date, label, value, count, flag);
    comment on column t.value is 'A loss.'
"""
FORMULAS = [
    "=1+1",
    "+cmd|x",
    "-2+3",
    "@SUM(A1)",
    " =1",
    "\t=1",
    "{=A1}",
    "http://127.0.0.1/",
    "<r>&</r>",
    "-0.243",
    "007",
]
HOSTILE = f"""create table t as select unnest({FORMULAS}) as "=A1", -1.5 as number""".replace("\\t", "\t")
SIMULATED = """
    create table measures_monthly as select measure_id, 1.5 as value from measures;
    create table betas as select 1 as beta;
    create table closes as select 1 as close;
    create schema raw;
    create table raw.raw_stocks (path text);
    create table raw.raw_prices (path text);
    insert into meta.loaded_files (raw_table, path)
    values ('raw_stocks', 'stocks/Simulated/a.csv'), ('raw_prices', 'prices/b.csv');
    insert into meta.models (model, parents, compiled_sql) values
        ('main.betas', ['raw.raw_stocks'], ''), ('main.measures_monthly', ['main.betas'], ''),
        ('main.closes', ['raw.raw_prices'], '');
"""


read_workbook = partial(pd.read_excel, engine="openpyxl")


def sheet_rows(file, sheet=0):
    return list(openpyxl.load_workbook(file).worksheets[sheet].values)


def test_parquet_keeps_types_and_every_digit(export):
    assert export(TABLE, "t", "--format", "parquet") == (0, "Wrote 2 rows to t.parquet.\n")
    assert [tuple(row.values()) for row in pq.read_table("t.parquet").to_pylist()] == [
        (date(1871, 1, 1), date(2020, 2, 29), 'Zé, "x"', 0.1 + 0.2, 3_000_000_000, True),
        (date(2020, 2, 1), None, None, None, None, None),
    ]


def test_csv_is_the_default(export):
    export(TABLE, "T", "--where", "flag -- only these")
    assert Path("t.csv").read_text(encoding="utf-8").splitlines() == [
        "month,date,label,value,count,flag",
        '1871-01-01,2020-02-29,"Zé, ""x""",0.30000000000000004,3000000000,true',
    ]


def test_a_workbook_has_dates_numbers_and_descriptions(export):
    export(TABLE, "t", "l'été/t.XLSX")
    assert sheet_rows("l'été/t.XLSX")[1:] == [
        ("1871-01-01", datetime(2020, 2, 29), 'Zé, "x"', pytest.approx(0.3, rel=1e-15), 3e9, True),
        (datetime(2020, 2, 1), None, None, None, None, None),
    ]
    assert ("value", "A loss.") in sheet_rows("l'été/t.XLSX", 1)


def test_stata_has_dates_months_labels_and_missing_values(export):
    export(TABLE, "t", "t.dta")
    with pd.read_stata("t.dta", iterator=True) as reader:
        first, second = reader.read().values.tolist()
        assert reader.variable_labels()["value"] == "A loss."
    assert first == [datetime(1871, 1, 1), datetime(2020, 2, 29), 'Zé, "x"', 0.1 + 0.2, 3e9, 1]
    assert (second[0], second[2], pd.isna(second).sum()) == (datetime(2020, 2, 1), "", 4)
    assert pd.read_stata("t.dta", convert_dates=False)["month"].tolist() == [-89 * 12, 60 * 12 + 1]


@given(st.lists(st.text(max_size=40) | st.sampled_from(["if", "str9", "a b", "a_b", "x" * 33, "x" * 34]), max_size=15))
def test_stata_names_are_legal_and_distinct(names):
    made = variable_names(names)
    assert len(set(made)) == len(names)
    assert all(re.fullmatch(r"[A-Za-z_]\w{0,31}", name, re.ASCII) and name not in ("if", "str9") for name in made)


@pytest.mark.parametrize(
    ("suffix", "read"),
    [("csv", pd.read_csv), ("parquet", pd.read_parquet), ("xlsx", read_workbook), ("dta", pd.read_stata)],
)
@pytest.mark.parametrize("count", [0, 25])
def test_batches_join_up_in_order(export, monkeypatch, suffix, read, count):
    monkeypatch.setattr(selection, "BATCH_CELLS", 8)
    export(
        f"create view t as select range as n, repeat('é', range + 1) as text from range({count})", "t", f"t.{suffix}"
    )
    assert read(f"t.{suffix}").values.tolist() == [[n, "é" * (n + 1)] for n in range(count)]


def test_formulas_stay_text_in_a_workbook(export):
    export(HOSTILE, "t", "t.xlsx")
    cells = openpyxl.load_workbook("t.xlsx").active["A"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [
        (text, "s", None) for text in ["=A1", *FORMULAS]
    ]


def test_formulas_stay_text_in_csv(export):
    export(HOSTILE, "t")
    with Path("t.csv").open(newline="") as file:
        texts, numbers = zip(*csv.reader(file), strict=True)
    assert list(texts) == [f"'{text}" for text in ["=A1", *FORMULAS[:6]]] + FORMULAS[6:]
    assert set(numbers[1:]) == {"-1.5"}


def test_a_simulated_file_is_marked_before_input_files_lists_it(export):
    stale = "create table input_files as select 'prices/b.csv' as path, false as is_simulated"
    assert "SIMULATED" in export(SIMULATED + stale, "betas")[1]


def test_a_file_that_input_files_calls_real_is_not_marked(export):
    listed = "create table input_files as select 'stocks/not_simulated/a.csv' as path, false as is_simulated"
    code, said = export(SIMULATED.replace("/Simulated/", "/not_simulated/") + listed, "betas")
    assert (code, "SIMULATED" in said) == (0, False)


def test_simulated_rows_are_marked_in_every_format(export):
    assert "SIMULATED" in export(SIMULATED, "measures_monthly")[1]
    assert pd.read_csv("measures_monthly.csv")["is_simulated"].tolist() == [False, True]
    assert "SIMULATED" not in export("", "measures_monthly", "--where", "measure_id = 'real'")[1]
    assert "SIMULATED" not in export("", "closes")[1]
    for suffix in ("csv", "parquet", "xlsx", "dta"):
        export("", "betas", f"b.{suffix}")
    assert Path("b.csv").read_text() == "beta,has_simulated_inputs\n1,true\n"
    assert b"SIMULATED" in pq.read_metadata("b.parquet").metadata[b"warning"]
    assert openpyxl.load_workbook("b.xlsx").active.title == "Simulated data"
    with pd.read_stata("b.dta", iterator=True) as reader:
        assert reader.data_label.startswith("SIMULATED")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["mesures", "old.xlsx"], "Did you mean measures"),
        (["t", "t.sav"], "shows no format"),
        (["t", "old.xlsx", "--where", "1; drop table t"], "is no SQL condition"),
        (["t", "old.xlsx", "--where", "valu > 1"], '"valu" not found'),
        (["t", "old.xlsx"], "do not fit a sheet"),
        (["long", "old.xlsx"], "over 32,767 characters"),
        (["long", "long.dta"], "over 2,045 bytes"),
        (["t", "t.tex"], "LaTeX is for predictive_regressions"),
        (["t", "w.duckdb", "--format", "csv"], "is the warehouse"),
    ],
)
def test_a_mistake_is_one_line_and_spoils_no_file(export, monkeypatch, arguments, cause):
    monkeypatch.setattr(workbook, "MAX_ROWS", 1)
    Path("old.xlsx").write_text("mine")
    code, said = export(f"{TABLE}; create table long as select repeat('x', 40000) as text", *arguments)
    assert (code, said.count("\n")) == (1, 1)
    assert cause in said
    assert (sorted(map(str, Path().iterdir())), Path("old.xlsx").read_text()) == (["old.xlsx", "w.duckdb"], "mine")


def test_every_format_names_the_last_build_that_succeeded(export):
    builds = """; insert into meta.builds (build_id, started_at, succeeded) values
        ('older', '2020-01-01', true), ('1a2b3c4d', '2020-01-02', true), ('failed', '2020-01-03', false)"""
    export(TABLE + builds, "t", "t.csv")
    for suffix in ("parquet", "xlsx", "dta"):
        export(None, "t", f"t.{suffix}")
    assert json.loads(Path("t.csv-metadata.json").read_text())["notes"] == [{"build_id": "1a2b3c4d"}]
    assert pq.read_metadata("t.parquet").metadata[b"build_id"] == b"1a2b3c4d"
    assert sheet_rows("t.xlsx", 1)[-1] == ("Tailhouse build", "1a2b3c4d")
    with pd.read_stata("t.dta", iterator=True) as reader:
        assert reader.data_label == "Tailhouse t, build 1a2b3c4d"
