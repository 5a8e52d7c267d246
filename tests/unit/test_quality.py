"""The suites on profiles made by hand."""

import socket
from datetime import date

import pyarrow as pa
import pytest

from tailhouse.errors import UserError
from tailhouse.estimates.quality import judge_profiles

SPEC = {"suite": "prices", "expectation": "low", "applies_to": "*", "statistic": "level", "min_value": 0.0}


def judge(levels, **changes):
    labels = {"suite": "prices", "part": None, "is_simulated": False}
    profiles = [
        {**labels, "subject": subject, "month": date(1500 + year, 1, 1), "level": level}
        for subject, listed in levels.items()
        for year, level in enumerate(listed, 200)
    ]
    specs = [{**SPEC, "max_value": 1.0, **changes}]
    verdicts = judge_profiles(pa.Table.from_pylist(profiles), pa.Table.from_pylist(specs)).to_pylist()
    return {row["subject"]: (row["checked_count"], row["unexpected_count"], row["observed"]) for row in verdicts}


def test_bounds_are_inclusive_and_the_worst_value_is_named():
    assert judge({"A": [0.0, None, 1.0], "B": [1.5, -2.0, 0.5]}) == {
        "A": (2, 0, "level 0 to 1"),
        "B": (3, 2, "level -2 in 1701-01"),
    }


def test_every_failure_is_counted_however_many():
    verdicts = judge({name: [2.0] * 500 for name in "ABC"})
    assert [verdict[:2] for verdict in verdicts.values()] == [(500, 500)] * 3


def test_a_subject_without_the_statistic_gets_no_verdict():
    assert judge({"A": [None]}) == {}


def test_an_expectation_applies_only_to_the_subjects_it_names():
    assert list(judge({"VIX": [2.0], "VIX3M": [2.0], "USRECD": [2.0]}, applies_to="vix|USREC*")) == ["USRECD", "VIX"]


def test_an_unknown_statistic_names_the_seed_and_the_choices():
    with pytest.raises(UserError, match=r"quality_specs.csv: low bounds levle, .* Choose from level\."):
        judge({"A": [1.0]}, statistic="levle")


def test_nothing_is_sent_or_written_even_if_the_environment_asks(monkeypatch, tmp_path):
    attempts = []
    monkeypatch.setattr(socket, "getaddrinfo", lambda *address, **_: attempts.append(address))
    monkeypatch.setattr(socket.socket, "connect", lambda _, address: attempts.append(address))
    for name in ("HOME", "GX_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("GX_ANALYTICS_ENABLED", "true")
    monkeypatch.chdir(tmp_path)
    assert judge({"A": [2.0]})["A"][1] == 1
    assert attempts == []
    assert list(tmp_path.iterdir()) == []
