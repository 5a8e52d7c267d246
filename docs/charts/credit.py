from collections.abc import Iterator

import matplotlib.pyplot as plt
import numpy as np
from duckdb import DuckDBPyConnection
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from docs.charts import ACCENT, INK, SHADE
from tailhouse.credit.average_firm import PUBLISHED, TENORS, curve_beliefs
from tailhouse.credit.bootstrap import bootstrap_survival
from tailhouse.credit.contracts import ZeroCurve, price_legs, standard_contracts, standard_maturities
from tailhouse.credit.identification import identify
from tailhouse.credit.regimes import Beliefs
from tailhouse.demo.cds import demo_economy
from tailhouse.demo.cds_economy import RATE_YEARS


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    """A warehouse with one day of quotes redraws the surface, and one with a history redraws that."""
    [(day_count,)] = warehouse.sql("select count(*) from cds_beliefs_daily").fetchall()
    yield ("cat_surface", surface(warehouse)) if day_count == 1 else ("cat_history", history(warehouse))
    yield "cds_model", effect_of_beliefs()
    yield "cds_beliefs", recovered_beliefs()


def surface(warehouse: DuckDBPyConnection) -> Figure:
    points = warehouse.sql("""
        from cat_surface_daily join cds_beliefs_daily using (date)
        qualify date = max(date) over () order by horizon_years""").df()
    [(is_simulated,)] = warehouse.sql("select bool_or(is_simulated) from cds_curves_daily").fetchall()
    figure, (levels, band, gaps) = plt.subplots(1, 3)
    band.sharey(levels)
    for threshold, line in points.groupby("loss_threshold"):
        [drawn] = levels.plot(line.horizon_years, line.probability, marker="o", label=f"Over {threshold:.0%} default")
        gaps.plot(line.horizon_years, 100 * line.approximation_gap, marker="o")
        if threshold == 0.25:
            band.plot(line.horizon_years, line.probability, marker="o", color=drawn.get_color())
            band.fill_between(line.horizon_years, line.probability_low, line.probability_high, color=SHADE)
    day = points.iloc[0]
    title = f"{day.firm_count} names on {day.date:%Y-%m-%d}" + " (simulated)" * is_simulated
    levels.set(title=title, ylabel="Risk-neutral probability", ylim=0)
    levels.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    levels.yaxis.set_major_locator(plt.MaxNLocator(steps=[1, 2, 5]))
    band.set(title="CAT 25 and its band")
    gaps.axhline(0, color="black", linewidth=0.5)
    gaps.set(title="Normal less exact", ylabel="Percentage points")
    plt.setp(figure.axes, xlabel="Horizon in years", xticks=TENORS)
    figure.legend(ncols=4, loc="outside lower center")
    return figure


def history(warehouse: DuckDBPyConnection) -> Figure:
    days = warehouse.sql("from cat_surface_daily where horizon_years = 10 and loss_threshold = 0.25 order by date").df()
    [(is_simulated,)] = warehouse.sql("select bool_or(is_simulated) from cds_curves_daily").fetchall()
    figure, axes = plt.subplots()
    axes.plot(days.date, days.probability, linewidth=1, label="Estimate")
    axes.fill_between(days.date, days.probability_low, days.probability_high, color=INK, alpha=0.2, lw=0, label="Band")
    title = f"The chance that over 25% of a pool of {days.firm_count.max()} firms default within ten years"
    axes.set(title=title + " (simulated)" * is_simulated, ylabel="Risk-neutral probability", ylim=(0, 1))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend()
    return figure


def effect_of_beliefs() -> Figure:
    day, tenors = "2013-03-19", np.arange(1, 11)
    contracts = standard_contracts(day, standard_maturities(day, tenors), 0.03)
    figure, axes = plt.subplots()
    for frail, severe in ((0.1, 0.1), (0.2, 0.1), (0.1, 0.2)):
        spreads = price_legs(contracts, PUBLISHED.survival(Beliefs(frail, severe), contracts.years)).par_spreads
        axes.plot(tenors, 1e4 * spreads, marker="o", label=f"π = {frail}, ξ = {severe}")
    axes.set(title="The average firm's CDS curve at the published parameters", xticks=tenors, ylim=0)
    axes.set(xlabel="Tenor in years", ylabel="Basis points")
    figure.legend(ncols=3, loc="outside lower center")
    return figure


def recovered_beliefs() -> Figure:
    truth, curves = demo_economy(), []
    for day, rates, spreads, pool in zip(truth.dates, truth.zero_rates, truth.spreads, truth.is_member, strict=True):
        contracts = standard_contracts(day, standard_maturities(day, TENORS), ZeroCurve(RATE_YEARS, rates))
        curves.append(np.nanmean(bootstrap_survival(contracts, spreads[pool]).survival(TENORS), axis=0))
    found = curve_beliefs(identify(curves).parameters, np.array(curves)).beliefs
    figure, panels = plt.subplots(1, 2, sharey=True)
    titles = ("π: the economy is frail", "ξ: frailty is extreme")
    for axes, title, true, estimated in zip(panels, titles, truth.beliefs, found, strict=True):
        axes.plot(truth.dates, true, color=INK, linewidth=1, label="True")
        axes.plot(truth.dates, estimated, color=ACCENT, linewidth=1, label="Estimated from the quotes")
        axes.set(title=f"{title} (simulated)", ylim=(0, 1))
    figure.legend(*panels[0].get_legend_handles_labels(), ncols=2, loc="outside lower center")
    return figure
