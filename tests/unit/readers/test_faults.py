"""Damaged, unfinished and oversized files: rows or a clear error, and never a crash."""

import gzip
import io
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from harness import load_raw, write_files
from tailhouse.errors import UserError
from tailhouse.readers import casts, load
from tailhouse.readers.files import limits, sheets
from tailhouse.readers.registry import LAYOUTS

DAYS = pd.bdate_range("2000-01-03", periods=3000)
TABLE = pd.DataFrame({"Date": DAYS.date, "Close": range(1, len(DAYS) + 1)})
TEXT = TABLE.to_csv(index=False).encode()


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**cells):
    book = openpyxl.Workbook()
    for row in [["Date", "Close"], ["2020-01-02", 1]]:
        book.active.append(row)
    for address, value in cells.items():
        book.active[address] = value
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def sharing_one_text(length, rows):
    """A workbook in which every row's ticker is the same long text, stored once."""
    with zipfile.ZipFile(io.BytesIO(workbook(C1="Ticker", C2="x" * length))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    parts["xl/sharedStrings.xml"] = b"<sst><si><t>" + b"x" * length + b"</t></si></sst>"
    cells = "".join(f'<row r="{row}"><c r="C{row}" t="s"><v>0</v></c></row>' for row in range(3, rows)).encode()
    tab = "xl/worksheets/sheet1.xml"
    return zipped(parts | {tab: parts[tab].replace(b"</sheetData>", cells + b"</sheetData>")})


def parquet_sharing_one_text(length, rows):
    tickers = pa.DictionaryArray.from_arrays([0] * rows, ["x" * length])
    table = pa.Table.from_pandas(TABLE[:rows]).append_column("Ticker", tickers)
    pq.write_table(
        table, buffer := io.BytesIO(), compression="zstd", store_schema=False, dictionary_pagesize_limit=1 << 30
    )
    return buffer.getvalue()


WHOLE = {
    "A.csv.gz": lambda: gzip.compress(TEXT),
    "A.zip": lambda: zipped({"A.csv": TEXT}),
    "A.parquet": TABLE.to_parquet,
    "A.xlsx": workbook,
}


@pytest.mark.parametrize("name", WHOLE)
@pytest.mark.parametrize("share", [0.01, 0.5, 0.999])
def test_a_file_cut_short_is_refused(read, name, share):
    whole = WHOLE[name]()
    with pytest.raises(UserError, match=f"prices/{name}: it is damaged or cut short"):
        read({f"prices/{name}": whole[: int(share * len(whole))]})


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells who is writing a file")
def test_a_file_that_is_open_for_writing_waits_until_it_is_whole(tmp_path):
    folder = write_files(tmp_path, {"prices/A.csv": "Date,Close\n2020-01-02,12"})
    with (folder / "prices/A.csv").open("a") as download:
        with pytest.raises(UserError, match=r"prices/A\.csv: it is still being written"):
            load_raw(folder)
        download.write("3.5\n")
    assert load_raw(folder).sql("select close from raw_prices").fetchall() == [(123.5,)]


def test_a_file_that_grows_while_it_is_read_is_refused(tmp_path, monkeypatch):
    folder, opened = write_files(tmp_path, {"prices/A.csv": TEXT}), load.open_listed

    def grow_then_open(file):
        (folder / file["path"]).write_bytes(TEXT + b"2020-01-02,1\n")
        return opened(file)

    monkeypatch.setattr(load, "open_listed", grow_then_open)
    with pytest.raises(UserError, match="it changed while it was being read"):
        load_raw(folder)


def test_paths_with_spaces_quotes_accents_and_wildcards(tmp_path):
    names = ["""prices/l'été "20" [x]/A.csv""", "prices/a=b *?/{{ B }}.parquet", "prices/ü; --/C.csv.gz"]
    contents = [TEXT, TABLE.to_parquet(), gzip.compress(TEXT)]
    raw = load_raw(write_files(tmp_path / "Zoë's data", dict(zip(names, contents, strict=True))))
    assert dict(raw.sql("select path, count(*) from raw_prices group by 1").fetchall()) == dict.fromkeys(names, 3000)


CAPPED = """
__file__ = "capped.py"  # Without it, DuckDB takes this for a prompt and prints progress bars.
import resource, sys
from pathlib import Path
from harness import load_raw
from tailhouse.errors import UserError

resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (90, 90))
for folder in sys.argv[1:]:
    try:
        load_raw(Path(folder))
        print("accepted")
    except UserError as error:
        print(str(error).splitlines()[0])
"""


def test_past_each_limit_comes_a_refusal_within_a_cap_on_memory_and_time(tmp_path):
    long_line, row = b"9" * (limits.MAX_LINE_BYTES + 1), b"2020-01-02,1\n"
    bomb = TEXT + row * (2 * limits.EXPANSION_FLOOR_BYTES // len(row))
    blank = (b" " * 9_999 + b"\n") * 4_000
    past_limits = {
        "first_line.csv": (long_line, "limit of 2,000,000 bytes"),
        "late_line.csv": (TEXT + b"2020-01-02," + long_line + b"\n", "limit of 2,000,000 bytes"),
        "columns.csv": (b"Date" + b",A" * limits.MAX_COLUMNS + b"\n", "limit of 20,000 columns"),
        "bomb.csv.gz": (gzip.compress(bomb), "200 times its size"),
        "bomb.zip": (zipped({"A.csv": bomb}), "200 times its size"),
        "gzips.zip": (zipped({f"{name}.csv.gz": gzip.compress(TEXT + blank) for name in "ABC"}), "200 times"),
        "shared.xlsx": (sharing_one_text(32_000, rows=150_000), "200 times its size"),
        "shared.parquet": (parquet_sharing_one_text(5_000_000, rows=1000), "200 times its size"),
        "huge_last_line.csv": (TEXT + b"2020-01-02," + long_line * 25, "limit of 2,000,000 bytes"),
        "huge_line.csv": (TEXT + b"2020-01-02," + long_line * 25 + b"\n" + row, "limit of 2,000,000 bytes"),
        "accented_line.csv": (TEXT + "2020-01-02,{}".format("é" * 1_500_000).encode(), "limit of 2,000,000 bytes"),
        "members.zip": (zipped(dict.fromkeys(map(str, range(20_001)), b"")), "limit of 20,000 members"),
        "nested.zip": (zipped({"a.zip": zipped({"b.zip": zipped({"A.csv": TEXT})})}), "archives within archives"),
        "stray_cell.xlsx": (workbook(XFD1048576=1), "limit of 25,000,000 cells"),
    }
    folders = [write_files(tmp_path / name, {f"prices/{name}": content}) for name, (content, _) in past_limits.items()]
    command = [sys.executable, "-c", CAPPED, *folders]
    said = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=True)
    for (name, (_, cause)), line in zip(past_limits.items(), said.stdout.splitlines(), strict=True):
        assert line.startswith(f"Cannot read prices/{name}") and cause in line


def test_a_long_text_that_few_rows_share_is_within_the_limit(read):
    raw = read({"prices/A.parquet": parquet_sharing_one_text(5000, rows=100)})
    assert raw.sql("select count(*), max(length(symbol)) from raw_prices").fetchall() == [(100, 5000)]


def test_the_work_of_reading_grows_in_step_with_the_columns(read, monkeypatch):
    """Counts comparisons of names, since a search of the header for each column makes them grow as the square."""
    compared = []

    class Name(str):
        __hash__ = str.__hash__

        def __eq__(self, other):
            compared.append(other)
            return str.__eq__(self, other)

        def lower(self):
            return Name(str.lower(self))

    monkeypatch.setattr(sheets, "without_trailing_blanks", lambda row: list(map(Name, row)))
    raw = read({"measures/wide.csv": "date" + "".join(f",m{at}" for at in range(500)) + "\n2020-01-31" + ",1" * 500})
    assert raw.sql("select count(value) from raw_user_measures").fetchall() == [(500,)]
    assert len(compared) < 20 * 500


def test_a_number_too_large_to_compute_with_is_rejected(read):
    raw = read({"measures/a.csv": "date,a\n2020-01-31,1e49\n2020-02-29,-1e200\n"})
    assert raw.sql("select rejection from raw_user_measures").fetchall() == [
        (None,),
        ("value is 1e+50 or more in size",),
    ]
    with pytest.raises(UserError, match=r"measures/b\.csv: none of its rows can be used: value is 1e\+50 or more"):
        read({"measures/b.csv": "date,b\n2020-01-31,1e200\n"})


@pytest.mark.parametrize(("folder", "table"), [("prices", "raw_prices"), ("measures", "raw_user_measures")])
def test_a_future_date_is_rejected_until_its_day_comes(tmp_path, monkeypatch, folder, table):
    write_files(tmp_path, {f"{folder}/A.csv": "Date,Close\n2020-01-02,1\n2141-01-03,2\n"})
    raw, query = load_raw(tmp_path), f"select rejection from {table} order by date"
    assert raw.sql(query).fetchall() == [(None,), ("date is in the future",)]
    for module in (casts, load):
        monkeypatch.setattr(module, "today", lambda: date(2141, 1, 3))
    raw_table = next(layout.table for layout in LAYOUTS if layout.table.name == table)
    load.read_files(raw.sql("from raw_files"), raw_table).into(raw, f"raw.{table}")
    assert raw.sql(query).fetchall() == [(None,), (None,)]
