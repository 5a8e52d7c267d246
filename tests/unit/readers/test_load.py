"""Files go into a raw table in lots, and the table stores only the columns that they give."""

import pytest

from harness import load_raw, write_files
from tailhouse.readers import load
from tailhouse.readers.discovery import FileFaults, Inventory
from tailhouse.readers.layouts.stock_panel import STOCK_PANEL

CLOSES = "ticker,date,close\nA,2020-01-02,1\nA,2020-01-03,2\n"
WITH_CAPS = "ticker,date,close,market_cap\nB,2020-01-02,3,3e9\nB,2020-01-03,4,4e9\n"
ROWS = "select ticker, close, market_cap from raw_stock_panel order by all"


def update(raw, folder):
    Inventory(folder).into(raw, "raw.raw_files")
    load.read_files(raw.sql("from raw_files"), STOCK_PANEL).into(raw, "raw.raw_stock_panel")


def stored_columns(raw):
    stored = "select name from pragma_table_info('raw_stock_panel') where dflt_value is null"
    return {name for (name,) in raw.sql(stored).fetchall()}


def test_a_later_file_with_another_column_keeps_the_rows_and_the_order_of_columns(tmp_path):
    raw = load_raw(write_files(tmp_path, {"stocks/a.csv": CLOSES}))
    before, stored = raw.sql("describe raw_stock_panel").fetchall(), stored_columns(raw)
    update(raw, write_files(tmp_path, {"stocks/b.csv": WITH_CAPS}))
    assert raw.sql(ROWS).fetchall() == [("A", 1, None), ("A", 2, None), ("B", 3, 3e9), ("B", 4, 4e9)]
    assert raw.sql("describe raw_stock_panel").fetchall() == before
    assert len(stored_columns(raw)) == len(stored) + 1 < len(before)


@pytest.mark.parametrize("bytes_a_lot", [1, 10**6])
def test_a_bad_file_is_named_and_leaves_the_rest_of_its_lot_loaded(tmp_path, monkeypatch, bytes_a_lot):
    monkeypatch.setattr(load, "BYTES_A_LOT", bytes_a_lot)
    raw = load_raw(write_files(tmp_path, {"stocks/a.csv": CLOSES}))
    bad = "ticker,date,close,sic\nC,2020-01-02,1e200,1\nC,2020-01-03,1e200,1\n"
    with pytest.raises(FileFaults, match=r"^Cannot read stocks/bad\.csv: none of its rows"):
        update(raw, write_files(tmp_path, {"stocks/b.csv": WITH_CAPS, "stocks/bad.csv": bad, "stocks/c.csv": CLOSES}))
    assert [ticker for ticker, *_ in raw.sql(ROWS).fetchall()] == list("AAAABB")
    assert len(raw.sql("from meta.loaded_files").fetchall()) == 3


@pytest.mark.parametrize("bytes_a_lot", [1, 10**6])
def test_the_first_rejected_row_keeps_the_rows_before_it_and_is_explained(tmp_path, monkeypatch, bytes_a_lot):
    monkeypatch.setattr(load, "BYTES_A_LOT", bytes_a_lot)
    raw = load_raw(write_files(tmp_path, {"stocks/a.csv": CLOSES}))
    assert "rejection" not in stored_columns(raw)
    damaged = "ticker,date,close\nC,2020-01-02,5\nC,2020-01-03,five\n"
    update(raw, write_files(tmp_path, {"stocks/b.csv": WITH_CAPS, "stocks/c.csv": damaged, "stocks/d.csv": CLOSES}))
    assert [ticker for ticker, *_ in raw.sql(ROWS).fetchall()] == list("AAAABBCC")
    explained = "select path, rejection, rejected_text from raw_stock_panel where rejection is not null"
    assert raw.sql(explained).fetchall() == [("stocks/c.csv", "close is not a number", "five")]
    assert raw.sql("select row_count from meta.loaded_files order by path").fetchall() == [(2,), (2,), (1,), (2,)]


def test_grouping_no_rows_by_a_column_that_is_not_stored_gives_no_row(tmp_path):
    raw = load_raw(write_files(tmp_path, {"stocks/a.csv": CLOSES}))
    grouped = "select lower(exchange), sic, count(*) from raw_stock_panel where close > {} group by all"
    assert raw.sql(grouped.format(9)).fetchall() == []
    assert raw.sql(grouped.format(0)).fetchall() == [(None, None, 2)]
