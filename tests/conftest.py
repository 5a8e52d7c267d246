import os
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

from harness import Warehouse, load_raw, write_files

# No test, nor any command that one starts, can reach a publisher or WRDS, or meet the developer's own logins.
for name in [name for name in os.environ if name.startswith(("PG", "TAILHOUSE_URL_", "TAILHOUSE_MIRROR"))]:
    del os.environ[name]
os.environ.update(TAILHOUSE_LOOPBACK_ONLY="1", PGPASSFILE=str(Path(__file__).with_name("no.pgpass")))

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


LONGEST_FILES = ("test_commands.py", "test_real_time.py", "test_upgrade.py")


def pytest_collection_modifyitems(items):
    """Keep the workers busy: one builds the real warehouse at once, and the others need it only at the end."""
    on_real_data = sorted({item.path for item in items if "real" in item.fixturenames})

    def turn(item):
        if item.path in on_real_data:
            return 0 if item.path == on_real_data[0] else 3
        return 1 if item.path.name in LONGEST_FILES else 2

    items.sort(key=turn)


@pytest.fixture(scope="session")
def reference():
    """The folder that holds `data/`, `samples/` and `reference/`."""
    if not (folder := os.environ.get("TAILHOUSE_REFERENCE")):
        pytest.skip("needs real data: set TAILHOUSE_REFERENCE")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """build({path: content}, "+some_model") runs dbt on a new data folder, and gives its Warehouse."""

    def run(files, select=None, variables=None, **options):
        folder = tmp_path_factory.mktemp("warehouse")
        return Warehouse(folder, write_files(folder / "data", files), **options).run(select, variables)

    return run


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """read({path: content}) runs only the readers, and gives a connection to the raw tables."""
    return lambda files: load_raw(write_files(tmp_path_factory.mktemp("data"), files))


def _built_once(name, data, tmp_path_factory):
    """A whole warehouse, shared by every test and pytest worker. Read it; change only a `with_planted` copy."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder = Path(os.environ.get("TAILHOUSE_TEST_CACHE") or shared).resolve() / name
    folder.mkdir(parents=True, exist_ok=True)
    built, done = Warehouse(folder, data), shared / f"{name}.done"
    with FileLock(folder / "lock"):
        if not done.exists():
            command = "run" if built.path.exists() else "build"
            built.run(os.environ.get("TAILHOUSE_TEST_SELECT"), command=command, extra=["--indirect-selection=cautious"])
            done.touch()
    return built


@pytest.fixture(scope="session")
def real(reference, tmp_path_factory):
    return _built_once("real", reference / "data", tmp_path_factory)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    return _built_once("demo", None, tmp_path_factory)
