"""Shading under the map: a grid of values as a picture of smooth bands, and the gradient for its legend."""

import base64
import io
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from dashboard.figures.theme import RATE_SHADE, translucent
from secrelay_core.model.geometry import Position
from secrelay_core.support.arrays import Floats

_COARSE_POINTS, _FINER_POINTS = 3600, 2000  # that are sampled at first, and at most in each finer grid
_LEAST_STEP = 0.12  # between neighbouring shares, for an edge
_OPACITIES = np.linspace(0, 0.65, 9)  # one for each band, from the lowest values to the highest


def shading_layer(
    shares: ArrayLike,
    corners: tuple[Position, Position],
    *,
    marker: Position | None = None,
    colour: str = RATE_SHADE,
    pixels: tuple[int, int] = (560, 560),
) -> dict[str, Any]:
    """The JSON data that the map's ``shade`` takes.

    Args:
        shares: A grid of values from 0 (clear) to 1 (deepest), with the bottom row first and at least two
            points each way. Values outside that range count as its ends, and NaN is clear.
        corners: Where the grid's bottom left and top right points lie on the map.
        marker: A point to mark with a star.
        colour: The theme's shade for the quantity that is shown.
        pixels: The picture's width and height.
    """
    grid = np.nan_to_num(np.asarray(shares, dtype=np.float32)).clip(0, 1)[::-1]
    rows, columns = grid.shape
    # Pillow puts a value at the centre of its cell, so the outer half cells lie beyond the corners.
    between_corners = (0.5, 0.5, columns - 0.5, rows - 0.5)
    smooth = Image.fromarray(grid).resize(pixels, Image.Resampling.BICUBIC, between_corners)
    bands = (np.asarray(smooth) * len(_OPACITIES)).clip(0, len(_OPACITIES) - 1).astype(np.uint8)
    picture, file = Image.fromarray(bands), io.BytesIO()
    picture.putpalette(bytes.fromhex(colour[1:]) * len(_OPACITIES))
    picture.save(file, "PNG", transparency=(255 * _OPACITIES).round().astype(np.uint8).tobytes())
    href = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    return {"href": href, "corners": corners, "marker": marker}


def _doubled(grid: Floats) -> Floats:
    """A grid with a point between every two, along both axes, which has their mean."""
    for _ in range(2):
        finer = np.repeat(grid, 2, axis=0)[:-1]
        finer[1::2] = (grid[:-1] + grid[1:]) / 2
        grid = finer.swapaxes(0, 1)
    return grid


def sampled_layer(
    shares_at: Callable[[Floats], Floats], corners: tuple[Position, Position], colour: str
) -> dict[str, Any]:
    """A :func:`shading_layer` of a costly function of places, which are shaped (point, 2).

    A coarse grid is made finer twice, but sampled again only across its sharpest edges, such as walls.
    """
    (left, bottom), (right, top) = corners
    shape = float(np.clip((right - left) / max(top - bottom, 1e-9), 0.1, 10))
    columns, rows = (round((_COARSE_POINTS * side) ** 0.5) for side in (shape, 1 / shape))
    places = np.stack(np.meshgrid(np.linspace(left, right, columns), np.linspace(bottom, top, rows)), axis=-1)
    shares = shares_at(places.reshape(-1, 2)).reshape(rows, columns).clip(0, 1)
    for _ in range(2):
        # This is the variance of the values that each new point is the mean of, and 0 at the old points.
        doubt = _doubled(shares**2) - (shares := _doubled(shares)) ** 2
        places = _doubled(places)
        edges = doubt > max(_LEAST_STEP**2 / 4, np.partition(doubt.ravel(), -_FINER_POINTS)[-_FINER_POINTS])
        if edges.any():
            shares[edges] = shares_at(places[edges]).clip(0, 1)
    return shading_layer(shares, corners, colour=colour, pixels=(3 * shares.shape[1], 3 * shares.shape[0]))


def shares_above(values: Floats, least: float) -> Floats:
    """Shares for :func:`shading_layer` that are clear below ``least``, and deepen evenly from there to 1."""
    return np.asarray(np.interp(values, [0, least, 1], [0, 1 / len(_OPACITIES), 1]))


def band_colours(colour: str) -> list[str]:
    """The colours that the bands have on white, from the lowest to the highest."""
    mixed = 255 + _OPACITIES[:, None] * (np.array(list(bytes.fromhex(colour[1:]))) - 255)
    return [f"#{bytes(band).hex()}" for band in mixed.round().astype(int).tolist()]


def legend_gradient(colour: str = RATE_SHADE) -> str:
    """A CSS background with the same bands, from the lowest at the left to the highest at the right."""
    count = len(_OPACITIES)
    stops = (
        f"{translucent(colour, round(opacity, 3))} {band / count:.1%} {(band + 1) / count:.1%}"
        for band, opacity in enumerate(_OPACITIES.tolist())
    )
    return f"linear-gradient(90deg, {', '.join(stops)})"
