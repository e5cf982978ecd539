"""Files and links saved by each released format open whole, with their results. Never regenerate these."""

import json
from pathlib import Path

import pytest

from dashboard.state.address import from_query
from secrelay_core import read_gains, read_scenario, solve
from secrelay_core.model.scenario import FORMAT_VERSION

FOLDERS = [Path(__file__).with_name(f"v{version}") for version in range(1, FORMAT_VERSION + 1)]


def cases(kind):
    return [
        pytest.param(folder, name, expected, id=f"{folder.name}-{name[:24]}")
        for folder in FOLDERS
        for name, expected in json.loads((folder / f"expected-{kind}.json").read_bytes()).items()
    ]


def assert_holds(actual, saved, place=""):
    """All that was saved is there. A later release may add fields, and raise the version."""
    if isinstance(saved, dict):
        for name in saved.keys() - {"version"}:
            assert_holds(actual[name], saved[name], f"{place}.{name}")
    elif isinstance(saved, list):
        for index, pair in enumerate(zip(actual, saved, strict=True)):
            assert_holds(*pair, f"{place}.{index}")
    else:
        assert actual == (pytest.approx(saved, rel=1e-5) if isinstance(saved, float) else saved), place


@pytest.mark.parametrize(("folder", "name", "expected"), cases("files"))
def test_a_saved_file_opens_with_its_result(folder, name, expected):
    scenario = (read_gains if name.endswith(".csv") else read_scenario)(folder / name)
    assert_holds(scenario.to_dict(), expected["scenario"])
    assert_holds(solve(scenario).to_dict(), expected["result"])
    assert solve(scenario, "optimal").rate == pytest.approx(expected["optimum"], rel=2e-4)


@pytest.mark.parametrize(("folder", "query", "expected"), cases("links"))
def test_a_saved_link_opens_with_its_result(folder, query, expected):
    state = from_query(query)
    assert_holds(state.to_dict(), expected["state"])
    assert_holds(solve(state.scenario, state.method).to_dict(), expected["result"])
