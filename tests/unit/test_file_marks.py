"""What a file's path says about its data. The macros run as they are written, on DuckDB."""

import duckdb
import jinja2
import pytest

from harness import PROJECT

MACROS = jinja2.Template((PROJECT / "macros/sql/file_marks.sql").read_text()).module


def evaluate(expression, values):
    return duckdb.execute(f"select {expression} from (select unnest(?) as given)", [values]).fetchall()[0][0]


@pytest.mark.parametrize(
    ("expected", "names"),
    [
        (True, "simulated.csv Simulated/a.csv mySimulatedRun.csv run_simulated.csv casino_simulated.csv"),
        (True, "simulated/not_simulated.csv UN_simulated.csv resimulated.csv"),
        (False, "not_simulated.csv NOT-SIMULATED/a.csv nonsimulated.csv unsimulated.csv riskNotSimulated.csv"),
        (False, "never.simulated.csv no_simulated_rows.csv dissimulated.csv plain.csv"),
    ],
)
def test_a_denial_is_not_a_mark_of_simulated_data(expected, names):
    marks = {name: evaluate(MACROS.is_simulated("given"), [f"measures/{name}"]) for name in names.split()}
    assert marks == dict.fromkeys(marks, expected)


@pytest.mark.parametrize(
    ("expected", "names"),
    [
        (True, "real-time/a.csv a_real_time.csv realtime.csv riskRealTime.csv"),
        (False, "not_real_time.csv non-real-time/a.csv nonrealtime.csv riskNotRealTime.csv real-time/no_realtime.csv"),
        (None, "plain.csv cereal_time.csv pseudo-real-time.csv near_real_time.csv not_really.csv"),
    ],
)
def test_a_path_may_leave_the_timing_unknown(expected, names):
    marks = {name: evaluate(MACROS.is_real_time("given"), [f"measures/{name}"]) for name in names.split()}
    assert marks == dict.fromkeys(marks, expected)


def test_one_unknown_leaves_a_conjunction_unknown_unless_another_is_false():
    cases = [[True, True], [True, None], [False, None], [None, None]]
    assert [evaluate(MACROS.all_of("given::boolean"), case) for case in cases] == [True, None, False, None]
