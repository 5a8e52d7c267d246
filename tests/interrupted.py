"""Run builds that are cut short. Each line read is a JSON request, and is answered with a line.

Every build is a fork of this process, warmed up by a first one, so that each takes under a second.
"""

import json
import os
import resource
import signal
import sys
from itertools import count
from pathlib import Path

from dbt.adapters.duckdb.environments.local import DuckDBCursorWrapper

from tailhouse import cli
from tailhouse.build.runner import run_dbt
from tailhouse.readers.load import Load

FILE_STEPS = ("shutil.copyfile", "shutil.rmtree", "os.rename")


def dbt(arguments, environment):
    return not run_dbt(arguments, Path.cwd(), Path("work").resolve(), environment, verbose=True).causes


def build(command, folder, kill_at=None, disk_bytes=None):
    """Build in `folder`. A step is a statement, a file loaded, or a copy, removal or rename on disk."""
    steps = count(1)

    def step():
        if next(steps) == kill_at:
            os.kill(os.getpid(), signal.SIGKILL)

    def followed_by_step(method):
        return lambda *arguments: (method(*arguments), step())[0]

    DuckDBCursorWrapper.execute = followed_by_step(DuckDBCursorWrapper.execute)
    Load._insert = followed_by_step(Load._insert)
    sys.addaudithook(lambda event, details: event in FILE_STEPS and "draft" in str(details[:2]) and step())
    os.chdir(folder)
    for stream in (1, 2):
        os.dup2(os.open("output.txt", os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND), stream)
    if disk_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (disk_bytes, disk_bytes))
    code = cli.main(["build"]) if command == "tailhouse build" else int(not dbt(["run"], {}))
    Path("steps.txt").write_text(str(next(steps) - 1))
    return code


if __name__ == "__main__":
    # The threads of dbt's static parser do not survive a fork.
    os.environ.update(DBT_WRITE_JSON="false", DBT_LOG_LEVEL_FILE="none", DBT_STATIC_PARSER="false")
    assert dbt(["build", "--quiet"], {"TAILHOUSE_DB": "warm_up.duckdb"})
    for line in sys.stdin:
        if not (child := os.fork()):
            code = build(**json.loads(line))
            sys.stdout.flush()
            os._exit(code)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
