"""The gain that each sender plans for with partial CSI: Eve's outage gain at her best place."""

import functools
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from secrelay_core.model.geometry import Bearing, Position, senders, zone_edge
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.fading import exceeded_fading
from secrelay_core.propagation.hearing import Hearing, advantage, hearing_of
from secrelay_core.propagation.medium import mean_gain, medium_of
from secrelay_core.support.arrays import Floats

if TYPE_CHECKING:
    from secrelay_core.propagation.regions import Region

_LEADS = 4  # how many separate places are searched more closely
_AROUND = np.stack(np.meshgrid(*[np.linspace(-2 / 3, 2 / 3, 5)] * 2), axis=-1).reshape(-1, 2)


class WorstPlace(NamedTuple):
    """Where Eve would hear a sender best, the index of that area if she has areas, and her outage gain."""

    position: Position
    area: int | None
    gain: float


def outage_gain(scenario: Scenario) -> float:
    """F: the gain over the noise that Eve exceeds with probability ε at her least distance, in the open."""
    eve = scenario.eve
    exceeded = exceeded_fading(eve.outage, eve.antennas, scenario.fading.k_factor)
    return exceeded * float(mean_gain(scenario, eve.distance)) * advantage(scenario)


def is_placed(scenario: Scenario) -> bool:
    """Whether walls, areas or jammers make some of Eve's places worse than others."""
    return bool(scenario.site or scenario.eve.areas or scenario.jammers)


def region_of(scenario: Scenario) -> "Region":
    """Where a scenario's Eve may be, with partial CSI."""
    from secrelay_core.propagation import regions  # slow to import, and seldom needed

    if scenario.eve.areas:
        return regions.in_areas(scenario.eve.areas, medium_of(scenario))
    return regions.outside_zone(scenario.layout, scenario.eve.distance, medium_of(scenario))


@functools.lru_cache(maxsize=16)
def _exceeded_over(region: "Region", hearing: Hearing, outage: float) -> Floats:
    return hearing.exceeded(region.points, outage)


def _leads(points: Floats, spacing: Floats, gains: Floats) -> list[int]:
    """The best few points, no two of them neighbours."""
    leads: list[int] = []
    left = gains.copy()
    while len(leads) < _LEADS and left.max() >= 0:
        leads.append(best := int(left.argmax()))
        left[np.hypot(*(points - points[best]).T) <= 0.7 * spacing[best]] = -1
    return leads


@functools.lru_cache(maxsize=1024)
def _worst_place(region: "Region", hearing: Hearing, outage: float, sender: Position) -> WorstPlace:
    """Try the region's points, then finer ones around the best of those and around the nearest."""
    medium, points, spacing = hearing.medium, region.points, region.spacing
    gains = medium.gain(sender, points) * _exceeded_over(region, hearing, outage)
    near, near_spacing = region.near(sender)
    if len(near):
        points, spacing = np.r_[points, near], np.r_[spacing, near_spacing]
        gains = np.r_[gains, medium.gain(sender, near) * hearing.exceeded(near, outage)]
    leads = _leads(points, spacing, gains)
    best, gain, step = points[leads[0]], gains[leads[0]], spacing[leads[0]]
    around = [points[lead] + spacing[lead] * _AROUND for lead in leads]
    points = np.concatenate([*around, sender + step * _AROUND, [sender]])
    for _ in range(2 if medium.floor else 5):
        points = np.concatenate([[best], region.nearest(points)])
        gains = medium.gain(sender, points) * hearing.exceeded(points, outage)
        best, gain, step = points[gains.argmax()], gains.max(), step / 3
        points = best + step * _AROUND
    position = (float(best[0]), float(best[1]))
    return WorstPlace(position, region.area_at(position), float(gain))


def worst_places(scenario: Scenario) -> list[WorstPlace]:
    """Eve's best place against Alice and then each relay, for a scenario with a layout and partial CSI."""
    layout, eve = scenario.layout, scenario.eve
    if not is_placed(scenario):
        edges = (zone_edge(layout, eve.distance, Bearing(n, 90.0)) for n in range(len(senders(layout))))
        return [WorstPlace(edge, None, outage_gain(scenario)) for edge in edges]
    region, hearing = region_of(scenario), hearing_of(scenario)
    return [_worst_place(region, hearing, eve.outage, sender) for sender in senders(layout)]


def outage_gains(scenario: Scenario) -> Floats:
    """The gain over the noise that Alice, and then each relay, plans for."""
    if is_placed(scenario):
        return np.array([place.gain for place in worst_places(scenario)])
    return np.full(scenario.relay_count + 1, outage_gain(scenario))
