"""Showing the black and white pictures that Alice sends."""

import base64
import io

from PIL import Image

from dashboard.state.secret_picture import HEIGHT, WIDTH

_PALETTE = bytes.fromhex("141b2bf4f6fb")


def picture_address(picture: bytes) -> str:
    """A picture as the data address of a PNG image."""
    image, file = Image.frombytes("P", (WIDTH, HEIGHT), picture, "raw", "P;1"), io.BytesIO()
    image.putpalette(_PALETTE)
    image.save(file, "PNG", bits=1)
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
