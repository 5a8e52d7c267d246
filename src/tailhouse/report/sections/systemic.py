"""What each asset is expected to lose when the market falls."""

from tailhouse.report import formats, words
from tailhouse.report.content import Cell, Line, Panel, Table, View, marks
from tailhouse.report.source import Source

NOTE = (
    "These are Brownlees and Engle's measures, at the end of each asset's last month. The marginal expected shortfall "
    "is the loss expected on one of the market's worst 5% of days, and the long-run one is that in a market crash."
)


def panel(source: Source) -> Panel:
    rows = source.rows(
        "systemic_risk_monthly",
        """
        from systemic_risk_monthly
        where status = 'ok'
        qualify month = max(month) over (partition by asset_id)
        order by month desc, srisk desc nulls last, lrmes desc, asset_id""",
    )
    has_firms = any(row.srisk is not None for row in rows)
    lines: list[Line] = [
        [
            Cell(words.asset(row.asset_id), marks=marks(row.is_simulated)),
            formats.month(row.month),
            formats.percent(row.mes),
            formats.percent(row.lrmes),
            formats.fixed(row.beta),
            *[formats.significant(row.srisk and row.srisk / 1e9)] * has_firms,
        ]
        for row in rows
    ]
    columns = ["Asset", "As of", "Marginal expected shortfall", "In the long run", "Market beta"]
    table = Table(columns + ["Capital lacking in a crash (SRISK), billions of dollars"] * has_firms, lines)
    views = [View(table=table, note=NOTE)] if rows else []
    return Panel("systemic", "What each asset loses when the market falls", views, is_folded=True)
