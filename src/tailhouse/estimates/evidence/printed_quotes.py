"""The tail index white paper's figures, worked from the prices that it prints."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa

from tailhouse.common.arrow import from_rows
from tailhouse.options.black import implied_volatility
from tailhouse.options.jump_tail import fit_jump_tail

DEEP = 2.5
RESULTS = pa.schema(
    {
        "result": pa.string(),
        "date": pa.date32(),
        "expiry": pa.date32(),
        "strike": pa.float64(),
        "reproduced": pa.float64(),
    }
)


def reproduce_figures(quotes: pa.Table) -> pa.Table:
    """A row for each statistic of each printed chain."""
    rows = []
    for (date, expiry), chain in quotes.to_pandas().groupby(["date", "expiry"]):
        years = (expiry - date).days / 365
        results = _tail(chain, years) if chain.adjusted_moneyness.notna().all() else _volatilities(chain, years)
        rows += [dict(zip(RESULTS.names, (name, date, expiry, *values), strict=True)) for name, *values in results]
    return from_rows(RESULTS, rows)


def _tail(puts: pd.DataFrame, years: float) -> Iterator[tuple[str, float | None, float]]:
    """The figure prints neither the forward nor the volatility. Its column of moneyness implies both."""
    deviation, log_forward = np.polyfit(puts.adjusted_moneyness, np.log(puts.strike), 1)
    moneyness = (np.log(puts.strike) - log_forward) / deviation
    tail = fit_jump_tail(
        puts.strike, puts.price, np.exp(log_forward), years, deviation / np.sqrt(years), threshold=DEEP
    )
    yield "deep_puts", None, (moneyness <= -DEEP).sum()
    yield "kept_puts", None, len(tail.strikes)
    yield from (("adjusted_moneyness", *pair) for pair in zip(puts.strike, moneyness, strict=True))


def _volatilities(chain: pd.DataFrame, years: float) -> Iterator[tuple[str, float | None, float]]:
    """The forward comes from put-call parity, without discounting."""
    calls, puts = (chain[chain.option_type == kind].set_index("strike").price for kind in ("call", "put"))
    differences = (calls - puts).dropna()
    volatilities = implied_volatility(puts, (differences + differences.index).mean(), puts.index, years, False)
    yield from (("implied_volatility", *pair) for pair in zip(puts.index, volatilities, strict=True))
