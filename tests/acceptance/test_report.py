"""`tailhouse report` on whole, empty and hostile warehouses, as a browser shows it."""

import json
import os
import re
from unittest import mock

import pytest
from scipy.stats import percentileofscore

from browser import PHONE, chromium
from tailhouse.build import warehouse
from tailhouse.cli import main
from tailhouse.common.sql_text import literal
from tailhouse.report.page import render, sections
from tailhouse.report.recessions import recessions
from tailhouse.report.source import Source

MARTS = """
    measures measures_daily measures_monthly risk_term_structure cat_surface_daily sorts portfolio_statistics
    portfolio_alphas sorted_portfolio_returns predictive_regressions out_of_sample_tests indicators indicators_monthly
    replication_scorecard data_quality input_files rejected_rows""".split()  # noqa: SIM905
FLAGGED = ["measures", "risk_term_structure", "sorts", "predictive_regressions", "data_quality", "input_files"]
HOSTILE = """</script></template>'"><img src=x onerror=alert(1)><a href="x">a</a> &lt; %{y} {{ 1 / 0 }} $x$"""
TRIM = """
    delete from measures where measure_id not in ('hellinger', 'cat_25_10y');
    delete from measures_daily where measure_id not in (select measure_id from measures) or date < '2018-10-01';
    delete from measures_monthly where measure_id not in (select measure_id from measures);
    delete from risk_term_structure where model != 'tarch' or horizon_days > 21;
    delete from cat_surface_daily where date < '2018-10-01';
    delete from sorts where sort_id != 'hellinger__deciles';
    delete from predictive_regressions where regression_id != 'hellinger__market_excess_return';
    delete from replication_scorecard where paper != 'tail_index';
    insert into rejected_rows by name select 'a.csv' as path, 'no date' as reason, 1 as row_count, 'x' as example;
"""


def report(built, file):
    with mock.patch.dict(os.environ, TAILHOUSE_DB=str(built.path)):
        return main(["report", str(file)])


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def small(demo, tmp_path_factory):
    """The demo with a few rows in each table, so that it is quick to report on."""
    return demo.with_planted(TRIM, tmp_path_factory.mktemp("small"))


@pytest.fixture
def scratch(small):
    """A connection to it whose changes are undone."""
    with warehouse.connect(small.path, read_only=False) as connection:
        yield connection.begin()
        connection.rollback()


@pytest.fixture
def show(browser, scratch, tmp_path):
    """show(statements) opens the report on the small warehouse after a change."""

    def run(*statements):
        scratch.execute(";".join(statements))
        (file := tmp_path / "report.html").write_text(render(scratch), encoding="utf-8")
        return browser.open(file, PHONE)

    return run


def assert_quiet(page):
    """No console error, no request but for the page itself, and nothing wider than the screen."""
    assert page.complaints() == []
    assert page.requests() == [page.driver.current_url.partition("#")[0]]
    assert page.ask("document.documentElement.scrollWidth <= screen.width")


def test_the_demo_on_a_desktop(browser, demo, tmp_path):
    file = tmp_path / "new folder" / "demo.html"
    assert report(demo, file) == 0
    page = browser.open(file)
    assert page.texts(".empty") == []
    assert "Some inputs are simulated" in page.texts(".warning")[0]
    flags = dict(demo.rows("select name, is_simulated from measures where is_headline"))
    assert set(page.texts(".card:has(.simulated) h3")) == {name for name in flags if flags[name]} != flags.keys()
    assert page.texts("#term-structure .simulated") == []

    values = demo.frame("from measures_monthly where measure_id = 'catfin' and value is not null order by month").value
    [card] = page.texts("[data-measure=CATFIN]")
    assert f"{values.iloc[-1]:.1%}" in card
    assert f"Percentile {percentileofscore(values, values.iloc[-1], 'mean'):.0f} of {len(values)} months" in card
    assert page.click("[data-measure=CATFIN]").traces("history")[0]["y"] == pytest.approx(values.tolist(), 1e-5)
    assert page.ask("document.querySelector('#history .chart').layout.shapes[1].x0") == "2008-01-01"

    page.choose("term-structure", "Model", "GARCH").choose("term-structure", "Tail", "5%")
    loss = """select arg_max(value_at_risk, as_of_date) from risk_term_structure where asset_id = 'SPX'
        and model = 'garch' and innovations = 'bootstrap' and horizon_days = 252 and tail_probability = 0.05"""
    curve = page.traces("term-structure")[0]
    assert curve["y"][curve["x"].index(252)] == pytest.approx(demo.value(loss), 1e-5)

    [surface] = page.choose("cat", "Day", "31 Oct 2008").traces("cat")
    cat = demo.value("select value from measures_daily where measure_id = 'cat_25_10y' and date = '2008-10-31'")
    points = dict(zip(zip(surface["x"], surface["y"], strict=True), surface["z"], strict=True))
    assert points["10", "Over 25%"] == pytest.approx(cat, 1e-5)

    spread = """select avg(total_return) from sorted_portfolio_returns
        where sort_id = 'hellinger__deciles' and portfolio = 'high_minus_low'"""
    assert page.traces("sorts")[0]["y"][-1] == pytest.approx(demo.value(spread), 1e-5)
    assert_quiet(page)


def test_real_data_on_a_phone(browser, real, tmp_path):
    assert report(real, tmp_path / "real.html") == 0
    page = browser.open(tmp_path / "real.html", PHONE)
    assert page.texts(".warning, main .simulated") == []
    assert page.ask("[...document.querySelectorAll('.rows')].every(rows => rows.scrollWidth <= rows.clientWidth)")
    [daily] = page.choose("history", "Frequency", "Daily").traces("history")
    days = real.value("select count(value) from measures_daily where measure_id = 'hellinger'")
    assert sum(value is not None for value in daily["y"]) == days > 20_000
    assert_quiet(page)


def test_the_built_in_recessions_are_freds(real, scratch):
    scratch.execute("delete from indicators_monthly")
    built_in = recessions(Source(scratch))
    with warehouse.connect(real.path) as connection:
        freds = recessions(Source(connection))
    assert built_in.note != freds.note
    assert built_in.spans == [span for span in freds.spans if 1926 <= span[0].year <= 2020]


def test_users_text_stays_text(show):
    texts = {
        "measures": "name unit family",
        "indicators": "name",
        "risk_term_structure": "asset_id",
        "replication_scorecard": "paper statistic needs",
        "data_quality": "subject observed",
        "rejected_rows": "path example",
    }
    changes = [f"update {mart} set {name} = {literal(HOSTILE)}" for mart in texts for name in texts[mart].split()]
    page = show(*changes)
    name = f"{HOSTILE} (cat_25_10y)"
    assert name in page.texts(".card h3")
    assert any(text.startswith(name) for text in page.texts("#history .annotation-text"))
    assert page.click(".card:last-child").texts("#history figcaption")[0] == f"{name} ({HOSTILE})"
    assert page.texts("img, main a:not(.card), main script") == []
    assert_quiet(page)


@pytest.mark.parametrize("is_simulated", [True, False])
def test_every_chart_says_whether_it_is_simulated(scratch, is_simulated):
    scratch.execute(";".join(f"update {mart} set is_simulated = {is_simulated}" for mart in FLAGGED))
    body = render(scratch).partition("<main")[2].partition("</main>")[0]
    parts = dict(re.findall(r'<section id="(.*?)">(.*?)</section>', body, re.DOTALL))
    for anchor in ("history", "term-structure", "cat", "sorts", "predictability"):
        layouts = [json.loads(chart)["layout"] for chart in re.findall("data-figure='(.*?)'", parts[anchor])]
        assert {"Simulated" in str(layout.get("annotations")) for layout in layouts} == {is_simulated}, anchor
    assert {"Simulated" in part for part in parts.values()} == {is_simulated}


def test_empty_tables_say_what_would_fill_them(show):
    page = show(*(f"delete from {mart}" for mart in MARTS))
    assert len(page.texts("section:has(.empty)")) == len(page.texts("section")) == 8
    assert page.texts("#cat .empty") == ["Nothing to show yet. Add CDS spreads to cds/, then build again."]
    assert_quiet(page)


def test_a_measure_without_a_history_is_not_ranked(scratch):
    scratch.execute("""
        update measures_daily set value = null, status = 'few_quotes';
        update measures_monthly set value = null, status = 'few_quotes' where measure_id = 'hellinger';
        delete from measures_monthly where month < '2018-12-01'""")
    cards = sections(Source(scratch))[0].cards
    assert [(card.standing, card.rank) for card in cards] == [
        ("1 month: too few to rank", None),
        ("No value: few quotes", None),
    ]


@pytest.mark.parametrize("mart", MARTS)
def test_a_build_may_leave_any_table_out(scratch, mart):
    scratch.execute(f"drop table {mart}")
    panels = [panel for section in sections(Source(scratch)) for panel in section.panels]
    assert {panel.empty for panel in panels if not panel.views} <= {
        f"The table {mart} is not built. Run tailhouse build."
    }
    assert sum(bool(panel.views) for panel in panels) >= 5


def test_a_failure_gives_one_line_and_keeps_the_last_report(small, tmp_path, capsys):
    (file := tmp_path / "report.html").write_text("the last report")
    assert report(small, file / "report.html") == 1
    altered = small.with_planted("alter table cat_surface_daily drop column firm_count", tmp_path / "altered")
    assert report(altered, file) == 1
    unwritable, unreadable = capsys.readouterr().err.splitlines()
    assert f"cannot write {file}" in unwritable
    assert all(part in unreadable for part in (str(altered.path), "firm_count", "tailhouse build"))
    assert file.read_text() == "the last report"
