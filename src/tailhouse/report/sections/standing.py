"""The first screen: four answers, and a card for each headline measure."""

from math import inf

from tailhouse.report import formats, words
from tailhouse.report.answers import answers
from tailhouse.report.content import Card, Cell, Line, Panel, Section, Table, View
from tailhouse.report.forecasts import Asset
from tailhouse.report.measures import NEEDS, SPINE, Measure, is_scattered
from tailhouse.report.source import Row, Source
from tailhouse.report.spark import spark


def section(source: Source, measures: dict[str, Measure], assets: dict[str, Asset]) -> Section:
    ordered = sorted((measure for measure in measures.values() if measure.status), key=_freshness)
    cards = [_card(measure) for measure in ordered]
    rows: list[Line] = [
        [
            Cell(card.name, detail=card.description, marks=card.marks),
            card.standing,
            card.date or formats.MISSING,
            Cell(card.value, detail="; ".join(filter(None, [card.unit, card.band]))),
        ]
        for card in cards
    ]
    table = Table(["Measure", "Against its history", "As of", "Latest"], rows, text_columns=2)
    everything = Panel(
        "measures",
        f"All {formats.counted(len(rows), 'measure')}, with their variants",
        [View(table=table)] if rows else [],
        empty=source.remedy(f"{SPINE} measure_status", NEEDS),
        is_folded=True,
    )
    headline = [card for card, measure in zip(cards, ordered, strict=True) if measure.is_headline]
    lead = "The freshest come first. Each line covers up to ten years, and each card opens its measure's history."
    return Section("standing", "Today", "The measures", lead, [everything], answers(source, measures, assets), headline)


def _freshness(measure: Measure) -> tuple[bool, float]:
    status = measure.status
    return (status.is_stale, status.age_days) if status and measure.latest else (True, inf)


def _card(measure: Measure) -> Card:
    marks, history, status = measure.age_marks + measure.marks, measure.latest, measure.status
    if not (history and status):
        cause = words.reason(status.status if status else None)
        return Card(measure.name, measure.description, measure.address, marks, f"It has no value: {cause}.")
    low, high = history.lows[-1], history.highs[-1]
    monthly = measure.histories.get("monthly")
    drawn = monthly if monthly and monthly.is_ranked else history
    points = [
        point
        for point in zip(drawn.dates, drawn.values, drawn.lows, drawn.highs, strict=True)
        if point[0] < status.date
    ]
    return Card(
        measure.name,
        measure.description,
        measure.address,
        marks,
        _standing(history, status),
        measure.show(status.value),
        measure.unit,
        formats.day(status.date),
        "" if None in (low, high) else f"band is {measure.show(low)} to {measure.show(high)}",
        _change(measure, history),
        None if is_scattered(history) else status.percentile,
        ("", "") if is_scattered(history) else spark([*points, (status.date, status.value, low, high)]),
    )


def _standing(history: Row, status: Row) -> str:
    noun, year = "day" if status.frequency == "daily" else "month", history.dates[0].year
    if status.percentile is None:
        return f"Too few values to rank: {formats.counted(status.observation_count, noun)}."
    if is_scattered(history):
        return f"Too patchy to rank: {status.observation_count:,} scattered {noun}s since {year}."
    return f"{formats.percentile(status.percentile)} percentile of {status.observation_count:,} {noun}s since {year}."


def _change(measure: Measure, history: Row) -> str:
    if len(history.values) < 2:
        return ""
    before, now = history.values[-2:]
    direction = "Unchanged" if measure.show(before) == measure.show(now) else "Up" if now > before else "Down"
    return f"{direction} from {measure.show(before)} on {formats.day(history.dates[-2])}."
