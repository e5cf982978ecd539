"""The two areas that the map chooses between when it fits itself to its size on the screen."""

import math
from collections.abc import Sequence
from typing import Any

from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Nodes

_STRAY = 3  # a relay that is this many times the network's size away is left out, and gets a marker
_ROOM_FOR_MARKER = 0.38  # on Eve's side of the network, as a share of the network's size
_LEGIBLE_PX, _PX_PER_RELAY = 80, 16  # the least size of the network on the screen, for the sake of Eve
_FAVOURED = 1.6  # times that least size, where the network is the subject


def _box(places: Sequence[Position], least: float) -> list[Position]:
    """The bottom left and top right of the box around some places. No side is shorter than ``least``."""
    xs, ys = zip(*places, strict=True)
    wider, taller = (max(least - (max(values) - min(values)), 0) / 2 for values in (xs, ys))
    return [(min(xs) - wider, min(ys) - taller), (max(xs) + wider, max(ys) + taller)]


def map_frames(layout: Nodes, eve: Position, *, labelled: bool = True) -> dict[str, Any]:
    """The map's frames: ``whole`` holds everyone, and ``network`` leaves room only for Eve's marker.

    The map shows ``whole`` if it can do so at ``least_scale`` pixels for each unit of length. A network
    that is not ``labelled`` with its rates may be drawn at half the size.
    """
    ends = [layout.alice, layout.bob]
    middle = [(one + other) / 2 for one, other in zip(*ends, strict=True)]
    core = max(math.dist(*ends), min(math.dist(relay, middle) for relay in layout.relays))
    relays = [relay for relay in layout.relays if not core or math.dist(relay, middle) <= _STRAY * core]
    network = ends + relays
    (left, bottom), (right, top) = _box(network, 0)
    size = max(right - left, top - bottom, 1e-3) if len(set(network)) > 1 else 1.0
    x, y = min(network, key=lambda place: math.dist(place, eve))
    share = _ROOM_FOR_MARKER * size / max(math.dist((x, y), eve), _ROOM_FOR_MARKER * size)
    towards_eve = (x + share * (eve[0] - x), y + share * (eve[1] - y))
    return {
        "whole": _box([*network, eve], size / 4),
        "network": _box([*network, towards_eve], size / 4),
        "least_scale": (_LEGIBLE_PX + _PX_PER_RELAY * len(relays)) / size / (1 if labelled else 2),
    }


def favouring_the_network(frames: dict[str, Any]) -> dict[str, Any]:
    """The same frames, for a map that the network should fill: Eve gives way to her marker sooner."""
    return {**frames, "least_scale": _FAVOURED * frames["least_scale"]}
