from datetime import date

import numpy as np
import pytest
import QuantLib as ql

from tailhouse.credit.discounting import swap_zero_curve


@pytest.mark.parametrize(("rate", "years"), [(-0.005, [2, 10]), (0.2, [2, 15]), (0.2, range(2, 16))])
def test_a_flat_swap_curve_gives_its_own_rate(rate, years):
    _, zero_rates = swap_zero_curve(date(2010, 1, 4), 12 * np.array(years), np.full(len(years), rate))
    # The day counts differ by up to three days in two years.
    assert zero_rates == pytest.approx([2 * np.log1p(rate / 2)] * len(years), rel=4e-3)


@pytest.mark.parametrize("trade", [date(2009, 5, 21), date(2011, 12, 28), date(2020, 1, 29)])
def test_quantlib_reprices_every_swap_at_par(trade):
    tenors, rates = np.array([6, 24, 60, 120]), np.array([0.004, 0.012, 0.025, 0.034])
    years, zero_rates = swap_zero_curve(trade, tenors, rates)
    today, weekdays = ql.Date.from_date(trade), ql.WeekendsOnly()
    knots = [today, *(today + round(365 * year) for year in years)]
    curve = ql.DiscountCurve(knots, [1, *np.exp(-zero_rates * years)], ql.Actual365Fixed())
    spot, days = weekdays.advance(today, 2, ql.Days), ql.Thirty360(ql.Thirty360.BondBasis)
    for tenor, rate in zip(tenors[1:], rates[1:], strict=True):
        paid = [
            weekdays.adjust(spot + ql.Period(month, ql.Months), ql.ModifiedFollowing)
            for month in range(0, tenor + 1, 6)
        ]
        annuity = sum(
            days.yearFraction(paid[at - 1], paid[at]) * curve.discount(paid[at]) for at in range(1, len(paid))
        )
        assert (curve.discount(spot) - curve.discount(paid[-1])) / annuity == pytest.approx(rate, abs=1e-10)
