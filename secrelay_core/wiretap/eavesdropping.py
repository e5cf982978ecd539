"""What Eve makes of a transmission: her best guess, and the bound on what she can learn."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from secrelay_core.support.arrays import Floats
from secrelay_core.wiretap.hop import batches, listen, signs
from secrelay_core.wiretap.transmission import (
    OnAir,
    Purpose,
    Transmission,
    message_in,
    random_bits,
    random_stream,
)


class Overheard(NamedTuple):
    """Eve's best guess of the message, and the bound on what she learns as a share of it."""

    guess: bytes
    leak: float

    @property
    def leak_bits(self) -> float:
        """The same bound, in bits of the whole message."""
        return self.leak * 8 * len(self.guess)


def overhear(transmission: Transmission, eve_gain: Floats | None = None) -> Overheard:
    """Listen to both hops with these gains, shaped (phase, relay, channel), or with the planned ones.

    Eve is told all earlier bits of a codeword when she guesses each one. Her noise depends only on the
    transmission's seed, and the bound does not depend on her noise.
    """
    code, seed = transmission.code, transmission.seed
    gain = code.eve_gain if eve_gain is None else eve_gain
    coins = random_stream(seed, Purpose.EVE_COINS)
    guesses, learnt = [], []
    for route in transmission.on_air:
        # The sum of two soft bits has the sign of the sum of their log-likelihood ratios.
        first, second = (_hear(sent, sent.hop.snr_at(gain), seed) for sent in route)
        soft = first + second
        guesses.append(np.where(soft == 0, random_bits(coins, *soft.shape), soft < 0))
        learnt.append(np.asarray(sum(sent.hop.leak_bits(sent.hop.snr_at(gain)) for sent in route)))
    guess = message_in(np.hstack(guesses), transmission.places, len(transmission.message))
    return Overheard(guess, float(share_of_message(transmission, learnt)))


def _hear(sent: OnAir, snr: Floats, seed: int) -> Floats:
    """Eve's soft bits of a hop's payload."""
    hop, random = sent.hop, random_stream(seed, Purpose.EVE_NOISE, sent.hop)
    soft = np.empty(sent.payload.shape)
    for batch in batches(hop.layout, len(soft)):
        agreement = listen(hop.layout, np.ascontiguousarray(sent.labels[:, batch]), snr, random)
        soft[batch] = agreement[:, hop.message] * signs(sent.payload[batch])
    return soft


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
