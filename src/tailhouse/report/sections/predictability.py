"""What the measures predict."""

from tailhouse.report import figures, formats, significance
from tailhouse.report.content import Cell, Chart, Figure, Panel, Section, Table, View, all_real_time, marks
from tailhouse.report.measures import SPINE, Measure
from tailhouse.report.source import Row, Source, column, grouped

MARTS = f"{SPINE} predictive_regressions out_of_sample_tests indicators"
NEEDS = "French's factors to french/ or series to macro/, beside several years of any measure"

REGRESSIONS = """
    with names as (
        select indicator_id as id, name, kind from indicators
        union all
        select 'measure:' || measure_id, name, 'level' from measures
    ),
    terms as (
        select distinct test_id, term, coalesce(name, term) as name, starts_with(term, 'own_lag_') as is_lag
        from predictive_regressions left join names on term = id
        where sample_id = 'full' and status = 'ok'
    ),
    tests as (
        select
            test_id,
            string_agg(name, '; ' order by name) filter (not is_lag and term not in ('measure', 'constant')) as others,
            count(*) filter (is_lag) as lags,
            count(*) as size
        from terms
        group by test_id
    )
    select
        slopes.*,
        coalesce(names.name, slopes.target_id) as target,
        coalesce(nullif(concat_ws('; ', others, case
            when lags = 1 then 'Its latest value' when lags > 1 then 'Its last ' || lags || ' values'
        end), ''), 'None') as controls,
        forecasts.r_squared as forecast_r_squared
    from predictive_regressions as slopes
    inner join tests using (test_id)
    left join names on slopes.target_id = names.id
    left join out_of_sample_tests as forecasts using (regression_id, horizon_months)
    where slopes.term = 'measure'
    order by slopes.target_id != 'market_excess_return', names.kind != 'return', target, size, controls, horizon_months
"""


def section(source: Source, measures: dict[str, Measure]) -> Section:
    rows = source.rows(MARTS, REGRESSIONS)
    grids = [grid for test in grouped(rows, "test_id").values() if (grid := _grid(test, measures))]
    by_measure = grouped(rows, "measure_id")
    details = [
        _detail(measure, test)
        for key, measure in measures.items()
        for test in grouped(by_measure.get(key, []), "test_id").values()
        if "ok" in column(test, "status")
    ]
    panels = [Panel("One regression in full", details, ["Measure", "Target", "Controls"], source.remedy(MARTS, NEEDS))]
    if grids:
        panels.insert(0, Panel("t-statistics of the headline measures", grids, ["Target", "Controls"]))
    lead = (
        "Regressions of future returns and activity on today's measure, each over all the months it has. Among so "
        "many tests some pass by chance, so look at the q-value and at the forecasts out of sample."
    )
    return Section("predictability", "Predictability", "What does it predict?", lead, panels)


def _marks(rows: list[Row]) -> tuple[str, ...]:
    return marks(any(column(rows, "is_simulated")), all_real_time(column(rows, "is_real_time")))


def _sample(rows: list[Row]) -> str:
    made = [row for row in rows if row.status == "ok"]
    return f"{formats.month(min(column(made, 'first_month')))} to {formats.month(max(column(made, 'last_month')))}"


def _grid(rows: list[Row], measures: dict[str, Measure]) -> View | None:
    horizons, by_measure = sorted(set(column(rows, "horizon_months"))), grouped(rows, "measure_id")
    lines, unmade = [], []
    for key, measure in measures.items():
        if not (measure.is_headline and (own := by_measure.get(key))):
            continue
        if "ok" not in column(own, "status"):
            unmade.append(f"{measure.name} ({formats.reason(own[0].status)})")
        else:
            found = {row.horizon_months: row.t_statistic for row in own}
            name = Cell(measure.name, detail=_sample(own), marks=_marks(own))
            lines.append([name, *(significance.t_cell(found.get(horizon)) for horizon in horizons)])
    table = Table(["Measure", *(formats.counted(horizon, "month") for horizon in horizons)], lines)
    note = f"Newey-West t-statistics of the measure's slope, by how far ahead it looks. {significance.KEY}"
    if unmade:
        note += f" Not estimated: {'; '.join(unmade)}."
    return View([rows[0].target, rows[0].controls], table=table, note=note) if lines else None


def _detail(measure: Measure, rows: list[Row]) -> View:
    fit = "McFadden's R²" if rows[0].model == "probit" else "R²"
    charts = [Chart("Slope, with its 95% interval", _slopes(rows)), Chart(f"{fit} of the regression", _fits(rows))]
    lines: list[list[str | Cell]] = [
        [
            Cell(formats.counted(row.horizon_months, "month"), detail=formats.reason(row.status)),
            formats.significant(row.estimate),
            significance.t_cell(row.t_statistic),
            significance.t_cell(row.hodrick_t_statistic),
            formats.fixed(row.q_value, 3),
            formats.percent(row.r_squared),
            formats.percent(row.forecast_r_squared),
            formats.fixed(row.observation_count, 0),
        ]
        for row in rows
    ]
    columns = ["Horizon", "Slope", "t", "Hodrick t", "q-value", fit, "Out of sample", "Months"]
    note = (
        f"{_sample(rows)}. The interval and t are Newey-West; Hodrick's t is safer for returns over long horizons. "
        "The q-value allows for all tests of this target. Out of sample, a negative R² lost to the historical mean."
    )
    return View([measure.name, rows[0].target, rows[0].controls], charts, Table(columns, lines), note, _marks(rows))


def _horizons(rows: list[Row]) -> list[str]:
    return [str(row.horizon_months) for row in rows]


def _slopes(rows: list[Row]) -> Figure:
    reach = [error and significance.FIVE_PERCENT * error for error in column(rows, "standard_error")]
    dots = figures.line("Slope", _horizons(rows), column(rows, "estimate"), figures.INK) | {
        "mode": "markers",
        "marker": {"size": 9, "color": figures.INK},
        "error_y": {"array": figures.rounded(reach), "color": figures.BLUES[1], "width": 0, "thickness": 2.5},
    }
    axis = figures.value_axis(rangemode="tozero", zerolinecolor=figures.TEXT)
    return figures.figure([dots], xaxis=figures.category_axis("Months ahead"), yaxis=axis, height=300)


def _fits(rows: list[Row]) -> Figure:
    fits = [figures.bars("In sample", _horizons(rows), column(rows, "r_squared"), figures.INK)]
    if any(value is not None for value in column(rows, "forecast_r_squared")):
        fits.append(figures.bars("Out of sample", _horizons(rows), column(rows, "forecast_r_squared"), figures.GOLD))
    axis = figures.category_axis("Months ahead")
    return figures.figure(fits, xaxis=axis, yaxis=figures.value_axis(True), showlegend=True, height=300)
