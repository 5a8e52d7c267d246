"""The demo's CRSP panel, simulated around the S&P 500, and the two factors that `arch` does not ship."""

from pathlib import Path

import numpy as np
import pandas as pd

from tailhouse.demo.crsp_files import write_ciz, write_legacy
from tailhouse.demo.french import SIMULATED, write_table
from tailhouse.demo.market import new_file, sp500_closes
from tailhouse.demo.stock_market import Market, simulate_market
from tailhouse.equity.hellinger import HellingerSpec, tail_risk_at
from tailhouse.estimates.tasks import task_rng

SEATS = 220
# A month's return for each unit of beta: stocks that gain when tail risk is high earn less.
PREMIUM = -0.0015


def write(folder: Path) -> None:
    """Write CRSP's files, after French's. The two formats overlap by half a year, as a subscriber's files may."""
    market = demo_market(folder)
    write_legacy(market, folder / "stocks/simulated/legacy", until="2014-12-31")
    write_ciz(market, folder / "stocks/simulated/ciz", since="2014-07-01")

    months = pd.date_range("1999-01", "2018-12", freq="MS")
    rng = task_rng("demo", "factors")
    momentum = pd.DataFrame({"Mom": rng.normal(0.003, 0.05, len(months))}, months)
    write_table(new_file(folder, "french/simulated/F-F_Momentum_Factor.csv"), SIMULATED, momentum, "%Y%m")
    liquidity = pd.DataFrame(rng.normal([-0.02, 0, 0.004], [0.06, 0.05, 0.035], (len(months), 3)), months)
    table = liquidity.to_csv(sep="\t", header=False, float_format="%.8f", date_format="%Y%m")
    new_file(folder, "macro/simulated/liq_data_1999_2018.txt").write_text(f"% Simulated by Tailhouse.\n{table}")


def demo_market(folder: Path, seats: int = SEATS, premium: float = PREMIUM) -> Market:
    """Simulate stocks with known betas on the Hellinger index of the French files in `folder`."""
    risk = hellinger_index(folder)
    hill = pd.Series(0.36 + 0.06 * np.sin(np.arange(len(risk)) / 14), risk.index)
    market = sp500_closes().pct_change().iloc[1:]
    return simulate_market(market, risk, hill, seats, premium, task_rng("demo", "stocks"))


def hellinger_index(folder: Path) -> pd.Series:
    """Compute the Hellinger index for each month. It is NaN where there is no estimate."""
    portfolios, factors = (
        pd.read_csv(folder / f"french/simulated/{name}.csv", skiprows=2, index_col=0) / 100
        for name in ("25_Portfolios_5x5_Daily", "F-F_Research_Data_Factors_daily")
    )
    months, spec = pd.to_datetime(portfolios.index.astype(str), format="%Y%m%d").to_period("M"), HellingerSpec()
    ends = np.flatnonzero(np.append(months[1:] != months[:-1], True))
    ends = ends[ends >= spec.window_days - 1]
    estimates = tail_risk_at(portfolios.to_numpy(), factors.RF.to_numpy(), ends, spec)
    return pd.Series(estimates.tail_risk, months[ends]).reindex(months.unique())
