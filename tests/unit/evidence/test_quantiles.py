import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from tailhouse.evidence.forecast import Contest
from tailhouse.evidence.quantiles import pinball, quantile_regression, quantile_test


def sample(seed, count=400):
    """The predictor widens the outcome's spread, and leaves its median alone."""
    rng = np.random.default_rng(seed)
    predictor, control = rng.gamma(2, size=count), rng.normal(size=count)
    return control + (1 + predictor) * rng.normal(size=count), predictor, control


@pytest.mark.parametrize("quantile", [0.05, 0.5, 0.9])
def test_estimates_and_forecasts_equal_statsmodels(quantile):
    outcomes, predictor, control = sample(1)
    outcomes[[7, 399]], predictor[30] = np.nan, np.nan
    design = np.c_[np.ones(400), control, predictor]
    ours = quantile_regression(outcomes, design, quantile, 3, 101)

    def peer(months):
        return (
            sm.QuantReg(outcomes[:months], design[:months], missing="drop")
            .fit(quantile, p_tol=1e-9, max_iter=9999)
            .params
        )

    np.testing.assert_allclose(ours.estimates, peer(400), atol=1e-4)
    # The first fit has the 101 outcomes of months 0 to 102, and serves for twelve months.
    assert np.isnan(ours.forecasts[:105]).all()
    np.testing.assert_allclose(ours.forecasts[105:117], design[105:117] @ peer(103), atol=1e-3)
    np.testing.assert_allclose(ours.forecasts[117:129], design[117:129] @ peer(115), atol=1e-3)


@settings(max_examples=20)
@given(st.integers(0, 1000), st.sampled_from([0.05, 0.25, 0.5]))
def test_with_many_ties_the_loss_is_that_of_a_linear_programme(seed, quantile):
    outcomes, predictor, control = np.round(sample(seed, 120))
    design = np.c_[np.ones(120), control, predictor]
    best = -linprog(-outcomes, A_eq=design.T, b_eq=np.zeros(3), bounds=(quantile - 1, quantile)).fun
    ours = quantile_regression(outcomes, design, quantile, 1, 60).estimates
    assert pinball(outcomes - design @ ours, quantile).sum() == pytest.approx(best)


def test_a_forecast_is_the_same_without_later_data():
    outcomes, predictor, _ = sample(2)
    design = sm.add_constant(predictor)
    cut = quantile_regression(np.r_[outcomes[:244], [np.nan] * 6], design[:250], 0.05, 6, 100).forecasts
    np.testing.assert_allclose(cut, quantile_regression(outcomes, design, 0.05, 6, 100).forecasts[:250], rtol=1e-10)


def test_a_planted_tail_effect_is_recovered():
    outcomes, predictor, control = sample(3, 6000)
    tail, middle = (quantile_test(Contest(outcomes, predictor, 1, 60, control), quantile) for quantile in (0.05, 0.5))
    assert (tail.estimate, tail.breach_rate) == (pytest.approx(-1.645, abs=0.15), pytest.approx(0.05, abs=0.01))
    assert tail.t_statistic < -10 < 5 < tail.skill_t_statistic
    assert (abs(middle.t_statistic) < 1.96, abs(middle.skill) < 0.005, tail.skill > 0.05) == (True, True, True)


def test_failures():
    outcomes, predictor, _ = sample(4)
    assert quantile_test(Contest(outcomes[:99], predictor[:99], 1), 0.05).status == "short_sample"
    assert quantile_test(Contest(outcomes[:20], predictor[:20], 1), 0.5).status == "short_sample"
    assert quantile_test(Contest(outcomes, predictor, 1, 60, 2 * predictor), 0.05).status == "collinear"
    untried = quantile_test(Contest(outcomes[:110], predictor[:110], 1), 0.05)
    assert (untried.status, untried.forecast_count, np.isnan(untried.skill)) == ("ok", 0, True)
