"""Shading under the map: a grid of values as a picture of smooth bands, and the gradient for its legend."""

import base64
import io
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from dashboard.figures.theme import RATE_SHADE, translucent
from secrelay_core.model.geometry import Position
from secrelay_core.support.arrays import Floats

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


def shares_above(values: Floats, least: float) -> Floats:
    """Shares for :func:`shading_layer` that are clear below ``least``, and deepen evenly from there to 1."""
    return np.asarray(np.interp(values, [0, least, 1], [0, 1 / len(_OPACITIES), 1]))


def legend_gradient(colour: str = RATE_SHADE) -> str:
    """A CSS background with the same bands, from the lowest at the left to the highest at the right."""
    count = len(_OPACITIES)
    stops = (
        f"{translucent(colour, round(opacity, 3))} {band / count:.1%} {(band + 1) / count:.1%}"
        for band, opacity in enumerate(_OPACITIES.tolist())
    )
    return f"linear-gradient(90deg, {', '.join(stops)})"
