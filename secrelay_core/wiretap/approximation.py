"""The Gaussian approximation, which predicts the quality of every bit-channel without simulation.

Each binary channel is replaced by BPSK in Gaussian noise. Its *quality* is ln(Es/N0) of that stand-in.
Two observations of one bit add their SNRs. The sum of two bits multiplies their mean squared soft bits.
"""

import functools
import math
from typing import NamedTuple

import numpy as np
from scipy.special import erfc

from secrelay_core.support.arrays import Floats
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel
from secrelay_core.wiretap.leak_bound import information_in

_WORST, _BEST, _STEP = -30.0, 6.0, 0.05  # past both ends a bit-channel is as good as useless, or perfect
_QUALITY = np.linspace(_WORST, _BEST, round((_BEST - _WORST) / _STEP) + 1)


class _Bpsk(NamedTuple):
    """At each of ``_QUALITY``: ln(−ln E[soft²]), which falls, and ln of the mutual information."""

    log_loss: Floats
    log_information: Floats


@functools.cache
def _bpsk() -> _Bpsk:
    snr = np.exp(_QUALITY)[:, None]
    noise = np.arange(-160, 161) / 20
    soft = np.tanh(2 * snr + 2 * np.sqrt(snr) * noise)
    weight = np.exp(-(noise**2)) / np.exp(-(noise**2)).sum()
    # Where the soft bit is nearly certain, 1 − E[soft²] is integrated by itself, around LLR = 0.
    half_llr = np.arange(-300, 301) / 10
    density = np.exp(-((half_llr - 2 * snr) ** 2) / (4 * snr)) / np.sqrt(4 * np.pi * snr)
    doubt = np.minimum(density @ np.cosh(half_llr) ** -2 / 10, 0.5)
    loss = np.where(_QUALITY < 0, -np.log(soft**2 @ weight), -np.log1p(-doubt))
    return _Bpsk(np.log(loss), np.log(information_in(soft) @ weight))


def quality_with_loss(log_loss: Floats) -> Floats:
    """The quality of the stand-in that has this ln(−ln E[soft²])."""
    return np.interp(-log_loss, -_bpsk().log_loss, _QUALITY)


def _quality_of_sum(first: Floats, second: Floats) -> Floats:
    """The quality with which the sum of two bits is known."""
    log_loss = _bpsk().log_loss
    both = np.logaddexp(np.interp(first, _QUALITY, log_loss), np.interp(second, _QUALITY, log_loss))
    worse = np.minimum(first, second)
    return np.where(worse < _BEST, quality_with_loss(both), worse)


@functools.cache
def _fall_of_like_sum() -> Floats:
    """How far the quality of the sum of two like bits is below that of each."""
    return _QUALITY - _quality_of_sum(_QUALITY, _QUALITY)


@inlined_kernel
def _interpolated(table: Floats, quality: float) -> float:
    """Interpolate a table over ``_QUALITY``. Its even steps spare the search that ``np.interp`` makes."""
    place = (min(max(quality, _WORST), _BEST) - _WORST) * (1 / _STEP)
    index = min(int(place), len(table) - 2)
    return float(table[index] + (place - index) * (table[index + 1] - table[index]))


@kernel
def _look_up(table: Floats, quality: Floats) -> Floats:
    found = np.empty(len(quality))
    for i in range(len(quality)):
        found[i] = _interpolated(table, quality[i])
    return found


@kernel
def _polarise_like_channels(fall: Floats, quality: Floats, count: int) -> None:
    """Split the first ``count`` qualities, again and again, into a worse and a better, to fill the array."""
    while count < len(quality):
        for i in range(count - 1, -1, -1):
            one = quality[i]
            quality[2 * i], quality[2 * i + 1] = one - _interpolated(fall, one), one + math.log(2)
        count *= 2


def polarised(quality: Floats, length: int) -> Floats:
    """The bit-channels' qualities, in decoding order, of a code over several binary channels.

    ``quality`` has one entry for each binary channel (a power of two), and each is used ``length`` times.
    """
    count, quality = len(quality), quality[None, :]
    while half := quality.shape[1] // 2:
        first, second = quality[:, :half], quality[:, half:]
        quality = np.hstack([_quality_of_sum(first, second), np.logaddexp(first, second)]).reshape(-1, half)
    bit_channels = np.empty(count * length)
    bit_channels[:count] = quality.ravel()
    _polarise_like_channels(_fall_of_like_sum(), bit_channels, count)
    return bit_channels


def error_probability(quality: Floats) -> Floats:
    """The chance of guessing a bit wrongly when all earlier bits are right."""
    return np.exp(_look_up(np.log(erfc(np.exp(_QUALITY / 2)) / 2), quality))


def information(quality: Floats) -> Floats:
    """How much is learnt of a bit, in bits, when all earlier bits are known."""
    return np.exp(_look_up(_bpsk().log_information, quality))
