"""Regression and sort tables, cell by cell."""

import re
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from tailhouse.export.typeset import Estimate, escape, estimate_rows

REGRESSIONS = """
    create table predictive_regressions as
    select measure_id || '__gdp' as regression_id, measure_id, 'gdp_growth' as target_id, is_simulated,
        not is_simulated as is_real_time, if(is_simulated, 'probit', 'ols') as model,
        date '1990-01-01' as first_month, date '2019-12-01' as last_month, fits.*, horizon_months + 3 as hac_lags
    from measures, (values
        (12, 'constant', 0.00412, 1.64, 0.25, 1189, 'ok'), (12, 'measure', -1.234, -2.58, 0.25, 1189, 'ok'),
        (1, 'constant', -0.000001, -0.001, 0.01, 1200, 'ok'), (1, 'measure', 0.5, 1.97, 0.01, 1200, 'ok'),
        (24, 'measure', null, null, null, 3, 'too few months')
    ) as fits (horizon_months, term, estimate, t_statistic, r_squared, observation_count, status)
"""
ALPHAS = """
    create table portfolio_alphas as
    select 'real__deciles' as sort_id, portfolio, factor_model, alpha * scale as alpha, 1.7 * scale as t_statistic,
        date '1990-01-01' as first_month, date '2019-12-01' as last_month
    from (values ('high_minus_low', -0.0075), ('10', 0.0025), ('2', 0.0), ('1', 0.01)) as ranks (portfolio, alpha),
        (values ('ff3', 2), ('capm', 1), ('ff3_momentum', 0), ('mean', -1)) as models (factor_model, scale)
"""


def printed_rows(file):
    """The cells as a reader would see them."""
    lines = [line for line in Path(file).read_text(encoding="utf-8").splitlines() if line.endswith(r" \\")]
    lines = [re.sub(r"\\shortstack\[r]|\\strut |\\rlap|[${}^]", "", line[:-3].replace(r"\\", " ")) for line in lines]
    return [[cell.strip() for cell in line.split(" & ")] for line in lines if "multicolumn" not in line]


def test_a_regression(export):
    export(REGRESSIONS, "predictive_regressions", "t.tex", "--where", "measure_id = 'real'")
    assert printed_rows("t.tex") == [
        ["", "1", "12", "24"],
        ["Real risk", "0.50**", "-1.23***", "--"],
        ["", "(1.97)", "(-2.58)", ""],
        ["Constant", "0.00000", "0.00412", "--"],
        ["", "(0.00)", "(1.64)", ""],
        ["R2", "0.010", "0.250", "--"],
        ["Observations", "1,200", "1,189", "3"],
        ["Newey--West lags", "4", "15", "27"],
    ]
    text = Path("t.tex").read_text(encoding="utf-8")
    assert "1990-01 to 2019-12" in text
    assert "Horizon 24: too few months." in text
    assert "Growth of GDP, predicted by Real risk" in text
    assert "simulated" not in text.lower()
    assert "real-time" not in text


def test_a_sort(export):
    export(ALPHAS, "portfolio_alphas", "t.tex")
    rows = printed_rows("t.tex")
    assert [rows[0], *rows[1::2]] == [
        ["Portfolio", "Mean", "CAPM", "FF3", "+ Momentum"],
        ["1 (lowest beta)", "-1.00*", "1.00*", "2.00***", "0.00"],
        ["2", "0.00*", "0.00*", "0.00***", "0.00"],
        ["10", "-0.25*", "0.25*", "0.50***", "0.00"],
        ["High - low", "0.75*", "-0.75*", "-1.50***", "0.00"],
    ]


def test_many_horizons_go_on_in_a_second_table(export):
    eight = """; create or replace table predictive_regressions as
        select fits.* replace (range as horizon_months) from predictive_regressions as fits, range(1, 9)
        where horizon_months = 1 and measure_id = 'real'"""
    export(REGRESSIONS + eight, "predictive_regressions", "t.tex")
    assert [row[1:] for row in printed_rows("t.tex") if not row[0] and row[1].isdigit()] == [[*"123456"], [*"78"]]


def test_a_long_label_runs_on_beside_the_t_statistics():
    rows = estimate_rows("Cochrane-Piazzesi factor fitted within 1964-2013", [Estimate(1, 1)])
    assert [row[0] for row in rows] == ["Cochrane-Piazzesi factor", "fitted within 1964-2013"]


def test_a_name_stays_text_and_only_a_simulated_table_says_so(export):
    export(REGRESSIONS, "predictive_regressions", "t.tex")
    simulated, real = re.findall(r"\\caption.*", Path("t.tex").read_text(encoding="utf-8"))
    assert r"A \$5 \& 10\% \{$\gamma$\}\_x \#1 \textbackslash{}input\{no\}" in simulated
    assert ("(simulated data)" in simulated, "simulated" in real) == (True, False)
    assert Path("t.tex").read_text(encoding="utf-8").count("not real-time") == 1


def test_a_probit_says_so(export):
    export(REGRESSIONS, "predictive_regressions", "t.tex", "--where", "model = 'probit'")
    assert "McFadden's R2" in [row[0] for row in printed_rows("t.tex")]


def test_no_rows_are_no_table(export):
    assert "no row" in export(ALPHAS, "portfolio_alphas", "t.tex", "--where", "false")[1]


@given(st.text(st.characters(max_codepoint=0x3FF)))
def test_escaped_text_holds_no_command_of_its_own(text):
    plain = re.sub(r"\\[#$%&_{}]|\\text[a-z]+\{\}|\$\\[a-z]+\$|\{[\[*]\}", "", escape(text))
    assert not re.search(r"[\\#$%&_{}~^\n\[]", plain)


@given(st.floats(1e-9, 1e6))
def test_an_estimate_keeps_three_digits(value):
    [(_, printed), _] = estimate_rows("x", [Estimate(value, 0)])
    assert abs(float(printed.replace(",", "")) / value - 1) <= 0.00501


def test_a_measure_of_unknown_timing_is_not_said_to_use_later_data(export):
    export(REGRESSIONS.replace("not is_simulated as", "null::boolean as"), "predictive_regressions", "t.tex")
    text = Path("t.tex").read_text(encoding="utf-8")
    assert (text.count("not stated whether the measure is real-time"), text.count("later data")) == (2, 0)


def test_the_stars_and_the_t_statistic_are_those_of_the_p_value(export):
    hodrick = """; create or replace table predictive_regressions as
        select *, 'hodrick' as p_value_method, -1.0 as hodrick_t_statistic, 0.32 as p_value from predictive_regressions
        where term = 'measure' and horizon_months = 12 and measure_id = 'real'"""
    export(REGRESSIONS + hodrick, "predictive_regressions", "t.tex")
    assert printed_rows("t.tex")[1:3] == [["Real risk", "-1.23"], ["", "(-1.00)"]]
    assert "Hodrick t-statistics are in parentheses" in Path("t.tex").read_text(encoding="utf-8")


def test_a_column_for_each_measure_or_model(export):
    tests = """; create or replace table predictive_regressions as
        select *, 'alone' as test_id from predictive_regressions where horizon_months = 1;
        insert into predictive_regressions select * replace ('lagged' as test_id, 2 * estimate as estimate,
            unnest(if(term = 'constant', ['gdp_growth', 'own_lag_0'], [term])) as term) from predictive_regressions"""
    export(REGRESSIONS + tests, "predictive_regressions", "m.tex", "--columns=measure", "--where", "test_id = 'alone'")
    rows = printed_rows("m.tex")
    assert (rows[0][-1], rows[1]) == ("Real risk", ["Measure", "0.500**", "0.500**"])
    export(None, "predictive_regressions", "t.tex", "--columns", "model", "--where", "measure_id = 'real'")
    rows = {row[0]: row[1:] for row in reversed(printed_rows("t.tex"))}
    assert (rows[""], rows["Real risk"]) == (["(1)", "(2)"], ["0.50**", "1.00**"])
    assert (rows["Growth of GDP"][0], rows["Lags of the target"]) == ("", ["0", "1"])
    assert r"\label{tab:regression-real-gdp-growth-1}" in Path("t.tex").read_text(encoding="utf-8")


def test_a_sort_on_survivors_says_so_and_a_wrong_layout_is_refused(export):
    export(ALPHAS.replace("as sort_id,", "as sort_id, true as is_survivors_only,"), "portfolio_alphas", "t.tex")
    assert "survived" in Path("t.tex").read_text(encoding="utf-8")
    assert "Choose model or measure" in export(None, "portfolio_alphas", "t.tex", "--columns", "horizon")[1]
    assert "Leave it out" in export(None, "portfolio_alphas", "t.csv", "--columns", "model")[1]
