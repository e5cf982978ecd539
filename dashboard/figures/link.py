"""The paper's plots of its fits, from the tables of secrelay_core/studies/fit_plots.py."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from plotly.colors import sample_colorscale

from dashboard.figures.theme import Figure, round_top, series_colour
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.studies.fit_plots import Columns

_FIT_STRIDE = 3  # the fit is drawn as dots on every third sample, so that the exact curve shows through
_LEGEND_STRIDE = 6


def curve(name: str, x: ArrayLike, y: ArrayLike, hover: str, **style: Any) -> dict[str, Any]:
    """A trace, as a line unless ``style`` says otherwise. ``hover`` follows its name in the tooltip."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": np.asarray(x).round(4).tolist(),
        "y": np.asarray(y).round(5).tolist(),
        "hovertemplate": f"{name}<br>{hover}<extra></extra>",
        **style,
    }


def dots(colour: str, size: float, **more: Any) -> dict[str, Any]:
    """A marker with no outline. assets/scripts/sketch.js needs that to be stated."""
    return {"color": colour, "size": size, "line": {"color": colour, "width": 0}, **more}


def _rows_where(table: Columns, kept: ArrayLike) -> Columns:
    return {name: column[np.asarray(kept)] for name, column in table.items()}


def _fit_dots(rows: Columns, x: str, hover: str, size: float) -> dict[str, Any]:
    shown = _rows_where(rows, np.isin(rows[x], np.unique(rows[x])[::_FIT_STRIDE]))
    return curve("Fit", shown[x], shown["fitted"], hover, mode="markers", marker=dots("@ink", size))


def rate_family_figure(table: Columns) -> Figure:
    """The secrecy rate against Eve's SNR, a curve for each H/G, with the fit laid over them."""
    groups = [
        (each, _rows_where(table, table["advantage_db"] == each)) for each in np.unique(table["advantage_db"])
    ]
    colours = sample_colorscale("Plasma", np.linspace(0.33, 0.82, len(groups)).tolist())
    hover = "%{y:.3f} b/s/Hz at G·p = %{x} dB"
    data = [
        curve(
            f"H/G = {advantage!s} dB",
            rows["eve_snr_db"],
            rows["exact"],
            hover,
            line={"color": colours[index], "width": 1.6},
            showlegend=index % _LEGEND_STRIDE == 0,
        )
        for index, (advantage, rows) in enumerate(groups)
    ]
    top = round_top(1.02 * float(max(table["exact"].max(), table["fitted"].max())))
    span = [float(table["eve_snr_db"].min()), float(table["eve_snr_db"].max())]
    layout = {
        "xaxis": {"title": {"text": "Eve's SNR G·p (dB)"}, "range": span, "zeroline": False},
        "yaxis": {"title": {"text": "Secrecy rate (b/s/Hz)"}, "range": [-0.02 * top, top]},
    }
    return {"data": [*data, _fit_dots(table, "eve_snr_db", hover, 3)], "layout": layout}


def capacity_figure(table: Columns, chosen: str | None = None) -> Figure:
    """Capacity against SNR, exact and fitted. If one constellation is ``chosen``, the others are thin."""
    names = list(dict.fromkeys(table["constellation"].tolist()))
    ceilings = [CONSTELLATIONS[name].bits for name in names if CONSTELLATIONS[name].order]
    top = 1.18 * max(ceilings, default=float(table["exact"].max()))
    hover = "%{y:.3f} bits at %{x} dB"
    data, labels = [], []
    for name in names:
        rows, label = _rows_where(table, table["constellation"] == name), CONSTELLATIONS[name].label
        prominent = chosen in (None, name)
        line = {"color": series_colour(list(CONSTELLATIONS).index(name)), "width": 3 if prominent else 1.2}
        data.append(curve(label, rows["snr_db"], rows["exact"], hover, line=line, showlegend=False))
        end = _rows_where(rows, rows["exact"] < 0.92 * top)
        place = {
            "x": float(end["snr_db"][-1]),
            "y": float(end["exact"][-1]),
            "xanchor": "right",
            "yanchor": "bottom",
        }
        font = {"color": "@ink" if prominent else "@muted"}
        labels.append({"text": label, "showarrow": False, "font": font, **place})
    key = {
        "type": "scatter",
        "mode": "lines",
        "name": "Exact",
        "x": [None],
        "y": [None],
        "line": {"color": "@muted"},
    }
    dots = _fit_dots(
        _rows_where(table, table["constellation"] == chosen) if chosen else table, "snr_db", hover, 4.5
    )
    span = [float(table["snr_db"].min()), float(table["snr_db"].max())]
    layout = {
        "xaxis": {"title": {"text": "SNR (dB)"}, "range": span, "zeroline": False},
        "yaxis": {"title": {"text": "Capacity (bits per symbol)"}, "range": [-0.02 * top, top]},
        "annotations": labels,
    }
    return {"data": [*data, key, dots], "layout": layout}
