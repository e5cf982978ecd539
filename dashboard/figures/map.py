"""What the map shows: its nodes, links, labels and key. assets/scripts/map/ lays it out and draws it."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from dashboard.figures.map_frames import map_frames
from dashboard.figures.map_labels import (
    eve_label,
    hop_lines,
    jammer_label,
    key_lines,
    length_text,
    length_units,
    rate_figures,
)
from dashboard.figures.map_site import site_frames, site_layers
from dashboard.figures.theme import THEMES, ink_on, series_colour
from dashboard.state.solved import Solved
from secrelay_core import Scenario
from secrelay_core.explain.reception import eve_reception_db
from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.scenario import Nodes
from secrelay_core.model.zone import zone_outline

_RECEPTION_DB, _OPACITY = (-40, -20, 5), (0.16, 0.28, 0.75)  # of Eve's listening lines
_FEW_RELAYS = 8  # with more, lines are lighter and a label must stay near its relay
_LONGEST_NAME = 12  # characters of a user's label that are drawn


def _node(name: str, place: Position, colour: str, ink: str = "var(--surface)") -> dict[str, Any]:
    """``name`` is written on the node, and ``about`` is what a screen reader says."""
    spoken = f"Relay {name}" if name.isdigit() else name
    across, up = (length_text(round(length, 9) + 0) for length in place)  # no 4.9e-15, and no -0
    about = f"{spoken} at {across}, {up}"
    return {"name": name, "at": place, "colour": colour, "ink": ink, "about": about}


def _nodes(scenario: Scenario, layout: Nodes, eve: Position) -> dict[str, dict[str, Any]]:
    nodes = {
        "alice": _node("Alice", layout.alice, "var(--ink)"),
        "bob": _node("Bob", layout.bob, "var(--ink)"),
    }
    for number, place in enumerate(layout.relays, start=1):
        colour = series_colour(number - 1)
        nodes[f"relay-{number}"] = _node(str(number), place, colour, ink_on(colour))
    for number, jammer in enumerate(scenario.jammers, start=1):
        node = _node(f"Jammer {number}", jammer.position, "var(--jammer)")
        nodes[f"jammer-{number}"] = {**node, "name": f"J{number}"}
    return {**nodes, "eve": _node("Eve", eve, "var(--eve)")}


def link_widths(solved: Solved) -> list[list[float]]:
    """The widths of each relay's two links in pixels, and 0 for a link that carries nothing."""
    rates, scenario = solved.hops.rate, solved.scenario
    widest = (3 if scenario.site else 11) * min(1, 0.2 + 5 / scenario.relay_count)  # no wider than a wall
    widths: list[list[float]] = (
        np.where(rates > 0, 1.2 + widest * rates / (rates.max() + 1.5), 0).round(1).T.tolist()
    )
    return widths


def _zone(scenario: Scenario) -> dict[str, Any] | None:
    """The keep-out zone's area and edge, as SVG paths in map coordinates."""
    radius = scenario.eve.distance
    if scenario.eve.csi == "full" or scenario.gains is not None or scenario.eve.areas or radius == 0:
        return None

    arc_to = f"A{radius:.6g} {radius:.6g} 0 0 1 "

    def path(centre: Position, *angles: float) -> str:
        x, y = centre
        rim = [f"{x + radius * math.cos(angle):.6g} {y + radius * math.sin(angle):.6g}" for angle in angles]
        return "M" + arc_to.join(rim)

    outline = zone_outline(scenario.layout, radius)
    return {
        "radius": radius,
        "area": "".join(path(centre, 0, math.pi, math.tau) for centre in senders(scenario.layout)),
        "edge": "".join(path(centre, start, (start + end) / 2, end) for centre, start, end in outline),
    }


def _diagram_layout(count: int) -> tuple[Nodes, Position]:
    """Places for the nodes and for Eve where there is no geometry: the relays stand in a column."""
    step = min(0.3, 1.6 / count)
    relays = tuple((0.7, round(step * ((count - 1) / 2 - relay), 4)) for relay in range(count))
    return Nodes(alice=(0, 0), bob=(1.6, 0), relays=relays), (0.1, max(relays[0][1], 0.3) + 0.2)


def _use_own_labels(relays: list[dict[str, Any]], labels: tuple[str, ...]) -> None:
    """Write the user's labels on the relays if all are short enough, and otherwise before their figures."""
    short = all(len(label) <= 2 for label in labels)
    for relay, label in zip(relays, labels, strict=True):
        relay["about"] = f"Relay {label}"
        if short:
            relay["name"] = label
        else:
            name = label if len(label) <= _LONGEST_NAME else f"{label[:6]}…{label[7 - _LONGEST_NAME :]}"
            lines = relay.get("label", [])
            relay["label"] = [f"{name}: {lines[0]}"] if len(lines) == 1 else [name, *lines]


def _frames(scenario: Scenario, layout: Nodes, eve: Position, labelled: bool) -> dict[str, Any]:
    """The frames around a site or, without one, around the network and its jammers."""
    devices = (*layout.relays, *(jammer.position for jammer in scenario.jammers))
    return site_frames(scenario) or map_frames(
        layout.model_copy(update={"relays": devices}), eve, labelled=labelled
    )


def bare_picture(
    scenario: Scenario, layout: Nodes, eve: Position, *, labelled: bool = False
) -> dict[str, Any]:
    """The part of :func:`map_picture` that needs no allocation: it has no links, labels or key."""
    return {
        "nodes": _nodes(scenario, layout, eve),
        "zone": _zone(scenario),
        "site": site_layers(scenario),
        "frames": _frames(scenario, layout, eve, labelled),
        "unit": None if scenario.gains else length_units(scenario),
        "key": {"sum": [], "crowded": [], "ground": []},
        "labelled": [],
        "light": THEMES["light"],
    }


def map_picture(
    solved: Solved,
    eve: Position,
    *,
    listener: bool = False,
    boost_db: float = 0.0,
    movable: Collection[str] | None = None,
    rates: bool = True,
    diagram: bool = False,
) -> dict[str, Any]:
    """The JSON data that the map's ``show`` takes.

    Args:
        solved: The scenario and its allocation.
        eve: Where Eve is drawn. With partial CSI this is on the edge of her zone, unless she is a listener.
        listener: Whether Eve stands where she likes, whatever the scenario planned for.
        boost_db: How much better than planned she hears, in dB.
        movable: The nodes that can be moved, such as ``["eve"]``. By default all can.
        rates: Whether to write what each relay delivers, and the sum beside Bob.
        diagram: Whether to draw a scenario with explicit gains, which has no positions, as a fixed diagram
            with the user's relay labels. Otherwise its picture has no nodes, and the map hides itself.
    """
    scenario, layout = solved.scenario, solved.scenario.layout
    if (given := scenario.gains is not None) and not diagram:
        return {"nodes": {}}
    if given:
        (layout, eve), movable, listener = _diagram_layout(scenario.relay_count), (), False
    picture, few = bare_picture(scenario, layout, eve, labelled=rates), scenario.relay_count <= _FEW_RELAYS
    nodes = picture["nodes"]
    relays = [nodes[f"relay-{number + 1}"] for number in range(scenario.relay_count)]
    for relay, widths in zip(relays, link_widths(solved), strict=True):
        relay["widths"] = widths
    for number in range(1, len(scenario.jammers) + 1):
        nodes[f"jammer-{number}"]["label"] = jammer_label(scenario, number)
    if label := eve_label(scenario, eve, listener):
        nodes["eve"]["label"] = label
    if scenario.eve.areas and not listener:
        nodes["eve"]["fixed"] = True
    opacities = np.interp(eve_reception_db(scenario, eve, boost_db), _RECEPTION_DB, _OPACITY)
    for sender, opacity in zip((nodes["alice"], *relays), opacities.tolist(), strict=True):
        sender["heard"] = round(opacity * (1 if few else 0.6), 2)
    figures = rate_figures(solved) if rates else None
    if figures:
        nodes["bob"]["label"] = [f"gets {figures.total}", figures.unit]
        for relay, part in zip(relays, figures.parts, strict=True):
            if part:
                relay["label"] = [part] if len(relays) > 1 else hop_lines(solved)
    if given:
        for node in nodes.values():
            node["about"] = node["name"]
        _use_own_labels(relays, scenario.relay_labels)
    for name in nodes.keys() - (nodes.keys() if movable is None else movable):
        nodes[name]["fixed"] = True
    zone, areas = bool(picture["zone"]), bool(scenario.eve.areas)
    return picture | {
        "key": key_lines(figures, zone=zone, listener=listener, diagram=given, areas=areas),
        "labelled": [name for name in dict.fromkeys(["bob", "eve", *nodes]) if "label" in nodes[name]],
        "label_reach": 24 if given else 90 if few else 48,
    }
