"""How often the tests reject at 5% when there is nothing to find. `pytest -s` prints the rates."""

import numpy as np
import pytest
from scipy.signal import lfilter

from tailhouse.evidence.calendar import future_return, lead
from tailhouse.evidence.forecast import Contest, bootstrap_p_value, out_of_sample
from tailhouse.evidence.impulse import local_projections
from tailhouse.evidence.prediction import predict
from tailhouse.evidence.pricing import gibbons_ross_shanken, monthly_prices, risk_prices
from tailhouse.evidence.probit import newey_west_probit
from tailhouse.evidence.quantiles import quantile_test
from tailhouse.evidence.regression import newey_west_ols

# The slower tests get fewer samples.
DRAWS, FEWER = 1000, 250


def margin(draws):
    """Four binomial standard errors of a rate of 5%, in percentage points."""
    return 400 * np.sqrt(0.05 * 0.95 / draws)


def noise(months, persistence, correlation, draws=DRAWS, has_storms=False):
    """Returns and a predictor. Storms give both a volatility that wanders widely."""
    rng = np.random.default_rng(months)
    surprises, own = rng.normal(size=(2, draws, months + 100))
    if has_storms:
        volatility = np.exp(lfilter([0.15], [1, -0.95], rng.normal(size=own.shape)))
        surprises, own = volatility * surprises, volatility * own
    predictors = lfilter([1], [1, -persistence], correlation * surprises + np.sqrt(1 - correlation**2) * own)
    return zip(surprises[:, 100:], predictors[:, 100:], strict=True)


def in_percent(label, rejections):
    rates = 100 * np.mean(rejections, axis=0)
    print(label, rates.round(1).tolist())
    return rates


def return_tests(*case, horizons, **options):
    """The rates of Newey-West, Hodrick and IVX, each by horizon."""
    rejections = []
    for returns, predictor in noise(*case, **options):
        outcomes = np.array([future_return(returns, horizon) for horizon in horizons])
        fits, hodrick, ivx = predict(outcomes, predictor[None, None], horizons, [returns] * len(horizons))
        rejections.append(np.abs([fits.t_statistics[:, 1], hodrick[:, 1], ivx[:, 1]]) > 1.96)
    return in_percent(f"Newey-West, Hodrick and IVX {case} {options} at {horizons}", rejections)


@pytest.mark.parametrize(("months", "persistence", "correlation"), [(1000, 0.6, -0.3), (120, 0.95, -0.7)])
def test_return_regressions(months, persistence, correlation):
    newey_west, hodrick, ivx = return_tests(months, persistence, correlation, horizons=[1, 12, 24])
    # Hodrick's errors give the default p-value, so they must stay near 5%.
    assert ((hodrick > 3) & (hodrick < 9)).all()
    assert (ivx < 5 + margin(DRAWS)).all()
    if months == 1000:
        assert ((5 - margin(DRAWS) < newey_west) & (newey_west < [5 + margin(DRAWS), 10, 10])).all()
    else:
        # Overlap and persistence make Newey-West's errors too small in a short sample.
        assert (newey_west > 5 + margin(DRAWS)).all()


@pytest.mark.parametrize("has_storms", [False, True])
def test_near_a_unit_root_only_ivx_holds(has_storms):
    _, hodrick, ivx = return_tests(360, 0.995, -0.95, horizons=[1, 12], has_storms=has_storms)
    assert (hodrick > 10).all()
    assert (np.abs(ivx - 5) < margin(DRAWS)).all()


@pytest.mark.parametrize(
    ("months", "persistence", "correlation", "horizon"),
    [(500, 0.6, -0.3, 12), (120, 0.95, -0.7, 1), (120, 0.95, -0.7, 12), (120, 0.95, -0.7, 24)],
)
def test_clark_and_west(months, persistence, correlation, horizon):
    rejections, rng = [], np.random.default_rng(0)
    for returns, predictor in noise(months, persistence, correlation, FEWER):
        contest = Contest(future_return(returns, horizon), predictor, horizon, 36 if months < 200 else 60)
        result = out_of_sample(contest)
        p_value = bootstrap_p_value(contest, lead(returns, 1), result, rng)
        assert np.isfinite(p_value)
        rejections.append((result.clark_west > 1.645, p_value < 0.05))
    normal, bootstrap = in_percent(f"Clark-West, normal and bootstrap {months, persistence, horizon}", rejections)
    assert 1 < bootstrap < 5 + margin(FEWER)
    assert horizon < 24 or normal > 20


def test_an_index_on_its_own_lags():
    rejections, forecasts, rng = [], [], np.random.default_rng(0)
    for surprises, predictor in noise(500, 0.6, 0):
        index = lfilter([1], [1, -0.8], surprises)
        lags = np.column_stack([lead(index, -lag) for lag in range(12)])
        rejections.append(abs(newey_west_ols(lead(index, 3), np.c_[predictor, lags], lags=6).t_statistics[1]) > 1.96)
        if len(forecasts) < FEWER:
            contest = Contest(lead(index, 3), predictor, 3, 60, lags)
            forecasts.append(bootstrap_p_value(contest, lead(index, 1), out_of_sample(contest), rng) < 0.05)
    assert abs(in_percent("An index on twelve own lags", rejections) - 5) < margin(DRAWS)
    assert 1 < in_percent("Its forecasts", forecasts) < 5 + margin(FEWER)


def test_an_event_given_the_present_state():
    rejections = []
    for surprises, predictor in noise(500, 0.6, 0):
        state = (lfilter([1], [1, -0.9], surprises) > 2).astype(float)
        fits = (fit(lead(state, 3), np.c_[predictor, state], lags=6) for fit in (newey_west_probit, newey_west_ols))
        rejections.append([abs(fit.t_statistics[1]) > 1.96 for fit in fits])
    rates = in_percent("A probit and a linear probability model", rejections)
    # Newey-West errors are known to be a little small, but a test must not reject twice as often as it claims.
    assert ((5 - margin(DRAWS) < rates) & (rates < 10)).all()


@pytest.mark.parametrize("horizon", [1, 12])
def test_the_fifth_percentile(horizon):
    rejections = []
    for returns, predictor in noise(500, 0.9, -0.3, 2 * FEWER):
        test = quantile_test(Contest(future_return(returns, horizon), predictor, horizon), 0.05)
        rejections.append((abs(test.t_statistic) > 1.96, test.skill_t_statistic > 1.645))
    rank_score, skill = in_percent(f"Rank score and skill at {horizon}", rejections)
    assert (abs(rank_score - 5) < margin(2 * FEWER), skill < 5) == (True, True)


def test_local_projections():
    rejections = []
    for surprises, predictor in noise(500, 0.6, 0, FEWER):
        result = local_projections(np.c_[predictor, surprises.cumsum()], [0], 12, 24)
        rejections.append(np.abs(result.responses / result.standard_errors.clip(1e-99))[[1, 24], 1, 0] > 1.96)
    assert (in_percent("Local projections at 1 and 24 months", rejections) < 5 + margin(FEWER)).all()


def test_prices_of_risk():
    """One factor moves returns and has no price. Another moves nothing, while mean returns differ for other reasons."""
    rejections, rng = [], np.random.default_rng(0)
    for _ in range(FEWER):
        (factor, useless), errors = rng.normal(size=(2, 180, 1)), rng.normal(size=(180, 25))
        returns, mispriced = factor * rng.normal(1, 0.5, 25) + errors, errors + rng.normal(0, 0.2, 25)
        cases = (returns, factor, None), (mispriced, useless, None), (mispriced, useless, 60)
        fits = (risk_prices(monthly_prices(*case, 36)[0], case[1]) for case in cases)
        rejections.append(
            [*(abs(fit.t_statistics[1]) > 1.96 for fit in fits), gibbons_ross_shanken(returns, factor).p_value < 0.05]
        )
    unpriced, whole_sample, rolling, joint = in_percent(
        "Shanken: unpriced, useless, useless and rolling; GRS", rejections
    )
    assert max(unpriced, joint) < 5 + margin(FEWER)
    # Kan and Zhang's warning: betas that are only noise can seem priced.
    assert whole_sample > rolling > 0
