"""An allocation seen relay by relay."""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.hop import allocate_hop
from secrelay_core.allocation.powers import owned_hop
from secrelay_core.allocation.problem import OFF, Allocation, Problem, links_of
from secrelay_core.model.scenario import Scenario
from secrelay_core.support.arrays import Floats, Ints
from secrelay_core.support.compiled import kernel


class Hops(NamedTuple):
    """Arrays are (phase, relay). ``bottleneck`` is each relay's limiting phase, or None if it is idle."""

    rate: Floats
    power: Floats
    budget_use: Floats
    bottleneck: list[int | None]


@kernel
def _best_rates(problem: Problem, owner: Ints) -> Floats:
    best = np.zeros((2, problem.gain.shape[1]))
    for phase in range(2):
        for relay in range(best.shape[1]):
            best[phase, relay] = allocate_hop(owned_hop(problem, owner, phase, relay))[1]
    return best


def hops(problem: Problem, allocation: Allocation) -> Hops:
    """Total each hop. Where trimming has made two hops equal, the one with the lower best rate limits."""
    owned = links_of(problem, allocation.owner)
    rate = (owned * allocation.channel_rate[:, None, :]).sum(axis=2)
    power = (owned * allocation.power[:, None, :]).sum(axis=2)
    trimmed = np.abs(rate[0] - rate[1]) <= 1e-6 * rate[0]
    weaker = np.where(trimmed, _best_rates(problem, allocation.owner), rate).argmin(axis=0)
    bottleneck = [
        int(phase) if carried > 0 else None for phase, carried in zip(weaker, rate.min(axis=0), strict=True)
    ]
    return Hops(rate, power, power / np.where(problem.budget > 0, problem.budget, 1.0)[:, None], bottleneck)


def channels_used(allocation: Allocation) -> int:
    """How many channels have power, over both phases."""
    return int((allocation.owner != OFF).sum())


def leak_chance(scenario: Scenario, allocation: Allocation) -> float:
    """The chance, in one fading draw, that Eve at her best place beats the planned gain on a used channel."""
    return outage_chance(scenario, channels_used(allocation))


def outage_chance(scenario: Scenario, used: int) -> float:
    """The chance that Eve beats the planned gain on any of ``used`` channels.

    With u channels in use it is 1 − (1 − ε)^u. Where channels are correlated, it is the upper bound u·ε.
    """
    if scenario.knows_eve or not used:
        return 0.0
    if scenario.fading.delay_spread_ns is not None:
        return min(used * scenario.eve.outage, 1.0)
    return -math.expm1(used * math.log1p(-scenario.eve.outage)) if scenario.eve.outage < 1 else 1.0


def megabits(rate: float, channel_megahertz: float) -> float:
    """Mbit/s. A rate sums over channels, so it is per hertz of one channel and not of the whole band."""
    return rate * channel_megahertz
