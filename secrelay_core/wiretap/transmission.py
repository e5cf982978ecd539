"""A message's way from Alice, through the relays, to Bob."""

import enum
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from secrelay_core.model import limits
from secrelay_core.support.arrays import Bits, Ints
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.wiretap.code import Code
from secrelay_core.wiretap.construction import HopCode
from secrelay_core.wiretap.crc import check_bits
from secrelay_core.wiretap.hop import Reception, batches, encode
from secrelay_core.wiretap.reliability import LIST_SIZES


class Purpose(enum.IntEnum):
    """Each use of chance has a stream of its own, so that none disturbs another."""

    PLACEMENT = 0
    HOP = 1
    EVE_NOISE = 2
    EVE_COINS = 3
    PUBLIC = 4


def random_stream(seed: int, purpose: Purpose, hop: HopCode | None = None) -> np.random.Generator:
    """The random numbers for one purpose, on one hop."""
    key = (purpose, hop.phase, hop.relay) if hop else (purpose,)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def random_bits(random: np.random.Generator, *shape: int) -> Bits:
    """Fair coin tosses."""
    return random.integers(0, 2, shape, dtype=np.uint8)


class OnAir(NamedTuple):
    """What one hop sent: its share of every block before whitening, and the labels of the points."""

    hop: HopCode
    payload: Bits
    labels: Bits
    failed_codewords: int


@dataclass(frozen=True, eq=False)
class Transmission:
    """A message that has been sent. ``received`` is what Bob decoded.

    ``on_air`` has the two hops of each of the code's routes. A block's *payload* is the message bits of
    all routes side by side. The message fills the ``places`` of each, and padding fills the rest.
    """

    code: Code
    message: bytes
    seed: int
    blocks: int
    places: Ints
    on_air: tuple[tuple[OnAir, OnAir], ...]
    received: bytes

    @property
    def codewords(self) -> int:
        """How many codewords were sent, over both hops."""
        return self.blocks * len(self.code.hops)

    @property
    def arrival_chance(self) -> float:
        """The least chance that Bob gets the whole message, given that each codeword fails within κ."""
        return (1 - self.code.scenario.error_rate) ** self.codewords

    @property
    def failed_codewords(self) -> int:
        """How many of them a relay or Bob decoded wrongly."""
        return sum(sent.failed_codewords for route in self.on_air for sent in route)


def message_in(payload: Bits, places: Ints, size: int) -> bytes:
    """The message of ``size`` bytes that some blocks' payloads hold."""
    return np.packbits(payload[:, places].ravel()[: 8 * size]).tobytes()


def by_route(code: Code, payload: Bits) -> list[Bits]:
    """Each route's share of some blocks' payloads."""
    return np.split(payload, np.cumsum([len(first.message) for first, _ in code.routes])[:-1], axis=1)


def checked_message(message: object) -> bytes:
    """The message as bytes, if it is bytes of an allowed size."""
    if not isinstance(message, bytes | bytearray | memoryview):
        hint = " Encode text first, as in text.encode()." if isinstance(message, str) else ""
        raise InputError(f"must be bytes, not {quoted(message)}.{hint}", "message")
    data = bytes(message)
    if len(data) > limits.MESSAGE_BYTES:
        raise InputError(f"has {len(data):,} bytes, and the limit is {limits.MESSAGE_BYTES:,}.", "message")
    return data


def transmit(
    code: Code, message: bytes, seed: int = 0, *, most_bits: int = limits.SENT_BITS, dry: bool = False
) -> Transmission:
    """Send a message through simulated noise. One that needs over ``most_bits`` coded bits is refused.

    A ``dry`` run only lays the message out in blocks, which is all that a map of the leak needs.
    """
    if code.reason:
        raise InputError(code.reason)
    bits = np.unpackbits(np.frombuffer(checked_message(message), dtype=np.uint8))
    blocks = max(1, -(-len(bits) // code.capacity))
    if blocks * code.coded_bits > most_bits:
        most = most_bits // code.coded_bits * code.capacity // 8
        problem = f"has {len(message):,} bytes, and at this code's rate the simulation takes up to {most:,}."
        raise InputError(problem, "message")

    random = random_stream(seed, Purpose.PLACEMENT)
    places = _places(code, -(-len(bits) // blocks), random)
    if dry:
        return Transmission(code, bytes(message), seed, blocks, places, (), b"")
    payload = random_bits(random, blocks, code.capacity)
    if code.ordinary:
        payload[:] = 0
    filled = payload[:, places].ravel()
    filled[: len(bits)] = bits
    payload[:, places] = filled.reshape(blocks, len(places))

    on_air, decoded = [], []
    for (first, second), share in zip(code.routes, by_route(code, payload), strict=True):
        from_alice, at_relay = _send_over(first, share, seed)
        from_relay, at_bob = _send_over(second, at_relay, seed)
        on_air.append((from_alice, from_relay))
        decoded.append(at_bob)
    received = message_in(np.hstack(decoded), places, len(message))
    return Transmission(code, bytes(message), seed, blocks, places, tuple(on_air), received)


def _places(code: Code, count: int, random: np.random.Generator) -> Ints:
    """The public choice of where ``count`` message bits go in a block's payload.

    A wiretap code draws them evenly, and pads with secret random bits. A message that fills a part of the
    block then has no more than that part of the block's leak. An ordinary code takes the most reliable.
    """
    if not code.ordinary:
        return random.permutation(code.capacity)[:count]
    rank = np.concatenate([np.linspace(0, 1, len(first.message)) for first, _ in code.routes])
    return random.permutation(np.argsort(rank, kind="stable")[:count])


def public_bits(hop: HopCode, codewords: int, seed: int) -> Bits:
    """What everyone knows of a hop's inputs: the frozen bits, and those that whiten the message and CRC."""
    bits = random_bits(random_stream(seed, Purpose.PUBLIC, hop), codewords, hop.layout.bits)
    bits *= hop.counted
    return bits


def with_payload(hop: HopCode, public: Bits, payload: Bits) -> Bits:
    """The inputs that carry a payload and its CRC, with zeros in place of the random bits."""
    inputs = public.copy()
    inputs[:, hop.message] ^= payload
    inputs[:, hop.check] ^= check_bits(payload, len(hop.check))
    return inputs


def _decoded(hop: HopCode, reception: Reception, public: Bits) -> Bits:
    """Each codeword's payload: the likeliest that passes the CRC, from the shortest list that has one."""
    payload = np.empty((len(public), len(hop.message)), dtype=np.uint8)
    unsolved, frozen_bits = np.arange(len(public)), public * hop.frozen
    for most in LIST_SIZES:
        codeword, inputs, _ = reception.decode(unsolved, hop.frozen, frozen_bits, most)
        inputs ^= public[codeword]
        found = inputs.take(hop.message, axis=1)
        passes = (check_bits(found, len(hop.check)) == inputs[:, hop.check]).all(axis=1)
        order = np.lexsort((~passes, codeword))
        best = order[np.diff(codeword, prepend=-1) > 0]
        payload[unsolved], unsolved = found[best], unsolved[~passes[best]]
        if not len(unsolved):
            break
    return payload


def _send_over(hop: HopCode, payload: Bits, seed: int) -> tuple[OnAir, Bits]:
    """Encode with fresh random and public bits. Returns also what the receiver decodes."""
    random, layout = random_stream(seed, Purpose.HOP, hop), hop.layout
    public, is_random = public_bits(hop, len(payload), seed), ~hop.counted
    labels, decoded = [], np.empty_like(payload)
    for batch in batches(layout, len(payload)):
        inputs = with_payload(hop, public[batch], payload[batch])
        labels.append(encode(layout, inputs | random_bits(random, *inputs.shape) * is_random))
        decoded[batch] = _decoded(hop, Reception(layout, labels[-1], hop.snr, random), public[batch])
    failed = int((decoded != payload).any(axis=1).sum())
    return OnAir(hop, payload, np.concatenate(labels, axis=1), failed), decoded
