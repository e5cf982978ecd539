"""The power that one switched-on channel takes at a price λ: the p that maximises r(p) − λp.

A channel's rate curve is cut into *arcs*, on each of which the slope crosses any price once at most.
The paper's penalty needs one arc. The dispersion penalty bends the curve upward in places, so its
curves are scanned for their concave stretches, and the best of those wins.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from secrelay_core.arrays import Floats
from secrelay_core.inner_loop import inlined_kernel, inner_kernel
from secrelay_core.link.rate_kernel import RateModel, rate_at

_ARC_FIELDS = ("gain", "eve_gain", "low", "high", "low_rate", "high_rate", "low_slope", "high_slope")
ARC = np.dtype([(name, np.float64) for name in _ARC_FIELDS])
Arcs: TypeAlias = NDArray[Any]

EXACT = 1e-5  # the last Newton step, relative to the power; the error left is about its square
USELESS_RATE = -1.0  # what a channel that can never carry a secret reports, so that nothing switches it on
_LEAST_SNR = 1e-12
_SCAN_RATIO = 1.15
_MOST_ARCS = 4


def find_arcs(model: RateModel, gain: Floats, eve_gain: Floats, budget: Floats) -> Arcs:
    """Arcs shaped (phase, relay, channel, arc). Spare arcs have a gain of zero."""
    arcs = np.zeros((*gain.shape, _MOST_ARCS if model.dispersion_weight > 0 else 1), dtype=ARC)
    _fill_arcs(model, gain, eve_gain, budget, arcs)
    return arcs


@inner_kernel
def _fill_arcs(model: RateModel, gains: Floats, eve_gains: Floats, budget: Floats, arcs: Arcs) -> None:
    for phase in range(2):
        for relay in range(gains.shape[1]):
            for channel in range(gains.shape[2]):
                gain, eve_gain = gains[phase, relay, channel], eve_gains[phase, relay, channel]
                if gain <= eve_gain or gain * budget[phase] < _LEAST_SNR:
                    continue
                top = min(budget[phase], model.saturation_snr / gain)
                if model.dispersion_weight > 0.0:
                    _scan(model, gain, eve_gain, top, arcs[phase, relay, channel])
                else:
                    _set_arc(model, gain, eve_gain, 0.0, top, arcs[phase, relay, channel, 0])


@inner_kernel
def _set_arc(model: RateModel, gain: float, eve_gain: float, low: float, high: float, arc: Any) -> None:
    arc["gain"], arc["eve_gain"], arc["low"], arc["high"] = gain, eve_gain, low, high
    arc["low_rate"], arc["low_slope"], _ = rate_at(model, gain, eve_gain, low)
    arc["high_rate"], arc["high_slope"], _ = rate_at(model, gain, eve_gain, high)


@inner_kernel
def _scan(model: RateModel, gain: float, eve_gain: float, top: float, arcs: Arcs) -> None:
    """Record the least power worth sending as an arc of no length, then each concave stretch."""
    # Below this SNR the penalty, which grows as a square root, exceeds the capacity.
    power = min(top, max(0.01 * min(model.dispersion_weight**2, 1.0), _LEAST_SNR) / gain)
    slope = rate_at(model, gain, eve_gain, power)[1]
    _set_arc(model, gain, eve_gain, power, power, arcs[0])
    count, concave, start = 1, False, power
    while power < top:
        following = min(top, power * _SCAN_RATIO)
        rate, following_slope, _ = rate_at(model, gain, eve_gain, following)
        if following_slope <= slope and (concave or slope > 0.0):
            if not concave and count < arcs.size:
                count, start = count + 1, power
            concave = True
            _set_arc(model, gain, eve_gain, start, following, arcs[count - 1])
        else:
            concave = False
            if count == 1 and rate <= 0.0:
                _set_arc(model, gain, eve_gain, following, following, arcs[0])
        power, slope = following, following_slope
    if not concave and slope > 0.0:
        _set_arc(
            model, gain, eve_gain, top if count < arcs.size else start, top, arcs[min(count, arcs.size - 1)]
        )


@inlined_kernel
def _on_arc(model: RateModel, arc: Any, price: float, guess: float, tolerance: float) -> tuple[float, float]:
    """Newton's method on the slope, falling back on bisection (at the kink that θ < 1 makes, say)."""
    low, high, gain = arc["low"], arc["high"], arc["gain"]
    if arc["low_slope"] <= price or low == high:
        return low, arc["low_rate"]
    if arc["high_slope"] >= price and arc["high_slope"] > 0.0:
        return high, arc["high_rate"]
    power = guess if low < guess < high else min(low + 1.0 / gain, 0.5 * (low + high))
    rate, last_step = 0.0, math.inf
    for _ in range(200):
        rate, slope, curvature = rate_at(model, gain, arc["eve_gain"], power)
        if slope > price:
            low = power
        else:
            high = power
        step = (price - slope) / curvature
        if slope > 0.5 * price > 0.0:
            step *= min(slope / price, 4.0)  # 1/slope is nearly linear in power, so step on that
        inside = curvature < 0.0 and low <= power + step <= high
        if inside and abs(step) <= tolerance * power:
            return power + step, rate + step * (slope + 0.5 * curvature * step)
        if high - low <= tolerance * tolerance * high:
            break
        if not inside or abs(step) > 0.9 * abs(last_step):
            wide = gain * high > 4.0 * (1.0 + gain * low)
            step = (math.sqrt((low + 1.0 / gain) * high) if wide else 0.5 * (low + high)) - power
        power, last_step = power + step, step
    return power, rate


@inlined_kernel
def respond(
    model: RateModel, arcs: Arcs, channel: int, price: float, guess: float, tolerance: float
) -> tuple[float, float]:
    """The best power for a switched-on channel, and its unclipped rate. ``arcs`` is (channel, arc)."""
    best_power, best_rate = 0.0, USELESS_RATE
    for index in range(arcs.shape[1]):
        arc = arcs[channel, index]
        if arc["gain"] == 0.0:
            break
        power, rate = _on_arc(model, arc, price, guess, tolerance)
        if index == 0 or rate - price * power > best_rate - price * best_power:
            best_power, best_rate = power, rate
    return best_power, best_rate


@inner_kernel
def highest_price(arcs: Arcs, channel: int) -> float:
    """A price above which the channel is not worth any power."""
    price = 0.0
    for index in range(arcs.shape[1]):
        price = max(price, arcs[channel, index]["low_slope"])
    return price
