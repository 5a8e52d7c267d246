import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.tsa.api import VAR

from tailhouse.estimates.evidence.impulses import longest_stretch
from tailhouse.evidence.impulse import impulse_responses, local_projections

TRANSITION = np.array([[0.5, 0.1, 0.0], [-0.3, 0.6, 0.1], [0.2, 0.0, 0.4]])
IMPACT = np.array([[1.0, 0, 0], [0.5, 2, 0], [-0.2, 0.3, 0.5]])


def simulate(seed, count):
    values = np.random.default_rng(seed).normal(size=(count, 3)) @ IMPACT.T
    for month in range(1, count):
        values[month] += TRANSITION @ values[month - 1]
    return values


@pytest.mark.parametrize("lags", [1, 4])
def test_equals_statsmodels(lags):
    values = simulate(1, 300) + 5
    ours, peer = impulse_responses(values, lags, 20), VAR(values).fit(lags).irf(20)
    np.testing.assert_allclose(ours.responses, peer.orth_irfs, atol=1e-10)
    np.testing.assert_allclose(ours.standard_errors, peer.stderr(orth=True), atol=1e-10)


def test_bands_cover_the_true_response():
    truth = np.array([np.linalg.matrix_power(TRANSITION, step) @ IMPACT for step in range(5)])
    fits = [impulse_responses(simulate(seed, 500), 2, 4) for seed in range(200)]
    is_covered = [np.abs(fit.responses - truth)[1:] <= 1.96 * fit.standard_errors[1:] for fit in fits]
    assert np.mean(is_covered) == pytest.approx(0.95, abs=0.02)


def test_failures():
    values = simulate(2, 200)
    assert impulse_responses(values[:60], 12).status == "short_sample"
    assert impulse_responses(values[:, [0, 1, 1]], 2).status == "collinear"
    assert impulse_responses(np.c_[values, np.zeros(200)], 2).status == "collinear"
    with pytest.raises(ValueError, match="without gaps"):
        impulse_responses(np.where(values > 3, np.nan, values))


@pytest.mark.parametrize(
    ("complete", "used"),
    [("011001110", "011111110"), ("110001110", "000001110"), ("000", "000")],
    ids=["two months are bridged", "three are not", "nothing"],
)
def test_longest_stretch(complete, used):
    assert "".join(map(str, longest_stretch(np.array(list(complete)) == "1").astype(int))) == used


def test_local_projections_equal_statsmodels():
    series = np.random.default_rng(0).normal(size=(200, 3)).cumsum(axis=0) @ np.triu(np.ones((3, 3)))
    ours, impact = local_projections(series, [1], 2, 6), impulse_responses(series, 2, 6).responses[0]
    np.testing.assert_allclose(ours.responses[0, :, 1], impact[:, 1], atol=1e-12)
    design = sm.add_constant(np.c_[series[2:, 1], series[2:, 0], series[1:-1], series[:-2]])
    for step, variable in ((0, 2), (1, 0), (6, 1)):
        peer = sm.OLS(series[2 + step :, variable], design[: 198 - step]).fit(cov_type="HC1")
        found = ours.responses[step, variable, 1], ours.standard_errors[step, variable, 1]
        assert found == pytest.approx((impact[1, 1] * peer.params[1], impact[1, 1] * peer.bse[1]), rel=1e-8)
    assert local_projections(series[:20], [1], 2, 6).status == "short_sample"
