"""Where each measure's latest value stands in its own history."""

from bisect import bisect
from datetime import timedelta

from tailhouse.report import figures, formats
from tailhouse.report.content import Card, Cell, Figure, Panel, Section, Table, View
from tailhouse.report.measures import NEEDS, SPINE, Measure
from tailhouse.report.source import Row, Source, grouped

SPARK_SPAN = timedelta(days=3653)


def section(source: Source, measures: dict[str, Measure]) -> Section:
    statuses = grouped(_last_statuses(source), "measure_id")
    cards = {key: _card(measure, statuses.get(key, [])) for key, measure in measures.items()}
    rows: list[list[str | Cell]] = [
        [
            Cell(card.name, detail=card.unit, marks=card.marks),
            Cell(card.standing, rank=card.rank),
            card.date,
            card.value,
        ]
        for card in cards.values()
    ]
    table = Table(["Measure", "Against its history", "As of", "Latest"], rows, text_columns=2)
    headline = [card for key, card in cards.items() if measures[key].is_headline]
    headline.sort(key=lambda card: (card.rank is None, card.value == formats.MISSING))
    everything = Panel(
        f"All {formats.counted(len(rows), 'measure')}, with variants" if rows else "Measures",
        [View(table=table)] if rows else [],
        empty=source.remedy(SPINE, NEEDS),
        is_folded=bool(headline),
    )
    lead = (
        "The latest value of each measure, its path over up to ten years, and its rank in its whole history. "
        "Inputs end on different days, so mind the dates."
    )
    return Section("standing", "Standing", "Where tail risk stands", lead, [everything], headline)


def _last_statuses(source: Source) -> list[Row]:
    return source.rows(
        SPINE,
        """
        select measure_id, arg_max(status, date) as status
        from (
            select measure_id, date, status from measures_daily
            union all
            select measure_id, month, status from measures_monthly
        )
        group by measure_id""",
    )


def _card(measure: Measure, statuses: list[Row]) -> Card:
    described = {"family": measure.family, "name": measure.name, "unit": measure.unit}
    if not measure.histories:
        reason = ": ".join(["No value", *(formats.reason(row.status) for row in statuses)])
        return Card(
            **described, value=formats.MISSING, date="", standing=reason, rank=None, marks=measure.marks, figure=None
        )
    history = max(measure.histories, key=lambda one: (one.dates[-1], one.frequency == "daily"))
    is_daily, rank = history.frequency == "daily", history.ranks[-1]
    span = formats.counted(len(history.values), "day" if is_daily else "month")
    return Card(
        **described,
        value=measure.show(history.values[-1]),
        date=(formats.day if is_daily else formats.month)(history.dates[-1]),
        standing=f"Percentile {min(max(round(100 * rank), 1), 99)} of {span} since {history.dates[0].year}"
        if history.is_ranked
        else f"{span}: too few to rank",
        rank=rank,
        marks=measure.marks,
        figure=_spark(measure.histories[0] if measure.histories[0].is_ranked else history),
    )


def _spark(history: Row) -> Figure | None:
    start = bisect(history.dates, history.dates[-1] - SPARK_SPAN)
    dates, values = history.dates[start:], history.values[start:]
    if len(dates) == 1:
        return None
    trace = figures.timeline("", dates, values, history.frequency, figures.INK, width=1.3)
    return figures.figure(
        [trace],
        xaxis={"type": "date", "visible": False},
        yaxis={"visible": False},
        margin={"l": 2, "r": 2, "t": 4, "b": 4},
    )
