"""`tailhouse report` as a browser shows it: with a mouse, a finger and a keyboard, and on paper."""

from urllib.parse import urlsplit

import pytest
from scipy.stats import percentileofscore
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys

from browser import DESKTOP, PHONE, chromium
from report_warehouses import MARTS, REJECTED, TRIM, marts_of, renamed, report
from tailhouse.build import warehouse
from tailhouse.report.page import render
from tailhouse.report.recessions import recessions
from tailhouse.report.source import Source

HOSTILE = """=1+1,"</script></template>'"><img src=x onerror=alert(1)><a href="x">a</a> &lt;#?&b=%{y} {{ 1 / 0 }} $x$"""
GARCH = "Symmetric volatility (GARCH)"
HELLINGER = "Hellinger tail risk"
FOCUS = "document.activeElement.name || document.activeElement.textContent"


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture(scope="module")
def whole(demo, tmp_path_factory):
    """The report on the demo, which has simulated data, a portfolio and a CAT history, with rejected rows added."""
    folder = tmp_path_factory.mktemp("whole")
    file = folder / "new folder" / "demo.html"
    assert report(marts_of(demo, folder, REJECTED), file) == 0
    return file


@pytest.fixture(scope="module")
def small(demo, tmp_path_factory):
    return marts_of(demo, tmp_path_factory.mktemp("small"), TRIM + REJECTED)


@pytest.fixture
def show(browser, small, tmp_path):
    """show(statements) opens the report on a few of the demo's rows, after a change that is then undone."""

    def run(*statements, screen=PHONE):
        with warehouse.connect(small.path, read_only=False) as connection:
            connection.execute(";".join(["begin", *statements]))
            (file := tmp_path / "report.html").write_text(render(Source(connection)), encoding="utf-8")
            connection.rollback()
        return browser.open(file, screen)

    return run


def assert_quiet(page):
    """No console error, no request but for the page itself, and nothing wider than the screen."""
    assert page.complaints() == []
    assert {asked.partition("#")[0] for asked in page.requests()} == {page.driver.current_url.partition("#")[0]}
    assert page.ask("document.documentElement.scrollWidth <= screen.width")


def history(built, measure, frequency):
    """A measure's values by the day on which they were known."""
    day, table = ("last_day(month)", "measures_monthly") if frequency == "monthly" else ("date", "measures_daily")
    return dict(
        built.rows(f"select {day}::varchar, value from {table} where measure_id = ? and value is not null", measure)
    )


def test_the_first_screen_answers_and_the_rest_agrees_with_the_warehouse(browser, whole, demo):
    page = browser.open(whole)
    assert whole.stat().st_size < 15e6
    assert page.texts(".empty") == []
    assert "Some inputs are simulated" in page.texts(".warning")[0]
    assert page.texts("#build") == [demo.value("select arg_max(build_id, started_at) from meta.builds where succeeded")]
    assert page.ask("document.querySelector('.answers').getBoundingClientRect().bottom < innerHeight")
    flags = dict(demo.rows("select name, is_simulated from measures where is_headline"))
    assert (
        set(page.texts(".card:has([data-mark=Simulated]) h3")) == {one for one in flags if flags[one]} != flags.keys()
    )
    assert len([about for about in page.texts(".card .about") if about.endswith(".")]) == len(flags)

    lead = "asset_id = 'EXAMPLE' and horizon_days = 1 and tail_probability = 0.01"
    [(loss, shortfall)] = demo.rows(
        f"select value_at_risk, expected_shortfall from risk_daily where {lead} order by date desc limit 1"
    )
    assert page.texts(".answer:nth-child(3) dt")[:2] == [f"{loss:.2%}", f"{shortfall:.2%}"]
    assert sum(page.chart("holdings")[0]["x"]) == pytest.approx(shortfall, 1e-5)
    [(light, forecasts, breaches)] = demo.rows(
        f"select traffic_light, forecast_count, breach_count from risk_backtests where {lead}"
    )
    assert page.texts(".answer:nth-child(4) dt") == [light.capitalize(), f"{breaches / forecasts:.2%}"]
    losses, limits, crosses = page.points("breaches").values()
    assert (len(losses), len(crosses)) == (forecasts, breaches)
    assert all(loss == losses[day] >= limits[day] for day, loss in crosses.items())
    crash = demo.value("select loss from crash_losses where asset_id = 'EXAMPLE' and crash_id = 'lehman'")
    assert [row[1] for row in page.rows("#crashes-panel") if "Lehman" in row[0]] == [f"{crash:.1%}"]

    catfin = history(demo, "catfin", "monthly")
    [card] = page.texts(".card[href*='=CATFIN']")
    assert f"{catfin[max(catfin)]:.1%}" in card
    rank = percentileofscore(list(catfin.values()), catfin[max(catfin)], "mean")
    assert f"{rank:.0f}" in card.partition(f" percentile of {len(catfin)} months")[0][-4:]
    assert page.click(".card[href*='=CATFIN']").points("history") == {"CATFIN": pytest.approx(catfin, 1e-5)}
    assert page.chart("history", "layout")["shapes"][1]["x0"] == "2008-01-01"
    assert page.texts("#history-panel .annotation-text")[0] == "Simulated"

    page.choose("term.asset", "EXAMPLE")
    assert page.points("term")["Value at risk"][1] == pytest.approx(loss, 1e-5)
    assert page.texts("#term-structure [data-mark=Simulated]") == []

    cat = "from cat_surface_daily where date = '2008-10-31' and horizon_years = 10 and loss_threshold = 0.25"
    [(value, low, high)] = demo.rows(f"select probability, probability_low, probability_high {cat}")
    assert page.choose("cat.day", "31 Oct 2008").points("cat")["Over 25%"][10] == pytest.approx(value, 1e-5)
    band, line = page.choose("cat-history.share-of-firms", "Over 25%").chart("cat-history")
    assert line["y"][line["x"].index("2008-10-31")] == pytest.approx(value, 1e-5)
    assert [y for x, y in zip(band["x"], band["y"], strict=True) if x == "2008-10-31"] == pytest.approx(
        [low, high], 1e-5
    )

    spread = """select mean_return from portfolio_statistics
        where sort_id = 'hellinger__deciles' and portfolio = 'high_minus_low'"""
    assert page.chart("sorts")[0]["x"][-1] == pytest.approx(demo.value(spread), 1e-5)
    assert ["a.csvNo date.", "x", "7"] in page.rows("#rejected-panel")
    assert_quiet(page)


def test_back_reload_and_a_shared_link_all_agree(browser, whole, demo):
    def year_ahead(model, day):
        wanted = "asset_id = 'SPX' and innovations = 'bootstrap' and horizon_days = 252 and tail_probability = 0.01"
        query = f"select value_at_risk from risk_term_structure where {wanted} and model = ? and as_of_date = ?"
        return pytest.approx(demo.value(query, model, day), 1e-5)

    def assert_shows(model, name):
        assert (page.value("term.model"), page.value("term.as-of")) == (name, "29 Aug 2008")
        assert page.texts("#term-panel .showing b") == ["S&P 500", "29 Aug 2008", name, "1%"]
        assert page.points("term")["Value at risk"][252] == year_ahead(model, "2008-08-29")

    page = browser.open(whole).choose("term.as-of", "29 Aug 2008")
    tarch = page.value("term.model")
    page.choose("term.model", GARCH).click("nav [href='#quality']")
    link = "#" + urlsplit(page.driver.current_url).fragment
    page.driver.get("about:blank")
    page.driver.back()
    assert_shows("garch", GARCH)
    page.driver.refresh()
    assert_shows("garch", GARCH)
    page.driver.back(), page.driver.back()
    assert_shows("tarch", tarch)

    browser.open(whole, DESKTOP, link + "&cat.day=Doomsday")
    assert page.ask("Math.abs(document.getElementById('quality').getBoundingClientRect().top) < innerHeight / 2")
    assert_shows("garch", GARCH)
    assert "has no “Doomsday”" in page.texts("#cat-panel .notice")[0]


def test_overlays_keep_the_zoom_and_fit_the_axis(browser, whole, demo, tmp_path):
    page = browser.open(whole).fill("history.from", "2005").fill("history.to", "Jun 2006")
    page.choose("history.compare-with", "CATFIN").choose("history.measure", "Kelly-Jiang tail index")
    wanted = {
        name: {day: value for day, value in history(demo, key, "monthly").items() if "2005" < day < "2006-07"}
        for name, key in [("Kelly-Jiang tail index", "kelly_jiang"), ("CATFIN", "catfin")]
    }
    assert page.points("history") == {name: pytest.approx(values, 1e-5) for name, values in wanted.items()}
    highest = max(wanted["CATFIN"].values())
    assert highest < page.chart("history", "layout")["yaxis2"]["range"][1] < 1.2 * highest
    assert 1.2 * highest < max(history(demo, "catfin", "monthly").values())

    head, *rows = page.download("history", tmp_path)
    assert head[-1] == "CATFIN (monthly loss; decimal; Simulated)"
    assert {row[0]: float(row[-1]) for row in rows} == pytest.approx(wanted["CATFIN"], 1e-5)
    assert len(page.click("#history-panel [aria-expanded]").rows("#history-panel")) == len(rows) == 18

    drag = ActionChains(page.driver).move_to_element(page.find("#history-panel .chart"))
    drag.click_and_hold().move_by_offset(100, 0).move_by_offset(100, 0).release().perform()
    page.wait("!location.hash.includes('from=2005&')")
    assert "2005-06" < page.value("history.from") < page.value("history.to") < "2006-06"
    for mistake, advice in [("2005-02-30", "Write a date as"), ("2030", "From is after To")]:
        assert advice in page.fill("history.from", mistake).texts("#history-panel .notice")[0]
    assert_quiet(page)


def test_a_finger_reaches_october_1987_in_the_real_data(browser, real, tmp_path):
    file = tmp_path / "real.html"
    assert report(real, file) == 0
    assert file.stat().st_size < 15e6
    page = browser.open(file, PHONE)
    assert page.texts(".warning, main [data-mark=Simulated]") == []
    small_targets = """[...document.querySelectorAll('a, button, select, input, summary')].filter(one => {
        const box = one.getBoundingClientRect();
        return box.width && Math.min(box.width, box.height) < 44;
    }).map(one => one.outerHTML)"""
    assert page.ask(small_targets) == []
    assert page.wait("getComputedStyle(document.querySelector('nav'), '::after').content.replace('none', '')") == '"›"'

    page.touch(".card[href*='=Hellinger+tail+risk&']").wait("location.hash.includes('Daily')")
    assert page.points("history") == {HELLINGER: pytest.approx(history(real, "hellinger", "daily"), 1e-5)}
    for end in ("history.from", "history.to"):
        page.touch(f"[name='{end}']").wait(f"({FOCUS}) == arguments[0]", end)
        page.press("1987-10", Keys.ENTER)
    page.touch("#history-panel [aria-expanded]").wait("document.querySelector('#history-panel tbody')")
    days = {row[0]: row[1] for row in page.rows("#history-panel")}
    assert (len(days), days["19 Oct 1987"]) == (22, f"{history(real, 'hellinger', 'daily')['1987-10-19']:.3%}")

    page.find("#history-panel .chart")
    top, address = page.ask("scrollY"), page.driver.current_url
    page.touch("#history-panel .chart", upward=120).wait("scrollY > arguments[0] + 50", top)
    assert page.driver.current_url == address

    scroller = page.find("#predicts-panel .rows")
    page.ask("arguments[0].scrollTo(300, 300)", scroller)
    assert page.ask("[arguments[0].scrollLeft, arguments[0].scrollTop]", scroller) == [300, 300]
    corner = page.ask("arguments[0].querySelector('th').getBoundingClientRect().toJSON()", scroller)
    frame = page.ask("arguments[0].getBoundingClientRect().toJSON()", scroller)
    assert (corner["left"], corner["top"]) == pytest.approx((frame["left"], frame["top"]), abs=1)
    assert page.ask("getComputedStyle(document.querySelector('#claims-panel td'), '::before').content") == '"Verdict"'

    assert "Survivors only" in page.rows("#sorts-panel")[0][0]
    assert "survived" in page.texts("#sorts-panel .caveat")[0]
    assert "scattered days" in page.texts(".card[href*='=Left+tail+volatility%2C+SPX'] .standing")[0]
    page.touch(".card[href$='=CATFIN']").wait("location.hash.includes('CATFIN')")
    assert page.texts("#history-panel .caveat, #history-panel .chart") == [
        "CATFIN has no value: the stocks have no industry codes."
    ]
    page.choose("history.measure", "CAT 25 at 10 years").chart("history")
    labels = page.texts("#history-panel .xtick text")
    assert labels and all(label.endswith(("Feb2007", "Mar2007", "Feb", "Mar")) for label in labels)
    assert_quiet(page)


def test_the_built_in_recessions_are_freds(real, small):
    with warehouse.connect(small.path, read_only=False) as connection:
        built_in = recessions(Source(connection.execute("begin; delete from indicators_monthly")))
        connection.rollback()
    with warehouse.connect(real.path) as connection:
        freds = recessions(Source(connection))
    assert built_in.note != freds.note
    assert built_in.spans == [span for span in freds.spans if 1926 <= span[0].year <= 2020]


def test_the_keyboard_alone_chooses_zooms_and_opens_the_table(show):
    def tab_to(wanted):
        assert wanted in (page.press(Keys.TAB).ask(FOCUS) for _ in range(12))
        assert page.ask("getComputedStyle(document.activeElement).outlineStyle") == "solid"

    page = show(screen=DESKTOP)
    tab_to("History")
    page.press(Keys.ENTER)
    tab_to("history.frequency")
    page.press(Keys.ARROW_DOWN)
    assert (page.ask(FOCUS), page.texts("#history-panel .showing b")) == ("history.frequency", [HELLINGER, "Daily"])
    tab_to("history.from")
    page.press("2018-10-08", Keys.TAB, "10 October 2018")
    tab_to("Data table")
    page.press(Keys.SPACE)
    assert [row[0] for row in page.rows("#history-panel")] == ["8 Oct 2018", "9 Oct 2018", "10 Oct 2018"]
    tab_to("Download CSV")


@pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_axe_finds_no_barrier(show, screen):
    page = show(screen=screen)
    page.ask("document.querySelectorAll('details').forEach(one => one.open = true)")
    page.click("#holdings-panel [aria-expanded]").chart("holdings")
    assert page.barriers() == {}


def test_the_summary_prints_on_one_page_and_the_whole_report_with_every_chart(browser, whole):
    page = browser.open(whole)
    page.ask("window.print = () => {}")
    for paper in [(8.5, 11), (8.27, 11.69)]:
        assert page.click("header button").printed_pages(*paper) == 1
    widths = "[...document.querySelectorAll('.chart')].map(chart => chart.layout?.width)"
    drawn = page.ask(f"(dispatchEvent(new Event('beforeprint')), {widths})")
    assert len(drawn) >= 10
    assert all(width and width < 700 for width in drawn)


def test_users_text_stays_text_in_the_page_the_address_and_the_csv(show, tmp_path):
    texts = {
        "measures": "name unit description band",
        "indicators": "name",
        "risk_term_structure": "asset_id",
        "crash_losses": "name missing_assets",
        "claims": "claim reason paper_title",
        "replication_scorecard": "statistic needs",
        "data_quality": "subject observed",
        "data_warnings": "path remedy",
        "rejected_rows": "path example",
    }
    holding = [*renamed(HOSTILE, {"risk_contributions": "asset_id"})]
    page = show(*renamed(HOSTILE, texts), holding[0] + " where asset_id = 'SPX'")
    name = f"{HOSTILE} (cat_25_10y)"
    page.click(".card[href*=cat_25_10y]").driver.refresh()
    assert name in page.texts(".card h3")
    assert page.texts("#history-panel figcaption") == [f"{name} ({HOSTILE})"]
    assert page.download("history", tmp_path)[0][1].startswith(f"'{name} ({HOSTILE};")
    assert f"'{HOSTILE}" in [row[0] for row in page.download("holdings", tmp_path)]
    page.chart("holdings"), page.chart("agreement")
    assert HOSTILE in page.texts("#holdings-panel .ytick")
    assert any(text.endswith(name) for text in page.texts("#agreement-panel .annotation-text"))
    assert page.texts("img, main a:not(.card, h2 a), main script") == []
    assert_quiet(page)


def test_empty_tables_say_what_would_fill_them(show):
    page = show(*(f"delete from {mart}" for mart in MARTS))
    assert len(page.texts("section:has(.empty)")) == len(page.texts("section")) == 10
    assert page.texts("#cat .empty") == ["There is nothing to show yet. Add CDS spreads to cds/, then build again."]
    assert_quiet(page)
