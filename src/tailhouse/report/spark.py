"""A history in small, as an SVG path that needs no script and prints at any size."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

WIDTH, HEIGHT = 240, 32
SPAN = timedelta(days=3653)
# A "daily" series may be quoted only at month ends, and those are up to five weeks apart.
LONGEST_STEP = timedelta(35)

Point = tuple[date, float, float | None, float | None]


def spark(history: Sequence[Point]) -> tuple[str, str]:
    """The line and the band of the last ten years, from dates with their values and the band's two edges."""
    last = history[-1][0]
    points = [point for point in history if point[0] > last - SPAN]
    if len(points) < 2:
        return "", ""
    values = [value for point in points for value in point[1:] if value is not None]
    first, lowest, highest = points[0][0], min(values), max(values)

    def place(when: date, value: float) -> str:
        height = (value - lowest) / (highest - lowest) if highest > lowest else 0.5
        return f"{WIDTH * ((when - first) / (last - first)):.1f} {HEIGHT * (1 - height):.1f}"

    line = "".join("M" + "L".join(place(when, value) for when, value, *_ in run) + "h0.1" for run in _runs(points))
    edges = [(when, low, high) for when, _, low, high in points if low is not None and high is not None]
    outlines = (
        [*(place(when, low) for when, low, _ in run), *(place(when, high) for when, _, high in reversed(run))]
        for run in _runs(edges)
    )
    return line, "".join(f"M{'L'.join(outline)}Z" for outline in outlines)


def _runs(points: Sequence[tuple[Any, ...]]) -> list[list[tuple[Any, ...]]]:
    """Dated points, split wherever a month is missing."""
    runs: list[list[tuple[Any, ...]]] = []
    for point in points:
        if not runs or point[0] - runs[-1][-1][0] > LONGEST_STEP:
            runs.append([])
        runs[-1].append(point)
    return runs
