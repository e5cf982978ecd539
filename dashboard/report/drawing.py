"""A report's plan as plain shapes, which the web page and the slides both draw.

A *sheet* is ``WIDTH`` wide, with y downwards. Line widths are pixels, for a sheet of about that many.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely

from dashboard.figures.map import map_picture
from dashboard.figures.map_site import WALL_STYLES
from dashboard.figures.shading import shading_layer, shares_above
from dashboard.figures.theme import LEAK_SHADE, THEMES
from dashboard.report.survey import LEVELS, Survey
from dashboard.report.text import shortened
from dashboard.state.solved import Solved
from secrelay_core import Scenario
from secrelay_core.model.drawing import middle_of
from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.materials import MATERIALS
from secrelay_core.model.units import length_unit, singular
from secrelay_core.propagation.cells import Cells
from secrelay_core.support.typed_numbers import number_text
from secrelay_core.wiretap.code import DEFAULT_LEAK
from secrelay_core.wiretap.statements import percent_at_most

WIDTH = 1000
COLOURS = THEMES["light"]
CLEAR_TEXT = f"≤ {percent_at_most(2 * DEFAULT_LEAK)}"  # the leak where there is no shading
_APART = 52  # the least distance between markers
_PIXELS_FOR_A_CELL = 10
_DIAGRAM_HEIGHT = 620


class Box(NamedTuple):
    """A rectangle on the sheet."""

    left: float
    top: float
    width: float
    height: float


class Line(NamedTuple):
    """A line through points. ``meaning`` is its entry in the key, and ``material`` is a wall's."""

    points: list[Position]
    colour: str
    width: float
    meaning: str = ""
    dashed: bool = False
    material: str = ""


class Mark(NamedTuple):
    """Words on the sheet. A device has a ``name``, such as ``relay-1``, and a ``fill`` behind its words."""

    at: Position
    text: str
    ink: str
    name: str = ""
    fill: str = ""


class Drawing(NamedTuple):
    """Eve moves within ``ground``, which ``shading`` covers. ``plan`` is where a floor plan's image goes."""

    height: float
    ground: Box
    shading: str
    plan: Box | None
    lines: list[Line]
    marks: list[Mark]
    eve: Position

    @property
    def key(self) -> list[Line]:
        """One line of each meaning."""
        return list({line.meaning: line for line in self.lines if line.meaning}.values())

    @property
    def devices_key(self) -> dict[str, str]:
        """What the numbered markers are, with the colour of the first of each kind."""
        kinds = {"relay-1": "Relays, numbered", "jammer-1": "Jammers (J)"}
        return {kinds[mark.name]: mark.fill for mark in self.marks if mark.name in kinds}


Placing = Callable[[Position], Position]


def _colour(css: str) -> str:
    return COLOURS[css[6:-1]] if css.startswith("var(--") else css


def _placing(cells: Cells, box: Box) -> Placing:
    across, up = box.width / cells.size[0], box.height / cells.size[1]
    return lambda at: (
        round(box.left + (at[0] - cells.left) * across, 2),
        round(box.top + box.height - (at[1] - cells.bottom) * up, 2),
    )


def _spread(places: list[Position], height: float) -> list[Position]:
    """Push markers apart until none covers another."""
    turns = 2.4 * np.arange(len(places))  # so that markers in one spot have a way to go
    at = np.array(places) + 0.01 * np.c_[np.cos(turns), np.sin(turns)]
    for _ in range(200):
        gaps = at[:, None] - at
        apart = np.linalg.norm(gaps, axis=2, keepdims=True) + 1e-9
        at += (gaps / apart * np.maximum(_APART - apart, 0)).sum(axis=1) / 4
        at = at.clip(_APART / 2, (WIDTH - _APART / 2, height - _APART / 2))
    return [(x, y) for x, y in at.round(1).tolist()]


def _network(nodes: dict[str, Any], placed: Placing, height: float) -> tuple[list[Line], list[Mark]]:
    """The links and the devices. A marker that had to move has a thin line to its true place."""
    true = {name: placed(node["at"]) for name, node in nodes.items() if name != "eve"}
    shown = dict(zip(true, _spread(list(true.values()), height), strict=True))
    lines, marks = [], []
    for name, at in shown.items():
        node, colour = nodes[name], _colour(nodes[name]["colour"])
        for end, width in zip(("alice", "bob"), node.get("widths", (0, 0)), strict=True):
            lines += [Line([shown[end], at], colour, min(width, 3.5), "A link in use")] if width else []
        if math.dist(at, true[name]) > _APART / 4:
            lines.append(Line([at, true[name]], COLOURS["muted"], 0.8, "Points to a device's true place"))
        marks.append(Mark(at, node["name"], _colour(node["ink"]), name, colour))
    return lines, marks


def _clipped(points: Iterable[Position], placed: Placing, height: float) -> list[list[Position]]:
    inside = shapely.clip_by_rect(
        shapely.LineString([placed(point) for point in points]), 0, 0, WIDTH, height
    )
    return [[(round(x, 2), round(y, 2)) for x, y in part.coords] for part in shapely.get_parts(inside)]


def _surroundings(scenario: Scenario, placed: Placing, height: float) -> tuple[list[Line], list[Mark]]:
    """The walls, and where Eve may be."""
    lines, marks, eve = [], [], scenario.eve
    for material, style in WALL_STYLES.items():
        look = _colour(style.colour), style.width, MATERIALS[material].label, False, material
        walls = [wall for wall in (scenario.site.walls if scenario.site else ()) if wall.material == material]
        lines += [Line([placed(point) for point in wall.points], *look) for wall in walls]
    for index, area in enumerate(eve.areas):
        outline = [placed(point) for point in (*area.points, area.points[0])]
        lines.append(Line(outline, COLOURS["eve"], 1.6, "Where Eve may be", True))
        marks.append(Mark(placed(middle_of(area)), shortened(eve.area_name(index), 22), COLOURS["eve"]))
    if not (eve.areas or scenario.knows_eve):
        zone = shapely.MultiPoint(senders(scenario.layout)).buffer(eve.distance, quad_segs=32)
        for ring in shapely.get_rings(shapely.get_parts(zone)):
            edges = _clipped(ring.coords, placed, height)
            lines += [Line(edge, COLOURS["good"], 1.8, "Eve keeps outside this line", True) for edge in edges]
    return lines, marks


def _scale(scenario: Scenario, cells: Cells, height: float) -> tuple[Line, Mark]:
    length, unit = 10.0 ** math.floor(math.log10(cells.size[0] / 5)), length_unit(scenario)
    length *= next(step for step in (5, 2, 1) if step * length <= cells.size[0] / 4.99)
    end, y = 24 + WIDTH * length / cells.size[0], height - 12
    words = f"{number_text(length)} {singular(unit) if length == 1 else unit}"
    bar = Line([(24, y - 6), (24, y), (end, y), (end, y - 6)], COLOURS["muted"], 1.4)
    return bar, Mark((end + 14 + 11 * len(words), y - 6), words, COLOURS["muted"])


def _shading(survey: Survey) -> str:
    if survey.levels is None:
        return ""
    rows, columns = survey.levels.shape
    # A cell's value belongs to its centre, and the picture is drawn through the corners between cells.
    around = np.lib.stride_tricks.sliding_window_view(np.pad(LEVELS[survey.levels], 1, "edge"), (2, 2))
    shares = shares_above(around.mean(axis=(2, 3)), 2.2 * DEFAULT_LEAK)  # just past the last clear level
    pixels = (_PIXELS_FOR_A_CELL * columns, _PIXELS_FOR_A_CELL * rows)
    return str(shading_layer(shares, ((0, 0), (1, 1)), colour=LEAK_SHADE, pixels=pixels)["href"])


def _diagram(nodes: dict[str, Any], survey: Survey) -> Drawing:
    """Imported gains have no places. Eve has a track under the diagram, along which she hears more."""
    cells, track = survey.ground.cells, Box(60, 510, 880, 50)
    on_track, tallest = _placing(cells, track), max(abs(node["at"][1]) for node in nodes.values())
    lines, marks = _network(nodes, lambda at: (140 + 450 * at[0], 230 - 230 * at[1] / tallest), 450)
    left, top, right, bottom = track.left, track.top, track.left + track.width, track.top + track.height
    outline = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    marks.append(Mark((500, top - 28), "How much better Eve hears than was assumed", COLOURS["muted"]))
    for decibels in range(-10, 31, 10):
        words = f"{decibels:+} dB".replace("-", "−") if decibels else "As assumed"
        marks.append(Mark((on_track((decibels, 0))[0], bottom + 28), words, COLOURS["muted"]))
    lines.append(Line(outline, COLOURS["faint"], 1))
    return Drawing(
        _DIAGRAM_HEIGHT, track, _shading(survey), None, lines, marks, on_track(survey.ground.start)
    )


def drawing_of(solved: Solved, survey: Survey) -> Drawing:
    """The plan of a design."""
    scenario, (cells, _, start) = solved.scenario, survey.ground
    nodes = map_picture(solved, start, rates=False, diagram=True)["nodes"]
    if scenario.gains:
        return _diagram(nodes, survey)
    height = round(WIDTH * cells.rows / cells.columns, 2)
    placed, plan = _placing(cells, sheet := Box(0, 0, WIDTH, height)), None
    if scenario.site and scenario.site.picture:
        (left, bottom), (right, top) = map(placed, scenario.site.picture.corners)
        plan = Box(left, top, right - left, bottom - top)
    walls, names = _surroundings(scenario, placed, height)
    (links, devices), (bar, length) = _network(nodes, placed, height), _scale(scenario, cells, height)
    lines, marks = [*walls, *links, bar], [*names, length, *devices]
    return Drawing(height, sheet, _shading(survey), plan, lines, marks, placed(start))
