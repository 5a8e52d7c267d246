"""Files that every reader accepts and no analyst should: each expectation must notice its fault."""

import re
from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest
from jinja2 import Template
from option_chains import as_plain, chain, quoted

from harness import PROJECT
from tailhouse.build.summary import summary
from tailhouse.numerics.nyse_calendar import trading_days

SESSIONS = pd.DatetimeIndex(trading_days())
HALF_YEAR = SESSIONS[(SESSIONS >= "2010-01-01") & (SESSIONS < "2010-07-01")]
# Without a week of February, and all of April.
PATCHY = HALF_YEAR[(HALF_YEAR.month != 4) & ~((HALF_YEAR >= "2010-02-08") & (HALF_YEAR <= "2010-02-12"))]
RECENT = SESSIONS[(SESSIONS >= "2019-01-01") & (SESSIONS < "2020-01-01")]
MONTHS = pd.date_range("2005-01-01", "2010-06-01", freq="MS")


def table(dates, **columns):
    return pd.DataFrame({"date": dates, **columns}).to_csv(index=False)


def wiggle(dates, level, spike=None):
    values = level * (1 + 0.02 * np.sin(np.arange(len(dates))))
    values[30] = values[30] if spike is None else spike
    return values.round(8)


def french(dates, form, **columns):
    rows = pd.DataFrame(columns, dates.strftime(form))
    return "Prose\n\n  Average Value Weighted Returns\n" + rows.to_csv(float_format="%.4f")


def panel(dates, count, **columns):
    names = pd.MultiIndex.from_product([dates, [f"S{number}" for number in range(count)]], names=["date", "ticker"])
    return pd.DataFrame(columns, names).reset_index()


def stocks():
    """Prices that stand still, and caps in millions. In March most stocks vanish, and half the rest have no return."""
    daily = panel(PATCHY, 10, ret=0.0, market_cap=900.0)
    daily = daily[(daily.date.dt.month != 3) | (daily.ticker < "S2")]
    daily.loc[(daily.date.dt.month == 3) & (daily.ticker == "S0"), "ret"] = np.nan
    daily.loc[0, "ret"] = 60
    # Every stock moves on Martin Luther King Day.
    daily = pd.concat([daily, panel(pd.to_datetime(["2010-01-18"]), 10, ret=0.01, market_cap=900.0)])
    monthly = panel(MONTHS + pd.offsets.MonthEnd(), 4, ret=0.01, market_cap=9e8)
    monthly.loc[5, "ret"] = 1.5
    return {"stocks/daily.csv": daily.to_csv(index=False), "stocks/monthly.csv": monthly.to_csv(index=False)}


def options():
    january = chain("2010-01-04", ["2010-01-29", "2010-02-19"])
    days = [
        january,
        january.assign(date=date(2010, 1, 5)),
        # Martin Luther King Day.
        chain("2010-01-18", ["2010-02-19"], strikes=[1980, 2000, 2020]),
        chain("2010-02-01", ["2010-02-26"]).assign(put_bid=0),
        chain("2010-04-01", ["2010-04-30"]).eval("strike = strike * 1.1"),
    ]
    distant = chain("2010-01-04", ["2011-01-21"], strikes=[2000])
    flat = chain("2010-01-04", ["2010-02-03"], strikes=range(1990, 2011))
    calls, puts = (2000 - flat.strike).clip(lower=0), (flat.strike - 2000).clip(lower=0)
    return {
        "options/spx.csv": as_plain(pd.concat(days), "SPX"),
        "options/spy.csv": as_plain(pd.concat(distant.assign(date=day.date()) for day in PATCHY), "SPY"),
        "options/ndx.csv": as_plain(quoted(flat.assign(call=calls + 3, put=puts + 3)), "NDX"),
        "options/rut.csv": as_plain(quoted(flat.assign(call=calls + 900, put=puts + 900)), "RUT"),
    }


def spreads():
    """Curves that stand still at distressed levels. In March most firms vanish."""
    rows = panel(PATCHY, 4, **{"3Y": 6000, "5Y": 6000, "7Y": 6000, "10Y": None, "Recovery": 5})
    return rows[(rows.date.dt.month != 3) | (rows.ticker == "S0")].to_csv(index=False)


FILES = {
    "french/Wild_Portfolios_daily.csv": french(PATCHY, "%Y%m%d", Lo=wiggle(PATCHY, 1, spike=60), Hi=-99.99),
    "french/Wild_Portfolios.csv": french(MONTHS, "%Y%m", Lo=wiggle(MONTHS, 1, spike=250), Hi=1.0),
    "french/Decimal_Portfolios.csv": french(MONTHS, "%Y%m", Lo=wiggle(MONTHS, np.where(MONTHS.year < 2009, 2, 0.02))),
    "prices/SOUND.csv": table(RECENT, Close=wiggle(RECENT, 100)),
    "prices/SPLIT.csv": table(PATCHY, Close=np.where(PATCHY < "2010-03-15", 100, 50)),
    "prices/ZERO.csv": table(RECENT, Close=wiggle(RECENT, 100, spike=0)),
    "prices/PENCE.csv": table(RECENT, Close=wiggle(RECENT, np.where(RECENT.month < 12, 100, 1))),
    "prices/WEEKLY.csv": table(RECENT[::5], Close=wiggle(RECENT[::5], 100)),
    "prices/RETURNS.csv": table(RECENT, Close=wiggle(RECENT, 1) - 1),
    "returns/daily.csv": table(PATCHY, FUND=wiggle(PATCHY, 0.01, spike=0.9), ZERO=0.01),
    "returns/monthly.csv": table(MONTHS, FUND=wiggle(MONTHS, 0.01, spike=1.5)),
    "stocks/codes.csv": "ticker,sic\nS0,6020\nS0,2000\n",
    "stocks/strangers.csv": "ticker,sic\nNOBODY,6020\n",
    **stocks(),
    **options(),
    "cds/basis-points.csv": spreads(),
    "rates/DGS10.csv": table(RECENT, DGS10=wiggle(RECENT, 2)),
    "rates/DGS1.csv": table(PATCHY, DGS1=wiggle(PATCHY, 200, spike=-99)),
    "rates/TB3MS.csv": table(MONTHS, TB3MS=0.02),
    "macro/VIXCLS.csv": table(PATCHY, VIXCLS=wiggle(PATCHY, 0.2)),
    "macro/monthly.csv": table(MONTHS, USREC=100, SKEW=-2.0, AAA=0.05, INDPRO=wiggle(MONTHS, 100, spike=9999)),
    "measures/short.csv": table(MONTHS[:20].delete(3), short=1.0),
    "measures/long.csv": table(
        MONTHS, spiked=wiggle(MONTHS, 1, spike=999), rescaled=wiggle(MONTHS, np.where(MONTHS.year < 2008, 0.01, 1))
    ),
}


@pytest.fixture(scope="module")
def faulty(build):
    return build(FILES, "+data_warnings")


def failures(warehouse, subject):
    query = "select expectation, observed, unexpected_count from data_quality where subject = ? and not passed"
    return {name: (observed, count) for name, observed, count in warehouse.rows(query, subject)}


def test_every_expectation_can_fail(faulty):
    checks = "select suite, expectation from"
    assert faulty.rows(f"{checks} specs.quality_specs except {checks} data_quality where not passed") == []


def test_a_warning_says_what_and_when(faulty):
    assert failures(faulty, "SPLIT") == {
        "moves_in_range": ("largest move 50% in 2010-03, above the limit of 45%", 1),
        "sessions_present": ("missing sessions 5 in 2010-02, above the limit of 3", 1),
        "months_present": ("missing months 1 in 2010-05, above the limit of 0", 1),
        "closes_move": ("unchanged share 100% in 2010-01, above the limit of 75%", 5),
        "up_to_date": ("months behind 114 in 2010-06, above the limit of 3", 1),
    }
    assert failures(faulty, "the pool")["spreads_in_known_unit"][0] == (
        "typical spread 6,000 basis points in 2010-01, above the limit of 1,000 basis points"
    )


def test_the_verdict_agrees_with_the_count_of_months_out_of_bounds(faulty):
    assert faulty.rows("from data_quality where passed <> (unexpected_count = 0)") == []


def test_every_warning_names_a_file_and_a_remedy(faulty):
    for path, remedy in faulty.rows("select path, remedy from data_warnings"):
        assert re.sub(r" and \d+ more$", "", path) in FILES
        assert remedy.endswith(".")


def test_warnings_are_ranked_by_effect_and_early_ends_are_grouped(faulty):
    effects = faulty.value("select list(effect order by rank) from data_warnings")
    order = ["wrong_results", "doubtful_results", "missing_results", "old_results", "none"]
    assert (effects, set(effects)) == (sorted(effects, key=order.index), set(order))
    assert faulty.value("select sum(check_count) from data_warnings") == faulty.value(
        "select count(*) from data_quality where not passed"
    )
    early = "select subject, observed from data_warnings where suite = 'returns' and expectation = 'up_to_date'"
    assert faulty.rows(early) == [("FUND daily and 2 more", "3 series end in 2010-06")]


def test_the_summary_gives_the_worst_warnings_and_what_nothing_uses(faulty):
    assert {series for (series,) in faulty.rows("select series from unused_inputs")} == {
        *("DGS1", "DGS10", "TB3MS", "INDPRO", "ZERO daily", "table of industries"),
        *("wild_portfolios daily", "wild_portfolios monthly", "decimal_portfolios monthly"),
    }
    with duckdb.connect(faulty.path, read_only=True) as connection:
        text = summary(connection)
    assert re.search(r"\n  1\. wrong results: .* the limit of .*\n +\w+/\S+: \w", text)
    assert "\n  rates/DGS10.csv: DGS10\n" in text.partition("Read but used by nothing")[2]


def test_every_series_that_a_model_names_counts_as_used():
    code = "".join(file.read_text() for file in PROJECT.glob("models/**/*.sql"))
    named = set(re.findall(r"'([A-Z0-9_]+)'", " ".join(re.findall(r"series_id (?:in \([^)]*\)|= '\w+')", code))))
    known = (PROJECT / "models/marts/inputs/unused_inputs.sql").read_text()
    assert "DTB3" in named
    assert [name for name in named if f"'{name}'" not in known] == []


def test_a_check_applies_only_to_the_subjects_that_it_names_and_that_have_its_statistic(faulty):
    subjects = "select list(subject order by subject) from data_quality where expectation = ?"
    assert faulty.value(subjects, "volatility_in_percent") == ["VIXCLS"]
    assert faulty.value(subjects, "recessions_binary") == ["USREC"]
    assert faulty.value(subjects, "failed_firms_present") == ["all panels"]


def test_an_unknown_statistic_names_the_seed_and_the_choices(faulty):
    with duckdb.connect(faulty.path, read_only=True) as connection:
        code = (PROJECT / "models/intermediate/quality/int_quality_checks.sql").read_text()
        tables = {
            "int_quality_profiles": "intermediate.int_quality_profiles",
            "quality_specs": "(select * replace ('levle' as statistic) from specs.quality_specs)",
        }
        with pytest.raises(duckdb.Error, match=r"quality_specs.csv: \w+ bounds levle, .* Choose from .*lowest"):
            connection.sql(Template(code).render(ref=tables.get)).fetchall()


def test_sound_files_pass_beside_faulty_ones(faulty):
    query = "select subject, count(*), bool_and(passed) from data_quality where subject in ('SOUND', 'DGS10')"
    assert faulty.rows(f"{query} group by all order by all") == [("DGS10", 8, True), ("SOUND", 9, True)]


def test_a_new_day_is_judged(faulty):
    daily = panel(pd.to_datetime(["2010-07-01"]), 10, ret=[70] + [0.01] * 9, market_cap=900.0)
    new_day = {
        "stocks/new_daily.csv": daily.to_csv(index=False),
        "options/new.csv": as_plain(chain("2010-07-01", ["2010-07-30"]), "SPX"),
        "cds/new_basis-points.csv": "date,ticker,3Y,5Y,7Y,10Y\n2010-07-01,S0,50,60,70,80\n",
    }
    before = failures(faulty, "plain panel daily")["returns_in_range"]
    faulty.write(new_day).run("+data_warnings")
    after = failures(faulty, "plain panel daily")["returns_in_range"]
    assert before == ("largest move 6,000% in 2010-01 (S0 on 2010-01-04), above the limit of 5,000%", 1)
    assert after == ("largest move 7,000% in 2010-07 (S0 on 2010-07-01), above the limit of 5,000%", 2)


def test_an_ordinary_day_does_not_load_great_expectations(faulty):
    sound = pd.read_csv(faulty.data / "prices/SOUND.csv")
    sound.loc[sound.date.str.startswith("2019-12"), "Close"] += 0.5
    faulty.write({"prices/SOUND.csv": sound.to_csv(index=False)}).run("+data_quality")
    assert faulty.outcomes["int_quality_profiles"] != "UNCHANGED"
    assert faulty.outcomes["est_data_quality"] == "UNCHANGED"


def test_the_demo_passes_every_suite_and_marks_what_is_simulated(demo):
    assert demo.rows("from data_quality where not passed") == []
    simulated = dict(demo.rows("select suite, bool_and(is_simulated) from data_quality group by suite"))
    # The demo has no folder returns/.
    assert {*simulated, "returns"} == {suite for (suite,) in demo.rows("select suite from specs.quality_specs")}
    assert (simulated["cds"], simulated["options"], simulated["stocks"]) == (True, True, True)
    assert not demo.value("select bool_or(is_simulated) from data_quality where suite = 'prices' and subject = 'SPX'")
