"""A user's project: a small dbt project that uses the installed Tailhouse as a package."""

import shutil
from pathlib import Path

from tailhouse.build.specs import built_in_seeds
from tailhouse.common.code_digest import code_version
from tailhouse.common.environment import shipped_project
from tailhouse.errors import UserError

PARTS = ("dbt_project.yml", "profiles.yml", "macros", "models", "python_models", "seeds", "tests/data")
TEMPLATE = Path(__file__).with_name("template")
LINK = "dbt_packages/tailhouse"
COPY_STAMP = ".copied_from"


def init(folder: Path) -> None:
    """Make a project in a folder, overwriting nothing."""
    if taken := [part for part in PARTS if (folder / part).exists()]:
        raise UserError(f"{folder} already holds {taken[0]}. Name a new or empty folder.")
    for part in ("models", "data"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    shutil.copyfile(TEMPLATE / "project.yml", folder / "dbt_project.yml")
    shutil.copyfile(shipped_project() / "profiles.yml", folder / "profiles.yml")
    if not (folder / ".gitignore").exists():
        shutil.copyfile(TEMPLATE / "gitignore", folder / ".gitignore")
    connect_package(folder)
    print(f"Made a project in {folder}. Put files in {folder / 'data'}, then run `tailhouse build` or `dbt run` there.")


def connect_package(folder: Path) -> None:
    """Link the installed Tailhouse into a project, and give the project a file for its own rows of each spec."""
    if not _is_current(link := folder / LINK):
        link.unlink() if link.is_symlink() else shutil.rmtree(link, ignore_errors=True)
        link.parent.mkdir(exist_ok=True)
        try:
            link.symlink_to(shipped_project(), target_is_directory=True)
        except OSError:
            # Windows lets only some users make links.
            _copy_package(link)
    seeds = built_in_seeds()
    (folder / "seeds").mkdir(exist_ok=True)
    for name, seed in seeds.items():
        if seed.path.startswith("seeds/specs/") and not any(folder.glob(f"seeds/**/{name}.csv")):
            header = Path(seed.root, seed.path).read_text(encoding="utf-8").partition("\n")[0]
            (folder / f"seeds/{name}.csv").write_text(f"{header}\n", encoding="utf-8")
    ignore = folder / ".dbtignore"
    lines = (ignore if ignore.exists() else TEMPLATE / "dbtignore").read_text(encoding="utf-8").splitlines()
    if lacking := [line for name in seeds if (line := f"seeds/**/{name}.csv") not in lines]:
        ignore.write_text("\n".join([*lines, *lacking, ""]), encoding="utf-8")


def uses_package(folder: Path) -> bool:
    """Whether the folder is a user's project, and not Tailhouse's own or a copy of it."""
    return not (folder / "macros/build/hooks.sql").exists()


def require_current_package(folder: Path) -> None:
    """The models must come from the same installation as the Python code that they call."""
    if uses_package(folder) and not _is_current(folder / LINK):
        raise UserError(
            f"{LINK} is not the Tailhouse that is installed here. Type `tailhouse upgrade` to link it again."
        )


def _is_current(link: Path) -> bool:
    stamp = link / COPY_STAMP
    return link.resolve() == shipped_project().resolve() or (stamp.exists() and stamp.read_text() == code_version())


def _copy_package(target: Path) -> None:
    target.mkdir()
    for part in PARTS:
        source = shipped_project() / part
        shutil.copytree(source, target / part) if source.is_dir() else shutil.copyfile(source, target / part)
    (target / COPY_STAMP).write_text(code_version())
