"""How often the Hellinger and Kelly-Jiang bands cover what they estimate: `python -m benchmarks.equity_bands`.

It reads French's 25 portfolios and the daily stock panel from the warehouse.
"""

from collections.abc import Iterable

import duckdb
import numpy as np
import pandas as pd

from tailhouse.common.environment import warehouse_path
from tailhouse.equity.hellinger import HellingerSpec, tail_risk_at
from tailhouse.equity.kelly_jiang import kelly_jiang, residual_returns
from tailhouse.estimates.tasks import task_rng
from tailhouse.numerics.arrays import Floats

SPECS = {
    "hellinger": HellingerSpec(),
    "hellinger_steady": HellingerSpec(signs="both", averaged_days=21),
    "hellinger_5_percent": HellingerSpec(level=0.05),
    "hellinger_var": HellingerSpec(statistic="var"),
}
ERRORS_IN_BAND, YEAR_DAYS, LEAST_COUNT = 1.645, 252, 100


def hellinger_coverage(spec: HellingerSpec, economies: Iterable[Floats]) -> float:
    """Each economy is samples by days by assets. The truth is the mean of its samples' indices."""
    shares = []
    for samples in economies:
        returns = samples[:, : spec.days_needed].reshape(-1, samples.shape[2])
        ends = np.arange(spec.days_needed - 1, len(returns), spec.days_needed)
        index = tail_risk_at(returns, np.zeros(len(returns)), ends, spec)
        truth = np.nanmean(index.tail_risk)
        shares.append(((index.tail_risk_low < truth) & (truth < index.tail_risk_high))[index.status == "ok"].mean())
    return float(np.mean(shares))


def report_hellinger(portfolios: Floats, stocks: pd.DataFrame) -> None:
    rng, days = task_rng("bands", "hellinger"), max(spec.days_needed for spec in SPECS.values())
    normal = rng.multivariate_normal(np.zeros(portfolios.shape[1]), np.cov(portfolios.T), (1000, days))
    years = [portfolios[start : start + YEAR_DAYS] for start in range(0, len(portfolios) - YEAR_DAYS, 4 * YEAR_DAYS)]
    economies = {
        "normal": [normal],
        "Student's t(4)": [normal / np.sqrt(rng.chisquare(4, (len(normal), days, 1)))],
        f"days drawn from {len(years)} real years": [rng.choice(year, (100, days)) for year in years],
    }
    for measure_id, spec in SPECS.items():
        print(measure_id, *(f"{name}: {hellinger_coverage(spec, one):.0%};" for name, one in economies.items()))
    panels = (
        year.pivot(index="date", columns="stock", values="total_return").dropna(axis=1).to_numpy()[:, :300]
        for _, year in stocks.groupby(stocks.date.dt.year)
    )
    drawn = (rng.choice(panel, (100, 30)) for panel in panels if panel.shape[1] == 300)
    print(
        f"hellinger_stocks, days of 300 stocks drawn from real years: {hellinger_coverage(HellingerSpec(), drawn):.0%}"
    )


def report_kelly_jiang(stocks: pd.DataFrame) -> None:
    rng = task_rng("bands", "kelly_jiang")
    tails = [kelly_jiang(-(rng.random(20 * LEAST_COUNT) ** -0.4)) for _ in range(2000)]
    covered = [abs(np.log(tail.hill / 0.4)) < ERRORS_IN_BAND * tail.standard_error / tail.hill for tail in tails]
    print(f"kelly_jiang, independent Pareto returns at the least count: {np.mean(covered):.0%}")

    # The real index is unknown, but two halves of a month should differ by what their standard errors allow.
    agreements: dict[str, list[bool]] = {}
    for _, month in stocks.sort_values("date").groupby(stocks.date.dt.to_period("M")):
        day, raw = pd.factorize(month.date)[0], month.total_return.to_numpy()
        residual = residual_returns(np.split(raw, np.flatnonzero(np.diff(day)) + 1))
        for measure_id, returns in ("kelly_jiang", raw), ("kelly_jiang_residual", residual):
            for name, is_odd in ("stocks", month.stock.to_numpy() % 2 == 1), ("days", day % 2 == 1):
                one, other = (
                    kelly_jiang(returns[half], min_exceedances=LEAST_COUNT // 2) for half in (is_odd, ~is_odd)
                )
                if one.status == other.status == "ok":
                    margin = ERRORS_IN_BAND * np.hypot(one.standard_error, other.standard_error)
                    label = f"{measure_id}, halves of the {name}"
                    agreements.setdefault(label, []).append(abs(one.hill - other.hill) < margin)
    for label, agree in agreements.items():
        print(f"{label}: {np.mean(agree):.0%} of {len(agree)} real months")


if __name__ == "__main__":
    with duckdb.connect(warehouse_path(), read_only=True) as warehouse:
        basis = warehouse.sql("from intermediate.int_basis_returns_daily where basis = '25_portfolios_5x5'").df()
        panel = warehouse.sql("""select date, hash(stock_id) as stock, total_return
            from stock_returns_daily where total_return is not null""").df()
    report_hellinger(basis.pivot(index="date", columns="asset", values="total_return").dropna().to_numpy(), panel)
    report_kelly_jiang(panel)
