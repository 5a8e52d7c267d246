"""Every kind of LaTeX table, from the demo, through pdflatex."""

import os
import re
import shutil
import subprocess

import pytest

from tailhouse.cli import main

HOSTILE = r"A $5 & 10% {γ}_x #1 \input{no} [~^<"
PAIRS = "('measure:hellinger', 'measure:kelly_jiang', 'market_return', 'bloom_volatility')"
EXPORTS = [
    (
        "predictive_regressions",
        "horizon",
        "measure_id = 'hellinger' and test_id in ('market_excess_return', 'recession')",
    ),
    ("predictive_regressions", "measure", "test_id = 'cfnai_with_realised_volatility' and horizon_months = 3"),
    ("predictive_regressions", "model", "regression_id similar to 'hellinger__cfnai.*' and horizon_months = 1"),
    ("portfolio_alphas", "model", "sort_id = 'hellinger__deciles'"),
    ("portfolio_alphas", "measure", "portfolio = 'high_minus_low' and sort_id like '%quintiles'"),
    ("league_table", None, "test_id = 'market_excess_return' and horizon_months = 12 and min_months = 60"),
    ("correlations", None, f"sample_id = 'full' and series_id in {PAIRS} and other_series_id in {PAIRS}"),
    ("risk_backtests", None, "horizon_days = 1 and tail_probability = 0.01"),
    ("var_backtests", None, "true"),
]


def test_every_table_compiles_and_can_be_referred_to(demo, tmp_path, monkeypatch):
    if not shutil.which("pdflatex"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs pdflatex, which .ci/run installs")
    renamed = demo.with_planted(f"update measures set name = '{HOSTILE}' where measure_id = 'kelly_jiang'", tmp_path)
    monkeypatch.setenv("TAILHOUSE_DB", str(renamed.path))
    monkeypatch.chdir(tmp_path)
    for number, (table, columns, where) in enumerate(EXPORTS):
        assert main(["export", table, f"{number}.tex", "--where", where, *["--columns", columns] * bool(columns)]) == 0
    text = "".join((tmp_path / f"{number}.tex").read_text(encoding="utf-8") for number in range(len(EXPORTS)))
    assert text.count(demo.value("select arg_max(build_id, started_at) from meta.builds where succeeded")) == len(
        EXPORTS
    )
    labels = re.findall(r"\\label\{(.*)\}", text)
    assert len(set(labels)) == text.count(r"\begin{table}") >= len(EXPORTS)

    body = "".join(rf"\input{{{number}}}\clearpage" for number in range(len(EXPORTS)))
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}"
    (tmp_path / "paper.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-no-shell-escape", "-halt-on-error", "-interaction=nonstopmode", "paper"]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    assert run.returncode == 0, run.stdout[-2000:]
    assert not re.findall("Overfull.*|Float too large.*|Missing character.*", run.stdout)
    assert re.findall(r"\\newlabel\{(.*?)\}", (tmp_path / "paper.aux").read_text()) == labels
