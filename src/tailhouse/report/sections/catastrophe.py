"""The CAT surface: the priced probability that many firms default together."""

from typing import Literal

from tailhouse.report import formats, words
from tailhouse.report.content import Cell, Chart, Line, Panel, Section, Series, Table, View, marks
from tailhouse.report.measures import Measure
from tailhouse.report.source import Row, Source, column, grouped

MARTS = "cat_surface_daily measures"
BAND = "The band spans the parameters that the quotes cannot tell apart."
# A longer history is drawn at the end of each week.
MOST_DAYS = 1_500


def section(source: Source, measures: dict[str, Measure]) -> Section:
    rows = source.rows(
        MARTS,
        f"""
        select
            date, horizon_years, loss_threshold, probability, probability_low, probability_high, firm_count, status,
            is_real_time,
            date = max(date) over (partition by date_trunc('month', date)) as is_last_of_month,
            count(distinct date) over () > {MOST_DAYS} as is_weekly,
            (select bool_or(is_simulated) from measures where family = 'credit') as is_simulated
        from cat_surface_daily
        where probability is not null
        qualify not is_weekly or is_last_of_month or date = max(date) over (partition by date_trunc('week', date))
        order by date, loss_threshold, horizon_years""",
    )
    days = grouped([row for row in rows if row.is_last_of_month], "date")
    aged = headline.age_marks if (headline := measures.get("cat_25_10y")) else ()
    surfaces = [_surface(day, () if place else aged) for place, day in enumerate(reversed(days.values()))]
    panels = [Panel("cat", "The surface on one day", surfaces, ["Day"], source.remedy(MARTS, "CDS spreads to cds/"))]
    if len(days) > 1:
        curves = sorted(
            grouped(rows, "loss_threshold", "horizon_years").items(), key=lambda one: (one[0][0], -one[0][1])
        )
        views = [_history(curve) for _, curve in curves]
        panels.append(Panel("cat-history", "The surface through time", views, ["Share of firms", "Within"], overlays=1))
    lead = (
        "CAT is the probability, as priced in credit default swaps, that more than a given share of large firms "
        "default within a horizon. It is risk-neutral, so it holds a premium as well as a forecast."
    )
    return Section("cat", "Credit", "What does credit say about a catastrophe?", lead, panels)


def _share(row: Row) -> str:
    return f"Over {formats.tail(row.loss_threshold)}"


def _marks(rows: list[Row]) -> tuple[str, ...]:
    return marks(rows[0].is_simulated, all(column(rows, "is_real_time")))


def _series(name: str, rows: list[Row], x: str, style: Literal["line", "points"]) -> Series:
    return Series(
        name,
        column(rows, x),
        column(rows, "probability"),
        style,
        is_share=True,
        low=column(rows, "probability_low"),
        high=column(rows, "probability_high"),
        band="band",
    )


def _cell(row: Row | None) -> Cell | str:
    if row is None or row.probability_low is None:
        return formats.share(row.probability if row else None)
    band = f"{formats.share(row.probability_low)} to {formats.share(row.probability_high)}"
    return Cell(formats.share(row.probability), detail=band)


def _surface(rows: list[Row], aged: tuple[str, ...]) -> View:
    thresholds, years = grouped(rows, "loss_threshold").values(), sorted(set(column(rows, "horizon_years")))
    curves = [_series(_share(points[0]), points, "horizon_years", "points") for points in thresholds]
    lines: list[Line] = []
    for points in thresholds:
        found = {row.horizon_years: row for row in points}
        lines.append([_share(points[0]), *(_cell(found.get(horizon)) for horizon in years)])
    table = Table(["Share of firms", *(formats.counted(horizon, "year") for horizon in years)], lines)
    note = (
        f"The pool has {formats.counted(rows[0].firm_count, 'firm')}. The menu has each month's last day with a value."
    )
    if rows[0].probability_low is not None:
        note += f" {BAND}"
    caveat = words.reason(rows[0].status)
    chart = Chart("Probability that a share of the firms default", curves, "number", "Years ahead")
    return View([formats.day(rows[0].date)], [chart], table, note, aged + _marks(rows), words.sentence(caveat))


def _history(rows: list[Row]) -> View:
    share, within = _share(rows[0]), formats.counted(rows[0].horizon_years, "year")
    title = f"Probability that {share.lower()} of firms default within {within}"
    notes = [BAND] * (rows[0].probability_low is not None)
    notes += ["The chart has the last day of each week and month."] * rows[0].is_weekly
    doubts = [
        f"On {len(days):,} of these {len(rows):,} days, {words.reason(status)}."
        for status, days in grouped(rows, "status").items()
        if status != "ok"
    ]
    chart = Chart(title, [_series(f"{share} within {within}", rows, "date", "line")])
    return View([share, within], [chart], note=" ".join(notes), marks=_marks(rows), caveat=" ".join(doubts))
