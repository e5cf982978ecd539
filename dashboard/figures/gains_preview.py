"""Heat maps of the gains that were understood from a file, one above the other on one scale."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.figures.theme import Figure, plain
from secrelay_core.files.gains_preview import HeatMap
from secrelay_core.model.labels import Labels

_HEADING = 1.0  # the room above each map, where a row of relays takes 1 at most
_MOST_ROWS = 3.0


def _ticks(labels: Labels, most: int) -> dict[str, Any]:
    """An axis of positions, with a few of their labels."""
    ticks = list(range(0, len(labels), -(-len(labels) // most)))
    texts = [plain(labels[at] if len(labels[at]) <= 10 else f"{labels[at][:9]}…") for at in ticks]
    return {"tickvals": ticks, "ticktext": texts, "showgrid": False, "zeroline": False, "automargin": True}


def heat_maps_figure(maps: Sequence[HeatMap]) -> Figure:
    """A heat map of each link's gains. A null channel is left blank."""
    heights = [min(len(one.relays), _MOST_ROWS) for one in maps]
    unit, top = 1 / (sum(heights) + _HEADING * len(maps)), 1.0
    data, headings, axes = [], [], {}
    for number, (one, height) in enumerate(zip(maps, heights, strict=True), start=1):
        suffix, top = str(number) if number > 1 else "", top - _HEADING * unit
        domain = [max(0.0, top - height * unit), top]
        axes[f"yaxis{suffix}"] = {**_ticks(one.relays, 4), "domain": domain, "autorange": "reversed"}
        place = {"x": 0, "y": top, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        headings.append({"text": one.title, "showarrow": False, "font": {"size": 12, "weight": 600}, **place})
        data.append(
            {
                "type": "heatmap",
                "z": np.where(np.isnan(one.decibels), None, one.decibels.round(1)).tolist(),  # type: ignore[call-overload]
                "yaxis": f"y{suffix}",
                "coloraxis": "coloraxis",
                "xgap": int(len(one.channels) <= 32),
                "ygap": 1,
                "hoverongaps": False,
                "hovertemplate": "%{z} dB<extra></extra>",
            }
        )
        top = domain[0]
    channels = {**_ticks(maps[0].channels, 4), "title": {"text": "Channel"}, "anchor": f"y{suffix}"}
    bar = {"title": {"text": "dB"}, "thickness": 10, "outlinewidth": 0, "xpad": 4}
    return {
        "data": data,
        "layout": {
            **axes,
            "xaxis": {**channels, "tickangle": 0},
            "annotations": headings,
            "coloraxis": {"colorscale": "Viridis", "colorbar": bar},
            "margin": {"l": 30, "r": 10, "t": 4, "b": 40},
        },
    }
