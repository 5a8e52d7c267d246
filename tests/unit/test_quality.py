"""Great Expectations' verdicts on extremes made by hand."""

import socket

import pyarrow as pa

from tailhouse.estimates.quality import judge_extremes

LABELS = dict.fromkeys(("suite", "subject", "expectation"), pa.string())
EXTREMES = pa.schema(LABELS | dict.fromkeys(("min_value", "lowest", "highest", "max_value"), pa.float64()))


def judge(*checks):
    """Each check is its lower limit, its lowest value, its highest value and its upper limit."""
    rows = [dict(zip(EXTREMES.names, ("prices", "A", "level", *check), strict=True)) for check in checks]
    return judge_extremes(pa.Table.from_pylist(rows, EXTREMES))["passed"].to_pylist()


def test_limits_are_inclusive():
    assert judge((0, 0, 1, 1), (0, -2, 0.5, 1), (0, 0.5, 1.5, 1)) == [True, False, False]


def test_a_side_without_a_limit_is_not_judged():
    assert judge((None, None, 1, 1), (None, None, 2, 1)) == [True, False]
    assert judge((0, 5, None, None), (0, -1, None, None)) == [True, False]


def test_every_failure_is_found_however_many():
    assert judge(*[(0, 2, 2, 1), (0, 1, 1, 1)] * 750) == [False, True] * 750


def test_no_checks_give_no_verdicts():
    assert judge() == []


def test_nothing_is_sent_or_written_even_if_the_environment_asks(monkeypatch, tmp_path):
    attempts = []
    monkeypatch.setattr(socket, "getaddrinfo", lambda *address, **_: attempts.append(address))
    monkeypatch.setattr(socket.socket, "connect", lambda _, address: attempts.append(address))
    for name in ("HOME", "GX_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("GX_ANALYTICS_ENABLED", "true")
    monkeypatch.chdir(tmp_path)
    assert judge((0, 2, 2, 1)) == [False]
    assert attempts == []
    assert list(tmp_path.iterdir()) == []
