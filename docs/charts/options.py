from collections.abc import Iterator

import matplotlib.pyplot as plt
from duckdb import DuckDBPyConnection
from matplotlib.axes import Axes
from matplotlib.dates import DateFormatter, MonthLocator
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from docs.charts import ACCENT, INK, THIRD

DAYS = ("2019-06-20", "2022-02-04", "2020-03-20")
TAILS = """select underlying, date, ltv as "Left", rtv as "Right"
    from left_tail_daily join right_tail_daily using (underlying, date) where ltv is not null"""
VARIANCES = """select underlying, date, model_free_volatility ** 2 as "Implied", realized_variance as "Realised",
    variance_premium as "Premium" from option_moments_daily where variance_premium is not null"""


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    yield "left_tail", against_cboe(warehouse, "LTV", "Left tail volatility")
    yield "left_tail_by_expiry", by_expiry(warehouse, "2023-04-10")
    yield "model_free_volatility", against_cboe(warehouse, "VIX", "Model-free volatility")
    yield "risk_neutral_moments", against_cboe(warehouse, "SKEW", "100 − 10 × skewness", "Index points")
    yield "right_tail", in_2019(warehouse, "Left and right tail volatility", "Percent a year", TAILS)
    yield "variance_premium", in_2019(warehouse, "Implied and realised variance", "Annual variance", VARIANCES)
    yield "implied_volatility", smiles(warehouse)
    yield "state_price_density", densities(warehouse)


def against_cboe(warehouse: DuckDBPyConnection, index_name: str, title: str, unit: str = "Percent a year") -> Figure:
    days = warehouse.execute(
        "from cboe_comparison_daily where index_name = ? and reproduced is not null order by date", [index_name]
    ).df()
    spring, later = days[days.date.dt.year == 2019], days[days.date.dt.year > 2019]
    figure, (series, others) = plt.subplots(ncols=2, width_ratios=(3, 2))
    series.plot(spring.date, spring.published, ".-", color=ACCENT, label=f"Cboe's {index_name}, at the close")
    series.plot(spring.date, spring.reproduced, ".-", color=INK, label="Tailhouse")
    series.set(title=f"{title}, from intraday S&P 500 quotes", ylabel=unit)
    series.xaxis.set(major_locator=MonthLocator(), major_formatter=DateFormatter("%b %Y"))
    labels = later.date.dt.strftime("%Y-%m-%d")
    others.plot(later.published, labels, "o", color=ACCENT, markersize=8)
    others.plot(later.reproduced, labels, "o", color=INK, markersize=4)
    others.set(title="From Cboe's later downloads", xlabel=unit)
    others.invert_yaxis()
    figure.legend(ncols=2, loc="outside lower center")
    return figure


def by_expiry(warehouse: DuckDBPyConnection, day: str) -> Figure:
    chosen = "where underlying = 'SPX' and side = 'left' and date = ?"
    expiries = warehouse.execute(f"from tail_estimates_by_expiry {chosen}", [day]).df()
    indices = dict(
        warehouse.execute(f"select measure_id, tail_volatility from tail_indices_daily {chosen}", [day]).fetchall()
    )
    figure, axes = plt.subplots()
    is_recent = expiries.expiry.dt.day_name().isin(["Tuesday", "Thursday"])
    groups = (~is_recent, INK, "Monday, Wednesday or Friday"), (is_recent, ACCENT, "Tuesday or Thursday")
    for rows, colour, label in groups:
        shown = expiries[rows]
        axes.scatter(shown.trading_days, shown.tail_volatility, 2 * shown.quote_count, colour, alpha=0.6, label=label)
    axes.axhline(indices["ltv_spx"], color=ACCENT, linewidth=1, label="ltv_spx")
    axes.axhline(indices["ltv_spx_mon_wed_fri"], color=INK, linewidth=1, label="ltv_spx_mon_wed_fri")
    axes.plot(21, indices["ltv_spx_21_days"], "x", color=THIRD, markeredgewidth=2, label="ltv_spx_21_days")
    axes.set(title=f"LTV from each S&P 500 expiry on {day}, sized by its number of puts", ylim=(0, 11))
    axes.set(xlabel="Trading days to expiry", ylabel="Percent a year")
    figure.legend(ncols=3, loc="outside lower center")
    return figure


def in_2019(warehouse: DuckDBPyConnection, title: str, unit: str, query: str) -> Figure:
    days = warehouse.sql(query).filter("underlying = 'SPX' and year(date) = 2019").order("date").df()
    figure, axes = plt.subplots()
    for name in days.columns[2:]:
        axes.plot(days.date, days[name], ".-", label=name)
    axes.axhline(0, color="black", linewidth=0.5)
    axes.set(title=f"{title} of the S&P 500", ylabel=unit)
    axes.xaxis.set(major_locator=MonthLocator(), major_formatter=DateFormatter("%b %Y"))
    figure.legend(ncols=3, loc="outside lower center")
    return figure


def smiles(warehouse: DuckDBPyConnection) -> Figure:
    figure, axes = plt.subplots()
    for day in DAYS:
        smile = warehouse.execute(
            """from implied_volatilities where underlying = 'SPX' and date = ? and moneyness between 0.6 and 1.3
            qualify rank() over (order by abs(calendar_days - 30), expiry) = 1""",
            [day],
        ).df()
        axes.plot(smile.moneyness, smile.implied_volatility, ".", markersize=3, label=day)
    axes.set(title="S&P 500 smiles at the expiry nearest 30 days", xlabel="Strike over forward", ylim=0)
    axes.set_ylabel("Implied volatility")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(markerscale=3)
    return figure


def densities(warehouse: DuckDBPyConnection) -> Figure:
    figure, axes = plt.subplots()
    for day, colour in zip(DAYS, (INK, ACCENT, THIRD), strict=True):
        _draw_density(warehouse, axes, day, colour)
    axes.set(title="S&P 500 state-price densities, with the worst 10% shaded", ylabel="Density", ylim=0)
    axes.set(xlabel="30-day return over the forward", xlim=(-0.6, 0.4))
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend()
    return figure


def _draw_density(warehouse: DuckDBPyConnection, axes: Axes, day: str, colour: str) -> None:
    query = "from state_price_densities where underlying = 'SPX' and date = ? order by excess_return"
    law = warehouse.execute(query, [day]).df()
    axes.plot(law.excess_return, law.density, color=colour, label=day)
    in_tail = law.cumulative_probability <= 0.1
    axes.fill_between(law.excess_return, law.density, where=in_tail, color=colour, alpha=0.25, linewidth=0)
