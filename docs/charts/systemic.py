"""Drawn only from a warehouse that has firms/, such as one built on the workbook that the page names."""

from collections.abc import Iterator

import matplotlib.pyplot as plt
from duckdb import DuckDBPyConnection
from matplotlib.figure import Figure

from docs.charts import ACCENT, INK


def draw(warehouse: DuckDBPyConnection) -> Iterator[tuple[str, Figure]]:
    firms = warehouse.sql("""
        select asset_id, srisk / 1e9 as srisk from systemic_risk_monthly
        where month = '2008-08-01' and srisk is not null order by srisk""").df()
    if firms.empty:
        return
    total = warehouse.sql("select month, value from measures_monthly where measure_id = 'srisk' order by month").df()
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 4.2), width_ratios=(3, 2))
    left.plot(total.month, total.value)
    left.set(title=f"Total SRISK of {len(firms)} financial firms", ylabel="Billions of dollars", ylim=0)
    left.margins(x=0.01)
    right.barh(firms.asset_id, firms.srisk, color=[ACCENT if value > 0 else INK for value in firms.srisk])
    right.set(title="Each firm in August 2008", xlabel="Surplus (−) or shortfall (+), billions of dollars")
    right.margins(y=0.01)
    right.tick_params(axis="y", labelsize=8, length=0)
    yield "systemic_risk", figure
