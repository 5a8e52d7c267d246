"""Measures through time."""

from datetime import date

import pandas as pd

from tailhouse.report import figures
from tailhouse.report.content import Chart, Panel, Section, View
from tailhouse.report.measures import NEEDS, SPINE, Measure
from tailhouse.report.recessions import Recessions
from tailhouse.report.source import Row, Source

STRIP_PIXELS = 50


def section(source: Source, measures: dict[str, Measure], recessions: Recessions) -> Section:
    views = [_view(measure, history, recessions) for measure in measures.values() for history in _charted(measure)]
    panels = [Panel("One measure at a time", views, ["Measure", "Frequency"], source.remedy(SPINE, NEEDS))]
    ranked = [measure for measure in measures.values() if measure.is_headline and _has_long_history(measure)]
    if len(ranked) > 1:
        panels.append(Panel("Do the measures agree?", [_strips(ranked, recessions)]))
    lead = "Each measure through time. A break in a line is a month or more without an estimate."
    return Section("history", "History", "History", lead, panels)


def _has_long_history(measure: Measure) -> bool:
    return any(one.frequency == "monthly" and one.is_ranked for one in measure.histories)


def _charted(measure: Measure) -> list[Row]:
    """A short history is best seen by day. A long variant's days would add megabytes, and little else."""
    if not _has_long_history(measure):
        return measure.histories[::-1]
    return measure.histories if measure.is_headline else measure.histories[:1]


def _view(measure: Measure, history: Row, recessions: Recessions) -> View:
    trace = figures.timeline(measure.name, history.dates, history.values, history.frequency, figures.INK, width=1.2)
    note, guides = recessions.note, []
    if history.is_ranked:
        guides = [_guide(history.median, figures.TEAL), _guide(history.ninth_decile, figures.ACCENT)]
        note += (
            f" The green line is the median, {measure.show(history.median)}, and the red one the 90th percentile, "
            f"{measure.show(history.ninth_decile)}."
        )
    axis = figures.value_axis(measure.is_share)
    chart = figures.over_time([trace], recessions.spans, yaxis=axis, shapes=guides, height=400)
    choices = [measure.name, history.frequency.capitalize()]
    return View(choices, [Chart(f"{measure.name} ({measure.unit})", chart)], note=note, marks=measure.marks)


def _guide(level: float, color: str) -> dict[str, object]:
    stroke = {"color": color, "width": 1, "dash": "dash"}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": level, "y1": level, "line": stroke}


def _strips(measures: list[Measure], recessions: Recessions) -> View:
    """A strip of colour for each measure, under its name and its own marks."""
    strips = [_strip(measure.histories[0], -place) for place, measure in enumerate(measures)]
    anchor = {"xref": "paper", "x": 0, "xanchor": "left", "yanchor": "bottom"}
    names = [
        anchor | {"y": 0.5 - place, "text": f"{figures.plain(one.name)}  {figures.warnings(one.marks)}"}
        for place, one in enumerate(measures)
    ]
    key = {"orientation": "h", "thickness": 8, "len": 220, "lenmode": "pixels", "outlinewidth": 0, "x": 0.5}
    chart = figures.over_time(
        strips,
        recessions.spans,
        yaxis={"visible": False, "fixedrange": True, "range": [0.85 - len(measures), 1]},
        coloraxis={
            "colorscale": figures.HEAT,
            "cmin": 0,
            "cmax": 100,
            "colorbar": key | {"yref": "container", "y": 0, "yanchor": "bottom", "tickvals": [0, 25, 50, 75, 100]},
        },
        annotations=names,
        hovermode="closest",
        height=110 + STRIP_PIXELS * len(measures),
    )
    note = f"Each month is ranked in the measure's whole history, later months included. {recessions.note}"
    return View(charts=[Chart("Percentile of each month in the measure's own history", chart)], note=note)


def _strip(history: Row, bottom: int) -> figures.Trace:
    ranks = dict(zip(history.dates, history.ranks, strict=True))
    months: list[date] = list(pd.date_range(history.dates[0], history.dates[-1], freq="MS").date)
    return {
        "type": "heatmap",
        "x": [month.isoformat() for month in months],
        "y": [bottom, bottom + 0.5],
        "z": [[round(100 * ranks[month]) if month in ranks else None for month in months]],
        "coloraxis": "coloraxis",
        "hoverongaps": False,
        "hovertemplate": "%{x|%b %Y}: percentile %{z}<extra></extra>",
    }
