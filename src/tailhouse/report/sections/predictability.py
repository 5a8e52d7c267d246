"""What the measures predict."""

from tailhouse.report import formats, significance, words
from tailhouse.report.content import Cell, Chart, Line, Panel, Section, Series, Table, View, all_real_time, marks
from tailhouse.report.measures import SPINE, Measure
from tailhouse.report.sections import tails
from tailhouse.report.source import Row, Source, column, grouped

MARTS = f"{SPINE} predictive_regressions out_of_sample_tests indicators"
NEEDS = "French's factors to french/ or series to macro/, beside several years of any measure"
# The regressions that the file has room to show in full, at about 1,200 bytes each.
MOST_DETAILS = 1_500
METHOD = "The t-statistics are Hodrick's for returns, which allows for overlapping horizons, and otherwise Newey-West."
GRID_NOTE = f"Each figure is the t-statistic of the measure's slope. {METHOD} {significance.KEY}"
DETAIL_NOTE = (
    f"{METHOD} {significance.KEY} The q-value allows for all the tests of this target. Out of sample, a negative R² "
    "means that the forecasts were better without the measure."
)

REGRESSIONS = """
    with names as (
        select indicator_id as id, name, kind from indicators
        union all
        select 'measure:' || measure_id, name, 'level' from measures
        union all
        select 'trailing_return', 'Its own past return', 'level'
    ),
    terms as (
        select distinct
            test_id, term, coalesce(name, replace(term, '_', ' ')) as name, starts_with(term, 'own_lag_') as is_lag
        from predictive_regressions left join names on term = id
        where sample_id = 'full' and status = 'ok'
    ),
    tests as (
        select
            test_id,
            string_agg(name, '; ' order by name) filter (not is_lag and term not in ('measure', 'constant')) as others,
            count(*) filter (is_lag) as lags,
            count(*) as size,
            list_has_all(list(term), ['realised_volatility', 'vix']) as has_standard_controls
        from terms
        group by test_id
    )
    select
        slopes.*,
        coalesce(names.name, replace(slopes.target_id, '_', ' '))
        || if(names.kind = 'binary', if(slopes.model = 'probit', ', by probit', ', by least squares'), '') as target,
        coalesce(nullif(concat_ws('; ', others, case
            when lags = 1 then 'Its own latest value' when lags > 1 then 'Its own last ' || lags || ' values'
        end), ''), 'None') as controls,
        size = min(size) over (partition by slopes.target_id, slopes.model) as is_plainest,
        has_standard_controls,
        coalesce(slopes.p_value_method::varchar = 'hodrick', names.kind = 'return' and hodrick_t_statistic is not null)
            as is_hodrick,
        if(is_hodrick, hodrick_t_statistic, t_statistic) as t,
        forecasts.r_squared as forecast_r_squared
    from predictive_regressions as slopes
    inner join tests using (test_id)
    left join names on slopes.target_id = names.id
    left join out_of_sample_tests as forecasts using (regression_id, horizon_months)
    where slopes.term = 'measure'
    order by
        slopes.target_id != 'market_excess_return', names.kind != 'return', target, size, controls, test_id,
        horizon_months
"""


def section(source: Source, measures: dict[str, Measure]) -> Section:
    rows = source.rows(MARTS, REGRESSIONS)
    _tell_apart(rows)
    by_measure = grouped(rows, "measure_id")
    tests = {key: list(grouped(by_measure.get(key, []), "test_id").values()) for key in measures}
    overviews = [view for key, own in tests.items() for view in _overviews(measures[key], own)]
    remedy = source.remedy(MARTS, NEEDS)
    panels = [
        Panel("predicts", "All that one measure predicts", overviews, ["Measure", "Tests"], remedy, note=GRID_NOTE)
    ]
    leagues = [view for test in grouped(rows, "test_id").values() if (view := _league(test, measures))]
    panels.append(
        Panel("league", "The headline measures side by side", leagues, ["Target", "Controls"], note=GRID_NOTE)
    )
    made = [(measures[key], test) for key, own in tests.items() for test in own if _is_made(test)]
    note = DETAIL_NOTE
    if len(made) > MOST_DETAILS:
        kept = sorted(range(len(made)), key=lambda place: not made[place][1][0].is_plainest)[:MOST_DETAILS]
        note += (
            f" This menu has {MOST_DETAILS:,} of the {len(made):,} regressions; predictive_regressions has them all."
        )
        made = [made[place] for place in sorted(kept)]
    details = [_detail(measure, test) for measure, test in made]
    panels.append(Panel("regression", "One regression in full", details, ["Measure", "Target", "Controls"], note=note))
    panels.append(tails.panel(source, measures, {row.test_id: row for row in rows}))
    lead = (
        "These are regressions of future returns and activity on today's measure, each over all the months that it "
        "has. Among so many tests some pass by chance, so look also at the controls, the q-value and the forecasts "
        "out of sample."
    )
    return Section("predictability", "Prediction", "What does it predict?", lead, panels)


def _tell_apart(rows: list[Row]) -> None:
    """Add its id to a test that has the target and controls of another, so that the menus can reach both."""
    for same in grouped(rows, "target", "controls").values():
        for row in same:
            if row.test_id != same[0].test_id:
                row.controls += f" ({words.spaced(row.test_id)})"


def _is_made(rows: list[Row]) -> bool:
    return "ok" in column(rows, "status")


def _marks(rows: list[Row]) -> tuple[str, ...]:
    return marks(any(column(rows, "is_simulated")), all_real_time(column(rows, "is_real_time")))


def _sample(rows: list[Row]) -> str:
    made = [row for row in rows if row.status == "ok"]
    return f"{formats.month(min(column(made, 'first_month')))} to {formats.month(max(column(made, 'last_month')))}"


def _grid(heading: str, named: list[tuple[str, str, list[Row]]]) -> Table:
    """A row of t-statistics for each name, remark and test. A horizon that the test does not try is blank."""
    horizons = sorted({row.horizon_months for *_, rows in named for row in rows})
    lines: list[Line] = []
    for name, remark, rows in named:
        found = {row.horizon_months: significance.t_cell(row.t) for row in rows}
        failures = sorted({words.reason(row.status) for row in rows} - {""})
        detail = " ".join(
            [*filter(None, [remark]), f"{_sample(rows)}.", *(f"Where – stands, {one}." for one in failures)]
        )
        lines.append([Cell(name, detail=detail, marks=_marks(rows)), *(found.get(horizon, "") for horizon in horizons)])
    return Table([f"{heading}, by months ahead", *map(str, horizons)], lines)


def _unmade(named: dict[str, list[Row]]) -> str:
    causes: dict[str, list[str]] = {}
    for name, rows in named.items():
        causes.setdefault(words.reason(rows[0].status), []).append(name)
    return " ".join(f"Not estimated ({cause}): {'; '.join(names)}." for cause, names in causes.items())


def _overviews(measure: Measure, tests: list[list[Row]]) -> list[View]:
    made = [test for test in tests if _is_made(test)]
    main = [test for test in made if test[0].is_plainest or test[0].has_standard_controls]
    note = _unmade({test[0].target: test for test in tests if test[0].is_plainest and not _is_made(test)})
    offered = {"The main ones": main, "All": made} if 0 < len(main) < len(made) else {"All": made}
    return [
        View(
            [measure.name, choice],
            table=_grid("Target", [(test[0].target, _beside(test[0].controls), test) for test in chosen]),
            note=note,
            marks=measure.marks,
        )
        for choice, chosen in offered.items()
        if chosen
    ]


def _beside(controls: str) -> str:
    return "No controls." if controls == "None" else f"Controls: {controls}."


def _league(rows: list[Row], measures: dict[str, Measure]) -> View | None:
    by_measure = grouped(rows, "measure_id")
    own = {one.name: by_measure[key] for key, one in measures.items() if one.is_headline and key in by_measure}
    made = [(name, "", test) for name, test in own.items() if _is_made(test)]
    note = _unmade({name: test for name, test in own.items() if not _is_made(test)})
    return View([rows[0].target, rows[0].controls], table=_grid("Measure", made), note=note) if made else None


def _detail(measure: Measure, rows: list[Row]) -> View:
    first, is_alone = rows[0], rows[0].controls == "None"
    fit = "McFadden's R²" if first.model == "probit" else "R²"
    lines: list[Line] = []
    for row in rows:
        horizon = formats.counted(row.horizon_months, "month")
        lines.append(
            [
                horizon if row.status == "ok" else Cell(horizon, detail=words.reason(row.status)),
                formats.significant(row.estimate),
                significance.t_cell(row.t),
                formats.fixed(row.q_value, 3),
                formats.percent(row.r_squared if is_alone else row.r_squared_gain),
                *([] if is_alone else [formats.percent(row.r_squared)]),
                formats.percent(row.forecast_r_squared),
                formats.fixed(row.observation_count, 0),
            ]
        )
    fits = [fit] if is_alone else [f"{fit} that the measure adds", f"{fit} with the controls"]
    table = Table(["Horizon", "Slope", "t", "q-value", *fits, "R² out of sample", "Months"], lines)
    chart = Chart("The measure's slope, with its 95% interval", [_slopes(rows)], "number", "Months ahead")
    note = f"The sample is {_sample(rows)}."
    return View([measure.name, first.target, first.controls], [chart], table, note, _marks(rows), _borrowed_fit(rows))


def _borrowed_fit(rows: list[Row]) -> str:
    """A warning where the controls, and not the measure, give a regression its fit."""
    best = max((row for row in rows if row.status == "ok"), key=lambda row: row.r_squared or 0)
    if best.controls == "None" or not best.r_squared or (best.r_squared_gain or 0) > best.r_squared / 2:
        return ""
    fit = f"The R² of {formats.percent(best.r_squared)}"
    if best.r_squared_gain is None:
        return f"{fit} includes all that the controls explain."
    return (
        f"{fit} comes mostly from the controls. The measure adds {formats.fixed(100 * best.r_squared_gain, 1)} points."
    )


def _slopes(rows: list[Row]) -> Series:
    """The interval has the standard error of the t-statistic that is shown."""
    reaches = [significance.FIVE_PERCENT * abs(row.estimate / row.t) if row.t else None for row in rows]
    low, high = (
        [None if reach is None else row.estimate + sign * reach for row, reach in zip(rows, reaches, strict=True)]
        for sign in (-1, 1)
    )
    x, y = column(rows, "horizon_months"), column(rows, "estimate")
    return Series("Slope", x, y, "dots", low=low, high=high, band="95% interval")
