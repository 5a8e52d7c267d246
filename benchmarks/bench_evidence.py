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


def compare(name: str, ours: Work, peer: Work, plain: Work | None, work: str) -> Result:
    (seconds, answer), (peer_seconds, expected) = best_of(5, ours), best_of(3, peer)
    detail = f"{work}; the largest difference is {np.abs(answer - expected).max():.0e}."
    if plain is None:
        return Result(name, seconds, "statsmodels", peer_seconds, detail)
    plain_seconds, plain_answer = best_of(5, plain)
    np.testing.assert_allclose(plain_answer, answer, atol=1e-6)
    second = {"second_peer": "a plain NumPy loop", "second_peer_seconds": plain_seconds}
    return Result(name, seconds, "statsmodels", peer_seconds, detail, **second)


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
        None,
        "Standard errors to 36 months in a VAR of 9 series, 12 lags and 552 months",
    )
