"""The polar kernels, against enumeration of every codeword."""

import binascii
import functools
import itertools

import numpy as np
import pytest

from secrelay_core.wiretap import list_decoder, polar
from secrelay_core.wiretap.crc import check_bits

LENGTH = 8
GENERATOR = functools.reduce(np.kron, [[[1, 0], [1, 1]]] * 3)
INPUTS = np.array(list(itertools.product((0, 1), repeat=LENGTH)), dtype=np.uint8)
WORDS = (INPUTS @ GENERATOR % 2).astype(np.uint8)


def next_soft_bit(soft, earlier):
    """P(0) − P(1) of the input bit that follows those given."""
    likelihood = (1 + soft * (1.0 - 2.0 * WORDS)).prod(axis=1)
    likelihood *= (INPUTS[:, : len(earlier)] == earlier).all(axis=1)
    return likelihood @ (1.0 - 2.0 * INPUTS[:, len(earlier)]) / likelihood.sum()


def test_the_transform_is_the_kronecker_power():
    words = INPUTS.copy()
    polar.transform(words)
    assert (words == WORDS).all()


def decoded(soft, frozen, most):
    """The inputs of the list's paths, and their probabilities."""
    words, score, _ = list_decoder.decode(soft[None], np.zeros(1), np.zeros(1, np.int64), frozen, most)
    polar.transform(words)
    return words.tolist(), np.exp(score)


def chance_of_start(soft, start):
    """The probability that the input starts with these bits."""
    return (
        ((1 + soft * (1.0 - 2.0 * WORDS)) / 2)
        .prod(axis=1)[(INPUTS[:, : len(start)] == start).all(axis=1)]
        .sum()
    )


@pytest.mark.parametrize("most", [1, 2, 4, 256])
def test_the_list_keeps_the_likeliest_paths_at_every_bit(most):
    random = np.random.default_rng(most)
    for _ in range(40):
        soft, frozen, paths = random.uniform(-1, 1, LENGTH), random.random(LENGTH) < 0.4, [[]]
        for bit in range(LENGTH):
            forks = [[*path, value] for path in paths for value in range(2 - frozen[bit])]
            paths = sorted(forks, key=functools.partial(chance_of_start, soft), reverse=True)[:most]
        chances = np.array([chance_of_start(soft, path) for path in paths])
        kept = int((chances > 1e-8 * chances[0]).sum())
        found, found_chances = decoded(soft, frozen, most)
        assert found == paths[:kept]
        assert most == 1 or found_chances == pytest.approx(chances[:kept])


def test_paths_from_earlier_levels_compete_within_their_own_codeword():
    random = np.random.default_rng(0)
    soft, earlier = random.uniform(-1, 1, (5, LENGTH)), random.uniform(0.2, 1, 5)
    codeword, frozen = np.array([3, 3, 3, 7, 7]), np.arange(LENGTH) < 6
    words, score, parent = list_decoder.decode(soft, np.log(earlier), codeword, frozen, 12)
    assert parent.size == 20 and (codeword[parent] == [3] * 12 + [7] * 8).all()
    assert len({(row, *word) for row, word in zip(parent, words, strict=True)}) == 20
    chances = earlier[parent] * ((1 + soft[parent] * (1.0 - 2.0 * words)) / 2).prod(axis=1)
    assert np.exp(score) == pytest.approx(chances)


def test_the_crc_is_the_remainder_of_polynomial_division():
    message = np.unpackbits(np.frombuffer(b"123456789", np.uint8))[None]
    assert np.packbits(check_bits(message, 16)).tobytes() == binascii.crc_hqx(b"123456789", 0).to_bytes(2)
    # The remainder of a lone 1 is the polynomial: D⁶ + D⁵ + 1, and D¹¹ + D¹⁰ + D⁹ + D⁵ + 1.
    remainders = ["".join(map(str, check_bits(np.ones((1, 1), np.uint8), length)[0])) for length in (6, 11)]
    assert remainders == ["100001", "11000100001"]


@pytest.mark.parametrize("row", [0, 77, 200])
def test_the_genie_gives_each_bits_posterior(row):
    soft = np.random.default_rng(row).uniform(-1, 1, LENGTH)
    agreement = (soft * (1.0 - 2.0 * WORDS[row]))[None]
    polar.decode_with_genie(agreement)
    expected = [next_soft_bit(soft, INPUTS[row, :bit]) for bit in range(LENGTH)]
    assert agreement[0] * (1.0 - 2.0 * INPUTS[row]) == pytest.approx(expected)
