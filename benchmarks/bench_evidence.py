"""The battery's regression, probit and impulse responses beside statsmodels', at the sizes that the battery runs."""

from collections.abc import Callable, Iterator

import numpy as np
import statsmodels.api as sm
from scipy.signal import lfilter
from statsmodels.tsa.api import VAR

from benchmarks.timing import Result, best_of
from tailhouse.estimates.tasks import task_rng
from tailhouse.evidence.impulse import impulse_responses
from tailhouse.evidence.probit import newey_west_probit
from tailhouse.evidence.regression import newey_west_ols
from tailhouse.numerics.arrays import Floats

LAGS = 15
NEWEY_WEST = {"cov_type": "HAC", "cov_kwds": {"maxlags": LAGS, "use_correction": False}}


def compare(name: str, ours: Callable[[], Floats], peer: Callable[[], Floats], work: str) -> Result:
    (seconds, answer), (peer_seconds, expected) = best_of(5, ours), best_of(2, peer)
    detail = f"{work}; the largest difference is {np.abs(answer - expected).max():.0e}."
    return Result(name, seconds, "statsmodels", peer_seconds, detail)


def run() -> Iterator[Result]:
    samples = lfilter([1], [1, -0.7], task_rng("bench", "evidence").standard_normal((100, 660, 14)), axis=1)
    tables = [(sample[:, 0], sample[:, 1:], sm.add_constant(sample[:, 1:])) for sample in samples]
    yield compare(
        "predictive_regression",
        lambda: np.array([newey_west_ols(y, x, lags=LAGS).t_statistics for y, x, _ in tables]),
        lambda: np.array([sm.OLS(y, design).fit(**NEWEY_WEST).tvalues for y, _, design in tables]),
        "Newey-West t-statistics of 100 regressions of 660 months on 13 series",
    )
    yield compare(
        "recession_probit",
        lambda: np.array([newey_west_probit(y > 1, x, lags=LAGS).t_statistics for y, x, _ in tables]),
        lambda: np.array([sm.Probit(y > 1, design).fit(disp=False, **NEWEY_WEST).tvalues for y, _, design in tables]),
        "The same for 100 probits",
    )
    system = samples[0, :552, :9]
    yield compare(
        "impulse_responses",
        lambda: impulse_responses(system, 12, 36).standard_errors,
        lambda: VAR(system).fit(12).irf(36).stderr(orth=True),
        "Standard errors to 36 months in a VAR of 9 series, 12 lags and 552 months",
    )
