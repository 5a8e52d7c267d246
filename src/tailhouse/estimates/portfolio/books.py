"""Portfolios' returns, weights and shares of shortfall, as Arrow tables."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from tailhouse.common.arrow import from_columns, stack
from tailhouse.estimates.portfolio.inputs import Portfolio
from tailhouse.estimates.tasks import run_tasks
from tailhouse.portfolio.contributions import shortfall_shares
from tailhouse.portfolio.forecasts import HORIZON_DAYS, Method
from tailhouse.portfolio.tails import TAIL_PROBABILITIES

DAY = {"portfolio_id": pa.string(), "date": pa.date32()}
DAYS = pa.schema(
    {
        **DAY,
        "frequency": pa.string(),
        "log_return": pa.float64(),
        "status": pa.string(),
        "is_simulated": pa.bool_(),
        "asset_ids": pa.list_(pa.string()),
        "weights": pa.list_(pa.float64()),
        "statuses": pa.list_(pa.string()),
    }
)
SHARES = pa.schema(
    {
        **DAY,
        "asset_id": pa.string(),
        "horizon_days": pa.int32(),
        **dict.fromkeys(("tail_probability", "weight", "shortfall_share"), pa.float64()),
        "holding_status": pa.string(),
    }
)


def portfolio_days(portfolios: Sequence[Portfolio]) -> pa.Table:
    """A row for each portfolio and day, with its holdings as lists."""
    return stack(DAYS, map(_days, portfolios))


def estimate_shares(portfolios: Sequence[Portfolio], method: Method) -> pa.Table:
    """A row for each holding, horizon and tail probability on each portfolio's latest day."""
    return stack(SHARES, run_tasks(partial(share_rows, method=method), portfolios, "portfolios' contributions"))


def share_rows(portfolio: Portfolio, method: Method) -> pa.Table:
    spell, shares = portfolio.book.spells[-1], shortfall_shares(portfolio.book, method)
    holding, horizon, tail = np.indices(shares.shape).reshape(3, -1)
    return from_columns(
        SHARES,
        portfolio_id=portfolio.portfolio_id,
        date=spell.dates[-1].item(),
        asset_id=np.array(spell.holdings.asset_ids, object)[holding],
        horizon_days=HORIZON_DAYS[horizon],
        tail_probability=TAIL_PROBABILITIES[tail],
        weight=spell.weights[-1][holding],
        shortfall_share=shares.ravel(),
        holding_status=spell.statuses[-1][holding],
    )


def _days(portfolio: Portfolio) -> pa.Table:
    series, spells = portfolio.book.series, portfolio.book.spells
    widths = np.concatenate([np.full(len(spell.dates), len(spell.holdings.asset_ids)) for spell in spells])

    def lists(parts: Iterable[NDArray[Any]]) -> pa.ListArray:
        values = pa.array(np.concatenate([part.ravel() for part in parts]), from_pandas=True)
        return pa.ListArray.from_arrays(np.append(0, widths.cumsum()), values)

    return from_columns(
        DAYS,
        portfolio_id=portfolio.portfolio_id,
        date=series.dates,
        frequency="monthly" if series.is_monthly else "daily",
        log_return=series.log_returns,
        status=series.statuses,
        is_simulated=portfolio.is_simulated,
        asset_ids=lists(np.tile(np.array(spell.holdings.asset_ids, object), len(spell.dates)) for spell in spells),
        weights=lists(spell.weights for spell in spells),
        statuses=lists(spell.statuses for spell in spells),
    )
