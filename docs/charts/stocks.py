from collections.abc import Iterator

import matplotlib.pyplot as plt
import numpy as np
from duckdb import DuckDBPyConnection
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from docs.charts import ACCENT, INK, SHADE, THIRD
from tailhouse.equity.catfin import TAIL_SHARE
from tailhouse.equity.tail_fits import fit_pareto, fit_skewed_error
from tailhouse.estimates.tasks import task_rng


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    yield "kelly_jiang", kelly_jiang(warehouse)
    yield "catfin", catfin()
    yield "sorts", sorts(warehouse)


def kelly_jiang(warehouse: DuckDBPyConnection) -> Figure:
    index = warehouse.sql("""
        select month, hill, residual_hill, value, return_count < 10000 as is_thin
        from kelly_jiang_monthly join indicators_monthly using (month)
        where indicator_id = 'kelly_jiang_crsp' and month >= '1990-01-01' order by month""").df()
    figure, axes = plt.subplots()
    shading = {"color": SHADE, "transform": axes.get_xaxis_transform(), "linewidth": 0}
    axes.fill_between(index.month, 0, 1, where=index.is_thin, label="The public panel is thin", **shading)
    axes.plot(index.month, index.hill, linewidth=1, label="On free prices of surviving stocks")
    axes.plot(index.month, index.value, linewidth=1, label="On CRSP (Goyal, Welch and Zafirov)")
    axes.plot(index.month, index.residual_hill, linewidth=0.8, label="Free prices, less each day's median")
    axes.set(title="Kelly and Jiang's tail index on two panels", ylabel="Hill estimate")
    axes.margins(x=0.01)
    figure.legend(ncols=2, loc="outside lower center")
    return figure


def catfin() -> Figure:
    """No public panel has SIC codes, so the month is simulated."""
    returns = np.sort(0.07 * task_rng("chart", "catfin").standard_t(4, 1000) - 0.03)
    threshold, levels = np.quantile(returns, TAIL_SHARE), np.geomspace(0.002, TAIL_SHARE)
    pareto, skewed = fit_pareto(threshold - returns[returns < threshold]), fit_skewed_error(returns)
    figure, axes = plt.subplots()
    axes.plot(-returns[2:100], np.arange(2, 100) / 999, ".", color=INK, label="Empirical")
    pareto_losses = [pareto.exceeded_with(level / TAIL_SHARE) - threshold for level in levels]
    axes.plot(pareto_losses, levels, color=ACCENT, label="Generalised Pareto")
    axes.plot([-skewed.quantile(level) for level in levels], levels, color=THIRD, label="Skewed generalised error")
    axes.axhline(0.01, color="#777777", linestyle=":", label="The 1% level")
    axes.set(title="CATFIN's three methods on one simulated month of 1,000 firms", yscale="log")
    axes.set(xlabel="Excess monthly loss", ylabel="Share of firms that lost more", yticks=[0.002, 0.01, 0.03, 0.1])
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=1))
    axes.legend()
    return figure


def sorts(warehouse: DuckDBPyConnection) -> Figure:
    alphas = warehouse.sql("""
        select factor_model, replace(portfolio, 'high_minus_low', '10 − 1') as portfolio, alpha,
            1.96 * alpha / t_statistic as margin, year(first_month) || '-' || year(last_month) as years
        from portfolio_alphas where sort_id = 'hellinger__deciles' order by try_cast(portfolio as integer)""").df()
    figure, axes = plt.subplots()
    for shift, model, label in ((-0.2, "mean", "Mean excess return"), (0.2, "ff3", "Three-factor alpha")):
        rows = alphas[alphas.factor_model == model]
        places = np.arange(len(rows))
        axes.bar(places + shift, rows.alpha, 0.4, yerr=rows.margin, ecolor="#777777", label=label)
    axes.set_xticks(places, rows.portfolio)
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set(title=f"Deciles on Hellinger betas, equal-weighted, among surviving stocks, {rows.years.iloc[0]}")
    axes.set(xlabel="Decile of beta, from most exposed to best hedge", ylabel="Monthly return, with 95% interval")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=1))
    axes.legend(ncols=2)
    return figure
