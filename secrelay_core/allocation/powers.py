"""From a matching to its powers: the last step of every method."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from secrelay_core.allocation.hop import Hop, allocate_hop
from secrelay_core.allocation.problem import Allocation, Problem, scored, with_given_powers
from secrelay_core.allocation.relay_blocks import relay_blocks
from secrelay_core.support.arrays import Floats, Ints
from secrelay_core.support.compiled import kernel

PowerRule: TypeAlias = Callable[[Floats, float], Floats]  # from a hop's gains and budget to its powers


def with_optimal_powers(problem: Problem, owner: Ints) -> Allocation:
    """Give each relay's weaker hop its best rate, and the stronger hop the least power that matches it."""
    power, best_rate = np.zeros(owner.shape), np.zeros(problem.gain.shape[:2])
    for relays in relay_blocks(problem.gain.shape):
        for phase in range(2):
            maximise_hops(problem, owner, power, best_rate, phase, relays)
        trim_stronger_hops(problem, owner, power, best_rate, relays)
    return scored(problem, owner, power)


def with_power_rule(problem: Problem, owner: Ints, rule: PowerRule) -> Allocation:
    """Spend every budget of a matching by a rule, with no trimming."""
    power = np.zeros(owner.shape)
    for phase in range(2):
        for relay in set(owner[phase].tolist()):
            channels = owner[phase] == relay
            power[phase, channels] = rule(problem.gain[phase, relay, channels], problem.budget[phase])
    return with_given_powers(problem, owner, power)


@kernel
def owned_hop(problem: Problem, owner: Ints, phase: int, relay: int) -> Hop:
    """A relay's hop on the channels that a matching gives it, asking for the best rate."""
    channels, count = np.zeros(owner.shape[1], np.int64), 0
    for channel in range(owner.shape[1]):
        if owner[phase, channel] == relay:
            channels[count], count = channel, count + 1
    return Hop(
        problem.model, problem.segments[phase, relay], channels[:count], problem.budget[phase], math.inf
    )


@kernel
def maximise_hops(
    problem: Problem, owner: Ints, power: Floats, best_rate: Floats, phase: int, relays: tuple[int, int]
) -> None:
    """For a range of relays in one phase, write the best powers, and the rates as (phase, relay)."""
    for relay in range(*relays):
        hop = owned_hop(problem, owner, phase, relay)
        hop_power, best_rate[phase, relay], _ = allocate_hop(hop)
        for index in range(hop_power.size):
            power[phase, hop.channels[index]] = hop_power[index]


@kernel
def trim_stronger_hops(
    problem: Problem, owner: Ints, power: Floats, best_rate: Floats, relays: tuple[int, int]
) -> None:
    """For a range of relays, lower the stronger hop's powers until it carries the weaker hop's rate."""
    for relay in range(*relays):
        stronger = int(best_rate[1, relay] > best_rate[0, relay])
        hop, target = owned_hop(problem, owner, stronger, relay), best_rate[1 - stronger, relay]
        hop_power, rate, _ = allocate_hop(Hop(hop.model, hop.segments, hop.channels, hop.budget, target))
        if rate >= target * (1.0 - 1e-9):
            for index in range(hop_power.size):
                power[stronger, hop.channels[index]] = hop_power[index]
