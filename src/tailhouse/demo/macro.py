"""The demo's economy: series simulated around the real market, in which high volatility slows activity."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from tailhouse.demo.market import daily_risk_free, new_file, sp500_closes
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.arrays import Floats

# Activity is this share of last month's, plus this much for each standard deviation of last month's volatility.
ACTIVITY_PERSISTENCE, VOLATILITY_EFFECT = 0.6, -0.3
# From the month after each NBER peak to its trough.
RECESSIONS = (("2001-04", "2001-11"), ("2008-01", "2009-06"))
FIRST_FAMA_BLISS_ID = 2000047


def write(folder: Path) -> None:
    closes = sp500_closes()
    squares = np.log(closes).diff() ** 2
    volatility = np.sqrt(252 * squares.rolling(21).mean()).dropna().rename("sp500_realised_volatility")
    volatility.to_csv(new_file(folder, "measures/real-time/realised_volatility.csv"), float_format="%.6f")

    market = pd.DataFrame({"variance": squares, "bill_return": daily_risk_free()}).resample("MS").sum()
    market["price"] = closes.resample("MS").last()
    market["volatility"] = 100 * np.sqrt(12 * market["variance"])
    surprise = (market["volatility"] - market["volatility"].mean()) / market["volatility"].std()
    shocks = VOLATILITY_EFFECT * surprise.shift(fill_value=0) + 0.4 * _wander("activity", 0, len(market))
    market["activity"] = lfilter([1], [1, -ACTIVITY_PERSISTENCE], shocks)

    recession = pd.Series(0, market.index, name="USREC")
    for first, last in RECESSIONS:
        recession.loc[slice(first, last)] = 1
    recession.to_csv(new_file(folder, "macro/USREC.csv"))
    market["activity"].rename("CFNAI").to_csv(new_file(folder, "macro/simulated/CFNAI.csv"), float_format="%.4f")
    tables = {
        "macro/simulated/VARDATA.csv": _bloom(market),
        "macro/simulated/PredictorData.csv": _goyal_welch(market),
        "rates/simulated/fama_bliss.csv": _fama_bliss(market),
    }
    for path, table in tables.items():
        table.to_csv(new_file(folder, path), index=False, float_format="%.6f")


def _bloom(market: pd.DataFrame) -> pd.DataFrame:
    def level(name: str, start: float, growth: float, cycle: float) -> pd.Series:
        return start * np.exp((growth + cycle * market["activity"] + 0.002 * _wander(name, 0, len(market))).cumsum())

    return pd.DataFrame(
        {
            "YEAR": market.index.year,
            "MONTH": market.index.month,
            "IPM": level("production", 100, 0.001, 0.005),
            "EMPM": level("employment", 17000, -0.001, 0.002),
            "HOURSM": 41 + 0.3 * market["activity"] + 0.1 * _wander("hours", 0.8, len(market)),
            "CPI": level("prices", 165, 0.002, 0.0005),
            "WAGE": level("wages", 14, 0.002, 0),
            "FFR": 1200 * market["bill_return"],
            "STOCK": market["price"],
            "VOLATBL": market["volatility"],
        }
    )


def _goyal_welch(market: pd.DataFrame) -> pd.DataFrame:
    def wander(name: str, persistence: float) -> Floats:
        return _wander(name, persistence, len(market))

    dividends = 16 * np.exp(0.005 * np.arange(len(market)) + 0.01 * wander("dividends", 0.97))
    long_yield = _long_yield(market)
    long_return = long_yield.shift() / 12 - 10 * long_yield.diff()
    return pd.DataFrame(
        {
            "yyyymm": market.index.strftime("%Y%m"),
            "Index": market["price"],
            "D12": dividends,
            "E12": 2.5 * dividends * np.exp(0.04 * wander("earnings", 0.95)),
            "b/m": 15 * dividends / market["price"] * np.exp(0.02 * wander("book", 0.95)),
            "tbl": 12 * market["bill_return"],
            "lty": long_yield,
            "ntis": 0.004 * wander("issuance", 0.97),
            "Rfree": market["bill_return"],
            "infl": 0.002 + 0.003 * wander("inflation", 0.4),
            "ltr": long_return,
            "corpr": 0.6 * long_return + 0.15 * market["price"].pct_change() + 0.008 * wander("credit", 0),
            "svar": market["variance"],
            "CRSP_SPvw": (market["price"] + dividends / 12) / market["price"].shift() - 1,
        }
    )


def _fama_bliss(market: pd.DataFrame) -> pd.DataFrame:
    short, long = 12 * market["bill_return"], _long_yield(market)
    last_days = sp500_closes().index.to_series().resample("MS").last()
    bonds = []
    for years in range(1, 6):
        rate = long + (short - long) * np.exp(-years / 4) + 0.0003 * _wander(f"bond {years}", 0.7, len(market))
        bond = {"kytreasnox": FIRST_FAMA_BLISS_ID + years - 1, "mcaldt": last_days, "tmytm": 100 * rate}
        bonds.append(pd.DataFrame(bond | {"tmnomprc": 100 * np.exp(-years * rate)}))
    return pd.concat(bonds)


def _long_yield(market: pd.DataFrame) -> pd.Series:
    return 0.035 + 4 * market["bill_return"].ewm(span=12).mean() + 0.0018 * _wander("yield", 0.96, len(market))


def _wander(name: str, persistence: float, count: int) -> Floats:
    """An AR(1) with shocks of unit variance."""
    return lfilter([1], [1, -persistence], task_rng("demo", "macro", name).standard_normal(count))
