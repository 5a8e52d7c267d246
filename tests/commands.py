"""Run the commands in another process, as a user would."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

from harness import PROJECT

BIN = Path(sys.executable).parent
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md"))]


def run(*command, folder, **environment):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("TAILHOUSE_")}
    settings = inherited | {"TAILHOUSE_LOOPBACK_ONLY": "1", "TAILHOUSE_THREADS": "1"} | environment
    return subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True, check=False)


def shell(site=None):
    """shell(site)(line, folder) runs a line of shell, with the Tailhouse that is installed in `site` or else here."""
    places = {"PATH": os.pathsep.join([*([f"{site}/bin"] if site else []), str(BIN), os.environ["PATH"]])}
    places |= {"PYTHONPATH": str(site)} if site else {}
    return lambda line, folder, **environment: run("sh", "-c", line, folder=folder, **places, **environment)


def output_of(finished):
    """What a command printed, once it is known to have succeeded."""
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


def blocks(page, language):
    """Each fenced block of a language, by its first line's number."""
    text = page.read_text(encoding="utf-8")
    found = re.finditer(rf"^ *```{language} *\n(.*?)^ *```", text, re.MULTILINE | re.DOTALL)
    return {text.count("\n", 0, block.start(1)) + 1: textwrap.dedent(block[1]) for block in found}
