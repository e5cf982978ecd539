"""Notices about a site that can be traced, but perhaps not as its author meant."""

import math

import numpy as np

from secrelay_core.model.geometry import senders
from secrelay_core.model.materials import VALID_GHZ
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.medium import medium_of
from secrelay_core.propagation.worst_place import worst_places

_DEEP_SHADOW_DB = 50  # below open space. Radio that bends round an edge is seldom weaker than this.


def _and_more(pairs: list[tuple[int, int]]) -> str:
    return f" The same holds for {len(pairs) - 1:,} more." if len(pairs) > 1 else ""


def _named_nodes(scenario: Scenario) -> dict[str, tuple[float, float]]:
    layout = scenario.layout
    nodes = {"Alice": layout.alice, "Bob": layout.bob}
    nodes |= {f"Relay {n}": relay for n, relay in enumerate(layout.relays, start=1)}
    nodes |= {f"Jammer {n}": jammer.position for n, jammer in enumerate(scenario.jammers, start=1)}
    return nodes | ({"Eve": scenario.eve.position} if scenario.knows_eve else {})


def _hidden_from_eve(scenario: Scenario) -> list[str]:
    """The names of the senders from which Eve's place, or her best place, lies in a deep shadow."""
    medium, places = medium_of(scenario), senders(scenario.layout)
    if scenario.knows_eve:
        hers = [scenario.eve.position] * len(places)
    else:
        hers = [worst.position for worst in worst_places(scenario)]
    return [
        f"relay {n}" if n else "Alice"
        for n, (sender, eve) in enumerate(zip(places, hers, strict=True))
        if medium.gain(sender, eve)
        < medium.at_distance(math.dist(sender, eve)) / 10 ** (_DEEP_SHADOW_DB / 10)
    ]


def site_notices(scenario: Scenario) -> list[str]:
    """Sentences about walls that overlap, nodes on a wall, an odd carrier, and where Eve may be too weak."""
    site, radio, floor = scenario.site, scenario.radio, medium_of(scenario).floor
    if site is None or radio is None or floor is None:
        return []
    notices = []
    if covered := floor.pieces.covered:
        kept, dropped = map(site.wall_name, covered[0])
        notices.append(
            f"Two walls lie on top of each other: {kept} and {dropped}. Where they do, only {kept} counts, "
            f"as it lets at least as much through.{_and_more(covered)}"
        )
    if close := floor.side_by_side:
        one, other = map(site.wall_name, close[0])
        notices.append(
            f"Two walls overlap side by side, and the loss of each counts: {one} and {other}. If they are "
            f"one wall, remove one of them.{_and_more(close)}"
        )
    nodes = _named_nodes(scenario)
    on_a_wall = floor.is_on_a_wall(np.array(list(nodes.values())))
    notices += [
        f"{name} stands on a wall, and counts as just above it or to its right. Step off the wall to choose."
        for name, is_on in zip(nodes, on_a_wall, strict=True)
        if is_on
    ]
    low, high = VALID_GHZ
    if not low <= radio.carrier_ghz <= high:
        notices.append(
            f"The materials are tabulated from {low:g} to {high:g} GHz, so the walls are a guess here."
        )
    if hidden := _hidden_from_eve(scenario):
        notices.append(
            f"The walls hide {', '.join(hidden)} from Eve by over {_DEEP_SHADOW_DB} dB. Real radio also "
            "bends round edges and passes over walls, so she may hear far more than is planned for."
        )
    if any(map(floor.is_crowded, senders(scenario.layout))):
        notices.append(
            "This site has so many paths that the fainter ones are left out. Far from a sender, Eve may hear "
            "much more than is shown."
        )
    return notices
