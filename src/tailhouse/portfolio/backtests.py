"""Backtests of daily VaR and expected shortfall, and their scores beside the rivals'."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import bdtr, gammaincc, gammaln

from tailhouse.numerics.arrays import Booleans, Floats
from tailhouse.portfolio.rivals import RIVALS
from tailhouse.volatility.backtests import MIN_FORECASTS, NEGLIGIBLE, likelihood_ratios, log_splits

MIN_OUTCOMES = 100
LIGHT_WINDOW = 250
YELLOW, RED = 0.95, 0.9999
"""Basel's zones begin where so few breaches, or fewer, have these probabilities."""
OWN_MODEL = "filtered_historical_simulation"
SCORE_COLUMNS = ("score", *(f"{rival}_{name}" for rival in RIVALS for name in ("score", "t_statistic", "breach_rate")))


class Backtest(NamedTuple):
    """The tests of one series of forecasts. Only the counts are given if the status is `too_short`."""

    forecast_count: int
    breach_count: int
    coverage_p_value: float = np.nan
    independence_p_value: float = np.nan
    shortfall_p_value: float = np.nan
    traffic_light: str | None = None
    recent_forecast_count: int | None = None
    recent_breach_count: int | None = None
    shortfall_ratio: float = np.nan
    """The mean of the loss over the forecast shortfall, on the days of a breach."""
    status: str = "too_short"


def realized_losses(log_returns: Floats, steps: int) -> Floats:
    """The share of value lost over the `steps` entries after each, or NaN unless all of their returns are known."""
    levels, unknown = np.nancumsum(log_returns), np.isnan(log_returns).cumsum()
    losses = np.full(len(log_returns), np.nan)
    losses[:-steps] = np.where(unknown[steps:] == unknown[:-steps], -np.expm1(levels[steps:] - levels[:-steps]), np.nan)
    return losses


def backtest_series(
    log_returns: Floats, value_at_risk: Floats, shortfall: Floats, probabilities: Floats, steps: int, has_rivals: bool
) -> list[dict[str, Any]]:
    """For each tail probability, its tests and scores. The forecasts are entries by tails, NaN where there is none."""
    losses, is_known = realized_losses(log_returns, steps), np.isfinite(log_returns)
    rivals = {}
    for name, rival in RIVALS.items() if has_rivals else ():
        padded = np.vstack(
            [np.full((1, 2, len(probabilities)), np.nan), rival(log_returns[is_known], probabilities, steps)]
        )
        rivals[name] = -np.expm1(padded[is_known.cumsum()])
    rows = []
    for place, probability in enumerate(probabilities.tolist()):
        own = np.stack([value_at_risk[:, place], shortfall[:, place]], axis=1)
        row = backtest_forecasts(losses, own[:, 0], own[:, 1], probability, steps)._asdict()
        if rivals and row["status"] == "ok":
            models = {OWN_MODEL: own, **{name: tails[..., place] for name, tails in rivals.items()}}
            row |= compare(losses, models, probability, steps)
        rows.append({"tail_probability": probability, **row})
    return rows


def backtest_forecasts(
    losses: Floats, value_at_risk: Floats, shortfall: Floats, probability: float, steps: int = 1
) -> Backtest:
    """Test the forecasts whose losses are known. They are made at consecutive closes, each for `steps` ahead.

    Overlapping horizons make breaches cluster under a right model too. So every `steps`-th forecast forms a subsample,
    and a p-value is the least of the subsamples' times their number (Diebold, Gunther and Tay 1998).
    """
    is_known = np.isfinite(losses + value_at_risk + shortfall)
    losses, value_at_risk, shortfall = losses[is_known], value_at_risk[is_known], shortfall[is_known]
    hits = losses > value_at_risk
    counts = len(hits), int(hits.sum())
    if len(hits) < max(MIN_OUTCOMES, MIN_FORECASTS * steps):
        return Backtest(*counts)
    # With a drift, a forecast can be of a gain, and then the ratios mean nothing.
    scale = np.where(shortfall > 0, shortfall, np.nan)
    ratios, floor = np.where(hits, losses / scale, 0), float(np.mean(value_at_risk / scale))
    p_values = [
        (
            coverage_p_value(hits[first::steps], probability),
            independence_p_value(hits[first::steps]),
            shortfall_p_value(ratios[first::steps], floor, probability),
        )
        for first in range(steps)
    ]
    coverage, independence, severity = np.minimum(steps * np.min(p_values, axis=0), 1).tolist()
    recent = hits[::-steps][:LIGHT_WINDOW]
    light = traffic_light(len(recent), int(recent.sum()), probability)
    ratio = float(ratios[hits].mean()) if hits.any() else np.nan
    return Backtest(*counts, coverage, independence, severity, light, len(recent), int(recent.sum()), ratio, "ok")


def coverage_p_value(hits: Booleans, probability: float) -> float:
    """Kupiec's test, exactly: the chance of a number of breaches whose likelihood ratio is as large."""
    return _coverage(len(hits), np.count_nonzero(hits), probability)


def independence_p_value(hits: Booleans) -> float:
    """Christoffersen's test, exactly: the share of the orders of these breaches whose likelihood ratio is as large.

    Given the number of breaches, it does not depend on their promised rate.
    """
    runs = int(hits[0]) + np.count_nonzero(hits[1:] > hits[:-1])
    return float(_independence(len(hits), np.count_nonzero(hits))[runs, int(hits[0]), int(hits[-1])])


def shortfall_p_value(ratios: Floats, floor: float, probability: float) -> float:
    """Acerbi and Székely's second test, against too low a shortfall.

    `ratios` are each day's loss over its forecast shortfall if VaR was breached, and otherwise zero. Under a right
    model the breaches are binomial, and their ratios start at `floor`, VaR over shortfall, and average one. The p-value
    takes the excess over that floor to be exponential; the number of breaches makes nearly all of the sum's variance.
    """
    if not np.isfinite(total := float(ratios.sum())) or not np.isfinite(floor):
        return np.nan
    if total <= 0:
        return 1.0
    counts, chances = _binomial(len(ratios), probability)
    excess = np.maximum(total - counts * floor, 0) / max(1 - floor, 1e-9)
    return float(chances[counts > 0] @ gammaincc(counts, excess)[counts > 0])


def traffic_light(count: int, breaches: int, probability: float) -> str:
    """Basel's zone. In 250 days at 1%, it is green up to 4 breaches, yellow up to 9, and red from 10."""
    chance = bdtr(breaches, count, probability)
    return "green" if chance < YELLOW or not breaches else "yellow" if chance < RED else "red"


def fissler_ziegel(losses: Floats, value_at_risk: Floats, shortfall: Floats, probability: float) -> Floats:
    """The score FZ0 of Patton, Ziegel and Chen (2019). The true VaR and shortfall have the lowest mean."""
    excess = np.maximum(losses - value_at_risk, 0)
    return (excess / probability + value_at_risk) / shortfall + np.log(shortfall) - 1


def compare(losses: Floats, models: dict[str, Floats], probability: float, steps: int) -> dict[str, Any]:
    """Each model's mean score on the days that all of them forecast a loss. A model is days by VaR and shortfall."""
    is_shared = np.isfinite(losses) & np.all([tails[:, 1] > 1e-12 for tails in models.values()], axis=0)
    if is_shared.sum() < MIN_OUTCOMES:
        return {}
    losses, shared = losses[is_shared], {name: tails[is_shared].T for name, tails in models.items()}
    scores = {name: fissler_ziegel(losses, var, es, probability) for name, (var, es) in shared.items()}
    columns = {"best_model": min(scores, key=lambda name: scores[name].mean()), "score": scores[OWN_MODEL].mean()}
    for name in models.keys() - {OWN_MODEL}:
        columns[f"{name}_score"] = scores[name].mean()
        columns[f"{name}_t_statistic"] = diebold_mariano(scores[name] - scores[OWN_MODEL], steps)
        columns[f"{name}_breach_rate"] = (losses > shared[name][0]).mean()
    return columns


def diebold_mariano(differences: Floats, steps: int) -> float:
    """The t-statistic of a mean, with Newey and West's variance over twice the horizon and twenty days more."""
    width = 2 * steps + 20
    levels = np.concatenate([np.zeros(width), (differences - differences.mean()).cumsum(), np.zeros(width)])
    sums = levels[width:] - levels[:-width]
    variance = sums @ sums / width
    return float(differences.sum() / np.sqrt(variance)) if variance > 0 else np.nan


@lru_cache(maxsize=256)
def _binomial(count: int, probability: float) -> tuple[Floats, Floats]:
    """The numbers of breaches that are not negligible, and their chances."""
    hits = np.arange(count + 1.0)
    ways = gammaln(count + 1) - gammaln(hits + 1) - gammaln(count - hits + 1)
    chances = np.exp(ways + hits * np.log(probability) + (count - hits) * np.log1p(-probability))
    return hits[chances > NEGLIGIBLE], chances[chances > NEGLIGIBLE]


@lru_cache(maxsize=4096)
def _coverage(count: int, breaches: int, probability: float) -> float:
    hits, chances = _binomial(count, probability)
    none = np.zeros(len(hits) + 1)
    with np.errstate(invalid="ignore"):
        ratios = likelihood_ratios(count, probability, np.append(hits, breaches), none, none, none)[0]
    return float(chances @ (ratios[:-1] >= ratios[-1] - 1e-9))


@lru_cache(maxsize=1024)
def _independence(count: int, breaches: int) -> Floats:
    """The p-value by the number of runs of breaches, and by whether the first and the last day are breaches."""
    runs, first, last = np.indices((breaches + 1, 2, 2), float).reshape(3, -1)
    hits = np.full_like(runs, breaches)
    log_ways = log_splits(hits, runs) + log_splits(count - hits, runs + 1 - first - last)
    chances = np.exp(log_ways - log_ways.max())
    with np.errstate(invalid="ignore"):
        ratios = np.nan_to_num(likelihood_ratios(count, 0.5, hits, runs, first, last)[1])
    order = (-ratios).argsort()
    as_large = chances[order].cumsum() / chances.sum()
    return as_large[(-ratios[order]).searchsorted(1e-9 - ratios, "right") - 1].reshape(-1, 2, 2)
