"""The notebooks run on the demo, agree with the warehouse, and say which charts are simulated."""

import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient

from harness import PROJECT

NOTEBOOKS = sorted((PROJECT / "notebooks").glob("*.ipynb"))
ON_REAL_PRICES = ("long_term_risk", "portfolio_risk")
# An SVG chart keeps its title as text.
BEFORE = """%reset -f
%config InlineBackend.figure_formats = ["svg"]
import os
os.environ["TAILHOUSE_DB"] = {path!r}"""
AFTER = """import numpy
assert comparison.notna().all().all() and len(comparison)
numpy.testing.assert_allclose(comparison.notebook, comparison.warehouse, rtol=1e-6, atol=1e-9)"""


@pytest.fixture(scope="module")
def kernel():
    """One for all, since loading the libraries takes longer than a notebook does."""
    manager = AsyncKernelManager()
    yield manager
    if manager.has_kernel:
        run_sync(manager.shutdown_kernel)(now=True)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_saved_without_outputs(path):
    cells = nbformat.read(path, 4).cells
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_reproduces_the_warehouse(path, demo, kernel):
    notebook = nbformat.read(path, 4)
    before, after = map(nbformat.v4.new_code_cell, (BEFORE.format(path=str(demo.path)), AFTER))
    notebook.cells = [before, *notebook.cells, after]
    client = NotebookClient(notebook, kernel)
    try:
        client.execute()
    finally:
        client.kc.stop_channels()

    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    charts = [data["image/svg+xml"] for data in shown if "image/svg+xml" in data]
    assert {"SIMULATED" in chart for chart in charts} == {path.stem not in ON_REAL_PRICES}
