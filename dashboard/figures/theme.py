"""Colours and the look that all figures share.

A figure names a theme's colour as ``"@ink"``, ``"@muted"`` and so on, under any key that ends in
``color``. :func:`themed` fills them in. assets/base.css has the same names, as ``var(--ink)``.

A colour has one meaning on every page:

- ``accent`` (blue) is the secret that reaches Bob, and the choice that is in force.
- ``eve`` (red) is Eve, what she hears or learns, and whatever else has gone wrong.
- ``good`` (green) is safe or right, such as the ground that Eve keeps out of.
- ``jammer`` (purple) is noise made on purpose: jammers, and a code's random bits.
- ``signal`` (teal) is the strength of a signal, whoever receives it.

Series colours only tell relays or curves apart, and always come with a number or a name.
"""

import html
import math
import zlib
from typing import Any, TypeAlias

from secrelay_core import Scenario

Figure: TypeAlias = dict[str, Any]

THEMES = {
    "light": {
        "ink": "#1b2433",
        "muted": "#586377",
        "faint": "#aab3c2",
        "grid": "#e6eaf0",
        "surface": "#ffffff",
        "accent": "#3949c9",
        "eve": "#c0233f",
        "good": "#0b7350",
        "jammer": "#9c2fae",
        "signal": "#0a7285",
    },
    "dark": {
        "ink": "#e9edf5",
        "muted": "#a3aec2",
        "faint": "#5b677d",
        "grid": "#2a3446",
        "surface": "#171e2c",
        "accent": "#9aa8ff",
        "eve": "#ff8296",
        "good": "#5fd6a8",
        "jammer": "#e39bf2",
        "signal": "#5ccfe0",
    },
}

# Shadings under the map. They are pictures, so each has one tone that reads in both themes.
RATE_SHADE = "#4263eb"  # the secrecy rate: deeper is better
LEAK_SHADE = "#e5484d"  # what Eve learns: deeper is worse
SIGNAL_SHADE = "#12a5bd"  # signal strength

# Okabe and Ito's colour-blind-safe set (its yellow darkened for white backgrounds), then hues after
# Paul Tol's muted set, without the purples. No sixteen colours are distinct to everyone, so relays are
# always numbered too.
_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#c9bc1f", "#7f5539"),
    *("#44aa99", "#5c6b8a", "#999933", "#cc6677", "#6699cc", "#a6761d", "#8a8f98", "#117733"),
)
_DARK_COLOURS = {"#0072b2", "#7f5539", "#5c6b8a", "#117733"}

_AXIS_CHARACTERS = 40  # that fit along the narrowest graph
# Entries under these keys hold no style.
_PLAIN = {"x", "y", "z", "customdata", "text", "hovertext", "tickvals", "ticktext", "textposition", "range"}
_SEQUENCES = (list, tuple)

_AXIS = {
    "gridcolor": "@grid",
    "linecolor": "@faint",
    "zerolinecolor": "@faint",
    "tickfont": {"color": "@muted"},
    "title": {"font": {"size": 13, "color": "@muted"}, "standoff": 6},
    "fixedrange": True,
}
TEMPLATE = {
    "layout": {
        "font": {"family": "Inter, system-ui, 'Segoe UI', Roboto, sans-serif", "size": 12, "color": "@ink"},
        "paper_bgcolor": "@surface",
        "plot_bgcolor": "@surface",
        "margin": {"l": 52, "r": 12, "t": 10, "b": 42},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "colorway": _COLOURS,
        "dragmode": False,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "@surface", "bordercolor": "@faint", "font": {"color": "@ink", "size": 12}},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "bgcolor": "rgba(0,0,0,0)"},
    }
}


def series_colour(index: int) -> str:
    """The colour of a relay, or of any other series, counted from 0."""
    return _COLOURS[index % len(_COLOURS)]


def ink_on(colour: str) -> str:
    """A text colour that is legible on a series colour."""
    return "#ffffff" if colour in _DARK_COLOURS else "#0b0f17"


def translucent(colour: str, opacity: float) -> str:
    """A series colour with the given opacity."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: str) -> str:
    """A user's text, safe to put in a Plotly label, which would otherwise read tags and TeX."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def round_top(value: float) -> float:
    """A round end for an axis. It moves in steps, so most updates can skip redrawing the axes."""
    if not value > 0:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 1.5, 2, 3, 4, 6, 8, 10, 15) if step * decade >= value)


def channel_axis(scenario: Scenario) -> dict[str, Any]:
    """An x-axis of channels, with few enough of their labels that none can touch the next."""
    labels = [label if len(label) <= 10 else f"{label[:9]}…" for label in scenario.channel_labels]
    channels, room = len(labels), _AXIS_CHARACTERS // (max(map(len, labels)) + 2)
    stride = 2 ** max(math.ceil(math.log2(channels / room)), 0)
    ticks = sorted({1 if stride != 2 else 2, *range(stride, channels + 1, stride)})
    return {
        "title": {"text": "Channel"},
        "range": [0.4, channels + 0.6],
        "tickvals": ticks,
        "ticktext": [plain(labels[tick - 1]) for tick in ticks],
        "tickangle": 0,
        "showgrid": False,
        "zeroline": False,
    }


def relay_marks(scenario: Scenario) -> list[str]:
    """What is written on each relay's bar or badge: its label if all are short, and otherwise its number."""
    labels = scenario.relay_labels
    short = all(len(label) <= 2 and label.isalnum() for label in labels)
    return list(labels) if short else [str(relay + 1) for relay in range(len(labels))]


def _themed_style(
    style: dict[str, Any], colours: dict[str, str], scale: float, parent: str = ""
) -> dict[str, Any]:
    """A copy of a style with its colours filled in and its sizes scaled. For speed, it skips the data."""
    filled = style.copy()
    for key, value in style.items():
        if isinstance(value, dict):
            filled[key] = _themed_style(value, colours, scale, key)
        elif key in _PLAIN:
            continue
        elif isinstance(value, _SEQUENCES):
            filled[key] = [_themed_style({key: entry}, colours, scale, parent)[key] for entry in value]
        elif isinstance(value, str):
            if value.startswith("@") and key.endswith("color"):
                filled[key] = colours[value[1:]]
        elif key == "size" or parent == "margin" or (key == "width" and parent == "line"):
            filled[key] = value * scale if isinstance(value, int | float) else value
    return filled


def _layout_checksum(figure: Figure) -> int:
    """A checksum of all but the traces' points and the y-axis's range. assets/scripts/sketch.js reads it."""
    layout = {**figure["layout"], "yaxis": figure["layout"].get("yaxis", {}).get("title")}
    return zlib.crc32(repr((layout, [trace.get("name") for trace in figure["data"]])).encode())


def themed(figure: Figure, theme: str = "light", scale: float = 1, *, template: bool = True) -> Figure:
    """A figure with a theme's colours filled in, and its type, markers, lines and margins scaled."""
    layout = {
        **({"template": TEMPLATE} if template else {}),
        "meta": _layout_checksum(figure),
        **figure["layout"],
    }
    return _themed_style({**figure, "layout": layout}, THEMES[theme], scale)
