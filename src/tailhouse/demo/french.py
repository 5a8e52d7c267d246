"""French's files for the demo: his real monthly factors, and daily portfolios simulated around the S&P 500."""

from pathlib import Path

import numpy as np
import pandas as pd

from tailhouse.demo.market import arch_series, daily_risk_free, new_file, sp500_closes
from tailhouse.estimates.tasks import task_rng

INDUSTRIES = ("NoDur", "Durbl", "Manuf", "Enrgy", "HiTec", "Telcm", "Shops", "Hlth", "Utils", "Other")
SIMULATED = "Simulated by Tailhouse around the real S&P 500. These are not Kenneth French's data."


def write(folder: Path) -> None:
    monthly = arch_series("frenchdata") / 100
    write_table(new_file(folder, "french/F-F_Research_Data_Factors.csv"), "From Kenneth R. French.", monthly, "%Y%m")
    risk_free = daily_risk_free().iloc[1:]
    write_daily(folder, simulate_daily(sp500_closes().pct_change().iloc[1:] - risk_free, risk_free))


def simulate_daily(market: pd.Series, risk_free: pd.Series) -> dict[str, pd.DataFrame]:
    """Simulate factors and portfolios around the market's excess returns. The result is keyed by file name."""
    rng = task_rng("demo", "french")
    # Other risks swell with the market's, as they do in a crisis.
    volatility = np.sqrt((market**2).ewm(span=40).mean()).to_numpy()[:, None]

    def shocks(scale: float, count: int) -> np.ndarray:
        return scale * volatility * rng.standard_t(6, (len(market), count))

    size, value = shocks(0.4, 2).T
    factors = pd.DataFrame({"Mkt-RF": market, "SMB": size, "HML": value, "RF": risk_free})
    portfolios = pd.DataFrame(
        {
            f"ME{small + 1} BM{cheap + 1}": risk_free
            + market
            + (1.2 - 0.35 * small) * size
            + (0.3 * cheap - 0.4) * value
            for small in range(5)
            for cheap in range(5)
        }
    ) + shocks(0.2, 25)
    industries = pd.DataFrame(np.outer(market, np.linspace(0.6, 1.4, 10)) + shocks(0.5, 10), market.index, INDUSTRIES)
    return {
        "F-F_Research_Data_Factors_daily": factors,
        "25_Portfolios_5x5_Daily": portfolios,
        "10_Industry_Portfolios_Daily": industries.add(risk_free, axis=0),
    }


def write_daily(folder: Path, tables: dict[str, pd.DataFrame]) -> None:
    for name, table in tables.items():
        write_table(new_file(folder, f"french/simulated/{name}.csv"), SIMULATED, table, "%Y%m%d")


def write_table(file: Path, prose: str, returns: pd.DataFrame, date_format: str) -> None:
    """Write a table of decimal returns by date in French's layout."""
    table = (100 * returns).to_csv(index_label="", float_format="%.4f", date_format=date_format, na_rep="-99.99")
    file.write_text(f"{prose}\n\n{table}")
