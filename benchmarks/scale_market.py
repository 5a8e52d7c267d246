"""The small files that go with the vendors': French's daily returns, simulated from 1962, and the S&P 500's prices.

They are of one size at every scale. A new day rewrites them, as a download does.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.scale_stocks import FIRST_DAY, LAST_DAY, NEXT_DAY
from tailhouse.demo.french import simulate_daily, write_daily
from tailhouse.demo.market import arch_series, new_file
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.nyse_calendar import trading_days


def write(folder: Path, scale: float) -> None:
    _write_until(folder, LAST_DAY)


def write_next_day(folder: Path, scale: float) -> None:
    _write_until(folder, NEXT_DAY)


def _write_until(folder: Path, last_day: np.datetime64) -> None:
    days = pd.DatetimeIndex(trading_days())
    days = days[(days >= FIRST_DAY) & (days <= NEXT_DAY)]
    market = pd.Series(0.007 * task_rng("scale", "market").standard_t(4, len(days)), days)
    tables = simulate_daily(market, pd.Series(1e-4, days))
    write_daily(folder, {name: table[:last_day] for name, table in tables.items()})
    arch_series("sp500")[:last_day].to_csv(new_file(folder, "prices/^GSPC.csv"))
