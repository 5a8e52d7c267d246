from collections.abc import Iterator

import matplotlib.pyplot as plt
from duckdb import DuckDBPyConnection
from matplotlib.dates import DateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from docs.charts import ACCENT, INK, SHADE


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    yield "hellinger", history(warehouse)
    yield "hellinger_steady", crisis(warehouse)


def history(warehouse: DuckDBPyConnection) -> Figure:
    index = warehouse.sql("""
        select month, tail_risk, trend, recessions.value = 1 as is_recession
        from hellinger_monthly join hellinger_trend_monthly using (measure_id, month)
        left join staging.stg_series__observations as recessions on series_id = 'USREC' and date = month
        where measure_id = 'hellinger' order by month""").df()
    figure, axes = plt.subplots()
    shading = {"color": SHADE, "transform": axes.get_xaxis_transform(), "linewidth": 0}
    axes.fill_between(index.month, 0, 1, where=index.is_recession, label="NBER recession", **shading)
    axes.plot(index.month, index.tail_risk, linewidth=0.7, label="Monthly index")
    axes.plot(index.month, index.trend, linewidth=1.6, label="Trend")
    axes.set(title="Hellinger tail risk, from Kenneth French's 25 portfolios", ylabel="Excess daily loss", ylim=0)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.margins(x=0.01)
    figure.legend(ncols=3, loc="outside lower center")
    return figure


def crisis(warehouse: DuckDBPyConnection) -> Figure:
    query = "from measures_daily where measure_id = ? and date between '2008-06-01' and '2009-06-30' order by date"
    paper, steady = (warehouse.execute(query, [name]).df() for name in ("hellinger", "hellinger_steady"))
    figure, axes = plt.subplots()
    axes.plot(paper.date, paper.value, color=INK, linewidth=0.9, label="The paper's index")
    axes.plot(steady.date, steady.value, color=ACCENT, linewidth=1.8, label="The steady variant")
    band = {"color": ACCENT, "alpha": 0.12, "linewidth": 0}
    axes.fill_between(steady.date, steady.value_low, steady.value_high, label="Its 90% band", **band)
    axes.set(title="Hellinger tail risk on each day of the 2008 crisis", ylabel="Excess daily loss", ylim=0)
    axes.xaxis.set_major_formatter(DateFormatter("%b %Y"))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.margins(x=0.01)
    figure.legend(ncols=3, loc="outside lower center")
    return figure
