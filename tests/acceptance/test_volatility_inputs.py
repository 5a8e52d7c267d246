"""Awkward prices, a user's own specs, updates and threads, on a small project."""

from datetime import date

import duckdb
import numpy as np
import pandas as pd
import pytest

from harness import PROJECT, own_project, write_files
from tailhouse.build.specs import built_in_seeds, seed_rows
from tailhouse.demo.market import sp500_closes
from tailhouse.errors import UserError
from tailhouse.estimates.volatility.simulation import estimate_forecasts

MARTS = [file.stem for file in sorted((PROJECT / "models/marts/volatility").glob("*.sql"))]
SELECT = " ".join(f"+{name}" for name in [*MARTS, "int_volatility_measures"])
SETTINGS = {"volatility_paths": 1000, "volatility_discount_factor": 0.99, "volatility_default_probability": 0.02}
HEADER = "analysis,asset_id,models,mean,as_of,innovations,horizon_days,tail_probabilities\n"
SPECS = """hedges,*,tarch,constant,latest,,,
fit,LATE,garch,zero,1995-01-03 2003-06-01 2030-01-02,,,
term_structure,*,tarch,constant,latest,normal,10,0.05
term_structure,^gspc,egarch asqgarch_m,constant,2002-06-28,normal bootstrap,1..3 10,0.01
term_structure,SPX,egarch,zero,2002-06-28,normal,3..4,0.01
defaults,SPX,iid,zero,2002-06-28,bootstrap,252,0.01
skewness_test,SPX,garch,zero,latest,,10 900,
critical_values,SPX,garch,zero,2003-01-31,,10,
critical_values,LATE,iid,zero,2010-11-30,,10,
real_time,SPX,tarch,zero,month_ends,bootstrap,1 252,0.01
"""


def price_files(last):
    spx = sp500_closes()[:last]
    early, day = spx[:"2003-06-30"], pd.Series(np.arange(len(spx)), spx.index)[:"2003-06-30"]
    table = pd.DataFrame(
        {
            "SPX": spx,
            "LATE": early["2001":],
            "SHORT": early["2003":],
            "FLAT": early * 0 + 5,
            "GAP": early.where(~day.between(500, 520)),
            "HOLIDAYS": early.where(day % 50 != 7),
            "NEGATIVE": early.where(day != 600, -3),
            "ZERO": early.where(day != 600, 0),
            "EMPTY": early * np.nan,
            "DEXUSXX": early,
            "DEXXXUS": 1 / early,
        }
    )
    return {"prices/table.csv": table.to_csv(na_rep="."), "prices/simulated/MADE.csv": early.rename("Close").to_csv()}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A project whose rows take the place of all the built-in ones."""
    built_in = (PROJECT / "seeds/specs/volatility_specs.csv").read_text().splitlines()[1:]
    rows = [
        f"{HEADER.strip()},is_removed",
        *SPECS.splitlines(),
        *(f"{row},true" for row in built_in if row not in SPECS),
    ]
    folder = own_project(tmp_path_factory.mktemp("project"), {})
    return write_files(folder, {"seeds/volatility_specs.csv": "\n".join(rows)})


@pytest.fixture(scope="module")
def built(build, project):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TAILHOUSE_THREADS", "2")
        return build(price_files("2004-03-31"), SELECT, SETTINGS, project=project)


def test_an_awkward_series_gets_a_status_and_the_others_go_on(built):
    statuses = {
        **dict.fromkeys(("SPX", "LATE", "HOLIDAYS", "DEXUSXX", "DEXXXUS", "MADE"), "ok"),
        **{"SHORT": "too_short", "EMPTY": "too_short", "FLAT": "constant", "GAP": "has_gaps"},
        **dict.fromkeys(("NEGATIVE", "ZERO"), "non_positive_price"),
    }
    for value, source in (
        ("gamma_rank", "hedge_ranking"),
        ("value_at_risk", "risk_term_structure where model = 'tarch'"),
    ):
        rows = built.rows(f"select asset_id, status, {value} is not null, is_simulated from {source}")
        assert set(rows) == {(asset, status, status == "ok", asset == "MADE") for asset, status in statuses.items()}


def test_a_date_takes_the_prices_up_to_it_and_needs_them_to_reach_it(built):
    assert built.rows("select last_date, status from volatility_fits where asset_id = 'LATE' and model = 'garch'") == [
        (None, "too_short"),
        (date(2003, 5, 30), "ok"),
        (date(2003, 6, 30), "ends_before_date"),
    ]
    query = "select as_of_date from estimates.est_skewness_critical_values where asset_id = 'LATE'"
    assert built.value(query) == date(2003, 6, 30)


def test_currency_per_dollar_is_inverted(built):
    [direct, inverted] = built.rows(
        "select gamma, is_inverted from hedge_ranking where asset_id like 'DEX%' order by 2"
    )
    assert inverted == (pytest.approx(direct[0], abs=1e-5), True)


def test_overlapping_specs_merge_and_settings_apply(built):
    query = """select list(horizon_days order by horizon_days), any_value(mean), any_value(path_count)
        from risk_term_structure join volatility_fits using (asset_id, model, as_of_date)
        where model = 'egarch' group by innovations order by innovations"""
    assert built.rows(query) == [([1, 2, 3, 10], "zero", 1000), ([1, 2, 3, 4, 10], "zero", 1000)]
    assert built.value("select default_probability from default_risk") == pytest.approx(0.02)
    assert built.value("select discount_factor from volatility_feedback") == 0.99
    assert built.rows("select status, critical_values_status, effort from skewness_tests") == [
        ("ok", "ok", "quick"),
        ("too_short", "not_requested", None),
    ]


def test_threads_later_prices_and_updates_change_no_digit(built, build, project, monkeypatch):
    monkeypatch.setenv("TAILHOUSE_THREADS", "1")
    cut = build(price_files("2004-03-30"), SELECT, SETTINGS, project=project)
    series = "select date, value, status from intermediate.int_volatility_measure_values"
    series += " where frequency = 'monthly' order by date"
    assert cut.rows(series) == built.rows(series)[:-1]
    assert [status for _, _, status in cut.rows(series)] == ["too_short"] * 47 + ["ok"] * 15

    cut.write({"macro/CFNAI.csv": "DATE,CFNAI\n2004-01-01,1\n", **price_files("2004-03-31")}).run(SELECT, SETTINGS)
    estimates = {name: outcome for name, outcome in cut.outcomes.items() if name.startswith("est_")}
    simulations = {"est_simulated_risk", "est_skewness_critical_values", "est_var_forecasts", "est_asset_risk"}
    updated = {name for name, outcome in estimates.items() if outcome == "UPDATED"}
    assert updated == {*simulations, "est_skewness_tests", "est_volatility_fits"}
    for mart in MARTS:
        assert cut.rows(f"from {mart} order by all") == built.rows(f"from {mart} order by all") != [], mart


def test_too_few_paths_for_a_tail_are_named():
    with pytest.raises(UserError, match="Raise the variable volatility_paths to 10,000"):
        estimate_forecasts(None, duckdb.sql("select 0.001::double as tail_probability").to_arrow_table(), 1000)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("var,SPX,tarch,zero,latest,,,", "analysis must be"),
        ("fit,SPX,tarch gjr,zero,latest,,,", "models must be"),
        ("hedges,*,garch,zero,latest,,,", "hedges takes"),
        ("fit,SPX,tarch,ar,latest,,,", "mean must be"),
        ("fit,SPX,tarch,zero,latest 2007-02-30,,,", "as_of must be"),
        ("real_time,SPX,tarch,zero,latest,normal,1,0.01", "as_of must be"),
        ("defaults,SPX,tarch,zero,latest,,252,0.01", "term_structure, defaults and real_time need"),
        ("defaults,SPX,tarch,zero,latest,student,252,0.01", "innovations must be"),
        ("skewness_test,SPX,tarch,zero,latest,,,", "fit and hedges take no"),
        ("skewness_test,SPX,tarch,zero,latest,,10..5,", "horizon_days must be"),
        ("skewness_test,SPX,tarch,zero,latest,,1 1y,", "horizon_days must be"),
        ("defaults,SPX,tarch,zero,latest,normal,252,0.01 5", "tail_probabilities must be"),
    ],
)
def test_a_bad_spec_is_named(tmp_path, row, message):
    write_files(tmp_path, {"seeds/volatility_specs.csv": HEADER + row})
    with pytest.raises(UserError, match=rf"line 2 \(\w+\): {message}"):
        seed_rows(built_in_seeds()["volatility_specs"], tmp_path)
