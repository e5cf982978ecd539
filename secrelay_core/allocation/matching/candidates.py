"""A Gale–Shapley run's state: who is still a candidate for which channel, and what each hop can carry.

Rates come from a price table, interpolated between its steps. A channel counts at a step only if its
rate exceeds price · power there.
"""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.matching.offer_tree import node_count
from secrelay_core.allocation.price_table import PriceTable
from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.support.inner_loop import inlined_kernel, inner_kernel

NOBODY = -1
STALE = -2
RUN = 4  # places in the queue that share a lower bound


class MatchingState(NamedTuple):
    """The candidates and offers of a Gale–Shapley matching under way.

    Arrays are indexed by phase, then relay, then as noted.
    """

    budget: Floats  # (phase)
    gain: Floats  # channel
    power: Floats  # channel, step: counts only where the rate is positive
    rate: Floats  # channel, step
    candidate: Flags  # channel
    contenders: Ints  # (phase, channel): how many candidates are left
    totals: Floats  # power or rate, step: summed over the relay's candidate channels
    full_totals: Floats  # the same, over all channels
    best_rate: Floats  # what the hop could carry on its candidate channels
    weakest: Ints  # the contested channel with the relay's lowest offer, NOBODY, or STALE
    weakest_offer: Floats
    queue: Ints  # place: the channels by rising gain
    following: Ints  # place + 1: the next place that may still be contested; entry 0 is the first
    least_rate: Floats  # run of places, step: the least rate from that run to the end of the queue
    tree: Floats  # node, step: see offer_tree.py
    tree_step: Ints  # the step that the tree was built at, or NOBODY
    walked: Ints  # places of long walks since then


def empty_state(table: PriceTable, gain: Floats, budget: Floats) -> MatchingState:
    """Room for a run on a table, which :func:`start` fills in."""
    _, relays, channels, steps = table.power.shape
    return MatchingState(
        budget=budget,
        gain=gain,
        power=table.power,
        rate=np.empty(table.rate.shape),
        candidate=np.empty(gain.shape, np.bool_),
        contenders=np.empty((2, channels), np.int64),
        totals=np.empty((2, relays, 2, steps)),
        full_totals=np.empty((2, relays, 2, steps)),
        best_rate=np.empty((2, relays)),
        weakest=np.empty((2, relays), np.int64),
        weakest_offer=np.empty((2, relays)),
        queue=by_rising_gain(gain),
        following=np.empty((2, relays, channels + 1), np.int64),
        least_rate=np.empty((2, relays, -(-channels // RUN), steps)),
        tree=np.empty((2, relays, node_count(channels), 2)),
        tree_step=np.empty((2, relays), np.int64),
        walked=np.empty((2, relays), np.int64),
    )


def by_rising_gain(gain: Floats) -> Ints:
    """Each hop's channels in the order of its queue."""
    return gain.argsort(axis=-1, kind="stable")


def initial_state(table: PriceTable, gain: Floats, budget: Floats) -> MatchingState:
    """A state in which every relay is a candidate for every channel."""
    state = empty_state(table, gain, budget)
    start(state, table)
    return state


@inner_kernel
def start(state: MatchingState, table: PriceTable) -> None:
    """Fill in the rates that count, with their totals and lower bounds, and make every relay a candidate."""
    _, relays, channels, steps = table.power.shape
    for phase in range(2):
        for relay in range(relays):
            price, totals = table.price[phase, relay], state.full_totals[phase, relay]
            least_rate = state.least_rate[phase, relay]
            totals[:], least_rate[-1] = 0.0, math.inf
            for place in range(channels - 1, -1, -1):
                at, lowest = (phase, relay, state.queue[phase, relay, place]), least_rate[place // RUN]
                power, rate, counted = table.power[at], table.rate[at], state.rate[at]
                for step in range(steps):
                    counted[step] = rate[step] if rate[step] > price[step] * power[step] else 0.0
                _add(totals, power, counted, 1.0)
                for step in range(steps):
                    lowest[step] = min(lowest[step], counted[step])
                if place and place % RUN == 0:
                    earlier = least_rate[place // RUN - 1]
                    for step in range(steps):
                        earlier[step] = lowest[step]
        restart(state, phase)


@inlined_kernel
def _add(totals: Floats, power: Floats, rate: Floats, sign: float) -> None:
    for step in range(rate.size):
        totals[0, step] += sign * power[step] * (rate[step] > 0.0)
        totals[1, step] += sign * rate[step]


@inner_kernel
def restart(state: MatchingState, phase: int) -> None:
    """Give one phase its full candidate sets back."""
    _, relays, channels, steps = state.power.shape
    for relay in range(relays):
        for row in range(2):
            for step in range(steps):
                state.totals[phase, relay, row, step] = state.full_totals[phase, relay, row, step]
        for channel in range(channels):
            state.candidate[phase, relay, channel], state.contenders[phase, channel] = True, relays
        for place in range(channels + 1):
            state.following[phase, relay, place] = place
        state.tree_step[phase, relay], state.walked[phase, relay] = NOBODY, 0
        _update_best_rate(state, phase, relay)


@inlined_kernel
def crossing(totals: Floats, level: float) -> tuple[int, float]:
    """Where a rising total reaches a level: a step, and the share of the way to the next."""
    low, high = 0, totals.size - 1
    if totals[high] <= level:
        return high - 1, 1.0
    while high - low > 1:
        middle = (low + high) // 2
        if totals[middle] <= level:
            low = middle
        else:
            high = middle
    below, above = totals[low], totals[high]
    return low, (level - below) / (above - below) if level > below else 0.0


@inlined_kernel
def _update_best_rate(state: MatchingState, phase: int, relay: int) -> None:
    step, share = crossing(state.totals[phase, relay, 0], state.budget[phase])
    below, above = state.totals[phase, relay, 1, step], state.totals[phase, relay, 1, step + 1]
    state.best_rate[phase, relay] = max(below + share * (above - below), 0.0)
    state.weakest[0, relay] = state.weakest[1, relay] = STALE


@inlined_kernel
def reject(state: MatchingState, phase: int, relay: int, channel: int) -> None:
    """Remove a relay from a channel's candidates."""
    state.candidate[phase, relay, channel] = False
    state.contenders[phase, channel] -= 1
    at = (phase, relay, channel)
    _add(state.totals[phase, relay], state.power[at], state.rate[at], -1.0)
    _update_best_rate(state, phase, relay)
