"""From CDS files to chosen, flagged, discounted and bootstrapped curves; the settings; and a daily update."""

import json
from datetime import date

import numpy as np
import pytest

from benchmarks import scale_credit
from harness import BuildError, Warehouse
from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.contracts import ZeroCurve, standard_contracts, upfronts

CREDIT = "+path:models/marts/credit +int_credit_measures +int_credit_measure_values"
CURVES = "+cds_curves_daily +cds_spread_units +cds_discount_curves"
SURFACE = "select probability from cat_surface_daily order by date, horizon_years, loss_threshold"
# One set serves every test, since dbt parses the project afresh for each.
SETTINGS = {
    "cds_clauses": ["CR", "MR"],
    "cds_recovery": 0.3,
    "cds_flat_rate": 0.02,
    "cds_keep_stale": False,
    "cds_keep_outliers": False,
    "cds_estimation_end": "2017-12-31",
}

PLAIN = "date,ticker,3Y,5Y,7Y,10Y\n"
MARKIT = """date,ticker,redcode,tier,currency,docclause,runningcoupon,primarycoupon,tenor,parspread
2012-05-07,TWO,R1,SNRFOR,USD,XR14,0.01,N,5Y,0.031
2012-05-07,TWO,R1,SNRFOR,USD,XR14,0.05,Y,5Y,0.032
2012-05-07,TWO,R1,SNRFOR,USD,MR14,0.05,Y,5Y,0.033
2012-05-07,TWO,R1,SUBLT2,USD,XR14,0.05,Y,5Y,0.034
2012-05-07,TWO,R1,SNRFOR,EUR,XR14,0.05,Y,5Y,0.035
2012-05-07,TWO,R1,SNRFOR,USD,XR14,0.05,Y,6M,0.036
2005-05-09,OLD,R2,SNRFOR,USD,MR,,,5Y,0.004
2005-05-09,OLD,R2,SNRFOR,USD,CR,,,5Y,0.005
2005-05-09,OLD,R2,SNRFOR,USD,XR14,,,3Y,0.003
"""
WEEK = [f"2013-03-{day:02}" for day in (4, 5, 6, 7, 8, 11)]
FILES = {
    "cds/markit.csv": MARKIT,
    "cds/decimal.csv": PLAIN + "2010-01-04,U1,0.007,0.0123,0.014,0.015\n",
    "cds/per_cent.csv": PLAIN + "2010-01-04,U1,0.7,1.23,1.4,1.5\n2010-01-04,U2,0.7,1.23,1.4,1.5\n",
    "cds/points.csv": "date,ticker,3Y,5Y,7Y,10Y,Recovery\n2010-01-04,u3,70,123,140,150,40\n",
    "cds/signs.csv": PLAIN + "2010-01-04,U4,0.7%,1.23%,1.4%,1.5%\n",
    "cds/tight_bps.csv": PLAIN + "2010-01-04,TIGHT,4,5,6,7\n",
    "cds/odd.csv": PLAIN + "2010-01-05,INVERTED,900,100,100,100\n2010-01-05,O'DD;--,,100,,120\n",
    "cds/recovery.csv": "date,ticker,5Y,recovery\n2010-01-05,LOW,100,0.2\n",
    "cds/week.csv": PLAIN
    + "".join(f"{day},STALE,50,60,70,80\n{day},LIVE,50,{60 + n},70,80\n" for n, day in enumerate(WEEK))
    + "2013-03-12,LIVE,500,600,700,800\n2013-03-12,DISTRESSED,9000,9000,9000,9000\n",
    "cds/spans.csv": "redcode,start_date,end_date\nR2,2005-05-09,2005-05-09\nR1,2012-05-08,\n",
    "cds/lists.csv": "date,ticker\n2013-03-01,stale\n2013-03-01,LIVE\n2013-03-07,LIVE\n",
    "rates/swaps.csv": "date,tenor,rate\n2010-01-04,1Y,0.01\n2010-01-04,10Y,0.04\n2012-05-07,3Y,0.01\n",
    "rates/zeros.csv": "date,1y,10y\n2010-01-05,1,4\n2012-05-04,1,2\n2013-03-13,1,2\n",
}


@pytest.fixture(scope="module")
def built(build):
    return build(FILES, f"{CURVES} +cds_survival_curves +cat_surface_daily")


def test_one_curve_is_chosen_for_a_name_and_day(built):
    query = "select entity_id, clause, coupon, spread_5y from cds_curves_daily where path = 'cds/markit.csv' order by 1"
    assert built.rows(query) == [("OLD", "MR", None, 0.004), ("TWO", "XR14", 0.05, 0.032)]


def test_each_files_unit_is_settled_and_recorded(built):
    units = {path: row for path, *row in built.rows("select path, spread_unit, settled_by from cds_spread_units")}
    assert [units[f"cds/{name}.csv"] for name in ("decimal", "per_cent", "points", "signs", "tight_bps")] == [
        ["decimal", "median_spread"],
        ["percent", "median_spread"],
        ["basis_points", "median_spread"],
        ["percent", "percent_signs"],
        ["basis_points", "file_name"],
    ]
    query = "select entity_id, spread_5y, recovery from cds_curves_daily where date = '2010-01-04' order by 1"
    assert built.rows(query) == [("TIGHT", 0.0005, 0.4), *((f"U{n}", 0.0123, 0.4) for n in (1, 2, 3, 4))]


def test_flags_and_membership(built):
    def where(flag):
        return built.rows(f"select entity_id, day(date) from cds_curves_daily where {flag} order by all")

    assert where("is_stale") == [("STALE", 8), ("STALE", 11)]
    assert where("is_outlier") == [("DISTRESSED", 12), ("LIVE", 12)]
    live = [("LIVE", day) for day in (4, 5, 6, 7, 8, 11, 12)]
    assert where("is_in_pool") == [*live, ("OLD", 9), ("STALE", 4), ("STALE", 5), ("STALE", 6)]


def test_discounting_falls_back_from_swaps_to_zeros_to_a_flat_rate(built):
    query = "select distinct date::text, source, rate_date::text from cds_discount_curves"
    found = {day: rest for day, *rest in built.rows(query)}
    assert found["2010-01-05"] == ["swap", "2010-01-04"]
    assert found["2012-05-07"] == ["zero", "2012-05-04"]
    assert found["2013-03-12"] == ["flat", None]


def test_what_cannot_be_estimated_keeps_its_row(built):
    query = """select list(status order by tenor_years), count(survival_probability) from cds_survival_curves
        where entity_id = ?"""
    assert built.rows(query, "INVERTED") == [(["negative_hazard"] * 4, 0)]
    assert built.rows(query, "O'DD;--") == [(["not_quoted", "ok"] * 2, 2)]
    surface = "select count(*), count(probability), min(status) from cat_surface_daily where date = ?"
    assert built.rows(surface, "2010-01-04") == [(16, 0, "no_complete_curve")]
    assert built.rows(surface, "2005-05-09") == [(16, 16, "published_parameters, five_year_only")]


def test_a_files_recovery_is_used(built):
    survival = built.value("select max(survival_probability) from cds_survival_curves where entity_id = 'LOW'")
    assert survival == pytest.approx(np.exp(-5 * 0.01 * 365 / 360 / 0.8), abs=3e-4)


def test_settings(build):
    built = build(FILES, f"{CURVES} +int_cds_usable_curves", SETTINGS)
    assert built.rows("select clause from cds_curves_daily where entity_id = 'OLD'") == [("CR",)]
    assert built.rows("select distinct recovery from cds_curves_daily") == [(0.3,)]
    assert built.rows("select distinct zero_rate from cds_discount_curves where source = 'flat'") == [(0.02,)]
    assert built.value("select count(*) from intermediate.int_cds_usable_curves where year(date) = 2013") == 14 - 4


def test_bad_files_stop_the_build_and_are_named(build):
    built = build({"cds/a.csv": PLAIN + "2010-01-04,ZZ,70,123,140,150\n"}, "+int_cds_rate_quotes")
    cases = {
        "cds/b.csv": (PLAIN + "2010-01-05,ZZ,5,6,7,8\n", r"cds/b.csv: .* percent or basis points.*file's name"),
        "cds/c.csv": (PLAIN + "2010-01-04,ZZ,70,124,140,150\n", "cds/a.csv and cds/c.csv disagree on spread_5y"),
        "cds/d.csv": ("ticker,start,end\nZZ,2010-02-01,2010-01-01\n", "cds/d.csv: ZZ leaves the pool"),
        "rates/e.csv": ("date,tenor,rate\n2010-01-04,10Y,3.9\n", "rates/e.csv.*decimals"),
    }
    for path, (text, message) in cases.items():
        with pytest.raises(BuildError, match=message):
            built.write({path: text}).run("+int_cds_rate_quotes")
        built.write({path: None})


def test_the_isda_upfronts_from_swap_rates(build, reference):
    case = json.loads((reference / "reference/quantlib_isda_upfront_cases.json").read_text())
    day = date.fromisoformat(case["trade_date"])
    tenors = [f"{months:g}M" for months in case["deposit_months"]] + [f"{years:g}Y" for years in case["swap_years"]]
    quotes = zip(tenors, case["deposit_rate"] + case["swap_rate"], strict=True)
    rates = "date,tenor,rate\n" + "".join(f"{day},{tenor},{rate}\n" for tenor, rate in quotes)
    built = build({"cds/a.csv": f"{PLAIN}{day},ZZ,,100,,\n", "rates/swaps.csv": rates}, "+cds_discount_curves")
    curve = ZeroCurve(*np.transpose(built.rows("select years, zero_rate from cds_discount_curves order by years")))
    found = []
    for one in case["cases"]:
        contracts = standard_contracts(day, [one["maturity"]], curve)
        survival = bootstrap_survival(contracts, one["quoted_spread"], one["recovery"]).survival(contracts.years)
        found.append(case["notional"] * upfronts(contracts, survival, case["running_coupon"], one["recovery"]).item())
    assert found == pytest.approx([one["upfront"] for one in case["cases"]], abs=0.01)


def test_fixed_parameters_make_cat_real_time_and_a_new_day_cheap(tmp_path):
    data = tmp_path / "data"
    scale_credit.write(data, 0.004)
    # This name joins after the estimation sample, and so has no parameters of its own.
    (data / "cds/simulated/late.csv").write_text("date,ticker,5Y\n2018-12-13,LATE,100\n")
    (data / "cds/simulated/late_pool.csv").write_text("ticker,start_date\nLATE,2018-12-01\n")
    built = Warehouse(tmp_path, data).run(CREDIT, SETTINGS)
    before = built.rows(SURFACE)
    assert built.value("select status from cds_idiosyncratic_daily where entity_id = 'LATE'") == "level_matched"
    values = """select status = 'in_estimation_sample', count(value), max(year(date))
        from intermediate.int_credit_measure_values where measure_id = 'cat_15_10y' and frequency = 'monthly'
        group by 1 order by 1"""
    assert built.rows(values) == [(False, 11, 2018), (True, 0, 2017)]
    assert built.value("select bool_and(is_real_time) from intermediate.int_credit_measures")

    scale_credit.write_next_day(data, 0.004)
    outcomes = built.run(CREDIT, SETTINGS).outcomes
    assert {outcomes[name] for name in ("est_cds_regimes", "est_cds_firms", "cat_principal_components")} == {
        "UNCHANGED"
    }
    by_month = ("int_cds_quotes", "est_cds_discount_curves", "est_cds_survival", "est_cat_surface")
    assert {outcomes[name] for name in by_month} == {"UPDATED"}
    (tmp_path / "afresh").mkdir()
    afresh = Warehouse(tmp_path / "afresh", data).run(CREDIT, SETTINGS)
    assert afresh.rows(SURFACE)[:-16] == before
    for (table,) in afresh.rows("select table_name from duckdb_tables() where schema_name = 'main'"):
        assert built.rows(f"from {table} order by all") == afresh.rows(f"from {table} order by all"), table
