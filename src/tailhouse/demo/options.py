"""OptionMetrics' files for the demo: S&P 500 options priced from a jump model around the real index.

Until expiry the price makes one jump or none. Jumps of log size x arrive at the rate φ·exp(-α|x|), and without one the
price is lognormal. Deep quotes therefore follow the tail index's power law, with known α and φ.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv
from scipy.special import ndtr, ndtri

from tailhouse.demo.market import daily_risk_free, new_file, sp500_closes
from tailhouse.estimates.tasks import task_rng

SECID = 108105
DIVIDEND_YIELD = 0.018
# Rises are smaller than falls, and rarer: the right tail's α and φ as multiples of the left's.
RIGHT_ALPHA_RATIO, RIGHT_PHI_RATIO = 1.4, 0.7
FIRST_WEEKLY, FIRST_FRIDAY_DATED, FIRST_DAILY_QUOTE = "2013-01-01", "2015-02-01", "2018-09-01"
# Standard deviations from the forward.
STRIKE_LADDER = np.concatenate([np.arange(-14, -4, 0.5), np.arange(-4, 4, 0.25), np.arange(4, 9, 0.5)])


def planted_parameters() -> pd.DataFrame:
    """Give each day's spot, rate and diffusive volatility, and the left tail's `alpha` and `phi`."""
    closes = sp500_closes()
    squares = np.log(closes).diff() ** 2
    volatility = np.sqrt(0.004 + 252 * 0.7 * squares.fillna(1e-4).ewm(span=30, adjust=False).mean())
    shocks = pd.DataFrame(task_rng("demo", "options").standard_normal((len(closes), 2)), closes.index)
    shocks.iloc[0] = 0
    shape, level = np.exp(1.5 * shocks.ewm(alpha=0.02, adjust=False).mean()).to_numpy().T
    alpha = 14 * (0.15 / volatility) ** 0.8 * shape
    rate = 252 * daily_risk_free()
    return pd.DataFrame({"spot": closes, "rate": rate, "volatility": volatility, "alpha": alpha, "phi": alpha * level})


def put_values(contracts: pd.DataFrame) -> pd.Series:
    """Price puts, undiscounted and over the forward, from `moneyness`, `years`, `volatility`, `alpha` and `phi`."""
    strike, years, alpha = contracts.moneyness, contracts.years, contracts.alpha
    right_alpha = RIGHT_ALPHA_RATIO * alpha
    down, up = years * contracts.phi / alpha, years * RIGHT_PHI_RATIO * contracts.phi / right_alpha
    down_mean, up_mean = alpha / (alpha + 1), right_alpha / (right_alpha - 1)
    below, above = np.minimum(strike, 1), np.maximum(strike, 1)
    after_down = below ** (alpha + 1) / (alpha + 1) + above - 1
    after_up = above - up_mean + above ** (1 - right_alpha) / (right_alpha - 1)
    # Without a jump the price drifts up, so that its mean over all three cases is the forward.
    calm_mean = (1 - down * down_mean - up * up_mean) / (1 - down - up)
    deviation = contracts.volatility * np.sqrt(years)
    depth = np.log(strike / calm_mean) / deviation
    calm = strike * ndtr(depth + deviation / 2) - calm_mean * ndtr(depth - deviation / 2)
    return down * after_down + up * after_up + (1 - down - up) * calm


def with_forwards(slices: pd.DataFrame) -> pd.DataFrame:
    """Add a discount factor and a forward to slices with `date`, `expiry`, `am_settlement`, `spot` and `rate`."""
    years = ((slices.expiry - slices.date).dt.days - slices.am_settlement * 6.5 / 24) / 365
    discount = np.exp(-slices.rate * years)
    return slices.assign(discount=discount, forward=slices.spot * np.exp(-DIVIDEND_YIELD * years) / discount)


def option_prices(slices: pd.DataFrame, ladder: np.ndarray = STRIKE_LADDER) -> pd.DataFrame:
    """Make the table `opprcd`, with a call and a put for each slice and strike, quoted to the cent."""
    rungs = slices.merge(pd.DataFrame({"rung": ladder}), how="cross")
    rungs["strike"] = (rungs.forward * np.exp(rungs.rung * rungs.volatility * np.sqrt(rungs.years))).round()
    rungs = rungs.drop_duplicates(["date", "expiry", "am_settlement", "strike"])
    puts = rungs.discount * rungs.forward * put_values(rungs.assign(moneyness=rungs.strike / rungs.forward))
    calls = puts + rungs.discount * (rungs.forward - rungs.strike)

    def quoted(flag: str, prices: pd.Series) -> pd.DataFrame:
        half_spread = (0.05 + 0.01 * prices).round(2)
        return pd.DataFrame(
            {
                "secid": SECID,
                "date": rungs.date,
                "exdate": rungs.exdate,
                "cp_flag": flag,
                "strike_price": (1000 * rungs.strike).astype(int),
                "best_bid": (prices - half_spread).round(2).clip(lower=0) + 0.0,
                "best_offer": (prices + half_spread).round(2),
                "am_settlement": rungs.am_settlement,
                "ss_flag": 0,
            }
        )

    return pd.concat([quoted("C", calls), quoted("P", puts)]).sort_index(kind="stable")


def to_arrow(table: pd.DataFrame) -> pa.Table:
    """Convert a table to Arrow, whose CSV writer is faster, with its timestamps as dates."""
    rows = pa.Table.from_pandas(table, preserve_index=False)
    kinds = {field.name: pa.date32() if pa.types.is_timestamp(field.type) else field.type for field in rows.schema}
    return rows.cast(pa.schema(kinds))


def write(folder: Path) -> None:
    """Write quotes for every month's end from 1999, and for every day from September 2018."""
    market = planted_parameters().rename_axis("date").reset_index()
    is_month_end = market.date.dt.month != market.date.shift(-1).dt.month
    days = market[is_month_end | (market.date >= FIRST_DAILY_QUOTE)]
    slices = with_forwards(_listed_slices(days, market.date))
    at_the_money = 2 * ndtri((1 + put_values(days.assign(moneyness=1.0, years=21 / 252))) / 2) / np.sqrt(30 / 365)
    points = pd.DataFrame({"days": 30, "delta": [50, -50], "cp_flag": ["C", "P"]})
    security = {"secid": SECID, "date": market.date}
    tables = {
        "opprcd": option_prices(slices),
        "vsurfd": pd.DataFrame({"secid": SECID, "date": days.date, "impl_volatility": at_the_money.round(6)}).merge(
            points, how="cross"
        ),
        "secprd": pd.DataFrame(security | {"close": market.spot.round(2), "return": market.spot.pct_change().round(6)}),
        "zerocd": pd.DataFrame({"date": days.date, "rate": (100 * days.rate).round(4)}).merge(
            pd.DataFrame({"days": [7, 91]}), how="cross"
        ),
        "securd": pd.DataFrame({"secid": [SECID], "ticker": "SPX", "index_flag": 1}),
    }
    for name, table in tables.items():
        csv.write_csv(to_arrow(table), new_file(folder, f"options/simulated/{name}.csv"))


def _listed_slices(days: pd.DataFrame, past_sessions: pd.Series) -> pd.DataFrame:
    """List the expiries: third Fridays up to 75 days ahead, and from 2013 other Fridays up to 37 days ahead."""
    holidays = pd.to_datetime(["2019-01-01", "2019-01-21", "2019-02-18"])
    sessions = pd.DatetimeIndex(past_sessions).append(pd.bdate_range("2019-01-01", "2019-03-31").difference(holidays))
    fridays = pd.date_range(sessions[0], sessions[-1], freq="W-FRI")[1:]
    is_standard = (fridays.day >= 15) & (fridays.day <= 21)
    last_sessions = sessions[sessions.searchsorted(fridays, side="right") - 1]
    is_saturday_dated = is_standard & (fridays < FIRST_FRIDAY_DATED)
    expiries = pd.DataFrame(
        {
            "expiry": last_sessions,
            "exdate": last_sessions.where(~is_saturday_dated, fridays + pd.Timedelta(days=1)),
            "am_settlement": is_standard.astype(int),
        }
    )
    slices = days.merge(expiries, how="cross")
    reach = np.where(slices.am_settlement == 1, 75, np.where(slices.date >= FIRST_WEEKLY, 37, 0))
    slices = slices[(slices.expiry - slices.date).dt.days.between(7, reach)]
    return slices.assign(years=(sessions.searchsorted(slices.expiry) - sessions.searchsorted(slices.date)) / 252)
