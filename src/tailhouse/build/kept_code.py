"""Find the code in a first-release folder that its user added or edited, and all that it needs to go on working."""

import re
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import yaml

from tailhouse.build.first_release import file_hash, first_release, first_release_models, is_model
from tailhouse.common.environment import shipped_project

CODE = (".sql", ".py", ".yml", ".yaml", ".md")
PROPERTIES = "models/_kept.yml"
_REF = re.compile(r"""(\bref\(\s*['"])(\w+)(?=['"])""")
_NO_CONTRACT = "{{ config(contract={'enforced': false}) }}\n"
_PLAIN_SCHEMAS = """{# Your models keep the schemas that they had: `research`, and not dbt's usual `main_research`. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
"""


class KeptCode(NamedTuple):
    """`files` maps paths to their new text. `nodes` and `disabled` are keyed by the sections of dbt_project.yml."""

    files: dict[str, str]
    nodes: dict[str, list[tuple[str, ...]]]
    """`nodes` has the folders and name of each of the user's models, seeds and tests."""
    disabled: dict[str, dict[str, Any]]
    """`disabled` is the config that turns off each Tailhouse model or test that the user has replaced."""
    notes: list[str]


def keep_code(folder: Path) -> KeptCode:
    """An edited model replaces Tailhouse's model of the same name, or the one that has taken over its work."""
    shipped, renamed = first_release()["files"], first_release()["renamed_models"]
    paths = [file.relative_to(folder).as_posix() for file in sorted(folder.glob("*/**/*")) if file.is_file()]
    texts = {path: (folder / path).read_text(encoding="utf-8") for path in paths if path.endswith(CODE)}
    edited = [path for path in texts if path in shipped and file_hash(texts[path].encode()) != shipped[path]]
    current = _current_nodes()
    kept = {path: text for path, text in texts.items() if path not in shipped}
    kept |= {path: texts[path] for path in edited if not path.startswith("macros/build/") and not path.endswith(".yml")}
    seeds = [path for path in paths if path.startswith("seeds/") and path.endswith(".csv") and path not in shipped]
    # dbt applies Tailhouse's YAML to a model that replaces one of its own, and allows no second description.
    properties = _properties(texts, {PurePath(path).stem for path in [*kept, *seeds]} - current.keys())
    kept |= {PROPERTIES: properties} if properties else {}
    _add_needed(kept, texts, current.keys() | renamed.keys())

    files, notes = {}, []
    for path, text in kept.items():
        name, text = PurePath(path).stem, _modernised(text)
        successor = renamed.get(name, name) if path in edited and is_model(path) else name
        is_mart = path in edited and path.startswith("models/marts/") and is_model(path)
        if is_mart and successor != name:
            files[path] = _NO_CONTRACT + f"select * from {{{{ ref('{successor}') }}}}\n"
            files[f"models/intermediate/{successor}.sql"] = text
        elif is_mart:
            files[path] = _NO_CONTRACT + text
        else:
            files[PurePath(path).with_stem(successor).as_posix()] = text
    for path in edited:
        notes.append(f"{path}: {_fate(path, path in kept, renamed.get(PurePath(path).stem), current)}")

    nodes: dict[str, list[tuple[str, ...]]] = {"models": [], "seeds": list(map(_place, seeds)), "data_tests": []}
    disabled: dict[str, dict[str, Any]] = {kind: {} for kind in nodes}
    for path in filter(_kind, files):
        nodes[kind := _kind(path)].append(_place(path))
        if _kind(replaced := current.get(PurePath(path).stem, "")) == kind:
            branch = disabled[kind]
            for part in _place(replaced):
                branch = branch.setdefault(part, {})
            branch["+enabled"] = False
    if (nodes["models"] or seeds) and not any("macro generate_schema_name" in text for text in files.values()):
        files["macros/generate_schema_name.sql"] = _PLAIN_SCHEMAS
    return KeptCode(files, nodes, disabled, notes)


def _current_nodes() -> dict[str, str]:
    root = shipped_project()
    files = (file for part in ("models", "python_models", "tests/data") for file in (root / part).rglob("*"))
    return {file.stem: path for file in files if _kind(path := file.relative_to(root).as_posix())}


def _kind(path: str) -> str:
    return "models" if is_model(path) else "data_tests" if re.fullmatch(r"tests/data/.*\.sql", path) else ""


def _place(path: str) -> tuple[str, ...]:
    return PurePath(path.removeprefix("tests/")).with_suffix("").parts[1:]


def _properties(texts: dict[str, str], names: set[str]) -> str | None:
    """What the first release's YAML files say of the kept nodes, and the other sections that the user put in them."""
    sections: dict[str, list[Any]] = {}
    for path in (path for path in first_release()["files"] if path.endswith(".yml") and path in texts):
        for section, entries in (yaml.safe_load(texts[path]) or {}).items():
            if section in ("models", "seeds"):
                entries = [entry for entry in entries if entry["name"] in names]
            if entries and isinstance(entries, list):
                sections.setdefault(section, []).extend(entries)
    return yaml.safe_dump(sections, sort_keys=False, allow_unicode=True, width=120) if sections else None


def _add_needed(kept: dict[str, str], texts: dict[str, str], provided: set[str]) -> None:
    """Add the first release's macros that kept code calls, and the models it reads that Tailhouse no longer has."""
    homes = {
        name: path
        for path in texts
        if path.startswith("macros/sql/")
        for name in re.findall(r"\{%-? *macro (\w+)", texts[path])
    }
    retired = {name: path for name, path in first_release_models().items() if name not in provided and path in texts}
    waiting = list(kept.values())
    while waiting:
        text = waiting.pop()
        needed = [
            homes.get(name) for name in re.findall(r"(\w+)\(", " ".join(re.findall(r"(?s)\{[{%].*?[}%]\}", text)))
        ]
        for path in needed + [retired.get(name) for _, name in _REF.findall(text)]:
            if path and path not in kept:
                kept[path] = texts[path]
                waiting.append(texts[path])


def _modernised(text: str) -> str:
    """Follow the staging models and Python modules that were renamed, and the macros that stay in the package."""
    models, modules = first_release()["renamed_models"], first_release()["renamed_modules"]
    text = _REF.sub(lambda call: call[1] + (models.get(call[2], call[2]) if call[2][:4] == "stg_" else call[2]), text)
    text = re.sub(r"(?<=\btailhouse\.)[\w.]+(?= import)", lambda name: modules.get(name[0], name[0]), text)
    return re.sub(r"(?<![\w.])(?<!test )(text_literal\(|well_formed:|holds:(?=\s*\n|\s*\{))", r"tailhouse.\1", text)


def _fate(path: str, is_kept: bool, successor: str | None, current: dict[str, str]) -> str:
    name = PurePath(path).stem
    if path.endswith(".yml"):
        return f"what it says of your own models is now in {PROPERTIES}. Other edits are only in the backup."
    if not is_kept:
        return "this part of the build has been replaced. Your edit is only in the backup."
    if path.startswith("macros/"):
        return "your version is kept for your own models. Tailhouse's models use the package's."
    if not _kind(path):
        return "your version is kept."
    if not successor and name not in current:
        return "your version is kept, but Tailhouse no longer has this model, and its models do not read it."
    if name in first_release()["no_longer_read"]:
        return "your version replaces Tailhouse's. The measures are now computed from its input, and not from it."
    return f"your version replaces Tailhouse's {successor or name}, which upgrades will no longer reach."
