"""A study's figure as a vector PDF for a manuscript: one column wide, with no title, and legible in grey.

Matplotlib draws it from the same Plotly data as the page, because Plotly needs a browser to write a PDF.
"""

import html
import io
import math
import re
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from dashboard.figures.study_styles import LIMIT_SYMBOL
from dashboard.figures.theme import Figure, themed

WIDTH_INCHES, _PLOT_INCHES = 3.5, 2.45  # a column of a two-column journal
_LEGEND_ROW_INCHES, _LEGEND_CHARACTERS, _KEY_CHARACTERS = 0.145, 62, 9
_SETTINGS: Any = {
    "font.size": 8,
    "legend.fontsize": 7,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.linewidth": 0.6,
    "mathtext.default": "regular",
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
}
_MARKERS = "os^DXP*<>phd"
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)), (0, (8, 2)), (0, (4, 1, 1, 1, 1, 1)))
_FILLS = ("full", "none", "left", "right", "top", "bottom")


def _text(label: str) -> str:
    """A Plotly label in Matplotlib's notation. A user's text has been escaped, so it has no tags."""
    pieces = re.split(r"<(sub|sup)>(.*?)</\1>", label.replace("<br>", "\n"))
    words = [html.unescape(piece).replace("$", r"\$") for piece in pieces[::3]]
    scripts = [
        f"${'_' if kind == 'sub' else '^'}{{{script.replace('−', '-')}}}$"
        for kind, script in zip(pieces[1::3], pieces[2::3], strict=True)
    ]
    return "".join(part for pair in zip(words, [*scripts, ""], strict=True) for part in pair)


def _colour(css: str) -> tuple[float, ...]:
    """The red, green and blue of ``#rrggbb``, ``rgb(…)`` or ``rgba(…)``, darkened for print."""
    parts = bytes.fromhex(css[1:]) if css.startswith("#") else map(int, re.findall(r"\d+", css)[:3])
    return tuple(0.8 * part / 255 for part in parts)


def _look(trace: dict[str, Any]) -> dict[str, Any]:
    """A curve's style. What the page says by colour alone is said by the marker too.

    A study's ``meta`` is its ``Style``, with None for the levels that a legend's entry says nothing of.
    """
    colour = _colour((trace.get("line") or trace["marker"])["color"])
    look = {"color": colour, "linewidth": 1.0, "markersize": 3.6, "markeredgewidth": 0.7}
    if trace.get("marker", {}).get("symbol") == LIMIT_SYMBOL:
        return look | {"linestyle": "", "marker": "v", "fillstyle": "none", "markersize": 4.5}
    if "meta" not in trace:  # the plot of a fit
        return look | ({"linestyle": "", "marker": ".", "markersize": 1.2} if "marker" in trace else {})
    style = trace["meta"]
    first, dash, fill = (*style, None, None)[:3] if len(style) > 1 else (style[0], style[0], None)
    if fill is None:
        fill = (first or 0) // len(_MARKERS) if len(style) < 3 else 0
    return look | {
        "marker": "" if first is None and dash is not None else _MARKERS[(first or 0) % len(_MARKERS)],
        "linestyle": "" if dash is None else _DASHES[dash % len(_DASHES)],
        "fillstyle": _FILLS[fill % len(_FILLS)],
        "markerfacecoloralt": "white",
    }


def _draw(axes: Axes, trace: dict[str, Any], categories: list[str]) -> None:
    x = [categories.index(x) if isinstance(x, str) else math.nan if x is None else x for x in trace["x"]]
    y = [math.nan if y is None else y for y in trace["y"]]
    if "fill" in trace:
        axes.fill(x, y, color=_colour(trace["fillcolor"]), alpha=0.14, linewidth=0)
    else:
        name = _text(trace["name"]) if trace.get("showlegend", True) else ""
        axes.plot(x, y, label=name, **_look(trace))


def _set_axis(axes: Axes, name: str, axis: dict[str, Any], categories: list[str]) -> None:
    is_log, own = axis.get("type") == "log", getattr(axes, f"{name}axis")
    axes.set(**{f"{name}label": _text(axis["title"]["text"]), f"{name}scale": "log" if is_log else "linear"})
    if categories:
        own.set_ticks(range(len(categories)), list(map(_text, categories)))
    elif "tickvals" in axis:
        own.set_ticks(axis["tickvals"], list(map(_text, axis["ticktext"])))
        own.set_ticks([], minor=True)
    if "range" in axis:
        axes.set(**{f"{name}lim": [10**end if is_log else end for end in axis["range"]]})


def manuscript_canvas(figure: Figure) -> Canvas:
    """The Matplotlib figure that :func:`manuscript_pdf` saves."""
    figure = themed(figure)
    traces, layout = figure["data"], figure["layout"]
    categories = list(dict.fromkeys(x for trace in traces for x in trace["x"] if isinstance(x, str)))
    canvas = Canvas(layout="constrained")
    axes = canvas.add_subplot()
    for trace in traces:
        _draw(axes, trace, categories)
    _set_axis(axes, "x", layout["xaxis"], categories)
    _set_axis(axes, "y", layout["yaxis"], [])
    axes.grid(color="0.88", linewidth=0.4)
    axes.set_axisbelow(True)
    for label in layout.get("annotations", ()):  # the names of the curves of a fit
        axes.text(label["x"], label["y"], _text(label["text"]), ha="right", va="bottom", fontsize=7)
    keys = [line for line in axes.lines if not str(line.get_label()).startswith("_child")]
    names = [str(line.get_label()) for line in keys]
    widest = max((len(re.sub(r"[$_^{}]", "", name)) for name in names), default=0)
    columns = max(1, min(len(names), _LEGEND_CHARACTERS // (widest + _KEY_CHARACTERS)))
    spacing = {"columnspacing": 1.0, "handlelength": 2.6, "labelspacing": 0.3, "borderpad": 0}
    canvas.legend(keys, names, loc="outside upper center", ncols=columns, frameon=False, **spacing)
    canvas.set_size_inches(WIDTH_INCHES, _PLOT_INCHES + _LEGEND_ROW_INCHES * math.ceil(len(names) / columns))
    return canvas


def manuscript_pdf(figure: Figure) -> bytes:
    """The PDF file, with its fonts embedded. Matplotlib's settings are global, so make one at a time."""
    with mpl.rc_context(_SETTINGS), io.BytesIO() as file:
        manuscript_canvas(figure).savefig(file, format="pdf", metadata={"CreationDate": None})
        return file.getvalue()
