"""Say why a sheet fits no layout: the roles that were found, those that were not, and the lines that declare them."""

from collections.abc import Sequence

from tailhouse.readers.contents import date_columns
from tailhouse.readers.files.dates import is_sure_date
from tailhouse.readers.files.declaration import UndeclaredError, yaml_text
from tailhouse.readers.files.sheets import Header, Sheet
from tailhouse.readers.layout import Layout
from tailhouse.readers.vocabulary import ROLES

# The roles that files.yml can give a whole file, in place of a column.
FOR_THE_WHOLE_FILE = {"date": "date: <as YYYY-MM-DD>", "ticker": "asset: <its ticker>", "tenor": "tenor: <such as 5Y>"}
MOST_LABELS = 12


def no_layout(sheet: Sheet | None, member: str, folder: str, layouts: Sequence[Layout]) -> UndeclaredError:
    """The error for a sheet that none of its folder's layouts can read."""
    headers = list(sheet.headers()) if sheet else []
    start = ", ".join(headers[0].labels)[:120] if headers else ""
    findings, lines = _findings(sheet, headers, layouts) if sheet and headers else ("", [])
    return UndeclaredError(
        f"no table of a known layout was found{member}; it starts with {start!r}. {findings}"
        f"Move it out of the data folder, or save it in a layout that {folder}/ accepts:"
        + "".join(f"\n  {layout.name}: {layout.expects}" for layout in layouts),
        *(lines or ["skip: true"]),
    )


def _findings(sheet: Sheet, headers: list[Header], layouts: Sequence[Layout]) -> tuple[str, list[str]]:
    if any(map(is_sure_date, headers[0].labels)) and sheet.table_header is None:
        return "It has no header. ", [f"header: <a list of {len(headers[0].labels)} names, such as [date, close]>"]
    header = max([sheet.table_header or headers[0], *headers], key=lambda one: len(_roles_in(one)))
    found, dated = _roles_in(header), date_columns(sheet, header)
    if "date" not in found and len(dated) == 1:
        found = {"date": dated[0], **found}
    known = {*found, *sheet.constants}
    needs = [layout.roles for layout in layouts if layout.roles] or [("date",)]
    lacking = min(([role for role in roles if role not in known] for roles in needs), key=len)
    listed = ", ".join(f"{role} ({header.labels[place]!r})" for role, place in found.items()) or "none"
    findings = f"Roles found: {listed}. " + f"Not found: {', '.join(lacking)}. " * bool(lacking)
    free = [label or str(place + 1) for place, label in enumerate(header.labels) if place not in found.values()]
    is_whole = {role: role in FOR_THE_WHOLE_FILE and len(free) < len(lacking) for role in lacking}
    choice = yaml_text(free[0] if len(free) == 1 else f"<one of: {', '.join(free[:MOST_LABELS])}>")
    columns = [f"  {role}: {choice}" for role in lacking if free and not is_whole[role]]
    whole = [FOR_THE_WHOLE_FILE[role] for role in lacking if is_whole[role]]
    return findings, [*["columns:"] * bool(columns), *columns, *whole]


def _roles_in(header: Header) -> dict[str, int]:
    return {role: place for role, names in ROLES.items() if (place := header.position(*names)) is not None}
