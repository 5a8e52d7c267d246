import os
import shutil
import subprocess
import sys

from harness import write_files
from tailhouse.common.environment import PACKAGE

CALLEE = "from tailhouse.numerics.arrays import compiled\n@compiled\ndef rate():\n    return {}\n"
CALLER = """
from tailhouse.numerics.arrays import compiled
from tailhouse.callee import rate
@compiled
def twice():
    return 2 * rate()
print(twice(), len(twice.stats.cache_hits))
"""


def test_compiled_code_is_kept_until_a_function_that_it_calls_changes(tmp_path):
    package = shutil.copytree(PACKAGE, tmp_path / "tailhouse", ignore=shutil.ignore_patterns("__pycache__"))

    def answer_and_cache_hits(rate):
        write_files(package, {"caller.py": CALLER, "callee.py": CALLEE.format(rate)})
        command, environment = [sys.executable, "-c", "import tailhouse.caller"], os.environ | {"PYTHONPATH": "."}
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert [answer_and_cache_hits(rate) for rate in (1, 1, 30)] == [["2", "0"], ["2", "1"], ["60", "0"]]
