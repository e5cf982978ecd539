"""The picture of a floor plan, which is drawn under a site and changes no number."""

import base64
import io
import re
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from secrelay_core.model import limits
from secrelay_core.model.layout import Point
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, entries

_HEADER = re.compile(r"data:image/(png|jpeg);base64,")


def _pixels(data: str) -> tuple[int, int]:
    """The width and height that a data URL's picture states. Its pixels are not decoded."""
    from PIL import JpegImagePlugin, PngImagePlugin  # slow to import, and seldom needed

    if not (header := _HEADER.match(data)):
        raise InputError("must be a PNG or JPEG picture as a data URL, such as 'data:image/png;base64,…'.")
    reader = PngImagePlugin.PngImageFile if header[1] == "png" else JpegImagePlugin.JpegImageFile
    try:
        return reader(io.BytesIO(base64.b64decode(data[header.end() :], validate=True))).size
    except (SyntaxError, ValueError, OSError):
        raise InputError(
            f"is damaged, or is not the {header[1].upper()} picture that it says it is."
        ) from None


def _data_url(value: object) -> str:
    if value is None or (isinstance(value, str) and not value):
        return ""
    if not isinstance(value, str):
        raise InputError(f"must be a data URL as text, not {quoted(value)}.")
    if len(value) > limits.PLAN_BYTES:
        raise InputError(
            f"is larger than {limits.PLAN_BYTES / 2**20:g} MiB. Save the plan as a smaller JPEG."
        )
    width, height = _pixels(value)
    if width * height > limits.PLAN_PIXELS:
        most = f"{limits.PLAN_PIXELS / 1e6:g} megapixels"
        raise InputError(f"has {width:,} × {height:,} pixels, and the most is {most}. Scale it down.")
    return value


def _identifier(value: object) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"[0-9a-z]{0,64}", value):
        raise InputError(f"must be at most 64 digits and small letters, not {quoted(value)}.")
    return value


def _in_order(corners: tuple[Point, Point]) -> tuple[Point, Point]:
    (left, bottom), (right, top) = corners
    if left >= right or bottom >= top:
        raise InputError(f"must be the bottom left corner and then the top right one, not {quoted(corners)}.")
    return corners


class Picture(FieldGroup):
    """A floor plan, stretched between its bottom left and top right ``corners``.

    ``image`` is empty where it was left out, as in a link. A browser that has it finds it again by ``id``.
    """

    corners: Annotated[tuple[Point, Point], entries(Range(2, 2), "two positions"), AfterValidator(_in_order)]
    image: Annotated[str, BeforeValidator(_data_url), Field(repr=False)] = ""
    id: Annotated[str, BeforeValidator(_identifier)] = ""
