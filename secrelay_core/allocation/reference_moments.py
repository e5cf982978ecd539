"""The checker's own mutual information and dispersion, integrated afresh at every SNR.

The solvers read both from splines. Nothing here comes from that code, not even the constellations' points.
The information density of input x and output y is log2 p(y | x) / p(y), and C and V are its mean and its
variance. The integrals are sums over a grid of outputs, with noise of variance ½ on each axis.
"""

import math

import numpy as np

from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.support.arrays import Floats

_GRID_STEP = 0.125
_NOISE_REACH = 6.5  # the noise passes this with a probability of 4e-20
_CERTAIN_DISTANCE = 13.0  # points this far apart are never confused, to the same probability


def moments(constellation: str, snr: Floats) -> tuple[Floats, Floats]:
    """C in bits and V in bits², for each complex symbol, at each linear SNR."""
    row = CONSTELLATIONS[constellation]
    if row.family == "gaussian":
        return np.log1p(snr) / math.log(2), -np.expm1(-2 * np.log1p(snr)) / math.log(2) ** 2
    integrate = {"qam": _square_qam, "psk": _psk}[row.family]
    distinct, place = np.unique(snr, return_inverse=True)
    table = np.array([integrate(row.order, each) for each in distinct.tolist()]).reshape(-1, 2)
    return table[place, 0], table[place, 1]


def _grid(reach: float) -> Floats:
    """The midpoints of equal steps from zero to ``reach``."""
    return (np.arange(math.ceil(reach / _GRID_STEP)) + 0.5) * _GRID_STEP


def _mean_and_variance(density: Floats, weight: Floats) -> tuple[float, float]:
    total = weight.sum()
    mean = np.einsum("ij,ij", weight, density) / total
    return float(mean), float(np.einsum("ij,ij", weight, (density - mean) ** 2) / total)


def _square_qam(order: int, snr: float) -> tuple[float, float]:
    """The capacity and the dispersion of square QAM.

    Its two axes are independent and alike. Each is symmetric, so positive outputs are enough.
    """
    side, distance = math.isqrt(order), math.sqrt(6 * snr / (order - 1))
    if distance > _CERTAIN_DISTANCE:
        return math.log2(order), 0.0
    levels = distance * (np.arange(side) - (side - 1) / 2)
    log_likelihood = -np.minimum((_grid(levels[-1] + _NOISE_REACH) - levels[:, None]) ** 2, 200.0)
    likelihood = np.exp(log_likelihood)
    density = (log_likelihood - np.log(likelihood.sum(axis=0) / side)) / math.log(2)
    mean, variance = _mean_and_variance(density, likelihood)
    return 2 * mean, 2 * variance


def _psk(order: int, snr: float) -> tuple[float, float]:
    """The capacity and the dispersion of PSK.

    All points are alike, so the one on the real axis is sent. The upper half of the plane is enough.
    """
    radius = math.sqrt(snr)
    if 2 * radius * math.sin(math.pi / order) > _CERTAIN_DISTANCE:
        return math.log2(order), 0.0
    angles, up = 2 * np.pi * np.arange(order)[:, None] / order, _grid(_NOISE_REACH)
    along = radius + np.concatenate([-up, up])
    real = np.exp(-((along - radius * np.cos(angles)) ** 2))
    imaginary = np.exp(-((up - radius * np.sin(angles)) ** 2))
    likelihood = np.outer(real[0], imaginary[0])
    return _mean_and_variance(np.log2(likelihood * order / (real.T @ imaginary)), likelihood)
