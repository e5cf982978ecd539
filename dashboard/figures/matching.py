"""The matching as ribbons: phase-1 channels along the top, relays in the middle, phase-2 channels below."""

import functools
from typing import Any

import numpy as np

from dashboard.figures.theme import (
    Figure,
    channel_axis,
    ink_on,
    plain,
    relay_marks,
    series_colour,
    translucent,
)
from dashboard.state.solved import Solved
from secrelay_core.allocation.problem import OFF
from secrelay_core.support.arrays import Floats

_ROW = (1.0, -1.0)  # each phase's height
_WAIST = 0.1  # where ribbons meet their relay
_HOP_NAMES = ("from Alice", "to Bob")


def _relay_places(solved: Solved, widths: Floats) -> Floats:
    """Centres of the relays' bundles: side by side, evenly gapped, with room for an idle relay's badge."""
    channels = solved.scenario.channel_count
    room = np.maximum(widths, 0.5 * channels / widths.size)
    room += (channels - room.sum()) / widths.size
    centres: Floats = 0.5 + np.cumsum(room) - room / 2
    return centres


@functools.cache
def _ribbon_shape(points: int) -> tuple[Floats, Floats, list[list[float | None]]]:
    """For each corner of an outline: how far it has moved to its relay, its side, and each phase's height."""
    along = np.linspace(0, 1, points)
    bend = np.append(along**2 * (3 - 2 * along), 1)
    edges = [[*(row * (0.93 + (_WAIST - 0.93) * along)).round(3).tolist(), 0] for row in _ROW]
    heights = [[*edge, *edge[::-1], None] for edge in edges]
    return np.append(bend, bend[::-1]), np.repeat([0.0, 1.0], bend.size), heights


def _ribbons(solved: Solved, centres: list[float], scale: float) -> list[dict[str, Any]]:
    """A trace for each relay. All the outlines are worked out together, since a drag redraws them."""
    bend, side, heights = _ribbon_shape(
        14 if solved.scenario.channel_count <= 32 else 8
    )  # thin ones hide corners
    owned = solved.allocation.owner == np.arange(len(centres))[:, None, None]
    widths = scale * solved.allocation.channel_rate * owned  # by relay, phase and channel
    ends = np.array(centres)[:, None, None] + widths.cumsum(2) - widths - widths.sum(2, keepdims=True) / 2
    relays, phases, channels = owned.nonzero()
    width, end = widths[owned][:, None], ends[owned][:, None]
    start = channels[:, None] + 1 - width / 2
    outlines = (start + (end - start) * bend + width * side).round(3).tolist()
    xs: list[list[float | None]] = [[] for _ in centres]
    ys: list[list[float | None]] = [[] for _ in centres]
    for relay, phase, outline in zip(relays.tolist(), phases.tolist(), outlines, strict=True):
        xs[relay] += [*outline, None]
        ys[relay] += heights[phase]
    return [
        {
            "type": "scatter",
            "name": f"Relay {relay + 1}",
            "x": xs[relay],
            "y": ys[relay],
            "mode": "lines",
            "fill": "toself",
            "fillcolor": translucent(series_colour(relay), 0.68),
            "line": {"width": 0, "simplify": False},
            "hoverinfo": "skip",
        }
        for relay in range(len(centres))
    ]


def _markers(name: str, x: list[float], y: list[float], hover: list[str], **marker: Any) -> dict[str, Any]:
    trace = {"type": "scatter", "name": name, "mode": "markers", "x": x, "y": y}
    return {**trace, "hovertext": hover, "hoverinfo": "text", "marker": marker}


def _channel_dots(solved: Solved) -> dict[str, Any]:
    channels, owners = solved.scenario.channel_count, solved.allocation.owner.ravel().tolist()
    names, relays = (
        list(map(plain, labels)) for labels in (solved.scenario.channel_labels, solved.scenario.relay_labels)
    )
    hover = [
        f"Phase {index // channels + 1}, channel {names[index % channels]}<br>"
        + ("Idle" if owner == OFF else f"Relay {relays[owner]}: {rate:.3g} b/s/Hz")
        for index, (owner, rate) in enumerate(
            zip(owners, solved.allocation.channel_rate.ravel(), strict=True)
        )
    ]
    return _markers(
        "Channels",
        [*range(1, channels + 1)] * 2,
        [row for row in _ROW for _ in range(channels)],
        hover,
        size=max(2.5, min(10, 260 / channels)),
        color=["@surface" if owner == OFF else series_colour(owner) for owner in owners],
        line={"width": 1 if channels <= 64 else 0.3, "color": "@muted"},
    )


def _relay_marks(solved: Solved, centres: list[float]) -> list[dict[str, Any]]:
    colours = [series_colour(relay) for relay in range(len(centres))]
    carried = solved.hops.rate.min(axis=0)
    names = list(map(plain, solved.scenario.relay_labels))
    hover = [f"Relay {name} forwards {rate:.3g} b/s/Hz" for name, rate in zip(names, carried, strict=True)]
    size, edge = 21 if len(centres) <= 10 else 18, {"width": 1.5, "color": "@surface"}
    badges = _markers("Relays", centres, [0] * len(centres), hover, size=size, color=colours, line=edge)
    numbers = relay_marks(solved.scenario)
    font = {"color": [ink_on(colour) for colour in colours], "size": 12, "weight": 700}
    limited = [(relay, phase) for relay, phase in enumerate(solved.hops.bottleneck) if phase is not None]
    arrows = _markers(
        "Bottlenecks",
        [centres[relay] for relay, _ in limited],
        [0.26 * _ROW[phase] for _, phase in limited],
        [f"Relay {names[relay]} is limited by its hop {_HOP_NAMES[phase]}" for relay, phase in limited],
        symbol=[("triangle-up", "triangle-down")[phase] for _, phase in limited],
        size=12,
        color="@ink",
        line={"width": 1, "color": "@surface"},
    )
    return [{**badges, "mode": "markers+text", "text": numbers, "textfont": font}, arrows]


def matching_figure(solved: Solved) -> Figure:
    """The matching. The best channel's ribbon nearly fills its slot, or several slots if most are idle."""
    channels, hop_rate = solved.scenario.channel_count, solved.hops.rate.max(axis=0)
    best = float(solved.allocation.channel_rate.max())
    scale = min(max(0.85, channels / 60) / best, 0.6 * channels / hop_rate.sum()) if best > 0 else 0.0
    centres = _relay_places(solved, scale * hop_rate).tolist()
    ribbons = _ribbons(solved, centres, scale)
    rows = {"tickvals": [1, 0, -1], "ticktext": ["Phase 1", "Relays", "Phase 2"]}
    return {
        "data": [*ribbons, _channel_dots(solved), *_relay_marks(solved, centres)],
        "layout": {
            "showlegend": False,
            "margin": {"l": 56, "r": 10, "t": 2, "b": 36},
            "xaxis": channel_axis(solved.scenario),
            "yaxis": {**rows, "range": [-1.1, 1.12], "showgrid": False, "zeroline": False},
        },
    }
