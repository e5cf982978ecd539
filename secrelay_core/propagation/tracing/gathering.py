"""Adding up the beams that reach each point.

A beam's edges are soft, over about the width of a Fresnel zone, so that a gain does not jump at the edge of
a shadow. A point outside a beam gets a part of it only if no wall stands between the two.
"""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.propagation.tracing.beams import (
    CLEAR,
    DX,
    DY,
    HALF,
    LEAVES,
    MEETS,
    SHARE,
    X,
    Y,
    facing,
    reach,
    wedge_of,
)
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

# An edge fades over this many metres to each side, plus this slope, but never over more than the last slope.
_SOFT_METRES, _SOFT_SLOPE, _SOFTEST = 0.4, 0.01, 0.15
LANES = 8  # points are taken this many at a time, so their arrays need as many spare entries at the end
_KNOWN = 0.999  # of the width of a beam with no corner in it, which keeps clear of those on its edges
_NEGLIGIBLE = 1e-4  # of what a point has so far. Less is left out, where it would take a search for walls.


@inlined_kernel
def _least(first: float, second: float) -> float:
    """``min`` as one instruction, without its care for NaN."""
    return first if first < second else second


@inlined_kernel
def _step(x: float) -> float:
    """A smooth rise from −½ at −1 to ½ at 1."""
    x = _least(-_least(-x, 1.0), 1.0)
    return x - 0.5 * x * abs(x)


@inlined_kernel
def _is_walled_off(walls: Walls, beams: Floats, beam: int, x: float, y: float) -> bool:
    """Whether a wall stands between a point and the nearest place that a beam is known to reach."""
    apex_x, apex_y, known = beams[beam, X], beams[beam, Y], _KNOWN * beams[beam, HALF] * beams[beam, CLEAR]
    along = (x - apex_x) * beams[beam, DX] + (y - apex_y) * beams[beam, DY]
    across = (y - apex_y) * beams[beam, DX] - (x - apex_x) * beams[beam, DY]
    slope = min(max(across / along, -known), known)
    dx, dy = beams[beam, DX] - slope * beams[beam, DY], beams[beam, DY] + slope * beams[beam, DX]
    leaves, meets = int(beams[beam, LEAVES]), int(beams[beam, MEETS])
    near = 0.0 if leaves == NO_WALL else reach(walls, leaves, apex_x, apex_y, dx, dy)
    far = math.inf if meets == NO_WALL else reach(walls, meets, apex_x, apex_y, dx, dy)
    margin = min(1e-3, (far - near) / 2)
    along = min(max(along, near + margin), far - margin)
    to_x, to_y = apex_x + along * dx - x, apex_y + along * dy - y
    return first_wall(walls, x, y, to_x, to_y, 0.0, 1.0, NO_WALL)[0] != NO_WALL


class _Light(NamedTuple):
    """A beam, measured from its apex. It lights the side of a line (a, b, c) where a·x + b·y + c > 0.

    From ``near`` to ``far`` along its axis, it is known to fill the wedge of slope ``known``.
    """

    dx: float
    dy: float
    half: float
    share: float
    leaves: tuple[float, float, float]
    meets: tuple[float, float, float]
    known: float
    near: float
    far: float


@inlined_kernel
def _light(walls: Walls, beams: Floats, beam: int) -> _Light:
    x, y, dx, dy, half = beams[beam, X], beams[beam, Y], beams[beam, DX], beams[beam, DY], beams[beam, HALF]
    a, b, c = facing(walls, int(beams[beam, LEAVES]), x, y, -1.0)
    d, e, f = facing(walls, int(beams[beam, MEETS]), x, y, 1.0)
    known = _KNOWN * half * beams[beam, CLEAR]
    near = -c / (known * abs(a * dy - b * dx) + a * dx + b * dy) if c > 0 else 0.0
    far = f / (known * abs(d * dy - e * dx) - d * dx - e * dy) if beams[beam, MEETS] >= 0 else math.inf
    return _Light(dx, dy, half, beams[beam, SHARE], (-a, -b, -c), (d, e, f), known, near, far)


@inlined_kernel
def _gain_at(light: _Light, x: float, y: float, clearance: float) -> tuple[float, bool]:
    """A beam's share / length² at a point, and whether a wall could stand between the two.

    It has no branch, so that the compiler can work on several points at once.
    """
    along, across = x * light.dx + y * light.dy, y * light.dx - x * light.dy
    per_soft = 1 / _least(_SOFTEST * along, _SOFT_METRES + _SOFT_SLOPE * along)
    wide, (a, b, c), (d, e, f) = light.half * along, light.leaves, light.meets
    part = _step((across + wide) * per_soft) - _step((across - wide) * per_soft)
    gain = light.share * part / -_least(-(x * x + y * y), -1.0)
    is_lit = (along > 0) & (a * x + b * y + c > 0) & (d * x + e * y + f > 0)
    outside = abs(across) - light.known * along
    is_doubtful = (outside > 0) & ((outside > clearance) | (along < light.near) | (along > light.far))
    return gain if is_lit else 0.0, is_doubtful


@inlined_kernel
def _add_the_certain(
    light: _Light, x: float, y: float, places: Floats, totals: Floats, held: Floats, first: int, end: int
) -> int:
    """Add a beam to a range of points, hold back what a wall could stop, and count those points."""
    doubtful = 0
    for point in range(np.uint64(first), np.uint64(first + (end - first + LANES - 1) // LANES * LANES)):
        gain, is_doubtful = _gain_at(light, places[0, point] - x, places[1, point] - y, places[2, point])
        gain = gain if point < np.uint64(end) else 0.0
        is_held = is_doubtful & (gain > _NEGLIGIBLE * totals[point])
        held[point] = gain if is_held else 0.0
        totals[point] += 0.0 if is_doubtful else gain
        doubtful += is_held
    return doubtful


@inlined_kernel
def _misses(walls: Walls, beams: Floats, beam: int, x: float, y: float, across: float, up: float) -> bool:
    """Whether a beam is sure to miss a box, given its centre from the apex and half its width and height."""
    dx, dy, slope = beams[beam, DX], beams[beam, DY], beams[beam, HALF] + _SOFT_SLOPE
    furthest = x * dx + y * dy + across * abs(dx) + up * abs(dy)
    if abs(y * dx - x * dy) - across * abs(dy) - up * abs(dx) > slope * furthest + _SOFT_METRES:
        return True
    a, b, c = facing(walls, int(beams[beam, MEETS]), beams[beam, X], beams[beam, Y], 1.0)
    return a * x + b * y + c + across * abs(a) + up * abs(b) < 0


@inner_kernel
def gather(
    walls: Walls, beams: Floats, points: Points, places: Floats, totals: Floats, held: Floats, running: Floats
) -> None:
    """Add share / length² of each beam to each point's total. Lengths under 1 m count as 1 m.

    The rows of ``places`` are the points' x, y and distance from the nearest wall. ``running`` gets the
    first point's total after each beam, and ``held`` is scratch space like ``totals``.
    """
    grid = points.grid
    across, up = grid.columns * grid.size / 2, grid.rows * grid.size / 2
    for beam in range(len(beams)):
        x, y, running[beam] = beams[beam, X], beams[beam, Y], totals[0]
        if _misses(walls, beams, beam, grid.left + across - x, grid.bottom + up - y, across, up):
            continue
        light = _light(walls, beams, beam)
        softest = min(_SOFTEST, _SOFT_SLOPE + _SOFT_METRES / abs(light.leaves[2]))
        ends = wedge_of(walls, beams, beam, light.half + softest, points)
        wedge = Wedge(x, y, light.dx, light.dy, light.half + _SOFT_SLOPE, _SOFT_METRES, ends.near, ends.far)
        first_row, end_row, left, right = wedge_box(points.grid, wedge)
        for row in range(first_row, end_row if ends.near < ends.far else 0):
            first, end = wedge_items(points.grid, wedge, row, left, right)
            if _add_the_certain(light, x, y, places, totals, held, first, end):
                for point in range(first, end):
                    if held[point] and not _is_walled_off(
                        walls, beams, beam, places[0, point], places[1, point]
                    ):
                        totals[point] += held[point]
        running[beam] = totals[0]
