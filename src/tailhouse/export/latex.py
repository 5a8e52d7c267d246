"""Regression and sort tables as journals print them."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from tailhouse.errors import UserError
from tailhouse.export import typeset
from tailhouse.export.selection import SIMULATED_NOTE, Selection
from tailhouse.export.typeset import Estimate, escape, estimate_rows, number

Record = dict[str, Any]
Names = Mapping[str, str]

# LaTeX gives up when too many floats wait for a page.
TABLES_PER_FLUSH = 12
COLUMNS_A_TABLE = 6
NOT_REAL_TIME = "The measure is not real-time: its values use later data."
TIMING_UNKNOWN = "It is not stated whether the measure is real-time."
ACRONYMS = {"capm", "ff3", "ff5"}
NAMES = """
    select 'measure:' || measure_id, name from main.measures
    union all
    select indicator_id, name from main.indicators
"""


class Exhibit(NamedTuple):
    key: str
    across: str
    """The field that tells a table's columns apart."""
    layout: Callable[[list[Record], Names], str]


def write_latex(selection: Selection, file: Path) -> None:
    """One table for each regression or sort among the rows, and more where its columns would not fit a page."""
    if selection.table.name not in EXHIBITS:
        raise UserError(f"LaTeX is for {' and '.join(EXHIBITS)}. Export {selection.table.name} in another format.")
    if not selection.row_count:
        raise UserError(f"no row of {selection.table.name} is selected, so there is no table to print.")
    exhibit = EXHIBITS[selection.table.name]
    names = dict(selection.connection.sql(NAMES).fetchall())
    with file.open("w", encoding="utf-8") as stream:
        stream.write("% Written by Tailhouse. Needs \\usepackage{booktabs,graphicx}.\n")
        for count, rows in enumerate(_tables(selection.records(), exhibit), start=1):
            stream.write(f"\n{exhibit.layout(rows, names)}" + ("" if count % TABLES_PER_FLUSH else "\\clearpage\n"))


def _tables(rows: list[Record], exhibit: Exhibit) -> Iterator[list[Record]]:
    """The rows of each table, in the order of its columns."""
    rows = sorted(rows, key=lambda row: (row[exhibit.key], row[exhibit.across] != "mean", row[exhibit.across]))
    for group in _grouped(rows, exhibit.key).values():
        columns = list(_grouped(group, exhibit.across).values())
        for start in range(0, len(columns), COLUMNS_A_TABLE):
            yield [row for column in columns[start : start + COLUMNS_A_TABLE] for row in column]


def _regression(rows: list[Record], names: Names) -> str:
    """Terms down the side, and horizons across."""
    first, is_probit = rows[0], rows[0]["model"] == "probit"
    measure = _name(f"measure:{first['measure_id']}", names)
    fits = _grouped(rows, "horizon_months")
    estimates = {(row["term"], row["horizon_months"]): Estimate(row["estimate"], row["t_statistic"]) for row in rows}
    terms = sorted(
        {row["term"] for row in rows}, key=lambda term: (term != "measure", term == "constant", _natural(term))
    )
    coefficients = [
        line
        for term in terms
        for line in estimate_rows(
            measure if term == "measure" else _name(term, names),
            [estimates.get((term, fit), Estimate()) for fit in fits],
        )
    ]
    summary: list[typeset.Row] = [
        [label, *(number(fit[0][column], decimals) for fit in fits.values())]
        for label, column, decimals in (
            ("McFadden's $R^2$" if is_probit else "$R^2$", "r_squared", 3),
            ("Observations", "observation_count", 0),
            ("Newey--West lags", "hac_lags", 0),
        )
    ]
    notes = [
        f"{'Probit' if is_probit else 'Regression'} {first['regression_id']}{_span(rows)}.",
        "Newey–West t-statistics are in parentheses.",
        *[NOT_REAL_TIME] * any(row["is_real_time"] is False for row in rows),
        *[TIMING_UNKNOWN] * (first["is_real_time"] is None and first["measure_id"] is not None),
        *_statuses(rows, "Horizon ", lambda row: str(row["horizon_months"])),
    ]
    caption = f"{_name(first['target_id'], names)}, predicted by {measure}"
    return _table(rows, caption, "Horizon in months", ["", *map(str, fits)], [coefficients, summary], notes)


def _sort(rows: list[Record], names: Names) -> str:
    """Portfolios down the side, and factor models across."""
    sort_id = rows[0]["sort_id"]
    measure = _name(f"measure:{sort_id.rpartition('__')[0]}", names)
    models = list(_grouped(rows, "factor_model"))
    alphas = {
        (row["portfolio"], row["factor_model"]): Estimate(row["alpha"] and 100 * row["alpha"], row["t_statistic"])
        for row in rows
    }

    def block(portfolios: list[str]) -> list[typeset.Row]:
        labels = {"1": "1 (lowest beta)", "high_minus_low": "High − low"}
        across = ((name, [alphas.get((name, model), Estimate()) for model in models]) for name in portfolios)
        return [line for name, cells in across for line in estimate_rows(labels.get(name, name), cells, decimals=2)]

    portfolios = sorted({row["portfolio"] for row in rows}, key=_natural)
    blocks = [block([name for name in portfolios if name.isdecimal() == is_rank]) for is_rank in (True, False)]
    notes = [
        f"Sort {sort_id}{_span(rows)}. Newey–West t-statistics are in parentheses.",
        *_statuses(rows, "", lambda row: _words(row["factor_model"])),
    ]
    header = ["Portfolio", *(escape(_model_heading(*pair)) for pair in pairwise(["", *models]))]
    caption = f"Portfolios sorted on exposure to {measure}"
    return _table(rows, caption, "Alpha, in percent a month", header, [rows for rows in blocks if rows], notes)


def _table(
    rows: list[Record], caption: str, spanner: str, header: list[str], blocks: list[list[typeset.Row]], notes: list[str]
) -> str:
    if any(row.get("is_simulated") or row.get("has_simulated_inputs") for row in rows):
        caption, notes = f"{caption} (simulated data)", [SIMULATED_NOTE, *notes]
    return typeset.table(caption, spanner, header, blocks, notes)


def _statuses(rows: list[Record], lead: str, place: Callable[[Record], str]) -> Iterator[str]:
    """Why an estimate is missing or in doubt."""
    for status, affected in _grouped([row for row in rows if row.get("status", "ok") != "ok"], "status").items():
        yield f"{lead}{', '.join(dict.fromkeys(map(place, affected)))}: {status.replace('_', ' ')}."


def _span(rows: list[Record]) -> str:
    months = [row[end] for row in rows for end in ("first_month", "last_month") if row[end]]
    return f", {min(months):%Y-%m} to {max(months):%Y-%m}" if months else ""


def _grouped(rows: list[Record], key: str) -> dict[Any, list[Record]]:
    groups: dict[Any, list[Record]] = {}
    for row in rows:
        groups.setdefault(row[key], []).append(row)
    return groups


def _natural(name: str) -> tuple[str, int, str]:
    """An order in which `lag_2` comes before `lag_10`."""
    return name.rstrip("0123456789"), len(name), name


def _name(series_id: str, names: Names) -> str:
    return names.get(series_id) or _words(series_id.removeprefix("measure:"))


def _words(name: str) -> str:
    text = " ".join(word.upper() if word in ACRONYMS else word for word in name.split("_"))
    return text[:1].upper() + text[1:]


def _model_heading(before: str, model: str) -> str:
    """A model that extends the one to its left shows only what it adds."""
    added = model.removeprefix(f"{before}_")
    return _words(model) if added == model else f"+ {_words(added)}"


EXHIBITS = {
    "predictive_regressions": Exhibit("regression_id", "horizon_months", _regression),
    "portfolio_alphas": Exhibit("sort_id", "factor_model", _sort),
}
