"""The receiver's gain against Eve's on every channel, which shows why a channel is used or idle."""

import math
from typing import Any

import numpy as np

from dashboard.figures.power import phase_label
from dashboard.figures.theme import Figure, channel_axis, plain, series_colour
from dashboard.state.solved import Solved
from secrelay_core.explain.channels import ChannelComparison, channel_comparison
from secrelay_core.support.typed_numbers import number_text

_GAP = 0.3  # above each phase's strip, whose height is 1, for its name
_FLOORS = (1 + _GAP, 0.0)
_STEP_DB, _MOST_DB = 10, 80


def _decibels(value: float) -> str:
    return "none" if math.isnan(value) else f"{number_text(round(value, 1))} dB"


def _hover(solved: Solved, gains: ChannelComparison, phase: int, channel: int) -> str:
    scenario = solved.scenario
    relay = plain(scenario.relay_labels[gains.relay[phase, channel]])
    own, eve = (_decibels(float(each[phase, channel])) for each in (gains.gain_db, gains.eve_gain_db))
    use = gains.use[phase][channel].replace(", or ", ",<br>or ")
    return (
        f"<b>Phase {phase + 1}, channel {plain(scenario.channel_labels[channel])}</b><br>"
        f"Relay {relay}'s gain: {own}; Eve's: {eve}<br>{use}"
    )


def _segments(name: str, ends: list[tuple[float, float, float, float]], **style: Any) -> dict[str, Any]:
    """Straight lines, each given as x and y of one end and then of the other."""
    xs = [value for x, _, to_x, _ in ends for value in (x, to_x, None)]
    ys = [value for _, y, _, to_y in ends for value in (y, to_y, None)]
    return {"type": "scatter", "mode": "lines", "name": name, "x": xs, "y": ys, "hoverinfo": "skip", **style}


def gains_figure(solved: Solved) -> Figure:
    """The gains, with phase 1 above phase 2. An idle channel shows the relay furthest ahead of Eve."""
    scenario, gains = solved.scenario, channel_comparison(solved.context, solved.allocation)
    both, channels = np.stack([gains.gain_db, gains.eve_gain_db]), scenario.channel_count
    known = both[~np.isnan(both)].tolist() or [0.0]
    high = _STEP_DB * (math.floor(max(known) / _STEP_DB) + 1)
    low = max(_STEP_DB * math.floor(min(known) / _STEP_DB), high - _MOST_DB)
    shares = (np.nan_to_num(both, nan=low).clip(low, high) - low) / (high - low)
    own, eve = (np.array(_FLOORS)[:, None] + shares).round(4).reshape(2, -1).tolist()
    xs, users = (
        [*range(1, channels + 1)] * 2,
        zip(gains.used.ravel(), gains.relay.ravel().tolist(), strict=True),
    )
    levels = list(zip(xs, own, eve, strict=True))
    dots = {
        "size": max(3.0, min(9, 260 / channels)),
        "color": [series_colour(relay) if used else "@surface" for used, relay in users],
        "line": {"width": 1, "color": "@muted"},
    }
    hover = [_hover(solved, gains, phase, channel) for phase in range(2) for channel in range(channels)]
    data = [
        _segments("Lead", [(x, y, x, to_y) for x, y, to_y in levels], line={"color": "@faint", "width": 1.5}),
        _segments(
            "Eve", [(x - 0.45, y, x + 0.45, y) for x, _, y in levels], line={"color": "@eve", "width": 2.5}
        ),
        {"type": "scatter", "mode": "markers", "name": "Receiver", "x": xs, "y": own, "marker": dots}
        | {"hovertext": hover, "hoverinfo": "text"},
    ]
    axis = {
        "title": {"text": "Path gain (dB)" if scenario.radio else "Gain (dB)"},
        "range": [-0.08, 2 * (1 + _GAP)],
        "tickvals": [floor + share for floor in _FLOORS for share in (0, 0.5, 1)],
        "ticktext": [number_text(level) for level in (low, (low + high) // 2, high)] * 2,
        "zeroline": False,
    }
    key = f"● used  ○ idle  <b>—</b> Eve{'' if scenario.knows_eve else ', as assumed'}"
    notes = [
        phase_label("Phase 1", 1, "top"),
        phase_label("Phase 2", 0.5, "top"),
        phase_label(key, 1, "top") | {"x": 1},
    ]
    return {
        "data": data,
        "layout": {
            "showlegend": False,
            "margin": {"l": 52, "r": 10, "t": 2, "b": 36},
            "xaxis": channel_axis(scenario),
            "yaxis": axis,
            "annotations": notes,
            "datarevision": f"{low} to {high} dB",  # so that a sketch is not drawn on another scale
        },
    }
