"""A site's walls, prepared for tracing at one carrier frequency."""

import functools
import threading

import numpy as np
import shapely
from cachetools import LRUCache, cached

from secrelay_core.model.geometry import Position
from secrelay_core.model.site import Wall
from secrelay_core.propagation.tracing.beams import trace
from secrelay_core.propagation.tracing.gathering import LANES, gather
from secrelay_core.propagation.tracing.grid import Grid, Walls, clearances, empty_grid, filled, gridded_points
from secrelay_core.propagation.tracing.joining import joined, side_by_side
from secrelay_core.propagation.tracing.slabs import slab_shares
from secrelay_core.support.arrays import Flags, Floats

_ON_A_WALL = 1e-4  # metres
_STEPS_OFF_A_WALL = ((0.0006, 0.0008), (-0.0011, 0.0013), (0.0023, 0.0005))
_CLEARANCE = 1.5  # metres within which the nearest wall is looked for


def _grid_of(ends: Floats) -> Grid:
    grid = empty_grid(ends.reshape(-1, 2), 2 * len(ends))
    row, column = np.divmod(np.arange(grid.rows * grid.columns), grid.columns)
    left, bottom = grid.left + column * grid.size - 1e-6, grid.bottom + row * grid.size - 1e-6
    cells = shapely.box(left, bottom, left + grid.size + 2e-6, bottom + grid.size + 2e-6)
    piece, cell = shapely.STRtree(cells).query(np.asarray(shapely.linestrings(ends)), "intersects")
    return filled(grid, cell, piece)


class Floor:
    """The walls as the tracer needs them. Its kernels measure from ``origin``, to keep rounding small."""

    def __init__(self, walls: tuple[Wall, ...], ghz: float) -> None:
        kinds: dict[tuple[str, float, float | None], int] = {}
        kind = np.array(
            [kinds.setdefault((w.material, w.metres_thick, w.loss_db), len(kinds)) for w in walls]
        )
        shares = np.array([slab_shares(*each, ghz) for each in kinds])
        self._thickness = np.array([wall.metres_thick for wall in walls])
        self.pieces = joined(walls, shares[kind, 1, -1])
        if not len(self.pieces.ends):
            return
        self.origin = self.pieces.ends.min(axis=(0, 1))
        ends = self.pieces.ends - self.origin
        run = ends[:, 1] - ends[:, 0]
        normal = run[:, ::-1] * (-1, 1) / np.hypot(*run.T)[:, None]
        lines = np.c_[normal, (normal * ends[:, 0]).sum(axis=1)]
        piece_kind = kind[self.pieces.wall].astype(np.int64)
        self.walls = Walls(
            ends.reshape(-1, 4), np.ascontiguousarray(lines), piece_kind, shares, _grid_of(ends)
        )
        self.corners = gridded_points(np.unique(ends.reshape(-1, 2), axis=0))

    @functools.cached_property
    def side_by_side(self) -> list[tuple[int, int]]:
        """The pairs of walls that overlap without coinciding, so that both losses count."""
        return side_by_side(self.pieces, self._thickness)

    def is_on_a_wall(self, points: Floats) -> Flags:
        """Whether each point, of an array shaped (point, 2), lies on a wall."""
        return clearances(self.walls, np.ascontiguousarray(points - self.origin), _CLEARANCE) < _ON_A_WALL

    def _off_the_walls(self, points: Floats) -> tuple[Floats, Floats]:
        """Points from the origin, and their clearances. One on a wall steps a millimetre up and right."""
        points = np.ascontiguousarray(points - self.origin)
        clearance = clearances(self.walls, points, _CLEARANCE)
        for step in _STEPS_OFF_A_WALL:
            if (touching := clearance < _ON_A_WALL).any():
                points[touching] += step
                clearance[touching] = clearances(self.walls, points[touching], _CLEARANCE)
        return points, clearance

    def beams(self, sender: Position) -> Floats:
        """The table of a sender's beams. The latest are kept, so that only a node that moves is traced."""
        return _beams(self, sender)[0]

    def is_crowded(self, sender: Position) -> bool:
        """Whether a sender has so many beams that more than the usual faint ones were left out."""
        return _beams(self, sender)[1] > 1

    def totals(self, sender: Position, points: Floats) -> Floats:
        """Σ share / length² over the paths to each point, read-only. The latest answers are kept."""
        return _totals(self, sender, points.tobytes())

    def spread(self, beams: Floats, points: Floats) -> tuple[Floats, Floats]:
        """Σ share / length² at each point, and for a single point its running total after each beam."""
        moved, clearance = self._off_the_walls(points)
        gridded, count = gridded_points(moved), len(points)
        places = np.pad([*gridded.at.T, clearance[gridded.grid.items]], ((0, 0), (0, LANES)))
        in_order, by_point, running = np.zeros(count + LANES), np.empty(count), np.zeros(len(beams))
        gather(self.walls, beams, gridded, places, in_order, np.empty_like(in_order), running)
        by_point[gridded.grid.items] = in_order[:count]
        return by_point, running


@cached(LRUCache(48 * 2**20, getsizeof=lambda traced: traced[0].nbytes), lock=threading.Lock())
def _beams(floor: Floor, sender: Position) -> tuple[Floats, float]:
    x, y = floor._off_the_walls(np.array([sender], dtype=np.float64))[0][0].tolist()
    # The apex is a hair from the sender, so that a point at the sender has a direction from it.
    return trace(floor.walls, floor.corners, x + 3e-6, y + 2e-6)


@cached(LRUCache(16 * 2**20, getsizeof=lambda totals: 3 * totals.nbytes + 500), lock=threading.Lock())
def _totals(floor: Floor, sender: Position, points: bytes) -> Floats:
    totals = floor.spread(floor.beams(sender), np.frombuffer(points).reshape(-1, 2))[0]
    totals.flags.writeable = False
    return totals


@functools.lru_cache(maxsize=8)
def floor_of(walls: tuple[Wall, ...], ghz: float) -> Floor | None:
    """The prepared walls, or None if none is long enough to count."""
    floor = Floor(walls, ghz) if walls else None
    return floor if floor and len(floor.pieces.ends) else None
