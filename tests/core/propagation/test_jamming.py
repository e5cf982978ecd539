"""Jammers and Eve's areas: the formulas against simulation, and every use of a scenario that has them."""

import json
import math
import re

import numpy as np
import pytest
import shapely

from dashboard.state.presets import OPENING, PRESETS
from secrelay_core import (
    InputError,
    Scenario,
    channel_gains,
    check,
    path_gain,
    read_gains,
    send,
    solve,
    sweep,
    write_gains,
)
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS
from secrelay_core.explain.reception import eve_reception_db
from secrelay_core.explain.zero import zero_cause, zero_reason
from secrelay_core.model.geometry import senders
from secrelay_core.model.radio_switch import with_radio
from secrelay_core.propagation.cancelling import jammed_fading
from secrelay_core.propagation.channel import batch_gains, listener_gains, repeated_batch_gains
from secrelay_core.propagation.hearing import exceeded_with, hearing_of
from secrelay_core.propagation.worst_place import outage_gains, worst_places
from secrelay_core.wiretap.code import design
from secrelay_core.wiretap.eavesdropping import overhear
from secrelay_core.wiretap.leak_map import LeakMap
from secrelay_core.wiretap.listener import gains_of_listener, redesigned
from secrelay_core.wiretap.transmission import transmit
from tests.processes import ROOT

YARD = {"name": "Yard", "points": [[0, 2], [2, 2], [2, 3], [0, 3]]}
JAMMED = OPENING.with_changes(
    {"eve.areas": [YARD], "eve.outage": 0.01, "jammers": [{"position": [1, 2.6], "power": 30}]}
)
OFFICE = PRESETS["office-floor"][1].with_changes(
    {"channels": 8, "codeword_length": 256, "radio.power_dbm": -10}
)


def gaussian(random, *shape):
    return (random.normal(size=shape) + 1j * random.normal(size=shape)) / math.sqrt(2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("antennas", "jamming", "outage", "expected"),
    [
        (1, [100], 0.01, 5.6077),
        (1, [1000, 300], 0.01, 0.1598),
        (2, [1000], 0.01, 46.06),
        (4, [1000, 300], 0.01, 66.41),
        (3, [5, 50, 2], 0.1, None),
    ],
)
def test_eves_outage_gain_is_exceeded_as_often_as_planned(antennas, jamming, outage, expected):
    random, draws, jamming = np.random.default_rng(antennas), 100_000, np.array([jamming], float)
    planned = exceeded_with(jamming, outage, antennas)[0]
    assert expected is None or 10 * planned == pytest.approx(expected, rel=3e-4)
    h, g = gaussian(random, draws, antennas), gaussian(random, jamming.size, draws, antennas)
    noise = np.eye(antennas) + np.einsum("j,jda,jdb->dab", jamming[0], g, g.conj())
    gain = np.einsum("da,da->d", h.conj(), np.linalg.solve(noise, h[..., None])[..., 0]).real
    assert (gain > planned).mean() == pytest.approx(outage, abs=4 * math.sqrt(outage / draws))
    np.testing.assert_allclose(jammed_fading(h, g, jamming)[0], gain, rtol=1e-8)


@pytest.mark.parametrize("outage", [1e-30, 1e-4, 0.999999, 1.0])
@pytest.mark.parametrize("antennas", [1, 2, 64])
def test_the_outage_gain_falls_with_jamming_at_the_limits(antennas, outage):
    gains = exceeded_with(np.array([[0, 0], [1e-9, 0], [1, 1], [1e9, 1e3], [1e40, 1e40]]), outage, antennas)
    assert np.isfinite(gains).all()
    assert (np.diff(gains) <= 1e-6 * gains[1:]).all()


@pytest.mark.parametrize("antennas", [1, 2])
def test_a_listener_at_the_worst_place_beats_the_plan_in_a_share_epsilon_of_draws(antennas):
    changes = {"eve.antennas": antennas, "eve.advantage_db": 3, "fading.k_factor": 4, "channels": 4000}
    scenario = JAMMED.with_changes(changes | {"jammers.power": 1e4})
    place = worst_places(scenario)[0]
    heard = np.array([listener_gains(scenario, place.position, draw)[0, 0] for draw in range(10)])
    assert (heard > place.gain).mean() == pytest.approx(0.01, abs=0.002)


def test_jammers_hurt_the_receivers_with_fading_of_their_own():
    quiet = Scenario(nodes={"relays": [[1, 0]], "bob": [3, 0]}, channels=4000, path_loss=2)
    loud = quiet.with_changes({"jammers": [{"position": [1, 2], "power": 4000 * 8}]})
    raised = (channel_gains(quiet)[0] / channel_gains(loud)[0] - 1)[:, 0]
    assert raised.mean(axis=1) == pytest.approx([2, 1], rel=0.06)
    assert raised.std(axis=1) == pytest.approx([2, 1], rel=0.1)


def test_in_open_space_each_sender_plans_for_the_nearest_point_of_the_areas():
    scenario = JAMMED.with_changes({"jammers": None})
    nearest = np.array([2 - y for _, y in senders(scenario.layout)])
    assert outage_gains(scenario) == pytest.approx(-math.log(0.01) * nearest**-3.5)
    eve_gain = channel_gains(scenario)[1]
    assert [eve_gain[0, 3, 5], *eve_gain[1, :, 0]] == outage_gains(scenario).tolist()


def test_a_silent_jammer_leaves_the_least_distance_its_formula():
    silent = OPENING.with_changes({"jammers": [{"position": [1, 2], "power": 0}]})
    ratios = outage_gains(silent) / outage_gains(OPENING)
    assert np.delete(ratios, 3) == pytest.approx(1, rel=1e-6)
    assert ratios[3] < 1  # the others' zones keep her further than that from relay 3


@pytest.mark.parametrize(
    "scenario",
    [
        JAMMED,
        JAMMED.with_changes({"eve": {"distance": 2}}),
        OFFICE,
        OFFICE.with_changes({"eve": {"distance": 12}}),
    ],
    ids=["areas", "distance", "site", "site-distance"],
)
def test_no_place_where_eve_may_be_is_worse_than_the_one_planned_for(scenario):
    eve, places, hearing = scenario.eve, senders(scenario.layout), hearing_of(scenario)
    box = ((-15, -15), (50, 32)) if scenario.site else ((-3, -4), (5, 4))
    points = np.random.default_rng(0).uniform(*box, (12_000, 2))
    if eve.areas:
        points = points[
            shapely.contains_xy(shapely.union_all([shapely.Polygon(a.points) for a in eve.areas]), *points.T)
        ]
    else:
        points = points[np.linalg.norm(points[:, None] - places, axis=2).min(axis=1) >= eve.distance]
    exceeded = hearing.exceeded(points, eve.outage)
    sampled = np.array([(path_gain(scenario, sender, points) * exceeded).max() for sender in places])
    assert (sampled <= 1.02 * outage_gains(scenario)).all()
    assert (sampled > 0.3 * outage_gains(scenario)).all()


@pytest.mark.slow
@pytest.mark.parametrize("site", ["office-floor", "clinic"])
def test_more_room_for_eve_never_makes_her_weaker(site):
    def planned(*boxes):
        areas = [{"points": shapely.box(*box).exterior.coords[:4]} for box in boxes]
        return outage_gains(PRESETS[site][1].with_changes({"eve.areas": areas}))

    street = (0, -6, 34, -1)
    for larger in planned(street, (2000, 2000, 4000, 4000)), planned((-1000, -1000, 1000, -1)):
        assert (larger >= 0.97 * planned(street)).all()


@pytest.mark.parametrize("eve", [None, {"csi": "full", "position": [9, -6], "antennas": 2}, {"distance": 30}])
def test_every_method_works_on_a_jammed_site(eve):
    scenario = OFFICE if eve is None else OFFICE.with_changes({"eve": eve})
    for method in METHODS:
        result = solve(scenario, method)
        assert check(scenario, result) == []
    batch = batch_gains(scenario, [0, 3])
    np.testing.assert_array_equal(np.array(batch)[:, 1], channel_gains(scenario, 3))


@pytest.mark.parametrize(
    "changes", [{"nodes.alice": [9, 9]}, {"seed": 5}, {"jammers": None}, {"eve.csi": "full"}]
)
def test_a_search_gets_the_same_gains_from_the_fading_that_it_keeps(changes):
    for scenario in (OFFICE, OFFICE.with_changes(changes)):
        found = repeated_batch_gains(scenario, range(1, 3))
        np.testing.assert_array_equal(found, batch_gains(scenario, [1, 2]))


@pytest.mark.filterwarnings("ignore:Too few draws")
def test_a_jammers_power_can_be_swept():
    means = sweep(OFFICE, {"jammers.1.power_dbm": [-60, 0, 80]}, draws=4)["mean"].tolist()
    assert means[1] > 5 * max(means[0], means[2])


def test_a_table_of_gains_holds_what_the_jammers_did(tmp_path):
    known = OFFICE.with_changes({"eve": {"csi": "full", "position": [9, -6]}})
    write_gains(known, tmp_path / "gains.csv")
    bare = known.with_changes({"site": None, "jammers": None})
    assert solve(read_gains(tmp_path / "gains.csv", bare)).rate == pytest.approx(solve(known).rate, rel=1e-6)


def test_switching_the_radio_on_keeps_a_jammed_rate():
    assert solve(with_radio(JAMMED, True)).rate == pytest.approx(solve(JAMMED).rate, rel=0.01)


def test_eve_learns_the_secret_indoors_and_not_in_her_areas():
    outside, inside = (
        send(OFFICE, b"Secret", "local-search", listener=place) for place in ((20, -8), (5, 4))
    )
    assert outside.leak < 0.02
    assert inside.leak > 0.9
    assert eve_reception_db(OFFICE, (20, -8))[0] < -20 < 0 < eve_reception_db(OFFICE, (5, 4))[0]


@pytest.mark.parametrize("antennas", [1, 2])
def test_the_leak_map_follows_the_simulated_leak_among_jammers(antennas):
    scenario = JAMMED.with_changes({"eve.antennas": antennas, "codeword_length": 256, "jammers.power": 300})
    sent = transmit(design(scenario, "local-search"), b"Secret", 0)
    places = [(0.8, y) for y in (0.6, 1.0, 1.2, 1.4, 1.6, 2.0)]
    simulated = [overhear(sent, gains_of_listener(sent.code, place)).leak for place in places]
    assert simulated[0] > 0.5 > 0.02 > simulated[-1]
    assert LeakMap(sent).at(*np.transpose(places)) == pytest.approx(simulated, abs=0.08)


def test_a_boost_makes_the_jammers_louder_too_as_it_does_after_a_redesign():
    code = design(JAMMED.with_changes({"codeword_length": 256}), "local-search")
    for place in (None, (1, 2)):
        planned = channel_gains(redesigned(code.scenario, place, 10))[1]
        np.testing.assert_allclose(gains_of_listener(code, place, 10), planned, rtol=1e-9)


def test_a_zero_rate_names_the_worst_place_the_window_and_what_to_try():
    reason = zero_reason(SolveContext(OFFICE.with_changes({"jammers": None})))
    for words in ("“Car park”", "“Sales window”", "put a jammer near", "coat that glass"):
        assert words in reason
    assert "at least 3 jammers" in zero_reason(SolveContext(OFFICE.with_changes({"eve.antennas": 3})))
    assert zero_cause(SolveContext(OFFICE.with_changes({"jammers.power_dbm": 90}))) == "jamming"


def test_the_example_in_the_docs_has_a_rate():
    example = re.search(r"```json\n(.*?)```", (ROOT / "docs/site.md").read_text("utf-8"), re.DOTALL)[1]
    assert solve(Scenario.from_dict(json.loads(example))).rate > 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"eve.distance": 3}, "eve.distance: does not apply with eve.areas"),
        ({"eve": {"csi": "full", "areas": [YARD]}}, "eve.areas: applies only when eve.csi is 'partial'"),
        ({"eve.areas.1.points": [[0, 0], [1, 1], [1, 0], [0, 1]]}, "eve.areas.1.points: .* crosses itself"),
        ({"jammers.1.power": 1}, "jammers.1.power: does not apply with a radio"),
        ({"radio": None}, "site: needs a radio"),
        ({"site.walls.1.points": [[1, 1], [1, 1]]}, "site.walls.1.points: .* no length"),
        ({"site.walls.1.material": "cheese"}, "site.walls.1.material"),
    ],
)
def test_what_has_no_meaning_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        OFFICE.with_changes(changes)
