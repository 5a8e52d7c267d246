"""What a portfolio is exposed to, against pandas and statsmodels, and `tailhouse status`."""

import json
import subprocess
import sys
from datetime import date, timedelta

import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.stats import percentileofscore

from tailhouse.cli import main


def series(warehouse, query, *parameters):
    frame = warehouse.frame(query, *parameters)
    return frame.set_index(frame.columns[0]).iloc[:, 0].sort_index()


def daily_returns(warehouse, asset_id):
    return series(warehouse, "select date, total_return from risk_returns where asset_id = ?", asset_id).dropna()


def test_betas_and_worst_months(demo):
    # The first month of a series of prices is not whole.
    returns = {name: ((1 + daily_returns(demo, name)).resample("MS").prod() - 1)[1:] for name in ("IXIC", "SPX")}
    vix = series(demo, "select month, value from measures_monthly where measure_id = 'vix'")
    months = pd.DataFrame(returns | {"level": vix, "shock": vix.diff()}).dropna(subset=["IXIC", "level"])
    months["shock"] /= months.shock.std()
    [row] = demo.frame("from tail_exposures where asset_id = 'IXIC' and measure_id = 'vix'").itertuples()

    def fit(*terms):
        model = sm.OLS(months.IXIC, sm.add_constant(months[list(terms)]), missing="drop")
        result = model.fit(cov_type="HAC", cov_kwds={"maxlags": 3, "use_correction": False})
        return [value for term in terms for value in (result.params[term], result.bse[term])]

    assert [row.beta, row.standard_error, row.market_beta, row.market_standard_error] == pytest.approx(
        fit("shock", "SPX")
    )
    assert [row.total_beta, row.total_standard_error] == pytest.approx(fit("shock"))
    worst = months.nlargest(len(months) // 10, "level")
    assert [row.worst_months_return, row.worst_months_standard_error, row.worst_months_market_return] == pytest.approx(
        [worst.IXIC.mean(), worst.IXIC.sem(), worst.SPX.mean()]
    )
    assert row.other_months_return == pytest.approx(months.IXIC.drop(worst.index).mean())


def test_an_exposure_to_a_simulated_measure_is_marked(demo):
    query = "select measure_id, is_simulated, status from tail_exposures where asset_id = 'EXAMPLE'"
    assert {("vix", False, "ok"), ("hellinger", True, "ok")} <= set(demo.rows(query))


def test_a_hedge_is_judged_on_the_portfolios_worst_days(demo):
    vix = series(demo, "select date, value from measures_daily where measure_id = 'vix'").pct_change()
    days = pd.DataFrame({"book": daily_returns(demo, "EXAMPLE"), "vix": vix}).dropna()
    worst = days[days.book <= days.book.quantile(0.05)]
    query = "select hedge_rank, worst_days_return, correlation from portfolio_hedges where asset_id = 'VIX'"
    assert demo.rows(query) == [pytest.approx((1, worst.vix.mean(), days.book.corr(days.vix)))]


def test_what_falls_with_a_portfolio_is_no_hedge_of_it(demo, tmp_path):
    short = demo.with_planted("update estimates.est_portfolio_days set log_return = -log_return", tmp_path)
    short.run("portfolio_hedges", extra=["--full-refresh"])
    query = "select hedge_rank, status from portfolio_hedges where asset_id = 'VIX'"
    assert short.rows(query) == [(None, "falls_with_portfolio")]


def test_crashes_meet_todays_holdings_and_say_what_is_missing(build):
    days = pd.bdate_range("2020-02-03", "2020-04-30")
    prices = pd.DataFrame(100.0, days, ["SPX", "HALF", "UP", "LATE", "GAP", "ENDS"])
    prices.loc["2020-03-02":, ["SPX", "HALF", "UP"]] = [70, 50, 110]
    prices.loc["2020-03-24":, "HALF"] = 75
    prices.loc[:"2020-02-19", "LATE"] = prices.loc["2020-02-25":"2020-03-16", "GAP"] = None
    prices.loc["2020-03-23":, "ENDS"] = None
    holdings = """portfolio,date,ticker,weight
        mixed,2020-02-03,UP,1
        mixed,2020-04-30,HALF,0.8
        mixed,2020-04-30,UP,-0.3
        mixed,2020-04-30,LATE,0.4
        mixed,2020-04-30,CASH,0.1
        whole,2020-04-30,HALF,0.6
        whole,2020-04-30,CASH,0.4"""
    files = {"prices/all.csv": prices.to_csv(index_label="date"), "portfolios/books.csv": holdings.replace(" ", "")}
    built = build(files, "+crash_losses")
    query = "select asset_id, round(loss, 9), round(covered_share, 3), missing_assets, status from crash_losses"
    assert built.rows(f"{query} where crash_id = 'covid'") == [
        ("ENDS", None, 0, "ENDS", "no_data"),
        ("GAP", None, 0, "GAP", "no_data"),
        ("HALF", 0.5, 1, None, "ok"),
        ("LATE", None, 0, "LATE", "no_data"),
        ("MIXED", 0.43, 0.733, "LATE", "partly_covered"),
        ("SPX", 0.3, 1, None, "ok"),
        ("UP", -0.1, 1, None, "ok"),
        ("WHOLE", 0.3, 1, None, "ok"),
    ]
    others = "select distinct crash_id = 'covid', round(market_loss, 9) from crash_losses order by 1"
    assert built.rows(others) == [(False, None), (True, 0.3)]


def test_an_assets_status_is_its_last_row_ranked_in_its_own_history(demo):
    risk = (
        "select date, value_at_risk from risk_daily where asset_id = ? and horizon_days = 1 and tail_probability = 0.01"
    )
    history = series(demo, risk, "EXAMPLE").dropna()
    query = "select date, value_at_risk, change, percentile, is_stale from asset_status where asset_id = 'EXAMPLE'"
    [(day, *numbers, is_stale)] = demo.rows(query)
    expected = [history.iloc[-1], history.diff().iloc[-1], percentileofscore(history, history.iloc[-1], "mean") / 100]
    assert (day, numbers, is_stale) == (history.index[-1].date(), pytest.approx(expected), True)


@pytest.fixture(scope="module")
def fresh(demo, tmp_path_factory):
    """The demo, with VIX and one variant dated yesterday, and with many more measures, one of which has a wild name."""
    plant = f"""
        update intermediate.int_latest_measure_values
        set date = '{date.today() - timedelta(1)}', percentile = if(measure_id = 'vix', 0.9, 0.99)
        where measure_id in ('vix', 'hellinger_var');
        update intermediate.int_latest_measure_values set percentile = 1 where measure_id = 'hellinger';
        insert into measures by name
        select if(range = 0, chr(27) || '[2J' || repeat('x', 200), 'mine' || range) as measure_id, true as is_headline
        from range(40);
        insert into intermediate.int_latest_measure_values by name
        select measure_id, current_date as date, 1 as value, 5 as stale_after_days, 'ok' as status
        from measures where name is null"""
    return demo.with_planted(plant, tmp_path_factory.mktemp("fresh"))


@pytest.fixture
def status(monkeypatch, capsys):
    def run(warehouse, *arguments):
        monkeypatch.setenv("TAILHOUSE_DB", str(warehouse.path))
        return main(["status", *arguments]), *capsys.readouterr()

    return run


def test_the_screen_shows_every_headline_measure_and_portfolio_with_its_marks(demo, status):
    code, screen, _ = status(demo)
    lines = {line.split()[0]: line for line in screen.splitlines() if line}
    for name, is_simulated in demo.rows("select measure_id, is_simulated from measures where is_headline"):
        assert ("SIMULATED" in lines[name], "STALE" in lines[name]) == (is_simulated, True)
    [(value, light)] = demo.rows("select value_at_risk, traffic_light from asset_status where asset_id = 'EXAMPLE'")
    assert {f"{value:.2%}", light} <= set(lines["EXAMPLE"].split())
    assert (code, "by Cboe" in lines["vix"], len(screen.splitlines()) <= 24) == (0, True, True)


def test_many_measures_still_fit_and_their_names_stay_text(fresh, status):
    lines = status(fresh)[1].splitlines()
    assert (lines[1].split()[0], "STALE" in lines[1]) == ("vix", False)
    assert len(lines) <= 24 and all(line.isprintable() and len(line) <= 120 for line in lines)
    assert any("?[2J" in line for line in lines) and any("more, which --json lists" in line for line in lines)


@pytest.mark.parametrize(("above", "code"), [("0.9", 3), ("0.901", 0), ("0", 3)])
def test_above_watches_only_fresh_headline_measures(fresh, status, above, code):
    found, printed, said = status(fresh, "--json", "--above", above)
    assert (found, "vix (0.900)" in said) == (code, code == 3)
    rows = json.loads(printed)
    assert len(rows["measures"]) == fresh.value("select count(*) from measures")
    assert [row["asset_id"] for row in rows["assets"] if row["is_portfolio"]] == ["EXAMPLE"]


def test_above_says_when_it_has_nothing_to_watch_and_refuses_a_percentage(demo, status):
    code, _, said = status(demo, "--above", "0")
    assert (code, "has none to watch" in said) == (0, True)
    with pytest.raises(SystemExit, match="2"):
        status(demo, "--above", "95")


def test_status_loads_no_heavy_library(demo, monkeypatch):
    monkeypatch.setenv("TAILHOUSE_DB", str(demo.path))
    script = "import sys; from tailhouse.cli import main; assert main(['status']) == 0; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "duckdb" in loaded
    assert not {"numpy", "pandas", "pyarrow", "scipy", "numba", "dbt"} & set(loaded)
