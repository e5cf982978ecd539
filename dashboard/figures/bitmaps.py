"""The black and white pictures that Alice sends.

A picture is one bit for each dot, row by row from the top left, with 1 for white.
"""

import base64
import functools
import io
import textwrap
from collections.abc import Iterator

import fontpkg
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont, features

from secrelay_core import InputError

#: Links hold pictures of this size, so it cannot change.
WIDTH, HEIGHT = 144, 72
PICTURE_BYTES = WIDTH * HEIGHT // 8

_PALETTE = bytes.fromhex("141b2bf4f6fb")
_MARGIN = 7
_FONT_SIZES = range(52, 7, -1)
_LEAST_FOR_WHOLE_WORDS = 12  # in smaller type than this, it is better to break a long word
_DEVANAGARI = range(0x900, 0x980)


@functools.cache
def _font_file() -> str:
    return str(fontpkg.path("Noto Sans"))


@functools.cache
def _font_characters() -> frozenset[int]:
    """The characters that the font can draw. Devanagari needs text shaping, which not every Pillow has."""
    with TTFont(_font_file(), lazy=True) as font:
        return frozenset(font.getBestCmap()).difference(() if features.check("raqm") else _DEVANAGARI)


def require_drawable(words: str) -> None:
    """Refuse words that the font would draw as empty boxes."""
    if missing := [
        character for character in dict.fromkeys(words) if ord(character) not in _font_characters()
    ]:
        names = [each if each.isprintable() else f"U+{ord(each):04X}" for each in missing[:3]]
        raise InputError(
            f"has characters that the font cannot draw ({' '.join(names)}). "
            "Use Latin, Greek or Cyrillic letters, or send a picture of the words."
        )


def _wrappings(words: str, *, breaking: bool) -> Iterator[str]:
    """The words on one line, then on two, and so on, with lines as even as they can be."""
    narrowest = {}
    for width in range(len(words), 0, -1):
        lines = textwrap.wrap(words, width, break_long_words=breaking)
        narrowest[len(lines)] = "\n".join(lines)
    yield from narrowest.values()


def _is_far_too_large(text: str, font: ImageFont.FreeTypeFont) -> bool:
    """Whether text plainly overflows the picture. Measuring its ink takes twenty times as long."""
    lines = text.split("\n")
    if font.size * (len(lines) - 0.5) > HEIGHT - 2 * _MARGIN:
        return True
    return any(font.getlength(line) - font.size / 5 > WIDTH - 2 * _MARGIN for line in lines)


@functools.lru_cache(maxsize=256)
def words_picture(words: str) -> bytes:
    """The words in white on black, as large as they fit."""
    picture, face = Image.new("L", (WIDTH, HEIGHT)), ImageFont.truetype(_font_file())
    pen = ImageDraw.Draw(picture)
    wrappings = {breaking: list(_wrappings(words, breaking=breaking))[:6] for breaking in (False, True)}
    largest: dict[str, float] = {}  # the size at which a wrapping that has been measured may fit
    for size in _FONT_SIZES:
        font = face.font_variant(size=size)
        font.set_variation_by_axes([800 if size > 16 else 600, 100])  # weight and width
        for text in wrappings[size < _LEAST_FOR_WHOLE_WORDS]:
            if size > largest.get(text, size) or _is_far_too_large(text, font):
                continue
            left, top, right, bottom = pen.multiline_textbbox((0, 0), text, font, spacing=0, align="center")
            excess = max((right - left) / (WIDTH - 2 * _MARGIN), (bottom - top) / (HEIGHT - 2 * _MARGIN))
            if excess > 1:
                largest[text] = size / excess + 1
            else:
                corner = (WIDTH - left - right) // 2, (HEIGHT - top - bottom) // 2
                pen.multiline_text(corner, text, 255, font, spacing=0, align="center")
                return picture.convert("1", dither=Image.Dither.NONE).tobytes()
    raise InputError("does not fit in the picture. Use fewer words.")


def picture_address(picture: bytes) -> str:
    """A picture as the data address of a PNG image."""
    image, file = Image.frombytes("P", (WIDTH, HEIGHT), picture, "raw", "P;1"), io.BytesIO()
    image.putpalette(_PALETTE)
    image.save(file, "PNG", bits=1)
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
