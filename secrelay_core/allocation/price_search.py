"""The search for the price at which a hop's channels spend its budget, or carry a target rate."""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.lanes import LANE, LANES, Lanes, evaluate_lanes, start_lane, step_lane
from secrelay_core.allocation.response import EXACT, at_an_end, best_on_segments
from secrelay_core.allocation.segments import Segments
from secrelay_core.link.rate_kernel import RateModel, rate_at
from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel, inner_kernel

TIGHT = 1e-10
_SWITCH_WIDTH = 1e-3  # in ln λ: how closely to locate a price at which a channel switches on


class Hop(NamedTuple):
    """One relay's channels in one phase, with its budget and the rate to trim it to.

    ``segments`` is (channel, segment) for all channels; ``channels`` lists those that it may use.
    """

    model: RateModel
    segments: Segments
    channels: Ints
    budget: float
    target: float


@inner_kernel
def channel_response(hop: Hop, index: int, price: float, guess: float) -> tuple[float, float]:
    """A channel's best power and rate, leaving out a scanned curve's first segment, which carries nothing."""
    first = np.int64(hop.segments.shape[1] > 1)
    return best_on_segments(hop.model, hop.segments, hop.channels[index], first, price, guess, EXACT)


@inner_kernel
def total_rate(hop: Hop, power: Floats) -> float:
    """The hop's rate at these powers."""
    total = 0.0
    for index in range(power.size):
        segment = hop.segments[hop.channels[index], 0]
        total += max(rate_at(hop.model, segment["gain"], segment["eve_gain"], power[index])[0], 0.0)
    return total


@inlined_kernel
def _responses(hop: Hop, allowed: Flags, price: float, power: Floats, rate: Floats, lanes: Lanes) -> None:
    """:func:`channel_response` of every allowed channel, starting from ``power``, and zero for the others."""
    for first in range(0, power.size, LANES):
        busy = 0
        for index in range(first, min(first + LANES, power.size)):
            segment = hop.segments[hop.channels[index], 0]
            ended, end, end_rate = at_an_end(segment, price)
            if not allowed[index] or segment["gain"] == 0.0:
                power[index], rate[index] = 0.0, 0.0
            elif hop.segments.shape[1] > 1:
                power[index], rate[index] = channel_response(hop, index, price, power[index])
            elif ended:
                power[index], rate[index] = end, end_rate
            else:
                start_lane(lanes[busy], segment, power[index])
                lanes[busy]["channel"], busy = index, busy + 1
        while busy:
            evaluate_lanes(hop.model, lanes[:busy])
            for place in range(busy - 1, -1, -1):
                lane = lanes[place]
                if step_lane(lane, price, EXACT):
                    power[lane["channel"]], rate[lane["channel"]], busy = (
                        lane["power"],
                        lane["rate"],
                        busy - 1,
                    )
                    lanes[place] = lanes[busy]


@inner_kernel
def _demand(
    hop: Hop, allowed: Flags, forced: np.bool_, price: float, power: Floats, scratch: tuple[Floats, Lanes]
) -> tuple[float, int]:
    """Update ``power`` for a price. Returns how far it overshoots the budget or target, and the count on."""
    rate, lanes = scratch
    _responses(hop, allowed, price, power, rate, lanes)
    spent, carried, count = 0.0, 0.0, 0
    for index in range(power.size):
        if not forced and rate[index] <= price * power[index]:
            power[index], rate[index] = 0.0, 0.0
        spent, carried, count = (
            spent + power[index],
            carried + max(rate[index], 0.0),
            count + (power[index] > 0.0),
        )
    return max(spent / hop.budget, carried / hop.target) - 1.0, count


@inner_kernel
def _interpolate(hop: Hop, under: Floats, over: Floats, power: Floats) -> None:
    """Go from ``under`` toward ``over`` as far as the budget allows and the target needs."""
    spent, extra = 0.0, 0.0
    for index in range(power.size):
        spent, extra = spent + under[index], extra + over[index] - under[index]
    low, high = 0.0, max(0.0, min(1.0, (hop.budget - spent) / extra)) if extra > 0.0 else 1.0
    low_miss, high_miss = total_rate(hop, under) - hop.target, math.inf
    share = high
    for attempt in range(100):
        for index in range(power.size):
            power[index] = under[index] + share * (over[index] - under[index])
        miss = total_rate(hop, power) - hop.target
        if (attempt == 0 and miss < 0.0) or abs(miss) <= 1e-13 * hop.target or high - low < 1e-15 * high:
            return
        if miss < 0.0:
            low, low_miss = share, miss
        else:
            high, high_miss = share, miss
        fraction = 0.5 if attempt % 3 == 2 else max(0.0, low_miss / (low_miss - high_miss))
        share = low + fraction * (high - low)


@kernel
def search_price(
    hop: Hop, allowed: Flags, forced: np.bool_, start: float, power: Floats
) -> tuple[float, bool]:
    """Search the price, from ``start``, and write the powers. Returns the price and whether they are final.

    Unless the allowed channels are ``forced`` on, each is on only while its rate exceeds λ · power.
    The search stops early, not final, if the limit falls inside the jump that a channel makes as it switches.
    """
    under, over = np.zeros(power.size), np.zeros(power.size)
    scratch = (np.empty(power.size), np.empty(LANES, LANE))
    if _demand(hop, allowed, forced, 0.0, over, scratch)[0] <= 0.0:
        _interpolate(hop, under, over, power)
        return 0.0, True
    may_jump = not forced and (hop.model.fixed_penalty > 0.0 or hop.model.penalty_varies)
    # Regula falsi (the Illinois kind) on ln λ, once steps of growing length have bracketed it.
    low, high, low_excess, high_excess, low_count, high_count = -math.inf, math.inf, 0.0, 0.0, 0, 0
    level, stride, last_excess, final = math.log(start), 0.1 if forced else 1.0, 0.0, True
    for _ in range(200):
        excess, count = _demand(hop, allowed, forced, math.exp(level), power, scratch)
        weight = 0.5 if excess * last_excess > 0.0 else 1.0
        if excess > 0.0:
            low, low_excess, low_count, high_excess = level, excess, count, high_excess * weight
        else:
            high, high_excess, high_count, low_excess = level, excess, count, low_excess * weight
        for index in range(power.size):
            (over if excess > 0.0 else under)[index] = power[index]
        if abs(excess) < TIGHT or high - low < 1e-13 or stride > 400.0:
            break
        if may_jump and high - low < _SWITCH_WIDTH and low_count != high_count:
            level, final = low, False
            break
        if math.isinf(high - low):
            level, stride = level + math.copysign(stride, excess), 2.0 * stride
        else:
            fraction = low_excess / (low_excess - high_excess)
            level = low + (high - low) * (fraction if low_excess < 8.0 else 0.5)
        last_excess = excess
    _interpolate(hop, under, over, power)
    return math.exp(level), final
