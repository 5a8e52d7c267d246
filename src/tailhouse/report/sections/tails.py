"""Whether a measure predicts the tails of growth and returns."""

from tailhouse.report import formats, significance
from tailhouse.report.content import Cell, Line, Panel, Table, View, marks
from tailhouse.report.measures import Measure
from tailhouse.report.source import Row, Source, grouped

COLUMNS = ["Target", "Horizon", "Quantile", "Effect", "t", "Skill out of sample"]
NOTE = (
    "These are quantile regressions. The effect is how far the quantile moves, at an annual rate, when the measure "
    "rises by one standard deviation. Skill is the share of the forecasts' loss that the measure saves, and is "
    f"negative if they were better without it. {significance.KEY}"
)


def panel(source: Source, measures: dict[str, Measure], tests: dict[str, Row]) -> Panel:
    """`tests` gives the target and the controls of each test in words."""
    query = "from quantile_regressions where status = 'ok' order by test_id, horizon_months, quantile"
    rows = grouped((row for row in source.rows("quantile_regressions", query) if row.test_id in tests), "measure_id")
    views = [
        View([measure.name], table=Table(COLUMNS, [_line(row, tests[row.test_id]) for row in rows[key]]))
        for key, measure in measures.items()
        if key in rows
    ]
    return Panel("tails", "Does it predict the tails?", views, ["Measure"], note=NOTE)


def _line(row: Row, test: Row) -> Line:
    return [
        Cell(test.target, detail=f"Controls: {test.controls}.", marks=marks(row.is_simulated, row.is_real_time)),
        formats.counted(row.horizon_months, "month"),
        formats.tail(row.quantile),
        formats.percent(row.effect),
        significance.t_cell(row.t_statistic),
        formats.percent(row.out_of_sample_skill),
    ]
