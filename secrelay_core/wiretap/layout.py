"""How one codeword lies across the channels of a hop.

Each level of each axis of each channel is a binary channel, used once for each symbol. Those that can be
demodulated at the same time share a polar code. That code is longer than one channel's, and so nearer
to capacity, but lasts the same number of symbols.
"""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from secrelay_core.support.arrays import Flags, Floats
from secrelay_core.wiretap.approximation import polarised
from secrelay_core.wiretap.leak_bound import learnt_at_most, level_distribution
from secrelay_core.wiretap.levels import level_quality
from secrelay_core.wiretap.modulation import axis_count, level_count

_LONGEST_COMPONENT = 2**17  # bits; the list decoder holds one component for each of its paths


class Axis(NamedTuple):
    """One axis of the constellation on a channel. Channels count from 0."""

    channel: int
    constellation: str


class BinaryChannel(NamedTuple):
    """One level of the axis that has this index."""

    axis: int
    level: int


class Layout(NamedTuple):
    """A codeword of ``length`` symbols on each channel, as component polar codes in decoding order."""

    length: int
    axes: tuple[Axis, ...]
    components: tuple[tuple[BinaryChannel, ...], ...]

    @property
    def bits(self) -> int:
        """How many bits a codeword has."""
        return self.length * sum(map(len, self.components))

    def spans(self) -> Iterator[tuple[tuple[BinaryChannel, ...], slice]]:
        """Each component, with its place among the codeword's bits."""
        start = 0
        for component in self.components:
            yield component, slice(start, start := start + self.length * len(component))

    def qualities(self, snr: Floats) -> Floats:
        """Every bit-channel's approximate quality for a receiver who has this SNR on each channel."""
        parts = ([_quality(self.axes, binary, snr) for binary in component] for component in self.components)
        return np.concatenate([polarised(np.array(part), self.length) for part in parts])

    def learnt(self, eve_snr: Floats, apart: Flags) -> Floats:
        """Bounds on what Eve learns of each bit-channel when told all earlier bits (``learnt_at_most``)."""
        parts = []
        for component, span in self.spans():
            levels = [(self.axes[axis], level) for axis, level in component]
            channels = [
                level_distribution(name, level, eve_snr[channel]) for (channel, name), level in levels
            ]
            parts.append(learnt_at_most(np.array(channels), self.length, apart[span]))
        return np.concatenate(parts)


@functools.lru_cache(maxsize=4096)
def _level_quality(constellation: str, level: int, snr: float) -> float:
    return float(level_quality(constellation, level, snr, for_eve=False))


def _quality(axes: Sequence[Axis], binary: BinaryChannel, snr: Floats) -> float:
    channel, constellation = axes[binary.axis]
    return _level_quality(constellation, binary.level, snr[channel])


def _bit_reversed(items: list[BinaryChannel]) -> list[BinaryChannel]:
    """The order in which the polar transform combines neighbours first."""
    return items if len(items) == 1 else _bit_reversed(items[::2]) + _bit_reversed(items[1::2])


def lay_out(constellations: dict[int, str], snr: Floats, length: int) -> Layout:
    """Group the binary channels of some channels, given the receiver's SNR on every channel.

    The axes' last levels are decoded together, as are the levels before those, and so on. Each such stage
    is sorted by quality, since like channels polarise best, and cut into powers of two, with the longest code
    on the best channels.
    """
    axes = tuple(
        Axis(channel, name) for channel, name in constellations.items() for _ in range(axis_count(name))
    )
    levels = [level_count(axis.constellation) for axis in axes]
    components = []
    for left in range(max(levels), 0, -1):
        stage = [BinaryChannel(axis, count - left) for axis, count in enumerate(levels) if count >= left]
        stage.sort(key=lambda binary: _quality(axes, binary, snr))
        while stage:
            size = min(1 << (len(stage).bit_length() - 1), _LONGEST_COMPONENT // length)
            components.append(tuple(_bit_reversed(stage[-size:])))
            stage = stage[:-size]
    return Layout(length, axes, tuple(components))
