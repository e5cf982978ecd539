"""A report as one HTML file, which needs no server and no network."""

import base64
import functools
import json
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup

from dashboard.figures.bitmaps import picture_address
from dashboard.figures.shading import legend_gradient
from dashboard.figures.theme import LEAK_SHADE, relay_marks, series_colour
from dashboard.report import claims
from dashboard.report.content import Briefing, Design
from dashboard.report.devices import relay_names
from dashboard.report.drawing import CLEAR_TEXT, COLOURS, WIDTH
from dashboard.report.survey import MESSAGE
from dashboard.report.text import printable
from dashboard.state.wording import rate_unit
from secrelay_core.model.units import length_unit
from secrelay_core.support.typed_numbers import number_text

# Past these, the table of channels and a scenario file with its own gains are left out, for their size.
_MOST_LISTED_CHANNELS, _MOST_LISTED_LINKS = 1024, 2**13


def _lookup(design: Design) -> dict[str, Any]:
    """The tables that report.js looks Eve up in."""
    survey, scenario = design.entry.survey, design.entry.solved.scenario
    cells = survey.ground.cells
    levels = np.zeros((cells.rows, cells.columns)) if survey.levels is None else survey.levels
    return {
        **cells._asdict(),
        "unit": "dB" if scenario.gains else length_unit(scenario),
        "start": survey.ground.start,
        "levels": base64.b64encode(levels.astype(np.uint8).tobytes()).decode(),
        "sights": {level: sight._asdict() for level, sight in design.sights.items()},
        "pictures": {number: picture_address(picture) for number, picture in survey.pictures.items()},
    }


def _scenario_file(design: Design) -> str:
    """The scenario as JSON, a field to a line, or nothing if it would outweigh the report."""
    scenario = design.entry.solved.scenario
    if scenario.gains and scenario.relay_count * scenario.channel_count > _MOST_LISTED_LINKS:
        return ""
    fields = (f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in scenario.to_dict().items())
    return Markup.escape("{\n" + ",\n".join(fields) + "\n}")


def _as_text(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@functools.cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("template")),
        autoescape=True,
        finalize=_as_text,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = [number_text, picture_address, rate_unit, relay_marks, relay_names, series_colour]
    environment.globals |= {helper.__name__: helper for helper in helpers}
    environment.globals |= {"lookup": _lookup, "scenario_file": _scenario_file, "claims": claims}
    environment.globals |= {
        "WIDTH": WIDTH,
        "CLEAR_TEXT": CLEAR_TEXT,
        "COLOURS": COLOURS,
        "MESSAGE": MESSAGE,
        "MOST_CHANNELS": _MOST_LISTED_CHANNELS,
    }
    return environment.get_template("report.html")


def web_page(content: Briefing) -> bytes:
    """The file. Designs that share a floor plan share its image."""
    images = list(dict.fromkeys(design.entry.image for design in content.designs if design.entry.image))
    return _template().render(content._asdict(), images=images, bands=legend_gradient(LEAK_SHADE)).encode()
