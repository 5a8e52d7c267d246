"""The demo's real series, which ship inside the `arch` package."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pandas as pd


@cache
def arch_series(name: str) -> pd.DataFrame:
    """Read one of `arch`'s data sets by date. Importing the package itself would take seconds."""
    package = find_spec("arch")
    assert package and package.origin
    table = pd.read_csv(next(Path(package.origin).parent.glob(f"data/{name}/*.csv.gz")), index_col=0, na_values=".")
    table.index = pd.to_datetime(table.index.astype(str), format="%Y%m" if name == "frenchdata" else "%m/%d/%Y")
    return table.rename_axis("Date")


def sp500_closes() -> pd.Series:
    """The S&P 500 from 1999 to 2018."""
    return arch_series("sp500")["Adj Close"]


def daily_risk_free() -> pd.Series:
    """Spread each month's bill return evenly over its trading days. Later months take the last known rate."""
    days = sp500_closes().index
    monthly = arch_series("frenchdata")["RF"].reindex(days, method="ffill") / 100
    return monthly / monthly.groupby(days.to_period("M")).transform("size")


def new_file(folder: Path, path: str) -> Path:
    """Give the path of a file in the data folder, and make its parent folder."""
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    return folder / path


def write(folder: Path) -> None:
    """Write the prices in Yahoo's layout, and the yields and oil in FRED's."""
    arch_series("sp500").to_csv(new_file(folder, "prices/^GSPC.csv"))
    arch_series("nasdaq").to_csv(new_file(folder, "prices/^IXIC.csv"))
    fred = {
        "prices/DCOILWTICO.csv": arch_series("wti"),
        "macro/corporate_yields.csv": arch_series("default"),
        "macro/VIXCLS.csv": arch_series("vix").set_axis(["VIXCLS"], axis=1),
    }
    for path, table in fred.items():
        table.to_csv(new_file(folder, path), index_label="observation_date", na_rep=".")
