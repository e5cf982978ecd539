import itertools

import pytest

from secrelay_core import InputError, Scenario
from secrelay_core.model import drawing
from secrelay_core.model.site import Area, Wall

ROOM = [
    Wall(points=[(0, 0), (10, 0), (10, 6), (0, 6), (0, 0)], material="brick", thickness=0.3, name="Shell")
]


def outline(walls):
    return [(wall.material, *wall.points) for wall in walls]


def test_a_window_is_cut_into_a_wall_which_keeps_its_kind():
    *rest, window = drawing.with_opening(ROOM, (4, 0.1), 0.3, "glass", 1.5)
    assert outline([window]) == [("glass", (3.25, 0), (4.75, 0))]
    assert [wall.points for wall in rest] == [
        ((0, 0), (3.25, 0)),
        ((4.75, 0), (10, 0), (10, 6), (0, 6), (0, 0)),
    ]
    assert {(wall.material, wall.thickness, wall.name) for wall in rest} == {("brick", 0.3, "Shell")}


def test_a_door_stops_at_a_corner_and_fills_a_wall_that_is_narrower():
    assert drawing.with_opening(ROOM, (9.9, 0), 0.05, "wood", 0.9)[-1].points == ((9.1, 0), (10, 0))
    narrow = [Wall(points=[(0, 0), (0, 0.5)])]
    assert outline(drawing.with_opening(narrow, (0, 0.2), 0.3, "wood", 0.9)) == [("wood", (0, 0), (0, 0.5))]
    with pytest.raises(InputError, match="goes into a wall"):
        drawing.with_opening(ROOM, (5, 3), 0.3, "wood", 0.9)


@pytest.mark.parametrize(
    "ends", [[(2, 0), (7, 0)], [(7, 0.01), (2, -0.01)], [(0, 0), (10, 0)], [(0, 6), (0, 0)]]
)
def test_a_wall_drawn_over_another_replaces_it_and_is_not_doubled(ends):
    walls = drawing.with_wall(ROOM, ends, "metal")
    assert sum(map(drawing.wall_length, walls)) == pytest.approx(32, abs=1e-3)


def test_a_slanted_wall_takes_a_window_with_no_gap():
    walls = drawing.with_opening([Wall(points=[(0, 0), (7, 3.1)])], (3, 1.4), 0.3, "glass", 1.5)
    assert (walls[0].points[-1], walls[1].points[0]) == walls[2].points


@pytest.mark.parametrize("ends", [[(5, -2), (5, 8)], [(5, 0), (5, 6)], [(10, 0), (15, 0)]])
def test_a_wall_that_crosses_or_meets_another_leaves_it_whole(ends):
    assert drawing.with_wall(ROOM, ends, "metal")[:-1] == ROOM


def test_walls_that_meet_stay_joined_when_one_moves():
    corners = [(0, 0), (10, 0), (10, 6), (0, 6), (0, 0)]
    walls = [*(Wall(points=ends) for ends in itertools.pairwise(corners)), Wall(points=[(4, 0), (4, 6)])]
    shifted = drawing.with_wall_shifted(walls, 0, (0.1, -1))  # a wobble of the hand is straightened
    assert [wall.points for wall in shifted] == [
        ((0, -1), (10, -1)), ((10, -1), (10, 6)), ((10, 6), (0, 6)), ((0, 6), (0, -1)), ((4, -1), (4, 6))
    ]  # fmt: skip
    moved = drawing.with_corner_moved(walls, (10, 0), (12, 1))
    assert moved[0].points[1] == moved[1].points[0] == (12, 1)
    assert len(drawing.with_corner_moved(walls, (10, 0), (10, 6))) == 4


def test_a_window_slides_along_its_wall_and_moves_across_with_it():
    walls = drawing.with_opening([Wall(points=[(0, 0), (10, 0)])], (4, 0), 0.3, "glass", 2)
    walls.append(Wall(points=[(12, 0), (15, 0)]))  # in line, but beyond a gap
    slid, crossed = (drawing.with_wall_shifted(walls, 2, step) for step in [(1, 0.3), (0.3, 1)])
    assert [wall.points for wall in slid[:3]] == [((0, 0), (4, 0)), ((6, 0), (10, 0)), ((4, 0), (6, 0))]
    assert [wall.points for wall in crossed[:3]] == [((0, 1), (3, 1)), ((5, 1), (10, 1)), ((3, 1), (5, 1))]
    assert slid[3] == crossed[3] == walls[3]


def test_a_click_finds_the_nearest_wall_and_the_smallest_area():
    walls = [*ROOM, Wall(points=[(4, 0), (4, 6)])]
    assert [drawing.wall_at(walls, place, 0.5) for place in [(4.1, 0.3), (3.6, 0.1), (7, 3)]] == [1, 0, None]
    areas = [Area(points=[(0, 0), (size, 0), (size, size), (0, size)]) for size in (9, 3)]
    assert [drawing.area_at(areas, place, 0.5) for place in [(1, 1), (5, 5), (12, 1)]] == [1, 0, None]
    assert drawing.wall_at([], (0, 0), 1) is None


def test_a_new_scale_moves_every_place_and_keeps_the_walls_thickness():
    def scenario(size):
        triangle = [{"points": [(0, 0), (size, 0), (0, size)]}]
        site = {
            "walls": [{"points": [(0, 0), (size, 0)], "thickness": 0.3}],
            "mounting_areas": triangle,
            "picture": {"corners": [(0, 0), (size, size)], "id": "a"},
        }
        nodes = {"alice": (size, 0), "bob": (0, size), "relays": [(size, size)]}
        jammers = [{"position": (-size, 0), "power_dbm": 0}]
        return Scenario(radio={}, site=site, nodes=nodes, eve={"areas": triangle}, jammers=jammers)

    assert drawing.rescaled(scenario(4), 2.5) == scenario(10)
