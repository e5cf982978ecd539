"""Which sender Eve overhears best, from where and through what, and what would help."""

from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.context import SolveContext
from secrelay_core.model import limits
from secrelay_core.model.geometry import Position, senders
from secrelay_core.propagation.channel import mean_gains
from secrelay_core.propagation.worst_place import worst_places


class Exposure(NamedTuple):
    """The hop that is least ahead of Eve, on the route that is most ahead of her.

    ``sender`` is 0 for Alice, and ``relay`` counts from 0. ``lead_db`` is the receiver's mean gain over the
    gain that is planned for Eve at ``position``. ``wall`` is the last wall on the strongest path to her.
    """

    sender: int
    relay: int
    position: Position
    area: int | None
    wall: int | None
    lead_db: float


def exposure(context: SolveContext) -> Exposure:
    """Where the best route is weakest against Eve, for a scenario with a layout."""
    scenario, problem = context.scenario, context.problem
    gain, eve_gain = (np.maximum(gains.mean(axis=2), 1e-300) for gains in (problem.gain, problem.eve_gain))
    lead_db = 10 * (np.log10(gain) - np.log10(eve_gain))
    relay = int(lead_db.min(axis=0).argmax())
    phase = int(lead_db[:, relay].argmin())
    sender = relay + 1 if phase else 0
    position, area = (
        (scenario.eve.position, None) if scenario.knows_eve else worst_places(scenario)[sender][:2]
    )
    wall = None
    if scenario.site is not None:
        from secrelay_core.propagation.paths import strongest_paths  # slow to import

        paths = strongest_paths(scenario, senders(scenario.layout)[sender], position, 1)
        wall = paths[0].through[-1] if paths and paths[0].through else None
    return Exposure(sender, relay, position, area, wall, float(lead_db[phase, relay]))


def _who(found: Exposure) -> tuple[str, str]:
    relay = f"relay {found.relay + 1}"
    return (relay, "Bob") if found.sender else ("Alice", relay)


def exposure_sentence(context: SolveContext) -> str:
    """Whom Eve hears best and from where, and by how much the receiver is ahead of her or behind."""
    scenario, found = context.scenario, exposure(context)
    (sender, receiver), digits = _who(found), 1 if scenario.radio else 2
    at = f"at ({', '.join(f'{round(value, digits) + 0:g}' for value in found.position)})"
    if scenario.knows_eve:
        place = f"Eve stands {at}"
    else:
        place = "The worst place is " + (
            at if found.area is None else f"in “{scenario.eve.area_name(found.area)}”, {at}"
        )
    way = ""
    if scenario.site is not None and scenario.site.walls:
        way = (
            " with no wall between"
            if found.wall is None
            else f" through “{scenario.site.wall_name(found.wall)}”"
        )
    hears = "she hears" if scenario.knows_eve else "Eve may hear"
    gap = f"{abs(found.lead_db):.0f} dB {'worse' if found.lead_db > 0 else 'better'} than"
    level = gap if abs(found.lead_db) > 0.5 else "as well as"
    return f"{place}, where {hears} {sender}{way}, {level} {receiver} does."


def exposure_advice(context: SolveContext) -> str:
    """What to try, to put that hop's receiver further ahead of Eve."""
    scenario, found = context.scenario, exposure(context)
    sender, receiver = _who(found)
    jamming = mean_gains(scenario).jamming[0 if found.sender else found.relay + 1].sum()
    ideas, antennas = [], scenario.eve.antennas
    if antennas == 1 or len(scenario.jammers) >= antennas:
        ideas.append(f"put {'another' if scenario.jammers else 'a'} jammer near that place")
    elif antennas <= limits.JAMMERS:
        ideas.append(
            f"use at least {antennas} jammers near that place, as her antennas cancel {antennas - 1}"
        )
    else:
        ideas.append("plan for an Eve with fewer antennas, as hers cancel every jammer")
    if jamming > 1:
        raised = f"{10 * np.log10(1 + jamming):.0f} dB"
        ideas.append(f"keep the jammers away from {receiver}, whose noise they raise by {raised}")
    if scenario.site is not None and found.wall is not None:
        ideas.append(
            "coat that glass" if scenario.site.walls[found.wall].material == "glass" else "shield that wall"
        )
    ideas.append(f"move {sender} away from there and closer to {receiver}")
    return f"Try one of these: {'; '.join(ideas[:-1])}; or {ideas[-1]}."
