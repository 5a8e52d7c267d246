import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tailhouse.credit.average_firm import PUBLISHED, AverageFirm, five_year_beliefs
from tailhouse.credit.band import QuotedPool
from tailhouse.credit.catastrophe import (
    Pool,
    bounded_counts,
    cat_surface,
    default_distribution,
    expected_default_shares,
)
from tailhouse.credit.firms import Firm
from tailhouse.credit.matching import MAX_EXPOSURE, UNESTIMATED, match_five_year
from tailhouse.credit.regimes import Beliefs

rates, seeds, sizes = st.floats(0.001, 2), st.integers(0, 1000), st.sampled_from([1, 2, 19, 125])
averages = st.just(PUBLISHED) | st.builds(
    lambda entry, leave, normal, moderate, gap: AverageFirm(entry, leave, normal, moderate, moderate + gap),
    *(rates, rates, st.floats(0, 0.2), st.floats(0, 0.5), st.floats(0.001, 1)),
)


def any_pool(average, seed, size, estimated_share):
    """Six days whose hazards run from a hundredth of a basis point to ruin. Every other day has one tenor."""
    rng = np.random.default_rng(seed)
    hazards = 10 ** rng.uniform(-4, -0.5, (6, 1)) * rng.lognormal(0, rng.uniform(0, 1.5), (6, size))
    hazards = np.minimum(hazards, 5)
    curves = np.exp(-hazards[..., None] * np.array([3, 5, 7, 10]) ** rng.uniform(0.5, 2) * [1, 0, 1, 1]).mean(axis=1)
    curves[::2], curves[:, 1] = np.nan, np.exp(-5 * hazards).mean(axis=1)
    firms = rng.uniform(0, [0.05, 1, 2, 5, 0.05, 25, 0.05], (size, 7)) * 10 ** rng.uniform(-2, 0, (size, 7))
    firms[:, 2] += firms[:, 1]
    firms[rng.random(size) >= estimated_share] = np.nan
    return QuotedPool(average, Firm(*firms.T), curves, np.exp(-5 * hazards))


@given(averages, seeds, sizes, st.sampled_from([0, 0.5, 1]))
def test_any_pools_distribution_reprices_its_five_year_loss(average, seed, size, estimated_share):
    quoted = any_pool(average, seed, size, estimated_share)
    pool, loss = quoted.pool(), 1 - quoted.five_year.mean(axis=1)
    assert default_distribution(pool, [5])[:, 0] @ np.arange(size + 1) / size == pytest.approx(loss, abs=1e-8)
    assert expected_default_shares(pool, [5])[:, 0] == pytest.approx(loss, abs=1e-8)
    assert not bounded_counts(pool, [5]).any()


@given(averages, seeds, sizes)
def test_without_estimates_cat_rises_with_the_horizon_in_any_pool(average, seed, size):
    assert np.diff(cat_surface(any_pool(average, seed, size, 0).pool()), axis=1).min() > -1e-9


@given(seeds)
def test_a_day_is_the_same_among_others_as_alone(seed):
    quoted = any_pool(PUBLISHED, seed, 19, 0.5)
    alone = quoted._replace(average_curves=quoted.average_curves[3:4], five_year=quoted.five_year[3:4])
    assert np.array_equal(cat_surface(quoted.pool())[3], cat_surface(alone.pool())[0])


def test_an_exposure_multiplies_both_frailty_intensities():
    exposure, beliefs = np.random.default_rng(0).uniform(0, 3, (2, 30)), Beliefs(0.2, 0.4)
    found = cat_surface(Pool(PUBLISHED.regimes, beliefs, Firm(0.002, 0.015, 0.121), np.zeros((2, 30)), exposure))
    for surface, multiple in zip(found, exposure, strict=True):
        scaled = Pool(PUBLISHED.regimes, beliefs, Firm(0.002, 0.015 * multiple, 0.121 * multiple), np.zeros(30))
        assert surface == pytest.approx(cat_surface(scaled), abs=1e-6)


def test_exposures_in_an_economy_that_is_always_frail():
    average, frail = AverageFirm(0.1, 0, 0.01, 0.02, 0.09), Beliefs(1, 1)
    hazards = np.array([0.05, 0.2, 0.5])
    exposure, own = match_five_year(average, frail, UNESTIMATED, np.exp(-5 * hazards))
    assert exposure == pytest.approx([0.5, 2, MAX_EXPOSURE])
    assert 0.01 + own == pytest.approx([0.005, 0.02, 0.5 - 0.09 * MAX_EXPOSURE])
    exposure, own = match_five_year(average, frail, Firm(0.01, 0.02, 0.1), np.exp(-5 * hazards))
    assert exposure == pytest.approx([0.5, 1, 1])
    assert 0.01 + own == pytest.approx([0, 0.1, 0.4], abs=1e-12)


@given(st.floats(0.001, 0.999), st.floats(0.001, 0.999))
def test_one_tenor_gives_the_range_of_beliefs_that_price_it(frail, severe):
    target = PUBLISHED.survival(Beliefs(frail, severe), [5])
    low, middle, high = (five_year_beliefs(PUBLISHED, target, place) for place in (0, 0.5, 1))
    for found in (low, middle, high):
        assert found.is_exact
        assert PUBLISHED.survival(found.beliefs, [5])[0] == pytest.approx(target, abs=1e-12)
    assert low.beliefs.extreme <= severe <= high.beliefs.extreme
    assert middle.beliefs.extreme == pytest.approx((low.beliefs.extreme + high.beliefs.extreme) / 2)


def test_five_year_survival_outside_the_model_takes_a_corner():
    beliefs, is_exact = five_year_beliefs(PUBLISHED, [0.9999, 0.1])
    assert (np.array(beliefs).tolist(), is_exact.tolist()) == ([[0, 1], [0, 1]], [False, False])
