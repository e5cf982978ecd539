"""The quality of one level of a constellation, where the Gaussian approximation starts from.

A level is not BPSK in Gaussian noise, so a stand-in can match only one of its properties. The receiver's
matches the Bhattacharyya parameter, which governs errors. Eve's matches the mean squared soft bit, which
governs what is learnt of a nearly hidden bit.
"""

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from secrelay_core.support.arrays import Floats
from secrelay_core.wiretap.approximation import quality_with_loss
from secrelay_core.wiretap.modulation import axis_points, noise_grid

_LOG_SNR = np.arange(-9.0, 11.0, 0.25)
_LARGEST_INTEGRATED_SNR = 16.0  # of a stand-in; the errors of a better one lie beyond the noise grid


class _Table(NamedTuple):
    log_snr: Floats
    receiver: Floats
    eve: Floats


@functools.cache
def _table(constellation: str, level: int) -> _Table:
    # The lower bits only shift or turn the points that remain, so take them to be zero.
    points = axis_points(constellation)[:: 2**level]
    noise, weight = noise_grid(points.shape[1])
    gaps = points[::2, None] - points  # by symmetry, only the points whose bit is 0 need be sent
    squares, products = (gaps**2).sum(axis=2)[:, :, None], gaps @ noise.T
    stand_ins, losses = [], []
    for snr in np.exp(_LOG_SNR):
        metric = -snr * squares - 2 * math.sqrt(snr) * products
        llr = np.logaddexp.reduce(metric[:, ::2], axis=1) - np.logaddexp.reduce(metric[:, 1::2], axis=1)
        stand_in = -math.log((1 / np.cosh(llr / 2)).mean(axis=0) @ weight)
        if stand_in > _LARGEST_INTEGRATED_SNR:
            break
        stand_ins.append(max(stand_in, 1e-13))
        losses.append(-math.log(max((np.tanh(llr / 2) ** 2).mean(axis=0) @ weight, 1e-13)))
    return _Table(_LOG_SNR[: len(losses)], np.log(stand_ins), quality_with_loss(np.log(losses)))


def level_quality(constellation: str, level: int, snr: ArrayLike, *, for_eve: bool) -> Floats:
    """The quality of one level's binary channel at a symbol SNR, when the lower levels are known."""
    table = _table(constellation, level)
    log_snr = np.log(np.maximum(snr, 1e-300))
    # Beyond the table, the stand-in's SNR is in proportion to the symbol's.
    beyond = np.minimum(log_snr - table.log_snr[0], 0) + np.maximum(log_snr - table.log_snr[-1], 0)
    return np.asarray(np.interp(log_snr, table.log_snr, table.eve if for_eve else table.receiver) + beyond)
