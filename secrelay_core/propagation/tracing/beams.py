"""Beam tracing: the sender's signal is cut into wedges, which each wall reflects and lets through.

A beam is the part of a wedge between the wall that it leaves and the wall that it meets. Its apex is the
sender, or the sender's image in the walls that reflected it. A beam that holds a corner is cut in two there,
so the beams change smoothly as the sender moves.
"""

import math

import numpy as np

from secrelay_core.propagation.tracing.grid import (
    NO_WALL,
    Points,
    Walls,
    Wedge,
    first_wall,
    wedge_box,
    wedge_items,
)
from secrelay_core.support.arrays import Floats
from secrelay_core.support.inner_loop import inlined_kernel, inner_kernel

# The columns of a table of beams: the apex, the axis, the tangent of half the angle, the share of the power
# that the walls have left, the rank, the pieces of wall at both ends, the row of the beam that it came from,
# its number of reflections, and 1 if it is known to hold no corner.
X, Y, DX, DY, HALF, SHARE, RANK, LEAVES, MEETS, PARENT, BOUNCES, CLEAR = range(12)

_LAUNCHED = 96
_MOST_BEAMS = 200_000  # enough for every launched beam to cross every wall of the largest site
_MOST_BOUNCES = 12
_LEAST_SHARE = 1e-20

# A beam's rank is its share, except that no one wall takes more than this. Behind a thick wall all beams
# are weak, and they are all that there is.
_LEAST_RANK_KEPT = 0.03

# Rank × half-angle, below which a wall's reflection is dropped, and below which an earlier reflection is not
# followed through a wall. Those are followed for longer, since they carry the signal out to Eve.
_FAINTEST = (6e-6, 1.2e-7)
_FINEST = 6e-4  # √rank × half-angle, below which a beam goes where its axis goes and is not cut


@inlined_kernel
def reach(walls: Walls, piece: int, x: float, y: float, dx: float, dy: float) -> float:
    """The t at which (x, y) + t·(dx, dy) meets a piece's line, or infinity if it never does."""
    nx, ny = walls.lines[piece, 0], walls.lines[piece, 1]
    t = (walls.lines[piece, 2] - nx * x - ny * y) / (nx * dx + ny * dy)
    return t if t >= 0 else math.inf


@inlined_kernel
def wedge_of(walls: Walls, beams: Floats, beam: int, slope: float, points: Points) -> Wedge:
    """A beam's wedge, opened to ``slope``. It goes no further than the grid of points does."""
    x, y, dx, dy = beams[beam, X], beams[beam, Y], beams[beam, DX], beams[beam, DY]
    leaves, meets, grid = int(beams[beam, LEAVES]), int(beams[beam, MEETS]), points.grid
    near = 0.0
    far = (grid.left + (dx > 0) * grid.columns * grid.size - x) * dx
    far += (grid.bottom + (dy > 0) * grid.rows * grid.size - y) * dy
    ax, ay, bx, by = dx - slope * dy, dy + slope * dx, dx + slope * dy, dy - slope * dx
    if leaves != NO_WALL:
        near = min(reach(walls, leaves, x, y, ax, ay), reach(walls, leaves, x, y, bx, by))
    if meets != NO_WALL:
        far = min(far, max(reach(walls, meets, x, y, ax, ay), reach(walls, meets, x, y, bx, by)))
    return Wedge(x, y, dx, dy, slope, 1e-6, near, far)


@inlined_kernel
def facing(walls: Walls, piece: int, x: float, y: float, otherwise: float) -> tuple[float, float, float]:
    """(a, b, c) such that a·px + b·py + c is a point's distance from a piece's line, on the side of (x, y).

    Points are measured from (x, y). With no piece, every point gets ``otherwise``.
    """
    if piece == NO_WALL:
        return 0.0, 0.0, otherwise
    nx, ny = walls.lines[piece, 0], walls.lines[piece, 1]
    offset = nx * x + ny * y - walls.lines[piece, 2]
    return (nx, ny, offset) if offset > 0 else (-nx, -ny, -offset)


@inlined_kernel
def _corner_in(walls: Walls, corners: Points, beams: Floats, beam: int) -> float:
    """The slope from a beam's axis of a corner that lies inside it, or infinity if none does."""
    x, y, dx, dy = beams[beam, X], beams[beam, Y], beams[beam, DX], beams[beam, DY]
    inside, meets = beams[beam, HALF] - 1e-9, int(beams[beam, MEETS])
    for end in range(0 if meets == NO_WALL else 2):
        px, py = walls.ends[meets, 2 * end] - x, walls.ends[meets, 2 * end + 1] - y
        if abs(py * dx - px * dy) < inside * (px * dx + py * dy):
            return float((py * dx - px * dy) / (px * dx + py * dy))
    wedge = wedge_of(walls, beams, beam, beams[beam, HALF], corners)
    a, b, c = facing(walls, int(beams[beam, LEAVES]), x, y, -1.0)
    d, e, f = facing(walls, meets, x, y, 1.0)
    first_row, end_row, left, right = wedge_box(corners.grid, wedge)
    for row in range(first_row, end_row):
        first, end = wedge_items(corners.grid, wedge, row, left, right)
        for corner in range(first, end):
            px, py = corners.at[corner, 0] - x, corners.at[corner, 1] - y
            along, across = px * dx + py * dy, py * dx - px * dy
            if abs(across) < inside * along and a * px + b * py + c < 0 < d * px + e * py + f:
                return float(across / along)
    return math.inf


@inlined_kernel
def _narrow(beams: Floats, beam: int, low: float, high: float) -> None:
    """Keep the part of a beam between two slopes from its axis."""
    low_length, high_length = math.sqrt(1 + low * low), math.sqrt(1 + high * high)
    slope = (low * high_length + high * low_length) / (low_length + high_length)
    dx, dy, length = beams[beam, DX], beams[beam, DY], math.sqrt(1 + slope * slope)
    beams[beam, DX], beams[beam, DY] = (dx - slope * dy) / length, (dy + slope * dx) / length
    beams[beam, HALF] = (high - slope) / (1 + high * slope)


@inlined_kernel
def _copy(beams: Floats, beam: int, to: int) -> None:
    for column in range(CLEAR + 1):
        beams[to, column] = beams[beam, column]


@inlined_kernel
def _branch(walls: Walls, beams: Floats, beam: int, distance: float, count: int, coarseness: float) -> int:
    """Add what the wall that a beam meets reflects and lets through, and return the new count of beams."""
    x, y, dx, dy = beams[beam, X], beams[beam, Y], beams[beam, DX], beams[beam, DY]
    piece = int(beams[beam, MEETS])
    for end in (0, 2):  # rounding could carry a ray from a corner past the other wall that ends there
        px, py = x + distance * dx - walls.ends[piece, end], y + distance * dy - walls.ends[piece, end + 1]
        if px * px + py * py < 1e-14:
            return count
    nx, ny, kind = walls.lines[piece, 0], walls.lines[piece, 1], walls.kind[piece]
    cosine = nx * dx + ny * dy
    place = min(abs(cosine), 1 - 1e-12) * (walls.shares.shape[2] - 1)
    below = int(place)
    for through in range(2):
        kept = walls.shares[kind, through, below]
        kept += (place - below) * (walls.shares[kind, through, below + 1] - kept)
        share, rank = beams[beam, SHARE] * kept, beams[beam, RANK] * max(kept, _LEAST_RANK_KEPT)
        bounces = beams[beam, BOUNCES] + 1 - through
        if share < _LEAST_SHARE or bounces > _MOST_BOUNCES:
            continue
        if bounces > 0 and rank * beams[beam, HALF] < coarseness * _FAINTEST[through]:
            continue
        _copy(beams, beam, count)
        beams[count, SHARE], beams[count, RANK], beams[count, BOUNCES] = share, rank, bounces
        beams[count, LEAVES], beams[count, PARENT] = piece, beam
        if not through:
            offset = 2 * (nx * x + ny * y - walls.lines[piece, 2])
            beams[count, X], beams[count, Y] = x - offset * nx, y - offset * ny
            beams[count, DX], beams[count, DY] = dx - 2 * cosine * nx, dy - 2 * cosine * ny
        count += 1
    return count


@inner_kernel
def _follow(walls: Walls, corners: Points, beams: Floats, count: int, coarseness: float) -> int:
    """Follow the first ``count`` beams and all that come of them. Returns their count, or 0 if too many."""
    beam, finest = np.int64(0).item(), coarseness * _FINEST**2
    while beam < count:
        if count + 2 > len(beams):
            return 0
        x, y, dx, dy = beams[beam, X], beams[beam, Y], beams[beam, DX], beams[beam, DY]
        leaves, half = int(beams[beam, LEAVES]), beams[beam, HALF]
        near = 0.0 if leaves == NO_WALL else reach(walls, leaves, x, y, dx, dy)
        meets, distance = first_wall(walls, x, y, dx, dy, near, math.inf, leaves)
        beams[beam, MEETS] = meets
        if beams[beam, RANK] * half * half < finest:
            beams[beam, CLEAR] = 0
        cut = _corner_in(walls, corners, beams, beam) if beams[beam, CLEAR] else math.inf
        if cut < half:
            _copy(beams, beam, count)
            _narrow(beams, beam, -half, cut)
            _narrow(beams, count, cut, half)
            count += 1
            continue
        if meets != NO_WALL:
            count = _branch(walls, beams, beam, distance, count, coarseness)
        beam += 1
    return count


def trace(walls: Walls, corners: Points, x: float, y: float, coarseness: float = 1.0) -> tuple[Floats, float]:
    """The table of a sender's beams, and the coarseness, which is raised where there would be too many."""
    beams = np.empty((_MOST_BEAMS, CLEAR + 1))
    angles = (np.arange(_LAUNCHED) + 0.318) * math.tau / _LAUNCHED  # off the angles that buildings have
    while True:
        beams[:_LAUNCHED] = x, y, 0, 0, math.tan(math.pi / _LAUNCHED), 1, 1, NO_WALL, NO_WALL, -1, 0, 1
        beams[:_LAUNCHED, DX], beams[:_LAUNCHED, DY] = np.cos(angles), np.sin(angles)
        if count := _follow(walls, corners, beams, _LAUNCHED, coarseness):
            return beams[:count].copy(), coarseness
        coarseness *= 8
