"""Build and test a copy of the warehouse, and publish it if all went well."""

import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from duckdb import DuckDBPyConnection

from tailhouse.build import ledger, reach, warehouse
from tailhouse.build.parse_cache import shared_parse
from tailhouse.build.publish import UNSYNCED, boot_id, draft_of, draft_path, state_of
from tailhouse.build.receipt import Receipt, Sources, current_sources
from tailhouse.build.settings import check_settings, parse_variables
from tailhouse.build.upgrade import upgrade_project
from tailhouse.common.environment import making_no_garbage, shipped_project, thread_count
from tailhouse.errors import UserError
from tailhouse.estimates.workers import WORKERS
from tailhouse.readers.discovery import data_files, data_folder
from tailhouse.readers.files.dates import today

if TYPE_CHECKING:
    from tailhouse.build.runner import Outcome

# The first hook loads Tailhouse's seeds, and is quicker at it than dbt.
_MODELS = ["build", "--exclude", "package:tailhouse,resource_type:seed"]
_MODELS += ["--exclude-resource-type=test", "--exclude-resource-type=unit_test"]
_TESTS = ["test", "--exclude-resource-type=unit_test", "--indirect-selection=buildable", "--no-populate-cache"]
BYTES_WORTH_A_WORKER = 1_000_000


class Job(NamedTuple):
    """One `tailhouse build`. `work` holds its draft, its receipt and dbt's own files."""

    project: Path
    published: Path
    work: Path
    variables: str
    full_refresh: bool
    select: list[str] | None
    verbose: bool

    @property
    def draft(self) -> Path:
        return draft_path(self.published, self.work)

    def run(self, sources: Sources, receipt: Receipt | None) -> list[str]:
        """Do only what has changed since the receipt, or without one check everything. Give the warnings."""
        if self.project != shipped_project():
            for line in upgrade_project(self.project):
                print(line)
            sources = current_sources(self.project, self.variables)
        check_settings(self.project, parse_variables(self.variables))
        folder, day, parsed = data_folder(), str(today()), cache(self._parse)
        # The receipt says nothing of a draft that an earlier build left.
        receipt = None if self.draft.exists() or not folder else receipt
        if not (receipt or self.select or (folder and _is_small(folder))):
            # The other cores would be idle while dbt starts. An update keeps one busy with the copy.
            WORKERS.start(1, ["great_expectations"])
        # A draft that was made from other files, or that holds tables outside the selection, must not be published.
        with (
            draft_of(self.published, self.work, purpose=f"{folder} {self.select}", meanwhile=parsed),
            # While this is open, dbt's runs share its database, and do not have to load the draft again.
            warehouse.connect(self.draft, read_only=False) as draft,
        ):
            manifest = parsed()
            changed = _changed(draft, receipt, sources) if receipt else None
            tested = reach.stored_digests(draft) if receipt else None
            models = self.select if changed is None else reach.model_selectors(manifest, changed)
            built = self._dbt([*_MODELS, *["--full-refresh"] * self.full_refresh], models, manifest, changed=changed)
            if not built.step_count:
                raise UserError(f"--select {' '.join(self.select or [])} matches no model. `dbt ls` lists them.")
            ledger.set_outcome(draft, succeeded=False)
            if self.select or reach.narrow_tests(manifest, draft, tested):
                self._dbt(_TESTS, self.select, manifest)
            ledger.set_outcome(draft, succeeded=True)
            last_day = day if ledger.has_rows_from_the_future(draft) else None
        if not self.select:
            Receipt(sources, state_of(self.published), reach.uncached_models(manifest), last_day).save(self.work)
        return built.warnings

    def _parse(self) -> reach.Manifest:
        with making_no_garbage(), shared_parse(self.project, self.work, self.published.name) as unopened:
            return self._dbt(["parse"], database=unopened).manifest

    def _dbt(
        self,
        command: list[str],
        select: Sequence[str] | None = None,
        manifest: reach.Manifest = None,
        database: Path | None = None,
        changed: list[str] | None = None,
    ) -> "Outcome":
        # dbt takes seconds to import, which pass while the warehouse is being copied.
        from tailhouse.build.runner import run_dbt

        options = ["--vars", self.variables, f"--threads={thread_count()}", "--no-print", "--no-write-json"]
        arguments = [*command, *options, *(["--select", *select] if select else [])]
        environment = {"TAILHOUSE_DB": str(database or self.draft), UNSYNCED: boot_id()}
        outcome = run_dbt(arguments, self.project, self.work, environment, self.verbose, manifest, changed)
        if outcome.causes:
            print("\n\n".join(outcome.causes), file=sys.stderr)
            raise UserError(
                f"the build failed for the reason above, so {self.published} is as it was. "
                "The next build goes on from the work that was finished."
            )
        return outcome


def _changed(draft: DuckDBPyConnection, receipt: Receipt, now: Sources) -> list[str]:
    """The raw tables, seeds and models that must be built."""
    seeds = [name for name, _ in now.seeds.items() ^ receipt.sources.seeds.items()]
    return ["raw_files", *reach.changed_raw_tables(draft), *seeds, *receipt.uncached]


def _is_small(folder: Path) -> bool:
    files = (folder / path for path in data_files(folder))
    return sum(file.stat().st_size for file in files if file.exists()) < BYTES_WORTH_A_WORKER
