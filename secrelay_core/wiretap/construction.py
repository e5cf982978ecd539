"""Which bit-channels of a hop's codeword carry the message and its CRC, which are random and which frozen."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.wiretap.approximation import error_probability
from secrelay_core.wiretap.layout import Layout, lay_out
from secrelay_core.wiretap.reliability import usable_counts
from secrelay_core.wiretap.signals import Signals, Targets


@dataclass(frozen=True, eq=False)
class HopCode:
    """The code of one relay in one phase (both from 0).

    ``power`` and ``snr`` (the receiver's) have an entry for every channel of the scenario. ``message`` and
    ``check`` list the bit-channels of the message and of its CRC, and ``frozen`` marks the public ones. The
    rest are random.
    """

    phase: int
    relay: int
    layout: Layout
    power: Floats
    snr: Floats
    message: Ints
    check: Ints
    frozen: Flags

    @functools.cached_property
    def counted(self) -> Flags:
        """The bit-channels whose information Eve's bound sums: all but the random ones."""
        counted = self.frozen.copy()
        counted[self.message] = counted[self.check] = True
        return counted

    def snr_at(self, gain: Floats) -> Floats:
        """The SNR on each channel for a listener with these gains, shaped (phase, relay, channel)."""
        return np.asarray(gain[self.phase, self.relay] * self.power)

    def leak_bits(self, eve_snr: Floats) -> float:
        """The bound on what an Eve with this SNR on each channel learns from one codeword."""
        counted = self.counted
        return float(self.layout.learnt(eve_snr, np.diff(counted, prepend=False))[counted].sum())


class _Option(NamedTuple):
    """What one length of CRC allows.

    ``secure`` has the bit-channels that are reliable enough, with those that Eve knows least of first.
    ``leak`` has the bound, in bits, for a message of 0, 1, 2, … bits.
    """

    crc_length: int
    secure: Ints
    leak: Floats


class Ranking(NamedTuple):
    """A hop's bit-channels, before the other hop has settled the size of the message.

    ``reliable`` has the most reliable first. ``sizes`` lists, rising, the sizes that keep within the leak.
    """

    layout: Layout
    power: Floats
    snr: Floats
    reliable: Ints
    options: tuple[_Option, ...]
    sizes: Ints

    @property
    def most(self) -> int:
        """The largest message that keeps within the leak."""
        return int(self.sizes.max(initial=0))

    @property
    def ordinary_size(self) -> int:
        """The largest message that the receiver can decode, if it need not be hidden."""
        return max(len(option.leak) for option in self.options) - 1

    def wiretap_code(self, phase: int, relay: int, size: int) -> HopCode:
        """The code that leaks least: the message is on the most secure bit-channels, and then its CRC."""
        crc_length, secure, _ = min(self._options_for(size), key=lambda option: option.leak[size])
        message, check = np.sort(secure[:size]), secure[size : size + crc_length]
        return HopCode(phase, relay, self.layout, self.power, self.snr, message, check, self._all_but(secure))

    def ordinary_code(self, phase: int, relay: int, size: int) -> HopCode:
        """The code with the message and its CRC on the most reliable bit-channels, and no random bits."""
        used = self.reliable[: size + self._options_for(size)[0].crc_length]
        message, check = used[:size], used[size:]
        return HopCode(phase, relay, self.layout, self.power, self.snr, message, check, self._all_but(used))

    def _options_for(self, size: int) -> list[_Option]:
        return [option for option in self.options if size < len(option.leak)]

    def _all_but(self, positions: Ints) -> Flags:
        others = np.ones(self.layout.bits, dtype=np.bool_)
        others[positions] = False
        return others


def ranked(targets: Targets, gain: Floats, eve_gain: Floats, signals: Signals) -> Ranking:
    """Rank the bit-channels of a hop that sends these signals."""
    snr = gain * signals.power
    layout = lay_out(signals.constellations, snr, targets.length)
    quality = layout.qualities(snr)
    reliable = np.argsort(-quality)
    errors = error_probability(quality[reliable])
    learnt = layout.learnt(eve_gain * signals.power, np.ones(layout.bits, dtype=np.bool_))[reliable]
    by_secrecy = np.argsort(learnt)

    options, fits = [], np.zeros(layout.bits + 1, dtype=np.bool_)
    for crc_length, count in usable_counts(errors, targets.error_rate).items():
        secure = by_secrecy[by_secrecy < count]
        leak = np.append(learnt[count:].sum(), learnt[secure]).cumsum()[crc_length:]
        options.append(_Option(crc_length, reliable[secure], leak))
        fits[: len(leak)] |= leak <= targets.leak * np.arange(len(leak))
    return Ranking(layout, signals.power, snr, reliable, tuple(options), np.flatnonzero(fits))
