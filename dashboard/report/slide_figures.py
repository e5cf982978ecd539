"""The plan, the charts and the tables of a report, as native objects on a slide."""

import io
from collections import defaultdict
from typing import Any

from PIL import Image
from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LABEL_POSITION, XL_LEGEND_POSITION, XL_TICK_MARK
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Inches, Pt

from dashboard.figures.shading import band_colours
from dashboard.figures.theme import LEAK_SHADE, series_colour
from dashboard.report import slide_shapes as draw
from dashboard.report.content import Bars, Design
from dashboard.report.devices import HopChart, Table, relay_names
from dashboard.report.drawing import CLEAR_TEXT, WIDTH, Box, Mark
from dashboard.report.slide_shapes import SOFT, Words
from dashboard.report.text import printable, shortened
from secrelay_core import Scenario

_PLAN_PIXELS = 2000
_PALE_ACCENT = "#a9b1ec"


def _paled(address: str) -> io.BytesIO:
    """A floor plan's image at half its strength, so that what is drawn on it stands out."""
    with Image.open(draw.image_file(address)) as given:
        given.thumbnail((_PLAN_PIXELS, _PLAN_PIXELS))
        white, file = Image.new("RGBA", given.size, "white"), io.BytesIO()
        flat = Image.alpha_composite(white, given.convert("RGBA"))
    Image.blend(flat, white, 0.5).convert("RGB").save(file, "JPEG", quality=88)
    return file


def _mark(shapes: Any, x: float, y: float, mark: Mark, size: float) -> None:
    words, height = Words(mark.text, size, mark.ink, bold=True), size / 37
    width = height * (max(1, 0.34 * len(mark.text) + 0.34) if mark.fill else 0.55 * len(mark.text) + 0.7)
    box = Box(x - width / 2, y - height / 2, width, height)
    if mark.fill:
        shape = draw.block(shapes, box, mark.fill, "surface", radius=height)
        shape.name = mark.name
        draw.write_in(shape, [words], centred=True)
    else:
        draw.text(shapes, box, words, centred=True)


def plan(shapes: Any, room: Box, design: Design, *, small: bool = False) -> Box:
    """Fill the room with the plan, and give its box. A ``small`` one leaves out Eve and the names."""
    drawing = design.drawing
    scale = min(room.width / WIDTH, room.height / drawing.height)

    def placed(x: float, y: float) -> tuple[float, float]:
        return room.left + scale * x, room.top + scale * y

    def boxed(box: Box) -> Box:
        return Box(*placed(box.left, box.top), scale * box.width, scale * box.height)

    if drawing.plan and design.entry.image:
        draw.picture(shapes, boxed(drawing.plan), _paled(design.entry.image), "The floor plan")
    if drawing.shading:
        draw.picture(shapes, boxed(drawing.ground), draw.image_file(drawing.shading), design.shading_subject)
    draw.block(shapes, sheet := boxed(Box(0, 0, WIDTH, drawing.height)), edge="faint")
    alike = defaultdict(list)
    for line in drawing.lines:
        alike[line[1:]].append(line)
    for lines in alike.values():
        draw.stroke(shapes, lines[0], [[placed(*point) for point in line.points] for line in lines])
    marks = [*drawing.marks, Mark(drawing.eve, "Eve", "surface", "eve", "eve")]
    for mark in [mark for mark in drawing.marks if mark.name] if small else marks:
        _mark(shapes, *placed(*mark.at), mark, 9 if small else 12)
    return sheet


def shading_key(shapes: Any, room: Box, subject: str) -> None:
    """Draw the key of the leak's shading, which is 0.8 high."""
    colours, left, top, width = band_colours(LEAK_SHADE), room.left, room.top, 3.0
    draw.text(shapes, room._replace(height=0.28), Words(subject, 14, bold=True))
    for number, colour in enumerate(colours):
        draw.block(
            shapes, Box(left + number * width / len(colours), top + 0.32, width / len(colours), 0.2), colour
        )
    draw.block(shapes, Box(left, top + 0.32, width, 0.2), edge="faint")
    draw.text(shapes, Box(left, top + 0.55, 1, 0.22), Words(CLEAR_TEXT, 12, "muted"))
    draw.text(shapes, Box(left + width - 0.3, top + 0.55, 0.4, 0.22), Words("all", 12, "muted"), centred=True)


def key(shapes: Any, room: Box, design: Design) -> float:
    """Draw the plan's key from the top of the room, and give the height at which it ends."""
    left, top = room.left, room.top
    if design.drawing.shading:
        shading_key(shapes, room, design.shading_subject)
        top += 0.95
    for line in design.drawing.key:
        draw.stroke(shapes, line, [[(left, top + 0.1), (left + 0.35, top + 0.1)]])
        draw.text(shapes, Box(left + 0.48, top, room.width - 0.48, 0.24), Words(line.meaning, 12))
        top += 0.26
    for name, colour in design.drawing.devices_key.items():
        draw.block(shapes, Box(left + 0.09, top + 0.02, 0.17, 0.17), colour, radius=0.1)
        draw.text(shapes, Box(left + 0.48, top, room.width - 0.48, 0.24), Words(name, 12))
        top += 0.26
    return top


def _category(label: str) -> str:
    """The space keeps the chart's workbook from reading a user's label as a formula or a link."""
    return label if label.isdecimal() else f" {shortened(printable(label), 60)}"


def _chart(shapes: Any, box: Box, kind: Any, data: Any, title: str) -> Any:
    draw.text(shapes, box._replace(height=0.3), Words(title, 15, bold=True))
    frame = shapes.add_chart(kind, *draw.emu(box._replace(top=box.top + 0.3, height=box.height - 0.3)), data)
    frame.name, chart = printable(title), frame.chart
    chart.has_title = chart.has_legend = False
    draw.set_font(chart.font, Words("", 12))
    chart.category_axis.format.line.color.rgb = draw.rgb("faint")
    chart.category_axis.major_tick_mark, chart.value_axis.minimum_scale = XL_TICK_MARK.NONE, 0
    return chart


def _paint(part: Any, colour: str) -> None:
    part.format.fill.solid()
    part.format.fill.fore_color.rgb = draw.rgb(colour)


def bars(shapes: Any, box: Box, content: Bars) -> None:
    """A bar chart, with its note under it."""
    data: Any = CategoryChartData()
    data.categories = [_category(label) for label, _, _ in content.rows]
    data.add_series(content.unit, [float(f"{value:.3g}") for _, value, _ in content.rows])
    above = box._replace(height=min(box.height - 0.65, 0.5 + 0.7 * len(content.rows)))
    chart = _chart(shapes, above, XL_CHART_TYPE.BAR_CLUSTERED, data, f"{content.title} ({content.unit})")
    chart.category_axis.reverse_order = True
    chart.value_axis.visible = chart.value_axis.has_major_gridlines = False
    (plot,), (series,) = chart.plots, chart.series
    plot.gap_width, plot.vary_by_categories = 55, False
    series.data_labels.show_value, series.data_labels.position = True, XL_LABEL_POSITION.OUTSIDE_END
    draw.set_font(series.data_labels.font, Words("", 13, bold=True))
    for point, (_, value, text) in zip(series.points, content.rows, strict=True):
        if text != f"{value:.3g}":  # the planner rounds down
            draw.fill_text(point.data_label.text_frame, [Words(text, 13, bold=True)])
            point.data_label.position = XL_LABEL_POSITION.OUTSIDE_END
    _paint(series, _PALE_ACCENT)
    if content.chosen is not None:
        _paint(series.points[content.chosen], "accent")
    draw.text(
        shapes, Box(box.left, box.top + above.height + 0.05, box.width, 0.6), Words(content.note, 12, "muted")
    )


def hop(shapes: Any, box: Box, content: HopChart, scenario: Scenario) -> None:
    """One phase's powers as columns, with a series for each relay in use."""
    data: Any = CategoryChartData()
    data.categories = list(map(_category, scenario.channel_labels))
    relays = sorted({relay for relay in content.relays if relay is not None}) or [0]
    for relay in relays:
        powers = [
            power if owner == relay else None
            for power, owner in zip(content.powers, content.relays, strict=True)
        ]
        data.add_series(shortened(printable(relay_names(scenario)[relay]), 28), powers)
    title = f"{content.title} (power in {content.unit}, by channel)"
    chart = _chart(shapes, box, XL_CHART_TYPE.COLUMN_STACKED, data, title)
    chart.plots[0].gap_width, chart.value_axis.maximum_scale = 25, content.top
    chart.value_axis.major_unit = content.top / 2
    chart.value_axis.major_gridlines.format.line.color.rgb = draw.rgb("grid")
    chart.value_axis.format.line.fill.background()
    chart.category_axis.tick_labels.font.size = Pt(12 if scenario.channel_count <= 32 else 9)
    chart.has_legend = True
    chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.RIGHT, False
    if len(relays) > 6:
        chart.legend.position = XL_LEGEND_POSITION.BOTTOM
    for relay, series in zip(relays, chart.series, strict=True):
        _paint(series, series_colour(relay))


def table(shapes: Any, box: Box, content: Table) -> None:
    """A table whose last four columns are numbers. Each row's first cell has a dot of its colour."""
    rows, named = [content.header, *content.rows], len(content.header) - 4
    height = min(box.height / len(rows), 0.58)
    grid = shapes.add_table(len(rows), len(rows[0]), *draw.emu(box._replace(height=height * len(rows)))).table
    shares = [*([1.7, 3.8] if named == 2 else [5]), 2.2, 1.2, 1.2, 1.9]
    for column, share in zip(grid.columns, shares, strict=True):
        column.width = Inches(box.width * share / sum(shares))
    for number, row in enumerate(rows):
        for place, words in enumerate(row):
            cell, size = grid.cell(number, place), 13 if not number or height < 0.45 else 16
            cell.fill.solid()
            cell.fill.fore_color.rgb = draw.rgb("ink" if not number else "surface" if number % 2 else SOFT)
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            look = Words(
                shortened(words, 44), size, "ink" if number else "surface", bold=not (number and place)
            )
            looks = (
                draw.fitted([look], grid.columns[place].width.inches - 0.2, height - 0.1)
                if number
                else [look]
            )
            dot = [Words("● ", size, content.colours[number - 1])] if number and not place else []
            for part in (*dot, *looks):
                draw.fill_text(cell.text_frame, [part], PP_ALIGN.LEFT if place < named else PP_ALIGN.RIGHT)
