"""Native, editable shapes on a slide. Lengths are inches, and type sizes are points."""

import base64
import io
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Inches, Pt

from dashboard.report.drawing import COLOURS, Box, Line
from dashboard.report.text import printable

SLIDE = Box(0, 0, 13.333, 7.5)
MARGIN, INNER = 0.6, 12.133
SOFT = "#f1f3f8"
FONT = "Arial"
_TITLE_ONLY = 5  # among the layouts of python-pptx's template
_LEAST_SIZE = 9.0


class Words(NamedTuple):
    """A paragraph. Its ``colour`` is a theme's name for one, or is written as ``#rrggbb``."""

    text: str
    size: float = 16
    colour: str = "ink"
    bold: bool = False


def rgb(colour: str) -> Any:
    """A colour, as python-pptx takes it."""
    return RGBColor(*bytes.fromhex(COLOURS.get(colour, colour)[1:]))


def emu(box: Box) -> list[Any]:
    """A box in the file's own unit."""
    return [Inches(length) for length in box]


def new_deck() -> Any:
    """An empty 16:9 deck with one layout, which has a title."""
    deck: Any = Presentation()
    deck.slide_width, deck.slide_height = emu(SLIDE)[2:]
    kept = deck.slide_layouts[_TITLE_ONLY]
    for layout in [each for each in deck.slide_layouts if each != kept]:
        deck.slide_layouts.remove(layout)
    for shape in (*deck.slide_master.placeholders, *kept.placeholders):
        left, top, width, height = shape.left, shape.top, shape.width, shape.height
        if shape in deck.slide_master.placeholders:  # it was laid out for 4:3
            shape.left, shape.top, shape.width, shape.height = left * 4 // 3, top, width * 4 // 3, height
    title = kept.placeholders[0]
    title.left, title.top, title.width, title.height = emu(Box(MARGIN, 0.35, INNER, 0.8))
    return deck


def set_font(font: Any, words: Words) -> None:
    """Give a font the look of some words."""
    font.name, font.size, font.bold = FONT, Pt(words.size), words.bold
    font.color.rgb = rgb(words.colour)


def _space_before(words: Words) -> float:
    return words.size * (0.8 if words.bold else 0.25)


def _height(paragraphs: Sequence[Words], width: float, scale: float) -> float:
    """About how high some paragraphs stand. No font is at hand to measure them with."""
    points = sum(map(_space_before, paragraphs[1:]))
    for words in paragraphs:
        ems = sum(1 if letter.isupper() or ord(letter) > 0x2E80 else 0.5 for letter in words.text)
        points += (
            1.2 * words.size * math.ceil(ems * scale * words.size * (1 + words.bold / 12) / (72 * width))
        )
    return scale * points / 72


def fitted(paragraphs: Sequence[Words], width: float, height: float) -> list[Words]:
    """The paragraphs, in type that is small enough for a box."""
    scales = (1 - step / 20 for step in range(14))
    scale = next((scale for scale in scales if _height(paragraphs, width, scale) <= height), 0.3)
    return [words._replace(size=max(round(words.size * scale), _LEAST_SIZE)) for words in paragraphs]


def fill_text(frame: Any, paragraphs: Sequence[Words], align: Any = PP_ALIGN.LEFT) -> None:
    """Write paragraphs in a shape's or a cell's frame."""
    for number, words in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        paragraph.alignment, paragraph.space_before = align, Pt(_space_before(words) * bool(number))
        run = paragraph.add_run()
        run.text = printable(words.text)
        set_font(run.font, words)


def write_in(shape: Any, paragraphs: Sequence[Words], padding: float = 0, *, centred: bool = False) -> None:
    """Write paragraphs in a shape, from its top left or on one line at its centre."""
    frame = shape.text_frame
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = Inches(padding)
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    frame.vertical_anchor = MSO_ANCHOR.MIDDLE if centred else MSO_ANCHOR.TOP
    room = shape.width.inches - 2 * padding, shape.height.inches - 2 * padding
    fill_text(
        frame,
        paragraphs if centred else fitted(paragraphs, *room),
        PP_ALIGN.CENTER if centred else PP_ALIGN.LEFT,
    )


def text(shapes: Any, box: Box, *paragraphs: Words, centred: bool = False) -> Any:
    """A text box. Empty paragraphs are left out."""
    shape = shapes.add_textbox(*emu(box))
    write_in(shape, [words for words in paragraphs if words.text], centred=centred)
    return shape


def _flatten(shape: Any) -> None:
    """Take away the template's shadow. LibreOffice ignores python-pptx's own way to do so."""
    shape.element.xpath("p:style/a:effectRef")[0].set("idx", "0")


def block(shapes: Any, box: Box, fill: str = "", edge: str = "", *, radius: float = 0) -> Any:
    """A flat rectangle, whose corners may be rounded."""
    shape = shapes.add_shape(MSO_SHAPE.ROUNDED_RECTANGLE if radius else MSO_SHAPE.RECTANGLE, *emu(box))
    if radius:
        shape.adjustments[0] = min(radius / min(box.width, box.height), 0.5)
    _flatten(shape)
    for paint, colour in ((shape.fill, fill), (shape.line.fill, edge)):
        if colour:
            paint.solid()
            paint.fore_color.rgb = rgb(colour)
        else:
            paint.background()
    return shape


def card(shapes: Any, box: Box, *paragraphs: Words) -> None:
    """Paragraphs on a soft ground."""
    write_in(block(shapes, box, SOFT, radius=0.1), [words for words in paragraphs if words.text], 0.16)


def stroke(shapes: Any, line: Line, points: Sequence[Sequence[tuple[float, float]]]) -> None:
    """One shape for some open lines that look alike, each given by its points."""
    (start, *_), *_ = paths = [[(Inches(x), Inches(y)) for x, y in path] for path in points]
    builder = shapes.build_freeform(*start)
    for number, (first, *rest) in enumerate(paths):
        if number:
            builder.move_to(*first)
        builder.add_line_segments(rest, close=False)
    shape = builder.convert_to_shape()
    shape.name = line.meaning or "Line"
    _flatten(shape)
    shape.fill.background()
    shape.line.color.rgb, shape.line.width = rgb(line.colour), Pt(0.7 * line.width)
    if line.dashed:
        shape.line.dash_style = MSO_LINE.DASH


def image_file(address: str) -> io.BytesIO:
    """The image at a data address."""
    return io.BytesIO(base64.b64decode(address.partition(",")[2]))


def picture(shapes: Any, box: Box, file: io.BytesIO, name: str) -> None:
    """An image, with its name as the text for a screen reader."""
    shape = shapes.add_picture(file, *emu(box))
    shape.name = name
    shape.element.xpath(".//p:cNvPr")[0].set("descr", name)
