"""The two plain forecasts that the model must beat. Both reach longer horizons by the square root of time.

Each gives log returns: days by VaR and shortfall by tail probabilities, NaN until it has a year of returns.
"""

import numpy as np
from scipy.special import log_ndtr, ndtri

from tailhouse.numerics.arrays import Floats, compiled
from tailhouse.portfolio.tails import empirical_weights

WINDOW = 250
DECAY = 0.94


def historical_simulation(log_returns: Floats, probabilities: Floats, horizon: int) -> Floats:
    """The tail of the last 250 returns."""
    quantile_weights, shortfall_weights = empirical_weights(WINDOW, probabilities)
    worst = _rolling_lowest(log_returns, WINDOW, quantile_weights.shape[1]) * horizon**0.5
    return np.stack([worst @ quantile_weights.T, np.log(np.exp(worst) @ shortfall_weights.T)], axis=1)


def riskmetrics(log_returns: Floats, probabilities: Floats, horizon: int) -> Floats:
    """Normal log returns whose variance is an average of past squares, with weights that decay by 0.94 a day."""
    volatilities = np.sqrt(horizon * _decaying_mean(log_returns**2, DECAY, WINDOW))[:, None]
    z = ndtri(probabilities)
    shortfalls = volatilities**2 / 2 + log_ndtr(z - volatilities) - np.log(probabilities)
    return np.stack([volatilities * z, shortfalls], axis=1)


RIVALS = {"historical_simulation": historical_simulation, "riskmetrics": riskmetrics}


@compiled
def _rolling_lowest(values: Floats, window: int, count: int) -> Floats:
    """The lowest `count` of each window, rising. A sorted copy of the window swaps one value a day."""
    lowest, ordered = np.empty((len(values), count)), np.empty(window)
    for place in range(window):
        ordered[place] = np.inf
    for day in range(len(values)):
        leaving, place = values[day - window] if day >= window else np.inf, 0
        while ordered[place] < leaving:
            place += 1
        while place > 0 and ordered[place - 1] > values[day]:
            ordered[place] = ordered[place - 1]
            place -= 1
        while place < window - 1 and ordered[place + 1] < values[day]:
            ordered[place] = ordered[place + 1]
            place += 1
        ordered[place] = values[day]
        for place in range(count):
            lowest[day, place] = ordered[place] if day >= window - 1 else np.nan
    return lowest


@compiled
def _decaying_mean(values: Floats, decay: float, min_count: int) -> Floats:
    means, total, weight = np.empty(len(values)), 0.0, 0.0
    for day in range(len(values)):
        total, weight = decay * total + values[day], decay * weight + 1
        means[day] = total / weight if day >= min_count - 1 else np.nan
    return means
