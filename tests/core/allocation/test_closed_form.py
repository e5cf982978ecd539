import numpy as np
import pytest

from secrelay_core import Scenario, solve
from tests.core.allocation.closed_form import ideal_powers


def ideal_rate(gain, eve_gain, power):
    return np.log2((1 + gain * power) / (1 + eve_gain * power)).sum()


def solved_hop(gain, eve_gain, budget, constellation="gaussian"):
    """Phase 1 of one relay, whose phase 2 is too strong to be the limit."""
    gains = {
        "alice_relay": [gain],
        "alice_eve": eve_gain,
        "relay_bob": [np.full(len(gain), 1e9)],
        "relay_eve": [np.zeros(len(gain))],
    }
    coding = {"constellation": constellation, "codeword_length": None}
    return solve(Scenario.from_dict({"gains": gains, "power": [budget, budget], **coding})).phase1


@pytest.mark.parametrize(("budget", "bits"), [(1, 1.974971), (10, 4.680871)])
def test_both_solvers_match_bessers_secrecy_water_filling(budget, bits):
    """The values are those of K.-L. Besser's secrecy-capacity 0.1."""
    gain = np.array([4, 2, 1, 0.3])
    assert ideal_rate(gain, 0.5, ideal_powers(gain, 0.5, budget)) == pytest.approx(bits, abs=1e-6)
    assert sum(solved_hop(gain, [0.5] * 4, budget).rate) == pytest.approx(bits, abs=1e-6)


@pytest.mark.parametrize("eve_mean", [0, 0.01, 1])
@pytest.mark.parametrize("budget", [0.01, 1, 100])
def test_the_closed_form_agrees_with_the_general_solver(eve_mean, budget):
    random = np.random.default_rng(4)
    gain, eve_gain = random.exponential(2, 16), random.exponential(eve_mean, 16)
    expected = solved_hop(gain, eve_gain, budget).power
    assert ideal_powers(gain, eve_gain, budget) == pytest.approx(expected, abs=1e-6 * budget)


def test_without_eve_it_is_water_filling():
    assert ideal_powers(1 / np.array([1, 4, 6, 3]), 0, 10) == pytest.approx([5, 2, 0, 3])


def test_a_constellation_leaves_power_unspent_where_gaussian_input_spends_it_all():
    gain, eve_gain = [4.0, 2.0], [1.0, 1.0]
    assert sum(solved_hop(gain, eve_gain, 100).power) == pytest.approx(100)
    ample, lavish = (solved_hop(gain, eve_gain, budget, "qpsk") for budget in (100, 10_000))
    assert 0 < sum(ample.power) < 3
    assert lavish.power == pytest.approx(ample.power, rel=1e-6)
