"""The inputs, and what was wrong with them."""

from tailhouse.report import formats, words
from tailhouse.report.content import Cell, Line, Panel, Section, Table, View, marks
from tailhouse.report.measures import SPINE, Measure
from tailhouse.report.source import Row, Source, grouped

EFFECTS = {
    "wrong_results": Cell("Results are wrong", "bad"),
    "doubtful_results": Cell("Results are in doubt", "wary"),
    "missing_results": Cell("Results are missing", "wary"),
    "old_results": Cell("Results are old", "quiet"),
    "none": Cell("No effect", "quiet"),
}
# A longer list, as of daily option files, is cut. The tables in the warehouse are whole.
MOST_ROWS = 500


def section(source: Source, measures: dict[str, Measure]) -> Section:
    checks = source.rows("data_quality", "from data_quality order by suite, passed, subject, description")
    panels = [_warnings(source, checks), _rejections(source), _unused(source), _gaps(source, measures)]
    lead = "This section says what was read, what looks wrong with it, and what to do about that."
    return Section("quality", "Data", "Can the data be trusted?", lead, [*panels, _files(source), _checks(checks)])


def _listing(columns: list[str], lines: list[Line], text_columns: int, mart: str, *choices: str) -> list[View]:
    note = f"These are the first {MOST_ROWS} of {len(lines):,} rows of {mart}." * (len(lines) > MOST_ROWS)
    return [View(choices, table=Table(columns, lines[:MOST_ROWS], text_columns), note=note)] if lines else []


def _warnings(source: Source, checks: list[Row]) -> Panel:
    rows = source.rows("data_warnings", "from data_warnings order by rank")
    lines: list[Line] = [
        [
            Cell(f"{row.rank}. {row.path or row.suite + '/'}", detail=row.subject, marks=marks(row.is_simulated)),
            EFFECTS[row.effect],
            Cell(words.sentence(row.observed or ""), detail=f"The check: {row.description}"),
            row.remedy or formats.MISSING,
        ]
        for row in rows
    ]
    views = _listing(["File", "Effect", "What was found", "Remedy"], lines, 4, "data_warnings")
    empty = source.remedy("data_warnings", "any vendor's files to the data folder")
    if checks and all(row.passed for row in checks):
        passed = f"The inputs passed {len(checks):,} of {formats.counted(len(checks), 'plausibility check')}."
        return Panel("warnings", "No warnings", [View(note=passed)])
    return Panel("warnings", f"{formats.counted(len(rows), 'warning')}, with the gravest first", views, empty=empty)


def _checks(checks: list[Row]) -> Panel:
    views = []
    for suite, rows in grouped(checks, "suite").items():
        lines: list[Line] = [
            [
                Cell(row.subject, detail=row.description, marks=marks(row.is_simulated)),
                Cell("Passed", "good") if row.passed else Cell("Failed", "bad"),
                row.observed or formats.MISSING,
            ]
            for row in rows
        ]
        views += _listing(["Check", "Outcome", "Observed"], lines, 3, "data_quality", f"{suite}/")
    failed = sum(not row.passed for row in checks)
    title = f"All {formats.counted(len(checks), 'plausibility check')}, of which {failed:,} failed"
    return Panel("checks", title, views, ["Folder"], is_folded=True)


def _files(source: Source) -> Panel:
    rows = source.rows("input_files", "from input_files order by folder, rejected_count desc, path")
    views = []
    for folder, files in grouped(rows, "folder").items():
        lines: list[Line] = [
            [
                Cell(row.path, marks=marks(row.is_simulated)),
                words.spaced(row.layout or ""),
                formats.fixed(row.row_count, 0),
                formats.fixed(row.rejected_count, 0),
            ]
            for row in files
        ]
        views += _listing(["File", "Read as", "Rows", "Rejected"], lines, 2, "input_files", f"{folder}/")
    return Panel("files", formats.counted(len(rows), "input file"), views, ["Folder"], is_folded=True)


def _unused(source: Source) -> Panel:
    rows = source.rows("unused_inputs", "from unused_inputs order by path, series")
    lines: list[Line] = [[Cell(row.path, detail=row.series), row.remedy] for row in rows]
    title = f"{formats.counted(len(rows), 'series', 'series')} that nothing uses"
    return Panel("unused", title, _listing(["File", "Remedy"], lines, 2, "unused_inputs"), is_folded=True)


def _rejections(source: Source) -> Panel:
    rows = source.rows("rejected_rows", "from rejected_rows order by row_count desc, path, reason")
    lines: list[Line] = [
        [
            Cell(row.path, detail=words.sentence(row.reason)),
            row.example or formats.MISSING,
            formats.fixed(row.row_count, 0),
        ]
        for row in rows
    ]
    views = _listing(["File and reason", "Example", "Rows"], lines, 2, "rejected_rows")
    total = formats.counted(sum(row.row_count for row in rows), "rejected row")
    return Panel("rejected", total, views)


def _gaps(source: Source, measures: dict[str, Measure]) -> Panel:
    rows = source.rows(
        SPINE,
        """
        select
            measure_id, status,
            count(*) filter (frequency = 'daily') as days, count(*) filter (frequency = 'monthly') as months
        from measure_history
        where value is null
        group by measure_id, status
        order by measure_id, status""",
    )
    lines: list[Line] = [
        [
            Cell(measures[row.measure_id].name, marks=measures[row.measure_id].marks),
            words.reason(row.status),
            formats.fixed(row.days, 0),
            formats.fixed(row.months, 0),
        ]
        for row in rows
    ]
    table = Table(["Measure", "Why", "Days", "Months"], lines, text_columns=2)
    total = formats.counted(sum(row.days + row.months for row in rows), "estimate")
    return Panel("gaps", f"{total} that could not be made", [View(table=table)] if rows else [], is_folded=True)
