"""Constellations as the code uses them: independent axes, whose label bits are decoded level by level.

Square QAM has two axes, each an amplitude alphabet. PSK has one, which for 8-PSK lies in the plane. A
point's label is its number along the axis, and level 0 is the label's lowest bit (natural labelling).
"""

import functools
import math

import numpy as np

from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.support.arrays import Bits, Floats
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel

_RUN = 256  # symbols that are demodulated together
_MOST_DECAY = 50.0  # a point less likely than this changes no soft bit


def axis_count(constellation: str) -> int:
    """How many independent axes a symbol has."""
    return 2 if CONSTELLATIONS[constellation].family == "qam" else 1


def level_count(constellation: str) -> int:
    """How many bits label a point on one axis."""
    return round(CONSTELLATIONS[constellation].bits) // axis_count(constellation)


@functools.cache
def axis_points(constellation: str) -> Floats:
    """One axis's points by label, shaped (point, real dimension), for symbols of unit energy."""
    points = CONSTELLATIONS[constellation].points[: 2 ** level_count(constellation)]
    if axis_count(constellation) == 2:
        return np.column_stack([points.imag])
    return np.column_stack([points.real] if len(points) == 2 else [points.real, points.imag])


def through_noise(points: Floats, labels: Bits, random: np.random.Generator) -> Floats:
    """What is received, shaped (codeword, symbol, real dimension). The complex noise has unit power."""
    received = random.normal(scale=math.sqrt(0.5), size=(*labels.shape, points.shape[1]))
    received += points.take(labels, axis=0)
    return received


@inlined_kernel
def _decay(exponent: float) -> float:
    """exp(−exponent) to nine digits. Unlike the library's it vectorises, which halves a listener's time."""
    small, series = min(exponent, _MOST_DECAY) * (-1 / 128), 1.0
    for term in range(10, 0, -1):
        series = 1.0 + series * (small * (1 / term))
    for _ in range(7):
        series *= series
    return series


@functools.partial(kernel, fastmath=True)
def demodulate(received: Floats, points: Floats, level: int, labels: Bits) -> Floats:
    """The soft bits of one level, given the lower levels' bits in ``labels``, and with its shape."""
    count, plane = len(points) >> level, points.shape[1] - 1
    heard, known, soft = received.reshape(-1, plane + 1), labels.ravel(), np.empty(labels.size)
    distance, least, chance = np.empty((count, _RUN)), np.empty(_RUN), np.empty((2, _RUN))
    for start in range(0, len(soft), _RUN):
        run = min(_RUN, len(soft) - start)
        least[:], chance[:] = 1e300, 0.0
        for i in range(count):
            for j in range(run):
                symbol = np.uint64(start + j)
                point = np.uint64((known[symbol] & ((1 << level) - 1)) + (i << level))
                across, up = heard[symbol, 0] - points[point, 0], heard[symbol, plane] - points[point, plane]
                distance[i, j] = across * across + plane * up * up
                least[j] = min(least[j], distance[i, j])
        for i in range(count):
            for j in range(run):
                chance[i & 1, j] += _decay(distance[i, j] - least[j])
        for j in range(run):
            zero, one = chance[0, j], chance[1, j]
            soft[np.uint64(start + j)] = min(max((zero - one) / (zero + one), -1.0), 1.0)
    return soft.reshape(labels.shape)


@functools.cache
def noise_grid(dimensions: int) -> tuple[Floats, Floats]:
    """Values of the noise, shaped (value, real dimension), and their weights in an integral over it."""
    steps = np.linspace(-6, 6, 49 if dimensions == 1 else 37)
    noise = np.stack(np.meshgrid(*[steps] * dimensions), axis=-1).reshape(-1, dimensions)
    noise = noise[(noise**2).sum(axis=1) <= steps[-1] ** 2]
    weight = np.exp(-(noise**2).sum(axis=1))
    return noise, weight / weight.sum()


@functools.cache
def _integration_points(constellation: str, level: int) -> tuple[Floats, Floats, Floats]:
    """Every pair of a point sent and a value of the noise, shaped (1, pair, dimension), and its weight."""
    # The lower bits only shift or turn the points that remain. By symmetry, all bits so far can be zeros.
    points = axis_points(constellation)
    sent = points[:: 2 << level] if axis_count(constellation) == 2 else points[:1]  # PSK's points are alike
    noise, weight = noise_grid(points.shape[1])
    count = len(sent)
    return (
        sent.repeat(len(noise), axis=0)[None],
        np.tile(noise, (1, count, 1)),
        np.tile(weight / count, count),
    )


def soft_bit_distribution(constellation: str, level: int, snr: float) -> tuple[Floats, Floats]:
    """The soft bits that one level can have when the lower levels are known, and their chances."""
    (sent, noise, weight), amplitude = _integration_points(constellation, level), math.sqrt(snr)
    zeros = np.zeros((1, len(weight)), np.uint8)
    return demodulate(amplitude * sent + noise, amplitude * axis_points(constellation), level, zeros)[
        0
    ], weight
