"""The Lagrangian dual of the allocation problem: a weight and a price for every hop.

With weights w that sum to 1 over a relay's two hops and prices λ ≥ 0, a hop *bids* w · φ(λ) for a channel.
No allocation beats ½ (Σ w·λ·P + each channel's highest bid). This module looks for the weights and prices
that make that least. Any values give a valid bound, so the search is free to be approximate.
"""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.tables import PriceTable
from secrelay_core.arrays import Floats
from secrelay_core.inner_loop import inner_kernel

_ROUNDS = 150
_FIRST_SOFTNESS, _LAST_SOFTNESS = 0.2, 0.002  # as a share of a channel's highest bid
_SPEED_UP, _SLOW_DOWN = 1.2, 0.5


class Dual(NamedTuple):
    """``weight`` and ``price`` are (phase, relay); ``bid`` is (phase, relay, channel), from the table."""

    weight: Floats
    price: Floats
    bid: Floats


def solve_dual(table: PriceTable, budget: Floats) -> Dual:
    """Move each price toward spending its budget, and each weight toward its relay's weaker hop."""
    relays, steps = table.price.shape[1:]
    # A relay with a dead hop carries nothing, and keeps two weights of zero.
    alive = np.where(table.price[:, :, 0].min(axis=0) > 0, 1.0, 0.0)
    dual = Dual(np.zeros((2, relays)), np.zeros((2, relays)), np.zeros(table.power.shape[:3]))
    # Rows: each phase's place on its price ladder, then the log odds of phase 1's weight.
    point, stride = np.zeros((3, relays)), np.ones((3, relays))
    point[:2], stride[:2], stride[2] = steps / 2, steps / 16, 0.3
    scratch = np.zeros((2, *dual.bid.shape[1:]))
    _descend(table, budget, alive, dual, point, stride, np.zeros((4, relays)), scratch)
    return dual


@inner_kernel
def _place_bids(table: PriceTable, dual: Dual, phase: int, relay: int, place: float, scratch: Floats) -> None:
    """Interpolate one hop's price, bids, powers (``scratch[0]``) and rates (``scratch[1]``)."""
    step = min(int(place), table.price.shape[2] - 2)
    after, before = place - step, 1.0 - (place - step)
    prices, powers, rates = table.price[phase, relay], table.power[phase, relay], table.rate[phase, relay]
    price = dual.price[phase, relay] = before * prices[step] + after * prices[step + 1]
    for channel in range(powers.shape[0]):
        power = scratch[0, relay, channel] = (
            before * powers[channel, step] + after * powers[channel, step + 1]
        )
        rate = scratch[1, relay, channel] = before * rates[channel, step] + after * rates[channel, step + 1]
        dual.bid[phase, relay, channel] = dual.weight[phase, relay] * (rate - price * power)


@inner_kernel
def _share_out(bid: Floats, scratch: Floats, softness: float, spent: Floats, carried: Floats) -> None:
    """Total each hop's power and rate when near-highest bidders, and "off", split every channel."""
    relays, channels = bid.shape
    for relay in range(relays):
        spent[relay] = carried[relay] = 0.0
    for channel in range(channels):
        highest = 0.0
        for relay in range(relays):
            highest = max(highest, bid[relay, channel])
        least, total = highest * (1.0 - softness), 0.0
        for relay in range(relays):
            total += max(bid[relay, channel] - least, 0.0)
        for relay in range(relays):
            if bid[relay, channel] > least:
                share = (bid[relay, channel] - least) / total
                spent[relay] += share * scratch[0, relay, channel]
                carried[relay] += share * scratch[1, relay, channel]


@inner_kernel
def _descend(
    table: PriceTable,
    budget: Floats,
    alive: Floats,
    dual: Dual,
    point: Floats,
    stride: Floats,
    totals: Floats,
    scratch: Floats,
) -> None:
    """Resilient gradient descent: only signs count, so the scale of gains and budgets does not matter.

    A stride grows while its direction holds, and shrinks when it turns.
    """
    last_step = table.price.shape[2] - 1.0
    for turn in range(_ROUNDS):
        softness = _FIRST_SOFTNESS * (_LAST_SOFTNESS / _FIRST_SOFTNESS) ** (turn / (_ROUNDS - 1))
        for phase in range(2):
            for relay in range(alive.size):
                dual.weight[phase, relay] = alive[relay] / (1.0 + math.exp((2 * phase - 1) * point[2, relay]))
                _place_bids(table, dual, phase, relay, point[phase, relay], scratch)
            _share_out(dual.bid[phase], scratch, softness, totals[phase], totals[2 + phase])
        for relay in range(alive.size):
            for row in range(3):
                if row < 2:
                    rise, low, high = budget[row] - totals[row, relay], 0.0, last_step
                else:
                    rise, low, high = totals[3, relay] - totals[2, relay], -300.0, 300.0
                if rise != 0.0:
                    factor = _SPEED_UP if (rise > 0.0) == (stride[row, relay] > 0.0) else -_SLOW_DOWN
                    stride[row, relay] = min(max(factor * stride[row, relay], -8.0), 8.0)
                    point[row, relay] = min(max(point[row, relay] + stride[row, relay], low), high)
