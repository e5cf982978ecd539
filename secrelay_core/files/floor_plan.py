"""Reading a floor plan from a PNG, a JPEG or a page of a PDF, as a picture of a modest size."""

import base64
import io
import threading
from typing import NamedTuple

from PIL import Image, ImageOps, JpegImagePlugin, PngImagePlugin

from secrelay_core.model import limits
from secrelay_core.support.errors import InputError

LONGEST_SIDE = 2800  # pixels, which show a 10 cm wall of a 100 m building
MOST_CHARACTERS = 1_200_000  # of the data URL
_PDFIUM = threading.Lock()  # PDFium must not be entered by two threads at once
_DAMAGED = "is damaged or cut short. Save or export it again."


class FloorPlan(NamedTuple):
    """``image`` is a data URL, of ``width`` by ``height`` pixels. ``pages`` is the number in its file."""

    image: str
    width: int
    height: int
    pages: int = 1


def _page_of_pdf(data: bytes, page: int) -> tuple[Image.Image, int]:
    """A page as a picture, and the number of pages."""
    import pypdfium2  # slow to import, and seldom needed

    try:
        with _PDFIUM, pypdfium2.PdfDocument(data) as document:
            if not 1 <= page <= len(document):
                raise InputError(f"has no page {page}. Its last is {len(document):,}.")
            sheet = document[page - 1]
            return sheet.render(LONGEST_SIDE / max(sheet.get_size())).to_pil().copy(), len(document)
    except pypdfium2.PdfiumError as error:
        locked = "is locked with a password. Save an unlocked copy, or take a screenshot of the plan."
        raise InputError(locked if "password" in str(error).lower() else _DAMAGED) from None


def _bitmap(data: bytes) -> Image.Image:
    """A PNG or a JPEG, turned upright. One that is too large is refused from its header."""
    if not data.startswith((b"\x89PNG", b"\xff\xd8")):
        raise InputError(
            "is not a PNG, JPEG or PDF file. Export the plan as one of those." if data else "is empty."
        )
    reader = PngImagePlugin.PngImageFile if data.startswith(b"\x89PNG") else JpegImagePlugin.JpegImageFile
    try:
        picture = reader(io.BytesIO(data))
        if picture.width * picture.height <= limits.PLAN_PIXELS:
            shrink = LONGEST_SIDE / max(picture.size)
            picture.draft("RGB", (max(int(shrink * picture.width), 1), max(int(shrink * picture.height), 1)))
            picture.load()
            ImageOps.exif_transpose(picture, in_place=True)
            return picture
    except (SyntaxError, ValueError, OSError):
        raise InputError(_DAMAGED) from None
    size, most = f"{picture.width:,} × {picture.height:,}", f"{limits.PLAN_PIXELS / 1e6:g}"
    raise InputError(f"has {size} pixels, and the most is {most} megapixels. Scale it down.")


def _on_paper(picture: Image.Image) -> Image.Image:
    """The picture in RGB, at most ``LONGEST_SIDE`` long, on white. White ink on transparency turns dark."""
    if picture.mode.startswith("I"):  # 16 bits of grey, which conversion would clip
        picture = picture.convert("I").point(lambda level: level / 256)
    picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.BOX)
    if picture.mode == "RGB":
        return picture
    white, black = (Image.new("RGB", picture.size, colour) for colour in ("white", "black"))
    for paper in (white, black):
        paper.paste(picture, mask=picture)
    return white if any(white.convert("L").histogram()[:200]) else ImageOps.invert(black)


def _data_url(picture: Image.Image, kind: str) -> str:
    file = io.BytesIO()
    if kind == "png":
        picture.quantize(64, Image.Quantize.FASTOCTREE).save(file, "PNG")
    else:
        picture.save(file, "JPEG", quality=70)
    return f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"


def read_floor_plan(data: bytes, page: int = 1) -> FloorPlan:
    """The plan in a file's bytes. ``page`` counts from 1.

    A drawing becomes a PNG with few colours, and a photograph or a noisy scan a JPEG.

    Raises:
        InputError: The file cannot be read. The message continues the file's name.
    """
    picture, pages = _page_of_pdf(data, page) if b"%PDF-" in data[:1024] else (_bitmap(data), 1)
    picture = _on_paper(picture)
    image = _data_url(picture, "png")
    while len(image) > MOST_CHARACTERS and len(image := _data_url(picture, "jpeg")) > MOST_CHARACTERS:
        picture.thumbnail((0.7 * picture.width, 0.7 * picture.height))
    return FloorPlan(image, picture.width, picture.height, pages)
