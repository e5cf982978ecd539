"""A building: its walls, and areas of its floor. Lengths are metres."""

import math
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, PlainValidator

from secrelay_core.model import limits
from secrelay_core.model.materials import MATERIALS
from secrelay_core.model.picture import Picture
from secrelay_core.support.errors import InputError
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import (
    FieldGroup,
    optional_entries,
    optional_number,
    text,
    to_choice,
    to_list,
    to_number,
)

Points = tuple[tuple[float, float], ...]

_PAIR = Range(2, 2)


def _points(value: object, counts: Range) -> Points:
    points = []
    for place, point in enumerate(to_list(value, counts, f"a list of {counts.span} positions"), start=1):
        try:
            x, y = to_list(point, _PAIR, "a position [x, y]")
            points.append((to_number(x, limits.COORDINATE), to_number(y, limits.COORDINATE)))
        except InputError as error:
            raise InputError(error.message, str(place)) from None
    return tuple(points)


def _wall_points(value: object) -> Points:
    points = _points(value, Range(2, limits.WALL_SEGMENTS + 1))
    if all(math.dist(points[0], point) < limits.THICKNESS.low for point in points):
        raise InputError("are all in one place, so the wall has no length. Move an end, or remove the wall.")
    return points


def _corners(value: object) -> Points:
    import shapely  # slow to import, and needed only with areas

    points = _points(value, limits.AREA_CORNERS)
    if shapely.MultiPoint(points).convex_hull.area == 0:
        raise InputError("lie on one line, so they enclose nothing.")
    if not shapely.LinearRing(points).is_simple:
        raise InputError("make an outline that crosses itself. List the corners in order around the area.")
    return points


def _material(value: object) -> str:
    spelled = value.strip().replace(" ", "-").replace("_", "-") if isinstance(value, str) else value
    return to_choice(spelled, MATERIALS)


class Wall(FieldGroup):
    """A wall, a window or a door along a line of points.

    With no ``thickness`` it has its material's usual one. ``loss_db`` is a measured head-on loss, which
    replaces the material's.
    """

    points: Annotated[Points, BeforeValidator(_wall_points)]
    material: Annotated[str, PlainValidator(_material)] = "concrete"
    thickness: Annotated[float | None, optional_number(limits.THICKNESS)] = None
    loss_db: Annotated[float | None, optional_number(limits.WALL_LOSS_DB)] = None
    name: Annotated[str, text(limits.LABEL_LENGTH)] = ""

    @property
    def metres_thick(self) -> float:
        """The wall's own thickness, or else its material's usual one."""
        return self.thickness or MATERIALS[self.material].thickness


class Area(FieldGroup):
    """A polygon, given by its corners in order."""

    name: Annotated[str, text(limits.LABEL_LENGTH)] = ""
    points: Annotated[Points, BeforeValidator(_corners)]


Areas = Annotated[tuple[Area, ...], optional_entries(limits.AREAS, "areas")]


def _within_the_limit(walls: tuple[Wall, ...]) -> tuple[Wall, ...]:
    _check_segments(sum(len(wall.points) - 1 for wall in walls))
    return walls


def _check_segments(count: int) -> None:
    if count > limits.WALL_SEGMENTS:
        raise InputError(f"have {count:,} straight segments, and the most is {limits.WALL_SEGMENTS:,}.")


def _counted_first(value: Any) -> Any:
    """Refuse too many segments before any of their points is read."""
    if isinstance(value, list | tuple):
        _check_segments(len(value))
        lines = (wall.get("points") for wall in value if isinstance(wall, dict))
        _check_segments(sum(len(line) - 1 for line in lines if isinstance(line, list | tuple)))
    return value


class Site(FieldGroup):
    """One floor of a building. ``mounting_areas`` are where devices may be put; anywhere, if it has none."""

    walls: Annotated[
        tuple[Wall, ...],
        optional_entries(limits.WALL_SEGMENTS, "walls"),
        BeforeValidator(_counted_first),
        AfterValidator(_within_the_limit),
    ] = ()
    mounting_areas: Areas = ()
    picture: Picture | None = None

    def wall_name(self, index: int) -> str:
        """What to call a wall in a sentence: its own name, or else its material and its number from 1."""
        wall = self.walls[index]
        return wall.name or f"{MATERIALS[wall.material].label.lower()} wall {index + 1}"
