"""Simulated OptionMetrics files at paper scale: 30 million S&P 500 quotes from 1996, with every column of `opprcd`."""

from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from pyarrow import csv

from tailhouse.demo.market import new_file
from tailhouse.demo.options import SECID, option_prices, to_arrow, with_forwards
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.nyse_calendar import trading_days

FIRST_DAY, NEXT_DAY = "1996-01-04", "2018-12-14"
# Fridays ahead: a listing's usual mix of weekly, monthly and longer expiries.
WEEKS_AHEAD = np.array([1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32, 40, 52])
STRIKE_LADDER = np.linspace(-10, 5, 165)

VENDOR_COLUMNS = """
    secid, date,
    format('SPXW {}{}{}', strftime(exdate, '%y%m%d'), cp_flag, strike_price) as symbol, 1 as symbol_flag,
    exdate, date as last_date, cp_flag, strike_price, best_bid, best_offer,
    hash(date, strike_price) % 500 as volume, hash(exdate, strike_price) % 9000 as open_interest,
    0.1 + hash(best_offer) % 300000 / 1e6 as impl_volatility, hash(best_bid) % 1000000 / 1e6 as delta,
    round(delta / 300, 6) as gamma, round(delta * 300, 4) as vega, round(delta * -90, 4) as theta,
    100000000 + hash(symbol) % 100000000 as optionid, 1 as cfadj, am_settlement, 100 as contract_size, ss_flag,
    null as forward_price, 'w' as expiry_indicator, null as root, null as suffix"""


def write(folder: Path, scale: float) -> None:
    """The last `scale` of the history, a file a year."""
    history = _market().iloc[:-1]
    days = history.tail(max(1, round(scale * len(history))))
    for year, year_days in days.groupby(days.date.dt.year):
        _write_days(folder, year_days, str(year))


def write_next_day(folder: Path, scale: float) -> None:
    """One more day of quotes."""
    _write_days(folder, _market().tail(1), NEXT_DAY)


def _market() -> pd.DataFrame:
    sessions = pd.DatetimeIndex(trading_days())
    dates = sessions[(sessions >= FIRST_DAY) & (sessions <= NEXT_DAY)]
    shocks = pd.DataFrame(task_rng("scale", "options").standard_normal((len(dates), 2)))
    spot, volatility = ([2600, 0.14] * np.exp(2 * shocks.ewm(alpha=0.01, adjust=False).mean().clip(-0.2, 0.2))).T.values
    alpha = 2 / volatility
    market = {"date": dates, "spot": spot, "rate": 0.02, "volatility": volatility, "alpha": alpha, "phi": alpha}
    return pd.DataFrame(market)


def _write_days(folder: Path, days: pd.DataFrame, label: str) -> None:
    sessions = pd.DatetimeIndex(trading_days())
    slices = days.merge(pd.DataFrame({"weeks": WEEKS_AHEAD}), how="cross")
    fridays = slices.date + pd.to_timedelta(7 * slices.weeks - (slices.date.dt.weekday - 4) % 7, unit="D")
    places = np.maximum(sessions.searchsorted(fridays, side="right") - 1, sessions.searchsorted(slices.date) + 1)
    years = (places - sessions.searchsorted(slices.date)) / 252
    # One jump or none is no model of a long expiry, so jumps are made rarer there.
    slices = slices.assign(expiry=sessions[places], years=years, phi=slices.phi / np.maximum(1, 4 * years))
    slices = with_forwards(slices.assign(exdate=slices.expiry, am_settlement=0))
    quotes = duckdb.connect().from_arrow(to_arrow(option_prices(slices, STRIKE_LADDER)))
    quotes.select(VENDOR_COLUMNS).write_csv(str(new_file(folder, f"options/simulated/opprcd{label}.csv")))
    closes = pd.DataFrame({"secid": SECID, "date": days.date, "close": days.spot.round(2)})
    csv.write_csv(to_arrow(closes), new_file(folder, f"options/simulated/secprd{label}.csv"))
