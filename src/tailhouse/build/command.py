"""`tailhouse build`: say that nothing has changed, or else build, test and publish a new warehouse."""

from pathlib import Path

from tailhouse.build import warehouse
from tailhouse.build.publish import state_of
from tailhouse.build.receipt import current_sources, valid_receipt
from tailhouse.build.summary import summary
from tailhouse.common.environment import active_project, collect_garbage_seldom, making_no_garbage, warehouse_path

WORK_FOLDER = ".tailhouse"


def build(
    variables: str | None = None, full_refresh: bool = False, select: list[str] | None = None, verbose: bool = False
) -> None:
    """Build the active project. `select` takes dbt's selectors, and `verbose` shows dbt's own log."""
    project, published, variables = active_project(), warehouse_path().resolve(), variables or "{}"
    work = published.parent / WORK_FOLDER / published.name
    sources = current_sources(project, variables)
    receipt = None if full_refresh or select else valid_receipt(work, sources, state_of(published))
    if receipt and receipt.sources == sources and not receipt.uncached:
        _report(published, [], f"No file, spec, setting or code has changed, so {published} is up to date.")
        return
    collect_garbage_seldom()
    # Importing dbt and the readers takes seconds, which the answer above must not wait for.
    with making_no_garbage():
        from tailhouse.build.drafting import Job

    warnings = Job(project, published, work, variables, full_refresh, select, verbose).run(sources, receipt)
    _report(published, warnings, f"Published {published}")


def _report(published: Path, warnings: list[str], last_line: str) -> None:
    with warehouse.connect(published) as connection:
        print(summary(connection))
    for warning in warnings:
        print(f"\nWarning: {warning}")
    print(f"\n{last_line}")
