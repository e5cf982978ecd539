"""The state of a Gale–Shapley run: who is still a candidate for which channel, and what each offers.

Rates come from a price table, interpolated between its steps. A channel counts at a step only if it
earns more than its power costs there.
"""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.tables import PriceTable
from secrelay_core.arrays import Flags, Floats, Ints
from secrelay_core.compiled import kernel
from secrelay_core.inner_loop import inlined_kernel, inner_kernel

NOBODY = -1


class Market(NamedTuple):
    """Arrays are indexed by phase, then relay, then as noted."""

    budget: Floats  # (phase)
    gain: Floats  # channel
    power: Floats  # channel, step
    rate: Floats  # channel, step
    candidate: Flags  # channel
    contenders: Ints  # (phase, channel): how many candidates are left
    total_power: Floats  # step: summed over the relay's candidate channels
    total_rate: Floats  # step
    best_rate: Floats  # what the hop could carry on its candidate channels
    weakest: Ints  # the contested channel with the relay's lowest offer, NOBODY, or _STALE
    weakest_offer: Floats


_STALE = -2


@kernel
def open_market(table: PriceTable, gain: Floats, budget: Floats) -> Market:
    """Make every relay a candidate for every channel."""
    _, relays, channels, steps = table.power.shape
    power, rate = np.zeros(table.power.shape), np.zeros(table.power.shape)
    for phase in range(2):
        for relay in range(relays):
            for channel in range(channels):
                for step in range(steps):
                    at = (phase, relay, channel, step)
                    if table.rate[at] > table.price[phase, relay, step] * table.power[at]:
                        power[at], rate[at] = table.power[at], table.rate[at]
    market = Market(
        budget,
        gain,
        power,
        rate,
        np.zeros(gain.shape, np.bool_),
        np.zeros((2, channels), np.int64),
        np.zeros((2, relays, steps)),
        np.zeros((2, relays, steps)),
        np.zeros((2, relays)),
        np.zeros((2, relays), np.int64),
        np.zeros((2, relays)),
    )
    for phase in range(2):
        restart(market, phase)
    return market


@inner_kernel
def restart(market: Market, phase: int) -> None:
    """Give one phase its full candidate sets back."""
    _, relays, channels, steps = market.power.shape
    for relay in range(relays):
        for step in range(steps):
            market.total_power[phase, relay, step] = market.total_rate[phase, relay, step] = 0.0
        for channel in range(channels):
            market.candidate[phase, relay, channel], market.contenders[phase, channel] = True, relays
            for step in range(steps):
                market.total_power[phase, relay, step] += market.power[phase, relay, channel, step]
                market.total_rate[phase, relay, step] += market.rate[phase, relay, channel, step]
        _update_best_rate(market, phase, relay)


@inlined_kernel
def _crossing(totals: Floats, phase: int, relay: int, level: float) -> tuple[int, float]:
    """Where a rising total reaches a level: a step, and the share of the way to the next."""
    low, high = 0, totals.shape[2] - 1
    if totals[phase, relay, high] <= level:
        return high - 1, 1.0
    while high - low > 1:
        middle = (low + high) // 2
        if totals[phase, relay, middle] <= level:
            low = middle
        else:
            high = middle
    below, above = totals[phase, relay, low], totals[phase, relay, high]
    return low, (level - below) / (above - below) if level > below else 0.0


@inlined_kernel
def _update_best_rate(market: Market, phase: int, relay: int) -> None:
    step, share = _crossing(market.total_power, phase, relay, market.budget[phase])
    below, above = market.total_rate[phase, relay, step], market.total_rate[phase, relay, step + 1]
    market.best_rate[phase, relay] = max(below + share * (above - below), 0.0)
    market.weakest[0, relay] = market.weakest[1, relay] = _STALE


@inlined_kernel
def operating_point(market: Market, phase: int, relay: int) -> tuple[int, float]:
    """The place in the table where the relay's hop carries the rate of its weaker hop."""
    carried = min(market.best_rate[0, relay], market.best_rate[1, relay])
    if carried < 1e-14:  # what rounding leaves of the totals once every useful channel is gone
        return 0, 0.0
    return _crossing(market.total_rate, phase, relay, carried)


@inlined_kernel
def offer(rate: Floats, phase: int, relay: int, channel: int, step: int, share: float) -> float:
    """A channel's rate at an operating point. ``rate`` is the market's."""
    below: float = rate[phase, relay, channel, step]
    above: float = rate[phase, relay, channel, step + 1]
    return below + share * (above - below)


@inlined_kernel
def _find_weakest(market: Market, phase: int, relay: int) -> None:
    step, share = operating_point(market, phase, relay)
    rate, gain, candidate, contenders = market.rate, market.gain, market.candidate, market.contenders
    weakest, lowest, lowest_gain = NOBODY, math.inf, math.inf
    for channel in range(gain.shape[2]):
        if candidate[phase, relay, channel] and contenders[phase, channel] > 1:
            bid = offer(rate, phase, relay, channel, step, share)
            if bid < lowest or (bid == lowest and gain[phase, relay, channel] < lowest_gain):
                weakest, lowest, lowest_gain = channel, bid, gain[phase, relay, channel]
    market.weakest[phase, relay], market.weakest_offer[phase, relay] = weakest, lowest


@inner_kernel
def lowest_offer(market: Market, phase: int) -> tuple[int, int]:
    """The relay and channel to reject next, or ``NOBODY`` twice once no channel is contested.

    Ties go against the lowest gain, then the lowest relay number, then the lowest channel number.
    """
    loser, lost, lowest, lowest_gain = NOBODY, NOBODY, math.inf, math.inf
    for relay in range(market.gain.shape[1]):
        channel = market.weakest[phase, relay]
        if channel == _STALE or (channel != NOBODY and market.contenders[phase, channel] == 1):
            _find_weakest(market, phase, relay)
            channel = market.weakest[phase, relay]
        if channel != NOBODY:
            bid, gain = market.weakest_offer[phase, relay], market.gain[phase, relay, channel]
            if bid < lowest or (bid == lowest and gain < lowest_gain):
                loser, lost, lowest, lowest_gain = relay, channel, bid, gain
    return loser, lost


@inner_kernel
def reject(market: Market, phase: int, relay: int, channel: int) -> None:
    """Strike a relay off a channel's candidates."""
    market.candidate[phase, relay, channel] = False
    market.contenders[phase, channel] -= 1
    for step in range(market.power.shape[3]):
        market.total_power[phase, relay, step] -= market.power[phase, relay, channel, step]
        market.total_rate[phase, relay, step] -= market.rate[phase, relay, channel, step]
    _update_best_rate(market, phase, relay)
