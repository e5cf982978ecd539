"""Changes to the building that might help: shielding a wall that leaks, or taking out one in the way."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.site import Site
from secrelay_core.propagation.worst_place import worst_places

_SHIELDS, _REMOVALS = 10, 3  # how many of each are tried
_LONGEST_REMOVED = 12.0  # metres


class Alteration(NamedTuple):
    """Some walls, by their indices, and their new material. With none they are taken out."""

    walls: tuple[int, ...]
    material: str | None

    @property
    def changes(self) -> dict[str, str | None]:
        """The change by dotted names. The last wall is first, since removing one renumbers those after it."""
        part = ".material" if self.material else ""
        return {f"site.walls.{wall + 1}{part}": self.material for wall in self.walls[::-1]}

    def wording(self, site: Site) -> str:
        """The change as an instruction, such as "Coat “Sales window”"."""
        name = site.wall_name(self.walls[0])
        name = f"“{name}”" if site.walls[self.walls[0]].name else name
        verbs = {"coated-glass": f"Coat {name}", "metal": f"Line {name} with metal", None: f"Take out {name}"}
        return verbs[self.material]


def _parts(site: Site) -> list[tuple[int, ...]]:
    """The walls' indices. Those with one name and one material are one part of the building."""
    parts: dict[tuple[str | int, str], list[int]] = {}
    for index, wall in enumerate(site.walls):
        parts.setdefault((wall.name or index, wall.material), []).append(index)
    return [tuple(walls) for walls in parts.values()]


def _detour(outline: shapely.MultiLineString, paths: Sequence[tuple[Position, Position]]) -> float:
    """How much longer the least lengthened of some straight paths gets by touching a wall."""
    points = shapely.get_coordinates(shapely.segmentize(outline, outline.length / 20))[:, None]
    starts, ends = np.array(paths).transpose(1, 0, 2)
    through = np.linalg.norm(points - starts, axis=2) + np.linalg.norm(points - ends, axis=2)
    return float((through - np.linalg.norm(ends - starts, axis=1)).min())


def alterations(scenario: Scenario) -> list[Alteration]:
    """The changes that are worth a trial, with the likeliest first.

    Tracing a changed building is slow. So only the walls near the way from a sender to Eve's best place
    are shielded, with panes and doors first, and only short walls across a hop are taken out.
    """
    if (site := scenario.site) is None:
        return []
    layout, parts = scenario.layout, _parts(site)
    sending = senders(layout)
    hers = [scenario.eve.position] if scenario.knows_eve else [at.position for at in worst_places(scenario)]
    leaks = [(sender, place) for sender in sending for place in hers]
    hops = shapely.MultiLineString([[layout.alice, relay, layout.bob] for relay in layout.relays])
    shields, removals = [], []
    for part in parts:
        outline = shapely.MultiLineString([site.walls[wall].points for wall in part])
        material = site.walls[part[0]].material
        if outline.intersects(hops):
            if outline.length <= _LONGEST_REMOVED:
                removals.append((material not in ("metal", "concrete", "brick"), Alteration(part, None)))
        elif material != "metal":
            handicap = {"glass": 0.0, "wood": 2.0, "coated-glass": 5.0}.get(material, 3.0)  # metres
            shield = Alteration(part, "coated-glass" if material == "glass" else "metal")
            shields.append((_detour(outline, leaks) + handicap, shield))
    return [each for _, each in (*sorted(shields)[:_SHIELDS], *sorted(removals)[:_REMOVALS])]
