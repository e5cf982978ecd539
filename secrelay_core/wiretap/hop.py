"""Codewords on one hop: encoding them, decoding them from noise, and listening to them as Eve does.

``inputs`` are the polar encoders' input bits, shaped (codeword, bit). ``labels`` are the points sent,
shaped (axis, codeword, symbol). ``snr`` has an entry for each channel.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from secrelay_core.support.arrays import Bits, Flags, Floats, Ints
from secrelay_core.wiretap import list_decoder, polar
from secrelay_core.wiretap.layout import BinaryChannel, Layout
from secrelay_core.wiretap.modulation import axis_points, demodulate, through_noise

_BATCH_BITS = 2**18


def batches(layout: Layout, codewords: int) -> list[slice]:
    """Groups of codewords, small enough that their soft bits take little memory."""
    size = max(1, _BATCH_BITS // layout.bits)
    return [slice(start, min(start + size, codewords)) for start in range(0, codewords, size)]


class Candidates(NamedTuple):
    """A list decoder's last paths, best first for each codeword: their codewords, inputs and scores."""

    codeword: Ints
    inputs: Bits
    score: Floats


class Reception:
    """Codewords as one listener receives them, through noise."""

    def __init__(self, layout: Layout, labels: Bits, snr: Floats, random: np.random.Generator) -> None:
        self._layout = layout
        self._points = [axis_points(name) * math.sqrt(snr[channel]) for channel, name in layout.axes]
        self.received = [through_noise(*axis, random) for axis in zip(self._points, labels, strict=True)]

    def soft_bits(self, component: tuple[BinaryChannel, ...], codewords: Ints | slice, known: Bits) -> Floats:
        """A component's soft bits in some codewords, given the lower levels in the labels ``known``."""
        soft = [
            demodulate(self.received[axis][codewords], self._points[axis], level, known[axis])
            for axis, level in component
        ]
        return np.concatenate(soft, axis=1)

    def point_chances(self) -> list[Floats]:
        """For each axis, how likely each point is to have been sent, shaped (codeword, symbol, point)."""
        gaps = (heard[:, :, None] - points for heard, points in zip(self.received, self._points, strict=True))
        return [softmax(-(gap**2).sum(axis=-1), axis=-1) for gap in gaps]

    def decode(self, codewords: Ints, frozen: Flags, public: Bits, most: int) -> Candidates:
        """Decode some of the codewords level by level, with one list of up to ``most`` paths for each.

        ``public`` has a row for every codeword, which holds its frozen bits, and zeros.
        """
        layout = self._layout
        labels, score = _blank_labels(layout, len(codewords)), np.zeros(len(codewords))
        for component, span in layout.spans():
            shift = polar.transformed(public[codewords, span])  # taking it off leaves frozen bits of zero
            soft = self.soft_bits(component, codewords, labels) * signs(shift)
            words, score, parent = list_decoder.decode(soft, score, codewords, frozen[span], most)
            if most > 1:
                codewords, labels, shift = codewords[parent], labels.take(parent, axis=1), shift[parent]
            _add_to_labels(labels, component, words ^ shift)
        inputs = [polar.transformed(_words_in(labels, component)) for component in layout.components]
        return Candidates(codewords, np.hstack(inputs), score)


def _words_in(labels: Bits, component: tuple[BinaryChannel, ...]) -> Bits:
    return np.hstack([labels[axis] >> level & 1 for axis, level in component])


def _blank_labels(layout: Layout, codewords: int) -> Bits:
    return np.zeros((len(layout.axes), codewords, layout.length), dtype=np.uint8)


def _add_to_labels(labels: Bits, component: tuple[BinaryChannel, ...], words: Bits) -> None:
    for (axis, level), bits in zip(component, np.split(words, len(component), axis=1), strict=True):
        labels[axis] |= bits << level


def encode(layout: Layout, inputs: Bits) -> Bits:
    """The labels of the points to send."""
    labels = _blank_labels(layout, len(inputs))
    for component, span in layout.spans():
        _add_to_labels(labels, component, polar.transformed(inputs[:, span]))
    return labels


def listen(layout: Layout, labels: Bits, snr: Floats, random: np.random.Generator) -> Floats:
    """Add noise, and find each input bit's agreement (see ``polar.decode_with_genie``)."""
    reception, agreements = Reception(layout, labels, snr, random), []
    for component in layout.components:
        agreement = reception.soft_bits(component, slice(None), labels)
        agreement *= 1 - 2 * _words_in(labels, component).view(np.int8)
        polar.decode_with_genie(agreement)
        agreements.append(agreement)
    return np.hstack(agreements)


def signs(bits: Bits) -> Floats:
    """+1 for each 0, and −1 for each 1."""
    return 1.0 - 2.0 * bits
