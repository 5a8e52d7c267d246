"""`make charts` redraws docs/images from TAILHOUSE_DB. Each module here has `draw`, which yields named figures."""

import importlib
import sys
from pathlib import Path

from tailhouse.build.warehouse import connect
from tailhouse.common.environment import warehouse_path

HERE = Path(__file__).parent

with connect(warehouse_path()) as warehouse:
    for module in sys.argv[1:] or sorted(file.stem for file in HERE.glob("[a-z]*.py")):
        for name, figure in importlib.import_module(f"docs.charts.{module}").draw(warehouse):
            figure.savefig(HERE.parent / "images" / f"{name}.png")
