"""Gains through walls agree with a three-dimensional ray tracer, and survive odd geometry."""

import math

import numpy as np
import pytest

from benchmarks.site_reference import BUILDINGS, errors_db, reference_scenario
from secrelay_core import InputError, Scenario, path_gain
from secrelay_core.propagation.notices import scenario_notices
from secrelay_core.propagation.paths import strongest_paths
from secrelay_core.propagation.tracing.slabs import slab_shares

OFFICE = reference_scenario("office")


def wall(*points, **fields):
    return {"points": points, **fields}


def site(*walls):
    return Scenario(
        radio={}, site={"walls": walls}, nodes={"alice": [-7, 1], "bob": [9, 1], "relays": [[4, 2]]}
    )


def decibels(scenario, sender, points):
    return 10 * np.log10(path_gain(scenario, sender, points))


@pytest.mark.parametrize(
    ("slab", "head_on", "at_60_degrees"),
    [
        (("concrete", 0.2, None, 5.2), (8.11, 25.40), (4.15, 30.06)),
        (("brick", 0.12, None, 5.2), (9.11, 4.05), (3.12, 7.70)),
        (("glass", 0.006, None, 5.2), (2.87, 3.33), (0.84, 7.89)),
    ],
)
def test_a_slab_loses_what_the_recommendation_gives(slab, head_on, at_60_degrees):
    losses = -10 * np.log10(slab_shares(*slab))
    assert [*losses[:, -1], *losses[:, 64]] == pytest.approx([*head_on, *at_60_degrees], abs=0.01)


@pytest.mark.parametrize(
    ("fields", "loss"),
    [({"material": "coated-glass"}, 24.56), ({"loss_db": 7}, 7), ({"material": "metal", "loss_db": 40}, 40)],
)
def test_a_coating_or_a_measurement_sets_the_head_on_loss(fields, loss):
    behind = decibels(site(wall((0, -9), (0, 9), **fields)), (-5, 0), (5, 0))
    assert decibels(site(), (-5, 0), (5, 0)) - behind == pytest.approx(loss, abs=0.05)


def test_a_wall_measured_to_lose_little_is_not_given_its_materials_loss_at_an_angle():
    assert slab_shares("concrete", 0.2, 0.0, 28.0)[1] == pytest.approx(1)
    at_60_degrees = -10 * np.log10(slab_shares("concrete", 0.2, 10.0, 28.0)[1, 64])
    assert 10 < at_60_degrees < 12


@pytest.mark.parametrize("name", BUILDINGS)
def test_gains_agree_with_a_ray_tracer_in_three_dimensions(name):
    errors = errors_db(name)
    assert np.median(abs(errors)) <= 1.5
    assert (errors < -6).mean() <= 0.05
    assert (errors > 6).mean() <= 0.05


def test_a_mirror_adds_its_image_and_nothing_else():
    points = np.random.default_rng(0).uniform((-30, 0.01), (30, 30), (200, 2))
    mirrored = path_gain(site(wall((-1e3, 0), (1e3, 0), material="metal")), (0, 3), points)
    assert mirrored == pytest.approx(
        path_gain(site(), (0, 3), points) + path_gain(site(), (0, -3), points), rel=0.02
    )


@pytest.mark.slow
@pytest.mark.parametrize("turn", [0, 0.318 * math.tau / 96, math.pi / 4])
@pytest.mark.parametrize(("offset", "gap"), [(0, 0), (9e5, 0), (0, 0.004)])
def test_nothing_leaves_or_enters_a_metal_room(turn, offset, gap):
    def placed(points):
        return (
            np.array(points) @ [[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]] + offset
        )

    corners = placed([(5, 0), (0, 5), (-5, 0), (0, -5), (5, 0)])
    sides = [wall(corners[n] + gap, corners[n + 1], material="metal") for n in range(4)]
    room = site(*sides, wall(*placed([(-8, 1), (8, 2)]), material="glass"))
    points = np.random.default_rng(1).uniform(-1, 1, (60, 2))
    rim = 5 * points / abs(points).sum(axis=1, keepdims=True)
    outside, inside = placed([*(1.003 * rim), *(1.3 * rim), (5.02, 0), (0, 7)]), placed(0.997 * rim)
    for sender in placed([(0, 0), (4.9, 0), (2.4, 2.5)]):
        assert decibels(room, sender, outside).max() < -200
        assert decibels(room, sender, inside).min() > -80
    assert decibels(room, placed((6, 0)), inside).max() < -200


@pytest.mark.parametrize("moving", ["sender", "receiver"])
def test_a_gain_changes_smoothly_as_a_node_moves(moving):
    # A sender near a doorway swings its beam quickly across far places, so it takes smaller steps.
    walk = np.linspace((3.5, 10.1), (3.9, 10.2) if moving == "sender" else (5.5, 10.3), 100)
    others = np.array([(30, 16), (18, -6), (6, 27), (25, 3)])
    if moving == "sender":
        gains = np.array([decibels(OFFICE, step, others) for step in walk])
    else:
        gains = np.array([decibels(OFFICE, other, walk) for other in others]).T
    assert abs(np.diff(gains, axis=0)).max() < 1


def test_gains_are_reciprocal_and_do_not_depend_on_the_other_points():
    points = np.random.default_rng(2).uniform((0, 0), (36, 20), (25, 2))
    gains = np.array([decibels(OFFICE, point, points) for point in points])
    assert np.median(abs(gains - gains.T)) < 0.2
    assert np.percentile(abs(gains - gains.T), 90) < 2  # soft edges blur the receiver's end only
    assert [decibels(OFFICE, points[0], point) for point in points] == pytest.approx(gains[0], abs=1e-9)


@pytest.mark.parametrize(
    "copy", [((0, -9), (0, 9)), ((0, 9), (0, -9)), ((0, -2), (0, 20)), ((0.003, -9), (-0.002, 9))]
)
def test_a_doubled_wall_counts_once_and_is_named(copy):
    first = wall((0, -9), (0, 9), name="<b>Front</b>")
    doubled = site(first, wall(*copy))
    assert decibels(doubled, (-5, 0), (5, 0)) == pytest.approx(
        decibels(site(first), (-5, 0), (5, 0)), abs=0.01
    )
    assert "on top of each other: <b>Front</b> and concrete wall 2" in scenario_notices(doubled)[0]


def test_a_window_drawn_over_a_wall_is_a_window():
    window = wall((0, -2), (0, 2), material="glass")
    alone = decibels(site(window), (-5, 0), (5, 0))
    assert decibels(site(window, wall((0, -9), (0, 9))), (-5, 0), (5, 0)) == pytest.approx(alone, abs=0.01)


def test_walls_that_overlap_side_by_side_are_named_and_a_real_building_has_no_notice():
    assert (
        "the loss of each counts"
        in scenario_notices(site(wall((0, -9), (0, 9)), wall((0.05, -9), (0.08, 9))))[0]
    )
    assert scenario_notices(OFFICE) == []


@pytest.mark.parametrize(
    "eve", [{"areas": [{"points": [[-2, -6], [2, -6], [0, -4]]}]}, {"csi": "full", "position": [0, -5]}]
)
def test_a_screen_that_would_hide_everything_from_eve_gets_a_notice(eve):
    def notices(material):
        return scenario_notices(site(wall((-9, -2), (9, -2), material=material)).with_changes({"eve": eve}))

    assert notices("metal")[0].startswith("The walls hide Alice, relay 1 from Eve by over 50 dB.")
    assert notices("concrete") == []


def test_a_site_with_too_many_paths_to_follow_gets_a_notice():
    lines = [2 * n - 12.5 for n in range(13)]
    across = [wall((-13, at), (13, at), material="glass") for at in lines]
    along = [wall((at, -13), (at, 13), material="glass") for at in lines]
    crowded = site(*across, *along).with_changes({"eve": {"csi": "full", "position": [0, 0]}})
    assert "the fainter ones are left out" in scenario_notices(crowded)[-1]


def test_a_node_on_a_wall_is_on_one_side_and_is_named():
    walled = site(wall((4, -9), (4, 9)))
    sides = [(9, 2), (-1, 2)]
    assert decibels(walled, (4, 2), sides) == pytest.approx(decibels(walled, (4.002, 2), sides), abs=0.1)
    assert decibels(walled, (9, 2), (4, 2)) == pytest.approx(decibels(walled, (9, 2), (4.002, 2)), abs=0.1)
    assert scenario_notices(walled)[0].startswith("Relay 1 stands on a wall")


def test_repeated_points_and_specks_of_wall_change_nothing():
    plain, points = site(wall((0, -9), (0, 9))), [(5, 0), (-5, 0)]
    odd = site(wall((0, -9), (0, 0), (0, 0), (0, 9)), wall((3, 3), (3, 3.001)))
    assert decibels(odd, (-5, 0), points) == pytest.approx(decibels(plain, (-5, 0), points), abs=0.02)
    assert path_gain(site(wall((3, 3), (3, 3.001))), (0, 0), (5, 0)) == path_gain(site(), (0, 0), (5, 0))


def test_too_many_walls_or_crossings_are_refused():
    with pytest.raises(InputError, match="2,001 straight segments"):
        site(wall(*((n, n % 2) for n in range(2002))))
    mesh = [wall(*ends) for n in range(250) for ends in (((n, -1), (n, 250)), ((-1, n), (250, n)))]
    with pytest.raises(InputError, match=r"site\.walls: cross each other more than 50,000"):
        path_gain(site(*mesh), (0.5, 0.5), (9, 9))


def test_the_strongest_path_bounces_out_through_the_window():
    front = [wall((0, -9), (0, 4), material="metal"), wall((0, 4), (0, 6), material="glass")]
    building = site(*front, wall((0, 6), (0, 10), (-9, 10), material="metal"))
    bounced = strongest_paths(building, (-8, 7), (5, 0))
    assert bounced[0].through == (1,)
    assert bounced[0].off == (2,)
    assert bounced[0].points[1] == pytest.approx((-5, 10))
    assert sum(each.gain for each in bounced) == pytest.approx(path_gain(building, (-8, 7), (5, 0)), rel=1e-3)


def test_path_gain_keeps_the_shape_and_follows_the_exponent_in_open_space():
    assert path_gain(Scenario(path_loss=2), (1, 0), [[(3, 0), (1, 4)]]).tolist() == [[1 / 4, 1 / 16]]
    assert path_gain(OFFICE, (1, 1), np.empty((0, 2))).shape == (0,)


@pytest.mark.parametrize(
    ("sender", "points", "field"),
    [
        ("here", (1, 1), "sender"),
        ([(0, 0)], (1, 1), "sender"),
        ((0, 0), [1, 2, 3], "points"),
        ((0, 0), (math.nan, 1), "points"),
        ((0, 0), None, "points"),
    ],
)
def test_path_gain_names_a_bad_position(sender, points, field):
    with pytest.raises(InputError, match=f"^{field}: must"):
        path_gain(OFFICE, sender, points)
