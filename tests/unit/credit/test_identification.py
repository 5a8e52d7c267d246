import numpy as np
import pyarrow as pa
import pytest
from scipy.linalg import expm

from benchmarks.quantlib_economy import Market, simulate
from benchmarks.study_cat import bootstrapped, five_year_only, with_estimated_firms, with_held_parameters
from tailhouse.credit.average_firm import PUBLISHED, AverageFirm, fit_average_firm
from tailhouse.credit.band import cat_with_band
from tailhouse.credit.identification import TOLERANCE, identify
from tailhouse.credit.regimes import Beliefs
from tailhouse.estimates.credit.curves import SURVIVALS
from tailhouse.estimates.credit.model import estimate_regimes

BELIEFS = Beliefs(*np.random.default_rng(1).uniform(0.05, 0.9, (2, 60)))


@pytest.fixture(scope="module")
def economy():
    return simulate(Market(), seed=1, firm_count=20, month_count=60)


@pytest.fixture(scope="module")
def survival(economy):
    return bootstrapped(economy)


@pytest.fixture(scope="module")
def found(survival):
    return identify(survival.mean(axis=1))


def test_the_estimate_is_the_middle_of_a_range_that_ends_at_the_tolerance(survival, found):
    curves, (low, high) = survival.mean(axis=1), found.normal_range
    assert low == 0 < high
    assert found.parameters.normal_intensity == pytest.approx(high / 2)
    assert fit_average_firm(curves, high).rmse / fit_average_firm(curves).rmse == pytest.approx(1 + TOLERANCE, abs=1e-3)


def test_rounding_moves_neither_the_parameters_nor_cat(survival, found):
    rounded = survival.round(13)
    again = identify(rounded.mean(axis=1))
    assert again.parameters == pytest.approx(found.parameters, rel=1e-4)
    first, second = (
        np.array(cat_with_band(with_estimated_firms(one.parameters, curves), one.alternatives))
        for one, curves in ((found, survival), (again, rounded))
    )
    assert first == pytest.approx(second, abs=1e-4)


def test_curves_that_identify_the_parameters_give_them_back_with_no_range():
    truth = AverageFirm(0.12, 0.2, 0.003, 0.02, 0.15)
    found = identify(truth.survival(BELIEFS))
    for parameters in (found.parameters, *(one.parameters for one in found.alternatives)):
        assert parameters == pytest.approx(truth, rel=1e-3)
    assert found.fit.on_bound == []


def test_an_estimate_on_its_bound_is_flagged_but_a_fixed_value_is_not():
    curves = AverageFirm(0.12, 0, 0, 0.02, 0.15).survival(BELIEFS)
    days = pa.table(
        {"date": np.datetime64("2010-01-01") + np.arange(60), **dict(zip(SURVIVALS, curves.T, strict=True))}
    )
    [row] = estimate_regimes(days, normal_intensity=0.0).to_pylist()
    assert (row["status"], row["parameters_on_bound"]) == ("on_bound", "exit_rate")


def test_a_fixed_normal_intensity_holds_in_every_alternative(survival):
    for curves in (survival, survival[:5], five_year_only(survival)):
        found = identify(curves.mean(axis=1), 0.001)
        assert (found.parameters.normal_intensity, *found.normal_range) == (0.001, 0.001, 0.001)


def test_with_one_tenor_the_calmest_day_bounds_the_normal_intensity():
    never_extreme = expm(5 * np.array([[-0.0824, 0.0824], [0.0884, -0.0884 - 0.015]]))[0].sum()
    curves = np.full((60, 4), np.nan)
    curves[:, 1] = never_extreme * np.exp(-5 * np.linspace(0.004, 0.03, 60))
    assert identify(curves).normal_range == pytest.approx((0, 0.004))
    assert identify(curves).parameters == pytest.approx(PUBLISHED._replace(normal_intensity=0.002))
    assert identify(curves[:59]).parameters == identify(curves[:0]).parameters == PUBLISHED


def test_five_year_spreads_alone_give_a_wider_band_that_covers_the_truth(economy, survival, found):
    value, low, high = with_held_parameters(five_year_only(survival))
    assert np.mean((low <= economy.cat) & (economy.cat <= high)) > 0.9
    assert value[:, 3].mean(axis=0) == pytest.approx(economy.cat[:, 3].mean(axis=0), rel=0.3)
    _, full_low, full_high = cat_with_band(with_estimated_firms(found.parameters, survival), found.alternatives)
    assert np.mean(high - low) > np.mean(full_high - full_low)
