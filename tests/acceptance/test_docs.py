"""What the docs invite a reader to paste works on the demo."""

import shutil

import pytest

from commands import PAGES, blocks
from harness import PROJECT

QUERIES = {
    f"{page.relative_to(PROJECT).as_posix()}:{line}": query
    for page in PAGES
    for line, query in blocks(page, "sql").items()
}


def test_no_query_is_passed_over():
    assert len(QUERIES) == sum(page.read_text(encoding="utf-8").lower().count("```sql") for page in PAGES) > 0


@pytest.mark.parametrize("place", QUERIES)
def test_a_query_gives_rows(demo, place):
    assert demo.rows(QUERIES[place])


def test_the_python_examples_run_in_order(demo, tmp_path, monkeypatch, capsys):
    shutil.copy(demo.path, tmp_path)
    monkeypatch.chdir(tmp_path)
    examples, names = blocks(PROJECT / "docs/python.md", "python"), {}
    assert examples
    for line, example in examples.items():
        exec(compile("\n" * (line - 1) + example, "docs/python.md", "exec"), names)
        printed = capsys.readouterr().out
        assert printed and "nan" not in printed.lower()
