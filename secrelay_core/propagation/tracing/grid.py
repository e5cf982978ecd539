"""A grid of square cells that lists the walls or the points in each, and the searches that it speeds up."""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.support.arrays import Floats, Ints
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel

NO_WALL = -1
_MOST_CELLS_ACROSS = 256


class Grid(NamedTuple):
    """Cell c, counted row by row from the bottom left, holds ``items[start[c]:start[c + 1]]``."""

    left: float
    bottom: float
    size: float
    columns: int
    rows: int
    start: Ints
    items: Ints


class Walls(NamedTuple):
    """Straight pieces of wall that meet only at their ends.

    A row of ``ends`` is (x₁, y₁, x₂, y₂), and one of ``lines`` is a unit normal and its product with any
    point of the piece. ``shares[kind[piece]]`` is what the piece reflects and lets through, by angle.
    """

    ends: Floats
    lines: Floats
    kind: Ints
    shares: Floats
    grid: Grid


class Points(NamedTuple):
    """Positions in the order of the grid's cells. ``grid.items`` has the place that each was given in."""

    at: Floats
    grid: Grid


def empty_grid(points: Floats, cells: float) -> Grid:
    """A grid of about so many cells that covers the points."""
    low, high = points.min(axis=0) - 0.01, points.max(axis=0) + 0.01
    width, height = (high - low).tolist()
    size = max(math.sqrt(width * height / cells), max(width, height) / min(_MOST_CELLS_ACROSS, 4 * cells))
    nothing = np.zeros(0, np.int64)
    return Grid(*low.tolist(), size, int(width / size) + 1, int(height / size) + 1, nothing, nothing)  # type: ignore[call-arg]


def filled(grid: Grid, cells: Ints, items: Ints) -> Grid:
    """The grid with each item listed in the cell that is given for it."""
    order = np.argsort(cells, kind="stable")
    start = np.searchsorted(cells[order], np.arange(grid.columns * grid.rows + 1))
    return grid._replace(start=start.astype(np.int64), items=items[order].astype(np.int64))


def gridded_points(points: Floats) -> Points:
    """Sort points, shaped (point, 2), into a grid with a few in each cell."""
    grid = empty_grid(points, max(len(points) / 5, 1))
    column, row = ((points - (grid.left, grid.bottom)) / grid.size).astype(np.int64).T
    grid = filled(grid, row * grid.columns + column, np.arange(len(points)))
    return Points(points[grid.items], grid)


@inlined_kernel
def cell_along(offset: float, size: float, count: int) -> int:
    """The row or the column at an offset from the grid's edge, or the nearest one."""
    return int(min(max(offset * (1 / size), 0.0), count - 1.0))


@inlined_kernel
def first_wall(
    walls: Walls, x: float, y: float, dx: float, dy: float, near: float, far: float, skipped: int
) -> tuple[int, float]:
    """The first piece that the ray (x, y) + t·(dx, dy) meets for t between ``near`` and ``far``, and that t.

    A piece is met if its ends lie on different sides of the ray. Pieces that share an end agree on its side
    whatever the rounding, so no ray slips between them.
    """
    grid, found = walls.grid, NO_WALL
    per_x, per_y = 1 / (dx if dx != 0 else 1e-300), 1 / (dy if dy != 0 else 1e-300)
    left, bottom = grid.left - x, grid.bottom - y
    x1, x2 = left * per_x, (left + grid.columns * grid.size) * per_x
    y1, y2 = bottom * per_y, (bottom + grid.rows * grid.size) * per_y
    enters = max(near, min(x1, x2), min(y1, y2))
    if enters > min(far, max(x1, x2), max(y1, y2)):
        return found, far
    column = cell_along(enters * dx - left, grid.size, grid.columns)
    row = cell_along(enters * dy - bottom, grid.size, grid.rows)
    while 0 <= column < grid.columns and 0 <= row < grid.rows:
        cell = row * grid.columns + column
        for item in range(grid.start[cell], grid.start[cell + 1]):
            piece = grid.items[item]
            first = dx * (walls.ends[piece, 1] - y) - dy * (walls.ends[piece, 0] - x)
            second = dx * (walls.ends[piece, 3] - y) - dy * (walls.ends[piece, 2] - x)
            if (first > 0) != (second > 0) and piece != skipped:
                nx, ny = walls.lines[piece, 0], walls.lines[piece, 1]
                t = (walls.lines[piece, 2] - nx * x - ny * y) / (nx * dx + ny * dy)
                if near < t < far:
                    found, far = piece, t
        next_column = (left + (column + (per_x > 0)) * grid.size) * per_x
        next_row = (bottom + (row + (per_y > 0)) * grid.size) * per_y
        if far < min(next_column, next_row):
            break
        if next_column < next_row:
            column += 1 if per_x > 0 else -1
        else:
            row += 1 if per_y > 0 else -1
    return found, far


@kernel
def clearances(walls: Walls, points: Floats, most: float) -> Floats:
    """Each point's distance from the nearest wall, or ``most`` if that is less."""
    grid, found = walls.grid, np.empty(len(points))
    for point in range(len(points)):
        x, y, least = points[point, 0], points[point, 1], most * most
        first = cell_along(x - most - grid.left, grid.size, grid.columns)
        last = cell_along(x + most - grid.left, grid.size, grid.columns)
        lowest = cell_along(y - most - grid.bottom, grid.size, grid.rows)
        for row in range(lowest, cell_along(y + most - grid.bottom, grid.size, grid.rows) + 1):
            cells = row * grid.columns
            for item in range(grid.start[cells + first], grid.start[cells + last + 1]):
                piece = grid.items[item]
                px, py = x - walls.ends[piece, 0], y - walls.ends[piece, 1]
                ex, ey = (
                    walls.ends[piece, 2] - walls.ends[piece, 0],
                    walls.ends[piece, 3] - walls.ends[piece, 1],
                )
                along = min(max((px * ex + py * ey) / (ex * ex + ey * ey), 0.0), 1.0)
                least = min(least, (px - along * ex) ** 2 + (py - along * ey) ** 2)
        found[point] = math.sqrt(least)
    return found


class Wedge(NamedTuple):
    """The points from ``near`` to ``far`` along a unit direction, at most slope · along + pad to its side."""

    x: float
    y: float
    dx: float
    dy: float
    slope: float
    pad: float
    near: float
    far: float


@inlined_kernel
def wedge_box(grid: Grid, w: Wedge) -> tuple[int, int, float, float]:
    """The rows that a wedge may touch, as a range, and its least and greatest x."""
    narrow, wide = w.slope * w.near + w.pad, w.slope * w.far + w.pad
    left = w.x + min(w.near * w.dx - narrow * abs(w.dy), w.far * w.dx - wide * abs(w.dy))
    right = w.x + max(w.near * w.dx + narrow * abs(w.dy), w.far * w.dx + wide * abs(w.dy))
    low = w.y + min(w.near * w.dy - narrow * abs(w.dx), w.far * w.dy - wide * abs(w.dx)) - grid.bottom
    high = w.y + max(w.near * w.dy + narrow * abs(w.dx), w.far * w.dy + wide * abs(w.dx)) - grid.bottom
    beside = right < grid.left or left > grid.left + grid.columns * grid.size
    if beside or high < 0 or low > grid.rows * grid.size:
        return 0, 0, left, right
    return cell_along(low, grid.size, grid.rows), cell_along(high, grid.size, grid.rows) + 1, left, right


@inlined_kernel
def wedge_items(grid: Grid, w: Wedge, row: int, left: float, right: float) -> tuple[int, int]:
    """The range of the grid's items in the cells of one row that a wedge may touch."""
    low = grid.bottom + row * grid.size - w.y
    for side in (-1.0, 1.0):  # each side of the wedge is a·x + b·y + pad ≥ 0, measured from its apex
        a, b = w.slope * w.dx + side * w.dy, w.slope * w.dy - side * w.dx
        slack = max(b * low, b * (low + grid.size)) + w.pad
        if a > 0:
            left = max(left, w.x - slack * (1 / a))
        elif a < 0:
            right = min(right, w.x - slack * (1 / a))
    if left > right or right < grid.left or left > grid.left + grid.columns * grid.size:
        return 0, 0
    first = row * grid.columns + cell_along(left - grid.left, grid.size, grid.columns)
    last = row * grid.columns + cell_along(right - grid.left, grid.size, grid.columns)
    return grid.start[first], grid.start[last + 1]
