import json
import re

import numpy as np
import pytest

from dashboard.pages.algorithm import playback
from dashboard.pages.algorithm.state import EXAMPLE, LOCKSTEP
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.address import to_query
from dashboard.state.presets import OFFICE, OPENING
from dashboard.state.state import AppState
from secrelay_core import Scenario, solve
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.trace import PROCEDURES, Kind, record, replay
from tests.dashboard.tab import Refused

LARGEST = {"line": {"relays": 16}, "channels": 256}


@pytest.fixture
def open_run(open_tab):
    def opened(scenario, method="gale-shapley", step=0):
        query = to_query(AppState(scenario=scenario, method="local-search"))
        return open_tab("/algorithm", query, f"network=own&method={method}&step={step}")

    return opened


def step_of(tab):
    return int(tab["tables"]["data-step"])


def every_step(tab):
    """The properties of each step, as a held slider shows them."""
    last = step_of(tab.edit(("move", "last")))
    return [tab.hold("step", step)["props"] for step in range(last + 1)]


def cells(props, scenario, key="children", name="run"):
    """One property of every cell, by phase, relay and channel."""
    shape = (2, scenario.relay_count, scenario.channel_count)
    found = [props["{}-{}-r{}-{}".format(name, *place)][key] for place in np.ndindex(shape)]
    return np.array(found, object).reshape(shape)


def numbers(texts):
    return np.array([float(text.strip() or "nan") for text in np.ravel(texts)]).reshape(np.shape(texts))


def words(props):
    return f"{props['step-title']['children']}. {props['step-why']['children']}".replace("\xa0", " ")


def assert_shows(tab, name, scenario, result):
    for rates, phase in zip(
        numbers(cells(tab.props, scenario, name=name)), (result.phase1, result.phase2), strict=True
    ):
        assert np.nansum(rates, axis=0) == pytest.approx(phase.rate, abs=0.005)
        assert [None if np.isnan(c).all() else np.nanargmax(c) + 1 for c in rates.T] == list(phase.relay)


@pytest.mark.slow
@pytest.mark.parametrize("method", PROCEDURES)
def test_every_step_shows_the_solvers_offers_and_the_last_its_result(open_run, method):
    tab, context = open_run(OPENING, method), SolveContext(OPENING)
    *shown, _ = every_step(tab)
    for props, step in zip(shown, replay(context, record(context, method), range(len(shown))), strict=True):
        np.testing.assert_allclose(numbers(cells(props, OPENING)), step.offers, atol=0.005)
    assert float(tab["tables"]["data-rate"]) == solve(OPENING, method).rate
    assert_shows(tab, "run", OPENING, solve(OPENING, method))


def test_the_example_shows_a_tie_a_restart_that_matters_and_a_gap_to_the_optimum(open_tab):
    tab, phase_1_outcomes = open_tab("/algorithm"), set()
    shown = every_step(tab)
    for props in shown:
        offers = cells(props, EXAMPLE)
        for phase, relay, channel in np.argwhere(cells(props, EXAMPLE, "className") == "offer rejected"):
            bid = offers[phase, relay, channel]
            title = f"Phase {phase + 1}: relay {relay + 1} is rejected from channel {channel + 1}"
            assert words(props).startswith(f"{title}. It offers {'nothing' if bid == '0' else bid}")
            if phase == 1:
                phase_1_outcomes.add((offers[0] == "").tobytes())
    assert len(phase_1_outcomes) > 1
    for phrase in ("lowest gain", "Phase 1 starts again", "need not start again", "Powers are trimmed"):
        assert phrase in " ".join(map(words, shown))

    assert tab.text("optimum-heading") == "Proving the optimum…"
    tab.run("optimum-progress")
    best, rate = solve(EXAMPLE, "optimal"), solve(EXAMPLE).rate
    assert best.rate > 1.05 * rate
    assert tab.text("optimum-heading") == f"The optimum: {best.rate:.2f} b/s/Hz"
    assert f"{100 * (1 - rate / best.rate):.1f} % below the proven" in tab.text("shortfall")
    assert_shows(tab, "optimum", EXAMPLE, best)
    assert tab.edit(("move", "back")).edit(("move", "last"))["optimum-wanted"]["data"] is None


def test_a_tie_shows_the_gains_that_break_it(open_tab):
    context, ties = SolveContext(EXAMPLE), 0
    *shown, _ = every_step(open_tab("/algorithm"))
    for props, step in zip(
        shown, replay(context, record(context, "gale-shapley"), range(len(shown))), strict=True
    ):
        gains = {place: text for place, text in np.ndenumerate(cells(props, EXAMPLE, "data-gain")) if text}
        tie = re.search(r"of (\d+) equally low offers in this phase", words(props))
        assert len(gains) == (int(tie[1]) if tie else 0)
        if tie:
            ties, rejected = ties + 1, step.event[1:]
            decibels = {place: float(text[:-3].replace("−", "-")) for place, text in gains.items()}
            for place, value in decibels.items():
                assert value == pytest.approx(10 * np.log10(context.problem.gain[place]), abs=0.05)
                assert step.offers[place] == step.offers[rejected]
                assert place == rejected or value > decibels[rejected]
            assert f"the lowest gain, {gains[rejected]} (the next is " in words(props)
    assert ties > 1


@pytest.mark.parametrize(
    ("scenario", "phrase"),
    [
        ({"line": {"relays": 1}}, "no rival"),
        ({"power": [0, 1], "channels": 2}, "no power is spent"),
        ({"gains": {"alice_relay": [[4, 4]] * 2, "relay_bob": [[4, 4]] * 2}}, "gains tie too, at 6.0 dB"),
        ({"gains": {"alice_relay": [[0, 4], [1e-9, 5]], "relay_bob": [[4, 3]] * 2}}, "lowest gain, −∞ dB"),
    ],
)
def test_degenerate_networks_are_explained(open_run, scenario, phrase):
    tab = open_run(scenario)
    assert any(phrase in words(props) for props in every_step(tab))
    tab.run("optimum-progress")
    assert tab.text("optimum-heading").startswith("The optimum")


def test_the_users_labels_and_units_are_used(open_run):
    labels = {"relay_labels": ["<b>roof", "mast"], "channel_labels": ["-26", "26"]}
    tab = open_run(
        {"gains": {"alice_relay": [[9, 4], [5, 7]], "relay_bob": [[4, 8], [6, 3]], **labels}}, step=1
    )
    assert re.fullmatch(
        r"Phase 1: relay (<b>roof|mast) is rejected from channel -?26", tab.text("step-title")
    )
    assert re.match(r"Channel-2626Can carry1 · <b>roof.*2 · mast", tab.text("run-0-table"))
    assert "Mbit/s" in open_run(OFFICE, LOCKSTEP, step=10**6).text("step-title")


def test_a_large_network_has_one_cell_for_each_row(open_run):
    scenario = Scenario.from_dict({"line": {"relays": 9}, "channels": 20})
    tab, context = open_run(scenario, LOCKSTEP, step=200), SolveContext(scenario)
    step = next(replay(context, record(context, LOCKSTEP), range(200, 201)))
    rows = [[tab.text(f"run-{phase}-r{relay}-0").split("\n") for relay in range(9)] for phase in range(2)]
    np.testing.assert_allclose(numbers(rows), step.offers, atol=0.005)
    kind, phase, relay, channel = step.event
    row = tab[f"run-{phase}-r{relay}-0"]
    assert (kind, row["className"], row["style"]["--rejected"]) == (
        Kind.REJECT,
        "strip has-rejected",
        str(channel),
    )


def test_the_largest_network_comes_in_small_replies_and_an_unfinished_proof_says_so(open_run, monkeypatch):
    tab = open_run(LARGEST, LOCKSTEP).edit(("step", "5,000"))
    assert tab.text("position").startswith(f"Step 5,000 of {2 * 15 * 256 + 2:,}")
    assert len(json.dumps(tab.page_update)) < 150_000
    monkeypatch.setattr(page_limits, "PAGE_PROOF_SECONDS", 0.001)
    tab.edit(("move", "last")).run("optimum-progress")
    assert tab.text("optimum-heading").startswith("The best found in time")
    assert "did not finish" in tab.text("shortfall")


def test_a_network_that_is_too_large_says_so_and_offers_lockstep(open_run):
    tab = open_run(LARGEST).edit(("play", None), ("move", "last"))
    assert "Choose lockstep" in tab.text("no-run-reason")
    assert (tab["no-run"]["hidden"], tab[f"choose-{LOCKSTEP}"]["hidden"]) == (False, False)
    assert tab["playback-timer"]["disabled"]
    assert tab.edit(("network", "example"))["no-run"]["hidden"]


@pytest.mark.parametrize(
    ("name", "value", "phrase"),
    [
        ("method", "optimal", "is not known"),
        ("step", "1000", "from 0 to 54"),
        ("step", "-1", "whole number"),
        ("speed", "3", "is not known"),
        ("move", "sideways", "is not known"),
        ("tick", "x", "whole number"),
    ],
)
def test_bad_edits_are_refused_with_the_cause(open_tab, name, value, phrase):
    tab = open_tab("/algorithm", "", "step=3").edit((name, value))
    assert phrase in tab.refusals[name]
    assert tab.page_update["fragment"] == "network=example&method=gale-shapley&step=3"


def test_the_pages_limits_hold(open_tab):
    tab = open_tab("/algorithm")
    tab["state"]["data"]["scenario"] = {"channels": 257}
    with pytest.raises(Refused, match="up to 256 channels"):
        tab.edit(("network", "own"))


@pytest.mark.parametrize(("asked", "step"), [("12", 12), ("12.7", 12), ("999999", 54), ("-3", 0), ("x", 0)])
def test_the_address_opens_the_nearest_step(open_tab, asked, step):
    assert open_tab("/algorithm", "", f"step={asked}").page_update["fragment"].endswith(f"step={step}")


@pytest.mark.parametrize(
    ("speed", "motion", "seconds", "stride", "wait"),
    [
        ("0.5", "full-motion", 2.1, 1, 1900),
        ("4", "full-motion", 0.9, 1, 30),
        ("20", "full-motion", 0.2, 4, 30),
        ("20", "full-motion", 60, 20, 30),
        ("20", "reduced-motion", 0.5, 10, 500),
    ],
)
def test_playing_keeps_time(open_tab, monkeypatch, speed, motion, seconds, stride, wait):
    monkeypatch.setattr(playback, "time", lambda: 100.0)
    tab = open_tab("/algorithm").edit(("speed", speed), ("play", motion))
    timer = tab["playback-timer"]
    assert (step_of(tab), timer["disabled"], timer["max_intervals"]) == (1, False, 1)
    monkeypatch.setattr(playback, "time", lambda: 100.0 + seconds)
    tab.set("playback-timer", n_intervals=1)
    tab.run("playback-tick")
    assert (step_of(tab), timer["interval"], timer["max_intervals"]) == (1 + stride, wait, 2)
    tab.edit(("play", motion), ("tick", 2))  # the timer fires just after a pause
    assert (step_of(tab), timer["disabled"], timer["max_intervals"]) == (1 + stride, True, 3)


@pytest.mark.slow
def test_proofs_wait_their_turn(open_tab):
    example = open_tab("/algorithm", "", "step=54")
    with TRAFFIC.optional("proofs"):
        assert example.run_once("optimum-progress")
