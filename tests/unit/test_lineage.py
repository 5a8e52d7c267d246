"""Columns traced through the SQL that the models use."""

import duckdb
import pytest

from tailhouse.build import warehouse
from tailhouse.errors import UserError
from tailhouse.export.catalog import Catalog
from tailhouse.export.lineage import Tracer

INPUTS = """
    create schema raw;
    create table raw.files (path text);
    create table raw.a (id int, x double, y double);
    create table raw.b (id int, z double, x double);
    create table fits (id int, fit struct(alpha double, beta double), path struct(day int, value double)[]);
    insert into meta.loaded_files (raw_table, path) values ('a', 'prices/1.csv'), ('a', 'prices/2.csv');
    insert into meta.models (model, parents) values ('raw.a', ['raw.files']), ('main.fits', ['raw.a']);
"""
EVERY_REF = ["fits", "raw.a", "raw.b"]
SOURCES = {
    "with t as (select * from raw.a) select x + y as out from t where id > 0": ["raw.a.x", "raw.a.y"],
    "select z as out from raw.a inner join raw.b using (id)": ["raw.b.z"],
    "select x * 2 as twice, twice + 1 as OUT from raw.a": ["raw.a.x"],
    "with t as (select * replace (y as x) from raw.a) select x as out from t": ["raw.a.y"],
    "select x as out from raw.a union all select z from raw.b": ["raw.a.x", "raw.b.z"],
    "select x as out from (select * from raw.a union all by name select * from raw.b)": ["raw.a.x", "raw.b.x"],
    "select z as out from (select * from raw.a union all by name select * from raw.b)": ["raw.b.z"],
    "select fit.alpha as out from main.fits": ["fits.fit"],
    "select point.value as out from (select unnest(path) as point from main.fits)": ["fits.path"],
    "select 'daily' as out from raw.a": [],
    "select count(*) as out from raw.a": EVERY_REF,
    "select value as out from (select unnest(path, recursive := true) from main.fits)": ["fits.path"],
    "select out from (unpivot raw.a on x, y into name kind value out)": EVERY_REF,
}


def tracer_of(sql):
    with duckdb.connect() as connection:
        warehouse.prepare(connection)
        connection.execute(f"{INPUTS} create view mart as {sql}")
        mart = "insert into meta.models values ('main.mart', ['main.fits', 'raw.a', 'raw.b'], ?, null)"
        connection.execute(mart, [sql])
        return Tracer(Catalog(connection))


@pytest.mark.parametrize("sql", SOURCES)
def test_a_column_leads_to_its_sources_or_else_to_every_ref(sql):
    tracer = tracer_of(sql)
    assert list(map(str, tracer.step(tracer.find("mart.out"))[0])) == SOURCES[sql]


def test_the_tree_passes_through_python_to_the_files():
    tracer = tracer_of("""select fit.alpha + x as "S&P. 500" from main.fits inner join raw.a using (id)""")
    assert list(tracer.tree(tracer.find("main.MART.s&p. 500"), set())) == [
        "mart.S&P. 500",
        "├─ fits.fit  (Python, traced by its refs)",
        "│  └─ raw.a  (prices/1.csv, prices/2.csv)",
        "└─ raw.a.x  (prices/1.csv, prices/2.csv)",
    ]
    with pytest.raises(UserError, match=r"no column 'fitt'\. Did you mean fit\?"):
        tracer.find("fits.fitt")
