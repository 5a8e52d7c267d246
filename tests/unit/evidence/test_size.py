"""How often the tests reject at 5% when there is nothing to find. `pytest -s` prints the rates."""

import numpy as np
import pytest
from scipy.signal import lfilter

from tailhouse.evidence.calendar import future_return, lead
from tailhouse.evidence.forecast import out_of_sample
from tailhouse.evidence.overlap import hodrick_standard_errors
from tailhouse.evidence.probit import newey_west_probit
from tailhouse.evidence.regression import newey_west_ols

DRAWS = 1000
# Four binomial standard errors of a rate of 5%, in percentage points.
MARGIN = 400 * np.sqrt(0.05 * 0.95 / DRAWS)


def noise(months, persistence, correlation):
    surprises, own = np.random.default_rng(months).normal(size=(2, DRAWS, months + 100))
    predictors = lfilter([1], [1, -persistence], correlation * surprises + np.sqrt(1 - correlation**2) * own)
    return zip(surprises[:, 100:], predictors[:, 100:], strict=True)


def in_percent(label, rejections):
    rates = 100 * np.mean(rejections, axis=0)
    print(label, rates.round(1))
    return rates


@pytest.mark.parametrize("horizon", [1, 12, 24])
@pytest.mark.parametrize(("months", "persistence", "correlation"), [(1000, 0.6, -0.3), (120, 0.95, -0.7)])
def test_return_regressions(months, persistence, correlation, horizon):
    rejections = []
    for returns, predictor in noise(months, persistence, correlation):
        outcome = future_return(returns, horizon)
        fit = newey_west_ols(outcome, predictor, lags=horizon + 3)
        hodrick = fit.estimates[1] / hodrick_standard_errors(returns, predictor, horizon)[1]
        forecast = out_of_sample(outcome, predictor, horizon, training_months=36 if months < 200 else 60)
        assert forecast.status == "ok"
        rejections.append((abs(fit.t_statistics[1]) > 1.96, abs(hodrick) > 1.96, forecast.p_value < 0.05))
    newey_west, hodrick, clark_west = in_percent((months, persistence, correlation, horizon), rejections)
    # Hodrick's errors are the remedy that the docs advise, so they must stay near 5% everywhere.
    assert 3 < hodrick < 9
    if months == 1000:
        assert 5 - MARGIN < newey_west < (5 + MARGIN if horizon == 1 else 10)
        assert clark_west < 5 + MARGIN
    else:
        # Overlap and persistence make Newey-West's errors too small in a short sample.
        assert newey_west > 5 + MARGIN


def test_an_index_on_its_own_lags():
    rejections = []
    for surprises, predictor in noise(500, 0.6, 0):
        index = lfilter([1], [1, -0.8], surprises)
        regressors = np.column_stack([predictor, *(lead(index, -lag) for lag in range(12))])
        rejections.append(abs(newey_west_ols(lead(index, 3), regressors, lags=6).t_statistics[1]) > 1.96)
    assert abs(in_percent("An index on twelve own lags", rejections) - 5) < MARGIN


def test_a_probit_given_the_present_state():
    rejections = []
    for surprises, predictor in noise(500, 0.6, 0):
        state = (lfilter([1], [1, -0.9], surprises) > 2).astype(float)
        fit = newey_west_probit(lead(state, 3), np.c_[predictor, state], lags=6)
        rejections.append(abs(fit.t_statistics[1]) > 1.96)
    # Its Newey-West errors are known to be a little small, but the test must not reject twice as often as it claims.
    assert 5 - MARGIN < in_percent("A probit given the present state", rejections) < 10
