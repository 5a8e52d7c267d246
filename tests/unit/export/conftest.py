import pytest

from tailhouse.build import warehouse
from tailhouse.cli import main

MEASURES = """
    create table measures as from (values
        ('real', 'Real risk', false), ('made_up', 'A $5 & 10% {γ}_x #1 \\input{no} [~^<', true)
    ) as measures (measure_id, name, is_simulated);
    create table indicators as select 'gdp_growth' as indicator_id, 'Growth of GDP' as name;
"""


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    """export(sql, *arguments) runs the SQL in a small warehouse and then the command, and gives its exit and words."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TAILHOUSE_DB", str(path := tmp_path / "w.duckdb"))
    with warehouse.connect(path, read_only=False) as connection:
        warehouse.prepare(connection)
        connection.execute(MEASURES)

    def run(sql, *arguments):
        with warehouse.connect(path, read_only=False) as connection:
            connection.execute(sql or "select 1")
        code = main(["export", *arguments])
        return code, "".join(capsys.readouterr())

    return run
