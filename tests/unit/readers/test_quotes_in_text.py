"""No quote, however it is placed, costs a row."""

import pytest

from tailhouse.errors import UserError
from tailhouse.readers.files import delimited

HEADER, ROW = "Date,Close,Note\n", "2020-01-02,1,a\n"
LEAD = pytest.mark.parametrize("lead", [2, 1500], ids=["early", "late"])


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    """So that a cell's line break falls between two chunks."""
    monkeypatch.setattr(delimited, "CHUNK", 10)


@LEAD
def test_odd_quotes_are_read(read, lead):
    notes = ['"a\nb, c"', '5" disk', '"5" disk', '   "a,b"', '"say ""a"""', '"\n\n"']
    odd = "".join(f"2020-01-03,2,{note}\n" for note in notes) + '2020-01-03,  "2",a\n'
    raw = read({"prices/z.csv": HEADER + ROW * lead + odd + ROW})
    counts = raw.sql("select close, count(*) from raw_prices where rejection is null group by all").fetchall()
    assert dict(counts) == {1: lead + 1, 2: 7}


@LEAD
@pytest.mark.parametrize(
    "rest",
    ['1,"a\n' + ROW, '1,"a\n' + ROW + '2020-01-03,1,"b\n', '1,"\n2020-01-03,1,"\n', '"12', '1",b,"c\n' + ROW],
    ids=["one", "two", "ditto marks", "cut short", "after an inch mark"],
)
def test_a_quote_that_would_swallow_rows_is_refused(read, lead, rest):
    with pytest.raises(UserError, match=f"prices/z.csv: a quote on line {lead + 2} is never closed"):
        read({"prices/z.csv": HEADER + ROW * lead + "2020-01-02," + rest})


def test_only_a_regular_file_is_read_where_it_lies(tmp_path):
    def is_plain(content):
        (tmp_path / "file").write_bytes(content)
        return delimited.is_plain(tmp_path / "file", ",")

    assert is_plain(b'"a","b ""c"", d"\n1,2\n' * 5) and is_plain(b'a,"b"\r\n' * 5 + b"1,2")
    assert not any(map(is_plain, [b"a\rb\n", b"a\r", b"a,b,c,d,e,f\r\n1,2\n", b'a,"b\nc"\n', b"a\0"]))
