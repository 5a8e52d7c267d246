"""The variants of the tail indices, on a chain whose tail differs by expiry."""

import pandas as pd
import pytest
from option_chains import PHI, as_plain, chain

from harness import own_project

DAY, NEXT_DAY = "2024-03-05", "2024-03-06"
# A Tuesday, a Friday, the Thursday before Good Friday (17 days), a Thursday (21 days) and a Friday (27 days).
ALPHAS = {"2024-03-19": 22, "2024-03-22": 12, "2024-03-28": 14, "2024-04-04": 22, "2024-04-12": 19}
END_OF_WEEK = ["2024-03-22", "2024-03-28", "2024-04-12"]
OWN_ROWS = """\
shallow_*,Mine,*,left,,2.5
on_tenor,Mine,spx,left,,,,,thu fri,21
near,Mine,SPX,left,,,6,10,,,5
"""
MODELS = "+tail_indices_daily +tail_estimates_by_expiry +option_quotes +left_tail_daily"


def quotes(day, expiries):
    return pd.concat(chain(day, [expiry], ALPHAS[expiry]) for expiry in expiries)


@pytest.fixture(scope="module")
def built(build, tmp_path_factory):
    files = {
        "options/spx.csv": as_plain(pd.concat([quotes(DAY, ALPHAS), quotes(NEXT_DAY, END_OF_WEEK[:2])]), "SPX", "SPXW"),
        "options/ndx.csv": as_plain(quotes(DAY, END_OF_WEEK), "NDX", "NDXP"),
    }
    project = own_project(tmp_path_factory.mktemp("specs") / "project", {"tail_specs": OWN_ROWS})
    return build(files, MODELS, {"tail_put_threshold": 4}, project=project)


def fit(built, measure_id, columns="alpha, phi", day=DAY):
    [row] = built.rows(f"select {columns} from tail_indices_daily where measure_id = ? and date = ?", measure_id, day)
    return row


def test_each_expiry_gives_its_own_tail(built):
    rows = built.frame(
        "from tail_estimates_by_expiry where underlying = 'SPX' and side = 'left' and date = ? order by expiry", DAY
    )
    assert rows.alpha.tolist() == pytest.approx([*ALPHAS.values()], rel=2e-3)
    assert rows.phi.tolist() == pytest.approx([PHI] * 5, rel=0.01)


def test_weekdays_leave_out_other_expiries_but_not_one_that_a_holiday_moved(built):
    columns = "alpha, phi, quote_count"
    assert (
        fit(built, "ltv_spx_mon_wed_fri", columns) == fit(built, "ltv_ndx", columns) != fit(built, "ltv_spx", columns)
    )


def test_a_fixed_tenor_interpolates_and_never_extrapolates(built):
    assert fit(built, "ltv_spx_21_days") == pytest.approx((14 + 0.4 * (19 - 14), PHI), rel=0.01)
    assert fit(built, "ltv_spx_21_days", "tail_volatility, status", NEXT_DAY) == (None, "tenor_not_bracketed")
    listed = "select tail_volatility from tail_estimates_by_expiry where expiry = '2024-04-04' and side = 'left'"
    assert fit(built, "on_tenor", "tail_volatility") == pytest.approx((built.value(listed),))


def test_the_setting_fills_only_empty_thresholds(built):
    kept = """select count(*), max(adjusted_moneyness) from option_quotes
        where underlying = 'NDX' and option_type = 'put' and tail_use = 'kept'"""
    [(count, nearest)] = built.rows(kept)
    assert -4.5 < nearest <= -4
    assert (count,) == fit(built, "ltv_ndx", "quote_count") < fit(built, "shallow_ndx", "quote_count")


def test_a_row_chooses_its_expiries_and_the_size_of_a_jump(built):
    assert fit(built, "near", "alpha, 2 * theta") == pytest.approx((22, *fit(built, "ltv_spx", "theta")), rel=2e-3)
    assert fit(built, "near", "status", NEXT_DAY) == ("no_expiry_in_range",)


def test_real_expiries_differ_as_an_independent_calculation_found(real):
    singles = """select list(tail_volatility order by trading_days) from tail_estimates_by_expiry
        where date = '2023-04-10' and side = 'left' and settlement = 'PM' and trading_days in (9, 29)"""
    assert real.value(singles) == pytest.approx([3.7, 9.6], abs=0.05)


def test_the_variants_reach_the_spine_with_descriptions(demo):
    ids = "select list(measure_id order by measure_id) from measures where measure_id like 'ltv%' and description > ''"
    assert demo.value(ids) == ["ltv_spx", "ltv_spx_21_days", "ltv_spx_mon_wed_fri", "ltv_trailing_spx"]
