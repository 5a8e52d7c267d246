"""A stored estimate goes out of date when the code behind it changes, and only then."""

import pytest

from harness import write_files
from tailhouse.common import code_digest

MODULES = {
    "room/__init__.py": "",
    "room/top.py": "from . import near\nfrom ..far import rate\nfrom tailhouse.errors import UserError\n",
    "room/near.py": 'def scale():\n    """One."""\n    from tailhouse.late import one\n    return one\n',
    "far.py": "rate = 1\n",
    "late.py": "one = 1\n",
    "errors.py": "class UserError(Exception): ...\n",
    "unused.py": "other = 1\n",
}


@pytest.mark.parametrize(
    ("change", "is_stale"),
    [
        ({"far.py": "rate = 2\n"}, True),
        ({"late.py": "one = 2\n"}, True),
        ({"room/near.py": MODULES["room/near.py"].replace("return one", "return -one")}, True),
        ({"room/near.py": MODULES["room/near.py"].replace("One.", "Unity.")}, False),
        ({"far.py": "# A comment.\nrate = (\n    1\n)\n"}, False),
        ({"errors.py": "class UserError(ValueError): ...\n"}, False),
        ({"unused.py": "other = 2\n"}, False),
    ],
)
def test_only_a_change_of_reachable_code_changes_the_digest(tmp_path, monkeypatch, change, is_stale):
    def digest(folder, modules):
        monkeypatch.setattr(code_digest, "PACKAGE", write_files(tmp_path / folder / "tailhouse", modules))
        return code_digest.imports_digest("from tailhouse.room.top import rate")

    assert (digest("before", MODULES) != digest("after", MODULES | change)) == is_stale
