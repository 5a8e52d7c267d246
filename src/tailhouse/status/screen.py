"""The rows of measure_status and asset_status as one screen of text."""

import sys
from typing import Any

Row = dict[str, Any]

MOST_MEASURES, MOST_PORTFOLIOS, LEAST_BOOKS = 14, 12, 5
NAME_WIDTH, MISSING = 26, "-"


def screen(measures: list[Row], assets: list[Row]) -> str:
    """The headline measures, and then the portfolios. Single assets fill what room the portfolios leave."""
    headline = sorted((row for row in measures if row["is_headline"]), key=_urgency)
    books = sorted(assets, key=lambda row: (not row["is_portfolio"], row["asset_id"] != "SPX", _urgency(row)))
    room = max(min(sum(row["is_portfolio"] for row in books), MOST_PORTFOLIOS), LEAST_BOOKS)
    lines = [
        *_table(
            ["Measure", "As of", "Value", "Change", "Pctile", "Unit"], list(map(_measure, headline)), MOST_MEASURES
        ),
        *_table(
            ["Portfolio or asset", "As of", "1% VaR", "Change", "Pctile", "Shortfall", "Backtest"],
            list(map(_book, books)),
            room,
        ),
    ]
    return "\n".join(lines[:-1]) or "The warehouse has no measure and no prices. See what `tailhouse build` asks for."


def plain(text: str) -> str:
    """A user's text without the characters that would steer a terminal, or that it cannot show."""
    encoding = sys.stdout.encoding or "utf-8"
    return "".join(one if one.isprintable() else "?" for one in text).encode(encoding, "replace").decode(encoding)


def _urgency(row: Row) -> tuple[bool, bool, float]:
    return row["is_stale"], row["date"] is None, -(row["percentile"] or 0)


def _measure(row: Row) -> list[str]:
    return [
        row["measure_id"],
        str(row["date"] or MISSING),
        _number(row["value"], ".4g"),
        _number(row["change"], "+.2g"),
        _percentile(row["percentile"]),
        row["unit"] or "",
        _notes(row, row["publisher"] and f"by {row['publisher']}"),
    ]


def _book(row: Row) -> list[str]:
    return [
        row["asset_id"],
        str(row["date"]),
        _number(row["value_at_risk"], ".2%"),
        _number(row["change"], "+.2%"),
        _percentile(row["percentile"]),
        _number(row["expected_shortfall"], ".2%"),
        row["traffic_light"] or MISSING,
        _notes(row, row["is_portfolio"] and "portfolio", "1 day" if row["horizon_days"] == 1 else "1 month"),
    ]


def _number(value: float | None, form: str) -> str:
    if value is None:
        return MISSING
    # From ten up, two significant digits would turn into a power of ten.
    return format(value, form.replace(".2g", ".4g") if abs(value) >= 10 else form)


def _percentile(share: float | None) -> str:
    return MISSING if share is None else f"{100 * share:.1f}"


def _notes(row: Row, *others: str | None) -> str:
    marks = {"SIMULATED": row["is_simulated"], "STALE": row["is_stale"] and row["date"]}
    fault = None if row["status"] == "ok" else row["status"].partition(",")[0]
    return ", ".join(filter(None, [*(mark for mark, applies in marks.items() if applies), *others, fault]))


def _table(header: list[str], rows: list[list[str]], most: int) -> list[str]:
    """Lines with aligned columns, the last of which has no heading, and then a blank line."""
    if not rows:
        return []
    grid = [[*header, ""], *([_shortened(plain(row[0])), *map(plain, row[1:])] for row in rows[:most])]
    columns = []
    for column in zip(*grid, strict=True):
        align = str.ljust if column[0] in (header[0], "As of", "Unit", "Backtest", "") else str.rjust
        width = max(map(len, column))
        columns.append([align(cell, width) for cell in column])
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    return [*lines, *[f"and {len(rows) - most:,} more, which --json lists"] * (len(rows) > most), ""]


def _shortened(name: str) -> str:
    return name if len(name) <= NAME_WIDTH else f"{name[: NAME_WIDTH - 9]}...{name[-6:]}"
