"""Light warehouses that hold only what the report reads, as tables that a test may change."""

import os
from unittest import mock

from harness import Warehouse
from tailhouse.build import warehouse
from tailhouse.cli import main
from tailhouse.common.sql_text import literal

MARTS = """
    measures measure_history measure_status asset_status risk_daily risk_returns risk_backtests risk_contributions
    crash_losses tail_exposures portfolio_hedges systemic_risk_monthly risk_term_structure cat_surface_daily sorts
    portfolio_statistics portfolio_alphas sorted_portfolio_returns risk_prices predictive_regressions
    out_of_sample_tests quantile_regressions indicators indicators_monthly claims replication_scorecard data_quality
    data_warnings unused_inputs input_files rejected_rows""".split()  # noqa: SIM905
REJECTED = """
    insert into rejected_rows by name select 'a.csv' as path, 'no date' as reason, 7 as row_count, 'x' as example;
    update data_quality set passed = false where suite = 'prices' and subject = 'SPX';
    insert into data_warnings by name
    select 1 as rank, 'wrong_results' as effect, 'a.csv' as path, 'Download it again.' as remedy,
        suite, subject, observed, description, is_simulated
    from data_quality where not passed limit 1
"""
KEPT = "('hellinger', 'cat_25_10y')"
TRIM = f"""
    delete from measures where measure_id not in {KEPT};
    delete from measure_status where measure_id not in {KEPT};
    delete from measure_history where measure_id not in {KEPT} or (frequency = 'daily' and date < '2018-10-01');
    delete from risk_daily where date < '2018-10-01';
    delete from risk_returns where date < '2018-10-01';
    delete from risk_term_structure where model != 'tarch' or horizon_days > 21;
    delete from cat_surface_daily where date < '2018-10-01';
    delete from sorts where sort_id != 'hellinger__deciles';
    delete from sorted_portfolio_returns where sort_id != 'hellinger__deciles';
    delete from predictive_regressions where regression_id not like 'hellinger\\_\\_market%' escape '\\';
    delete from replication_scorecard where paper != 'tail_index';
    delete from claims where paper != 'tail_index';
    delete from data_quality where suite != 'prices';
"""


def marts_of(built, folder, statements):
    """A copy of a warehouse's marts and bookkeeping in another folder, changed by some statements."""
    copy = Warehouse(folder, built.data)
    folder.mkdir(exist_ok=True)
    tables = [*(f"main.{mart}" for mart in MARTS), "meta.builds", "meta.models", "meta.loaded_files"]
    with warehouse.connect(built.path) as source, warehouse.connect(copy.path, read_only=False) as target:
        target.execute("create schema meta")
        for table in tables:
            target.register("copied", source.sql(f"from {table}").to_arrow_table())
            target.execute(f"create table {table} as from copied")
        target.execute(statements)
    return copy


def report(built, file):
    """Run `tailhouse report`, and give its exit status."""
    with mock.patch.dict(os.environ, TAILHOUSE_DB=str(built.path)):
        return main(["report", str(file)])


def renamed(text, columns):
    """Statements that put a text in some columns, given as {mart: names}."""
    return [f"update {mart} set {name} = {literal(text)}" for mart, names in columns.items() for name in names.split()]
