"""The concave segments of a channel's rate curve: the intervals of power where r(p) − λp can peak.

On a segment the slope crosses any price once at most. The paper's penalty needs one segment. A penalty
that depends on the SNR makes the curve convex in places, so such curves are scanned. Their first segment
is the single point at which the rate turns positive, and the others are the concave intervals and the
upper ends of the convex ones.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from secrelay_core.allocation.relay_blocks import relay_blocks
from secrelay_core.link.rate_kernel import RateModel, rate_at
from secrelay_core.support.arrays import Floats
from secrelay_core.support.inner_loop import inner_kernel

_FIELDS = ("gain", "eve_gain", "low", "high", "low_rate", "high_rate", "low_slope", "high_slope")
SEGMENT = np.dtype([(name, np.float64) for name in _FIELDS])
Segments: TypeAlias = NDArray[Any]

LEAST_SNR = 1e-12  # a link with less at the full budget is dead
_SCAN_RATIO, _SCAN_PRECISION = 1.15, 1e-11
_MOST_SEGMENTS = 6
# How a curve looks at a power. Under θ < 1 it has a corner where the code rate starts or stops capping it.
_FALLING, _BELOW_ZERO, _CONCAVE, _CONVEX, _CONVEX_CAPPED = range(5)


def empty_segments(model: RateModel, shape: tuple[int, ...]) -> Segments:
    """Room for the segments of gains of this shape. Unused segments have a gain of zero."""
    return np.zeros((*shape, _MOST_SEGMENTS if model.penalty_varies else 1), dtype=SEGMENT)


def concave_segments(model: RateModel, gain: Floats, eve_gain: Floats, budget: Floats) -> Segments:
    """Every link's segments, shaped (phase, relay, channel, segment)."""
    segments = empty_segments(model, gain.shape)
    for relays in relay_blocks(gain.shape):
        fill_segments(model, gain, eve_gain, budget, segments, relays)
    return segments


@inner_kernel
def fill_segments(
    model: RateModel,
    gains: Floats,
    eve_gains: Floats,
    budget: Floats,
    segments: Segments,
    relays: tuple[int, int],
) -> None:
    """Write the segments of a range of relays."""
    for phase in range(2):
        for relay in range(*relays):
            for channel in range(gains.shape[2]):
                gain, eve_gain = gains[phase, relay, channel], eve_gains[phase, relay, channel]
                if gain <= eve_gain or gain * budget[phase] < LEAST_SNR:
                    continue
                top = min(budget[phase], model.saturation_snr / gain)
                if model.penalty_varies:
                    _scan(model, gain, eve_gain, top, segments[phase, relay, channel])
                else:
                    # The peak comes long before Eve saturates. There both slopes are the spline's noise.
                    top = min(top, 0.5 * model.saturation_snr / eve_gain)
                    _set_segment(model, gain, eve_gain, 0.0, top, segments[phase, relay, channel, 0])


@inner_kernel
def _set_segment(
    model: RateModel, gain: float, eve_gain: float, low: float, high: float, segment: Any
) -> None:
    segment["gain"], segment["eve_gain"], segment["low"], segment["high"] = gain, eve_gain, low, high
    segment["low_rate"], segment["low_slope"], _ = rate_at(model, gain, eve_gain, low)
    segment["high_rate"], segment["high_slope"], _ = rate_at(model, gain, eve_gain, high)


@inner_kernel
def _shape(model: RateModel, gain: float, eve_gain: float, power: float) -> int:
    rate, slope, curvature = rate_at(model, gain, eve_gain, power)
    if slope <= 0.0:
        return _FALLING
    if rate <= 0.0:
        return _BELOW_ZERO
    if curvature < 0.0:
        return _CONCAVE
    return _CONVEX if rate < rate_at(model, gain, 0.0, power)[0] else _CONVEX_CAPPED


@inner_kernel
def _shape_change(
    model: RateModel, gain: float, eve_gain: float, low: float, top: float
) -> tuple[float, float]:
    """The powers just before and just after the curve changes the shape that it has at ``low``."""
    shape, high = _shape(model, gain, eve_gain, low), math.inf
    while low < top and high - low > _SCAN_PRECISION * low:
        probe = min(low * _SCAN_RATIO, 0.5 * (low + high), top)
        if _shape(model, gain, eve_gain, probe) == shape:
            low = probe
        else:
            high = probe
    return low, high


@inner_kernel
def _scan(model: RateModel, gain: float, eve_gain: float, top: float, segments: Segments) -> None:
    """Record each concave interval whole. On a convex one only the ends can be best."""
    # Below this SNR the penalty, which grows as a square root, exceeds the capacity.
    start = min(top, max(0.01 * min(model.dispersion_weight**2, 1.0), LEAST_SNR) / gain)
    count, highest, last_end = 0, 0.0, -math.inf
    while start <= top:
        shape = _shape(model, gain, eve_gain, start)
        end, following = _shape_change(model, gain, eve_gain, start, top)
        rate = rate_at(model, gain, eve_gain, end)[0]
        if shape >= _CONCAVE and rate > highest:
            if count == 0:
                _set_segment(model, gain, eve_gain, start, start, segments[0])
            low = start if shape == _CONCAVE else end
            if count == segments.size or (
                shape == _CONCAVE and start - last_end < 2 * _SCAN_PRECISION * start
            ):
                low = segments[count - 1]["low"]
            else:
                count = max(count, 1) + 1
            _set_segment(model, gain, eve_gain, low, end, segments[count - 1])
            highest, last_end = rate, end
        start = following
