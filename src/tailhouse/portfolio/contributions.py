"""Each holding's share of a portfolio's expected shortfall: its mean loss on the paths in the portfolio's tail."""

import numpy as np

from tailhouse.numerics.arrays import Floats, Integers
from tailhouse.numerics.seeds import seed_of
from tailhouse.portfolio.books import Book, panels
from tailhouse.portfolio.forecasts import HORIZON_DAYS, Method, Series, fit_sample, sample_of
from tailhouse.portfolio.tails import TAIL_PROBABILITIES, empirical_weights
from tailhouse.volatility.fitting import VolatilityFit, filter_volatility
from tailhouse.volatility.simulation import run_paths


def shortfall_shares(book: Book, method: Method) -> Floats:
    """Holdings by HORIZON_DAYS by TAIL_PROBABILITIES on the latest day. They add up to one, or are all NaN.

    Each holding has its own volatility model, so the shares follow today's volatilities. All holdings draw their
    residuals from the same days, which keeps whatever dependence those days had, in the tail too (Barone-Adesi,
    Giannopoulos and Vosper 1999).
    """
    spell, steps = book.spells[-1], HORIZON_DAYS // book.series.step_days
    shares = np.full((len(spell.holdings.asset_ids), len(steps), len(TAIL_PROBABILITIES)), np.nan)
    panel = panels(book.assets, book.gap)(spell.holdings.asset_ids)
    samples, weights = sample_of(panel.dates, panel.log_returns, method).T, spell.weights[-1]
    if book.series.statuses[-1] != "ok" or samples.shape[1] < book.series.min_returns:
        return shares
    days = np.random.default_rng(seed_of("shortfall shares")).integers(samples.shape[1], size=(steps[-1], method.paths))
    one_step, later = np.zeros(samples.shape), np.zeros((len(samples), (steps > 1).sum(), method.paths))
    for place, sample in enumerate(samples):
        if weights[place] and sample.min() < sample.max():
            outcomes = _outcomes(_fit(book.series, sample, method), steps[steps > 1], days)
            one_step[place], later[place] = (weights[place] * returns for returns in outcomes)
    shares[:, steps == 1] = _tail_shares(one_step)[:, None]
    shares[:, steps > 1] = np.stack([_tail_shares(paths) for paths in later.transpose(1, 0, 2)], axis=1)
    return shares


def _fit(series: Series, sample: Floats, method: Method) -> VolatilityFit:
    """A holding that TARCH cannot describe, such as one whose price seldom moves, gets a constant variance."""
    fit, _ = fit_sample(series, sample, method)
    return fit or filter_volatility(sample, "iid", {"omega": float(sample.var())})


def _outcomes(fit: VolatilityFit, steps: Integers, days: Integers) -> tuple[Floats, Floats]:
    """A holding's log returns over one step on every day of the sample, and over more on paths of the days drawn."""
    pool = (fit.residuals - fit.residuals.mean()) / fit.residuals.std()
    drift = fit.parameters.get("mu", 0.0) / 100
    paths = run_paths(fit, steps, (pool[day][None] for day in days), np.full(days.shape[1], fit.states[-1]))
    return pool * fit.volatilities[-1] / 100 + drift, paths.log_returns + drift * steps[:, None]


def _tail_shares(parts: Floats) -> Floats:
    """Holdings by scenarios, to holdings by tails."""
    _, weights = empirical_weights(parts.shape[1])
    means = parts[:, parts.sum(axis=0).argsort(kind="stable")[: weights.shape[1]]] @ weights.T
    total = means.sum(axis=0)
    # Adding zero turns the negative zero of cash into a plain one.
    return means / np.where(total != 0, total, np.nan) + 0.0
