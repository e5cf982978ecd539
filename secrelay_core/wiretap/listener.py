"""The Eve who listens, who need not be the one that the code was designed for."""

import math

import numpy as np

from secrelay_core.model import limits
from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.channel import channel_gains, listener_gains
from secrelay_core.propagation.hearing import with_boost
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_list, to_number
from secrelay_core.wiretap.code import Code


def checked_position(scenario: Scenario, position: object) -> Position:
    """A place on the scenario's map, as two numbers."""
    if scenario.gains is not None:
        problem = "needs a layout, and this scenario has explicit gains. Use a boost to change Eve's gains."
        raise InputError(problem, "listener")
    try:
        pair = to_list(position, Range(2, 2), "a position (x, y)")
    except InputError as error:
        raise InputError(error.message, "listener") from None
    x, y = (to_number(value, limits.COORDINATE, "listener") for value in pair)
    return x, y


def boost_factor(boost_db: object) -> float:
    """What a boost in decibels multiplies the listener's gains by."""
    return math.pow(10, to_number(boost_db, limits.BOOST_DB, "eve_boost_db") / 10)


def gains_of_listener(code: Code, position: object = None, boost_db: object = 0.0) -> Floats:
    """Her gains, shaped (phase, relay, channel): the planned ones, or those at a position, times the boost.

    At a position she has the scenario's antennas and advantage, and the fading that full CSI would give her.
    A boost is more advantage, so it makes the jammers louder too.
    """
    scenario, boost = code.scenario, boost_factor(boost_db)
    place = None if position is None else checked_position(scenario, position)
    if scenario.jammers and boost != 1:
        boosted = with_boost(scenario, 10 * math.log10(boost))
        return channel_gains(boosted).eve_gain if place is None else listener_gains(boosted, place)
    return np.asarray(boost * (code.eve_gain if place is None else listener_gains(scenario, place)))


def redesigned(scenario: Scenario, position: object = None, boost_db: float = 0.0) -> Scenario:
    """The scenario whose own Eve has exactly this listener's gains, so that she then needs no boost.

    A position gives full CSI. Knowing her fading is worth some rate, so the rate can rise if she is far off.
    """
    boost = boost_factor(boost_db)
    changes: dict[str, object] = {}
    if position is not None:
        changes |= {"eve.csi": "full", "eve.position": checked_position(scenario, position)}
    if scenario.gains is not None and scenario.knows_eve:
        for link in ("alice_eve", "relay_eve"):
            changes[f"gains.{link}"] = boost * np.array(getattr(scenario.gains, link))
    else:
        changes["eve.advantage_db"] = scenario.eve.advantage_db + boost_db
    return scenario.with_changes(changes)
