"""A site on the map: its walls, its areas and the place of its floor plan."""

import functools
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from secrelay_core import Scenario
from secrelay_core.model.drawing import hatching, middle_of
from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.site import Area, Site, Wall

if TYPE_CHECKING:
    from secrelay_core.propagation.paths import Path

Mounting: TypeAlias = Literal["hidden", "outlined", "named"]

MOST_PATHS, _LEAST_SHARE = 4, 0.002  # that are drawn, and the least part of the signal in one
_LEAST_SIDE, _EMPTY_SIDE = 10.0, 24.0  # metres, of the frame around a site and around an empty one
_MARGIN = (28, 28)  # pixels around the frame, which is enough for a node on its edge
_HATCHES = 45  # lines across a whole site


class WallStyle(NamedTuple):
    """A wall's colour, and its least width in pixels."""

    colour: str
    width: float


#: In the order of drawing, so that a window shows over the ends of the wall that it is in.
WALL_STYLES = {
    "plasterboard": WallStyle("var(--muted)", 1.8),
    "brick": WallStyle("#99603f", 3.6),
    "metal": WallStyle("#8494a8", 4.2),
    "concrete": WallStyle("var(--ink)", 4.2),
    "wood": WallStyle("#d2a04e", 3.6),
    "glass": WallStyle("#6cc0f2", 4.2),
    "coated-glass": WallStyle("#2a78c4", 5.4),
}


def _outline(points: Sequence[Position]) -> str:
    return "M" + "L".join(f"{x:.7g} {y:.7g}" for x, y in points)


def _walls(site: Site) -> list[dict[str, Any]]:
    """One SVG path for all the walls of a material and thickness."""
    outlines = defaultdict(list)
    for wall in site.walls:
        outlines[wall.material, wall.metres_thick].append(_outline(wall.points))
    order = list(WALL_STYLES)
    return [
        {"d": "".join(lines), "material": material, "metres": metres, **WALL_STYLES[material]._asdict()}
        for (material, metres), lines in sorted(outlines.items(), key=lambda each: order.index(each[0][0]))
    ]


def _area(area: Area, kind: str, name: str) -> dict[str, Any]:
    return {"d": f"{_outline(area.points)}z", "kind": kind, "name": name, "at": middle_of(area)}


@functools.lru_cache(maxsize=16)
def _layers(site: Site, eve_areas: tuple[Area, ...], mounting: Mounting) -> dict[str, Any]:
    areas = [_area(area, "eve", area.name) for area in eve_areas]
    if eve_areas:
        shapes: list[Area | Wall] = [*eve_areas, *site.walls]
        corners = [point for shape in shapes for point in shape.points]
        spacing = max(max(axis) - min(axis) for axis in zip(*corners, strict=True)) / _HATCHES
        lines = "".join(_outline(ends) for area in eve_areas for ends in hatching(area, spacing))
        areas.append({"d": lines, "kind": "hatching"})
    for area in site.mounting_areas if mounting != "hidden" else ():
        areas.insert(0, _area(area, "mounting", area.name if mounting == "named" else ""))
    plan = site.picture and {"id": site.picture.id, "corners": site.picture.corners}
    return {"walls": _walls(site), "areas": areas, "plan": plan}


def site_layers(scenario: Scenario, *, mounting: Mounting = "hidden") -> dict[str, Any]:
    """The walls, the areas and the floor plan's place. Mounting areas change no number, so are optional."""
    return _layers(scenario.site or Site(), scenario.eve.areas, mounting)


def path_lines(paths: Sequence["Path"]) -> list[dict[str, Any]]:
    """The ``paths`` of a map's picture, from the strongest first. Faint ones are left out."""
    return [
        {
            "points": path.points,
            "width": round(1 + 2 * path.share, 1),
            "opacity": round(0.45 + path.share / 2, 2),
        }
        for path in paths
        if path.share >= _LEAST_SHARE or path is paths[0]
    ]


def with_lit_wall(layers: dict[str, Any], wall: Wall) -> dict[str, Any]:
    """The result of :func:`site_layers` with a glow around one wall."""
    return {**layers, "areas": [*layers["areas"], {"d": _outline(wall.points), "kind": "lit"}]}


def site_frames(scenario: Scenario) -> dict[str, Any] | None:
    """Frames like those of ``map_frames`` around all that is drawn, or None if there is no site or area."""
    site, layout = scenario.site, scenario.layout
    if site is None and not scenario.eve.areas:
        return None
    shapes: list[Area | Wall] = [*scenario.eve.areas]
    if site:
        shapes += [*site.walls, *site.mounting_areas]
    places = [layout.bob, *senders(layout), *(jammer.position for jammer in scenario.jammers)]
    places += [point for shape in shapes for point in shape.points]
    places += site.picture.corners if site and site.picture else ()
    low, high = ([end(axis) for axis in zip(*places, strict=True)] for end in (min, max))
    least = max(high[0] - low[0], high[1] - low[1]) / 4
    if site is not None:
        least = _LEAST_SIDE if site.walls or site.picture else _EMPTY_SIDE
    spare = [max(least - (end - start), 0) / 2 for start, end in zip(low, high, strict=True)]
    box = [(low[0] - spare[0], low[1] - spare[1]), (high[0] + spare[0], high[1] + spare[1])]
    return {"whole": box, "network": box, "least_scale": 0, "margin": _MARGIN}
