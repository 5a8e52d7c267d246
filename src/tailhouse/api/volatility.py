"""Volatility models, and the risk that they imply."""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tailhouse.api.checks import MOST_YEARS, dates_of, require_days, whole
from tailhouse.numerics.arrays import Floats
from tailhouse.volatility import fitting, term_structure
from tailhouse.volatility.fitting import VolatilityFit
from tailhouse.volatility.models import Parameters
from tailhouse.volatility.simulation import PATHS, checked_horizons

LEAST_PERCENT_DEVIATION = 0.05
HIGHEST_AUTOCORRELATION = 0.9
# The S&P 500 from 1999 to 2018 scores -0.2, and -10.7 backwards. Chance passes this about three times in a million.
BACKWARDS_SCORE = -4.5
LONGEST_HORIZON = 252 * MOST_YEARS
MOST_RETURNS_KEPT = 100_000_000


def fit_volatility(
    returns: ArrayLike,
    model: str = "tarch",
    mean: str = "constant",
    *,
    start_variance: float | None = None,
    guess: Parameters | None = None,
) -> VolatilityFit:
    """Estimate a model on daily log returns in percent, oldest first. Index them by date, so that both are checked.

    `model` is garch, tarch, egarch, aparch, ngarch, asqgarch, sqngarch, asqgarch_m or iid. `mean` is `constant` or
    `zero`; in asqgarch_m it is always `risk_aversion` times the variance. `start_variance` is the variance before the
    first day, which the first days set by default. `guess`, such as another fit's `parameters`, is tried before the
    usual starts.
    """
    if (dates := dates_of(returns)) is not None:
        require_days(dates)
    series = fitting.checked_returns(returns)
    if not fitting.sample_problem(series):
        if np.corrcoef(series[1:], series[:-1])[0, 1] > HIGHEST_AUTOCORRELATION or series.min() > 0:
            raise ValueError("returns look like price levels. Give 100 times the change in their logarithm.")
        if dates is None and _falls_after_turbulence(series) < BACKWARDS_SCORE:
            raise ValueError(
                "returns seem to be newest first: turbulence comes before their falls, not after. Reverse them, "
                "or give a series that is indexed by date."
            )
    return fitting.fit_volatility(series, model, mean, start_variance=start_variance, guess=guess)


def risk_term_structure(
    fit: VolatilityFit,
    horizon_days: ArrayLike = term_structure.HORIZON_DAYS,
    *,
    tail_probability: float = 0.01,
    innovations: str = "bootstrap",
    paths: int = PATHS,
    seed: int = 0,
) -> pd.DataFrame:
    """Value at risk, shortfall, tail index and skewness by horizon, simulated from a fit to log returns in percent.

    `innovations` is `normal` or `bootstrap`. Losses are positive shares of the price.
    """
    if fit.returns.std() < LEAST_PERCENT_DEVIATION:
        warnings.warn(
            "The fit's returns look like decimals, but are read as percent. Fit 100 times them.", stacklevel=2
        )
    days = checked_horizons(horizon_days)
    if days[-1] > LONGEST_HORIZON:
        raise ValueError(f"horizon_days must be at most {LONGEST_HORIZON:,}, which is {MOST_YEARS} years.")
    if whole(paths, "paths") * len(days) > MOST_RETURNS_KEPT:
        raise ValueError(f"paths times the number of horizons must be at most {MOST_RETURNS_KEPT:,}, to fit in memory.")
    found = term_structure.risk_term_structure(fit, days, tail_probability, innovations, paths, seed)
    return pd.DataFrame(found._asdict()).set_index("horizon_days")


def _falls_after_turbulence(returns: Floats, days: int = 5) -> float:
    """The t-statistic of a return on the size of the week's before it. Backwards, the leverage effect makes it low."""
    shocks = returns - returns.mean()
    sizes = np.convolve(np.abs(shocks), np.ones(days), "valid")[:-1] + 0.1 * shocks.std()
    scores = shocks[days:] / sizes * (np.log(sizes) - np.log(sizes).mean())
    return float(scores.sum() / max(np.linalg.norm(scores), 1e-6))
