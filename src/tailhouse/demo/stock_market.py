"""A simulated stock market whose betas, premium, tails and delistings are known."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tailhouse.numerics.arrays import Floats

MEAN_LIFE_DAYS = 2500
BETA_SPREAD = 3.0
# One shock in ten lies below minus this, in a Pareto tail; as many lie above it.
TAIL_START = 0.015
FINANCIAL_SIC, OTHER_SIC = (6020, 6211, 6311), (1311, 2834, 3571, 4911, 5311, 7372)


class Market(NamedTuple):
    """`rows` has a line for each stock and day, and `stocks` one for each stock, with its true `tail_beta`."""

    rows: pd.DataFrame
    stocks: pd.DataFrame


def simulate_market(
    market: pd.Series, risk: pd.Series, hill: pd.Series, seats: int, premium: float, rng: np.random.Generator
) -> Market:
    """Simulate stocks around the daily return `market`. A new stock takes the seat of each one that delists.

    `risk` and `hill` go by monthly period. Over a month a stock earns its `tail_beta` times `premium` plus the month's
    `risk`, demeaned. Its own daily shocks have a Pareto tail whose Hill index is `hill`.
    """
    days, months = market.index, market.index.to_period("M")
    is_last = rng.random((seats, len(days))) < 1 / MEAN_LIFE_DAYS
    # The two formats give a delisting on a month's last day to different months.
    is_last[:, np.append(months[1:] != months[:-1], True)] = False
    is_first = np.column_stack([np.ones(seats, bool), is_last[:, :-1]])
    is_last &= ~is_first
    is_first[:, 1:] = is_last[:, :-1]
    number: np.ndarray = is_first.cumsum().reshape(is_first.shape) - 1
    stocks = _describe(np.nonzero(is_first)[0], rng)

    exposure = (premium + (risk - risk.mean()).reindex(months).fillna(0)) / months.value_counts().reindex(months)
    returns = market.to_numpy() + stocks.tail_beta.to_numpy()[number] * exposure.to_numpy()
    returns += _shocks(hill.reindex(months).to_numpy(), rng.random(number.shape))
    returns = np.where(is_first, 0, returns.clip(-0.9, 0.9)).round(6).ravel()
    growth = np.log1p(returns).cumsum()
    number, is_first = number.ravel(), is_first.ravel()
    rows = pd.DataFrame(
        {
            "permno": stocks.permno.to_numpy()[number],
            "date": np.tile(days, seats),
            "ret": np.where(is_first, np.nan, returns),
            "price": (30 * np.exp(growth - growth[is_first][number])).round(3).clip(0.001),
            "is_midpoint": rng.random(len(returns)) < 0.03,
            "is_repeated": rng.random(len(returns)) < 0.0005,
        }
    )
    last_rows = np.append(np.flatnonzero(is_first)[1:], len(rows)) - 1
    stocks["first_date"], stocks["last_date"] = rows.date[is_first].to_numpy(), rows.date.to_numpy()[last_rows]
    stocks["next_date"] = rows.date.to_numpy()[(last_rows + 1) % len(rows)]
    stocks.loc[~is_last.ravel()[last_rows], ["fate", "delisting_return"]] = "listed", np.nan
    return Market(rows, stocks)


def _describe(seats: np.ndarray, rng: np.random.Generator) -> pd.DataFrame:
    """Half of the stocks are financial firms, so that a small market has enough for CATFIN. One in 20 is a fund."""
    count = len(seats)
    is_dropped = rng.random(count) < 0.4
    delisting_returns = np.where(is_dropped, rng.uniform(-0.9, 0, count), rng.normal(0.01, 0.02, count)).round(6)
    return pd.DataFrame(
        {
            "permno": 10_001 + np.arange(count),
            "is_common": seats % 20 != 19,
            "exchange": rng.choice([1, 2, 3], count, p=[0.4, 0.1, 0.5]),
            "sic": np.where(seats % 2, rng.choice(OTHER_SIC, count), rng.choice(FINANCIAL_SIC, count)),
            "shares": np.ceil(rng.lognormal(10, 1, count)).astype(int),
            "tail_beta": rng.normal(0, BETA_SPREAD, count),
            "fate": np.where(is_dropped, "dropped", "merged"),
            "delisting_return": np.where(is_dropped & (rng.random(count) < 0.3), np.nan, delisting_returns),
        }
    )


def _shocks(hill: Floats, uniform: Floats) -> Floats:
    """Draw shocks that are uniform in the middle 80% and have Pareto tails."""
    outer = np.maximum(np.minimum(uniform, 1 - uniform), 1e-12) / 0.1
    return TAIL_START * np.where(outer < 1, np.sign(uniform - 0.5) * outer**-hill, (uniform - 0.5) / 0.4)
