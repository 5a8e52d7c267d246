"""Write docs/settings.md from the declarations in the code. `make settings` runs this."""

from pathlib import Path

from tailhouse.build.settings import SETTINGS
from tailhouse.common.environment import VARIABLES

PAGE = Path(__file__).with_suffix(".md")
TEMPLATE = """<!-- `make settings` writes this page. Edit src/tailhouse/build/settings.py instead. -->
# Settings

Give a setting to one build with `--vars '{{effort: paper}}'`, which `tailhouse build` and `dbt run` both take. To keep
it, put it under `vars` in [your project's](project.md) `dbt_project.yml`.

Every setting is checked before any work starts. A name that is not listed here is refused, unless one of your own
models reads it with `var()`.

| setting | accepts | default | meaning |
| --- | --- | --- | --- |
{settings}

Two more variables add your own models to Tailhouse's tables: [`measure_sources`](architecture.md#adding-a-measure) and
[`scorecard_sources`](evidence/scorecard.md#adding-a-figure).

## Environment variables

| variable | default | meaning |
| --- | --- | --- |
{variables}

`tailhouse fetch` has [variables of its own](fetch.md).
"""


def page() -> str:
    settings = (f"| `{name}` | {one.kind} | {_shown(one.default)} | {one.meaning} |" for name, one in SETTINGS.items())
    variables = (f"| `{name}` | {one.default} | {one.meaning} |" for name, one in VARIABLES.items())
    return TEMPLATE.format(settings="\n".join(settings), variables="\n".join(variables))


def _shown(default: object) -> str:
    if default is None:
        return "unset"
    return f"`{str(default).lower() if isinstance(default, bool) else default}`".replace("'", "")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
