"""SRISK, from files of prices and balance sheets."""

import json
from datetime import date

import numpy as np
import pandas as pd
import pytest
from arch.data import sp500

from harness import BuildError

SELECT = "+systemic_risk_monthly +int_total_srisk"
MONTH_ENDS = pd.date_range("2003-01-31", "2003-12-31", freq="ME")
BALANCE_SHEETS = """ticker,date,filed,assets,equity,liabilities
bank,2002-12-31,,1100,100,
bank,2003-03-31,2003-05-10,1300,100,
bank,2003-03-31,2003-08-01,,50,
safe,2001-12-31,,,,10
gone,2002-12-31,,,,500
mixed,2002-12-31,,,,900000000
"""


def prices(last):
    market = sp500.load()["Adj Close"]["2000":last]
    noise = np.exp(np.random.default_rng(1).normal(0, 0.01, (len(market), 2)).cumsum(axis=0)).T
    table = pd.DataFrame({"SPX": market, "BANK": market**1.5 * noise[0], "SAFE": market**0.5 * noise[1]})
    return table.assign(MIXED=table.SAFE).to_csv()


def market_caps():
    return pd.DataFrame({"BANK": 50, "SAFE": 200, "GONE": 9, "MIXED": 70}, MONTH_ENDS).to_csv(index_label="date")


@pytest.fixture(scope="module")
def small(build):
    files = {
        "prices/all.csv": prices("2003-12-15"),
        "firms/simulated_market_cap.csv": market_caps(),
        "firms/books.csv": BALANCE_SHEETS,
    }
    return build(files, SELECT)


def test_a_balance_sheet_counts_from_its_filing_or_after_90_days(small):
    rows = small.frame("from systemic_risk_monthly where asset_id = 'BANK' and year(month) = 2003 order by month")
    assert rows.srisk_status.tolist() == ["no_balance_sheet"] * 2 + ["ok"] * 9
    assert rows.liabilities[2:].tolist() == [1000] * 2 + [1200] * 3 + [1250] * 4
    # The paper's other form of the formula, by leverage.
    leverage = (rows.liabilities + 50) / 50
    assert rows.srisk.tolist() == pytest.approx((50 * (0.08 * leverage + 0.92 * rows.lrmes - 1)).tolist(), nan_ok=True)


def test_each_missing_srisk_says_why(small):
    query = "select asset_id, status, srisk_status, srisk from systemic_risk_monthly where month = '2003-09-01'"
    assert small.rows(f"{query} and asset_id <> 'BANK' order by 1") == [
        ("GONE", "no_prices", "no_prices", None),
        ("MIXED", "ok", "units_differ", None),
        ("SAFE", "ok", "no_balance_sheet", None),
        ("SPX", "ok", "no_market_cap", None),
    ]


def test_the_total_leaves_surpluses_out_and_is_marked(small):
    query = "select srisk, srisk_share from systemic_risk_monthly where month = '2003-04-01' and srisk is not null"
    (surplus, no_share), (shortfall, share) = sorted(small.rows(query))
    assert (surplus < 0 < shortfall, no_share, share) == (True, 0, 1)
    total = "select total_srisk * 1e9, is_simulated from intermediate.int_total_srisk where month = '2003-04-01'"
    assert small.rows(total) == [(pytest.approx(shortfall), True)]
    assert small.value("select min(month) from systemic_risk_monthly where is_simulated") == date(2003, 1, 1)


def test_the_data_test_can_fail(small, tmp_path):
    planted = small.with_planted("update intermediate.int_systemic_risk_monthly set lrmes = 2", tmp_path)
    assert planted.failing_tests("systemic_risk_monthly") == {"srisk_is_at_most_the_capital_required"}


def test_later_prices_change_no_earlier_row_and_only_a_finished_month_is_estimated(small):
    before = small.rows("from systemic_risk_monthly order by all")
    outcome = small.write({"prices/all.csv": prices("2003-12-16")}).run(SELECT).outcomes["est_marginal_shortfalls"]
    assert outcome == "UNCHANGED"
    outcome = small.write({"prices/all.csv": prices("2004-02-10")}).run(SELECT).outcomes["est_marginal_shortfalls"]
    assert outcome == "UPDATED"
    assert small.rows("from systemic_risk_monthly where month < '2003-12-01' order by all") == before
    assert small.value("select max(month) from systemic_risk_monthly") == date(2004, 1, 1)


def test_a_filing_before_its_periods_end_is_refused(small):
    with pytest.raises(BuildError, match=r"firms/late\.csv says that x's balance sheet of 2003-03-31 was filed before"):
        small.write({"firms/late.csv": "ticker,date,filed,assets\nx,2003-03-31,2003-01-31,5\n"}).run(
            "+stg_firms__values"
        )


def test_twenty_financial_firms_before_lehman(build, reference):
    workbook = reference / "samples/us_financials_2002_2019.xlsx"
    sheets = {tab: {"folder": "firms", "units": "millions"} for tab in ("Capitalizations", "Assets", "Equity")}
    declared = {workbook.name: {"sheets": {"Shares": {"folder": "prices", "missing": 0}, **sheets}}}
    files = {workbook.name: workbook, "files.yml": json.dumps(declared)}
    rows = build(files, "+systemic_risk_monthly").frame("from systemic_risk_monthly where srisk is not null")
    august = rows[rows.month == "2008-08-01"].set_index("asset_id").sort_values("srisk", ascending=False)

    tabs = pd.read_excel(workbook, list(sheets), index_col=0, engine="calamine")
    liabilities = (tabs["Assets"] - tabs["Equity"]).loc["Q1 2008"]
    assert august.liabilities.to_dict() == pytest.approx((1e6 * liabilities).to_dict())
    assert august.market_cap.to_dict() == pytest.approx((1e6 * tabs["Capitalizations"].loc["2008-08-29"]).to_dict())
    # These four failed or were taken over by the government within three weeks.
    assert {"FMCC", "FNMA", "LEH", "AIG"} <= set(august.index[:6])
    assert rows.month[rows.asset_id == "LEH"].max() == pd.Timestamp("2008-08-01")
