"""A quick estimate of the leak for a listener at many positions."""

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.model.geometry import senders
from secrelay_core.propagation.cancelling import jammed_fading
from secrelay_core.propagation.channel import listener_fading
from secrelay_core.propagation.fading import eve_coefficients
from secrelay_core.propagation.hearing import hearing_of, with_boost
from secrelay_core.support.arrays import Floats
from secrelay_core.wiretap.construction import HopCode
from secrelay_core.wiretap.eavesdropping import share_of_message
from secrelay_core.wiretap.listener import boost_factor
from secrelay_core.wiretap.transmission import Transmission

# Eve's total SNR on a hop over the receiver's, in dB. Steps are halved twice where the leak rises.
_RELATIVE_DB = (-60, -45, -35, *range(-25, 11, 5), 20, 40)
_SLIGHT = 2e-3  # of the message
_LINKS_AT_ONCE = 2**18  # places × channels, which bounds the memory


class _HopCurve(NamedTuple):
    """ln of the bits that a codeword leaks, against ln of the mean gain from its sender (0 is Alice)."""

    hop: HopCode
    sender: int
    log_gain: Floats
    log_learnt: Floats


def _information(snr: Floats, symbols: Floats) -> Floats:
    """ln of about how much is heard over the last axis's channels, which have so many symbols each."""
    return np.asarray(np.log(np.log1p(snr * (symbols - 1) / (symbols + snr)).sum(axis=-1) + 1e-300))


class LeakMap:
    """The leak of one transmission, interpolated from its bound at a few gains.

    A listener's fading is the same wherever she stands, so each hop's leak depends only on her mean gain
    from its sender. That curve is tabulated once, here, and any grid is then looked up. Jammers weaken each
    channel differently, so with them she is given the mean gain at which she would hear as much in all.
    A scenario with explicit gains has no positions, and is refused.
    """

    def __init__(self, transmission: Transmission) -> None:
        self._transmission, self._scenario = transmission, transmission.code.scenario
        self._fading = listener_fading(self._scenario)
        self._curves = [[self._curve(hop) for hop in route] for route in transmission.code.routes]

    def _curve(self, hop: HopCode) -> _HopCurve:
        sender = hop.relay + 1 if hop.phase else 0
        unit_snr = self._fading[sender] * hop.power
        level, most = hop.snr.sum() / unit_snr.sum(), len(hop.message)
        learnt: dict[float, float] = {}

        def add(decibels: float) -> float:
            return learnt.setdefault(decibels, hop.leak_bits(10 ** (decibels / 10) * level * unit_snr))

        for decibels in _RELATIVE_DB:
            if add(decibels) >= most:  # she can learn no more than that
                break
        for _ in range(2):
            for low, high in itertools.pairwise(sorted(learnt)):
                if learnt[high] > max(_SLIGHT * most, 1.5 * learnt[low]) and learnt[low] < most:
                    add((low + high) / 2)
        steps, bits = np.array(sorted(learnt.items())).T
        return _HopCurve(hop, sender, np.log(10 ** (steps / 10) * level), np.log(bits))

    def _log_gain_when_jammed(self, curve: _HopCurve, gain: Floats, jamming: Floats) -> Floats:
        names = dict(curve.hop.layout.axes)
        used, symbols = list(names), np.array([2.0 ** CONSTELLATIONS[name].bits for name in names.values()])
        from_senders, from_jammers = eve_coefficients(self._scenario, 0)
        links = from_senders[curve.sender, used], np.ascontiguousarray(from_jammers[:, used])
        power, step = curve.hop.power[used], max(_LINKS_AT_ONCE // len(used), 1)
        heard = np.empty(len(gain))
        for rows in (slice(first, first + step) for first in range(0, len(gain), step)):
            heard[rows] = _information(
                gain[rows, None] * jammed_fading(*links, jamming[rows]) * power, symbols
            )
        unjammed = _information(
            np.exp(curve.log_gain)[:, None] * self._fading[curve.sender, used] * power, symbols
        )
        return np.asarray(np.interp(heard, unjammed, curve.log_gain))

    def at(self, x: ArrayLike, y: ArrayLike, boost_db: float = 0.0) -> Floats:
        """The leak, as a share of the message, at positions whose coordinates broadcast together."""
        hearing = hearing_of(with_boost(self._scenario, 10 * np.log10(boost_factor(boost_db))))
        grid = np.stack(np.broadcast_arrays(x, y), axis=-1, dtype=np.float64)
        points, places = grid.reshape(-1, 2), senders(self._scenario.layout)
        heard = {curve.sender for route in self._curves for curve in route}
        gains = {sender: hearing.scale * hearing.medium.gain(places[sender], points) for sender in heard}
        jamming = hearing.jamming(points) if hearing.jammers else None

        def learnt(curve: _HopCurve) -> Floats:
            gain = gains[curve.sender]
            log_gain = np.log(gain) if jamming is None else self._log_gain_when_jammed(curve, gain, jamming)
            return np.reshape(np.exp(np.interp(log_gain, curve.log_gain, curve.log_learnt)), grid.shape[:-1])

        routes = [learnt(first) + learnt(second) for first, second in self._curves]
        return share_of_message(self._transmission, routes)
