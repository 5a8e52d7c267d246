"""The report's numbers, lines and bands, without a warehouse."""

from datetime import date

import pytest

from tailhouse.report import formats, words
from tailhouse.report.content import Cell, Series
from tailhouse.report.payload import Packer
from tailhouse.report.significance import t_cell
from tailhouse.report.spark import spark


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.0, "0.00"), (-0.012345, "−0.0123"), (9.996, "10.0"), (12345.6, "12,346"), (1.5e-7, "1.50e−07"), (None, "–")],
)
def test_three_significant_digits(value, text):
    assert formats.significant(value) == text


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        (None, "–"),
        (1.95, "1.95"),
        (1.97, Cell("1.97*", "positive")),
        (-2.57, Cell("−2.57*", "negative")),
        (-2.58, Cell("−2.58**", "negative strong")),
    ],
)
def test_a_t_statistic_is_starred_and_coloured_from_the_five_percent_level(value, cell):
    assert t_cell(value) == cell


def test_ages_and_percentiles_read_as_people_say_them():
    ages = [formats.age(days).removesuffix(" old") for days in (1, 60, 61, 700, 730, 7239)]
    assert ages == ["1 day", "60 days", "2 months", "23 months", "2 years", "19 years"]
    ranks = [formats.percentile(rank) for rank in (0.001, 0.02, 0.11, 0.13, 0.23, 0.999)]
    assert ranks == ["1st", "2nd", "11th", "13th", "23rd", "99th"]


def test_a_status_of_several_codes_is_put_in_words():
    assert words.reason("on_bound,odd_thing") == "a parameter is on its bound; odd thing"


def test_a_small_line_and_its_band_break_at_a_missing_month():
    days = [date(2020, 1, 1), date(2020, 1, 31), date(2020, 4, 30)]
    line, band = spark(list(zip(days, [1, 2, 4], [0, 1, None], [2, 3, None], strict=True)))
    assert line == "M0.0 24.0L60.0 16.0h0.1M240.0 0.0h0.1"
    assert band == "M0.0 32.0L60.0 24.0L60.0 8.0L0.0 16.0Z"


def test_series_share_their_dates_as_steps_and_leave_out_an_empty_band():
    packer, days = Packer(), [date(1969, 12, 31), date(1970, 1, 3)]
    one, other = packer.pack([Series("a", days, [1 / 3, None], low=[None, None]), Series("b", days, [0, 1])])
    assert (one["x"], "low" in one) == (other["x"], False)
    assert (packer.arrays[one["x"]], packer.arrays[one["y"]]) == ((-1, 3), (0.333333, None))
