"""From walls as they were drawn to straight pieces that meet only at their ends."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from secrelay_core.model import limits
from secrelay_core.model.site import Wall
from secrelay_core.support.arrays import Floats, Ints
from secrelay_core.support.errors import InputError

JOINED_METRES = 0.01  # ends and walls that come this close are taken to touch
_AT_ONCE = 100  # segments, so that a hopeless tangle is refused early


class Pieces(NamedTuple):
    """``ends`` is shaped (piece, end, 2), and ``wall`` has the index of each piece's wall.

    Where walls lie on top of each other only one has a piece. ``covered`` lists (kept, dropped) walls.
    """

    ends: Floats
    wall: Ints
    covered: list[tuple[int, int]]


def cross(first: Floats, second: Floats) -> Floats:
    """The cross products of plane vectors, shaped (…, 2)."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _check_meetings(count: float) -> None:
    if count > limits.WALL_CROSSINGS:
        problem = f"cross each other more than {limits.WALL_CROSSINGS:,} times, which no floor plan does."
        raise InputError(problem, "site.walls")


def _crossings(ends: Floats) -> Floats:
    """The points at which segments cross."""
    lines = np.asarray(shapely.linestrings(ends))
    tree, start, run = shapely.STRtree(lines), ends[:, 0], ends[:, 1] - ends[:, 0]
    found, count = [], 0
    for block in range(0, len(lines), _AT_ONCE):
        one, other = tree.query(lines[block : block + _AT_ONCE]) + np.c_[[block, 0]]
        with np.errstate(divide="ignore", invalid="ignore"):
            apart, turn = start[other] - start[one], cross(run[one], run[other])
            along, along_other = cross(apart, run[other]) / turn, cross(apart, run[one]) / turn
        meet = (one < other) & (abs(along - 0.5) < 0.5) & (abs(along_other - 0.5) < 0.5)
        found.append(start[one[meet]] + along[meet, None] * run[one[meet]])
        _check_meetings(count := count + meet.sum())
    return np.concatenate(found)


def _touching(ends: Floats, corners: Floats) -> Ints:
    """Two rows of indices: a segment, and a corner that it touches."""
    lines, tree = np.asarray(shapely.linestrings(ends)), shapely.STRtree(np.asarray(shapely.points(corners)))
    found: list[Ints] = []
    for block in range(0, len(lines), _AT_ONCE):
        found.append(
            tree.query(lines[block : block + _AT_ONCE], "dwithin", JOINED_METRES) + np.c_[[block, 0]]
        )
        _check_meetings(sum(pairs.shape[1] for pairs in found) / 2 - len(ends))
    return np.concatenate(found, axis=1)


def _merged(points: Floats) -> Ints:
    """For each point, the index of the first of those that it touches."""
    _, first, same = np.unique(points.round(3), axis=0, return_index=True, return_inverse=True)
    one, other = KDTree(points[first]).query_pairs(JOINED_METRES, output_type="ndarray").T
    links = coo_array((np.ones(len(one)), (one, other)), shape=(len(first),) * 2)
    group = connected_components(links, directed=False)[1][same.ravel()]
    return np.asarray(np.unique(group, return_index=True)[1][group])


def joined(walls: Sequence[Wall], transmitted: Floats) -> Pieces:
    """Cut the walls where they meet. Of walls that coincide, the one with the most ``transmitted`` is kept.

    That choice errs towards a stronger Eve, and it is what a window drawn over a wall means.
    """
    lines = [np.array(wall.points) for wall in walls]
    ends = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    wall_of = np.repeat(np.arange(len(walls)), [len(line) - 1 for line in lines])
    points = np.concatenate([ends.reshape(-1, 2), _crossings(ends)])
    merged = _merged(points)
    corners, own = np.unique(merged), merged[: 2 * len(ends)]

    segment, near = _touching(ends, points[corners])
    segment, corner = np.r_[segment, np.arange(len(own)) // 2], np.r_[corners[near], own]
    along = ((points[corner] - ends[segment, 0]) * (ends[segment, 1] - ends[segment, 0])).sum(axis=1)
    order = np.lexsort((corner, along, segment))
    segment, corner = segment[order], corner[order]
    is_piece = (segment[:-1] == segment[1:]) & (corner[:-1] != corner[1:])
    pairs = np.sort(np.c_[corner[:-1], corner[1:]][is_piece], axis=1)
    wall = wall_of[segment[1:][is_piece]]

    order = np.lexsort((wall, -transmitted[wall]))
    pairs, wall = pairs[order], wall[order]
    _, kept, same = np.unique(pairs @ (len(points), 1), return_index=True, return_inverse=True)
    dropped = np.flatnonzero(kept[same] != np.arange(len(wall)))
    covered = sorted(set(zip(wall[kept[same]][dropped].tolist(), wall[dropped].tolist(), strict=True)))
    return Pieces(points[pairs[kept]], wall[kept], covered)


def side_by_side(pieces: Pieces, thickness: Floats) -> list[tuple[int, int]]:
    """The pairs of walls that run inside each other's thickness, yet too far apart to be taken as one."""
    lines, thick = np.asarray(shapely.linestrings(pieces.ends)), np.maximum(thickness[pieces.wall], 0.1)
    one, other = shapely.STRtree(lines).query(lines, "dwithin", thick)
    run = pieces.ends[one, 1] - pieces.ends[one, 0]
    length = np.hypot(*run.T)[:, None]
    offsets, unit = pieces.ends[other] - pieces.ends[one, :1], (run / length)[:, None]
    along, across = (offsets * unit).sum(axis=2), cross(unit, offsets)
    shared = np.ptp(np.clip(along, 0, length), axis=1)
    is_parallel = np.ptp(across, axis=1) < 0.1 * np.ptp(along, axis=1)
    is_close = shapely.distance(lines[one], lines[other]) <= (thick[one] + thick[other]) / 2
    found = np.c_[pieces.wall[one], pieces.wall[other]][
        (one != other) & (shared > 0.3) & is_parallel & is_close
    ]
    return sorted({(min(pair), max(pair)) for pair in found.tolist()})
