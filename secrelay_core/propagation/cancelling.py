"""What jammers leave of Eve's gain when she combines her antennas in the best linear way.

With h her channel from the sender and g_j that from jammer j, her gain is G = hᴴ·(I + Σ_j g_j·g_jᴴ)⁻¹·h.
"""

import math

import numpy as np
from numpy.typing import NDArray

from secrelay_core.support.arrays import Floats
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel

Complexes = NDArray[np.complex128]


@kernel
def jammed_fading(senders: Complexes, jammers: Complexes, jamming: Floats) -> Floats:
    """G over its mean at one antenna with no jammer, shaped (place, link).

    ``senders`` has unit coefficients shaped (link, antenna), and ``jammers`` (jammer, link, antenna).
    ``jamming`` is each jammer's mean power over the noise, shaped (place, jammer).

    G is the least |h − Σ c_j·g_j|² + Σ |c_j|², which Gram–Schmidt finds accurately however loud a jammer is.
    """
    count, links, antennas = jammers.shape
    found, vectors = np.empty((len(jamming), links)), np.empty((count + 1, antennas + count), np.complex128)
    amplitude = np.sqrt(jamming)
    for place in range(len(jamming)):
        for link in range(links):
            for row in range(count + 1):
                for n in range(antennas):
                    vectors[row, n] = (
                        amplitude[place, row] * jammers[row, link, n] if row < count else senders[link, n]
                    )
                for n in range(count):
                    vectors[row, antennas + n] = 1.0 if n == row else 0.0
            found[place, link] = _last_residual(vectors)
    return found


@inlined_kernel
def _last_residual(vectors: Complexes) -> float:
    """The squared distance of the last row from the span of the others. The rows are overwritten."""
    rows, size = vectors.shape
    length = 0.0
    for row in range(rows):
        length = 0.0
        for n in range(size):
            length += vectors[row, n].real ** 2 + vectors[row, n].imag ** 2
        for later in range(row + 1, rows):
            product = 0j
            for n in range(size):
                product += vectors[row, n].conjugate() * vectors[later, n]
            product *= 1 / length
            for n in range(size):
                vectors[later, n] -= product * vectors[row, n]
    return length


@inlined_kernel
def _log_tail(fading: float, jamming: Floats, place: int, chances: Floats) -> float:
    """ln P[G > fading · S] = ln P[X + Σ B_j < antennas], by Gao, Smith and Clark (1998).

    X is Poisson with mean ``fading``, and B_j is 1 with odds fading · J_j. ``chances`` is scratch space.
    """
    chances[0] = 1.0
    for n in range(1, len(chances)):
        chances[n] = chances[n - 1] * fading / n
    for jammer in range(jamming.shape[1]):
        odds = fading * jamming[place, jammer]
        for n in range(len(chances) - 1, -1, -1):
            chances[n] = (chances[n] + (odds * chances[n - 1] if n else 0.0)) / (1 + odds)
    total = 0.0
    for n in range(len(chances)):
        total += chances[n]
    return math.log(max(total, 1e-300)) - fading


@kernel
def exceeded_when_jammed(jamming: Floats, outage: float, antennas: int, unjammed: float) -> Floats:
    """The value that :func:`jammed_fading` exceeds with probability ``outage``, at each place.

    ``unjammed`` is that value with no jammer. The root is found by false position (Illinois) in logarithms.
    """
    found, chances, target = np.zeros(len(jamming)), np.empty(antennas), math.log(outage)
    for place in range(len(jamming) if outage < 1 else 0):
        low, high = math.log(-target / (1 + jamming[place].sum())), math.log(unjammed)
        above = _log_tail(math.exp(low), jamming, place, chances) - target
        below = _log_tail(math.exp(high), jamming, place, chances) - target
        side = 0
        for _ in range(100):
            if above <= 0:
                high = low
            if high - low < 1e-9 or below > 1e-10 * target:
                break
            middle = (low * below - high * above) / (below - above)
            excess = _log_tail(math.exp(middle), jamming, place, chances) - target
            if excess > 0:
                low, above, below, side = middle, excess, below / 2 if side > 0 else below, 1
            else:
                high, below, above, side = middle, excess, above / 2 if side < 0 else above, -1
        found[place] = math.exp(high)
    return found
