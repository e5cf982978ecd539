"""A study's table as curves with confidence bands. The first varied field is the x-axis."""

import math
from collections import defaultdict
from typing import Any

from dashboard.figures.theme import Figure, series_colour, translucent
from secrelay_core.allocation.methods import METHODS
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.studies.fields import FIELDS, Value
from secrelay_core.studies.study import Study

Row = dict[str, Any]

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_MARKERS = ("circle", "diamond-open", "square", "triangle-up-open", "x", "star-open", "cross")


def _symbol(name: str) -> str:
    """``d_I/d_II`` with real subscripts."""
    parts = (part.partition("_") for part in FIELDS[name].symbol.split("/"))
    return "/".join(f"{base}<sub>{low}</sub>" if low else base for base, _, low in parts)


def _written(name: str, value: Value) -> str:
    if not isinstance(value, str):
        return "∞" if math.isinf(value) else f"{value:.12g}"
    if name == "method":
        return METHODS[value].label
    return CONSTELLATIONS[value].label if name == "constellation" else value


def _label(name: str, value: Value) -> str:
    """``N = 4`` or ``16-QAM``."""
    if name in ("method", "constellation"):
        return _written(name, value)
    field = FIELDS[name]
    who = f"{field.label} " if name.endswith((".x", ".y")) else ""
    return f"{who}{_symbol(name) or field.label} = {_written(name, value)}"


def _look(colour: str, dash: int, marker: int) -> dict[str, Any]:
    symbol = _MARKERS[marker % len(_MARKERS)]
    return {
        "line": {"color": colour, "width": 2, "dash": _DASHES[dash % len(_DASHES)]},
        "marker": {"color": colour, "size": 6, "symbol": symbol, "line": {"color": colour, "width": 1}},
    }


class _Styles:
    """Colour, dash and marker each stand for a field, so that the legend is short however many curves."""

    def __init__(self, study: Study) -> None:
        counts = {
            name: len({point.values[place] for point in study.points})
            for place, name in enumerate(study.fields[1:], start=1)
        } | {"method": len(study.methods)}
        several = [name for name, count in counts.items() if count > 1] or ["method"]
        self.names = sorted(several, key=lambda name: counts[name] <= len(_DASHES))
        coloured = max(1, len(self.names) - 2)
        self.groups = [self.names[:coloured], *([name] for name in self.names[coloured:])]
        self.seen: list[list[str]] = [[] for _ in self.groups]

    def of(self, row: Row) -> tuple[int, ...]:
        """The number of a row's colour, then of its dash and its marker if those stand for anything."""
        labels = [", ".join(_label(name, row[name]) for name in group) for group in self.groups]
        for label, seen in zip(labels, self.seen, strict=True):
            if label not in seen:
                seen.append(label)
        return tuple(seen.index(label) for label, seen in zip(labels, self.seen, strict=True))

    def legend(self) -> list[dict[str, Any]]:
        """Traces with no points, one for each colour, dash and marker that has been given out."""
        entries = []
        for level, seen in enumerate(self.seen):
            mode = "markers" if level == 2 else "lines+markers" if seen is self.seen[-1] else "lines"
            for index, label in enumerate(seen):
                look = _look("@ink" if level else series_colour(index), index if level == 1 else 0, index)
                entries.append({"x": [None], "y": [None], "name": label, "mode": mode, **look})
        return entries


def _band(rows: list[Row], x: list[Value], colour: str) -> dict[str, Any]:
    return {
        "x": x + x[::-1],
        "y": [row["ci_high"] for row in rows] + [row["ci_low"] for row in reversed(rows)],
        "mode": "none",
        "fill": "toself",
        "fillcolor": translucent(colour, 0.16),
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _curve(rows: list[Row], x: list[Value], name: str, x_name: str) -> dict[str, Any]:
    band = "<br>95 % band: %{customdata[1]:.3f} to %{customdata[2]:.3f}" if rows[0]["draws"] > 1 else ""
    return {
        "x": x,
        "y": [row["mean"] for row in rows],
        "customdata": [[_label(x_name, row[x_name]), row["ci_low"], row["ci_high"]] for row in rows],
        "name": name,
        "mode": "lines+markers",
        "hovertemplate": f"{name}<br>%{{customdata[0]}}<br><b>%{{y:.3f}} b/s/Hz</b>{band}<extra></extra>",
        "showlegend": False,
        "cliponaxis": False,
    }


def _x_axis(study: Study, log: bool) -> dict[str, Any]:
    name, values = study.fields[0], sorted({point.values[0] for point in study.points})
    field = FIELDS[name]
    title = f"{field.label} {_symbol(name)}".strip() + (f" ({field.unit})" if field.unit else "")
    axis: dict[str, Any] = {"title": {"text": title}, "type": "linear", "zeroline": False, "automargin": True}
    if any(isinstance(value, str) or math.isinf(value) for value in values):
        return {**axis, "type": "category"}
    if log and float(values[0]) > 0:
        axis |= {"type": "log", "minorloglabels": "complete", "exponentformat": "power"}
    if len(values) <= 8 and (axis["type"] == "log" or isinstance(values[0], int)):
        axis |= {"tickvals": values, "ticktext": [_written(name, value) for value in values]}
    return axis


def study_figure(study: Study, rows: list[Row], log_x: bool) -> Figure:
    """The curves so far. With no rows yet, the axes alone."""
    x_name, x_axis, styles = study.fields[0], _x_axis(study, log_x), _Styles(study)
    curves: defaultdict[tuple[int, ...], list[Row]] = defaultdict(list)
    for row in rows:
        curves[styles.of(row)].append(row)
    bands, lines = [], []
    for style, points in curves.items():
        if not isinstance(points[0][x_name], str):
            points.sort(key=lambda row: row[x_name])
        x = [_written(x_name, row[x_name]) if x_axis["type"] == "category" else row[x_name] for row in points]
        name = ", ".join(_label(name, points[0][name]) for name in styles.names)
        colour, dash = series_colour(style[0]), style[1] if len(style) > 1 else 0
        lines.append(_curve(points, x, name, x_name) | _look(colour, dash, style[-1]))
        if points[0]["draws"] > 1:
            bands.append(_band(points, x, colour))
    # The first few draws give very wide bands, which would squash the curves if the axis followed them.
    top = max((min(1.3 * row["mean"], row["ci_high"]) for row in rows), default=0.0)
    y_title = "Mean secrecy rate (b/s/Hz)" if study.fades else "Secrecy rate (b/s/Hz)"
    layout = {
        "xaxis": x_axis,
        "yaxis": {"title": {"text": y_title}, "range": [0, 1.05 * top or 1], "automargin": True},
        "showlegend": True,
        "legend": {"itemclick": False, "itemdoubleclick": False, "itemwidth": 40, "traceorder": "normal"},
    }
    return {"data": [*bands, *lines, *styles.legend()], "layout": layout}
