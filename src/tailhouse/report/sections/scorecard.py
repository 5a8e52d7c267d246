"""What the papers claim, and their figures beside ours."""

import re
from collections import Counter

from tailhouse.report import formats, words
from tailhouse.report.content import Cell, Line, Panel, Section, Table, View, marks
from tailhouse.report.source import Row, Source, column, grouped

MARTS = "replication_scorecard"
TONES = {"holds": "good", "matches": "good", "fragile": "wary", "fails": "bad", "differs": "bad", "no data": "quiet"}
ROLES = {
    "test": "It tests a measure.",
    "input": "It only checks the data or a benchmark.",
    "fitted": "A choice was made to match it.",
}


def section(source: Source) -> Section:
    claims = source.rows(
        "claims",
        "from claims order by count(*) filter (verdict != 'no data') over (partition by paper) desc, paper, position",
    )
    rows = source.rows(
        MARTS,
        r"""
        from replication_scorecard
        order by
            count(*) filter (verdict != 'no data') over (partition by paper) desc, paper,
            regexp_extract(exhibit, '^\D*'), try_cast(regexp_extract(exhibit, '\d+([.]\d+)?') as double),
            statistic""",
    )
    titles = {row.paper: words.capital(words.spaced(row.paper)) for row in rows}
    titles |= {row.paper: row.paper_title for row in claims}
    authors = {row.paper: row.authors or "" for row in claims}
    papers = grouped(rows, "paper")
    is_simulated = bool(source.rows("input_files", "select path from input_files where is_simulated"))
    figures = [view for paper, own in papers.items() for view in _figures(titles[paper], own, is_simulated)]
    panels = [
        Panel("claims", "What the papers claim", [_claims(claims)] if claims else []),
        Panel(
            "tally",
            f"Their {formats.counted(len(rows), 'figure')}, by paper",
            [_tally(papers, titles, authors)] if rows else [],
            empty=source.remedy(MARTS, "any input"),
        ),
        Panel("figures", "Figure by figure", figures, ["Paper", "Verdict"]),
    ]
    return Section("scorecard", "Papers", "Do the papers hold up?", _lead(claims, rows), panels)


def _lead(claims: list[Row], rows: list[Row]) -> str:
    verdicts, counts = Counter(column(claims, "verdict")), Counter(column(rows, "verdict"))
    sentences = []
    if claims:
        sentences.append(
            f"The papers make {formats.counted(len(claims), 'claim')}. Here we find {verdicts['holds']} holding, "
            f"{verdicts['fragile']} fragile, {verdicts['fails']} failing and {verdicts['no data']} without data."
        )
    if rows:
        sentences.append(
            f"Of their {len(rows):,} figures, {counts['matches']:,} match, {counts['differs']:,} differ and "
            f"{counts['no data']:,} lack the paper's own data."
        )
    if counts["matches"] and any(column(rows, "role")):
        tests = sum(row.verdict == "matches" and row.role == "test" for row in rows)
        sentences.append(f"Of the matches, {tests:,} test a measure; the rest check inputs or were fitted.")
    return " ".join(sentences) or "This section sets each paper's claims and published figures beside ours."


def _verdict(row: Row, detail: str = "") -> Cell:
    return Cell(words.capital(row.verdict), TONES[row.verdict], detail)


def _claims(claims: list[Row]) -> View:
    lines: list[Line] = [
        [
            Cell(row.claim, detail=", ".join(filter(None, [row.authors, row.paper_title]))),
            _verdict(row),
            row.reason or "",
        ]
        for row in claims
    ]
    return View(table=Table(["Claim", "Verdict", "Why"], lines, text_columns=3))


def _tally(papers: dict[str, list[Row]], titles: dict[str, str], authors: dict[str, str]) -> View:
    lines: list[Line] = []
    for paper, rows in papers.items():
        counts = Counter(column(rows, "verdict"))
        tests = sum(row.verdict == "matches" and row.role == "test" for row in rows)
        matches = Cell(str(counts["matches"]), detail=f"{tests} test a measure" if any(column(rows, "role")) else "")
        name = Cell(titles[paper], detail=authors.get(paper, ""))
        lines.append([name, matches, str(counts["differs"]), str(counts["no data"]), str(len(rows))])
    note = "A figure matches if ours is within a tolerance that depends only on the kind of figure."
    return View(table=Table(["Paper", "Match", "Differ", "No data", "In all"], lines), note=note)


def _figures(title: str, rows: list[Row], has_simulated_inputs: bool) -> list[View]:
    verdicts, views = grouped(rows, "verdict"), []
    for verdict in ("differs", "matches"):
        if own := verdicts.get(verdict):
            count = f"These are {len(own):,} of the paper's {formats.counted(len(rows), 'figure')}."
            views.append(View([title, words.capital(verdict)], table=_judged(own), note=count))
    if waiting := verdicts.get("no data"):
        note = (
            f"These are {len(waiting):,} of the paper's {formats.counted(len(rows), 'figure')}. A stand-in is our "
            "value on simulated or substitute data, or on another sample. It earns no verdict."
        )
        views.append(View([title, "No data"], table=_waiting(waiting), note=note, marks=marks(has_simulated_inputs)))
    return views


def _judged(rows: list[Row]) -> Table:
    lines: list[Line] = [
        [
            Cell(row.statistic, detail=f"{row.exhibit}. {ROLES.get(row.role, '')}".strip()),
            _verdict(row, " ".join(words.sentence(text) for text in (row.reason, row.caveat) if text)),
            row.printed.replace("-", "−"),
            _like_printed(row.reproduced, row),
            f"± {row.tolerance:.3g}{_unit(row)}",
        ]
        for row in rows
    ]
    return Table(["Figure", "Verdict", "Published", "Ours", "Tolerance"], lines, text_columns=2)


def _waiting(rows: list[Row]) -> Table:
    lines: list[Line] = [
        [
            Cell(row.statistic, detail=row.exhibit),
            row.needs or formats.MISSING,
            row.printed.replace("-", "−"),
            _like_printed(row.stand_in, row),
        ]
        for row in rows
    ]
    return Table(["Figure", "Needs", "Published", "Stand-in"], lines, text_columns=2)


def _unit(row: Row) -> str:
    """What follows the last digit of the published figure, such as a percent sign."""
    return re.sub(r"^.*\d", "", row.printed) if re.search(r"\d", row.printed) else ""


def _like_printed(value: float | None, row: Row) -> str:
    if value is None:
        return formats.MISSING
    return (formats.fixed(value, 0) if row.kind == "count" else formats.significant(value)) + _unit(row)
