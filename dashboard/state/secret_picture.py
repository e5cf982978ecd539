"""The black and white pictures that Alice sends, and drawing words as one.

A picture is one bit for each dot, row by row from the top left, with 1 for white. The browser draws words in
any script (assets/scripts/picture.js). Plain ASCII is drawn here, so that a page's first picture and a
lesson's numbers need not wait for a browser.
"""

import functools
import textwrap

from PIL import Image, ImageDraw, ImageFont

#: Links hold pictures of this size, so it cannot change.
WIDTH, HEIGHT = 144, 72
PICTURE_BYTES = WIDTH * HEIGHT // 8

_MARGIN = 7
_LEAST_FOR_WHOLE_WORDS = 12  # in smaller type than this, it is better to break a long word
_MEASURED_SIZE = 192
_FINE = 4  # pixels drawn along each side of a dot
_LINE_HEIGHT, _BOLDNESS = 1.05, 0.023  # in units of the font's size


def _wrappings(words: str, *, breaking: bool) -> list[list[str]]:
    """The words on one line, then on two, and so on, with lines as even as they can be."""
    wrappings = (textwrap.wrap(words, width, break_long_words=breaking) for width in range(len(words), 0, -1))
    return list({len(lines): lines for lines in wrappings}.values())[:6]


def _largest_size(lines: list[str]) -> int:
    font = ImageFont.load_default(_MEASURED_SIZE)
    width = max(map(font.getlength, lines)) / _MEASURED_SIZE + 2 * _BOLDNESS
    return int(min((WIDTH - 2 * _MARGIN) / width, (HEIGHT - 2 * _MARGIN) / (_LINE_HEIGHT * len(lines))))


@functools.lru_cache(maxsize=256)
def words_picture(words: str) -> bytes:
    """ASCII words in white on black, as large as they fit, in Pillow's own font."""
    lines = max(_wrappings(words, breaking=False), key=_largest_size)
    if _largest_size(lines) < _LEAST_FOR_WHOLE_WORDS:
        lines = max(_wrappings(words, breaking=True), key=_largest_size)
    size, sheet = _FINE * _largest_size(lines), Image.new("L", (2 * _FINE * WIDTH, 2 * _FINE * HEIGHT))
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(size)
    for row, line in enumerate(lines, start=1):
        place = _FINE * WIDTH, _FINE * round(row * size * _LINE_HEIGHT / _FINE)
        pen.text(place, line, 255, font, anchor="ms", stroke_width=size * _BOLDNESS)
    dots = sheet.reduce(_FINE).convert("1", dither=Image.Dither.NONE)
    left, top, right, bottom = dots.getbbox() or (0, 0, 0, 0)
    x, y = (left + right - WIDTH) // 2, (top + bottom - HEIGHT) // 2
    return dots.crop((x, y, x + WIDTH, y + HEIGHT)).tobytes()
