"""How many of a codeword's bit-channels can be used, so that it fails less often than κ.

Successive cancellation fails about as often as Σ p, the sum of their error probabilities. A list of 64 mends
most of those failures, and leaves about 0.6 Σ p². A code with few frozen bits leaves more, since nothing then
drives wrong paths out of the list. The terms were fitted to simulations and raised by a margin, and
``benchmarks/wiretap_failures.py`` checks the codes that result.
"""

import numpy as np

from secrelay_core.support.arrays import Floats
from secrelay_core.wiretap.crc import POLYNOMIALS

#: A receiver tries each of these lists in turn, until one of its paths passes the CRC.
LIST_SIZES = (1, 4, 16, 64)

_PLAIN_MARGIN = 2  # the error probabilities are approximate
_CROWDED = 0.008  # near this Σ p², errors come so close together that they share the list
_LINGERING, _FEW_FROZEN = 0.05, 400  # with fewer frozen bits, this share of (Σ p)² fails too
_NEVER_MENDED = 4e-4  # the least share of failures to reckon with, since rarer ones are hard to simulate
_WRONG_PATHS = 6  # at most, tried against the CRC for each failure of successive cancellation
_MOST_ERRORS = 1.0  # the largest Σ p, beyond which nearly every codeword would need a list


def usable_counts(errors: Floats, error_rate: float) -> dict[int, int]:
    """For each length of CRC, how many bit-channels to use, given their error probabilities in rising order.

    With no CRC the receiver keeps no list.
    """
    bits, errors = len(errors), errors[: np.searchsorted(errors.cumsum(), _MOST_ERRORS)]
    sums, squares = errors.cumsum(), (errors**2).cumsum()
    frozen = bits - 1 - np.arange(len(errors))
    unmended = squares * (1 + squares / _CROWDED) + _NEVER_MENDED * sums
    unmended += _LINGERING * (sums / (1 + frozen / _FEW_FROZEN)) ** 2
    failures = {
        length: unmended + sums * (_WRONG_PATHS / 2**length) if length else _PLAIN_MARGIN * sums
        for length in POLYNOMIALS
    }
    return {length: int(np.searchsorted(rising, error_rate)) for length, rising in failures.items()}
