"""Power on every channel: phase 1 upward and phase 2 downward, one trace for each relay."""

from typing import Any

import numpy as np

from dashboard.figures.theme import Figure, channel_axis, ink_on, plain, relay_marks, round_top, series_colour
from dashboard.state.solved import Solved
from secrelay_core.model.units import power_unit

_LABEL_CHARACTERS = 32  # across the graph; with more, the bars have no room for their relays' numbers
_TALL = 0.3  # of the axis; a shorter bar has its number outside


def _relay_bars(solved: Solved, relay: int, top: float) -> dict[str, Any]:
    allocation, problem = solved.allocation, solved.context.problem
    phase, channel = np.nonzero(allocation.owner == relay)
    power = allocation.power[phase, channel]
    gains = (gain[phase, relay, channel] for gain in (problem.gain, problem.eve_gain))
    eve = "Eve's gain" if solved.scenario.knows_eve else "Eve's assumed gain"
    colour, size = series_colour(relay), 12
    scenario, name = solved.scenario, f"Relay {plain(solved.scenario.relay_labels[relay])}"
    places = ["inside" if share > _TALL else "outside" for share in power / top]
    marks = relay_marks(scenario)
    characters = scenario.channel_count * max(map(len, marks))
    labels = {
        "texttemplate": marks[relay],
        "textposition": places,
        "textangle": 0,
        "constraintext": "none",
    }
    return {
        "type": "bar",
        "name": name,
        "x": (channel + 1).tolist(),
        "y": np.where(phase == 0, power, -power).tolist(),
        "customdata": np.column_stack(
            [phase + 1, power, *gains, allocation.channel_rate[phase, channel]]
        ).tolist(),
        "hovertext": [plain(label) for label in np.array(scenario.channel_labels)[channel]],
        "width": 0.8,
        "marker": {"color": colour, "line": {"width": 0}},
        "insidetextfont": {"color": ink_on(colour), "size": size},
        "outsidetextfont": {"color": "@ink", "size": size},
        **(labels if characters <= _LABEL_CHARACTERS else {}),
        "hovertemplate": (
            f"<b>{name}</b>, phase %{{customdata[0]}}, channel %{{hovertext}}<br>"
            f"Power %{{customdata[1]:.3g}} {power_unit(scenario)}<br>Gain %{{customdata[2]:.3g}}<br>"
            f"{eve} %{{customdata[3]:.3g}}<br>Rate %{{customdata[4]:.3g}} b/s/Hz<extra></extra>"
        ),
    }


def phase_label(text: str, height: float, anchor: str) -> dict[str, Any]:
    """An annotation at the left of a graph. ``height`` is a share of the plotting area's."""
    place = {"xref": "paper", "yref": "paper", "x": 0, "y": height, "yanchor": anchor}
    return {
        "text": text,
        "showarrow": False,
        "font": {"size": 12, "color": "@muted"},
        "borderpad": 0,
        **place,
    }


def power_figure(solved: Solved) -> Figure:
    """The bars of each channel's power, on one scale for both phases."""
    top = round_top(0.999 * float(solved.allocation.power.max()))
    ticks = [share * top for share in (-1, -0.5, 0, 0.5, 1)]
    return {
        "data": [_relay_bars(solved, relay, top) for relay in range(solved.scenario.relay_count)],
        "layout": {
            "barmode": "overlay",
            "showlegend": False,
            "margin": {"l": 52, "r": 10, "t": 2, "b": 36},
            "xaxis": channel_axis(solved.scenario),
            "yaxis": {
                "title": {"text": "Power (mW)" if solved.scenario.radio else "Power (× noise)"},
                "range": [-1.3 * top, 1.3 * top],
                "tickvals": ticks,
                "ticktext": [f"{abs(tick):.3g}" for tick in ticks],
                "zerolinecolor": "@muted",
            },
            "annotations": [
                phase_label("↑ Phase 1: Alice to the relays", 1, "top"),
                phase_label("↓ Phase 2: the relays to Bob", 0, "bottom"),
            ],
        },
    }
