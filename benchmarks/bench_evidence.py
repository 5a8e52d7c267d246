"""The battery's regressions, probits and impulse responses beside statsmodels' and plain NumPy, at its own sizes."""

from collections.abc import Callable, Iterator

import numpy as np
import statsmodels.api as sm
from scipy.signal import lfilter
from scipy.special import ndtr
from statsmodels.tsa.api import VAR

from benchmarks.timing import Result, best_of
from tailhouse.estimates.tasks import task_rng
from tailhouse.evidence.impulse import impulse_responses
from tailhouse.evidence.probit import probit_many
from tailhouse.evidence.regression import regress_many
from tailhouse.numerics.arrays import Floats

LAGS = 15
NEWEY_WEST = {"cov_type": "HAC", "cov_kwds": {"maxlags": LAGS, "use_correction": False}}

Work = Callable[[], Floats]


def compare(name: str, ours: Work, peer: Work, plain: Work, work: str) -> Result:
    (seconds, answer), (peer_seconds, expected) = best_of(9, ours), best_of(3, peer)
    plain_seconds, plain_answer = best_of(9, plain)
    np.testing.assert_allclose(plain_answer, answer, atol=1e-6)
    detail = f"{work}; the largest difference is {np.abs(answer - expected).max():.0e}."
    return Result(name, seconds, "statsmodels", peer_seconds, detail, "a plain NumPy loop", plain_seconds)


def plain_t_statistics(estimates: Floats, information: Floats, scores: Floats) -> Floats:
    meat = scores.T @ scores
    for lag in range(1, LAGS + 1):
        product = (1 - lag / (LAGS + 1)) * (scores[lag:].T @ scores[:-lag])
        meat += product + product.T
    bread = np.linalg.inv(information)
    return estimates / np.sqrt(np.diag(bread @ meat @ bread))


def plain_regression(target: Floats, design: Floats) -> Floats:
    information = design.T @ design
    estimates = np.linalg.solve(information, design.T @ target)
    return plain_t_statistics(estimates, information, design * (target - design @ estimates)[:, None])


def plain_probit(events: Floats, design: Floats) -> Floats:
    signed, estimates = design * (2 * events - 1)[:, None], np.zeros(design.shape[1])
    while True:
        index = signed @ estimates
        mills = np.exp(-0.5 * index**2) / (np.sqrt(2 * np.pi) * ndtr(index))
        information = signed.T * (mills * (mills + index)) @ signed
        estimates += (step := np.linalg.solve(information, mills @ signed))
        if np.abs(step).max() < 1e-9:
            return plain_t_statistics(estimates, information, signed * mills[:, None])


def plain_response_errors(series: Floats, lags: int, horizon: int) -> Floats:
    """The delta method, with each response's derivatives by the whitened coefficients carried along with it."""
    outcomes, (count, size) = series[lags:], series[lags:].shape
    design = np.column_stack([np.ones(count), *(series[lags - lag : -lag] for lag in range(1, lags + 1))])
    inverse = np.linalg.inv(design.T @ design)
    coefficients = inverse @ design.T @ outcomes
    residuals = outcomes - design @ coefficients
    impact = np.linalg.cholesky(residuals.T @ residuals / (count - design.shape[1]))
    slopes, whitening = coefficients[1:].T, np.linalg.cholesky(inverse[1:, 1:]).T
    # The latest step comes first, so that a slice holds a step's lags.
    responses = np.zeros(((horizon + lags) * size, size))
    derivatives = np.zeros((len(responses), size * size * size * lags))
    responses[horizon * size :][:size] = impact
    for first in range((horizon - 1) * size, -1, -size):
        now, past = slice(first, first + size), slice(first + size, first + size + lags * size)
        responses[now] = slopes @ responses[past]
        direct = np.einsum("ia,bj->ijab", impact, whitening @ responses[past]).reshape(size, -1)
        derivatives[now] = slopes @ derivatives[past] + direct
    derivatives = derivatives[: (horizon + 1) * size].reshape(horizon + 1, size, size, -1)[::-1]
    squares = responses[: (horizon + 1) * size].reshape(horizon + 1, size, size)[::-1] ** 2
    from_impact = (squares[..., ::-1].cumsum(axis=-1)[..., ::-1] - squares / 2) / count
    return np.sqrt(np.einsum("hijk,hijk->hij", derivatives, derivatives) + from_impact)


def run() -> Iterator[Result]:
    # Every regression has a design of its own, so the batch shares no work among them.
    samples = lfilter([1], [1, -0.7], task_rng("bench", "evidence").standard_normal((100, 660, 14)), axis=1)
    targets, regressors = samples[:, :, 0].copy(), samples[:, :, 1:].transpose(0, 2, 1).copy()
    events, designs = (targets > 1).astype(float), [sm.add_constant(sample[:, 1:]) for sample in samples]
    lines, choices = list(zip(targets, designs, strict=True)), list(zip(events, designs, strict=True))
    yield compare(
        "predictive_regression",
        lambda: regress_many(targets, regressors, LAGS).t_statistics,
        lambda: np.array([sm.OLS(*line).fit(**NEWEY_WEST).tvalues for line in lines]),
        lambda: np.array([plain_regression(*line) for line in lines]),
        "Newey-West t-statistics of 100 regressions of 660 months on 13 series",
    )
    yield compare(
        "recession_probit",
        lambda: probit_many(events, regressors, LAGS).t_statistics,
        lambda: np.array([sm.Probit(*choice).fit(disp=False, **NEWEY_WEST).tvalues for choice in choices]),
        lambda: np.array([plain_probit(*choice) for choice in choices]),
        "The same for 100 probits",
    )
    system = samples[0, :552, :9]
    yield compare(
        "impulse_responses",
        lambda: impulse_responses(system, 12, 36).standard_errors,
        lambda: VAR(system).fit(12).irf(36).stderr(orth=True),
        lambda: plain_response_errors(system, 12, 36),
        "Standard errors to 36 months in a VAR of 9 series, 12 lags and 552 months",
    )
