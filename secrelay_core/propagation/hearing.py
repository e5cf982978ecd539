"""How well Eve hears at a place: her antennas and advantage against the jammers there."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.cancelling import exceeded_when_jammed
from secrelay_core.propagation.fading import exceeded_fading
from secrelay_core.propagation.medium import Medium, medium_of
from secrelay_core.support.arrays import Floats


def advantage(scenario: Scenario) -> float:
    """What Eve's advantage multiplies all that she receives by, from senders and jammers alike."""
    return float(10 ** (scenario.eve.advantage_db / 10))


def with_boost(scenario: Scenario, boost_db: float) -> Scenario:
    """The scenario with that much more advantage for Eve, even past the field's limit."""
    eve = scenario.eve.model_copy(update={"advantage_db": scenario.eve.advantage_db + boost_db})
    return scenario.model_copy(update={"eve": eve})


def jammer_levels(scenario: Scenario) -> Floats:
    """Each jammer's power on one channel, over the noise."""
    powers = np.array([jammer.total_power for jammer in scenario.jammers])
    return np.asarray(powers / (scenario.channel_count * scenario.noise))


class Hearing(NamedTuple):
    """All that decides Eve's gains, apart from the senders. Each jammer has its level, with her advantage."""

    medium: Medium
    jammers: tuple[tuple[Position, float], ...]
    scale: float  # from a path gain to her gain over the noise at one antenna
    antennas: int
    k_factor: float

    def jamming(self, points: ArrayLike) -> Floats:
        """Each jammer's mean power over the noise at one of her antennas, shaped (…, jammer)."""
        return np.stack([level * self.medium.gain(place, points) for place, level in self.jammers], axis=-1)

    def exceeded(self, points: Floats, outage: float) -> Floats:
        """What turns a path gain to each point into the gain that she exceeds there with that probability."""
        if self.jammers:
            return self.scale * exceeded_with(self.jamming(points), outage, self.antennas)
        return np.full(len(points), self.scale * exceeded_fading(outage, self.antennas, self.k_factor))

    def typical(self, position: Position) -> float:
        """What turns a path gain into her mean gain, lowered by as much as jammers lower her median."""
        if not self.jammers:
            return self.scale * self.antennas
        kept = exceeded_with(self.jamming([position]), 0.5, self.antennas)[0] / exceeded_fading(
            0.5, self.antennas, 0
        )
        return float(self.scale * self.antennas * kept)


def exceeded_with(jamming: Floats, outage: float, antennas: int) -> Floats:
    """Eve's outage gain over her mean gain at one antenna, for jamming shaped (place, jammer)."""
    unjammed = exceeded_fading(outage, antennas, 0.0)
    return exceeded_when_jammed(np.ascontiguousarray(jamming), float(outage), antennas, unjammed)


def hearing_of(scenario: Scenario) -> Hearing:
    """How a scenario's Eve hears."""
    gain, levels = advantage(scenario), jammer_levels(scenario).tolist()
    jammers = tuple(
        (jammer.position, gain * level) for jammer, level in zip(scenario.jammers, levels, strict=True)
    )
    return Hearing(
        medium_of(scenario), jammers, gain / scenario.noise, scenario.eve.antennas, scenario.fading.k_factor
    )
