"""What Eve makes of a transmission: her best guess, and the bound on what she can learn."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from secrelay_core.support.arrays import Floats
from secrelay_core.wiretap.hop import batches, encode, listen, signs
from secrelay_core.wiretap.polar import information_sum
from secrelay_core.wiretap.transmission import (
    OnAir,
    Purpose,
    Transmission,
    message_in,
    random_bits,
    random_stream,
)

# The leak is a mean over blocks. More are simulated, if need be, until they hold this many coded bits.
_SIMULATED_BITS = 2**20
_QUICKLY_SIMULATED_BITS = 2**17


class Overheard(NamedTuple):
    """Eve's best guess of the message, and the bound on what she learns as a share of it."""

    guess: bytes
    leak: float

    @property
    def leak_bits(self) -> float:
        """The same bound, in bits of the whole message."""
        return self.leak * 8 * len(self.guess)


def overhear(transmission: Transmission, eve_gain: Floats | None = None, *, quick: bool = False) -> Overheard:
    """Listen to both hops with these gains, shaped (phase, relay, channel), or with the planned ones.

    Eve is told all earlier bits of a codeword when she guesses each one. Her noise depends only on the
    transmission's seed. ``quick`` gives the same guess, and a rougher leak.
    """
    code, seed = transmission.code, transmission.seed
    gain = code.eve_gain if eve_gain is None else eve_gain
    simulated = _QUICKLY_SIMULATED_BITS if quick else _SIMULATED_BITS
    extra = max(0, math.ceil(simulated / code.coded_bits) - transmission.blocks)
    coins = random_stream(seed, Purpose.EVE_COINS)
    guesses, learnt = [], []
    for route in transmission.on_air:
        (first, first_learnt), (second, second_learnt) = (_hear(sent, gain, seed, extra) for sent in route)
        soft = first + second  # which has the sign of the sum of the two log-likelihood ratios
        guesses.append(np.where(soft == 0, random_bits(coins, *soft.shape), soft < 0))
        learnt.append(np.asarray(first_learnt + second_learnt))
    guess = message_in(np.hstack(guesses), transmission.places, len(transmission.message))
    return Overheard(guess, float(share_of_message(transmission, learnt)))


def _hear(sent: OnAir, gain: Floats, seed: int, extra: int) -> tuple[Floats, float]:
    """Eve's soft bits of a hop's payload, and the mean of Σ c_i over its codewords and ``extra`` more."""
    hop, layout, counted = sent.hop, sent.hop.layout, sent.hop.counted
    snr, random = gain[hop.phase, hop.relay] * hop.power, random_stream(seed, Purpose.EVE_NOISE, hop)
    soft, learnt = np.empty(sent.payload.shape), 0.0
    for batch in batches(layout, len(soft)):
        agreement = listen(layout, np.ascontiguousarray(sent.labels[:, batch]), snr, random)
        soft[batch] = agreement[:, hop.message] * signs(sent.payload[batch])
        learnt += information_sum(agreement, counted)
    for batch in batches(layout, extra):
        labels = encode(layout, random_bits(random, batch.stop - batch.start, layout.bits))
        learnt += information_sum(listen(layout, labels, snr, random), counted)
    return soft, learnt / (len(soft) + extra)


def share_of_message(transmission: Transmission, learnt: Sequence[Floats]) -> Floats:
    """Turn each route's bound, in bits a block, into a share of the message.

    A route cannot leak more than it carries. A wiretap code's secret padding takes its part of the leak.
    An ordinary code's padding is public, so all of the leak is counted against the message.
    """
    code = transmission.code
    carried = np.array([len(first.message) for first, _ in code.routes])
    total = float(code.capacity)
    if code.ordinary:
        routes = np.searchsorted(carried.cumsum(), transmission.places, side="right")
        carried = np.bincount(routes, minlength=len(carried))
        total = max(8 * len(transmission.message), 1) / transmission.blocks
    leaked = sum(np.minimum(bits, most) for bits, most in zip(learnt, carried, strict=True))
    return np.asarray(np.clip(leaked / total, 0.0, 1.0))
