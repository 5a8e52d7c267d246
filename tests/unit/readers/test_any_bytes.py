"""Any bytes give rows, or an error that names the file. FUZZ_CASES and FUZZ_SEED make the search longer or another."""

import csv
import gzip
import io
import os
import random
import zipfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from harness import write_files
from layout_samples import SAMPLES
from tailhouse.build import warehouse
from tailhouse.errors import UserError
from tailhouse.readers.discovery import Inventory
from tailhouse.readers.load import read_files
from tailhouse.readers.registry import LAYOUTS

CASES, SEED = int(os.environ.get("FUZZ_CASES", 12)), os.environ.get("FUZZ_SEED", "")
TABLES = {layout.table.name: layout.table for layout in LAYOUTS}
PIECES = [
    *(bytes([code]) for code in b"\"',;|\t\r\n \\\0\x1a\x1f\x81\xff%-.(/:e9"),
    *(text.encode() for text in ("\r\n", '""', "²", "٣", "İ", "\u2028", "\ufeff", "{0}", "$1", "sep=;\n")),
]
CELLS = [
    *("", " ", "date", "Date", "ticker", "value", "month", "Price", "bid", "puts", "5Y", "0y", "²y", "%", "a\nb"),
    *("NaN", "inf", "1e999", "-1e308", "9" * 30, "9" * 5000, "0", "1,5", "1.234", "٣", "'", '"', "\0", "1/2/20"),
    *("0000-00-00", "9999-12-31", "0001-01-01", "99999", "Date: 0001-01-01 0:00 GMT+14", "1:00 GMT+99"),
]


def scramble(chance, content):
    """Insert, overwrite, remove, repeat or cut off some bytes."""
    for _ in range(chance.randint(1, 3)):
        at, size = chance.randint(0, len(content)), chance.choice([0, 1, 1, 8])
        piece = chance.choice([chance.choice(PIECES), chance.randbytes(size), b"", content[at : at + 40]])
        content = content[:at] + piece + (content[at + size :] if chance.random() > 0.05 else b"")
    return content


def flip(chance, content):
    """Change some bytes in place, so that a container's offsets still hold."""
    changed = bytearray(content)
    for _ in range(chance.randint(1, 3)):
        changed[chance.randrange(len(changed))] = chance.choice([0, 1, 12, 14, 127, 255, chance.randrange(256)])
    return bytes(changed)


def rearrange(chance, text):
    """Change, swap or remove some cells, rows and columns."""
    rows = list(csv.reader(io.StringIO(text)))
    for _ in range(chance.randint(1, 3)):
        row = chance.choice(rows)
        here, there = (chance.randrange(len(row) or 1) for _ in "12")
        change = chance.randrange(6)
        for each in rows if chance.random() < 0.3 else [row]:
            if change < 3:
                each[here : here + 1] = [chance.choice(CELLS)]
            elif change == 3:
                each[here:here] = each[there : there + 1]
            else:
                del each[here : None if change == 4 else here + 1]
    return rows if chance.random() < 0.8 else chance.sample(rows, chance.randint(1, len(rows)))


def as_csv(rows, delimiter=","):
    csv.writer(file := io.StringIO(), delimiter=delimiter).writerows(rows)
    return file.getvalue().encode()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


@cache
def frame(text):
    return pd.read_csv(io.StringIO(text), on_bad_lines="skip")


@cache
def workbook_members(text):
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(text)):
        book.active.append([float(cell) if cell.replace(".", "", 1).isdigit() else cell for cell in row])
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.startswith("docProps")}


def damaged_workbook(chance, text):
    members = workbook_members(text)
    name = chance.choice([*members, *["xl/worksheets/sheet1.xml"] * 10])
    return zipped(members | {name: chance.choice([scramble, flip])(chance, members[name])})


def oddly_typed_parquet(chance, text):
    table = frame(text).copy()
    odd = [None, True, b"\xff", [1], {"a": 1}, 2**64 - 1, float("inf"), pd.Timedelta(1), pd.Timestamp(1, tz="UTC")]
    table[chance.choice(table.columns)] = [chance.choice([*odd, *CELLS])] * len(table)
    return table[: chance.choice([0, 9, 9, 9])].to_parquet()


def long_text(chance, text):
    """Damage past the rows that settle a file's layout."""
    rows = text.encode().splitlines(keepends=True)
    return b"".join([*rows, *rows[-1:] * 1000, scramble(chance, b"".join(rows[-2:]))])


DAMAGE = {
    "bytes": lambda chance, text: scramble(chance, text.encode(chance.choice(["utf-8", "utf-8", "utf-16"]))),
    "cells": lambda chance, text: as_csv(rearrange(chance, text), chance.choice(",,;\t")),
    "late bytes": long_text,
    "gzip": lambda chance, text: chance.choice([scramble, flip])(chance, gzip.compress(text.encode(), mtime=0)),
    "zip": lambda chance, text: chance.choice([scramble, flip])(chance, zipped({"a.csv": text})),
    "Parquet": lambda chance, text: flip(chance, frame(text).to_parquet(compression=chance.choice([None, "snappy"]))),
    "Parquet's types": oddly_typed_parquet,
    "xlsx": lambda chance, text: flip(chance, zipped(workbook_members(text))),
    "xlsx's parts": damaged_workbook,
}


@pytest.fixture
def session():
    connection = warehouse.connect(Path(":memory:"), read_only=False)
    warehouse.prepare(connection)
    return connection.execute("create schema raw")


def load(session, folder):
    """As `load_raw`, without a new database for each of many files."""
    Inventory(folder).into(session, "raw.raw_files")
    for (name,) in session.sql("select unnest(raw_tables) from raw.raw_files").fetchall():
        read_files(session.sql("from raw.raw_files"), TABLES[name]).into(session, f"raw.{name}")


def fault(session, folder, path):
    """What is wrong with how the file is read or refused, if anything."""
    try:
        load(session, folder)
    except UserError as error:
        return None if str(error).startswith(f"Cannot read {path}: ") else f"no file is named in {error}"
    except Exception as error:
        return repr(error)[:200]


@pytest.mark.parametrize("kind", DAMAGE)
def test_rows_or_an_error_that_names_the_file(tmp_path, session, kind):
    faults = {}
    for case in range(CASES):
        chance = random.Random(f"{SEED}{kind}{case}")
        path, text = chance.choice(list(SAMPLES.values()))
        folder = write_files(tmp_path / str(case), {path: DAMAGE[kind](chance, text)})
        if found := fault(session, folder, path):
            faults[str(folder / path)] = found
    assert not faults, "\n".join(f"{file}: {found}" for file, found in faults.items())


@pytest.mark.parametrize("lead", [3, 1100])
def test_damage_to_one_row_costs_no_other(tmp_path, session, lead):
    read_count = 0
    for case in range(CASES):
        chance = random.Random(f"{SEED}{lead}{case}")
        row, damaged = b"2020-01-02,777,a\n", scramble(chance, b'2020-01-03,1,"b"\n2020-01-06,2,c')
        content = b"Date,Close,Note\n" + row * lead + damaged + b"\n" + row * 3
        with suppress(UserError):
            load(session, write_files(tmp_path / str(case), {"prices/z.csv": content}))
            kept = session.sql("select count(*) from raw.raw_prices where close = 777 and rejection is null")
            assert kept.fetchall() == [(lead + 3,)], damaged
            read_count += 1
    assert read_count > CASES / 2
