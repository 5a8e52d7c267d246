"""Write the rows of a table of results as LaTeX tables."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tailhouse.errors import UserError
from tailhouse.export import typeset
from tailhouse.export.captions import Record, grouped
from tailhouse.export.exhibits import EXHIBITS, Exhibit
from tailhouse.export.selection import SIMULATED_NOTE, Selection

# LaTeX gives up when too many floats wait for a page.
TABLES_PER_FLUSH = 12
NAMES = """
    select 'measure:' || measure_id, name from main.measures
    union all
    select indicator_id, name from main.indicators
"""


def write_latex(selection: Selection, file: Path, columns: str | None = None) -> None:
    """One table for each group of rows, and more where it would not fit a page. `columns` chooses the layout."""
    name = selection.table.name
    if name not in EXHIBITS:
        raise UserError(f"LaTeX is for {', '.join(EXHIBITS)}. Export {name} in another format.")
    layouts = EXHIBITS[name]
    if columns and columns not in layouts:
        choices = f"Choose {' or '.join(layouts)}." if len(layouts) > 1 else "Leave out --columns."
        raise UserError(f"{name} cannot have a column for each {columns}. {choices}")
    if not selection.row_count:
        raise UserError(f"no row of {name} is selected, so there is no table to print.")
    exhibit = layouts[columns or next(iter(layouts))]
    names, labels = dict(selection.connection.sql(NAMES).fetchall()), Counter[str]()
    with file.open("w", encoding="utf-8") as stream:
        stream.write(
            f"% Written by Tailhouse from build {selection.build_id}. Needs \\usepackage{{booktabs,graphicx}}.\n"
        )
        for count, rows in enumerate(_tables(selection.records(), exhibit), start=1):
            table = exhibit.layout(rows, names)
            if any(row.get("is_simulated") or row.get("has_simulated_inputs") for row in rows):
                table = table._replace(
                    caption=f"{table.caption} (simulated data)", notes=[SIMULATED_NOTE, *table.notes]
                )
            label = re.sub(
                r"[^a-z0-9]+", "-", " ".join([exhibit.label, *(str(rows[0][key]) for key in exhibit.keys)]).lower()
            )
            labels[label] += 1
            label += f":{labels[label]}" * (labels[label] > 1)
            stream.write(
                f"\n{typeset.as_float(table, f'tab:{label}')}" + ("" if count % TABLES_PER_FLUSH else "\\clearpage\n")
            )


def _tables(rows: list[Record], exhibit: Exhibit) -> Iterator[list[Record]]:
    """The rows of each table, in the order of its columns."""
    tables: dict[tuple[object, ...], list[Record]] = {}
    for row in sorted(rows, key=exhibit.order):
        tables.setdefault(tuple(row[key] for key in exhibit.keys), []).append(row)
    for key in sorted(tables):
        parts = [tables[key]]
        for field, most in exhibit.limits.items():
            parts = [piece for part in parts for piece in _pieces(part, field, most)]
        yield from parts


def _pieces(rows: list[Record], field: str, most: int) -> Iterator[list[Record]]:
    groups = list(grouped(rows, field).values())
    for start in range(0, len(groups), most):
        yield [row for group in groups[start : start + most] for row in group]
