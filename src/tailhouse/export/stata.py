"""Write Stata's format 118 (Stata 14 and later) in batches.

pandas' writer takes one data frame and cannot append. The daily panel has up to a hundred million rows, which do not
fit in memory as a data frame.
"""

import re
import struct
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from tailhouse.common.sql_text import identifier
from tailhouse.errors import UserError
from tailhouse.export.catalog import Column
from tailhouse.export.selection import Selection, as_text, is_number

DOUBLE, LONG, BYTE = 65526, 65528, 65530
MISSING = {DOUBLE: "pow(2, 1023)", LONG: "2147483621", BYTE: "101"}
STORAGE = {DOUBLE: "<f8", LONG: "<i4", BYTE: "i1"}
MAX_TEXT_BYTES, MAX_VARIABLES, NAME_LENGTH, LABEL_LENGTH = 2045, 32_767, 32, 80
RESERVED = re.compile(
    r"_(all|b|coef|cons|n|N|pi|pred|rc|se|skip)|byte|double|float|if|in|int|long|str(\d+|L)|using|with"
)


class Variable(NamedTuple):
    """`type_code` is one of the three above, or the width of text."""

    type_code: int
    display: str
    sql: str


def write_stata(selection: Selection, file: Path) -> None:
    if len(selection.columns) > MAX_VARIABLES:
        raise UserError(f"Stata holds at most {MAX_VARIABLES:,} variables. Export the long table.")
    variables = list(_variables(selection))
    names = variable_names(column.name for column in selection.columns)
    labels = [
        column.description if column.name == name else f"{column.name}: {column.description}"
        for column, name in zip(selection.columns, names, strict=True)
    ]
    descriptors = {
        "map": bytes(14 * 8),
        "variable_types": struct.pack(f"<{len(names)}H", *(variable.type_code for variable in variables)),
        "varnames": _padded(names, 129),
        "sortlist": bytes(2 * (len(names) + 1)),
        "formats": _padded((variable.display for variable in variables), 57),
        "value_label_names": bytes(129 * len(names)),
        "variable_labels": _padded((label[:LABEL_LENGTH] for label in labels), 321),
        "characteristics": b"",
    }
    sections: dict[str, Iterable[bytes]] = {tag: [content] for tag, content in descriptors.items()}
    with file.open("wb") as stream:
        stream.write(_header(selection))
        _write_sections(stream, sections | {"data": _records(selection, variables), "strls": [], "value_labels": []})


def variable_names(names: Iterable[str]) -> list[str]:
    """Distinct names that Stata allows, each as near its column's as may be."""
    taken: dict[str, None] = {}
    for name in names:
        plain = re.sub(r"\W", "_", name, flags=re.ASCII)
        stem = f"v_{plain}" if not plain or plain[0].isdigit() or RESERVED.fullmatch(plain) else plain
        candidate, copy = stem[:NAME_LENGTH], 1
        while candidate in taken:
            copy += 1
            candidate = f"{stem[: NAME_LENGTH - len(str(copy)) - 1]}_{copy}"
        taken[candidate] = None
    return list(taken)


def _variables(selection: Selection) -> Iterator[Variable]:
    """One pass finds the width of each text, and which dates are months."""
    [surveys] = selection.connection.sql(selection.query(["count(*)", *map(_survey, selection.columns)])).fetchall()
    for column, survey in zip(selection.columns, surveys[1:], strict=True):
        name = identifier(column.name)
        if column.type == "DATE":
            unit, display = ("month", "%tm") if survey and column.name.endswith("month") else ("day", "%td")
            yield _number(LONG, display, f"date_diff('{unit}', date '1960-01-01', {name})")
        elif column.type == "BOOLEAN":
            yield _number(BYTE, "%8.0g", f"{name}::tinyint")
        elif is_number(column):
            yield _number(DOUBLE, "%10.0g", f"if(isfinite({name}::double), {name}::double, null)")
        elif (width := survey or 1) <= MAX_TEXT_BYTES:
            yield Variable(width, f"%-{min(width, 40)}s", f"encode(coalesce({as_text(column)}, ''))")
        else:
            raise UserError(f"{column.name} has text of over {MAX_TEXT_BYTES:,} bytes. Export Parquet or CSV.")


def _survey(column: Column) -> str:
    if column.type == "DATE":
        return f"bool_and(day({identifier(column.name)}) = 1)"
    return "null" if is_number(column) else f"max(strlen({as_text(column)}))"


def _number(type_code: int, display: str, sql: str) -> Variable:
    return Variable(type_code, display, f"coalesce({sql}, {MISSING[type_code]})")


def _header(selection: Selection) -> bytes:
    title = f"{'SIMULATED: ' if selection.is_simulated else ''}Tailhouse {selection.table.name}"
    title = title[: LABEL_LENGTH - len(build := f", build {selection.build_id}")] + build
    label = title[:LABEL_LENGTH].encode()
    return (
        b"<stata_dta><header><release>118</release><byteorder>LSF</byteorder>"
        b"<K>%b</K><N>%b</N><label>%b</label><timestamp>\0</timestamp></header>"
    ) % (
        struct.pack("<H", len(selection.columns)),
        struct.pack("<Q", selection.row_count),
        struct.pack("<H", len(label)) + label,
    )


def _records(selection: Selection, variables: list[Variable]) -> Iterator[bytes]:
    layout = np.dtype([("", STORAGE.get(variable.type_code, f"S{variable.type_code}")) for variable in variables])
    for batch in selection.batches(variable.sql for variable in variables):
        records = np.empty(batch.num_rows, layout)
        for place, column in enumerate(batch.columns):
            records[f"f{place}"] = column.to_numpy(zero_copy_only=False)
        yield records.tobytes()


def _write_sections(stream: IO[bytes], sections: dict[str, Iterable[bytes]]) -> None:
    """Then go back to the first, the map, and fill in where each one starts."""
    offsets = [0]
    for tag, parts in sections.items():
        offsets.append(stream.tell())
        stream.write(f"<{tag}>".encode())
        stream.writelines(parts)
        stream.write(f"</{tag}>".encode())
    offsets.append(stream.tell())
    stream.write(b"</stata_dta>")
    offsets.append(stream.tell())
    stream.seek(offsets[1] + len("<map>"))
    stream.write(struct.pack("<14Q", *offsets))


def _padded(texts: Iterable[str], width: int) -> bytes:
    return b"".join(text.encode().ljust(width, b"\0") for text in texts)
