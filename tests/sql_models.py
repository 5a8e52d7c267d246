"""Run a few SQL models without dbt, which takes a fraction of a build's time."""

from functools import cache

import duckdb
import jinja2
import pyarrow as pa

from harness import PROJECT
from tailhouse.numerics.nyse_calendar import trading_days
from tailhouse.readers.load import read_files
from tailhouse.readers.registry import LAYOUTS

RAW_TABLES = {layout.table.name: layout.table for layout in LAYOUTS}


def with_models(session, *names, **variables):
    """The connection that the `read` fixture gave, with these SQL models and all that they need as tables."""

    def ref(name):
        if session.execute("from duckdb_tables() where table_name = ?", [name]).fetchall():
            return name
        if name in RAW_TABLES:
            read_files(session.sql("from raw_files"), RAW_TABLES[name]).into(session, f"raw.{name}")
        elif name == "int_trading_days":
            days = trading_days()
            session.from_arrow(pa.table({"date": days, "session_number": range(len(days))})).create(name)
        else:
            query = _template(name).render(ref=ref, var=variables.get, config=lambda **_: "")
            session.execute(f"create table {name} as {query}")
        return name

    for name in names:
        ref(name)
    return session


def run_model(name, columns, **tables):
    """Some columns of one model, whose refs are the queries in `tables`."""
    query = _template(name).render(
        ref=str, config=lambda **_: "", from_measure_sources=lambda kind, _: f"from source_{kind}"
    )
    with duckdb.connect() as session:
        for table, rows in tables.items():
            session.execute(f"create table {table} as {rows}")
        return session.sql(f"select {columns} from ({query}) order by all").fetchall()


@cache
def _template(name):
    [model] = PROJECT.glob(f"models/**/{name}.sql")
    macros = (PROJECT / f"macros/sql/{file}.sql" for file in ("asset_id", "one_row_per", "options"))
    return jinja2.Template("".join(file.read_text() for file in (*macros, model)))
