"""A study's table as curves with confidence bands. The first varied field is the x-axis."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from dashboard.figures.study_labels import label, value_text, x_axis
from dashboard.figures.study_measures import MEAN, OUTAGE, Plotted, lowest_decade, plotted, y_axis
from dashboard.figures.study_styles import LIMIT_SYMBOL, Row, Style, Styles, look_of
from dashboard.figures.theme import Figure, series_colour, translucent
from secrelay_core.studies.fields import Value
from secrelay_core.studies.study import Study


def _band(rows: list[Row], x: list[Value], style: Style, shown: Plotted) -> dict[str, Any]:
    floor = 10.0 ** lowest_decade(rows) if shown is OUTAGE else -math.inf  # a log axis has no zero
    return {
        "x": x + x[::-1],
        "y": [row[shown.high] for row in rows] + [max(row[shown.low], floor) for row in reversed(rows)],
        "mode": "none",
        "fill": "toself",
        "fillcolor": translucent(series_colour(style[0]), 0.16),
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _curve(study: Study, rows: list[Row], x: list[Value], name: str) -> dict[str, Any]:
    x_name, shown = study.fields[0], plotted(study)
    value, low, high = (f"%{{customdata[{place}]:{shown.digits}}}" for place in (1, 2, 3))
    band = f"<br>95 % band: {low} to {high}" if rows[0]["draws"] > 1 else ""
    return {
        "x": x,
        "y": [row[shown.value] or None if shown is OUTAGE else row[shown.value] for row in rows],
        "customdata": [
            [label(study, x_name, row[x_name]), row[shown.value], row[shown.low], row[shown.high]]
            for row in rows
        ],
        "name": name,
        "mode": "lines+markers",
        "hovertemplate": f"{name}<br>%{{customdata[0]}}<br><b>{value}{shown.unit}</b>{band}<extra></extra>",
        "showlegend": False,
        "cliponaxis": False,
    }


def _upper_limits(rows: list[Row], lines: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Markers where a curve had no outage at all. Zero cannot be drawn, and would promise too much."""
    x = list(dict.fromkeys(x for line in lines for x, y in zip(line["x"], line["y"], strict=True) if not y))
    if not x:
        return []
    limit, draws = next((row[OUTAGE.high], row["draws"]) for row in rows if not row[OUTAGE.value])
    markers = {
        "x": x,
        "y": [limit] * len(x),
        "name": "No outage: 95 % upper limit",
        "mode": "markers",
        "marker": {"color": "@ink", "size": 9, "symbol": LIMIT_SYMBOL},
        "hovertemplate": f"The curves that are missing here had no outage in {draws:,} draws.<br>"
        "Their chance is probably below <b>%{y:.2~g}</b>.<extra></extra>",
    }
    return [markers]


def _as_shares(lines: dict[Style, dict[str, Any]]) -> list[dict[str, Any]]:
    """Each curve in per cent of the one that differs from it only in having the last field's first value."""
    shares = []
    for style, line in lines.items():
        whole = dict(zip(*(lines[*style[:-1], 0][axis] for axis in "xy"), strict=True))
        y = [
            100 * mean / whole[x] if whole[x] else None for x, mean in zip(line["x"], line["y"], strict=True)
        ]
        hover = line["hovertemplate"].replace("<b>", "<b>%{y:.2f} %</b>, <b>")
        shares.append({**line, "y": y, "hovertemplate": hover})
    return shares


def study_figure(study: Study, rows: list[Row], log_x: bool, relative: bool = False) -> Figure:
    """The curves so far. ``relative`` draws ratios of means, to separate curves that lie close together."""
    x_name, across, styles = study.fields[0], x_axis(study, log_x), Styles(study)
    curves: defaultdict[Style, list[Row]] = defaultdict(list)
    for row in rows:
        curves[styles.of(row)].append(row)
    bands, lines, shown = [], {}, plotted(study)
    for style, points in curves.items():
        if not isinstance(points[0][x_name], str):
            points.sort(key=lambda row: row[x_name])
        x = [
            value_text(x_name, row[x_name]) if across["type"] == "category" else row[x_name] for row in points
        ]
        name = ", ".join(label(study, name, points[0][name]) for name in styles.names)
        lines[style] = _curve(study, points, x, name) | look_of(style)
        if points[0]["draws"] > 1:
            bands.append(_band(points, x, style, shown))
    data, up = [*bands, *lines.values()], y_axis(study, rows)
    if relative and rows and shown is MEAN:
        data, up = _as_shares(lines), {"title": {"text": f"Share of the rate with {styles.seen[-1][0]} (%)"}}
    layout = {
        "xaxis": across,
        "yaxis": {**up, "automargin": True},
        "showlegend": True,
        "legend": {"itemclick": False, "itemdoubleclick": False, "itemwidth": 40, "traceorder": "normal"},
    }
    limits = _upper_limits(rows, lines.values()) if shown is OUTAGE else []
    return {"data": [*data, *styles.legend(), *limits], "layout": layout}
