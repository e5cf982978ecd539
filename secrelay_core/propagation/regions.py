"""The places where Eve may be, as points to search: in her areas, or outside the zone around the senders."""

import functools
import math
from abc import ABC, abstractmethod
from collections.abc import Iterable

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.layout import Nodes
from secrelay_core.model.site import Area
from secrelay_core.model.zone import zone_outline
from secrelay_core.propagation.medium import Medium
from secrelay_core.support.arrays import Floats

_POINTS = 600  # about the most over the floor, and as many again along edges and along walls
_FINEST_METRES = 0.5  # on a site, where gains change little over less
_INSIDE_METRES = 0.01  # an area that is drawn along a wall ends on its own side of it
_NEAR_METRES = 20.0  # how far past its nearest point to a sender a large area is searched most finely
_RINGS = (1, 1.1, 1.25, 1.5, 2, 3, 5, 10, 30)  # in least distances


class Region(ABC):
    """``points`` cover the region, and ``spacing`` is about how far each is from its neighbours."""

    points: Floats
    spacing: Floats

    @abstractmethod
    def nearest(self, points: Floats) -> Floats:
        """The points, with those outside the region moved to its edge or left out."""

    def near(self, sender: Position) -> tuple[Floats, Floats]:
        """Further points and their spacing, if ``points`` are too far apart for the part near a sender."""
        return np.empty((0, 2)), np.empty(0)

    def area_at(self, position: Position) -> int | None:
        """The index of the area that holds a position, if the region is made of areas."""
        return None


def _lattice(bounds: Floats, spacing: float) -> Floats:
    low, high = bounds.reshape(2, 2)
    counts = np.clip(np.ceil((high - low) / spacing), 1, 200).astype(int)
    xs, ys = (a + (np.arange(n) + 0.5) * (b - a) / n for a, b, n in zip(low, high, counts, strict=True))
    return np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)


def _beside_walls(medium: Medium, within: shapely.Geometry | None = None) -> Floats:
    """Points along both faces of every piece of wall, so that no room is too small to be searched."""
    if medium.floor is None:
        return np.empty((0, 2))
    ends = medium.floor.pieces.ends
    if within is not None:
        ends = ends[shapely.intersects(within, shapely.linestrings(ends))]
    run = ends[:, 1] - ends[:, 0]
    length = np.hypot(*run.T)
    counts = np.ceil(length / max(2 * _FINEST_METRES, 2 * length.sum() / _POINTS)).astype(int)
    piece = np.repeat(np.arange(len(ends)), counts)
    along = (np.arange(len(piece)) - (counts.cumsum() - counts)[piece] + 0.5) / counts[piece]
    middle = ends[piece, 0] + along[:, None] * run[piece]
    aside = 2 * _INSIDE_METRES * (run[:, ::-1] * (-1, 1) / length[:, None])[piece]
    return np.concatenate([middle + aside, middle - aside])


class InAreas(Region):
    """All points of some areas."""

    def __init__(self, areas: tuple[Area, ...], medium: Medium) -> None:
        drawn = [shapely.Polygon(area.points) for area in areas]
        inset = [area.buffer(-_INSIDE_METRES, join_style="mitre") if medium.floor else area for area in drawn]
        self._areas = [whole if part.is_empty else part for whole, part in zip(drawn, inset, strict=True)]
        self._union = shapely.union_all(self._areas)
        self._finest = _FINEST_METRES if medium.floor else 0.0
        self.points, self.spacing = self._cover(self._areas, self._union, _beside_walls(medium, self._union))

    def _pitch(self, part: BaseGeometry) -> tuple[float, float]:
        """How far apart the points are inside a part of the areas, and along its edge."""
        inside = max(2 * self._finest, math.sqrt(part.area / _POINTS))
        return inside, max(self._finest, part.length / _POINTS)

    def _cover(
        self, pieces: Iterable[BaseGeometry], part: BaseGeometry, *further: Floats
    ) -> tuple[Floats, Floats]:
        """Points over a part of the areas, which is made of those pieces, and their spacing."""
        inside, along = self._pitch(part)
        inner = np.concatenate([*(_lattice(np.array(piece.bounds), inside) for piece in pieces), *further])
        edge = shapely.get_coordinates(shapely.segmentize(part.boundary, along))
        points = np.concatenate([inner[shapely.contains_xy(part, *inner.T)], edge])
        return points, np.full(len(points), max(inside, along))

    def near(self, sender: Position) -> tuple[Floats, Floats]:
        """On a site, large areas are covered again in ever larger squares, so as to meet a window's beam."""
        found, covered, (x, y) = [super().near(sender)], 0.0, sender
        reach = self._union.distance(shapely.Point(sender)) + _NEAR_METRES
        while self._finest:
            within = shapely.get_parts(self._union & shapely.box(x - reach, y - reach, x + reach, y + reach))
            part = shapely.MultiPolygon([piece for piece in within if piece.area])
            if 1.5 * max(self._pitch(part)) >= self.spacing[0]:
                break
            if part.area > covered:
                found.append(self._cover(part.geoms, part))
            covered, reach = part.area, 3 * reach
        points, spacing = map(np.concatenate, zip(*found, strict=True))
        return points, spacing

    def nearest(self, points: Floats) -> Floats:
        lines = shapely.shortest_line(self._union, shapely.points(points))
        return np.asarray(shapely.get_coordinates(lines)[::2])

    def area_at(self, position: Position) -> int:
        return int(np.argmin(shapely.distance(self._areas, shapely.Point(position))))


class OutsideZone(Region):
    """All points that are at least ``distance`` from every sender."""

    def __init__(self, layout: Nodes, distance: float, medium: Medium) -> None:
        self._senders, self._distance = np.array(senders(layout)), distance
        parts = [self._ring(layout, ring * max(distance, medium.least_distance / 2)) for ring in _RINGS]
        if medium.floor is not None:
            corners = medium.floor.pieces.ends.reshape(-1, 2)
            bounds = np.array([corners.min(axis=0) - 5, corners.max(axis=0) + 5])
            spacing = max(2 * _FINEST_METRES, math.sqrt(np.ptp(bounds, axis=0).prod() / _POINTS))
            on_site = np.concatenate([_lattice(bounds, spacing), _beside_walls(medium)])
            parts.append((self._outside(on_site), spacing))
            parts.append(self._ring(layout, max(distance, _FINEST_METRES), _POINTS // 2))
        self.points = np.concatenate([points for points, _ in parts])
        self.spacing = np.concatenate([np.full(len(points), spacing) for points, spacing in parts])

    @staticmethod
    def _ring(layout: Nodes, radius: float, steps: int = 48) -> tuple[Floats, float]:
        points = []
        for centre, start, end in zone_outline(layout, radius):
            angles = np.linspace(start, end, 2 + int((end - start) * steps / math.tau))
            points.append(centre + radius * np.c_[np.cos(angles), np.sin(angles)])
        return np.concatenate(points), radius * math.tau / steps

    def _outside(self, points: Floats) -> Floats:
        apart = np.linalg.norm(points[:, None] - self._senders, axis=2).min(axis=1)
        return np.asarray(points[apart >= self._distance * (1 - 1e-9)])

    def nearest(self, points: Floats) -> Floats:
        centre = self._senders[np.linalg.norm(points[:, None] - self._senders, axis=2).argmin(axis=1)]
        apart = np.maximum(np.linalg.norm(points - centre, axis=1, keepdims=True), 1e-300)
        return self._outside(centre + (points - centre) / apart * np.maximum(apart, self._distance))


in_areas = functools.lru_cache(maxsize=16)(InAreas)
outside_zone = functools.lru_cache(maxsize=16)(OutsideZone)
