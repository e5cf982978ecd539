"""The Lagrangian dual of the allocation problem: a weight and a price for every hop.

With weights w that sum to 1 over a relay's two hops and prices λ ≥ 0, a link's *utility* is w · φ(λ).
No allocation beats ½ (Σ w·λ·P + each channel's highest utility). This module looks for the weights and
prices that make that least. Any values give a valid bound, so the search is free to be approximate.
"""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.price_table import PriceTable
from secrelay_core.support.arrays import Floats, Ints
from secrelay_core.support.inner_loop import inlined_kernel, inner_kernel

_ROUNDS = 150
_FIRST_SOFTNESS, _LAST_SOFTNESS = 0.7, 0.005  # as a share of a channel's highest weighted rate
_SPEED_UP, _SLOW_DOWN = 1.2, 0.7
_LONGEST_STRIDE = (8.0, 8.0, 0.5)  # for each row of the point. Larger ones make weights oscillate.


class Dual(NamedTuple):
    """The hops' weights and prices behind the dual bound, and each link's utility at them.

    ``weight`` and ``price`` are (phase, relay); ``utility`` is (phase, relay, channel), from the table.
    """

    weight: Floats
    price: Floats
    utility: Floats


class _Descent(NamedTuple):
    """The search's state. It copies two steps out of the table, so that loops over channels vectorise."""

    point: Floats  # ([phase 1's place on its price grid, phase 2's, log odds of phase 1's weight], relay)
    stride: Floats  # the last change of ``point``
    step: Ints  # (phase, relay): the step that is copied
    column: Floats  # (phase, relay, [power, rate], [at the step, rise to the next], channel)
    sums: Floats  # (2, channel): scratch
    totals: Floats  # (phase, [power, rate], relay)


def solve_dual(table: PriceTable, budget: Floats) -> Dual:
    """Move each price toward spending its budget, and each weight toward its relay's weaker hop."""
    _, relays, channels, steps = table.power.shape
    dual = Dual(np.zeros((2, relays)), np.zeros((2, relays)), np.zeros((2, relays, channels)))
    descent = _Descent(
        point=np.array([[steps / 2] * relays] * 2 + [[0.0] * relays]),
        stride=np.array([[steps / 16] * relays] * 2 + [[0.3] * relays]),
        step=np.full((2, relays), -1),
        column=np.empty((2, relays, 2, 2, channels)),
        sums=np.empty((2, channels)),
        totals=np.empty((2, 2, relays)),
    )
    _descend(table, budget, dual, descent)
    return dual


@inlined_kernel
def _update_utilities(table: PriceTable, dual: Dual, descent: _Descent, phase: int, relay: int) -> None:
    """Interpolate one hop's price and utilities, and update each channel's highest utility and rate."""
    column, sums, utility = descent.column[phase, relay], descent.sums, dual.utility[phase, relay]
    step = min(int(descent.point[phase, relay]), table.price.shape[2] - 2)
    if step != descent.step[phase, relay]:
        descent.step[phase, relay] = step
        for row in range(2):
            values = table.rate[phase, relay] if row else table.power[phase, relay]
            for channel in range(utility.size):
                column[row, 0, channel] = values[channel, step]
                column[row, 1, channel] = values[channel, step + 1] - values[channel, step]
    after, prices = descent.point[phase, relay] - step, table.price[phase, relay]
    price = dual.price[phase, relay] = (1.0 - after) * prices[step] + after * prices[step + 1]
    weight = dual.weight[phase, relay]
    for channel in range(utility.size):
        weighted_rate = weight * (column[1, 0, channel] + after * column[1, 1, channel])
        utility[channel] = weighted_rate - weight * price * (
            column[0, 0, channel] + after * column[0, 1, channel]
        )
        sums[0, channel], sums[1, channel] = (
            max(sums[0, channel], utility[channel]),
            max(sums[1, channel], weighted_rate),
        )


@inlined_kernel
def _share_channels(utility: Floats, descent: _Descent, phase: int, softness: float) -> None:
    """Total each hop's power and rate when every channel is shared by the links of near-highest utility."""
    relays, channels = utility.shape
    least, total = descent.sums[0], descent.sums[1]
    for channel in range(channels):
        least[channel] -= softness * total[channel]
        total[channel] = max(-least[channel], 0.0)
    for relay in range(relays):
        for channel in range(channels):
            total[channel] += max(utility[relay, channel] - least[channel], 0.0)
    for relay in range(relays):
        column, spent, carried = descent.column[phase, relay], 0.0, 0.0
        after = descent.point[phase, relay] - descent.step[phase, relay]
        for channel in range(channels):
            if utility[relay, channel] > least[channel]:
                share = (utility[relay, channel] - least[channel]) / total[channel]
                spent += share * (column[0, 0, channel] + after * column[0, 1, channel])
                carried += share * (column[1, 0, channel] + after * column[1, 1, channel])
        descent.totals[phase, 0, relay], descent.totals[phase, 1, relay] = spent, carried


@inlined_kernel
def _move(descent: _Descent, row: int, relay: int, rise: float, low: float, high: float) -> None:
    """A stride grows while its direction holds, and shrinks when it turns."""
    if rise != 0.0:
        stride = descent.stride[row, relay]
        stride *= _SPEED_UP if (rise > 0.0) == (stride > 0.0) else -_SLOW_DOWN
        stride = descent.stride[row, relay] = min(max(stride, -_LONGEST_STRIDE[row]), _LONGEST_STRIDE[row])
        descent.point[row, relay] = min(max(descent.point[row, relay] + stride, low), high)


@inner_kernel
def _descend(table: PriceTable, budget: Floats, dual: Dual, descent: _Descent) -> None:
    """Resilient gradient descent: only signs count, so the scale of gains and budgets does not matter."""
    _, relays, channels, steps = table.power.shape
    for turn in range(_ROUNDS):
        softness = _FIRST_SOFTNESS * (_LAST_SOFTNESS / _FIRST_SOFTNESS) ** (turn / (_ROUNDS - 1))
        for relay in range(relays):
            # A relay with a dead hop carries nothing, and keeps two weights of zero.
            if min(table.price[0, relay, 0], table.price[1, relay, 0]) > 0.0:
                odds = math.exp(descent.point[2, relay])
                dual.weight[0, relay], dual.weight[1, relay] = odds / (1.0 + odds), 1.0 / (1.0 + odds)
        for phase in range(2):
            for channel in range(channels):
                descent.sums[0, channel] = descent.sums[1, channel] = 0.0
            for relay in range(relays):
                _update_utilities(table, dual, descent, phase, relay)
            _share_channels(dual.utility[phase], descent, phase, softness)
        for relay in range(relays):
            totals = descent.totals[:, :, relay]
            for row in range(3):
                if row < 2:
                    rise, low, high = budget[row] - totals[row, 0], 0.0, steps - 1.0
                else:
                    rise, low, high = totals[1, 1] - totals[0, 1], -math.inf, math.inf
                _move(descent, row, relay, rise, low, high)
