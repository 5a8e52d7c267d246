"""A journal's table in LaTeX: estimates with stars, t-statistics beneath, and notes. It needs booktabs and graphicx."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

LEVELS = (0.1, 0.05, 0.01)
STARS_NOTE = "*, ** and *** mark significance at 10%, 5% and 1%."
NO_VALUE = "--"
LABEL_WIDTH, HEADING_WIDTH = 22, 14
ESCAPES = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "−": "$-$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    # After a line break these would be read as its arguments.
    "[": "{[}",
    "*": "{*}",
}

Row = Sequence[str]


class Estimate(NamedTuple):
    """Its stars come from `p_value`, or without one from the t-statistic and the normal law."""

    value: float | None = None
    t_statistic: float | None = None
    p_value: float | None = None


class Table(NamedTuple):
    """The caption, spanner and notes are plain text. The header and the blocks of rows are LaTeX."""

    caption: str
    spanner: str
    header: Row
    blocks: Sequence[Sequence[Row]]
    notes: Sequence[str]


def escape(text: object) -> str:
    """LaTeX that prints the text as it is."""
    return "".join(map(_character, " ".join(str(text).split())))


def number(value: float | None, decimals: int) -> str:
    return NO_VALUE if value is None else f"{value:z,.{decimals}f}".replace("-", "$-$")


def estimate_rows(label: str, estimates: Sequence[Estimate], decimals: int | None = None) -> list[Row]:
    """A row of estimates and one of their t-statistics. By default the largest gets three significant digits."""
    if decimals is None:
        largest = max((abs(one.value) for one in estimates if one.value), default=1.0)
        decimals = min(max(2 - math.floor(math.log10(largest)), 2), 12)
    values = [number(one.value, decimals) + stars(one) for one in estimates]
    beneath = ["" if t is None else rf"({number(t, 2)}\rlap{{)}}" for _, t, _ in estimates]
    first, *rest = _two_lines(label)
    return [[escape(first), *values], [escape(" ".join(rest)), *beneath]]


def as_float(table: Table, label: str) -> str:
    """The label must need no escaping."""
    caption, spanner, header, blocks, notes = table
    count = len(header) - 1
    body = [line for block in blocks for line in (r"\midrule", *map(_line, block))]
    lines = [
        r"\begin{table}[!htbp]",
        rf"\caption{{{escape(caption)}}}",
        rf"\label{{{label}}}",
        r"\centering\small\medskip",
        # A table that is too wide for the page shrinks to fit it.
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{@{{}}l*{{{count}}}{{r@{{\hspace{{1.7em}}}}}}}}",
        r"\toprule",
        *[_line(["", rf"\multicolumn{{{count}}}{{c}}{{{escape(spanner)}}}"]), rf"\cmidrule{{2-{count + 1}}}"]
        * bool(spanner),
        _line(header),
        *body,
        r"\bottomrule",
        r"\end{tabular}}\par\smallskip",
        rf"\parbox{{\linewidth}}{{\footnotesize {escape(' '.join(notes))}}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _line(cells: Row) -> str:
    return " & ".join(cells) + r" \\"


def _two_lines(label: str) -> list[str]:
    """A long label runs on beside the t-statistics."""
    width = max(LABEL_WIDTH, len(label) * 6 // 10)
    return textwrap.wrap(label, width, break_long_words=False, break_on_hyphens=False) or [""]


def heading(text: str) -> str:
    """A column's heading, on as many short lines as it needs."""
    lines = textwrap.wrap(text, HEADING_WIDTH, break_long_words=False)
    return (
        escape(text)
        if len(lines) < 2
        else r"\shortstack[r]{" + r"\\".join(rf"\strut {escape(line)}" for line in lines) + "}"
    )


def stars(estimate: Estimate) -> str:
    p_value = (
        math.erfc(abs(float(estimate.t_statistic or 0)) / math.sqrt(2))
        if estimate.p_value is None
        else estimate.p_value
    )
    count = sum(p_value < level for level in LEVELS)
    return rf"\rlap{{$^{{{'*' * count}}}$}}" if count else ""


def _character(character: str) -> str:
    if "α" <= character <= "ω" and character not in "ος":
        return f"$\\{unicodedata.name(character).split()[-1].lower().replace('lamda', 'lambda')}$"
    return ESCAPES.get(character, character if character.isprintable() else "")
