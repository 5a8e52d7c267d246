"""What the package says that it needs."""

import subprocess
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from harness import PROJECT, write_files

PACKAGE = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
ALLOWED = {one.name: one.specifier for one in map(Requirement, PACKAGE["dependencies"])}
ALLOWED["python"] = SpecifierSet(PACKAGE["requires-python"])


@pytest.mark.parametrize("bad", ["python 3.14.0", "duckdb 3.0", "dbt-duckdb 2.0", "exchange-calendars 4.5"])
def test_a_version_that_is_broken_or_untried_is_not_allowed(bad):
    name, version = bad.split()
    assert version not in ALLOWED[name]


def test_a_library_that_only_the_tests_use_is_not_required():
    assert "statsmodels" not in ALLOWED


def test_make_asks_for_a_python_that_works(tmp_path):
    pythons = [f"bin/python3{minor}" for minor in ("", ".11", ".12", ".13")]
    write_files(tmp_path, dict.fromkeys([*pythons, "pyproject.toml", "constraints.txt"], "#!/bin/sh\nexit 1\n"))
    for python in pythons:
        (tmp_path / python).chmod(0o755)
    command = ["make", "--file", PROJECT / "Makefile"]
    made = subprocess.run(command, cwd=tmp_path, env={"PATH": f"{tmp_path}/bin:/usr/bin:/bin"}, capture_output=True)
    assert (made.returncode, b"needs Python 3.11, 3.12 or 3.13" in made.stdout) == (2, True)
