"""A report as slides, with editable text, shapes and charts, and speaker notes."""

import io
import math
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from PIL import Image

from dashboard.figures.bitmaps import picture_address
from dashboard.report import claims, slide_figures
from dashboard.report import slide_shapes as draw
from dashboard.report.claims import Point
from dashboard.report.content import Briefing, Design, Sight
from dashboard.report.drawing import Box
from dashboard.report.slide_shapes import INNER, MARGIN, Words
from dashboard.report.survey import MESSAGE
from dashboard.report.text import printable, shortened

_BODY = Box(MARGIN, 1.3, INNER, 5.35)
_GAP = 0.2
_TABLE_ROWS = 12  # on one slide


def _slide(deck: Any, title: str, footnote: str, notes: Iterable[str]) -> Any:
    """Add a slide, and give its shapes. The footnote says what its claims assume."""
    slide = deck.slides.add_slide(deck.slide_layouts[0])
    draw.block(slide.shapes, Box(0, 0.42, 0.16, 0.5), "accent")
    draw.write_in(slide.shapes.title, [Words(title, 30, bold=True)])
    draw.text(slide.shapes, Box(MARGIN, 6.85, INNER - 0.6, 0.45), Words(footnote, 12, "muted"))
    draw.text(
        slide.shapes, Box(12.4, 6.82, 0.4, 0.25), Words(str(len(deck.slides)), 12, "muted"), centred=True
    )
    _speak(slide, notes)
    return slide.shapes


def _speak(slide: Any, notes: Iterable[str]) -> None:
    slide.notes_slide.notes_text_frame.text = "\n".join(printable(note) for note in notes if note)


def _spoken(points: Iterable[Point]) -> list[str]:
    return [f"{point.heading}: {point.text}" for point in points]


def _tiles(room: Box, count: int, columns: int) -> list[Box]:
    rows = math.ceil(count / columns)
    width, height = (room.width + _GAP) / columns, (room.height + _GAP) / rows
    return [
        Box(room.left + n % columns * width, room.top + n // columns * height, width - _GAP, height - _GAP)
        for n in range(count)
    ]


def _rows(shapes: Any, points: Sequence[Point]) -> None:
    """Points one under another, each with its heading at the left."""
    height = min(_BODY.height / len(points), 1.35)
    width = MARGIN + INNER - 4.3
    size = min(draw.fitted([Words(text, 19)], width, height - 0.25)[0].size for _, text in points)
    for number, (heading, text) in enumerate(points):
        top = _BODY.top + number * height
        draw.block(shapes, Box(MARGIN, top, INNER, 0.015), "faint")
        draw.text(shapes, Box(MARGIN, top + 0.15, 3.5, height - 0.2), Words(heading, 20, "accent", bold=True))
        draw.text(shapes, Box(4.3, top + 0.15, width, height - 0.2), Words(text, size))


def _answer(deck: Any, content: Briefing, design: Design) -> None:
    slide = deck.slides.add_slide(deck.slide_layouts[0])
    slide.background.fill.solid()
    slide.background.fill.fore_color.rgb = draw.rgb("ink")
    shapes, pale, planning = slide.shapes, "#c5ccf5", design.entry.planning
    kicker = "SECRELAY BRIEFING" + (f" · {design.entry.name}" if content.designs[1:] else "")
    draw.text(shapes, Box(MARGIN, 0.5, INNER, 0.3), Words(kicker, 13, pale, bold=True))
    title = shapes.title
    title.left, title.top, title.width, title.height = draw.emu(Box(MARGIN, 0.82, INNER, 0.72))
    draw.write_in(title, [Words(content.title, 28, "surface", bold=True)])
    draw.text(shapes, Box(MARGIN, 1.6, INNER, 1.45), Words(design.answer, 40, "surface", bold=True))
    promise = planning.promise if planning else ""
    said = [promise, design.assumption] if planning else [design.assumption, design.limit]
    draw.text(shapes, Box(MARGIN, 3.2, INNER, 1.65), *(Words(words, 20, pale) for words in said))
    for box, (heading, text) in zip(_tiles(Box(MARGIN, 5, INNER, 1.35), 3, 3), design.figures, strict=False):
        draw.card(shapes, box, Words(heading, 20, bold=True), Words(text, 14))
    draw.text(
        shapes, Box(MARGIN, 6.6, INNER, 0.7), Words(claims.PREMISE, 12, pale), Words(design.basis, 12, pale)
    )
    figures = (f"{heading} {text}." for heading, text in design.figures)
    _speak(
        slide,
        [claims.PREMISE, design.answer, design.assumption, promise, *figures, design.limit, design.basis],
    )


def _foundations(deck: Any, design: Design) -> None:
    chart = design.what_ifs
    doubts = [f"{label}: {text} {chart.unit}." for label, _, text in chart.rows] if chart else []
    shapes = _slide(deck, "What it rests on", design.basis, [*_spoken(design.foundations), *doubts])
    if chart:
        pairs = [
            (Words(heading, 19, "accent", bold=True), Words(text, 17)) for heading, text in design.foundations
        ]
        draw.text(shapes, _BODY._replace(width=7.1), *(words for pair in pairs for words in pair))
        slide_figures.bars(shapes, Box(8.1, _BODY.top, 4.65, _BODY.height), chart)
    else:
        _rows(shapes, design.foundations)


def _plan(deck: Any, design: Design) -> None:
    sight = design.first_sight
    said = f"Where Eve is drawn: {sight.verdict.lower()}. {sight.sentence}"
    notes = ["The deeper the red, the more a listener could learn.", said, design.grid_note]
    shapes = _slide(deck, design.plan_title, design.assumption, notes)
    sheet = slide_figures.plan(shapes, _BODY._replace(width=8.4), design)
    left = sheet.left + sheet.width + 0.45
    side = Box(left, _BODY.top, MARGIN + INNER - left, _BODY.height)
    top = slide_figures.key(shapes, side, design) + 0.15
    below = side._replace(top=top, height=_BODY.top + _BODY.height - top)
    draw.text(shapes, below, Words(said, 14, bold=True), Words(design.grid_note, 12, "muted"))


def _enlarged(picture: bytes) -> io.BytesIO:
    """A picture with large square dots, which a slide would otherwise blur."""
    with Image.open(draw.image_file(picture_address(picture))) as small:
        small.resize((6 * small.width, 6 * small.height), Image.Resampling.NEAREST).save(
            file := io.BytesIO(), "PNG"
        )
    return file


def _pictures(deck: Any, design: Design) -> None:
    """The secret, and what Eve gets at her start, in the pale red and in the deepest."""
    pictures, first = design.entry.survey.pictures, design.first_sight
    if first.picture is None:
        return
    worse = [sight for sight in design.sights.values() if (sight.leak or 0) > (first.leak or 0)]
    sights: dict[str, Sight] = {"Eve, where she is drawn": first}
    if worse[1:]:
        sights["Eve, in the paler red"] = min(worse[:-1], key=lambda sight: abs((sight.leak or 0) - 0.5))
    sights |= {"Eve, in the deepest red": worse[-1]} if worse else {}
    shown = [("The secret", MESSAGE, "Alice sends this picture with a real code, in a simulation.")]
    shown += [(name, pictures[s.picture or 0], f"{s.verdict}. {s.sentence}") for name, s in sights.items()]
    footnote = f"Alice sends as planned. {claims.listener_note(design.entry.solved.scenario)}"
    notes = [*(f"{name}: {words}" for name, _, words in shown), footnote, design.grid_note]
    shapes = _slide(deck, "What Eve gets", footnote, notes)
    for box, (name, picture, words) in zip(_tiles(_BODY, 4, 2), shown, strict=False):
        draw.picture(shapes, Box(box.left, box.top + 0.25, 3.9, 1.95), _enlarged(picture), name)
        beside = Box(box.left + 4.05, box.top + 0.25, box.width - 4.1, 1.95)
        draw.text(shapes, beside, Words(name, 16, bold=True), Words(words, 14))


def _devices(deck: Any, design: Design) -> None:
    table = design.devices
    for first in range(0, len(table.rows), _TABLE_ROWS):
        part = slice(first, first + _TABLE_ROWS)
        title = "The devices, continued" if first else f"The devices: {design.devices_text}"
        shapes = _slide(deck, title, design.assumption, [claims.DEVICES_NOTE, design.limit, design.basis])
        draw.text(shapes, Box(MARGIN, 1.05, INNER, 0.55), Words(claims.DEVICES_NOTE, 14, "muted"))
        rows = table._replace(rows=table.rows[part], colours=table.colours[part])
        slide_figures.table(shapes, _BODY._replace(top=1.65, height=5), rows)


def _channels(deck: Any, design: Design) -> None:
    if design.hops:
        shapes = _slide(deck, "Powers and matching", design.assumption, [claims.CHANNELS_NOTE, design.basis])
        draw.text(shapes, Box(MARGIN, 1.05, INNER, 0.55), Words(claims.CHANNELS_NOTE, 14, "muted"))
        for box, hop in zip(_tiles(_BODY._replace(top=1.65, height=5.1), 2, 1), design.hops, strict=True):
            slide_figures.hop(shapes, box, hop, design.entry.solved.scenario)


def _purchases(deck: Any, design: Design) -> None:
    if planning := design.entry.planning:
        notes = [planning.promise, planning.statistics]
        shapes = _slide(deck, "What to buy, and what to change", design.assumption, notes)
        for box, chart in zip(_tiles(_BODY, 2, len(planning.charts) or 1), planning.charts, strict=False):
            slide_figures.bars(shapes, box._replace(height=_BODY.height, width=box.width - 0.2), chart)


def _comparison(deck: Any, designs: Sequence[Design]) -> None:
    if not designs[1:]:
        return
    notes = [f"{each.entry.name}: {each.answer} {each.assumption} {each.against}" for each in designs]
    assumed = designs[0].assumption
    shapes = _slide(
        deck, "The designs side by side", f"Each rate is for one simulated moment. {assumed}", notes
    )
    slide_figures.shading_key(shapes, Box(MARGIN + INNER - 3.1, 0.35, 3.1, 0.8), "A listener learns")
    for box, design in zip(_tiles(_BODY, len(designs), len(designs)), designs, strict=True):
        draw.text(shapes, box._replace(height=0.32), Words(design.entry.name, 16, bold=True))
        draw.text(shapes, box._replace(top=box.top + 0.3, height=0.5), Words(design.rate, 26, "accent", True))
        sheet = slide_figures.plan(shapes, box._replace(top=box.top + 0.85, height=3), design, small=True)
        top = sheet.top + sheet.height + 0.12
        below = box._replace(top=top, height=box.top + box.height - top + 0.1)
        words = [f"{design.devices_text}.", design.assumption * (design.assumption != assumed)]
        if design.drawing.shading and not design.entry.survey.code_rate:
            words.append("The red is what would leak if Alice sent anyway.")
        draw.text(
            shapes,
            below,
            Words(" ".join(filter(None, words)), 14),
            Words(shortened(design.against, 140), 12, "muted"),
        )


def slides(content: Briefing) -> bytes:
    """The .pptx file. It is on the first design, and one slide compares it with the others."""
    deck, design = draw.new_deck(), content.designs[0]
    _answer(deck, content, design)
    for add in (_foundations, _plan, _pictures, _devices, _purchases, _channels):
        add(deck, design)
    _comparison(deck, content.designs)
    parameters = "The parameters: " + "; ".join(
        f"{name} {value}" for name, value in design.parameters.items()
    )
    shapes = _slide(deck, "The limits", claims.CREDIT, [*_spoken(design.limits), parameters])
    _rows(shapes, design.limits)
    about, file = deck.core_properties, io.BytesIO()
    about.title, about.author, about.last_modified_by = printable(content.title)[:255], "SecRelay", "SecRelay"
    about.comments, about.created = "", datetime.now(UTC)
    about.modified = about.created
    deck.save(file)
    return file.getvalue()
