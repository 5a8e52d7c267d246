"""A simulated Markit panel, with its pool's membership and the swap rates that discount it."""

from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from tailhouse.credit.average_firm import TENORS
from tailhouse.demo.cds_economy import RATE_YEARS, Economy, simulate_economy
from tailhouse.demo.market import new_file, sp500_closes
from tailhouse.numerics.arrays import Booleans

FIRST_DAY = "2003-10-01"
FIRM_COUNT, POOL_SIZE = 66, 50


def demo_economy() -> Economy:
    """The truth behind the demo: two days a month, one of them its last."""
    days = sp500_closes().truncate(before=FIRST_DAY).index.to_series()
    months = days.groupby(days.dt.to_period("M"))
    dates = np.union1d(months.nth(9), months.last()).astype("datetime64[D]")
    return simulate_economy(dates, FIRM_COUNT, POOL_SIZE)


def write(folder: Path) -> None:
    write_economy(folder, demo_economy())


def write_economy(folder: Path, economy: Economy, is_written: Booleans | bool = True) -> None:
    """The pool, and a file of quotes and one of swap rates for each year of the days that are written."""
    _membership(economy).to_csv(new_file(folder, "cds/simulated/pool.csv"), index=False)
    years = economy.dates.astype("datetime64[Y]")
    for year in np.unique(years):
        write_days(folder, str(year), economy, (years == year) & is_written)


def write_days(folder: Path, name: str, economy: Economy, is_written: Booleans) -> None:
    """Quotes in Markit's long layout, and swap rates."""
    day, firm, tenor = np.nonzero(np.isfinite(economy.spreads) & is_written[:, None, None])
    quotes = pd.DataFrame(
        {
            "date": economy.dates[day].astype("datetime64[s]"),
            "ticker": pd.Categorical.from_codes(firm, pd.Index(economy.tickers)),
            "years": np.array(TENORS)[tenor],
            "spread": economy.spreads[day, firm, tenor],
        }
    )
    columns = """date::date as date, ticker, 'Simulated ' || ticker as shortname, ticker as redcode, 'SNRFOR' as tier,
        'USD' as currency, if(date < '2009-04-08', 'MR', 'XR14') as docclause,
        if(date < '2009-04-08', null, 0.01) as runningcoupon, 'Y' as primarycoupon, years || 'Y' as tenor,
        spread::decimal(12, 8) as parspread, 0.4 as cdsassumedrecovery"""
    with duckdb.connect() as session:
        session.from_df(quotes).select(columns).to_csv(str(new_file(folder, f"cds/simulated/markit_{name}.csv")))
    swaps = _swap_rates(economy, is_written)
    swaps.to_csv(new_file(folder, f"rates/simulated/swaps_{name}.csv"), float_format="%.6f")


def _membership(economy: Economy) -> pd.DataFrame:
    """The pool's names on each day that it changes."""
    is_roll = np.append(True, np.diff(economy.is_member, axis=0).any(axis=1))
    day, firm = np.nonzero(economy.is_member & is_roll[:, None])
    return pd.DataFrame({"date": economy.dates[day], "ticker": np.array(economy.tickers)[firm]})


def _swap_rates(economy: Economy, is_written: Booleans) -> pd.Series:
    """Deposits up to a year, and semiannual par swaps beyond."""
    halves = np.arange(1, 2 * RATE_YEARS[-1] + 1) / 2
    discounts = np.exp([-np.interp(halves, RATE_YEARS, rates * RATE_YEARS) for rates in economy.zero_rates[is_written]])
    swaps = 2 * (1 - discounts) / discounts.cumsum(axis=1)
    rates = np.where(halves <= 1, (1 / discounts - 1) / halves * 360 / 365, swaps)[:, np.isin(halves, RATE_YEARS)]
    tenors = [f"{years:g}Y" if years >= 1 else f"{12 * years:g}M" for years in RATE_YEARS]
    index = pd.MultiIndex.from_product([economy.dates[is_written], tenors], names=["date", "tenor"])
    return pd.Series(rates.ravel(), index, name="rate")
