"""A design: the relays and jammers that the planner would put in a scenario."""

import math
from typing import NamedTuple

from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario

_WEAKEST_DB, _STRONGEST_DB = -40.0, 20.0  # of a jammer, over the larger budget of a hop
_USUAL_MOST_DBM = 20.0


class Design(NamedTuple):
    """Where the devices stand, and each jammer's power in dBm."""

    relays: tuple[Position, ...]
    jammers: tuple[Position, ...] = ()
    powers: tuple[float, ...] = ()

    @property
    def places(self) -> tuple[Position, ...]:
        """The places of all devices, with the relays first."""
        return self.relays + self.jammers

    def moved(self, device: int, place: Position) -> "Design":
        """The design with one of its ``places`` changed."""
        places, count = (*self.places[:device], place, *self.places[device + 1 :]), len(self.relays)
        return Design(places[:count], places[count:], self.powers)

    def without(self, device: int) -> "Design":
        """The design with one of its ``places`` left empty."""
        if (n := device - len(self.relays)) < 0:
            return self._replace(relays=self.relays[:device] + self.relays[device + 1 :])
        return Design(
            self.relays, self.jammers[:n] + self.jammers[n + 1 :], self.powers[:n] + self.powers[n + 1 :]
        )


def design_of(scenario: Scenario) -> Design:
    """A scenario's own devices."""
    powers = (10 * math.log10(max(jammer.total_power, 1e-30)) for jammer in scenario.jammers)
    places = tuple(jammer.position for jammer in scenario.jammers)
    return Design(tuple(scenario.layout.relays), places, tuple(round(power, 9) for power in powers))


def with_design(scenario: Scenario, design: Design) -> Scenario:
    """The scenario with the design's devices in place of its own."""
    jammers = [
        {"position": place, **({"power_dbm": power} if scenario.radio else {"power": 10 ** (power / 10)})}
        for place, power in zip(design.jammers, design.powers, strict=True)
    ]
    nodes = {**dict(scenario.layout), "relays": design.relays}
    return scenario.with_changes({"nodes": nodes, "jammers": jammers})


def without_devices(scenario: Scenario) -> Scenario:
    """The scenario with no jammer, and with the one relay that it must have in Alice's place."""
    return with_design(scenario, Design((scenario.layout.alice,)))


def jammer_powers(scenario: Scenario) -> tuple[float, float]:
    """The least and the most dBm for a jammer. It has at most 100 mW, unless the senders have more."""
    budget = round(10 * math.log10(max(*scenario.power, 1e-8)))
    return budget + _WEAKEST_DB, min(budget + _STRONGEST_DB, max(budget, _USUAL_MOST_DBM))
