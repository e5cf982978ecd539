"""Seeded streams of random bits.

The bits are those of NumPy's ``PCG64(SeedSequence(seed, spawn_key=key))``. NumPy keeps them the same in
every version, which it does not promise for the distributions of its ``Generator``.
"""

import functools

import numpy as np
from numpy.typing import ArrayLike, NDArray

_MOST_CACHED_WORDS = 192  # of one stream, which keeps the cache under 16 MB


def _stream(seed: int, key: tuple[int, ...], count: int) -> NDArray[np.uint64]:
    # These are the words that NumPy would assemble from the seed and the key, in a third less time.
    entropy = np.array([seed % 2**32, seed >> 32, 0, 0, *key], np.uint32)
    return np.random.PCG64(entropy).random_raw(count)


# Starting its streams is a sixth of a small solve, and every point of a sweep asks for the same ones.
_short_stream = functools.lru_cache(maxsize=8192)(_stream)


def random_words(seed: int, keys: ArrayLike, count: int) -> NDArray[np.uint64]:
    """The first ``count`` 64-bit words of each key's stream, along the axis that held the key's parts.

    The seed is below 2⁶⁴, and each part of a key is below 2³².

    >>> stream = np.random.PCG64(np.random.SeedSequence(7, spawn_key=(3, 1)))
    >>> random_words(7, [[3, 0], [3, 1]], 5)[1].tolist() == stream.random_raw(5).tolist()
    True
    """
    parts = np.asarray(keys, dtype=np.uint64)
    stream = _short_stream if count <= _MOST_CACHED_WORDS else _stream
    words = [stream(seed, tuple(key), count) for key in parts.reshape(-1, parts.shape[-1]).tolist()]
    return np.array(words, np.uint64).reshape(*parts.shape[:-1], count)
