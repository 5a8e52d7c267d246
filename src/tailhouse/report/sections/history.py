"""Measures through time."""

from tailhouse.report import formats, words
from tailhouse.report.content import Chart, Panel, Section, Series, View
from tailhouse.report.measures import NEEDS, SPINE, Measure, is_scattered
from tailhouse.report.source import Row, Source

# The values by day that the file has room for, at about ten bytes each. A band trebles a day's count.
DAILY_VALUES = 250_000
MOST_STRIPS = 16


def section(source: Source, measures: dict[str, Measure]) -> Section:
    views, room = [], DAILY_VALUES
    for measure in measures.values():
        histories = list(measure.histories.values())
        if daily := measure.histories.get("daily"):
            size = len(daily.values) + 2 * sum(low is not None for low in daily.lows)
            if not _is_long(measure):
                histories.reverse()
            elif size <= room:
                room -= size
            else:
                histories.remove(daily)
        views += [_view(measure, history, len(histories)) for history in histories] or [_without_values(measure)]
    remedy = source.remedy(SPINE, NEEDS)
    panels = [Panel("history", "A measure through time", views, ["Measure", "Frequency"], remedy, overlays=2)]
    ranked = [measure for measure in measures.values() if measure.is_headline and _is_long(measure)]
    if len(ranked) > 1:
        panels.append(Panel("agreement", "Do the measures agree?", [_strips(ranked)]))
    lead = (
        "Lay up to three measures over each other, and choose any period. A month's value stands at the month's end, "
        "and a break in a line is a month or more without an estimate."
    )
    return Section("history", "History", "How did it get here?", lead, panels)


def _is_long(measure: Measure) -> bool:
    monthly = measure.histories.get("monthly")
    return bool(monthly and monthly.is_ranked and not is_scattered(monthly))


def _without_values(measure: Measure) -> View:
    cause = words.reason(measure.status.status if measure.status else None)
    caveat = f"{measure.name} has no value{': ' * bool(cause)}{cause}."
    return View([measure.name, "None"], note=measure.description, marks=measure.marks, caveat=caveat)


def _view(measure: Measure, history: Row, shown: int) -> View:
    series = Series(
        measure.name,
        history.dates,
        history.values,
        unit=measure.unit,
        is_share=measure.is_share,
        low=history.lows,
        high=history.highs,
        band="band",
        marks=measure.marks,
    )
    guides = []
    if history.is_ranked and not is_scattered(history):
        levels = {"Median": history.median, "90th percentile": history.ninth_decile}
        guides = [(f"{name}, {measure.show(level)}", level) for name, level in levels.items()]
    notes = [measure.description, f"Its last value is of {formats.day(history.dates[-1])}."]
    if measure.band and any(low is not None for low in history.lows):
        notes.append(f"The band: {measure.band.rstrip('.')}.")
    if shown < len(measure.histories):
        notes.append("Its daily values would make this file too large; tailhouse export gives them.")
    chart = Chart(f"{measure.name} ({measure.unit})", [series], guides=guides)
    choices = [measure.name, history.frequency.capitalize()]
    return View(choices, [chart], note=" ".join(filter(None, notes)), marks=measure.age_marks + measure.marks)


def _strips(measures: list[Measure]) -> View:
    strips = [
        Series(one.name, history.dates, [100 * rank for rank in history.ranks], "strip", marks=one.marks, digits=3)
        for one in measures[:MOST_STRIPS]
        for history in [one.histories["monthly"]]
    ]
    note = "Darker is higher. Each month is ranked in the measure's whole history, later months included."
    if len(measures) > MOST_STRIPS:
        note += f" These are the first {MOST_STRIPS} of {len(measures)} headline measures."
    return View(charts=[Chart("Percentile of each month in the measure's own history", strips)], note=note)
