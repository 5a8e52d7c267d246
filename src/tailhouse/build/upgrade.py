"""`tailhouse upgrade`: bring a project folder and its warehouse up to date.

The first release's `init` copied the whole dbt project. Such a folder is reduced to what its user added or changed, and
takes the rest from the installed package.
"""

import csv
import io
import re
import shutil
from pathlib import Path
from typing import Any

import yaml

from tailhouse.build import warehouse
from tailhouse.build.first_release import first_release, is_first_release, row_hash
from tailhouse.build.kept_code import KeptCode, keep_code
from tailhouse.build.project import PARTS, TEMPLATE, connect_package, uses_package
from tailhouse.build.specs import REMOVED, Seed, built_in_seeds, read_rows
from tailhouse.common.environment import active_project, warehouse_path
from tailhouse.errors import UserError
from tailhouse.readers.files.containers import naming

BACKUP = "backup_of_first_release"
_OLD_HOOKS = r"\{\{\s*(start_build|record_models|record_build|print_summary)\(\w*\)\s*\}\}"


def upgrade() -> None:
    """Upgrade the project in this folder, if there is one, and the warehouse, if there is one."""
    project, path = active_project(), warehouse_path()
    if project != Path.cwd() and not path.exists():
        raise UserError(f"there is no project here, and no warehouse at {path}. Go to the folder that holds them.")
    for line in upgrade_project(project):
        print(line)
    if path.exists():
        with warehouse.connect(path, read_only=False) as connection:
            warehouse.prepare(connection)
    print("Up to date. Run `tailhouse build` or `dbt run` to refresh the tables.")


def upgrade_project(project: Path) -> list[str]:
    """Migrate a folder of the first release, link the installed package, and say what was done."""
    notes = _migrate(project) if is_first_release(project) else []
    if uses_package(project):
        connect_package(project)
    return notes


def _migrate(project: Path) -> list[str]:
    """It works from the backup and writes dbt_project.yml last, so an upgrade that is killed can be run again."""
    if (project / "src/tailhouse").is_dir():
        raise UserError(f"{project} is a checkout of the first release. Update it with git, or use `tailhouse init`.")
    backup = _backed_up(project)
    code, seeds = keep_code(backup), built_in_seeds()
    files, notes = dict(code.files), list(code.notes)
    for name in first_release()["rows"]:
        files.pop(path := f"seeds/{name}.csv", None)
        if (backup / path).exists() and (rows := _own_rows(backup / path, seeds[name])):
            files[path] = rows
            notes.append(f"{path} now holds only the rows that you added, changed or removed.")
    config = _project_file(yaml.safe_load((backup / "dbt_project.yml").read_text(encoding="utf-8")), code)

    for path in [*first_release()["files"], *code.files]:
        if path not in ("dbt_project.yml", "profiles.yml"):
            (project / path).unlink(missing_ok=True)
    for path, text in files.items():
        (project / path).parent.mkdir(parents=True, exist_ok=True)
        (project / path).write_text(text, encoding="utf-8")
    for folder in sorted((one for part in PARTS for one in project.glob(f"{part}/**/")), reverse=True):
        if not any(folder.iterdir()):
            folder.rmdir()
    (project / "models").mkdir(exist_ok=True)
    (draft := project / "dbt_project.yml.new").write_text(config, encoding="utf-8")
    draft.replace(project / "dbt_project.yml")
    return [f"Upgraded {project}. Its earlier files are in {backup.name}/.", *(f"  {note}" for note in notes)]


def _backed_up(project: Path) -> Path:
    """A backup that exists is that of an upgrade that was cut short, unless the folder has been restored since."""
    backup, draft = project / BACKUP, project / f"{BACKUP}.partial"
    is_whole = all((project / path).exists() for path in first_release()["files"] if (backup / path).exists())
    if backup.exists() and is_whole:
        backup.rename(next(name for number in range(2, 1000) if not (name := project / f"{BACKUP}_{number}").exists()))
    if not backup.exists():
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        for part in (part for part in PARTS if (project / part).exists()):
            (shutil.copytree if (project / part).is_dir() else shutil.copy2)(project / part, draft / part)
        draft.rename(backup)
    return backup


def _own_rows(file: Path, seed: Seed) -> str | None:
    """The rows that differ from the first release's, and a row that removes each one that was deleted, as CSV."""
    shipped = set(first_release()["rows"][seed.name].split())
    with naming(f"seeds/{file.name}"):
        header, rows = read_rows(file)
    key = seed.meta.get("key") or header
    own = [row for row in rows.values() if f"{row_hash(row, key)}:{row_hash(row, header)}" not in shipped]
    deleted = {pair.partition(":")[0] for pair in shipped} - {row_hash(row, key) for row in rows.values()}
    built_in = read_rows(Path(seed.root, seed.path))[1].values()
    removals = [
        {name: row.get(name) for name in key} | {REMOVED: "true"} for row in built_in if row_hash(row, key) in deleted
    ]
    if not (own or removals):
        return None
    writer = csv.DictWriter(text := io.StringIO(), header + [REMOVED] * bool(removals), lineterminator="\n")
    writer.writeheader()
    writer.writerows([*own, *removals])
    return text.getvalue()


def _project_file(old: dict[str, Any], code: KeptCode) -> str:
    """The user's dbt_project.yml without Tailhouse's own hooks and variables, and with the replaced models disabled."""
    template = (TEMPLATE / "project.yml").read_text(encoding="utf-8")
    config = (new := yaml.safe_load(template)) | old | {"name": new["name"]}
    for name in ("on-run-start", "on-run-end"):
        hooks = old.get(name) or []
        own_hooks = [re.sub(_OLD_HOOKS, "", hook).strip() for hook in ([hooks] if isinstance(hooks, str) else hooks)]
        config[name] = [*new.get(name, []), *filter(None, own_hooks)]
    variables = dict(old.get("vars") or {})
    variables |= variables.pop(old["name"], {})
    config["vars"] = {
        name: ["declared" if one == "stocks" else one for one in value] if name == "measure_sources" else value
        for name, value in variables.items()
        if value != first_release()["vars"].get(name) or any(name in text for text in code.files.values())
    }
    for kind in ("models", "seeds", "data_tests"):
        own = _applicable((old.get(kind) or {}).get(old["name"]) or {}, code.nodes[kind])
        if own and kind == "seeds":
            own |= {"+full_refresh": True, "+fast": False, "+post-hook": "{{ tailhouse.load_seed() }}"}
        others = {name: value for name, value in (old.get(kind) or {}).items() if name != old["name"]}
        ours = {new["name"]: own, "tailhouse": code.disabled[kind]}
        config[kind] = others | {name: value for name, value in ours.items() if value}
    heading = "".join(re.findall(r"(?m)^#.*\n", template.partition("name:")[0]))
    return heading + yaml.safe_dump(
        {name: value for name, value in config.items() if value}, sort_keys=False, width=120
    )


def _applicable(config: dict[str, Any], nodes: list[tuple[str, ...]]) -> dict[str, Any]:
    """The part of a tree of folder configs that reaches some nodes. dbt warns of the rest."""
    kept = {}
    for name, value in config.items() if nodes else ():
        if name.startswith("+") or not isinstance(value, dict):
            kept[name] = value
        elif inner := _applicable(value, [node[1:] for node in nodes if node[:1] == (name,)]):
            kept[name] = inner
    return kept
