"""A map cut into square cells, each of which takes the greatest value that is found in it.

A table of cells can be looked up where the model cannot run, as in a report. Interpolating between points
would blend the two sides of a wall, and so make a listener on its loud side seem weaker than she is.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.scenario import Scenario
from secrelay_core.support.arrays import Floats

_MOST_ALONG_WALLS = 6000  # points on each face, beside those at the ends of the walls' segments
_BESIDE_METRES = 0.02
_REACH = 0.26  # in cells: a point counts for every cell that is this near it


class Cells(NamedTuple):
    """``columns`` × ``rows`` squares of one ``side``, from a bottom left corner."""

    left: float
    bottom: float
    side: float
    columns: int
    rows: int

    @classmethod
    def covering(cls, low: Position, high: Position, count: int) -> "Cells":
        """About ``count`` cells over a box, with the same centre."""
        width, height = high[0] - low[0], high[1] - low[1]
        side = math.sqrt(width * height / count)
        columns, rows = math.ceil(width / side), math.ceil(height / side)
        left, bottom = low[0] - (columns * side - width) / 2, low[1] - (rows * side - height) / 2
        return cls(left, bottom, side, columns, rows)

    @property
    def size(self) -> tuple[float, float]:
        """The width and the height of all the cells together."""
        return self.columns * self.side, self.rows * self.side

    def holding(self, point: Position) -> tuple[int, int]:
        """The row and the column of the cell that holds a point."""
        return int((point[1] - self.bottom) / self.side), int((point[0] - self.left) / self.side)

    def _lattice(self, across: Floats, up: Floats) -> Floats:
        grid = np.meshgrid(self.left + self.side * across, self.bottom + self.side * up)
        return np.stack(grid, axis=-1).reshape(-1, 2)

    def _beside_walls(self, scenario: Scenario) -> Floats:
        walls = scenario.site.walls if scenario.site else ()
        lines = shapely.MultiLineString([wall.points for wall in walls])
        spacing = max(self.side / 2, lines.length / _MOST_ALONG_WALLS)
        points, wall = shapely.get_coordinates(
            shapely.get_parts(shapely.segmentize(lines, spacing)), return_index=True
        )
        run = np.diff(points, axis=0)
        is_piece = (np.diff(wall) == 0) & run.any(axis=1)
        middle, run = (points[:-1] + run / 2)[is_piece], run[is_piece]
        aside = _BESIDE_METRES * run[:, ::-1] * (-1, 1) / np.hypot(*run.T)[:, None]
        return np.concatenate([middle + aside, middle - aside])

    def samples(self, scenario: Scenario) -> Floats:
        """The points to try: the senders, each cell's corners and centre, and both faces of each wall."""
        across, up = np.arange(self.columns + 1.0), np.arange(self.rows + 1.0)
        lattices = self._lattice(across, up), self._lattice(across[1:] - 0.5, up[1:] - 0.5)
        return np.concatenate([senders(scenario.layout), *lattices, self._beside_walls(scenario)])

    def greatest(self, points: Floats, values: Floats) -> Floats:
        """The greatest of the values in each cell or at its edge, shaped (row, column), from the bottom."""
        table = np.zeros((self.rows + 2, self.columns + 2))  # with a border for the points that are outside
        at = (points - (self.left, self.bottom)) / self.side + 1
        for shift in _REACH * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]):
            column, row = np.clip(at + shift, 0, (self.columns + 1, self.rows + 1)).astype(int).T
            np.maximum.at(table, (row, column), values)
        return table[1:-1, 1:-1]
