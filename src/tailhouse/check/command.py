"""`tailhouse check`: a line for each file, and then every fault that would stop a build."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import jinja2

from tailhouse.build import safeguards, warehouse
from tailhouse.build.command import WORK_FOLDER
from tailhouse.build.settings import SETTINGS, check_settings, checked, parse_variables, project_variables
from tailhouse.build.specs import built_in_seeds, seed_rows
from tailhouse.check.contents import Contents, contents_of, file_lines
from tailhouse.check.models import Models
from tailhouse.check.trial import RAW_TABLES, Built, Trial, scratch_session
from tailhouse.common.code_digest import code_version
from tailhouse.common.environment import active_project, warehouse_path
from tailhouse.errors import UserError
from tailhouse.readers.casts import IN_THE_FUTURE
from tailhouse.readers.discovery import Inventory, data_folder
from tailhouse.readers.load import File, version_of


def check(variables: str | None = None) -> None:
    """Print what the active project's input holds. Raises UserError if a build would stop."""
    faults = Check(active_project(), warehouse_path().resolve()).run(variables or "{}")
    for fault in faults:
        print(f"\n{fault}")
    if faults:
        raise UserError(
            f"a build would stop for the {'reason' if len(faults) == 1 else f'{len(faults)} reasons'} above."
        )
    print("\nNo fault was found in the files, specs or settings.")


class Memory:
    """What earlier checks found, by a hash of all that each finding rests on. Only what is asked for again is kept."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.kept: dict[str, Any] = {}
        try:
            self.earlier = dict(json.loads(file.read_bytes()))
        except (OSError, ValueError, TypeError):
            self.earlier = {}

    def get(self, *basis: object) -> Any:
        """The finding, or None."""
        if (found := self.earlier.get(_hash(basis))) is not None:
            self.kept[_hash(basis)] = found
        return found

    def put(self, finding: Any, *basis: object) -> Any:
        self.kept[_hash(basis)] = finding
        return finding

    def save(self) -> None:
        with suppress(OSError):
            self.file.parent.mkdir(parents=True, exist_ok=True)
            self.file.write_text(json.dumps(self.kept), encoding="utf-8")


class Check:
    """One check. It writes to neither the data folder nor the warehouse."""

    def __init__(self, project: Path, published: Path) -> None:
        self.project, self.published = project, published
        self.memory = Memory(published.parent / WORK_FOLDER / published.name / "check.json")
        self.models = Models()
        self.faults: list[str] = []

    def run(self, variables: str) -> list[str]:
        """Print the files, and give the faults."""
        settings = self._settings(variables)
        readable, folder = self._readable_warehouse(), None
        with self._noting_faults():
            folder = data_folder()
            print(f"Files in {folder}" if folder else "There is no data folder, so a build would make the demo.")
        with scratch_session() as session:
            trial = Trial(session, Built(session, readable), self.models, settings)
            self._check_specs(trial)
            if folder:
                self._check_files(trial, folder)
                self._check_rules(trial)
        self.memory.save()
        return list(dict.fromkeys(self.faults))

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        try:
            yield
        except UserError as fault:
            self.faults.append(str(fault))

    def _settings(self, variables: str) -> dict[str, Any]:
        """The settings in force. One that is wrong, or that only dbt can render, keeps its default."""
        given: dict[str, Any] = {}
        with self._noting_faults():
            given = project_variables(self.project) | parse_variables(variables)
            check_settings(self.project, parse_variables(variables))
        settings = {name: checked(name, None) for name in SETTINGS}
        for name in settings.keys() & given.keys():
            with suppress(UserError):
                settings[name] = settings[name] if "{{" in str(given[name]) else checked(name, given[name])
        return dict(json.loads(json.dumps(settings, default=str)))

    def _readable_warehouse(self) -> Path | None:
        with self._noting_faults():
            warehouse.require_usable_name(self.published)
            if self.published.exists():
                with warehouse.connect(self.published) as connection:
                    safeguards.refuse_demo_over_real_data(connection)
                return self.published
        return None

    def _check_specs(self, trial: Trial) -> None:
        for name, seed in built_in_seeds().items():
            files = [Path(seed.root, seed.path), *sorted(self.project.glob(f"seeds/**/{name}.csv"))]
            basis = ("spec", seed, [file.read_bytes() for file in files])
            trial.changed.add(name)
            with self._noting_faults():
                rows = self.memory.get(*basis) or self.memory.put(seed_rows(seed, self.project), *basis)
                trial.seeds[name] = rows
                if hashlib.md5(rows.encode(), usedforsecurity=False).hexdigest() == trial.built.seeds.get(name):
                    trial.changed.remove(name)

    def _check_files(self, trial: Trial, folder: Path) -> None:
        known = trial.built.files | (self.memory.get("files", folder) or {})
        trial.files, faults = Inventory(folder).survey(known)
        self.memory.put({file["path"]: file for file in trial.files}, "files", folder)
        self.faults += faults
        contents: dict[str, dict[str, Contents]] = {file["path"]: {} for file in trial.files}
        for table in RAW_TABLES:
            files = [file for file in trial.files if table in file["raw_tables"]]
            if {file["path"]: version_of(file) for file in files} != trial.built.versions.get(table, {}):
                trial.changed.add(table)
            for path, found in self._contents(trial, table, files).items():
                contents[path][table] = found
        marts = {table: self.models.nearest_marts(table) for table in RAW_TABLES}
        for file in trial.files:
            for line in file_lines(file, contents[file["path"]], marts):
                print(f"  {line}")

    def _contents(self, trial: Trial, table: str, files: list[File]) -> dict[str, Contents]:
        """Only files that no earlier check has seen are read. A row dated in the future may be good tomorrow."""
        basis = {file["path"]: (table, file["path"], version_of(file)) for file in files}
        remembered = {path: self.memory.get(*basis[path]) for path in basis}
        found = {path: Contents(*facts) for path, facts in remembered.items() if facts}
        if fresh := [file for file in files if file["path"] not in found]:
            rows, faults = trial.rows(table, fresh)
            self.faults += faults
            found |= contents_of(trial.session, RAW_TABLES[table], rows)
            for path, contents in found.items():
                if contents.reason != IN_THE_FUTURE:
                    self.memory.put(contents, *basis[path])
        return found

    def _check_rules(self, trial: Trial) -> None:
        """Run the models that stop a build on bad input, as far as that takes no estimate and nothing of dbt."""
        for name in self.models.with_rules():
            inputs = self.models.ancestors(name)
            files = [(file["path"], version_of(file)) for file in trial.files if inputs & {*file["raw_tables"]}]
            if not files or trial.is_as_built(name) or not trial.can_make(name):
                continue
            specs = [trial.seeds.get(seed) for seed in sorted(inputs)]
            basis = (name, [self.models.code.get(one) for one in sorted(inputs)], files, specs, trial.settings)
            if (faults := self.memory.get(*basis)) is None:
                faults = self.memory.put(_faults_of(trial, name), *basis)
            self.faults += faults


def _faults_of(trial: Trial, name: str) -> list[str]:
    try:
        trial.relation(name)
    except UserError as fault:
        return [str(fault)]
    except (jinja2.UndefinedError, LookupError):
        # It needs dbt's own functions, an estimate, or a spec that is itself at fault.
        pass
    return []


def _hash(basis: object) -> str:
    return hashlib.sha256(ascii((code_version(), basis)).encode()).hexdigest()
