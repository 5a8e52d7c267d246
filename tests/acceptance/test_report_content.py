"""What the report says of unusual warehouses, without a browser."""

import re

import pytest

from report_warehouses import MARTS, REJECTED, TRIM, marts_of, report
from tailhouse.build import warehouse
from tailhouse.report.content import SIMULATED, Cell
from tailhouse.report.page import render, sections
from tailhouse.report.source import LATER_COLUMNS, Source

NEW_MARTS = """
    measure_status asset_status risk_daily risk_returns risk_backtests risk_contributions crash_losses tail_exposures
    portfolio_hedges systemic_risk_monthly risk_prices quantile_regressions claims data_warnings unused_inputs"""


@pytest.fixture(scope="module")
def small(demo, tmp_path_factory):
    return marts_of(demo, tmp_path_factory.mktemp("small"), TRIM + REJECTED)


@pytest.fixture
def scratch(small):
    """A connection to it whose changes are undone."""
    with warehouse.connect(small.path, read_only=False) as connection:
        yield connection.begin()
        connection.rollback()


def content(connection, statements="select 1"):
    """The first screen, and the panels by key, after a change."""
    found = sections(Source(connection.execute(statements)))
    return found[0], {panel.key: panel for section in found for panel in section.panels}


def cells(view):
    return (
        [cell if isinstance(cell, Cell) else Cell(cell) for row in view.table.rows for cell in row]
        if view.table
        else []
    )


@pytest.mark.parametrize("is_simulated", [True, False])
def test_every_result_says_whether_it_is_simulated(scratch, is_simulated):
    flagged = scratch.sql("select table_name from duckdb_columns() where column_name = 'is_simulated'").fetchall()
    first, panels = content(
        scratch, ";".join(f"update {mart} set is_simulated = {is_simulated}" for (mart,) in flagged)
    )
    assert {SIMULATED in one.marks for one in [*first.cards, *first.answers[2:], *first.answers[0].points]} == {
        is_simulated
    }
    for key in panels.keys() - {"claims", "tally", "figures", "rejected", "unused"}:
        for view in panels[key].views:
            series = [one for chart in view.charts for one in chart.series]
            assert any(SIMULATED in one.marks for one in [view, *series, *cells(view)]) == is_simulated, key


def test_no_code_name_reaches_the_reader(scratch):
    _, panels = content(
        scratch,
        """update predictive_regressions set status = 'separated', t_statistic = null, hodrick_t_statistic = null
        where horizon_months = 3""",
    )
    for key in ("predicts", "league", "regression", "term", "sorts", "prices", "tails", "breaches", "exposures"):
        said = [text for view in panels[key].views for cell in cells(view) for text in (cell.text, cell.detail)]
        said += [choice for view in panels[key].views for choice in view.choices]
        assert said, key
        assert [text for text in said if re.search(r"_|\bseparated\b|^[A-Z]*ARCH", text)] == []
    for panel in panels.values():
        assert len({tuple(view.choices) for view in panel.views}) == len(panel.views), panel.key


def test_fresh_values_come_first_and_old_ones_show_their_age(scratch):
    ages = "update measure_status set is_stale = (measure_id = '{0}'), age_days = if(measure_id = '{0}', 3283, 1)"
    for old, order in [("hellinger", ["CAT", "Hel"]), ("cat_25_10y", ["Hel", "CAT"])]:
        first, _ = content(scratch, ages.format(old))
        assert [(card.name[:3], "9 years old" in card.marks) for card in first.cards] == [
            (order[0], False),
            (order[1], True),
        ]
        assert first.answers[0].summary.startswith("1 of 2 headline measures is current")
        assert [point.text[:3] for point in first.answers[0].points] == order[:1]


def test_a_measure_without_a_history_is_not_ranked(scratch):
    first, _ = content(
        scratch,
        """
        delete from measure_history where measure_id = 'hellinger' or not is_latest;
        update measure_history set percentile = null;
        update measure_status set percentile = null, observation_count = 1, status = 'few_quotes'""",
    )
    assert [(card.standing, card.rank) for card in first.cards] == [
        ("Too few values to rank: 1 day.", None),
        ("It has no value: few quotes.", None),
    ]


def test_a_portfolio_without_a_forecast_says_why_and_names_the_ticker(scratch):
    first, panels = content(
        scratch,
        """
        update risk_daily set value_at_risk = null, expected_shortfall = null, status = 'unknown_ticker';
        update risk_backtests set traffic_light = null, forecast_count = 0, breach_count = 0, status = 'too_short';
        update risk_contributions set shortfall_contribution = null, shortfall_share = null, status = 'unknown_ticker';
        update risk_contributions set asset_id = 'TYPO' where asset_id = 'SPX'""",
    )
    assert first.answers[2].summary.endswith("has no forecast: a ticker has no prices.")
    assert first.answers[3].summary == "It cannot be tested: too short a history."
    assert Cell("TYPO", detail="a ticker has no prices") in cells(panels["holdings"].views[0])


def test_a_failed_test_and_a_better_rival_stand_beside_a_green_light(scratch):
    first, _ = content(
        scratch,
        """update risk_backtests set traffic_light = 'green', breach_rate = 0.02, coverage_p_value = 0.01,
        independence_p_value = 0.5, shortfall_p_value = 0.04, best_model = 'riskmetrics'""",
    )
    held_up = first.answers[3]
    assert held_up.summary.endswith("fails 2 of 3 tests: it was breached too many times and its shortfall was too low.")
    assert (held_up.points[0].figure, held_up.note) == ("Green", "A simpler rival scored better: RiskMetrics.")


def test_a_regression_shows_hodricks_t_and_owns_only_the_fit_that_it_adds(scratch):
    _, panels = content(
        scratch,
        """update predictive_regressions
        set t_statistic = 9, hodrick_t_statistic = 1, r_squared = 0.975, r_squared_gain = 0.004""",
    )
    alone, controlled, *_ = panels["regression"].views
    assert (alone.table.rows[0][2], alone.caveat) == ("1.00", "")
    assert controlled.caveat == "The R² of 97.5% comes mostly from the controls. The measure adds 0.4 points."


def test_our_figure_has_the_published_ones_unit_and_a_miss_its_reason(scratch):
    _, panels = content(
        scratch,
        """update replication_scorecard set printed = '7.22%', reproduced = 8.825, tolerance = 0.722, kind = 'estimate',
        verdict = 'differs', reason = 'unexplained', caveat = null""",
    )
    [view] = panels["figures"].views
    assert view.table.rows[0][1:] == [Cell("Differs", "bad", "Unexplained."), "7.22%", "8.82%", "± 0.722%"]
    assert view.choices[0] == "Introduction to the Tail Indices"


def test_hundreds_of_assets_fit_in_the_file(scratch):
    before = len(render(Source(scratch)))
    scratch.execute("""
        create temp table days as select '2000-01-01'::date + range::integer as date from range(2000);
        create temp table names as select 'A' || range as asset_id from range(300);
        insert into asset_status by name
        select asset_id, max(date) as date, false as is_stale, 0 as age_days from names, days group by all;
        insert into risk_returns by name
        select *, 'daily' as frequency, hash(asset_id, date) % 9973 / 1e5 - 0.05 as total_return from names, days;
        insert into risk_daily by name
        select asset_id, date, 1 as horizon_days, 0.01 as tail_probability, 0.04 + total_return / 7 as value_at_risk
        from risk_returns semi join names using (asset_id)""")
    page = render(Source(scratch))
    assert '"A299"' in page
    assert len(page) - before < 1.5e6


@pytest.mark.parametrize("mart", [mart for mart in MARTS if mart != "indicators_monthly"])
def test_a_build_may_leave_any_table_out(scratch, mart):
    source = Source(scratch.execute(f"drop table {mart}"))
    assert sum(bool(panel.views) for section in sections(source) for panel in section.panels) >= 12
    assert source.unbuilt == {mart}


def test_a_warehouse_of_the_first_release_gives_what_it_has_and_says_what_to_do(small, tmp_path, capsys):
    changes = [f"drop table {mart}" for mart in NEW_MARTS.split()] + ["alter table meta.builds drop column build_id"]
    changes += [f"alter table {mart} drop {name}" for mart, names in LATER_COLUMNS.items() for name in names.split()]
    file = tmp_path / "report.html"
    assert report(small.with_planted(";".join(changes), tmp_path / "old"), file) == 0
    assert "Run `tailhouse build`" in capsys.readouterr().out
    page = file.read_text(encoding="utf-8")
    assert all(part in page for part in ("Parts of this report are empty", '"key":"history"', '"key":"regression"'))


def test_a_failure_gives_one_line_and_keeps_the_last_report(small, tmp_path, capsys):
    (file := tmp_path / "report.html").write_text("the last report")
    assert report(small, file / "report.html") == 1
    altered = small.with_planted("alter table cat_surface_daily drop column firm_count", tmp_path / "altered")
    assert report(altered, file) == 1
    unwritable, unreadable = capsys.readouterr().err.splitlines()
    assert f"cannot write {file}" in unwritable
    assert all(part in unreadable for part in (str(altered.path), "firm_count", "tailhouse build"))
    assert file.read_text() == "the last report"
