"""The README and the docs hang together."""

import re
from urllib.parse import unquote, urlsplit

import pytest

from commands import PAGES
from harness import PROJECT


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and anchor of each relative link or image."""
    text = re.sub(r"`[^`]*`", "", prose(page))
    targets = map(urlsplit, re.findall(r"""(?:\]\(|(?:src|href)=["'])([^)\s"']+)""", text))
    return [
        ((page.parent / unquote(target.path or page.name)).resolve(), unquote(target.fragment))
        for target in targets
        if not target.scheme
    ]


def broken_links(page):
    return [
        (file.name, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file))
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(PROJECT).as_posix())
def test_every_link_anchor_and_image_resolves(page):
    assert broken_links(page) == []


def test_every_image_is_shown():
    shown = {file for page in PAGES for file, _ in links(page)}
    assert [image.name for image in (PROJECT / "docs/images").iterdir() if image.resolve() not in shown] == []


def test_a_broken_link_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# It's here\n[a](#its-here) [b](page.md#gone) ![c](gone.png) [d](https://example.org) `[e](code.md)`\n"
        "```sh\n# gone\n```\n"
    )
    assert broken_links(page) == [("page.md", "gone"), ("gone.png", "")]
