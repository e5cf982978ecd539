"""The secrecy rate against one variable, beside the typical range, the ideal code and the pinned case."""

import math
from typing import Any, NamedTuple

from dashboard.figures.theme import Figure, round_top
from dashboard.state.wording import in_rate_unit, rate_unit
from secrelay_core import Scenario
from secrelay_core.explain.costs import IDEAL_LABEL
from secrelay_core.studies.curves import AXES, Curve
from secrelay_core.support.typed_numbers import number_text

AXIS_LABELS = {"distance": "Eve's distance", "length": "Codeword length", "power": "Power"}

_NOTHING = Curve([], [])
_BAND_COLOUR = "rgba(98,114,230,0.17)"  # it suits both themes


class Band(NamedTuple):
    """Three curves over fading draws: the mean rate, and its 10th and 90th percentiles."""

    mean: Curve
    low: Curve
    high: Curve


class Marked(NamedTuple):
    """A rate curve, and the point on it where its own scenario lies."""

    curve: Curve
    x: float
    rate: float


class _Scale(NamedTuple):
    """Maps values to a logarithmic axis that has room at its ends for zero and infinity."""

    low: float
    high: float

    def place(self, value: float) -> float:
        return min(max(value, self.low), self.high)


def _scale(xs: list[float]) -> _Scale:
    finite = [x for x in xs if 0 < x < math.inf]
    low, high = max(min(finite), 1e-12), max(finite)
    return _Scale(low / 2 if min(xs) == 0 else low, high * 4 if max(xs) == math.inf else high)


def _trace(name: str, curve: Curve, scenario: Scenario, scale: _Scale, **style: Any) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [scale.place(x) for x in curve.x],
        "y": [in_rate_unit(scenario, rate) for rate in curve.rate],
        "customdata": [number_text(x) for x in curve.x],
        "hovertemplate": f"%{{y:.3~r}} {rate_unit(scenario)} at %{{customdata}}<extra>{name}</extra>",
        "cliponaxis": False,
        **style,
    }


def _dot(colour: str, size: float) -> dict[str, Any]:
    marker = {"size": size, "color": colour, "line": {"width": 2, "color": "@surface"}}
    return {"mode": "markers", "marker": marker, "showlegend": False}


def rate_figure(
    scenario: Scenario, axis: str, now: Marked, ideal: Curve, pinned: Marked | None, band: Band | None = None
) -> Figure:
    """The rate curve. It passes through the headline's point, even when the rest is a preview.

    The band's traces are there even while they are empty, so that the axes need not be drawn again.
    """
    actual = Curve(
        now.curve.x, [now.rate if x == now.x else rate for x, rate in zip(*now.curve, strict=True)]
    )
    mean, low, high = band or Band(_NOTHING, _NOTHING, _NOTHING)
    curves = [actual, ideal, high, *([pinned.curve] if pinned else [])]
    scale = _scale([*AXES[axis].values_for(scenario), *(x for curve in curves for x in curve.x)])

    def trace(name: str, curve: Curve, **style: Any) -> dict[str, Any]:
        return _trace(name, curve, scenario, scale, **style)

    outline = Curve(low.x + high.x[::-1], low.rate + high.rate[::-1])
    shaded = {"fill": "toself", "fillcolor": _BAND_COLOUR, "line": {"width": 0}, "showlegend": False}
    data = [
        trace("Middle 80 % of draws", outline, **shaded, hoverinfo="skip", hovertemplate=None),
        trace(
            "These gains" if scenario.gains else "This draw", actual, line={"color": "@accent", "width": 3}
        ),
        trace("Mean", mean, line={"color": "@accent", "width": 1.2}),
        trace(IDEAL_LABEL, ideal, line={"color": "@muted", "width": 1.6, "dash": "dash"}),
    ]
    if pinned:
        data.append(trace("A", pinned.curve, line={"color": "@ink", "width": 6}, opacity=0.22))
        letter = {
            "text": ["A"],
            "textfont": {"color": "@surface", "size": 12, "weight": 700},
            "mode": "markers+text",
        }
        data.append(trace("A itself", Curve([pinned.x], [pinned.rate]), **_dot("@muted", 20) | letter))
    data.append(trace("Now", Curve([now.x], [now.rate]), **_dot("@accent", 13)))
    ends = math.log10(scale.low), math.log10(scale.high)
    pad, ticks = 0.03 * (ends[1] - ends[0]), AXES[axis].ticks_for(scenario)
    if ends[1] - ends[0] >= 8:
        ticks = [scale.low, math.sqrt(scale.low * scale.high), max(actual.x)]
    top = round_top(in_rate_unit(scenario, max(rate for curve in curves for rate in curve.rate)))
    legend = {"itemclick": False, "itemdoubleclick": False, "x": -0.02}
    return {
        "data": data,
        "layout": {
            "margin": {"l": 46, "r": 14, "t": 26, "b": 38},
            "legend": legend,
            "xaxis": {
                "type": "log",
                "title": {"text": AXES[axis].title(scenario)},
                "range": [ends[0] - pad, ends[1] + pad],
                "tickvals": [scale.place(tick) for tick in ticks],
                "ticktext": [number_text(tick, 4) for tick in ticks],
                "tickangle": 0,
            },
            "yaxis": {
                "title": {"text": f"Secrecy rate ({rate_unit(scenario)})"},
                "range": [-0.02 * top, 1.03 * top],
            },
        },
    }
