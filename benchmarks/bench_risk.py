"""Daily risk beside the same job with `arch`, a build of many assets, and a further day of them.

python -m benchmarks.bench_risk [assets]
"""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from arch import arch_model

from benchmarks.builds import build, scratch_folder
from benchmarks.risk_checks import tarch_paths
from benchmarks.timing import Result, best_of
from tailhouse.demo.market import new_file, sp500_closes
from tailhouse.numerics.arrays import Floats
from tailhouse.portfolio.forecasts import Method, Series, asset_refits, forecast, same_status
from tailhouse.portfolio.tails import TAIL_PROBABILITIES

ASSETS, DAYS, PEER_DAYS = 500, 5040, 1500
SELECT = ("--select", "+risk_daily", "+risk_backtests")


def our_forecasts(series: Series) -> Floats:
    """Days by one and ten days by VaR and shortfall by tails."""
    found = forecast(series, asset_refits(series, Method()), Method())[:2]
    return np.array([(one.value_at_risk, one.expected_shortfall) for one in found]).transpose(2, 0, 1, 3)


def peer_forecasts(series: Series) -> Floats:
    """The same refits, and then as many paths from each day, on residuals that are centred and scaled as ours are."""
    rows = [refit.row for refit in asset_refits(series, Method())]
    risk = np.full((len(series.dates), 2, 2, len(TAIL_PROBABILITIES)), np.nan)
    rng = np.random.default_rng(0)
    for first, end in zip(rows, [*rows[1:], len(risk)], strict=True):
        fit = arch_model(100 * series.log_returns[:end], mean="zero", o=1).fit(last_obs=first + 1, disp="off")
        residuals = fit.std_resid[: first + 1]
        draw = partial(rng.choice, (residuals - residuals.mean()) / residuals.std())
        draws = {"method": "simulation", "simulations": Method().paths, "rng": draw}
        paths = fit.forecast(horizon=10, start=first, **draws).simulations.values
        losses = -np.expm1(np.stack([paths[..., 0], paths.sum(axis=-1)], axis=1) / 100)
        for place, var in enumerate(np.quantile(losses, 1 - TAIL_PROBABILITIES, axis=-1)):
            risk[first:end, :, 0, place] = var
            risk[first:end, :, 1, place] = losses.mean(axis=-1, where=losses >= var[..., None])
    return risk


def beside_arch() -> Result:
    log_returns = np.log(sp500_closes()).diff().dropna()[-PEER_DAYS:]
    dates = log_returns.index.to_numpy().astype("datetime64[D]")
    series = Series(dates, log_returns.to_numpy(), same_status("ok", len(dates)))
    seconds, ours = best_of(3, lambda: our_forecasts(series))
    peer_seconds, theirs = best_of(1, lambda: peer_forecasts(series))
    one, ten = np.nanmedian(np.abs(ours / theirs - 1), axis=(0, 2, 3))
    detail = f"{PEER_DAYS:,} days of the S&P 500. The median difference is {one:.1%} at one day and {ten:.1%} at ten."
    return Result("daily_risk", seconds, "arch", peer_seconds, detail)


def write_prices(data: Path, assets: int, days: int) -> None:
    """A file for each asset, which a new day rewrites, as a download does."""
    returns, _ = tarch_paths(np.random.default_rng(0), DAYS + 1, assets)
    closes = pd.DataFrame(
        100 * np.exp(returns.cumsum(axis=0) / 100), pd.bdate_range(end="2024-11-14", periods=DAYS + 1)
    )
    for number, column in closes[:days].rename_axis("Date").items():
        column.rename("Close").to_csv(new_file(data, f"prices/simulated/A{number:03}.csv"), float_format="%.6g")


def builds(assets: int) -> Iterator[Result]:
    with scratch_folder() as folder:
        # A first small build compiles the estimators and parses the project.
        write_prices(folder / "small", 1, DAYS)
        build(folder, folder / "small", "small", *SELECT)
        write_prices(folder / "data", assets, DAYS)
        full = build(folder, folder / "data", "full", *SELECT)
        detail = f"{assets} assets of {DAYS:,} days, read, forecast, backtested, tested and published. {full}"
        yield Result("risk_build", full.seconds, "the target", 120, detail)
        write_prices(folder / "data", assets, DAYS + 1)
        update = build(folder, folder / "data", "full", *SELECT)
        yield Result("risk_update", update.seconds, "risk_build", full.seconds, str(update))


def run(assets: int = ASSETS) -> Iterator[Result]:
    yield beside_arch()
    yield from builds(assets)


if __name__ == "__main__":
    for result in run(*map(int, sys.argv[1:])):
        print(result, flush=True)
