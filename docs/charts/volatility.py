"""Engle's figures, and the real-time series."""

from collections.abc import Iterator

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from duckdb import DuckDBPyConnection
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter, ScalarFormatter

from docs.charts import ACCENT, INK, SHADE, THIRD

COLORS = {
    **{"tarch": ACCENT, "egarch": INK, "aparch": THIRD, "iid": "#777777"},
    **{"ngarch": "#e9a23b", "asqgarch": "#6d597a", "sqngarch": INK, "garch": "#777777", "vix": "black"},
}
DASHES = {"bootstrap": "-", "normal": "--"}
MODELS = ("tarch", "egarch", "aparch", "iid")
ONE_PERCENT = "asset_id = 'SPX' and tail_probability = 0.01"
TO_2010 = "asset_id = 'SPX' and as_of_date = '2010-11-30'"
DAYS_AHEAD = "Trading days ahead"


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    from_2007 = f"{ONE_PERCENT} and as_of_date = '2007-07-31' and model in {MODELS} order by horizon_days"
    risk = warehouse.sql(f"from risk_term_structure where {from_2007}").df()
    yield "volatility_quantiles", quantiles(warehouse)
    yield "volatility_term_structure", term_structure(risk)
    yield "volatility_skewness", skewness(warehouse, risk)
    yield "volatility_skewness_test", skewness_test(warehouse)
    yield "volatility_defaults", defaults(warehouse.sql(f"from default_risk where {from_2007}").df())
    yield "volatility_correlations", correlations(warehouse)
    yield "volatility_hedges", hedges(warehouse)
    yield "volatility_conditional", conditional(warehouse)
    yield "long_run_var", long_run_var(warehouse)


def quantiles(warehouse: DuckDBPyConnection) -> Figure:
    prices = warehouse.sql("from asset_prices_daily where asset_id = 'SPX' and year(date) between 2007 and 2010").df()
    bands = warehouse.sql(f"""
        select as_of_date, innovations, realized_date, close * (1 - value_at_risk) as level
        from risk_term_structure join asset_prices_daily using (asset_id)
        where {ONE_PERCENT} and model = 'tarch' and date = as_of_date and realized_date < '2011-01-01'
            and as_of_date < '2010-01-01' and horizon_days <= 504
        order by horizon_days""").df()
    figure, (left, right) = plt.subplots(1, 2, sharey=True)
    right.set_prop_cycle(color=[ACCENT, THIRD, COLORS["ngarch"]])
    for (start, innovations), band in bands.groupby(["as_of_date", "innovations"]):
        if start == pd.Timestamp("2007-07-31"):
            left.plot(band.realized_date, band.level, DASHES[innovations], color=ACCENT, label=innovations.title())
        elif innovations == "bootstrap":
            right.plot(band.realized_date, band.level, label=f"{start + pd.offsets.MonthBegin():%B %Y}")
    for axes in (left, right):
        axes.plot(prices.date, prices.close, color=INK, linewidth=0.8)
        axes.legend(loc="lower left")
        axes.set_xticks(pd.date_range("2007", "2011", freq="YS"), range(2007, 2012))
    left.set(title="1. TARCH's 1% quantile from August 2007", ylabel="S&P 500", ylim=0)
    right.set(title="2. Bootstrapped, from three later starts")
    return figure


def term_structure(risk: pd.DataFrame) -> Figure:
    figure, (var, index, shortfall) = plt.subplots(1, 3)
    by_model(var, risk, "value_at_risk", "3. 1% value at risk", is_percent=True)
    blocks = risk.groupby(["model", "innovations", (risk.horizon_days - 1) // 40])[["horizon_days", "tail_index"]]
    by_model(index, blocks.mean().droplevel(2).reset_index(), "tail_index", "4. Tail index, 40-day means")
    by_model(shortfall, risk, "pareto_shortfall", "5. Shortfall by eq. 11", is_percent=True)
    shortfall.sharey(var)
    var.set_ylim(0, 0.9)
    model_legend(figure)
    return figure


def skewness(warehouse: DuckDBPyConnection, risk: pd.DataFrame) -> Figure:
    data = warehouse.sql("""
        select distinct horizon_days, data_skewness from risk_term_structure
        where asset_id = 'SPX' and as_of_date = '2009-05-29' order by 1""").df()
    figure, panels = plt.subplots(1, 2)
    for axes, last, title in zip(panels, (100, 1000), ("6. Skewness to 100 days", "7. To 1,000 days"), strict=True):
        by_model(axes, risk[risk.horizon_days <= last], "skewness", title)
        shown = data[data.horizon_days <= last]
        [line] = axes.plot(shown.horizon_days, shown.data_skewness, color="black", linewidth=2, label="Data, 1990-2009")
    model_legend(figure, line)
    return figure


def skewness_test(warehouse: DuckDBPyConnection) -> Figure:
    tests = warehouse.sql(f"from skewness_tests where {TO_2010} order by horizon_days").df()
    figure, panels = plt.subplots(1, 5, sharey=True)
    for axes, model in zip(panels, ("tarch", "egarch", "aparch", "ngarch", "asqgarch"), strict=True):
        rows = tests[tests.model == model]
        days = rows.horizon_days.astype(str)
        label = f"Between the 2.5% critical values ({rows.replication_count.max():,} replications)"
        band = axes.fill_between(days, rows.lower_critical_value, rows.upper_critical_value, color=SHADE, label=label)
        normal, _ = (axes.axhline(side, color=INK, linewidth=0.6, linestyle=":", label="±2") for side in (-2, 2))
        [points] = axes.plot(days, rows.t_statistic, "o", color=ACCENT, label="The S&P 500's t, 1990-2010")
        axes.set_title(model.upper(), fontsize=10)
        axes.tick_params(labelsize=9)
    panels[0].set_yscale("symlog", linthresh=2)
    panels[0].set_yticks([-2, -1, 0, 1, 2, 5, 10, 20, 50], ["−2", "−1", 0, 1, 2, 5, 10, 20, 50])
    panels[0].set(ylabel="t, on a log scale beyond ±2", ylim=(-5, 80))
    panels[2].set_xlabel("Horizon in trading days")
    figure.suptitle("8 and 9. The test of long-term skewness", x=0.01, ha="left")
    figure.legend(handles=[points, band, normal], ncols=3, loc="outside lower center")
    return figure


def defaults(risk: pd.DataFrame) -> Figure:
    figure, (rates, pairs) = plt.subplots(1, 2)
    by_model(rates, risk, "worst_default_rate", "10. Share of firms in default, 1% worst case", is_percent=True)
    by_model(pairs, risk, "default_correlation", "11. Default correlation")
    for axes in (rates, pairs):
        axes.set_xticks(252 * np.arange(6), range(6))
        axes.set(xlabel="Years ahead", ylim=0)
    model_legend(figure)
    return figure


def correlations(warehouse: DuckDBPyConnection) -> Figure:
    periods = warehouse.sql("""
        from volatility_innovation_correlations where asset_id = 'SPX' and period <> 'all' and source <> 'asqgarch_m'
        qualify as_of_date = max(as_of_date) over () order by period""").df()
    figure, panels = plt.subplots(1, 2, sharey=True)
    titles = {"correlation": "12. Returns and news about variance", "weighted_correlation": "Each over volatility"}
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        for source, rows in periods.groupby("source"):
            axes.plot(rows.period.str[:4], rows[column], ".-", color=COLORS[source], label=source.upper())
        axes.set(title=title, xlabel="Five years from")
    panels[0].set_ylabel("Correlation")
    figure.legend(*panels[0].get_legend_handles_labels(), ncols=6, loc="outside lower center")
    return figure


def hedges(warehouse: DuckDBPyConnection) -> Figure:
    ranks = warehouse.sql("from hedge_ranking where as_of = '2010-11-29' and status = 'ok' order by gamma_rank").df()
    figure, axes = plt.subplots()
    whiskers = {"yerr": 2 * ranks.standard_error, "error_kw": {"linewidth": 0.7, "ecolor": "#555555"}}
    axes.bar(ranks.asset_id, ranks.gamma, color=np.where(ranks.is_hedge, ACCENT, "#8fb0cf"), **whiskers)
    axes.set(title="Table 1. TARCH's γ to 29 November 2010, with two standard errors", xmargin=0.01)
    axes.tick_params("x", rotation=90, labelsize=9)
    return figure


def conditional(warehouse: DuckDBPyConnection) -> Figure:
    days = warehouse.sql("""
        select date, volatility * sqrt(252) as annual from conditional_volatility_daily
        where asset_id = 'SPX' and model = 'tarch' qualify as_of_date = max(as_of_date) over () order by date""").df()
    figure, axes = plt.subplots(figsize=(9, 2.8))
    axes.plot(days.date, days.annual, linewidth=0.6)
    axes.set(title="TARCH volatility of the S&P 500, at an annual rate", ylim=0, xmargin=0.01)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    return figure


def long_run_var(warehouse: DuckDBPyConnection) -> Figure:
    months = warehouse.sql(f"""
        from var_forecasts_monthly where {ONE_PERCENT} and model = 'tarch' and innovations = 'bootstrap'
            and horizon_days = 252 and status = 'ok' order by month""").df()
    figure, axes = plt.subplots()
    days = warehouse.sql("from measures_daily where measure_id = 'long_run_var_spx' order by date").df()
    axes.plot(days.date, days.value, linewidth=0.6, label="long_run_var_spx")
    axes.fill_between(days.date, days.value_low, days.value_high, color=INK, alpha=0.2, linewidth=0, label="90% band")
    losses = months.realized_loss.clip(lower=0)
    axes.fill_between(
        months.month + pd.offsets.MonthEnd(),
        losses,
        color=ACCENT,
        linewidth=0,
        label="The loss, if any, over the next year",
    )
    axes.set(title="The S&P 500's one-year 1% value at risk, in real time", ylim=(0, 1), xmargin=0.01)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    figure.legend(ncols=3, loc="outside lower center")
    return figure


def by_model(axes: Axes, risk: pd.DataFrame, column: str, title: str, is_percent: bool = False) -> None:
    for (model, innovations), rows in risk.groupby(["model", "innovations"]):
        axes.plot(rows.horizon_days, rows[column], DASHES[innovations], color=COLORS[model], linewidth=1)
    axes.set(title=title, xlabel=DAYS_AHEAD)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0) if is_percent else ScalarFormatter())


def model_legend(figure: Figure, *others: Line2D) -> None:
    models = [Line2D([], [], color=COLORS[model], label=model.upper().replace("IID", "i.i.d.")) for model in MODELS]
    kinds = [Line2D([], [], color="black", linewidth=1, linestyle=dash, label=kind) for kind, dash in DASHES.items()]
    figure.legend(handles=[*models, *kinds, *others], ncols=7, loc="outside lower center", columnspacing=1.2)
