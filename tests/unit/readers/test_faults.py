"""Damaged, unfinished and oversized files: rows or a clear error, and never a crash."""

import gzip
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from harness import load_raw, write_files
from tailhouse.errors import UserError
from tailhouse.readers import load
from tailhouse.readers.files import limits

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
    folder, opened = write_files(tmp_path, {"prices/A.csv": TEXT}), load.open_sheets

    def grow_then_open(file, path):
        file.write_bytes(TEXT + b"2020-01-02,1\n")
        return opened(file, path)

    monkeypatch.setattr(load, "open_sheets", grow_then_open)
    with pytest.raises(UserError, match="it changed while it was being read"):
        load_raw(folder)


def test_paths_with_spaces_quotes_accents_and_wildcards(tmp_path):
    names = ["""prices/l'été "20" [x]/A.csv""", "prices/a=b *?/{{ B }}.parquet", "prices/ü; --/C.csv.gz"]
    contents = [TEXT, TABLE.to_parquet(), gzip.compress(TEXT)]
    raw = load_raw(write_files(tmp_path / "Zoë's data", dict(zip(names, contents, strict=True))))
    assert dict(raw.sql("select path, count(*) from raw_prices group by 1").fetchall()) == dict.fromkeys(names, 3000)


CAPPED = """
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
    past_limits = {
        "first_line.csv": (long_line, "limit of 2,000,000 bytes"),
        "late_line.csv": (TEXT + b"2020-01-02," + long_line + b"\n", "limit of 2,000,000 bytes"),
        "columns.csv": (b"Date" + b",A" * limits.MAX_COLUMNS + b"\n", "limit of 20,000 columns"),
        "bomb.csv.gz": (gzip.compress(bomb), "limits for an archive"),
        "bomb.zip": (zipped({"A.csv": bomb}), "limits for an archive"),
        "members.zip": (zipped(dict.fromkeys(map(str, range(20_001)), b"")), "limits for an archive"),
        "nested.zip": (zipped({"a.zip": zipped({"b.zip": zipped({"A.csv": TEXT})})}), "archives within archives"),
        "stray_cell.xlsx": (workbook(XFD1048576=1), "limit of 25,000,000 cells"),
    }
    folders = [write_files(tmp_path / name, {f"prices/{name}": content}) for name, (content, _) in past_limits.items()]
    command = [sys.executable, "-c", CAPPED, *folders]
    said = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=True)
    for (name, (_, cause)), line in zip(past_limits.items(), said.stdout.splitlines(), strict=True):
        assert line.startswith(f"Cannot read prices/{name}") and cause in line
