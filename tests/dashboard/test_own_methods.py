"""A user's own method on the pages: quick, slow and failing."""

import json
import sys
from urllib.parse import urlencode

import pytest

from dashboard.server import page_limits
from dashboard.state import own_methods
from dashboard.state.address import to_query
from dashboard.state.state import AppState
from secrelay_core import Scenario, solve, sweep
from tests.dashboard.tab import ROUTE
from tests.processes import fetch, serving

pytestmark = pytest.mark.slow

SCENARIO = Scenario(nodes={}, channels=4)
NAME, NOTE, AWAITED = "own-mine", "own-method", "own-answer-progress"
# One method, so that its processes start only once. The power budget chooses what it does.
SOURCE = """
import os, time

def mine(problem):
    budget = problem.budget[0]
    if budget == 2:
        return {}["<b>"]
    if budget == 3:
        return problem.gain.argmax(axis=1), problem.gain.max(axis=1) * 0 + 99
    while budget == 4 and not os.path.exists(__file__ + ".go"):
        time.sleep(0.01)
    while budget == 5:
        pass
    if budget == 6:
        os._exit(1)
    return problem.gain.argmin(axis=1), None
"""


def weakest(problem):
    return problem.gain.argmin(axis=1), None


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    (path := tmp_path_factory.mktemp("methods") / "student.py").write_text(SOURCE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "path", sys.path.copy())
        patch.setattr(own_methods, "_NAMES_USED", own_methods.Counter())
        own_methods.offer_from_files([f"{path}:mine"])
        yield path
    own_methods.withdraw(NAME)
    del sys.modules["student"]


@pytest.fixture
def opened(file, open_tab):
    def at(power=1, path="/", **fragment):
        state = AppState(scenario=SCENARIO.with_changes({"power": power}), method=NAME)
        return open_tab(path, to_query(state), urlencode(fragment))

    return at


def answered(tab):
    tab.run(AWAITED)
    return tab


def test_it_is_in_the_menus_and_the_page_shows_its_allocation_and_its_gap(opened, monkeypatch):
    tab = answered(opened())
    assert {"value": NAME, "label": "mine"} in tab["field-method"]["options"]
    rate, best = solve(SCENARIO, weakest).rate, solve(SCENARIO, "optimal").rate
    assert (tab.rate, tab.text("method-note")) == (rate, "by mine")
    assert "at least" in tab.text(NOTE)
    tab.run("proof-progress")
    tab.run("limit")
    assert tab.text(NOTE) == f"This is {100 * (1 - rate / best):.1f} % below the proven optimum."
    assert "Your method" in tab.text("costs")

    monkeypatch.setattr(page_limits, "OWN_METHOD_WAIT_SECONDS", 60)
    held = tab.hold("eve.distance", 3)["props"]
    assert (
        float(held["secrecy-rate"]["data-value"])
        == solve(SCENARIO.with_changes({"eve.distance": 3}), weakest).rate
    )


@pytest.mark.parametrize(
    ("power", "words"),
    [(2, "'mine' raised KeyError in student.py, line 7: '<b>'."), (3, "'mine' broke a rule on draw 0")],
)
def test_a_failure_is_explained_and_local_search_stands_in(opened, power, words):
    tab = answered(opened(power))
    assert words in tab.text(NOTE)
    assert tab.rate == solve(tab.state.scenario, "local-search").rate
    tab.run("limit")
    assert tab.text({"method-result": NAME}) == "failed"
    assert words in tab.text(NOTE)
    assert tab.run("rate-graph-frame")["className"] == "graph stale"


def test_the_page_answers_while_it_works_and_shows_its_result_later(opened, file):
    tab = opened(4)
    assert tab.text(NOTE) == "Waiting for 'mine'. Local search is shown in its place."
    assert tab.run_once(AWAITED)
    assert "Waiting" in tab.hold("eve.distance", 3)["props"][NOTE]["children"]
    file.with_suffix(".py.go").touch()
    assert answered(tab).rate == solve(tab.state.scenario, weakest).rate


def test_studies_runs_it_and_names_it_in_the_recipes(opened):
    choices = {"plot": "own", "draws": 3, "field1": "power", "values1": "1", "gale-shapley": "false"}
    tab = opened(path="/studies", **choices, **{NAME: "true"})
    (curve,) = (trace for trace in tab.run("study-graph")["figure"]["data"] if "customdata" in trace)
    assert curve["y"] == sweep(SCENARIO, methods=weakest, draws=3)["mean"].tolist()
    tab.click("for-paper", "paper-dialog")
    assert "--method student.py:mine" in tab.text("study-command")
    assert "from student import mine" in tab.text("study-python")
    tab.edit(("values1", "2")).run("study-graph")
    assert "KeyError" in tab.text("study-problem")


def test_an_endless_loop_and_a_crash_are_survived(opened, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(page_limits, "OWN_METHOD_SECONDS", 0.3)
        assert "'mine' was stopped, having taken more than 0.3 s." in answered(opened(5)).text(NOTE)
    assert "'mine' crashed" in answered(opened(6)).text(NOTE)


def test_an_address_cannot_name_code(open_tab, tmp_path):
    (path := tmp_path / "planted.py").write_text("open(__file__ + '.ran', 'w')\ndef f(problem): pass")
    query = to_query(AppState(scenario=SCENARIO))
    assert open_tab("/", f"{query}&method={path}:f").state.method == "gale-shapley"
    assert "method" in open_tab("/", query).edit(("method", f"{path}:f")).refusals
    absent = open_tab("/", f"{query}&method=own-{path}:f").state
    assert (absent.scenario, absent.method) == (SCENARIO, "local-search")
    assert not path.with_suffix(".py.ran").exists()


def test_the_command_offers_it_and_stops_cleanly_while_it_works(file):
    command = [sys.executable, "-m", "dashboard.cli.serve", "--port", "0", "--no-browser"]
    with serving([*command, "--method", f"{file}:mine"]) as (process, address):
        query = to_query(AppState(scenario=SCENARIO.with_changes({"power": 5}), method=NAME))
        opening = {"id": "opening", "property": "data", "value": {"query": query}}
        body = {
            "output": "page.children",
            "outputs": {"id": "page", "property": "children"},
            "inputs": [opening],
        }
        assert "Waiting for 'mine'" in fetch(address + ROUTE, json.dumps(body).encode())
        process.terminate()
        said = process.stdout.read()  # this ends once its children have gone too
    assert "Warning" not in said and "Traceback" not in said
