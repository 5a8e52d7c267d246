"""`tailhouse report`: write the page whole or not at all."""

import tempfile
from pathlib import Path

import duckdb

from tailhouse.build import warehouse
from tailhouse.common.environment import warehouse_path
from tailhouse.errors import UserError
from tailhouse.report.page import render
from tailhouse.report.source import Source


def write_report(file: Path) -> None:
    if file.suffix.lower() not in (".html", ".htm") or file.is_dir():
        raise UserError(f"{file} is not the name of an HTML file. Give one that ends in .html, such as report.html.")
    with warehouse.connect(warehouse_path()) as connection:
        try:
            source = Source(connection)
            page = render(source)
        except duckdb.Error as error:
            cause = str(error).splitlines()[0]
            raise UserError(f"cannot report on {warehouse_path()}. {cause} Run `tailhouse build`.") from None
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".tailhouse-", dir=file.parent) as scratch:
            draft = Path(scratch, "draft")
            draft.write_bytes(page.encode())
            draft.replace(file)
    except OSError as error:
        raise UserError(f"cannot write {file}: {error.strerror}. Name a file in a folder you can write to.") from None
    print(f"Wrote {file} ({file.stat().st_size / 1e6:.1f} MB). Open it in a browser.")
    if source.unbuilt:
        print(f"Parts of it are empty, because the warehouse lacks {', '.join(sorted(source.unbuilt))}.")
        print("Run `tailhouse build` to add them.")
