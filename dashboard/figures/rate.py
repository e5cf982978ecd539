"""The secrecy rate against one variable, beside the ideal case and the pinned scenario."""

import math
from typing import Any, NamedTuple

from dashboard.figures.theme import Figure, round_top
from secrelay_core.studies.curves import AXES, Curve


class AxisLook(NamedTuple):
    """How an axis of :data:`AXES` is named in the menu, titled and ticked."""

    label: str
    title: str
    ticks: tuple[float, ...]


AXIS_LOOKS = {
    "distance": AxisLook("Eve's distance", "Eve's distance (map units)", (0.5, 1, 2, 5, 10, 20)),
    "length": AxisLook("Codeword length", "Codeword length (symbols)", (8, 64, 512, 4096, math.inf)),
    "power": AxisLook("Power", "Larger power budget (× noise)", (0.01, 0.1, 1, 10, 100, 1000)),
}


class _Scale(NamedTuple):
    """Places on a logarithmic axis, with room at its ends for zero and infinity."""

    low: float
    high: float

    def place(self, value: float) -> float:
        return min(max(value, self.low), self.high)


def _scale(xs: list[float]) -> _Scale:
    finite = [x for x in xs if 0 < x < math.inf]
    low, high = max(min(finite), 1e-12), max(finite)
    return _Scale(low / 2 if min(xs) == 0 else low, high * 4 if max(xs) == math.inf else high)


def _label(value: float) -> str:
    return "∞" if value == math.inf else f"{value:.6g}"


def _trace(name: str, curve: Curve, scale: _Scale, **style: Any) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [scale.place(x) for x in curve.x],
        "y": curve.rate,
        "customdata": [_label(x) for x in curve.x],
        "hovertemplate": f"%{{y:.3f}} b/s/Hz at %{{customdata}}<extra>{name}</extra>",
        "cliponaxis": False,
        **style,
    }


def rate_figure(
    axis: str, now: tuple[float, float], actual: Curve, ideal: Curve, pinned: Curve | None
) -> Figure:
    """The figure. The line is drawn through ``now``, the point on show, even when the rest is a preview."""
    look = AXIS_LOOKS[axis]
    actual = Curve(actual.x, [now[1] if x == now[0] else rate for x, rate in zip(*actual, strict=True)])
    curves = [actual, ideal, *([pinned] if pinned else [])]
    scale = _scale([*AXES[axis].values, *(x for curve in curves for x in curve.x)])
    dot = {"size": 13, "color": "@accent", "line": {"width": 2, "color": "@surface"}}
    data = [
        _trace("This scenario", actual, scale, line={"color": "@accent", "width": 3}),
        _trace(
            "Ideal: Gaussian, m = ∞", ideal, scale, line={"color": "@muted", "width": 1.6, "dash": "dash"}
        ),
        *([_trace("A", pinned, scale, line={"color": "@ink", "width": 6}, opacity=0.22)] if pinned else []),
        _trace("Now", Curve([now[0]], [now[1]]), scale, mode="markers", marker=dot, showlegend=False),
    ]
    ends = math.log10(scale.low), math.log10(scale.high)
    pad = 0.03 * (ends[1] - ends[0])
    ticks = (
        look.ticks if ends[1] - ends[0] < 7 else (scale.low, math.sqrt(scale.low * scale.high), max(actual.x))
    )
    top = round_top(max(rate for curve in curves for rate in curve.rate))
    return {
        "data": data,
        "layout": {
            "margin": {"l": 46, "r": 8, "t": 26, "b": 38},
            "legend": {"font": {"size": 11.5}, "itemclick": False, "itemdoubleclick": False, "x": -0.1},
            "xaxis": {
                "type": "log",
                "title": {"text": look.title},
                "range": [ends[0] - pad, ends[1] + pad],
                "tickvals": [scale.place(tick) for tick in ticks],
                "ticktext": [_label(tick) for tick in ticks],
            },
            "yaxis": {"title": {"text": "Secrecy rate (b/s/Hz)"}, "range": [-0.02 * top, 1.03 * top]},
        },
    }
