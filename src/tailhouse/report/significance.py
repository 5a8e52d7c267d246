"""Test statistics, starred and coloured by their p-values."""

from math import erfc, sqrt

from tailhouse.report import formats
from tailhouse.report.content import Cell

FIVE_PERCENT = 1.96
KEY = "One star marks a p-value under 5% and two stars one under 1%. Blue is positive and red is negative."


def t_cell(t_statistic: float | None) -> Cell | str:
    text = formats.fixed(t_statistic)
    if t_statistic is None or (p_value := erfc(abs(t_statistic) / sqrt(2))) >= 0.05:
        return text
    tone = "positive" if t_statistic > 0 else "negative"
    return Cell(f"{text}**", f"{tone} strong") if p_value < 0.01 else Cell(f"{text}*", tone)
