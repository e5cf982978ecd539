"""Colours and the look that all figures share.

A figure names a theme's colour as ``"@ink"``, ``"@muted"`` and so on, under any key that ends in
``color``. The browser fills them in, so changing theme needs no request; :func:`themed` does the same
for files.
"""

import html
import math
from typing import Any, TypeAlias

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
    },
}

# Okabe and Ito's colour-blind-safe set (its yellow darkened for white backgrounds), then hues after
# Paul Tol's muted set. No sixteen colours are distinct to everyone, so relays are always numbered too.
_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#c9bc1f", "#7a5cc6"),
    *("#44aa99", "#aa4499", "#999933", "#cc6677", "#6699cc", "#a6761d", "#8a8f98", "#117733"),
)
_DARK_COLOURS = {"#0072b2", "#7a5cc6", "#aa4499", "#117733"}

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
    """A text colour that reads on a series colour."""
    return "#ffffff" if colour in _DARK_COLOURS else "#0b0f17"


def translucent(colour: str, opacity: float) -> str:
    """A series colour, seen through."""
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


def channel_axis(channels: int) -> dict[str, Any]:
    """An x-axis of channel numbers."""
    stride = 1 if channels <= 16 else 2 ** math.ceil(math.log2(channels / 8))
    ticks = sorted({1, *range(stride, channels + 1, stride)})
    return {
        "range": [0.4, channels + 0.6],
        "tickvals": ticks,
        "tickangle": 0,
        "tickfont": {"size": 11},
        "showgrid": False,
        "zeroline": False,
    }


def themed(figure: Figure, theme: str = "light") -> Figure:
    """A figure with the template and a theme's colours filled in, for use outside the dashboard."""

    def fill(value: Any, key: str) -> Any:
        if isinstance(value, dict):
            return {name: fill(entry, name) for name, entry in value.items()}
        if isinstance(value, list | tuple):
            return [fill(entry, key) for entry in value]
        named = isinstance(value, str) and key.endswith("color") and value.startswith("@")
        return THEMES[theme][value[1:]] if named else value

    filled: Figure = fill({**figure, "layout": {"template": TEMPLATE, **figure["layout"]}}, "")
    return filled
