"""A copy is whole, whichever way it is made."""

import errno
import os
import random

import pytest

from tailhouse.build import file_copy


def refuse(source, target):
    target.write_bytes(b"a part")
    raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))


def stop_short(source, target):
    target.write_bytes(source.read_bytes()[:-1])


@pytest.mark.parametrize("clone", [file_copy._clone, refuse, stop_short])
@pytest.mark.parametrize("direct_copy", [file_copy._copy_directly, refuse, stop_short])
@pytest.mark.parametrize("size", [4096, 5 * 4096, 5 * 4096 + 1])
def test_a_large_file_keeps_its_bytes_and_permissions(tmp_path, monkeypatch, size, direct_copy, clone):
    monkeypatch.setattr(file_copy, "BYTES_WORTH_CACHING", 0)
    monkeypatch.setattr(file_copy, "CHUNK", 2 * 4096)
    monkeypatch.setattr(file_copy, "_clone", clone)
    monkeypatch.setattr(file_copy, "_copy_directly", direct_copy)
    source, target = tmp_path / "source", tmp_path / "target"
    source.write_bytes(random.Random(size).randbytes(size))
    source.chmod(0o640)
    file_copy.copy_file(source, target)
    assert target.read_bytes() == source.read_bytes()
    assert target.stat().st_mode == source.stat().st_mode
