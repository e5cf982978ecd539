"""Random fading: the factor of mean 1 by which each channel's power gain differs from the link's mean.

Draws are shaped (node, link, channel). Node 0 is Alice, whose link 0 goes to Eve. Node n is relay n, with
links from Alice, to Bob and to Eve. Each node has random streams of its own, so adding relays, channels or
antennas changes no earlier value.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammainccinv

from secrelay_core.model.scenario import Scenario
from secrelay_core.support.arrays import Floats
from secrelay_core.support.compiled import kernel
from secrelay_core.support.random_streams import random_words

Complexes = NDArray[np.complex128]

# With a delay spread, the correlation of two channels' power gains is too high by at most 1 / TAPS.
TAPS = 128

# The keys of a node's further streams. Its first stream, which has no key, gives Rayleigh power gains.
_PHASES, _TAPS, _MORE_ANTENNAS, _JAMMER_TO_RECEIVER, _JAMMER_TO_EVE = range(5)


def _uniform(seed: int, draw: int | Sequence[int], nodes: int, count: int, *key: int) -> Floats:
    """Numbers in (0, 1), shaped (node, count), or (draw, node, count) for several draws."""
    keys = np.empty((*np.shape(draw), nodes, 2 + len(key)), np.uint64)
    keys[..., 0], keys[..., 1], keys[..., 2:] = np.asarray(draw)[..., None], np.arange(nodes), key
    uniform: Floats = ((random_words(seed, keys, count) >> np.uint64(12)) + 0.5) * 2.0**-52
    return uniform


def rayleigh_draws(seed: int, draws: Sequence[int], relays: int, channels: int) -> Floats:
    """Unit exponentials shaped (draw, node, link, channel). A node's stream is read channel by channel."""
    uniform = _uniform(seed, draws, relays + 1, 3 * channels)
    return -np.log(uniform).reshape(-1, relays + 1, channels, 3).swapaxes(2, 3)


@functools.lru_cache(maxsize=16)
def rayleigh_fading(seed: int, draw: int, relays: int, channels: int) -> Floats:
    """One of :func:`rayleigh_draws`, read-only."""
    draws: Floats = rayleigh_draws(seed, [draw], relays, channels)[0]
    draws.flags.writeable = False
    return draws


def _gaussian(power: Floats, turns: Floats) -> Complexes:
    """Complex Gaussian numbers, from exponential powers and uniform phases."""
    return np.asarray(np.sqrt(power) * np.exp(2j * np.pi * turns))


@kernel
def _frequency_response(taps: Complexes, turn: Complexes, channels: int) -> Complexes:
    """Σ taps · turn^k for each link (row) and channel k. ``taps`` is overwritten."""
    response = np.zeros((taps.shape[0], channels), np.complex128)
    for link in range(taps.shape[0]):
        for channel in range(channels):
            total = 0j
            for tap in range(taps.shape[1]):
                total += taps[link, tap]
                taps[link, tap] *= turn[link, tap]
            response[link, channel] = total
    return response


def _from_taps(uniform: Floats, channels: int, spread: float) -> Complexes:
    """Unit Gaussian coefficients with an exponential delay profile. ``spread`` is channel width × τ.

    The profile is cut into slices of equal power, and each has one Gaussian tap at a random delay within
    it. So E[w_k · conj(w_l)] is 1 / (1 + j·2π·(k − l)·spread) exactly, however far apart k and l are.
    """
    power, turns, place = uniform.reshape(-1, 3, TAPS).transpose(1, 0, 2)
    delay = -np.log((np.arange(TAPS) + place) / TAPS)
    taps = _gaussian(-np.log(power) / TAPS, turns)
    response = _frequency_response(taps, np.exp(-2j * np.pi * spread * delay), channels)
    return response.reshape(len(uniform), -1, channels)


def scattered(seed: int, draw: int, relays: int, channels: int, spread: float | None) -> Complexes:
    """The scattered part w of each link's coefficients. With no spread, |w|² is the Rayleigh draw."""
    if spread is not None:
        return _from_taps(_uniform(seed, draw, relays + 1, 9 * TAPS, _TAPS), channels, spread)
    turns = _uniform(seed, draw, relays + 1, 3 * channels, _PHASES).reshape(-1, channels, 3)
    return _gaussian(rayleigh_fading(seed, draw, relays, channels), turns.transpose(0, 2, 1))


def _further_links(
    seed: int, draw: int, nodes: int, channels: int, spread: float | None, *key: int
) -> Complexes:
    """The same for one more link of each node, from the stream with that key, shaped (node, channel)."""
    uniform = _uniform(seed, draw, nodes, 2 * channels if spread is None else 3 * TAPS, *key)
    if spread is None:
        return _gaussian(-np.log(uniform[:, ::2]), uniform[:, 1::2])
    return _from_taps(uniform, channels, spread)[:, 0]


def _power_gain(w: Complexes, k_factor: float) -> Floats:
    return np.asarray(((math.sqrt(k_factor) + w.real) ** 2 + w.imag**2) / (k_factor + 1))


def _spread(scenario: Scenario) -> float | None:
    radio, delay_ns = scenario.radio, scenario.fading.delay_spread_ns
    return None if radio is None or delay_ns is None else 1e-6 * radio.channel_khz * delay_ns


@functools.lru_cache(maxsize=24)  # as many draws as the search for relay positions goes round
def _general_fading(
    seed: int, draw: int, relays: int, channels: int, spread: float | None, k_factor: float, antennas: int
) -> Floats:
    if k_factor == 0 and spread is None:
        faded = rayleigh_fading(seed, draw, relays, channels).copy()
    else:
        faded = _power_gain(scattered(seed, draw, relays, channels, spread), k_factor)
    for antenna in range(1, antennas):
        heard = _power_gain(
            _further_links(seed, draw, relays + 1, channels, spread, _MORE_ANTENNAS, antenna), k_factor
        )
        faded[0, 0] += heard[0]
        faded[1:, 2] += heard[1:]
    faded.flags.writeable = False
    return faded


def is_plain_rayleigh(scenario: Scenario) -> bool:
    """Whether :func:`link_fading` is just :func:`rayleigh_fading`."""
    one_antenna = scenario.eve.antennas == 1 or not scenario.knows_eve
    return one_antenna and scenario.fading.k_factor == 0 and scenario.fading.delay_spread_ns is None


def link_fading(scenario: Scenario, draw: int = 0, *, listening: bool = False) -> Floats:
    """One draw of every link's fading, read-only.

    The links to Eve are summed over her antennas when they will be used: with full CSI, or if ``listening``.
    """
    which = (scenario.seed, draw, scenario.relay_count, scenario.channel_count)
    if is_plain_rayleigh(scenario) and not listening:
        return rayleigh_fading(*which)
    antennas = scenario.eve.antennas if listening or scenario.knows_eve else 1
    return _general_fading(*which, _spread(scenario), scenario.fading.k_factor, antennas)


@functools.lru_cache(maxsize=64)
def _from_jammers(
    seed: int, draw: int, relays: int, channels: int, spread: float | None, k_factor: float, jammers: int
) -> Floats:
    which = (seed, draw, relays + 1, channels, spread, _JAMMER_TO_RECEIVER)
    return _power_gain(np.stack([_further_links(*which, jammer) for jammer in range(jammers)], 1), k_factor)


def jammer_fading(scenario: Scenario, draw: int) -> Floats:
    """The fading from each jammer to Bob and then each relay, shaped (receiver, jammer, channel)."""
    which = (scenario.seed, draw, scenario.relay_count, scenario.channel_count, _spread(scenario))
    return _from_jammers(*which, scenario.fading.k_factor, len(scenario.jammers))


def eve_coefficients(scenario: Scenario, draw: int) -> tuple[Complexes, Complexes]:
    """Eve's Rayleigh coefficients from the senders and from the jammers, shaped (node, channel, antenna)."""
    seed, relays, band = scenario.seed, scenario.relay_count, (scenario.channel_count, _spread(scenario))
    first, antennas = scattered(seed, draw, relays, *band), range(scenario.eve.antennas)
    senders = [_further_links(seed, draw, relays + 1, *band, _MORE_ANTENNAS, n) for n in antennas[1:]]
    jammers = [_further_links(seed, draw, len(scenario.jammers), *band, _JAMMER_TO_EVE, n) for n in antennas]
    return np.stack([np.r_[first[:1, 0], first[1:, 2]], *senders], axis=2), np.stack(jammers, axis=2)


@functools.lru_cache(maxsize=64)
def exceeded_fading(outage: float, antennas: int, k_factor: float) -> float:
    """The value q that the sum of ``antennas`` fading draws exceeds with probability ``outage``."""
    if k_factor == 0:
        return abs(math.log(outage)) if antennas == 1 else float(gammainccinv(antennas, outage))
    from scipy.stats import ncx2  # slow to import, and seldom needed

    # SciPy's search fails for a vanishing non-centrality, where the answer is Rayleigh's to nine digits.
    return float(ncx2.isf(outage, 2 * antennas, max(2 * antennas * k_factor, 1e-12))) / (2 * (k_factor + 1))
