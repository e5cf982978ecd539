"""What Eve learns: the bound against exact leakage, Fano's inequality, and what the random bits buy."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import softmax
from scipy.stats import entropy

from dashboard.state.presets import OPENING
from dashboard.state.secret_picture import words_picture
from secrelay_core import Scenario, send
from secrelay_core.link.information import information
from secrelay_core.wiretap.code import design
from secrelay_core.wiretap.construction import HopCode
from secrelay_core.wiretap.eavesdropping import overhear
from secrelay_core.wiretap.guessing import beliefs
from secrelay_core.wiretap.hop import encode, listen
from secrelay_core.wiretap.layout import lay_out
from secrelay_core.wiretap.leak_bound import information_in
from secrelay_core.wiretap.modulation import axis_points
from secrelay_core.wiretap.sending import wrong_share
from secrelay_core.wiretap.transmission import random_bits, transmit
from tests.core.wiretap.cases import BUILDABLE, SUITED_DB, one_relay, random_bytes


def learnt_by_genie(hop, snr, counted, codewords):
    random = np.random.default_rng(1)
    labels = encode(hop.layout, random_bits(random, codewords, hop.layout.bits))
    return information_in(listen(hop.layout, labels, snr, random)[:, counted]).sum() / codewords


def exact_leakage(hop, snr, samples=6000):
    """I(message; what Eve hears | frozen bits), weighing every codeword for each sample of her noise."""
    inputs = np.array(list(itertools.product((0, 1), repeat=hop.layout.bits)), dtype=np.uint8)
    axes = zip(hop.layout.axes, encode(hop.layout, inputs), strict=True)
    signals = np.hstack(
        [axis_points(name)[labels].reshape(len(inputs), -1) * snr[k] ** 0.5 for (k, name), labels in axes]
    )
    random = np.random.default_rng(2)
    sent = random.integers(len(inputs), size=samples)
    heard = signals[sent] + random.normal(scale=0.5**0.5, size=signals[sent].shape)
    kinds = np.flatnonzero(hop.frozen), hop.message
    frozen, message = (inputs[:, bits] @ 2 ** np.arange(len(bits)) for bits in kinds)
    metric = np.where(frozen == frozen[sent, None], 2 * heard @ signals.T - (signals**2).sum(axis=1), -np.inf)
    posterior = softmax(metric, axis=1) @ (message[:, None] == np.unique(message))
    return len(hop.message) - entropy(posterior, base=2, axis=1).mean()


def small_code(constellation, length, bob_db):
    """Its worst two bit-channels are frozen, its best two are random, and the rest carry the message."""
    snr = 10 ** (np.atleast_1d(bob_db) / 10)
    layout = lay_out(dict.fromkeys(range(len(snr)), constellation), snr, length)
    rising = np.argsort(layout.qualities(snr))
    frozen = np.isin(np.arange(layout.bits), rising[:2])
    return HopCode(0, 0, layout, np.ones(len(snr)), snr, rising[2:-2], rising[:0], frozen)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("constellation", "length", "bob_db"),
    [("bpsk", 8, 2), ("qpsk", 4, 5), ("qpsk", 2, [8, 3]), ("8psk", 2, 8), ("16qam", 2, 11)],
)
@pytest.mark.parametrize("eve_share", [0.15, 0.6])
def test_the_exact_leakage_of_a_small_code_is_under_the_bound(constellation, length, bob_db, eve_share):
    hop = small_code(constellation, length, bob_db)
    snr = eve_share * hop.snr
    bound = hop.leak_bits(snr)
    assert (
        bound / 2 < exact_leakage(hop, snr) < bound + 0.02
    )  # the allowance is for the sampling of the noise
    assert 0.98 < bound / learnt_by_genie(hop, snr, hop.counted, 40_000) < 1.1


def test_the_leak_counts_both_hops_and_their_crc_bits():
    code = design(one_relay(10, 0, codeword_length=256), "uniform")
    hop = code.hops[0]
    snr = hop.snr_at(code.eve_gain)
    assert len(hop.check) and hop.leak_bits(snr) > replace(hop, check=hop.check[:0]).leak_bits(snr)
    assert overhear(transmit(code, b"a")).leak == pytest.approx(2 * hop.leak_bits(snr) / len(hop.message))


def test_an_eve_who_can_guess_picks_the_word_until_the_leak_is_under_a_bit():
    pictures = [words_picture(word) for word in ("ATTACK", "RETREAT", "YES", "NO")]
    short = OPENING.with_changes({"codeword_length": 32, "constellation": "qpsk", "eve.distance": 4})
    loose, tight = (design(short, "gale-shapley", leak) for leak in (0.01, 1e-6))
    for seed in range(8):
        sent = transmit(loose, pictures[seed % 4], seed)
        assert beliefs(sent, pictures, loose.eve_gain)[seed % 4] > 0.9
    hidden = transmit(tight, pictures[0])
    assert overhear(hidden).leak_bits < 0.1 < 2 < overhear(sent).leak_bits
    assert beliefs(hidden, pictures, tight.eve_gain) == pytest.approx([0.25] * 4, abs=0.1)


@pytest.mark.parametrize("constellation", BUILDABLE)
def test_the_terms_of_all_bits_add_up_to_eves_capacity(constellation):
    db = SUITED_DB[constellation]
    hop = design(one_relay(db, db - 12, constellation=constellation, codeword_length=256), "uniform").hops[0]
    assert hop.layout.axes[0].constellation == constellation
    snr = hop.snr / 4
    learnt = learnt_by_genie(hop, snr, np.ones(hop.layout.bits, dtype=bool), 200)
    assert learnt / 256 == pytest.approx(information(constellation, snr)[0], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("constellation", BUILDABLE)
def test_the_computed_bound_is_a_little_above_simulation(constellation):
    db = SUITED_DB[constellation] + np.array([0, -1, -5])
    code = design(one_relay(db, db - 10, constellation=constellation, codeword_length=256), "uniform")
    hop = code.hops[0]
    for snr in (hop.snr_at(code.eve_gain), hop.snr_at(3 * code.eve_gain)):
        # The simulation itself is good to about 3 %.
        assert 0.97 < hop.leak_bits(snr) / learnt_by_genie(hop, snr, hop.counted, 400) < 1.15


@pytest.mark.parametrize("leak", [1e-2, 1e-3, 1e-4, 1e-6])
@pytest.mark.parametrize("length", [256, 4096])
def test_the_allowance_holds_and_is_used(leak, length):
    gains = {"alice_relay": [[119]], "relay_bob": [[119]], "alice_eve": [4.09], "relay_eve": [[4.09]]}
    assert leak < send(Scenario(gains=gains, codeword_length=length), b"a", leak=leak).leak <= 2 * leak


@pytest.mark.parametrize("message", [bytes(8000), random_bytes(8000)], ids=["zeros", "random"])
def test_eves_errors_obey_fanos_inequality(message):
    code = design(one_relay([12, 6], [2, -3], codeword_length=1024))
    transmission, errors = transmit(code, message), []
    for boost in (0, 1e-9, 1, 1.5, 2, 4, 100):
        overheard = overhear(transmission, boost * code.eve_gain)
        errors.append(wrong_share(message, overheard.guess))
        # 64,000 bits give the error rate to about 0.002, and five times that is allowed.
        nearer_half = 0.5 - max(abs(0.5 - errors[-1]) - 0.01 * (errors[-1] > 0), 0)
        assert entropy([nearer_half, 1 - nearer_half], base=2) >= 1 - overheard.leak - 1e-9
    assert errors[:2] == pytest.approx([0.5, 0.5], abs=0.01)
    assert errors[2] > 0.45 and errors[-1] == 0
    assert errors[1:] == sorted(errors[1:], reverse=True)


def test_without_random_bits_the_same_eve_reads_the_message():
    scenario, message = one_relay([12, 6], [4, -1]), random_bytes(300)
    guarded, plain = (design(scenario, ordinary=ordinary) for ordinary in (False, True))
    assert plain.bits.random == 0 < guarded.bits.random
    assert plain.rate > guarded.rate
    hidden, read = (overhear(transmit(code, message)) for code in (guarded, plain))
    assert wrong_share(message, hidden.guess) > 0.44 and hidden.leak < 0.04
    assert read == (message, 1.0)


def test_a_relay_encodes_afresh():
    first, second = transmit(design(one_relay(10, 0, codeword_length=1024)), bytes(100)).on_air[0]
    assert (first.payload == second.payload).all()
    assert (first.labels == second.labels).mean() < 0.6
