"""Adding up the beams that reach each point.

A beam's edges are soft, over about the width of a Fresnel zone, so that a gain does not jump at the edge of
a shadow. A point outside a beam gets a part of it only if no wall stands between the two.
"""

import math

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
_NEGLIGIBLE = 1e-4  # of what a point has so far. Less is left out, where it would take a search for walls.


@inlined_kernel
def _step(x: float) -> float:
    """A smooth rise from −½ at −1 to ½ at 1."""
    x = min(max(x, -1.0), 1.0)
    return x - 0.5 * x * abs(x)


@inner_kernel
def _is_walled_off(
    walls: Walls, beams: Floats, beam: int, along: float, slope: float, x: float, y: float
) -> bool:
    """Whether a wall stands between a point and the nearest place that a beam is known to reach."""
    known = 0.999 * beams[beam, HALF] * beams[beam, CLEAR]
    slope = min(max(slope, -known), known)
    dx, dy = beams[beam, DX] - slope * beams[beam, DY], beams[beam, DY] + slope * beams[beam, DX]
    apex_x, apex_y = beams[beam, X], beams[beam, Y]
    leaves, meets = int(beams[beam, LEAVES]), int(beams[beam, MEETS])
    near = 0.0 if leaves == NO_WALL else reach(walls, leaves, apex_x, apex_y, dx, dy)
    far = math.inf if meets == NO_WALL else reach(walls, meets, apex_x, apex_y, dx, dy)
    margin = min(1e-3, (far - near) / 2)
    along = min(max(along, near + margin), far - margin)
    to_x, to_y = apex_x + along * dx - x, apex_y + along * dy - y
    return first_wall(walls, x, y, to_x, to_y, 0.0, 1.0, NO_WALL)[0] != NO_WALL


@inner_kernel
def gather(
    walls: Walls, beams: Floats, points: Points, clearance: Floats, by_point: Floats, by_beam: Floats
) -> None:
    """Add share / length² of each beam at each point to both totals. Lengths under 1 m count as 1 m."""
    for beam in range(len(beams)):
        x, y, dx, dy, half = (
            beams[beam, X],
            beams[beam, Y],
            beams[beam, DX],
            beams[beam, DY],
            beams[beam, HALF],
        )
        a, b, c = facing(walls, int(beams[beam, LEAVES]), x, y, -1.0)
        softest = min(_SOFTEST, _SOFT_SLOPE + _SOFT_METRES / c) if c > 0 else _SOFTEST
        ends = wedge_of(walls, beams, beam, half + softest, points)
        if ends.near > ends.far:
            continue
        wedge = Wedge(x, y, dx, dy, half + _SOFT_SLOPE, _SOFT_METRES, ends.near, ends.far)
        d, e, f = facing(walls, int(beams[beam, MEETS]), x, y, 1.0)
        share, known, total = beams[beam, SHARE], 0.999 * half * beams[beam, CLEAR], 0.0
        # Between these two distances along its axis, the beam is known to fill its wedge.
        near = -c / (known * abs(a * dy - b * dx) + a * dx + b * dy) if c > 0 else 0.0
        far = f / (known * abs(d * dy - e * dx) - d * dx - e * dy) if beams[beam, MEETS] >= 0 else math.inf
        first_row, end_row, left, right = wedge_box(points.grid, wedge)
        for row in range(first_row, end_row):
            first, end = wedge_items(points.grid, wedge, row, left, right)
            for point in range(first, end):
                px, py = points.at[point, 0] - x, points.at[point, 1] - y
                along, across = px * dx + py * dy, py * dx - px * dy
                soft, wide = min(_SOFTEST * along, _SOFT_METRES + _SOFT_SLOPE * along), half * along
                if abs(across) >= wide + soft or not a * px + b * py + c < 0 < d * px + e * py + f:
                    continue
                per_soft = 1 / soft
                part = _step((across + wide) * per_soft) - _step((across - wide) * per_soft)
                gain = share * part / max(px * px + py * py, 1.0)
                outside = abs(across) - known * along
                if outside > 0 and (outside > clearance[point] or not near < along < far):
                    if gain < _NEGLIGIBLE * by_point[point]:
                        continue
                    if _is_walled_off(walls, beams, beam, along, across / along, x + px, y + py):
                        continue
                by_point[point] += gain
                total += gain
        by_beam[beam] = total
