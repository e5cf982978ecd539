"""The cyclic redundancy checks with which a receiver picks the right path from its list."""

import numpy as np

from secrelay_core.support.arrays import Bits
from secrelay_core.support.compiled import kernel

# By their length: the generator polynomials of 5G NR (3GPP TS 38.212), without their highest term.
POLYNOMIALS = {0: 0, 6: 0x21, 11: 0x621, 16: 0x1021}


@kernel
def _remainders(messages: Bits, polynomial: int, length: int) -> Bits:
    checks = np.empty((len(messages), length), np.uint8)
    for row in range(len(messages) if length else 0):
        register = 0
        for bit in messages[row]:
            register = (register << 1) ^ (polynomial * ((register >> (length - 1) & 1) ^ bit))
        for place in range(length):
            checks[row, place] = register >> (length - 1 - place) & 1
    return checks


def check_bits(messages: Bits, length: int) -> Bits:
    """The CRC of each row, with its highest bit first."""
    return _remainders(np.ascontiguousarray(messages), POLYNOMIALS[length], length)
