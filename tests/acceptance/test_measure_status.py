"""Cboe's indices as measures, and where each measure stands today."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.stats import percentileofscore

TODAY = date.today()


def days_ago(name, ages):
    return f"date,{name}\n" + "".join(f"{TODAY - timedelta(age)},{age % 7}\n" for age in ages)


@pytest.fixture(scope="module")
def small(build):
    files = {
        "macro/VIX_History.csv": "DATE,OPEN,HIGH,LOW,CLOSE\n01/30/2020,1,1,1,15\n01/31/2020,1,1,1,18\n",
        "macro/VIXCLS.csv": "DATE,VIXCLS\n2020-01-29,14\n2020-01-31,18.5\n2020-02-03,.\n2020-02-04,16\n",
        "macro/SKEW_History.csv": "DATE,SKEW\n01/30/2020,120\n01/31/2020,130\n",
        "macro/LTV_History.csv": "DATE,LTV\n12/28/2012,8\n12/31/2012,9\n",
        "measures/mine.csv": "date,cboe_skew\n2019-11-30,1\n2019-12-31,3\n2020-01-31,\n",
        "measures/fresh.csv": days_ago("fresh", range(3, 27)),
        "measures/late.csv": days_ago("late", range(8, 31)),
        "measures/weekly.csv": days_ago("weekly", range(8, 200, 7)),
        "measures/french.csv": days_ago("hellinger_mine", range(50, 80)),
    }
    return build(files, "+measure_status")


def test_cboes_own_history_comes_before_freds(small):
    assert small.rows("select date::varchar, value from measures_daily where measure_id = 'vix' order by 1") == [
        ("2020-01-29", 14),
        ("2020-01-30", 15),
        ("2020-01-31", 18),
        ("2020-02-04", 16),
    ]
    assert small.rows("select month, value from measures_monthly where measure_id = 'vix'") == [(date(2020, 1, 1), 18)]


def test_published_measures_are_marked_and_give_way_to_a_users(small):
    query = "select measure_id, family, publisher, is_real_time from measures where measure_id similar to 'vix|cboe.*'"
    assert small.rows(query) == [
        ("cboe_ltv", "options", "Cboe", False),
        ("cboe_skew", "user", None, None),
        ("vix", "options", "Cboe", True),
    ]


def test_a_month_is_dated_by_its_end_and_a_missing_last_value_is_said(small):
    query = "select date, value, change, frequency, status from measure_status where measure_id = 'cboe_skew'"
    assert small.rows(query) == [(date(2019, 12, 31), 3, 2, "monthly", "missing")]


def test_staleness_knows_each_series_rhythm_and_its_sources_delay(small):
    query = "select measure_id, stale_after_days, is_stale from measure_status where date > '2021-01-01'"
    assert small.rows(query) == [
        ("fresh", 5, False),
        ("hellinger_mine", 66, False),
        ("late", 5, True),
        ("weekly", 11, False),
    ]


def test_age_is_counted_on_the_day_of_the_query(small):
    def age(zone):
        return small.value(f"set timezone = '{zone}'; select age_days from measure_status where measure_id = 'vix'")

    # These two zones are 24 hours apart, so they are always on different days.
    assert age("Etc/GMT-12") == age("Etc/GMT+12") + 1
    assert age("Etc/GMT-12") == (pd.Timestamp.now("Etc/GMT-12").date() - date(2020, 2, 4)).days


def test_a_percentile_needs_24_values(small):
    query = "select observation_count, percentile from measure_status where measure_id in ('fresh', 'late')"
    expected = percentileofscore(np.arange(3, 27) % 7, 3, "mean") / 100
    assert small.rows(query) == [(24, pytest.approx(expected)), (23, None)]
