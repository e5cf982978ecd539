"""The option ``--quick``, which leaves out the browser tests and those that are marked as slow."""

from pathlib import Path

BROWSER_TESTS = Path(__file__).parent / "browser"


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the browser tests and the slow ones")


def pytest_ignore_collect(collection_path, config):
    return (config.getoption("quick") and collection_path == BROWSER_TESTS) or None


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
