"""Within the limits nothing gives NaN or a server error, and outside them nothing gives a server error."""

import functools
import re

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from dashboard.components.live import typical
from dashboard.components.scenario_fields import scenario_fields
from dashboard.state.edits import EDITS
from dashboard.state.presets import OPENING
from dashboard.state.state import AppState, View
from secrelay_core import Scenario
from secrelay_core.studies.typical import FEWEST_DRAWS, typical_range
from tests.dashboard.strategies import junk, states

pytestmark = pytest.mark.slow
# Shrinking a failure through whole pages would take five minutes.
seeded = settings(
    derandomize=True, deadline=None, suppress_health_check=list(HealthCheck), phases=[Phase.generate]
)
NAMES = sorted(
    {*EDITS, *Scenario.model_fields, *scenario_fields(AppState(scenario=OPENING))}
    | {f"view.{name}" for name in View.model_fields}
    | {"node.relay-99", "node.", "view", "gains.alice_relay", "nodes.relays", ""}
    | {"select", "toggle_heat", "toggle_graph", "toggle_pin", "several", "undo", "redo"}
)


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    """A band is drawn from its first ten draws just as from 200, so stop there."""
    monkeypatch.setattr(typical, "typical_range", functools.partial(typical_range, draws=FEWEST_DRAWS))
    monkeypatch.setattr(typical, "_FURTHEST", {})


def assert_all_numbers(figure):
    """A number that is not finite is sent as null, which lines alone use, as a break in both x and y."""
    for trace in figure["data"]:
        assert [x is None for x in trace["x"]] == [y is None for y in trace["y"]], trace["name"]
        assert trace.get("hoverinfo") == "skip" or None not in trace["x"], trace["name"]
    assert None not in figure["layout"]["xaxis"]["range"] + figure["layout"]["yaxis"]["range"]


@settings(seeded, max_examples=120)
@given(states)
def test_any_valid_state_is_drawn_and_explained(open_tab, state):
    tab = open_tab(query="s=tab", kept=state)
    assert not tab["notice-warning"]["is_open"]
    assert tab.rate >= 0
    assert bool(tab.text("zero-cause")) == (tab.rate == 0)
    for graph in ("power-graph", "matching-graph"):
        assert_all_numbers(tab.run(graph)["figure"])
    rate = tab.rate
    tab.run("proof-progress")
    assert tab["proof"]["data"]["proof"]["result"]["bound"] >= rate * (1 - 1e-9)
    tab.run("limit")
    assert not re.search(r"\b(nan|inf)\b", " ".join(map(tab.text, ("limit", "costs", "leak", "gap"))))
    tab.edit(("method", "gale-shapley")).run("pinned-progress")
    for _ in range(2):  # the curve, then the first of the band
        tab.run_once("rate-graph")
    if "stale" in tab["rate-graph-frame"]["className"]:  # a known Eve, at the map's end, cannot walk further
        assert tab.text("curve-note").startswith("Eve's position")
    else:
        assert_all_numbers(tab["rate-graph"]["figure"])


@settings(seeded, max_examples=300)
@given(states, st.lists(st.tuples(st.sampled_from(NAMES), junk), min_size=1, max_size=3))
def test_any_change_is_applied_or_refused(tab, state, changes):
    tab.set("state", data={**state, "page": "explore"})
    assert "in_flight" in tab.hold(*changes[0])
    tab.edit(*changes)
    assert tab.state.scenario.to_dict() == tab["state"]["data"]["scenario"]
    assert all(tab.refusals.values())
