import numpy as np
import pytest

from secrelay_core.model import limits
from secrelay_core.support.random_streams import random_words


@pytest.mark.parametrize("seed", [0, 1, 2**32 - 1, 2**32, limits.SEED.high])
@pytest.mark.parametrize("parts", [1, 2, 4])
def test_the_words_are_numpys(seed, parts):
    keys = np.random.default_rng(parts).choice([0, 1, 2, 33, 999_999, 2**32 - 1], (3, 20, parts))
    streams = [np.random.SeedSequence(seed, spawn_key=key) for key in keys.reshape(-1, parts).tolist()]
    expected = np.array([np.random.PCG64(stream).random_raw(50) for stream in streams])
    assert np.array_equal(random_words(seed, keys, 50), expected.reshape(3, 20, 50))


def test_changing_the_words_does_not_change_the_stream():
    first = random_words(3, [[0, 1]], 4)
    kept = first.copy()
    first[:] = 0
    assert np.array_equal(random_words(3, [[0, 1]], 4), kept)
