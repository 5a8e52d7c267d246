from collections import Counter
from datetime import date, timedelta

import duckdb
import jinja2
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import PROJECT


def failing_keys(session, key=("stock", "day")):
    """The rows that the generic data test returns for the table `returns`."""
    source = (PROJECT / "macros/tests/well_formed.sql").read_text()
    source = source.replace("{% test", "{% macro").replace("{% endtest", "{% endmacro")
    macros = jinja2.Template(source).make_module(
        {"run_query": lambda sql: session.sql(sql).fetchall(), "execute": True}
    )
    return session.sql(macros.well_formed("returns", key)).fetchall()


@pytest.mark.parametrize(
    ("row", "failures"),
    [
        ("'b', 2, 0.1", []),
        ("'b', 2, null", []),
        ("'a', 2, 0.3", [("a", 2)]),
        ("null, 2, 0.1", [(None, 2)]),
        ("'b', null, 0.1", [("b", None)]),
        ("'b', 2, 'nan'", [("b", 2)]),
        ("'b', 2, '-inf'", [("b", 2)]),
    ],
)
def test_only_the_flawed_key_is_returned(row, failures):
    with duckdb.connect() as session:
        session.execute("create table returns (stock varchar, day integer, value double)")
        session.execute(f"insert into returns values ('a', 1, 0.1), ('a', 2, 0.2), ('b', 1, 0.1), ({row})")
        assert failing_keys(session) == failures


# Days on both sides of 1970, and of the ends of a group of 64 days or months.
DAYS = st.sampled_from([-4000, -1949, -65, -64, -1, 0, 1, 30, 63, 64, 1948]).map(
    lambda n: date(1970, 1, 1) + timedelta(n)
)


@pytest.mark.parametrize("column", ["date", "month"])
@given(rows=st.lists(st.tuples(st.sampled_from("ab"), DAYS | st.none()), min_size=1, max_size=12))
def test_dated_keys_fail_exactly_if_they_repeat_or_are_incomplete(column, rows):
    with duckdb.connect() as session:
        session.execute(f"create table returns (stock varchar, {column} date)")
        session.executemany("insert into returns values (?, ?)", rows)
        expected = {key for key, count in Counter(rows).items() if count > 1 or None in key}
        assert set(failing_keys(session, ["stock", column])) == expected
