"""Daily value at risk beside what happened."""

from collections.abc import Iterator

import matplotlib.pyplot as plt
from duckdb import DuckDBPyConnection
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator, PercentFormatter

from docs.charts import ACCENT, INK


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    days = warehouse.sql("""
        select date, value_at_risk, -lead(total_return) over (order by date) as loss
        from risk_daily inner join risk_returns using (asset_id, date)
        where asset_id = 'SPX' and horizon_days = 1 and tail_probability = 0.01 and date >= '2007-01-01'
        qualify loss is not null order by date""").df()
    breaches = days[days.loss > days.value_at_risk]
    figure, axes = plt.subplots()
    axes.vlines(days.date, 0, days.loss.clip(lower=0), color="#aaaaaa", linewidth=0.5, label="The next day's loss")
    axes.plot(days.date, days.value_at_risk, color=INK, linewidth=0.8, label="Value at risk")
    counted = f"Breach: {len(breaches)} in {len(days):,} days"
    axes.plot(breaches.date, breaches.loss, ".", color=ACCENT, markersize=5, label=counted)
    axes.set(title="The S&P 500's one-day 1% value at risk, in real time", ylim=0, xmargin=0.01)
    axes.yaxis.set_major_locator(MultipleLocator(0.05))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    figure.legend(ncols=3, loc="outside lower center")
    yield "risk_daily", figure
