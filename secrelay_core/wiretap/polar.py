"""The polar transform and decoding with the earlier bits given.

Arrays have one row for each codeword, and a length that is a power of two. What is known of a bit is
held as a *soft bit*, P(0) − P(1) = tanh(LLR / 2). The exact decoding rules then need no logarithm.
"""

import numpy as np

from secrelay_core.support.arrays import Bits, Floats
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel


@inlined_kernel
def combined(first: float, second: float) -> float:
    """The soft bit from two independent observations. Two certainties that disagree give zero."""
    return min(max((first + second) / max(1.0 + first * second, 1e-300), -1.0), 1.0)


@kernel
def transform(words: Bits) -> None:
    """Turn the encoder's input into the codeword, in place. The transform is its own inverse."""
    length = words.shape[1]
    for word in words:
        half = 1
        while half < length:
            for start in range(0, length, 2 * half):
                for i in range(start, start + half):
                    word[np.uint64(i)] ^= word[np.uint64(i + half)]
            half *= 2


def transformed(words: Bits) -> Bits:
    """The transform of a copy."""
    words = words.copy()
    transform(words)
    return words


@kernel
def decode_with_genie(agreement: Floats) -> None:
    """Find, in place, what is known of each input bit by one who is told all earlier input bits.

    An *agreement* is a soft bit times +1 if the true bit is 0 and −1 if it is 1, so it is positive where
    the best guess is right. Those of the codeword go in, and those of the input bits come out. Signing
    them so is the same as feeding the decoder the true earlier bits.
    """
    half, spare = agreement.shape[1] // 2, np.empty(agreement.shape[1])
    for word in agreement:
        # Each step pairs the two halves and interleaves the results, so that every loop is a long one.
        source, target, size = word, spare, half
        while size:
            for i in range(half):
                first, second = source[np.uint64(i)], source[np.uint64(half + i)]
                target[np.uint64(2 * i)], target[np.uint64(2 * i + 1)] = (
                    first * second,
                    combined(first, second),
                )
            source, target, size = target, source, size // 2
        for i in range(len(word)):
            word[i] = source[i]
