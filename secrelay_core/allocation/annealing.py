"""Simulated annealing on a matching, in whole numbers, so that totals never drift and minima vectorise.

A hop's rate is the least, over the price ladder, of λP + Σ φ(λ). Trying a move is one pass over the ladder
for each relay that it touches. "Off" is one more owner, numbered after the relays, whose rate is zero.
"""

import math
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from secrelay_core.allocation.tables import PRICES
from secrelay_core.arrays import Floats, Ints
from secrelay_core.inner_loop import inlined_kernel, inner_kernel

Ticks: TypeAlias = NDArray[np.int32]


class Search(NamedTuple):
    """The state of a search. Channel K is a blank with no surplus: it stands for "no channel" in a move."""

    surplus: Ticks  # (phase, owner, channel, step)
    total: Ticks  # (phase, owner, step): λP and the surpluses of the channels held
    hop_rate: Floats  # (phase, owner)
    weight: Floats  # (owner): phase 1's weight in the dual
    owner: Ints  # (phase, channel)
    held: Ints  # (phase, owner, slot): the channels held, in the first ``count`` slots
    count: Ints  # (phase, owner)
    slot: Ints  # (phase, channel): its place in ``held``
    moves: Ints  # (move, [phase, channel, new owner]), sorted by phase and channel
    first_move: Ints  # (phase, channel): where its moves start
    best_owner: Ints


@inlined_kernel
def _random(state: np.uint64) -> np.uint64:
    """Marsaglia's xorshift, which gives the same stream on every machine."""
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    return state ^ (state << np.uint64(17))


@inlined_kernel
def _pick(bits: np.uint64, shift: int, count: int) -> int:
    """A number below ``count``, from 24 of the bits."""
    return int((np.int64((bits >> np.uint64(shift)) & np.uint64(0xFFFFFF)) * count) >> 24)


@inlined_kernel
def _rate_after(search: Search, phase: int, owner: int, gained: int, lost: int) -> float:
    total, surplus, least = search.total, search.surplus, np.int32(2**31 - 1)
    for step in range(PRICES):
        change = surplus[phase, owner, gained, step] - surplus[phase, owner, lost, step]
        least = min(least, np.int32(total[phase, owner, step] + change))
    return float(least)


@inlined_kernel
def _soft_minimum(first: float, second: float, weight: float, width: float) -> float:
    """min(first, second) as ``width`` shrinks, and their weighted mean as it grows.

    While it is wide, a gain in the stronger hop counts too, which lets a relay climb one hop at a time.
    """
    lean = min(max(weight - (first - second) / width, 0.0), 1.0)
    return second + lean * (first - second) + 0.5 * width * (lean - weight) ** 2


@inlined_kernel
def _gain(search: Search, phase: int, owner: int, gained: int, lost: int, width: float) -> float:
    """What an owner adds to the softened objective by gaining one channel and losing another."""
    other = search.hop_rate[1 - phase, owner]
    weight = 1.0 - search.weight[owner] if phase else search.weight[owner]
    after = _soft_minimum(_rate_after(search, phase, owner, gained, lost), other, weight, width)
    return after - _soft_minimum(search.hop_rate[phase, owner], other, weight, width)


@inner_kernel
def _hand_over(search: Search, phase: int, channel: int, taker: int) -> float:
    """Give a channel to a new owner. Returns the change in Σ min(hop rates)."""
    giver, blank, rate = search.owner[phase, channel], search.owner.shape[1], search.hop_rate
    change = 0.0
    for owner, gained, lost in ((giver, blank, channel), (taker, channel, blank)):
        change -= min(rate[0, owner], rate[1, owner])
        rate[phase, owner] = _rate_after(search, phase, owner, gained, lost)
        change += min(rate[0, owner], rate[1, owner])
        total, surplus = search.total[phase, owner], search.surplus[phase, owner]
        for step in range(PRICES):
            total[step] += surplus[gained, step] - surplus[lost, step]
    search.count[phase, giver] -= 1
    last, slot = search.held[phase, giver, search.count[phase, giver]], search.slot[phase, channel]
    search.held[phase, giver, slot], search.slot[phase, last] = last, slot
    slot = search.slot[phase, channel] = search.count[phase, taker]
    search.held[phase, taker, slot], search.owner[phase, channel] = channel, taker
    search.count[phase, taker] += 1
    return change


@inner_kernel
def anneal(search: Search, start: Ints, schedule: Floats, tries: int) -> None:
    """From ``start``, make ``tries`` tries at each (temperature, width) and keep the best matching seen.

    A try gives a channel to a new owner. That owner may also pass on one of its own, back or to a third.
    """
    blank, bits, value = search.owner.shape[1], np.uint64(0x9E3779B97F4A7C15), 0.0
    for phase in range(2):
        for channel in range(blank):
            value += _hand_over(search, phase, channel, start[phase, channel])
    best = value
    for stage in range(schedule.shape[0]):
        temperature, width = schedule[stage, 0], schedule[stage, 1]
        for _ in range(tries):
            bits = _random(bits)
            move, kind = _pick(bits, 0, search.moves.shape[0]), bits >> np.uint64(62)
            phase, channel, taker = search.moves[move, 0], search.moves[move, 1], search.moves[move, 2]
            giver, passed = search.owner[phase, channel], blank
            if giver == taker:
                continue
            third = giver
            if kind > 0 and search.count[phase, taker] > 0:
                passed = search.held[phase, taker, _pick(bits, 24, search.count[phase, taker])]
            bits = _random(bits)
            if kind > 1 and passed != blank:
                first = search.first_move[phase, passed]
                third = search.moves[first + _pick(bits, 0, search.first_move[phase, passed + 1] - first), 2]
                if third == taker:
                    third = giver
            gain = _gain(search, phase, taker, channel, passed, width)
            gain += _gain(search, phase, giver, passed if third == giver else blank, channel, width)
            if third != giver:
                gain += _gain(search, phase, third, passed, blank, width)
            if gain < 0.0 and (
                gain < -12.0 * temperature or _pick(bits, 24, 2**24) >= 2**24 * math.exp(gain / temperature)
            ):
                continue
            value += _hand_over(search, phase, channel, taker)
            if passed != blank:
                value += _hand_over(search, phase, passed, third)
            if value > best:
                best = value
                for phase in range(2):
                    for channel in range(blank):
                        search.best_owner[phase, channel] = search.owner[phase, channel]
