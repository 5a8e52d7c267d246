import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.stats import exponnorm, norm

from tailhouse.credit.average_firm import PUBLISHED, TENORS
from tailhouse.credit.catastrophe import Pool, cat_surface
from tailhouse.credit.firms import LOWER, UPPER, Firm, fit_firm
from tailhouse.credit.jump_diffusion import JumpDiffusion, affine_terms, approximate_log_density, exact_log_density
from tailhouse.credit.regimes import Beliefs
from tailhouse.demo.cds_economy import TRUE_AVERAGE, simulate_economy
from tailhouse.demo.market import sp500_closes

DAY = 1 / 261
PROCESS = JumpDiffusion(0.5, 0.004, 3.0, 0.003)
TRUTH = Firm(0.004, 0.02, 0.15, *PROCESS)


@given(st.sampled_from([0, 1e-7, 1e-4]) | st.floats(0.01, 5), st.floats(0, 0.05), st.floats(0, 5), st.floats(0, 0.1))
def test_affine_terms_solve_their_differential_equations(speed, volatility, rate, size):
    def loading(years):
        return np.expm1(-speed * years) / speed if speed else -years

    level, _ = quad(lambda t: (volatility * loading(t)) ** 2 / 2 + rate * (1 / (1 - size * loading(t)) - 1), 0, 7)
    found = affine_terms(JumpDiffusion(speed, volatility, rate, size), 7)
    assert found == pytest.approx((level, loading(7)), abs=1e-7)


def fourier_density(process, start, end, years):
    """A.3, from the characteristic function as A.2 prints it."""
    speed, volatility, rate, size = process
    decay = np.exp(-speed * years)
    variance = volatility**2 * (1 - decay**2) / (2 * speed)
    omega, step = np.linspace(0, 9 / np.sqrt(variance), 40_001, retstep=True)
    exponent = (
        1j * omega * (decay * start - end)
        - omega**2 * variance / 2
        - 1j * rate / speed * (np.arctan(omega * size * decay) - np.arctan(omega * size))
        + rate / (2 * speed) * np.log((1 + (omega * size * decay) ** 2) / (1 + (omega * size) ** 2))
    )
    return np.trapezoid(np.exp(exponent).real, dx=step) / np.pi


@pytest.mark.parametrize(
    ("process", "years"),
    [
        (PROCESS, DAY),
        (PROCESS, 0.25),
        (JumpDiffusion(4, 0.02, 20, 0.002), 0.1),
        (JumpDiffusion(0.01, 0.01, 1, 1e-4), DAY),
    ],
)
def test_the_exact_density_is_the_inverse_fourier_transform(process, years):
    ends = 0.01 + process.volatility * np.sqrt(years) * np.array([-4, -1, 0, 1, 3, 5])
    expected = [fourier_density(process, 0.01, end, years) for end in ends]
    assert np.exp(exact_log_density(process, 0.01, ends, years)) == pytest.approx(expected, rel=1e-7)


def test_the_approximate_density_is_the_corrected_a4_and_near_the_exact_one():
    ends, scale = np.linspace(-0.003, 0.02, 200), PROCESS.volatility * np.sqrt(DAY)
    chance = PROCESS.jump_rate * DAY
    printed = (1 - chance) * norm.pdf(ends, 0, scale) + chance * exponnorm.pdf(
        ends, PROCESS.jump_mean / scale, 0, scale
    )
    ours = approximate_log_density(PROCESS, 0.0, ends, DAY)
    near = ends > -3 * scale
    assert ours[near] == pytest.approx(np.log(printed[near]), abs=0.02)
    assert ours == pytest.approx(exact_log_density(PROCESS, 0.0, ends, DAY), abs=0.04)


def test_the_approximate_density_is_scipys_mixture_for_any_process_and_far_into_the_tails():
    rng = np.random.default_rng(3)
    process = JumpDiffusion(*np.exp(rng.uniform(LOWER[3:], UPPER[3:], (200, 4))).T[..., None])
    speed, volatility, rate, size = process
    years = rng.choice([DAY, 0.3], 50)
    scale = volatility * np.sqrt(-np.expm1(-2 * speed * years) / (2 * speed))
    # SciPy's own formula cancels where jumps are far smaller than the diffusion.
    is_sound = scale < 100 * size
    moves = scale * rng.standard_cauchy((200, 50))
    expected = np.logaddexp(
        norm.logpdf(moves, 0, scale) - rate * years,
        exponnorm.logpdf(moves, size / scale, 0, scale) + np.log(-np.expm1(-rate * years)),
    )
    ours = approximate_log_density(process, 0.01, 0.01 * np.exp(-speed * years) + moves, years)
    np.testing.assert_allclose(ours[is_sound], expected[is_sound], rtol=1e-9, atol=1e-9)


def test_without_jumps_the_approximate_density_is_normal():
    scale = PROCESS.volatility * np.sqrt(-np.expm1(-2 * PROCESS.mean_reversion * DAY) / (2 * PROCESS.mean_reversion))
    for end in (-0.5, 0.0, 0.5):
        ours = approximate_log_density(PROCESS._replace(jump_rate=0), 0, end, DAY)
        assert ours == pytest.approx(norm.logpdf(end, 0, scale), rel=1e-12)


@pytest.mark.parametrize("log_density", [approximate_log_density, exact_log_density])
def test_densities_are_finite_far_into_both_tails(log_density):
    assert np.isfinite(log_density(PROCESS, 0.0, np.array([-0.5, 0.5]), DAY)).all()


@pytest.fixture(scope="module")
def history():
    rng, count = np.random.default_rng(7), 2500
    years = np.arange(count) * DAY
    beliefs = Beliefs(0.4 + 0.35 * np.sin(2 * years), 0.5 + 0.4 * np.cos(3 * years))
    shocks = rng.normal(0, PROCESS.volatility * np.sqrt(DAY), count)
    shocks += rng.gamma(rng.poisson(PROCESS.jump_rate * DAY, count), PROCESS.jump_mean)
    path = np.zeros(count)
    for day in range(1, count):
        path[day] = (1 - PROCESS.mean_reversion * DAY) * path[day - 1] + shocks[day]
    survival = TRUTH.survival(PUBLISHED.regimes, beliefs, path, np.array(TENORS)[:, None]).T
    survival += rng.normal(0, 5e-4, survival.shape) * [1, 0, 1, 1]
    survival[::9, 2] = np.nan
    return beliefs, years, survival, path


def test_a_firm_comes_back_from_the_papers_own_assumptions(history):
    beliefs, years, survival, path = history
    fit = fit_firm(PUBLISHED, beliefs, years, survival)
    found = fit.parameters
    assert fit.is_converged
    assert (*found[1:5], fit.pricing_error) == pytest.approx((*TRUTH[1:5], 5e-4), rel=0.05)
    # About 29 jumps give their rate and size a standard error of a fifth.
    assert found[5:] == pytest.approx(TRUTH[5:], rel=0.5)
    assert np.corrcoef(found.idiosyncratic(PUBLISHED.regimes, beliefs, survival[:, 1]), path)[0, 1] > 0.999


def test_the_reported_likelihood_is_that_of_the_models_own_equations(history):
    beliefs, years, survival, _ = history
    fit = fit_firm(PUBLISHED, beliefs, years, survival)
    firm, five_year = fit.parameters, survival[:, 1]
    path = firm.idiosyncratic(PUBLISHED.regimes, beliefs, five_year)
    errors = (firm.survival(PUBLISHED.regimes, beliefs, path, np.array(TENORS)[:, None]).T - survival)[:, [0, 2, 3]]
    moves = approximate_log_density(firm.process, path[:-1], path[1:], DAY)
    jacobians = np.log(-affine_terms(firm.process, 5)[1] * five_year[1:])
    assert fit.pricing_error == pytest.approx(np.sqrt(np.nanmean(errors**2)), rel=1e-6)
    expected = np.nansum(norm.logpdf(errors, 0, fit.pricing_error)) + (moves - jacobians).sum()
    assert fit.log_likelihood == pytest.approx(expected, abs=1e-5)


def test_both_densities_give_nearly_the_same_firm(history):
    beliefs, years, survival, _ = history
    early = (PUBLISHED, Beliefs(*np.array(beliefs)[:, :700]), years[:700], survival[:700])
    approximate, exact = fit_firm(*early), fit_firm(*early, "exact")
    assert exact.log_likelihood == pytest.approx(approximate.log_likelihood, abs=0.2)
    assert exact.log_likelihood != approximate.log_likelihood
    assert exact.parameters[1:] == pytest.approx(approximate.parameters[1:], rel=0.05)


def test_bad_arguments(history):
    beliefs, years, survival, _ = history
    with pytest.raises(ValueError, match="at least 60 days"):
        fit_firm(PUBLISHED, beliefs, years[:30], survival[:30])
    with pytest.raises(ValueError, match="approximate or exact"):
        fit_firm(PUBLISHED, beliefs, years, survival, "fourier")


def test_true_beliefs_and_survival_give_cats_level():
    economy = simulate_economy(sp500_closes().index[-1000::10].to_numpy("datetime64[D]"), 3, 3)
    years = np.append(0, np.busday_count(economy.dates[:-1], economy.dates[1:]).cumsum()) / 261
    true, paths = np.array(economy.firms), economy.idiosyncratic
    regimes, fitted, fitted_paths = TRUE_AVERAGE.regimes, [], []
    for parameters, path in zip(true.T, paths.T, strict=True):
        survival = Firm(*parameters).survival(regimes, economy.beliefs, path, np.array(TENORS)[:, None]).T
        fitted.append(fit_firm(TRUE_AVERAGE, economy.beliefs, years, survival).parameters)
        fitted_paths.append(fitted[-1].idiosyncratic(regimes, economy.beliefs, survival[:, 1]))
    estimated = cat_surface(Pool(regimes, economy.beliefs, Firm(*np.transpose(fitted)), np.transpose(fitted_paths)))
    assert estimated == pytest.approx(cat_surface(Pool(regimes, economy.beliefs, Firm(*true), paths)), rel=1e-3)
