"""What is derived from source code is kept between processes, and a bad cache costs only time."""

import pytest

from tailhouse.common.disk_cache import remembered


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


def test_a_value_is_derived_once_for_each_key():
    assert remembered(("a", "b"), lambda: ("first", {"x"})) == ("first", {"x"})
    assert remembered(("a", "b"), lambda: "second") == ("first", {"x"})
    assert remembered(("a b",), lambda: "third") == "third"


@pytest.mark.parametrize("damage", [lambda data: data[:-1], lambda data: b"", lambda data: bytes(len(data))])
def test_a_damaged_file_is_written_again(damage, tmp_path):
    remembered(("key",), lambda: "first")
    [file] = tmp_path.glob("tailhouse/derived/*")
    file.write_bytes(damage(file.read_bytes()))
    assert [remembered(("key",), lambda value=value: value) for value in ("second", "third")] == ["second"] * 2


def test_a_cache_that_cannot_be_written_is_no_fault(tmp_path):
    (tmp_path / "tailhouse").touch()
    assert [remembered(("key",), lambda value=value: value) for value in (1, 2)] == [1, 2]
