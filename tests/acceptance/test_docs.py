"""What the docs invite a reader to paste works, on the demo wherever that has the input."""

import re
import shutil

import pytest

from commands import PAGES, blocks
from harness import PROJECT

QUERIES = {
    f"{page.relative_to(PROJECT).as_posix()}:{line}": query
    for page in PAGES
    for line, query in blocks(page, "sql").items()
}
ON_REAL_DATA = [
    place for place, query in QUERIES.items() if re.search("data_warnings|option_snapshots|'cboe_ltv'", query)
]
ON_RETURNS = [place for place, query in QUERIES.items() if "from asset_returns" in query]
# test_reach.py runs the query that compares two builds.
ON_TWO_BUILDS = [place for place, query in QUERIES.items() if "from choices" in query]


def test_no_query_is_passed_over():
    assert len(QUERIES) == sum(page.read_text(encoding="utf-8").lower().count("```sql") for page in PAGES) > 0


@pytest.mark.parametrize("place", sorted(QUERIES.keys() - {*ON_REAL_DATA, *ON_RETURNS, *ON_TWO_BUILDS}))
def test_a_query_gives_rows(demo, place):
    assert demo.rows(QUERIES[place])


@pytest.mark.parametrize("place", ON_REAL_DATA)
def test_a_query_gives_rows_on_real_data(real, place):
    assert real.rows(QUERIES[place])


def test_the_example_of_returns_gives_a_row_for_each_fund(build):
    [example], [place] = blocks(PROJECT / "docs/inputs/returns.md", "csv").values(), ON_RETURNS
    rows = build({"returns/funds.csv": example}, "+asset_returns").rows(QUERIES[place])
    assert sorted((asset, count) for asset, *_, count in rows) == [("MACRO", 3), ("MERGER", 2)]


def test_the_python_examples_run_in_order(demo, tmp_path, monkeypatch, capsys):
    shutil.copy(demo.path, tmp_path)
    monkeypatch.chdir(tmp_path)
    examples, names = blocks(PROJECT / "docs/python.md", "python"), {}
    assert examples
    for line, example in examples.items():
        exec(compile("\n" * (line - 1) + example, "docs/python.md", "exec"), names)
        printed = capsys.readouterr().out
        assert printed and "nan" not in printed.lower()
