"""The data behind the map."""

import base64
import io
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from dashboard.figures.map import map_picture
from dashboard.figures.map_labels import parts_that_add_up
from dashboard.figures.shading import shading_layer
from dashboard.state.presets import OPENING
from dashboard.state.solved import solved_by
from secrelay_core import Scenario
from secrelay_core.model.geometry import locate
from secrelay_core.model.zone import zone_outline

OFFICE = Scenario.from_dict(
    {
        "radio": {},
        "nodes": {"alice": [0, 0], "bob": [40, 0], "relays": [[18, 9], [22, -3]]},
        "eve": {"distance": 90},
    }
)


def nodes_of(scenario, eve=(0.6, 3), **options):
    return map_picture(solved_by(scenario, "gale-shapley"), eve, **options)["nodes"]


@given(st.lists(st.floats(0, 50), min_size=1, max_size=32), st.integers(-1, 4))
def test_written_parts_add_up_and_each_is_within_one_step(parts, decimals):
    total = sum(parts)
    written = [float(text.replace(",", "") or 0) for text in parts_that_add_up(parts, total, decimals)]
    assert sum(written) == pytest.approx(round(total, decimals), abs=1e-9)
    assert written == pytest.approx(parts, abs=1.001 * 10.0**-decimals)


@pytest.mark.parametrize("method", ["gale-shapley", "uniform"])
def test_each_figure_is_half_of_a_relays_weaker_hop(method):
    solved = solved_by(OPENING, method)
    nodes = map_picture(solved, (0, 3))["nodes"]
    figures = [float(nodes[f"relay-{relay}"].get("label", [0])[0]) for relay in range(1, 5)]
    assert figures == pytest.approx(solved.hops.rate.min(axis=0) / 2, abs=0.01)
    assert nodes["bob"]["label"] == [f"gets {solved.allocation.rate:.2f}", "b/s/Hz"]
    assert sum(figures) == pytest.approx(round(solved.allocation.rate, 2))


def test_a_lone_relay_is_labelled_with_the_rate_of_each_hop():
    solved = solved_by(Scenario.from_dict({"nodes": {"relays": [[0.5, 0]]}}), "water-filling")
    nodes = map_picture(solved, (0, 3))["nodes"]
    first, second = solved.hops.rate[:, 0]
    assert first > second
    assert nodes["relay-1"]["label"] == [f"from Alice {first:.2f}", f"to Bob {second:.2f}"]
    assert nodes["bob"]["label"][0] == f"gets {second / 2:.2f}"


def test_a_radio_brings_metres_and_megabits():
    solved = solved_by(OFFICE, "gale-shapley")
    picture = map_picture(solved, (18, 99))
    assert solved.allocation.rate > 1
    assert picture["nodes"]["bob"]["label"] == [f"gets {0.3125 * solved.allocation.rate:.3g}", "Mbit/s"]
    assert picture["nodes"]["eve"]["label"][1] == "90 m away"
    assert picture["unit"] == ("m", "m")


def test_listening_lines_are_stronger_when_eve_is_nearer_or_better_equipped():
    plain = nodes_of(OPENING)
    assert plain["relay-1"]["heard"] > plain["relay-4"]["heard"]
    better = (
        nodes_of(OPENING, eve=(0.6, 1)),
        nodes_of(OPENING, boost_db=10),
        nodes_of(OPENING.with_changes({"eve.antennas": 4})),
    )
    assert all(nodes["alice"]["heard"] > plain["alice"]["heard"] for nodes in better)


def test_gains_of_zero_make_a_valid_diagram_with_short_labels_on_the_relays():
    gains = {link: [[0, 0], [0, 0]] for link in ("alice_relay", "relay_bob", "relay_eve")}
    scenario = Scenario.from_dict(
        {"gains": {**gains, "alice_eve": [0, 0], "relay_labels": ["7", "N"]}, "eve": {"csi": "full"}}
    )
    nodes = json.loads(json.dumps(nodes_of(scenario, diagram=True), allow_nan=False))
    assert [nodes[f"relay-{relay}"]["name"] for relay in (1, 2)] == ["7", "N"]


@pytest.mark.parametrize("distance", [0.1, 0.3, 2.5])
def test_the_zones_outline_is_exactly_where_the_nearest_sender_is_at_eves_distance(distance):
    layout, arcs = OPENING.layout, zone_outline(OPENING.layout, distance)
    for centre in (layout.alice, *layout.relays):
        for angle in np.linspace(-3.14, 3.14, 200):
            point = (centre[0] + distance * math.cos(angle), centre[1] + distance * math.sin(angle))
            on_outline = any(arc.centre == centre and arc.start <= angle <= arc.end for arc in arcs)
            assert on_outline == (locate(layout, point)[0] > distance - 1e-9)


def test_shading_is_deepest_at_the_highest_value_and_clear_where_there_is_none():
    layer = shading_layer([[5, 0.5], [math.nan, 0]], ((0, 0), (1, 1)))
    image = Image.open(io.BytesIO(base64.b64decode(layer["href"].partition(",")[2])))
    opacity = np.asarray(image.convert("RGBA"))[:, :, 3]
    assert opacity[-1, 0] == opacity.max() > opacity[-1, -1] > opacity[0, 0] == opacity[0, -1] == 0


def test_a_screen_reader_hears_no_rounding_noise_in_a_position():
    nodes = {"alice": [-4.9e-15, 4.9e-15], "bob": [2, 0], "relays": [[1, 0.25]]}
    picture = map_picture(solved_by(Scenario.from_dict({"nodes": nodes}), "uniform"), (0, 3))
    assert picture["nodes"]["alice"]["about"] == "Alice at 0, 0"
    assert picture["nodes"]["relay-1"]["about"] == "Relay 1 at 1, 0.25"
