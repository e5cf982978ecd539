"""Adding, removing and setting a scenario's jammers."""

import math
import re

from secrelay_core import InputError, Scenario
from secrelay_core.model import limits
from secrelay_core.model.geometry import Position
from secrelay_core.model.parameters import jammer_power
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number

POWER_FIELD = re.compile(r"jammers\.(\d)\.power(_dbm)?")
_BESIDE_EVE = 0.12  # of the distance from Alice to Bob
_QUIETER_DB = 10  # than Alice's budget, with a radio


def jammer_number(scenario: Scenario, value: object) -> int:
    """The number, from 1, of one of a scenario's jammers."""
    if not scenario.jammers:
        raise InputError("There is no jammer.")
    return int(to_number(value, Range(1, len(scenario.jammers))))


def with_new_jammer(scenario: Scenario, eve: Position) -> Scenario:
    """The scenario with one more jammer. It stands beside Eve, as far as it can from the other nodes."""
    if len(scenario.jammers) == limits.JAMMERS:
        raise InputError(f"A scenario has up to {limits.JAMMERS} jammers.")
    layout = scenario.layout
    reach = _BESIDE_EVE * (math.dist(layout.alice, layout.bob) or 1.0)
    turns = (step * math.pi / 4 for step in range(8))
    spots = [
        (round(eve[0] + reach * math.cos(turn), 2), round(eve[1] + reach * math.sin(turn), 2))
        for turn in turns
    ]
    others = [layout.alice, layout.bob, *layout.relays, *(jammer.position for jammer in scenario.jammers)]
    position = max(spots, key=lambda spot: min(math.dist(spot, other) for other in others))
    if scenario.radio:
        power = {"power_dbm": max(round(scenario.radio.power_dbm[0]) - _QUIETER_DB, limits.POWER_DBM.low)}
    else:
        power = {"power": scenario.power[0]}
    return scenario.with_changes({f"jammers.{len(scenario.jammers) + 1}": {"position": position, **power}})


def with_typed_power(scenario: Scenario, number: object, text: str) -> Scenario:
    """The scenario with one jammer's power as it was typed, in the scenario's unit."""
    row = jammer_power(scenario, jammer_number(scenario, number))
    return scenario.with_changes({row.name: row.read(text)})
