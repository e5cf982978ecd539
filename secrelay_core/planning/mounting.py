"""Where devices may stand: in the mounting areas, clear of the walls, and apart from each other."""

import functools
import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from secrelay_core.model import limits
from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.site import Wall
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError

# The least distance between two devices, in Alice–Bob distances. Devices on one spot would not fade
# independently, as the model assumes. A site has few good places, so devices may be closer there.
_APART_IN_THE_OPEN, _APART_ON_A_SITE = 0.15, 0.07
_LEAST_METRES_APART = 2.0
_USUAL_CLEARANCE, _LEAST_CLEARANCE = 0.6, 0.1  # metres from a wall's face
_MARGIN = 0.35  # around everything on the map, in Alice–Bob distances, if no area says where to mount
_LATTICE_POINTS = 4000


def _open_ground(scenario: Scenario, span: float) -> shapely.Geometry:
    """The surroundings of Alice, Bob and the walls, and of Eve if she is near, without Eve's areas."""
    layout, eve = scenario.layout, scenario.eve
    walls = scenario.site.walls if scenario.site else ()
    ours = shapely.MultiPoint([layout.alice, layout.bob, *(at for wall in walls for at in wall.points)])
    areas = shapely.union_all([shapely.Polygon(area.points) for area in eve.areas])
    hers = shapely.Point(eve.position) if scenario.knows_eve else areas
    near = shapely.intersection(hers, ours.envelope.buffer(2 * span))
    around = shapely.union(ours, near).envelope.buffer(_MARGIN * span).envelope
    low, high = limits.COORDINATE
    return shapely.difference(shapely.intersection(around, shapely.box(low, low, high, high)), areas)


def _clear_of_walls(areas: Sequence[shapely.Geometry], walls: Sequence[Wall]) -> shapely.Geometry:
    """The areas without a strip along each wall, which is narrower in an area that has little else."""
    lines = [shapely.LineString(wall.points) for wall in walls]
    faces = np.array([wall.metres_thick / 2 for wall in walls])
    wide, narrow = (
        shapely.difference(areas, shapely.union_all(shapely.buffer(lines, faces + gap, cap_style="square")))
        for gap in (_USUAL_CLEARANCE, _LEAST_CLEARANCE)
    )
    return shapely.union_all(np.where(shapely.area(wide) > 0.25 * shapely.area(narrow), wide, narrow))


class Mounting:
    """The ground on which devices may stand, and the distance ``apart`` that they keep."""

    def __init__(self, scenario: Scenario, relays: int) -> None:
        layout, site = scenario.layout, scenario.site
        span = max(math.dist(layout.alice, layout.bob), 5.0 if scenario.radio else 0.01)
        share = min(_APART_ON_A_SITE if site and site.walls else _APART_IN_THE_OPEN, 0.45 / math.sqrt(relays))
        self.apart = max(share * span, _LEAST_METRES_APART if scenario.radio else 0.0)
        self._digits = 2 if scenario.radio else 3 - math.floor(math.log10(span))
        areas = [shapely.Polygon(area.points) for area in site.mounting_areas] if site else []
        ground = _clear_of_walls(areas or [_open_ground(scenario, span)], site.walls if site else ())
        people = [layout.alice, layout.bob, *([scenario.eve.position] if scenario.knows_eve else [])]
        taken = [shapely.Point(at).buffer(1.0 if scenario.radio else self.apart / 2) for at in people]
        self._ground = shapely.difference(ground, shapely.union_all(taken))
        # A place in here is still on the ground once it is rounded.
        self._inner = self._ground.buffer(-(10.0**-self._digits), join_style="mitre")
        if self._inner.is_empty:
            where = (
                "in the mounting areas, clear of the walls, Alice and Bob" if areas else "outside Eve's areas"
            )
            raise InputError(f"There is no room for a device {where}. Draw a larger mounting area.")

    def pitch(self, count: int) -> float:
        """About how far neighbours are from each other, when that many places cover the ground."""
        return math.sqrt(self._ground.area / count)

    def _rounded(self, points: Floats) -> list[Position]:
        return [(x, y) for x, y in points.round(self._digits).tolist()]

    def spread(self, count: int) -> list[Position]:
        """Places all over the ground. Each is the farthest from those before, so the first few cover it."""
        parts = shapely.get_parts(self._inner)
        step = math.sqrt(self._inner.area / _LATTICE_POINTS)
        points = [shapely.get_coordinates(shapely.point_on_surface(parts))]
        for part in parts:
            low, high = np.reshape(part.bounds, (2, 2))
            sides = (
                np.linspace(a, b, min(int((b - a) / step), 200) + 3) for a, b in zip(low, high, strict=True)
            )
            lattice = np.stack(np.meshgrid(*sides), axis=-1).reshape(-1, 2)
            points.append(lattice[shapely.contains_xy(part, *lattice.T)])
        pool = np.concatenate(points)
        x, y = np.ascontiguousarray(pool.T)
        chosen, gap = [int(np.hypot(x - x.mean(), y - y.mean()).argmin())], np.full(len(pool), np.inf)
        while len(chosen) < min(count, len(pool)):
            gap = np.minimum(gap, (x - x[chosen[-1]]) ** 2 + (y - y[chosen[-1]]) ** 2)
            chosen.append(int(gap.argmax()))
        return list(dict.fromkeys(self._rounded(pool[chosen])))

    def around(self, place: Position, radius: float, count: int, turn: float = 0.0) -> list[Position]:
        """Places on a circle. Those off the ground are moved to its edge."""
        angles = (np.arange(count) + turn) * math.tau / count
        circle = shapely.points(np.asarray(place) + radius * np.c_[np.cos(angles), np.sin(angles)])
        nearest = self._rounded(shapely.get_coordinates(shapely.shortest_line(self._inner, circle))[::2])
        return [at for at in dict.fromkeys(nearest) if math.dist(at, place) > radius / 4]

    def is_clear(self, place: Position, others: Iterable[Position]) -> bool:
        """Whether a place is far enough from other devices."""
        return all(math.dist(place, other) >= self.apart for other in others)

    def allows(self, places: Sequence[Position]) -> bool:
        """Whether devices may stand at all these places at once."""
        on_the_ground = shapely.intersects_xy(self._ground, *np.array(places).T).all()
        return bool(on_the_ground) and all(self.is_clear(at, places[:n]) for n, at in enumerate(places))


mounting_of = functools.lru_cache(maxsize=32)(Mounting)


@functools.lru_cache(maxsize=32)
def spread_over(mounting: Mounting, count: int) -> tuple[Position, ...]:
    """:meth:`Mounting.spread`, kept for the next slice of the search."""
    return tuple(mounting.spread(count))
