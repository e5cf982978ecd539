"""An upper bound on what Eve learns of each bit-channel, by density evolution.

What she knows of a bit is described by the distribution of its squared soft bit. Each step of the polar
transform maps two such distributions to two others, exactly. To keep them small, every value is then split
between its two neighbours on a grid, in the shares that keep its mean. The split channel is *less noisy*
than the true one, and stays so through the transform, so its information can only be too high.
"""

import functools
import math
from typing import NamedTuple

import numpy as np
from scipy.special import xlog1py

from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel
from secrelay_core.wiretap.modulation import soft_bit_distribution

_POINTS = 16
_SOFT = np.sin(np.linspace(0, math.pi / 2, _POINTS))
_PAIRS = _POINTS * (_POINTS + 1) // 2
# A rougher bound will do for a subcode if Eve learns less than the first, or misses less than the second.
_LITTLE_BITS, _MISSED_BITS = 0.01, 0.4


def information_in(soft: Floats) -> Floats:
    """1 − h((1 − soft) / 2): how many bits are known of a uniform bit that has this soft value."""
    return np.asarray((xlog1py(1 + soft, soft) + xlog1py(1 - soft, -soft)) / (2 * math.log(2)))


@kernel
def _on_grid(soft: Floats, chance: Floats) -> Floats:
    """The distribution on the grid of some soft bits that have these chances."""
    shares = np.zeros(_POINTS)
    for i in range(len(soft)):
        below = 0
        for point in range(1, _POINTS - 1):
            below += _SOFT[point] <= abs(soft[i])
        low, high = _SOFT[below] ** 2, _SOFT[below + 1] ** 2
        upper = min(max((soft[i] ** 2 - low) / (high - low), 0.0), 1.0)
        shares[below] += chance[i] * (1 - upper)
        shares[below + 1] += chance[i] * upper
    return shares


class _Tables(NamedTuple):
    """The information at each grid point, and the share of each point that a pair of points leads to."""

    information: Floats
    outcomes: Floats


@functools.cache
def _tables() -> _Tables:
    outcomes = []
    for first, second in zip(*(_SOFT[index] for index in np.tril_indices(_POINTS)), strict=True):
        signed = np.array([second, -second])
        agreement = 1 + first * signed
        of_sum = _on_grid(np.array([first * second]), np.ones(1))
        of_both = _on_grid((first + signed) / np.maximum(agreement, 1e-300), agreement / 2)
        outcomes.append(np.concatenate([of_sum, of_both]))
    return _Tables(information_in(_SOFT), np.array(outcomes).T.copy())


@functools.lru_cache(maxsize=4096)
def level_distribution(constellation: str, level: int, snr: float) -> Floats:
    """What is known of one level's bit at a symbol SNR, when the lower levels are known."""
    return _on_grid(*soft_bit_distribution(constellation, level, snr))


@functools.partial(kernel, fastmath=True)  # which lets the sums be vectorised
def _step(outcomes: Floats, known: Floats, first: int, second: int, chance: Floats) -> None:
    """Replace two rows of ``known`` by what is known of their sum, and of the second given that sum."""
    pair = 0
    for i in range(_POINTS):
        for j in range(i):
            chance[np.uint64(pair + j)] = (
                known[first, i] * known[second, j] + known[first, j] * known[second, i]
            )
        chance[pair + i] = known[first, i] * known[second, i]
        pair += i + 1
    for point in range(2 * _POINTS):
        share = 1e-100  # smaller numbers would be slow to compute with
        for pair in range(_PAIRS):
            share += chance[pair] * outcomes[point, pair]
        known[first if point < _POINTS else second, point % _POINTS] = share


@inlined_kernel
def _as_erasures(square: float, learnt: Floats, start: int, size: int) -> None:
    """Bound a subcode by the erasure channel, which is the least noisy with this mean squared soft bit."""
    learnt[start], count = square, 1
    while count < size:
        for i in range(count - 1, -1, -1):
            one = max(learnt[start + i], 1e-100)
            learnt[start + 2 * i], learnt[start + 2 * i + 1] = one * one, one * (2 - one)
        count *= 2


@kernel
def _evolve(tables: _Tables, channels: Floats, borders: Ints, learnt: Floats) -> None:
    chance, half = np.empty(_PAIRS), len(channels) // 2
    while half:
        for row in range(len(channels)):
            if not row & half:
                _step(tables.outcomes, channels, row, row + half, chance)
        half //= 2
    length, stack = len(learnt) // len(channels), np.empty((64, _POINTS))
    for row in range(len(channels)):
        for point in range(_POINTS):
            stack[0, point] = channels[row, point]
        top, bit, size = 0, row * length, length
        while top >= 0:  # the subcode of ``size`` bits at ``bit`` is on top, and later ones lie under it
            each = square = 0.0
            for point in range(_POINTS):
                each += stack[top, point] * tables.information[point]
                square += stack[top, point] * _SOFT[point] ** 2
            if borders[bit + size - 1] == borders[bit]:
                learnt[bit : bit + size] = each
            elif size * (1 - each) < _MISSED_BITS:
                learnt[bit : bit + size] = 1.0
            elif size * each < _LITTLE_BITS:
                _as_erasures(square, learnt, bit, size)
                learnt[bit + size - 1] = size * each  # which is what all its bits have together
            else:
                for point in range(_POINTS):
                    stack[top + 1, point] = stack[top, point]
                _step(tables.outcomes, stack, top + 1, top, chance)
                top, size = top + 1, size // 2
                continue
            top, bit = top - 1, bit + size
            size = bit & -bit


def learnt_at_most(channels: Floats, length: int, apart: Flags) -> Floats:
    """Bounds on the bit-channels' information, for a code that uses each of some channels ``length`` times.

    ``channels`` are rows from ``level_distribution``. ``apart`` marks the bit-channels that must be told from
    the one before. Over a run of others only the sum is bounded, which is quicker.
    """
    learnt = np.empty(len(channels) * length)
    _evolve(_tables(), channels.copy(), apart.cumsum(), learnt)
    return learnt
