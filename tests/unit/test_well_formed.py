import duckdb
import jinja2
import pytest

from harness import PROJECT


def failing_keys(session):
    """The rows that the generic data test returns for the table `returns`."""
    source = (PROJECT / "macros/tests/well_formed.sql").read_text()
    source = source.replace("{% test", "{% macro").replace("{% endtest", "{% endmacro")
    macros = jinja2.Template(source).make_module(
        {"run_query": lambda sql: session.sql(sql).fetchall(), "execute": True}
    )
    return session.sql(macros.well_formed("returns", ["stock", "day"])).fetchall()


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
