"""What edits do to Explore's state, settled or held."""

import json
import math
import re
from unittest.mock import Mock

import pytest

from dashboard.components.scenario_fields import scenario_fields
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC, Traffic
from dashboard.state.presets import OPENING, PRESETS
from dashboard.state.state import GRAPHS
from secrelay_core import solve
from secrelay_core.allocation.methods import METHODS


def held_rate(reply):
    return float(reply["props"]["secrecy-rate"]["data-value"])


@pytest.mark.slow
@pytest.mark.parametrize("held", [True, False])
@pytest.mark.parametrize("method", [name for name in METHODS if name != "optimal"])
def test_the_headline_and_the_powers_are_the_real_result(tab, method, held):
    reply = tab.edit(("method", method)).hold("node.relay-2", [0.7, 0.1])
    result = solve(tab.edit(("node.relay-2", [0.7, 0.1])).state.scenario, method)
    rate, figures = held_rate(reply), reply["sketches"]
    if not held:
        for graph in figures:
            tab.run_once(graph)
        rate, figures = tab.rate, {graph: tab[graph]["figure"] for graph in figures}
    assert rate == result.rate
    bars = {
        (relay, channel, height)
        for relay, trace in enumerate(figures["power-graph"]["data"], start=1)
        for channel, height in zip(trace["x"], trace["y"], strict=True)
    }
    assert bars == {
        (row.relay, row.channel, row.power if row.phase == 1 else -row.power)
        for row in result.to_frame().dropna().itertuples()
    }
    _, line, *_, now = figures["rate-graph"]["data"]
    assert (now["x"], now["y"]) == ([2.5], [result.rate])
    assert line["y"][line["x"].index(2.5)] == result.rate


def test_optimal_previews_with_local_search_and_says_so(tab):
    reply = tab.hold("method", "optimal")
    assert held_rate(reply) == solve(OPENING, "local-search").rate
    assert reply["props"]["method-note"]["children"] == "Preview by Local search"


def test_a_relay_has_one_colour_on_the_map_and_in_both_graphs(tab):
    reply = tab.hold("relays", 16)
    colours = [reply["map"]["nodes"][f"relay-{relay}"]["colour"] for relay in range(1, 17)]
    badges = next(trace for trace in reply["sketches"]["matching-graph"]["data"] if trace["name"] == "Relays")
    assert len(set(colours)) == 16
    assert [trace["marker"]["color"] for trace in reply["sketches"]["power-graph"]["data"]] == colours
    assert badges["marker"]["color"] == colours


def test_dragging_eve_sets_her_distance_from_the_nearest_sender_and_keeps_her_equipment(tab):
    assert tab.edit(("eve.antennas", "4"), ("node.eve", [-1.2, 0.9])).state.scenario.eve.distance == 1.5
    assert math.dist(tab.page_update["map"]["nodes"]["eve"]["at"], (-1.2, 0.9)) < 0.01
    eve = tab.edit(("eve.csi", "full")).state.scenario.eve
    assert math.dist(eve.position, (-1.2, 0.9)) < 0.01
    assert eve.antennas == tab.edit(("eve.csi", "partial")).state.scenario.eve.antennas == 4


@pytest.mark.parametrize("change", [("reset", None), ("preset", "opening")])
def test_a_fresh_start_puts_eve_back_as_well(tab, change):
    opening, subject = tab.state, tab.page_update["subject"]
    assert tab.edit(("node.eve", [3, 0]), change).state == opening
    assert tab.page_update["subject"] != subject


def test_relays_are_added_and_removed_from_one_to_sixteen(tab):
    assert len(set(tab.edit(*[("add_relay", None)] * 13).state.scenario.nodes.relays)) == 16
    assert "up to 16 relays" in tab.text("notice-refusal")
    tab.edit(("reset", None), ("select", "relay-2"), ("remove_relay", None))
    assert tab.state.scenario.nodes.relays == tuple(OPENING.nodes.relays[n] for n in (0, 2, 3))
    assert not tab["notice-refusal"]["is_open"]
    assert "at least one relay" in tab.edit(*[("remove_relay", None)] * 3).text("notice-refusal")


@pytest.mark.slow
@pytest.mark.parametrize("preset", PRESETS)
def test_every_field_has_a_control_that_takes_its_own_value(tab, preset):
    tab.edit(("preset", preset)).click("settings", "settings-panel")
    assert tab.rate > 0
    assert tab["field-preset"]["value"] == preset
    fields = scenario_fields(tab.state)
    values = {name: tab[field.id]["value"] for name, field in fields.items()}
    tab.edit(*((name, values[name]) for name in fields if fields[name].applies and name != "preset"))
    assert (tab.refusals, tab.state.scenario) == ({}, PRESETS[preset][1])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value", "said"),
    [
        ("error_rate", "7", "Codeword error rate must be a number from 10⁻³⁰ to 0.5, not “7”"),
        ("codeword_length", "12.5", "whole number"),
        ("codeword_length", "1.000", "could mean 1 or 1000"),
        ("channels", "257", "from 1 to 256"),
        ("channels", "many", "from 1 to 256"),
        ("eve.distance", "", "from 0 to 1,000,000, and cannot be empty"),
        ("node.bob", "1, 2, 3", "two numbers"),
        ("view.bandwidth", "-1", "One channel's width must be a number from 10⁻⁶"),
    ],
)
def test_a_bad_value_is_refused_in_the_pages_words_and_the_last_good_state_stays(tab, name, value, said):
    before = tab.state, tab.rate
    assert "props" not in tab.hold(name, value)
    assert said in tab.edit((name, value)).refusals[name]
    assert not re.search(r"null|''|e\+0", tab.refusals[name])
    assert (tab.state, tab.rate) == before


def test_a_length_with_a_thousands_separator_is_read_as_meant(tab):
    assert tab.edit(("codeword_length", "2,048")).state.scenario.codeword_length == 2048


def test_a_size_too_large_for_the_method_offers_a_faster_one_with_the_typed_value(tab):
    assert "Local search" in tab.edit(("relays", 16), ("channels", "256")).refusals["channels"]
    props = tab.page_update["props"]
    assert "value" not in props["field-channels"]
    offer = props["field-channels-error"]["children"][1]["props"]
    state = tab.edit((offer["data-edit"], offer["value"])).state
    assert (state.scenario.channels, state.method, tab.refusals) == (256, "local-search", {})


def test_a_zero_rate_is_explained(tab):
    assert tab.edit(("eve.distance", 0.3)).rate == 0
    assert "Eve hears" in tab.text("zero-cause")


@pytest.mark.parametrize(("presenter", "queue"), [("0", ""), ("1", "presenter")])
def test_a_presenters_drag_has_a_queue_of_its_own(tab, monkeypatch, presenter, queue):
    tab.edit(("view.presenter", presenter))
    monkeypatch.setattr(TRAFFIC, "live", Mock(wraps=TRAFFIC.live))
    assert held_rate(tab.hold("seed", OPENING.seed)) == solve(OPENING).rate
    TRAFFIC.live.assert_called_once_with(queue)


def test_a_crowd_still_gets_the_real_result(tab, monkeypatch):
    monkeypatch.setattr(Traffic, "crowded", True)
    reply = tab.hold("seed", OPENING.seed)
    assert "rate-graph" not in reply["sketches"]
    assert (held_rate(reply), reply["in_flight"]) == (solve(OPENING).rate, 1)


def test_an_overloaded_server_gives_the_same_headline_and_map_and_fades_every_graph(tab, monkeypatch):
    def faded(reply):
        return [reply["props"][f"{name}-graph-frame"]["className"] == "graph stale" for name in GRAPHS]

    whole = tab.hold("node.relay-1", [0.7, 0.1])
    monkeypatch.setattr(Traffic, "crowded", True)
    monkeypatch.setattr(Traffic, "overloaded", True)
    reply = tab.hold("node.relay-1", [0.7, 0.1])
    assert (held_rate(reply), reply["map"], reply["sketches"]) == (held_rate(whole), whole["map"], {})
    assert all(faded(reply))
    assert not any(faded(whole))


def test_an_edit_that_is_sent_again_counts_once(tab):
    tab.edit(("new_draw", None))
    tab.set("edits", data=[[1, "new_draw", None], [2, "new_draw", None]])
    tab.run("state")
    assert tab.state.scenario.seed == OPENING.seed + 2


def test_undo_and_redo_pass_through_every_step_and_leave_the_view_alone(tab):
    own = {"gains": {"alice_relay": [[1]], "relay_bob": [[2]]}}
    states = [tab.edit(("view.axis", "power")).state]
    for edit in [
        ("radio", True),
        ("node.eve", [90, 0]),
        ("toggle_pin", None),
        ("layout", "line"),
        ("open", own),
    ]:
        states.append(tab.edit(edit).state)
    assert [tab.edit(("undo", None)).state for _ in range(6)] == [*states[-2::-1], states[0]]
    assert (tab["undo"]["aria-disabled"], tab["redo"]["aria-disabled"]) == ("true", "false")
    assert [tab.edit(("redo", None)).state for _ in range(5)] == states[1:]


def test_the_history_keeps_the_latest_steps_that_fit(tab, monkeypatch):
    monkeypatch.setattr(page_limits, "UNDO_BYTES", 100)
    tab.edit(*[("new_draw", None)] * 20)
    assert 50 < len(json.dumps(tab["record"]["data"]["history"]["undo"])) < 130
    assert tab.edit(("undo", None)).state.scenario.seed == OPENING.seed + 19
