"""The geometry of drawing a site: finding, adding and moving its walls and areas, and changing its scale."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.ops import polylabel, substring

from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.site import Area, Wall
from secrelay_core.support.errors import InputError
from secrelay_core.support.validation import validated

_TOUCHING = 0.02  # metres; walls and points this near each other are in the same place


def rounded(place: Sequence[float]) -> Position:
    """A place to a tenth of a millimetre, which keeps files and links short."""
    return round(float(place[0]), 4) + 0.0, round(float(place[1]), 4) + 0.0


def _along(wall: Wall, points: Sequence[Sequence[float]]) -> Wall:
    """A wall of the same kind through other points."""
    return validated(Wall, {**dict(wall), "points": [rounded(point) for point in points]})


def _lines(walls: Sequence[Wall]) -> Any:
    return np.array([shapely.LineString(wall.points) for wall in walls], dtype=object)


def wall_at(walls: Sequence[Wall], place: Position, reach: float) -> int | None:
    """The index of the wall nearest to a place, if one is within reach."""
    gaps = shapely.distance(_lines(walls), shapely.Point(place))
    return int(gaps.argmin()) if len(walls) and gaps.min() <= reach else None


def area_at(areas: Sequence[Area], place: Position, reach: float) -> int | None:
    """The index of the smallest area that holds a place, or comes within reach of it."""
    shapes = [shapely.Polygon(area.points) for area in areas]
    near = [index for index, shape in enumerate(shapes) if shape.distance(shapely.Point(place)) <= reach]
    return min(near, key=lambda index: shapes[index].area, default=None)


def middle_of(area: Area) -> Position:
    """A point deep inside an area, where its name can be written: its centroid, if that will do."""
    shape = shapely.Polygon(area.points)
    deepest = polylabel(shape, tolerance=math.sqrt(shape.area) / 50)
    core = shape.buffer(-0.8 * shape.exterior.distance(deepest))
    return rounded((shape.centroid if core.contains(shape.centroid) else deepest).coords[0])


def wall_length(wall: Wall) -> float:
    """The length of a wall in metres."""
    return sum(itertools.starmap(math.dist, itertools.pairwise(wall.points)))


def _uncovered(wall: Wall, cover: Sequence[Position]) -> Iterator[Wall]:
    """The parts of a wall that a straight ``cover`` does not lie along. Crossing it covers nothing."""
    line, over, start = shapely.LineString(wall.points), shapely.LineString(cover), 0.0
    covered = []
    for ends in itertools.pairwise(wall.points):
        segment = shapely.LineString(ends)
        low, high = sorted(segment.project(shapely.Point(end)) for end in cover)
        lies_along = all(over.distance(segment.interpolate(end)) <= _TOUCHING for end in (low, high))
        if high - low > _TOUCHING and lies_along:
            covered += [start + low, start + high]
        start += segment.length
    if not covered:
        yield wall
        return
    cuts = [0.0, *covered, line.length]
    for low, high in zip(cuts[::2], cuts[1::2], strict=True):
        if high - low > 1e-3:
            yield _along(wall, list(substring(line, low, high).coords))


def with_wall(walls: Sequence[Wall], ends: Sequence[Position], material: str) -> list[Wall]:
    """The walls with a straight one added last. It replaces what it lies along, so no wall is doubled.

    >>> [wall.points for wall in with_wall([Wall(points=[(0, 0), (9, 0)])], [(4, 0), (9, 0)], "glass")]
    [((0.0, 0.0), (4.0, 0.0)), ((4.0, 0.0), (9.0, 0.0))]
    """
    new = validated(Wall, {"points": [rounded(end) for end in ends], "material": material})
    touched = shapely.distance(_lines(walls), shapely.LineString(new.points)) <= _TOUCHING
    parts = (
        _uncovered(wall, new.points) if near else [wall] for wall, near in zip(walls, touched, strict=True)
    )
    return [*itertools.chain.from_iterable(parts), new]


def with_opening(
    walls: Sequence[Wall], place: Position, reach: float, material: str, width: float
) -> list[Wall]:
    """The walls with a door or a window set into the one at a place. It is last, and stops at corners."""
    index, point = wall_at(walls, place, reach), shapely.Point(place)
    if index is None:
        raise InputError("A door or a window goes into a wall. Click on one.")
    segment = min(map(shapely.LineString, itertools.pairwise(walls[index].points)), key=point.distance)
    start = max(min(segment.project(point) - width / 2, segment.length - width), 0)
    ends = [rounded(segment.interpolate(at).coords[0]) for at in (start, start + width)]
    return with_wall(walls, ends, material)


def _moved(walls: Sequence[Wall], move: Callable[[Position], Position]) -> list[Wall]:
    """The walls with their points moved. One that shrinks to nothing is dropped."""
    result = []
    for wall in walls:
        points = tuple(map(move, wall.points))
        if points == wall.points:
            result.append(wall)
        elif any(math.dist(points[0], point) > 1e-3 for point in points):
            result.append(_along(wall, points))
    return result


def with_corner_moved(walls: Sequence[Wall], corner: Position, place: Position) -> list[Wall]:
    """The walls after moving a corner. All walls that meet there follow it, so no gap opens."""
    return _moved(walls, lambda point: place if math.dist(point, corner) <= _TOUCHING else point)


def _straight_run(walls: Sequence[Wall], index: int) -> shapely.LineString:
    """The line of a straight wall, with the walls, doors and windows that carry straight on from it."""
    start, end = np.array(walls[index].points)
    direction = (end - start) / math.dist(start, end)
    normal = np.array([-direction[1], direction[0]])
    offsets = (np.subtract(wall.points, start) for wall in walls)
    in_line = [each @ direction for each in offsets if (np.abs(each @ normal) <= _TOUCHING).all()]
    spans = shapely.union_all(
        [shapely.box(each.min() - _TOUCHING / 2, 0, each.max() + _TOUCHING / 2, 1) for each in in_line]
    )
    low, _, high, _ = min(shapely.get_parts(spans), key=shapely.Point(0, 0.5).distance).bounds
    return shapely.LineString([start + low * direction, start + high * direction])


def with_wall_shifted(walls: Sequence[Wall], index: int, step: Position) -> list[Wall]:
    """The walls after moving one by a step. Walls that end on it follow it, so no gap opens.

    A straight wall either slides along its own line, as a window does, or moves square to it together with
    all that carries straight on from it.
    """
    own, move = walls[index].points, np.array(step)
    moving: shapely.LineString | shapely.MultiPoint = shapely.LineString(own)
    if len(own) == 2:
        direction = np.subtract(own[1], own[0]) / moving.length
        along = direction * (move @ direction)
        slides = np.hypot(*along) > np.hypot(*(move - along))
        moving, move = (
            (shapely.MultiPoint(own), along) if slides else (_straight_run(walls, index), move - along)
        )
    points = list({point for wall in walls for point in wall.points})
    touching = set(itertools.compress(points, shapely.dwithin(moving, shapely.points(points), _TOUCHING)))
    return _moved(walls, lambda point: rounded(move + point) if point in touching else point)


def hatching(area: Area, spacing: float) -> list[list[Position]]:
    """The ends of slanting lines that fill an area, so far apart along the x-axis."""
    shape = shapely.Polygon(area.points)
    left, bottom, right, top = shape.bounds
    feet = np.arange(left - (top - bottom), right, spacing)
    lines = shapely.MultiLineString([[(x, bottom), (x + top - bottom, top)] for x in feet])
    return [list(map(rounded, part.coords)) for part in shapely.get_parts(shape & lines) if part.length]


def rescaled(scenario: Scenario, factor: float) -> Scenario:
    """A scenario with a site, with every place multiplied by a factor. Walls keep their thickness."""

    def scaled(points: Any) -> Any:
        return (factor * np.array(points)).round(4).tolist()

    def shapes(each: Sequence[Wall | Area]) -> list[dict[str, Any]]:
        return [{**dict(shape), "points": scaled(shape.points)} for shape in each]

    assert scenario.site is not None
    site, eve = scenario.site, scenario.eve
    changes: dict[str, Any] = {
        "nodes": {name: scaled(places) for name, places in scenario.layout},
        "jammers": [{**dict(jammer), "position": scaled(jammer.position)} for jammer in scenario.jammers],
        "site.walls": shapes(site.walls),
        "site.mounting_areas": shapes(site.mounting_areas),
    }
    if site.picture:
        changes["site.picture.corners"] = scaled(site.picture.corners)
    if eve.csi == "full":
        changes["eve.position"] = scaled(eve.position)
    elif eve.areas:
        changes["eve.areas"] = shapes(eve.areas)
    return scenario.with_changes(changes)
