"""What Bob gets: decoded bytes, with errors as often as κ allows."""

import itertools

import numpy as np
import pytest
from scipy.special import softmax

from secrelay_core.wiretap.code import design
from secrelay_core.wiretap.hop import Reception, encode
from secrelay_core.wiretap.layout import lay_out
from secrelay_core.wiretap.modulation import axis_points
from secrelay_core.wiretap.transmission import transmit
from tests.core.wiretap.cases import BUILDABLE, SUITED_DB, one_relay, random_bytes


def sent_blocks(scenario, blocks):
    code = design(scenario, "uniform")
    return transmit(code, random_bytes(blocks * code.capacity // 8))


@pytest.mark.slow
@pytest.mark.parametrize("constellation", BUILDABLE)
def test_the_codeword_error_rate_agrees_with_kappa(constellation):
    db, kappa = np.array([0, -2]) + SUITED_DB[constellation], 0.02
    scenario = one_relay(db, db - 12, constellation=constellation, codeword_length=128, error_rate=kappa)
    sent = sent_blocks(scenario, 600)
    assert kappa / 10 < sent.failed_codewords / sent.codewords < kappa


@pytest.mark.parametrize(("constellations", "length"), [({0: "16qam"}, 2), ({0: "8psk", 1: "qpsk"}, 2)])
def test_a_full_list_across_the_levels_has_every_codewords_exact_posterior(constellations, length):
    snr = np.array([2.0, 0.7])
    layout = lay_out(constellations, snr, length)
    inputs = np.array(list(itertools.product((0, 1), repeat=layout.bits)), dtype=np.uint8)
    frozen, sent = np.arange(layout.bits) % 3 == 0, inputs[[173]]
    inputs = inputs[(inputs == sent)[:, frozen].all(axis=1)]
    reception = Reception(layout, encode(layout, sent), snr, np.random.default_rng(0))
    distance = sum(
        ((axis_points(name)[labels] * snr[channel] ** 0.5 - heard) ** 2).sum(axis=(1, 2))
        for (channel, name), labels, heard in zip(
            layout.axes, encode(layout, inputs), reception.received, strict=True
        )
    )
    order = np.argsort(distance)
    order = order[distance[order] < distance.min() + 10]
    found = reception.decode(np.arange(1), frozen, sent * frozen, len(inputs))
    assert len(order) > 8 and (found.inputs[: len(order)] == inputs[order]).all()
    assert softmax(found.score)[: len(order)] == pytest.approx(softmax(-distance)[order], rel=1e-4)


@pytest.mark.slow
def test_a_small_kappa_is_kept_too():
    sent = sent_blocks(one_relay(5, -8, constellation="qpsk", codeword_length=64, error_rate=1e-3), 20_000)
    assert 1e-4 < sent.failed_codewords / sent.codewords < 1e-3


def test_a_failed_codeword_shows_in_bobs_copy_and_the_relay_passes_its_errors_on():
    sent = sent_blocks(one_relay(5, -8, codeword_length=128, error_rate=0.4), 200)
    first, second = sent.on_air[0]
    assert 0 < (first.payload != second.payload).any(axis=1).sum() == first.failed_codewords
    assert len(sent.received) == len(sent.message) and sent.received != sent.message


@pytest.mark.parametrize("ordinary", [False, True])
def test_messages_of_any_size_arrive_whole(ordinary):
    code = design(one_relay([9, 7, 3], [0, -2, -9], codeword_length=64, error_rate=1e-6), ordinary=ordinary)
    full = code.capacity // 8
    for size in (0, 1, full, full + 1, 8 * full + 3):
        sent = transmit(code, random_bytes(size))
        assert sent.received == sent.message
        assert sent.blocks == max(1, -(-8 * size // code.capacity))
