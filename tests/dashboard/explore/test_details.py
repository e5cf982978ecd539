"""What Explore works out once the state has settled."""

import math

import numpy as np
import pytest

from dashboard.components.live import curve
from dashboard.components.live.sentences import gap_sentence
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.presets import OFFICE, OPENING
from secrelay_core import solve, sweep
from secrelay_core.allocation.methods import METHODS
from tests.dashboard.tab import Refused


def curves_of(figure):
    return {line["name"]: dict(zip(line["x"], line["y"], strict=True)) for line in figure["data"]}


def test_the_strip_has_every_methods_own_rate(tab):
    def strip():
        tab.run("limit")
        return {name: tab.text({"method-result": name}) for name in METHODS}

    rates = {name: f"{solve(OPENING, name).rate:.2f}" for name in METHODS}
    assert strip() == rates | {"optimal": "…"}
    tab.run("proof-progress")
    assert strip() == rates


def test_the_folded_list_has_the_chosen_method_the_best_and_a_baseline(tab):
    def featured():
        tab.run("limit")
        return {name for name in METHODS if tab[{"method-row": name}]["className"] == "featured"}

    tab.edit(("method", "water-filling"))
    assert featured() == {"water-filling", "optimal", "uniform"}
    tab.run("proof-progress")
    assert featured() == {"water-filling", "optimal", "uniform"}
    tab.edit(("method", "uniform"))
    assert featured() == {"uniform", "optimal", "gale-shapley"}


def test_a_likely_leak_is_marked_to_stay_on_view(tab):
    def marked(*edits):
        tab.edit(*edits).run("limit")
        return tab["leak"]["children"]["props"]["className"] == "likely"

    assert not marked()
    assert marked(("eve.outage", 0.01))
    assert not marked(("eve.csi", "full"))


def test_a_rate_is_said_to_be_summed_over_the_channels(tab):
    assert tab.edit(("preset", "office")).text("summed") == "summed over the 48 channels"
    assert tab.edit(("channels", 1)).text("summed") == "on one channel"


@pytest.mark.parametrize(
    ("changes", "start"),
    [
        ({"eve.distance": 1.6}, "Eve limits"),
        ({"eve.distance": 900, "constellation": "bpsk", "snr_db": 20}, "The constellation limits"),
        ({"eve.distance": 900, "codeword_length": 32}, "Short codewords limit"),
        ({"eve.distance": 900, "power.1": 50}, "Signal strength limits the rate: the hop to Bob"),
        ({"power.1": 0}, "No secret gets through: a power budget is zero"),
    ],
)
def test_the_sentence_names_what_limits_the_rate(tab, changes, start):
    tab.edit(*changes.items()).run("limit")
    assert tab.text("limit").startswith(start)


def test_the_proof_says_how_far_the_shown_rate_is_from_the_optimum(tab):
    best = solve(OPENING, "optimal").rate
    tab.run("proof-progress")
    assert (
        tab.run("gap")["children"] == f"This is {100 * (1 - tab.rate / best):.1f} % below the proven optimum."
    )
    tab.edit(("method", "optimal")).run("proof-progress")
    assert tab.rate == pytest.approx(best)
    assert tab.text("method-note") == "proved optimal"
    assert tab.edit(("seed", 1)).text("method-note") == "Preview by Local search"


@pytest.mark.slow
def test_a_proof_holds_up_the_next_proof_but_never_a_drag(tab):
    with TRAFFIC.optional("proofs"):
        assert tab.run_once("proof-progress")
        assert tab.hold("seed", 1)["map"]
    assert "data" not in tab["proof"]


def test_an_unfinished_proof_speaks_of_the_bound():
    said = gap_sentence(OPENING, 9, 9.5, 10, proving=False)
    assert said.startswith("At most 10.0 % below the optimum (bound 10.00)")
    large = OPENING.with_changes({"line": {"relays": 16}, "channels": 1024})
    assert gap_sentence(large, 9, 9.5, 10, proving=False).endswith("too large for a proof.")


def test_an_infeasible_allocation_is_not_explained(tab):
    tab.run("proof-progress")
    power = tab["proof"]["data"]["proof"]["result"]["power"]
    power[0] = [2 * each for each in power[0]]
    with pytest.raises(Refused, match="budget"):
        tab.run("limit")


def test_the_settled_curve_is_exact_and_the_pinned_one_stays_with_its_own_point(tab):
    tab.edit(("toggle_pin", None), ("constellation", "qpsk"), ("eve.distance", 3), ("node.relay-3", [0.8, 0]))
    tab.run("pinned-progress")
    tab.set("banded", data=False)
    tab.run("rate-graph")
    curves, pinned = curves_of(tab["rate-graph"]["figure"]), solve(OPENING).rate
    assert curves["A"][4] == solve(OPENING.with_changes({"eve.distance": 4})).rate
    assert curves["A itself"] == {2.5: pinned}
    assert curves["This draw"][4] == solve(tab.state.scenario.with_changes({"eve.distance": 4})).rate
    assert tab.text("curve-note") == "For this fading draw, not an average."
    against = tab.text("against-pinned")
    assert against.replace("−", "-").startswith(f"{tab.rate - pinned:+.2f} b/s/Hz")
    assert against.startswith(tab.text("pinned-difference"))
    assert against.endswith("Constellation 16-QAM → QPSK; Relay 3 moved.")


@pytest.fixture
def all_draws(monkeypatch):
    """The band gets all its draws, however slow the machine is."""
    monkeypatch.setattr(page_limits, "BAND_SECONDS", math.inf)


@pytest.mark.slow
@pytest.mark.parametrize("quick_seconds", [0, math.inf], ids=["after the curve", "with the curve"])
def test_the_band_is_that_of_a_sweep_over_the_same_draws(tab, all_draws, monkeypatch, quick_seconds):
    monkeypatch.setattr(curve, "_QUICK_SECONDS", quick_seconds)
    curves = curves_of(tab.run("rate-graph")["figure"])
    rates = sweep(OPENING, {"eve.distance": [2.5]}, draws=200, per_draw=True)["rate"]
    low, high = np.percentile(rates, (10, 90))
    band = tab["rate-graph"]["figure"]["data"][0]
    assert curves["Mean"][2.5] == pytest.approx(rates.mean(), rel=1e-4)
    assert [y for x, y in zip(band["x"], band["y"], strict=True) if x == 2.5] == pytest.approx(
        [low, high], rel=1e-4
    )
    said = f"Mean of 200 draws: {rates.mean():.1f}Middle 80 %: {low:.1f} to {high:.1f}"
    assert tab.text("typical-range") == said


@pytest.mark.slow
def test_a_second_visitor_gets_the_whole_band_at_once_and_never_a_browsers_own_rates(open_tab, all_draws):
    first, second, third = (open_tab().edit(("seed", 4242)) for _ in range(3))
    first.run("rate-graph")
    said, progress = first.text("typical-range"), first["curve-progress"]["data"]
    rates = progress["carry"]["typical"]["rates"]
    rates[:] = [[77.0] * 199 for _ in rates]
    progress["carry"]["spent"] += 0.5
    second.set("curve-progress", data=progress)
    second.run("rate-graph")
    assert "77" in second.text("typical-range")
    while not third.text("typical-range"):
        third.run_once("rate-graph")
    assert third.text("typical-range") == said
    assert said.startswith("Mean of 200")


def test_a_new_scenario_brings_sketches_of_the_graphs_that_follow(tab):
    sketches = tab.edit(("constellation", "qpsk"))["page-update"]["data"]["sketches"]
    for graph in ("power-graph", "matching-graph"):
        assert sketches[graph]["data"] == tab.run(graph)["figure"]["data"]
    assert "sketches" not in tab.edit(("view.presenter", True))["page-update"]["data"]


def test_a_radio_puts_the_page_in_its_units(tab):
    rate = solve(OFFICE).rate
    tab.set("banded", data=False)
    tab.edit(("preset", "office")).run("rate-graph")
    assert tab.rate == rate
    assert [tab.text(part) for part in ("secrecy-rate", "rate-unit", "throughput")] == [
        f"{0.3125 * rate:.3g}",
        "Mbit/s",
        f"{rate:.2f} b/s/Hz",
    ]
    assert tab.text("field-codeword_length-note") == "(3.28 ms)"
    curve = tab["rate-graph"]["figure"]
    assert curves_of(curve)["Now"] == {25: pytest.approx(0.3125 * rate)}
    assert curve["layout"]["xaxis"]["title"]["text"] == "Eve's distance (m)"
    assert tab.run("power-graph")["figure"]["layout"]["yaxis"]["title"]["text"] == "Power (mW)"


def test_the_gains_graph_shows_why_a_channel_is_idle_under_the_users_labels(tab):
    own = {"alice_relay": [[10, 1]], "relay_bob": [[10, 100]], "alice_eve": [1, 10], "relay_eve": [[1, 1]]}
    labels = {"relay_labels": ["<b>roof"], "channel_labels": ["-1", "7"]}
    tab.edit(("open", {"gains": own | labels}), ("view.channels", "gains"))
    figure = tab.run("power-graph")["figure"]
    _, eve, receiver = figure["data"]
    assert [own > hers for own, hers in zip(receiver["y"], eve["y"][::3], strict=True)] == [
        True,
        False,
        True,
        True,
    ]
    assert "Relay &lt;b&gt;roof's gain: 0 dB; Eve's: 10 dB<br>Idle: Eve hears" in receiver["hovertext"][1]
    assert figure["layout"]["xaxis"]["ticktext"] == ["-1", "7"]


@pytest.mark.filterwarnings("error")
def test_a_notice_is_no_warning_in_the_servers_terminal(tab):
    assert tab.edit(("power.1", 5), ("radio.noise_dbm", "-90")).state.scenario.radio.noise_dbm == -90


def test_path_gains_with_no_noise_level_get_a_notice(tab):
    tab.edit(("open", {"gains": {"alice_relay": [[1e-9]], "relay_bob": [[1e-9]]}}))
    assert "look like path gains" in tab.text("model-notice")
    assert not tab.edit(("radio", True)).text("model-notice")


def test_positions_are_not_optimised_for_imported_gains(tab):
    tab.edit(("open", {"gains": {"alice_relay": [[1]], "relay_bob": [[1]]}}), ("view.heat", 1))
    tab.set("map-frame", data=[[0, 0], [1, 1]])
    assert (tab.run("heat-key")["children"], tab["map-shading"]["data"]) == (None, None)
    assert tab.click("place", "place-label")["children"] == "Place relays for me"
    assert (tab["map-actions"]["hidden"], tab.text("placement")) == (True, "")


def test_a_second_click_or_an_edit_cancels_the_placement(tab):
    for cancel in (lambda: tab.run_once("place-label", "place.n_clicks"), lambda: tab.edit(("seed", 1))):
        assert tab.run_once("place-label", "place.n_clicks")
        assert tab.text("place-label").startswith("Cancel")
        cancel()
        assert not tab.run_once("place-label")
        assert tab.state.scenario.nodes == OPENING.nodes
