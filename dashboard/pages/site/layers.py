"""The two shadings under the Site page's plan, each with its key."""

import numpy as np

from dashboard.components.basics import Props
from dashboard.components.secret.sentences import shading_subject
from dashboard.components.secret.simulation import code_for, listening_of, shading_map
from dashboard.figures.shading import legend_gradient, sampled_layer, shares_above
from dashboard.figures.theme import LEAK_SHADE, SIGNAL_SHADE
from dashboard.pages.site.state import SiteState
from secrelay_core import InputError
from secrelay_core.explain.coverage import strongest_signal_dbm
from secrelay_core.model.geometry import Position
from secrelay_core.support.arrays import Floats
from secrelay_core.support.typed_numbers import number_text
from secrelay_core.wiretap.statements import percent_at_most

_SIGNAL_DBM = (-100, -45)  # the ends of the signal layer's scale


def _key(subject: str, low: str, high: str, colour: str) -> Props:
    return {
        "key-subject": {"children": subject},
        "key-low": {"children": low},
        "key-bands": {"style": {"background": legend_gradient(colour)}, "hidden": not low},
        "key-high": {"children": high},
    }


def _leak(state: SiteState, corners: tuple[Position, Position]) -> Props:
    """The shading starts where the leak passes the allowance of the two hops."""
    plan, least = listening_of(state).plan, 2 * state.secret.allowance
    try:
        leak, subject = shading_map(plan), shading_subject(silent=bool(code_for(plan).reason))
    except InputError:
        return _key("No code can be built, so there is no shading", "", "", LEAK_SHADE) | {
            "map-shading": {"data": None}
        }
    layer = sampled_layer(lambda places: shares_above(leak.at(*places.T), least), corners, LEAK_SHADE)
    return _key(subject, f"≤ {percent_at_most(least)}", "all", LEAK_SHADE) | {"map-shading": {"data": layer}}


def _signal(state: SiteState, corners: tuple[Position, Position]) -> Props:
    """The selected relay's or jammer's signal, or else the strongest of Alice's and the relays'."""
    scenario, (kind, number, _) = state.scenario, state.selection
    relays = [(place, scenario.power[1]) for place in scenario.layout.relays]
    nodes = {"relay": relays, "jammer": [(each.position, each.total_power) for each in scenario.jammers]}
    subject, sources = "Strongest sender", [(scenario.layout.alice, scenario.power[0]), *relays]
    if kind in nodes:
        subject, sources = f"{kind.title()} {number}", [nodes[kind][number - 1]]

    def shares(places: Floats) -> Floats:
        return np.interp(strongest_signal_dbm(scenario, sources, places), _SIGNAL_DBM, (0, 1))

    low, high = map(number_text, _SIGNAL_DBM)
    key = _key(f"{subject}, at full power", low, f"{high} dBm", SIGNAL_SHADE)
    return key | {"map-shading": {"data": sampled_layer(shares, corners, SIGNAL_SHADE)}}


def shading_props(state: SiteState, corners: tuple[Position, Position]) -> Props:
    """The chosen layer over the map's view, and its key."""
    return _leak(state, corners) if state.layer == "leak" else _signal(state, corners)
