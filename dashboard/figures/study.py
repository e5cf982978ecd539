"""A study's table as curves with confidence bands. The first varied field is the x-axis."""

from collections import defaultdict
from typing import Any

from dashboard.figures.study_labels import label, value_text, x_axis
from dashboard.figures.study_signalling import rate_title
from dashboard.figures.study_styles import Row, Style, Styles, look_of
from dashboard.figures.theme import Figure, series_colour, translucent
from secrelay_core.studies.fields import Value
from secrelay_core.studies.study import Study


def _band(rows: list[Row], x: list[Value], style: Style) -> dict[str, Any]:
    return {
        "x": x + x[::-1],
        "y": [row["ci_high"] for row in rows] + [row["ci_low"] for row in reversed(rows)],
        "mode": "none",
        "fill": "toself",
        "fillcolor": translucent(series_colour(style[0]), 0.16),
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _curve(study: Study, rows: list[Row], x: list[Value], name: str) -> dict[str, Any]:
    x_name = study.fields[0]
    band = "<br>95 % band: %{customdata[2]:.3f} to %{customdata[3]:.3f}" if rows[0]["draws"] > 1 else ""
    mean = "<b>%{customdata[1]:.3f} b/s/Hz</b>"
    return {
        "x": x,
        "y": [row["mean"] for row in rows],
        "customdata": [
            [label(study, x_name, row[x_name]), row["mean"], row["ci_low"], row["ci_high"]] for row in rows
        ],
        "name": name,
        "mode": "lines+markers",
        "hovertemplate": f"{name}<br>%{{customdata[0]}}<br>{mean}{band}<extra></extra>",
        "showlegend": False,
        "cliponaxis": False,
    }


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


def _rate_axis(study: Study, rows: list[Row]) -> dict[str, Any]:
    # The first few draws give very wide bands, which would squash the curves if the axis followed them.
    top = max((min(1.3 * row["mean"], row["ci_high"]) for row in rows), default=0.0)
    title = "Mean secrecy rate (b/s/Hz)" if study.fades else "Secrecy rate (b/s/Hz)"
    title = rate_title(title, {point.scenario.signalling for point in study.points})
    return {"title": {"text": title}, "range": [0, 1.05 * top or 1]}


def study_figure(study: Study, rows: list[Row], log_x: bool, relative: bool = False) -> Figure:
    """The curves so far. ``relative`` draws ratios of means, to separate curves that lie close together."""
    x_name, across, styles = study.fields[0], x_axis(study, log_x), Styles(study)
    curves: defaultdict[Style, list[Row]] = defaultdict(list)
    for row in rows:
        curves[styles.of(row)].append(row)
    bands, lines = [], {}
    for style, points in curves.items():
        if not isinstance(points[0][x_name], str):
            points.sort(key=lambda row: row[x_name])
        x = [
            value_text(x_name, row[x_name]) if across["type"] == "category" else row[x_name] for row in points
        ]
        name = ", ".join(label(study, name, points[0][name]) for name in styles.names)
        lines[style] = _curve(study, points, x, name) | look_of(style)
        if points[0]["draws"] > 1:
            bands.append(_band(points, x, style))
    data, up = [*bands, *lines.values()], _rate_axis(study, rows)
    if relative and rows:
        data, up = _as_shares(lines), {"title": {"text": f"Share of the rate with {styles.seen[-1][0]} (%)"}}
    layout = {
        "xaxis": across,
        "yaxis": {**up, "automargin": True},
        "showlegend": True,
        "legend": {"itemclick": False, "itemdoubleclick": False, "itemwidth": 40, "traceorder": "normal"},
    }
    return {"data": [*data, *styles.legend()], "layout": layout}
