"""How the signals cover a site, and what Eve and the jammers each cost there."""

import numpy as np

from secrelay_core.allocation.methods import rate_of
from secrelay_core.explain.hops import Hops
from secrelay_core.model import limits
from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.medium import medium_of
from secrelay_core.propagation.paths import Path, strongest_paths
from secrelay_core.support.arrays import Floats

_TINY = 1e-300  # stands in for zero in a divisor


def loudest_paths(scenario: Scenario, hops: Hops, listener: Position, count: int) -> tuple[int, list[Path]]:
    """The sender that a listener hears loudest, and its strongest paths to her.

    Senders have the powers in ``hops``. If all are silent, each is taken to spend its budget.
    """
    places, (alice, relay) = senders(scenario.layout), scenario.power
    power = np.r_[hops.power[0].sum(), hops.power[1]]
    if not power.any():
        power = np.r_[alice, [relay] * scenario.relay_count]
    sender = int((power * medium_of(scenario).between(places, [listener])[:, 0]).argmax())
    return sender, strongest_paths(scenario, places[sender], listener, count)


def strongest_signal_dbm(scenario: Scenario, sources: list[tuple[Position, float]], points: Floats) -> Floats:
    """The mean power that reaches each point from the strongest of some sources, each a place and its mW."""
    medium = medium_of(scenario)
    received = np.max([power * medium.gain(place, points) for place, power in sources], axis=0)
    return np.asarray(10 * np.log10(np.maximum(received, _TINY)))


def without_eve(scenario: Scenario) -> Scenario:
    """The scenario with Eve too far away to matter. A listener still has her antennas and advantage."""
    return scenario.with_changes({"eve.csi": "full", "eve.position": (limits.COORDINATE.high, 0)})


def unhindered_rates(scenario: Scenario, method: str) -> tuple[float, float]:
    """The rate with no Eve, and then with no jammers either."""
    alone = without_eve(scenario)
    rate = rate_of(alone, method)
    return rate, rate_of(alone.with_changes({"jammers": None}), method) if scenario.jammers else rate
