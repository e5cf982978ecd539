"""The strongest paths from a sender to a point, to show how a signal gets there."""

import functools
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.medium import Medium, medium_of
from secrelay_core.propagation.tracing.beams import BOUNCES, LEAVES, PARENT, X, Y
from secrelay_core.support.arrays import Floats

if TYPE_CHECKING:
    from secrelay_core.propagation.tracing.floor import Floor

_BEAMS_FOR_EACH_PATH = 12  # a path is shared among neighbouring beams, whose edges are soft


class Path(NamedTuple):
    """A path's corners from the sender on, and the indices of the walls that it passes and bounces off.

    ``gain`` is its mean path gain, and ``share`` its part of all that arrives.
    """

    points: tuple[Position, ...]
    gain: float
    share: float
    through: tuple[int, ...]
    off: tuple[int, ...]


def _traced_back(floor: "Floor", beams: Floats, beam: int, sender: Position, point: Position) -> Path:
    """A beam's path, found by heading from the point for each image of the sender in turn."""
    corners: list[Position] = [point]
    through: list[int] = []
    off: list[int] = []
    while (parent := int(beams[beam, PARENT])) >= 0:
        piece = int(beams[beam, LEAVES])
        if beams[beam, BOUNCES] > beams[parent, BOUNCES]:
            (start, end), image = floor.pieces.ends[piece], beams[beam, [X, Y]] + floor.origin
            normal = (corners[-1] - image)[::-1] * (-1, 1)
            along = np.clip(normal @ (image - start) / (normal @ (end - start) or 1.0), 0, 1)
            x, y = (start + along * (end - start)).tolist()
            corners.append((x, y))
            off.append(int(floor.pieces.wall[piece]))
        else:
            through.append(int(floor.pieces.wall[piece]))
        beam = parent
    return Path((sender, *corners[::-1]), 0.0, 0.0, tuple(through[::-1]), tuple(off[::-1]))


def strongest_paths(scenario: Scenario, sender: Position, point: Position, count: int = 3) -> list[Path]:
    """At most ``count`` paths, the strongest first. A point that nothing reaches has none."""
    return list(_strongest_paths(medium_of(scenario), tuple(sender), tuple(point), count))


@functools.lru_cache(maxsize=16)
def _strongest_paths(medium: Medium, sender: Position, point: Position, count: int) -> list[Path]:
    if medium.floor is None:
        return [Path((sender, point), float(medium.gain(sender, point)), 1.0, (), ())]
    beams = medium.floor.beams(sender)
    by_beam = np.diff(medium.floor.spread(beams, np.array([point], dtype=np.float64))[1], prepend=0.0)
    arriving, total = np.flatnonzero(by_beam > 0), float(by_beam.sum())
    paths: dict[object, Path] = {}
    for beam in arriving[np.argsort(-by_beam[arriving])][: _BEAMS_FOR_EACH_PATH * count].tolist():
        path = _traced_back(medium.floor, beams, beam, sender, point)
        key = (path.through, *beams[beam, [X, Y]].round(3))  # by the sender's image
        path, part = paths.get(key, path), float(by_beam[beam])
        paths[key] = path._replace(gain=path.gain + medium.at_one * part, share=path.share + part / total)
    return sorted(paths.values(), key=lambda path: -path.gain)[:count]
