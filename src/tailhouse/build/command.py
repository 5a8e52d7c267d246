"""`tailhouse build`: build and test a copy of the warehouse, and publish it if all went well."""

import sys
from pathlib import Path

from tailhouse.build import warehouse
from tailhouse.build.project import active_project
from tailhouse.build.publish import draft_of
from tailhouse.build.runner import run_dbt
from tailhouse.build.settings import check_settings, parse_variables
from tailhouse.build.summary import summary
from tailhouse.build.upgrade import upgrade_project
from tailhouse.common.environment import warehouse_path
from tailhouse.errors import UserError
from tailhouse.readers.discovery import data_folder

WORK_FOLDER = ".tailhouse"


def build(
    variables: str | None = None, full_refresh: bool = False, select: list[str] | None = None, verbose: bool = False
) -> None:
    """Build the active project. `select` takes dbt's selectors, and `verbose` shows dbt's own log."""
    project = active_project()
    for line in upgrade_project(project):
        print(line)
    check_settings(project, parse_variables(variables or "{}"))
    published = warehouse_path().resolve()
    work = published.parent / WORK_FOLDER / published.name
    arguments = ["build", "--vars", variables or "{}", "--exclude-resource-type=unit_test", "--no-print"]
    # The first hook loads the specs, and is quicker at it than dbt.
    arguments += ["--exclude", "package:tailhouse,resource_type:seed"]
    arguments += ["--full-refresh"] * full_refresh
    arguments += ["--select", *select, "--indirect-selection=buildable"] if select else []
    # A draft that was made from other files, or that holds tables outside the selection, must not be published.
    with draft_of(published, work, purpose=f"{data_folder()} {select}") as draft:
        outcome = run_dbt(arguments, project, work, {"TAILHOUSE_DB": str(draft)}, verbose)
        if outcome.causes:
            print("\n\n".join(outcome.causes), file=sys.stderr)
            raise UserError(
                f"the build failed for the reason above, so {published} is as it was. "
                "The next build goes on from the work that was finished."
            )
        if not outcome.step_count:
            raise UserError(f"--select {' '.join(select or [])} matches no model. `dbt ls` lists them.")
    _report(published, outcome.warnings)


def _report(published: Path, warnings: list[str]) -> None:
    with warehouse.connect(published) as connection:
        print(summary(connection))
    for warning in warnings:
        print(f"\nWarning: {warning}")
    print(f"\nPublished {published}")
