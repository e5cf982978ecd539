"""The ground on which a reader moves Eve: its cells, the points that are tried, and where she starts."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from dashboard.figures.map_site import site_frames
from dashboard.state.solved import worst_position
from secrelay_core import Scenario
from secrelay_core.model import limits
from secrelay_core.model.geometry import Bearing, Position, senders, zone_edge
from secrelay_core.propagation.cells import Cells
from secrelay_core.propagation.worst_place import is_placed
from secrelay_core.support.arrays import Floats

_CELLS = 9000
_SHAPES = (1.1, 1.75)  # the least and the most that a map is wider than it is high
_FURTHEST = 2  # times the size of a network in the open, which would otherwise be a speck on its map
_BOOSTS = Cells(left=-12.0, bottom=0.0, side=2.0, columns=24, rows=1)


class Ground(NamedTuple):
    """Imported gains have no map. Their cells are one row, along which Eve hears more, in dB."""

    cells: Cells
    samples: Floats
    start: Position


def _planned_place(scenario: Scenario) -> Position:
    if scenario.knows_eve or is_placed(scenario):
        return worst_position(scenario)
    layout = scenario.layout
    size = max(math.dist(layout.alice, node) for node in (layout.bob, *layout.relays))
    return zone_edge(layout, min(scenario.eve.distance, _FURTHEST * size or math.inf), Bearing(0, 172.0))


def _clear_of_walls(scenario: Scenario, place: Position, margin: float) -> Position:
    """The nearest point well inside Eve's areas. At their edge, a cell may also hold the next room."""
    inside = shapely.union_all([shapely.Polygon(area.points).buffer(-margin) for area in scenario.eve.areas])
    if inside.is_empty:
        return place
    x, y = shapely.get_coordinates(shapely.shortest_line(inside, shapely.Point(place)))[0].tolist()
    return x, y


def _cells(scenario: Scenario, eve: Position) -> Cells:
    frames = site_frames(scenario)
    places = [eve, scenario.layout.bob, *senders(scenario.layout), *(frames["whole"] if frames else ())]
    points = np.array([*places, *(jammer.position for jammer in scenario.jammers)])
    middle, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0)
    width, height = size + (0.09 if frames else 0.4) * max(size.max(), 1e-3)
    half = np.array([max(width, _SHAPES[0] * height), max(height, width / _SHAPES[1])]) / 2
    return Cells.covering(tuple(middle - half), tuple(middle + half), _CELLS)


def ground_of(scenario: Scenario) -> Ground:
    """The ground of a scenario. Eve starts near her worst place, if that fits on the map."""
    if scenario.gains is not None:
        boosts = _BOOSTS.left + _BOOSTS.side * np.arange(_BOOSTS.columns, -1, -1)
        return Ground(_BOOSTS, np.c_[boosts, np.ones(len(boosts))], (-1e-6, 1.0))
    cells = _cells(scenario, eve := _planned_place(scenario))
    samples = cells.samples(scenario).clip(limits.COORDINATE.low, limits.COORDINATE.high)
    return Ground(cells, samples, _clear_of_walls(scenario, eve, 2 * cells.side))
