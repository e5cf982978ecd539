"""Partial CSI promises that each channel leaks with probability ε. Eve's fading is simulated here."""

import math

import numpy as np
import pytest
from scipy import stats

from secrelay_core import Scenario, solve
from secrelay_core.propagation.channel import channel_gains

TRIALS = 40_000


def leaks(scenario, eve_distance):
    """For each trial and used channel, whether Eve's real gain leaves less secrecy than the rate sent."""
    result, gain = solve(scenario), channel_gains(scenario).gain
    used = [
        (gain[phase, relay - 1, channel], hop.power[channel], hop.rate[channel])
        for phase, hop in enumerate((result.phase1, result.phase2))
        for channel, relay in enumerate(hop.relay)
        if relay is not None
    ]
    bob_gain, power, rate = np.array(used).T
    assert len(used) >= 6
    in_phase, quadrature = np.random.default_rng(1).normal(0, math.sqrt(0.5), (2, TRIALS, len(used)))
    eve_gain = (in_phase**2 + quadrature**2) * 10 ** (scenario.snr_db / 10) / eve_distance**scenario.path_loss
    return scenario.coding.secrecy_rate(bob_gain * power, eve_gain * power) < rate


def assert_frequency(events, probability):
    """Within the binomial range that chance leaves once in a million times."""
    low, high = stats.binom.interval(1 - 1e-6, events.size, probability)
    assert low <= events.sum() <= high


@pytest.mark.parametrize(
    "changes",
    [
        {"eve.outage": 0.1},
        {"eve.outage": 0.01, "constellation": "gaussian", "codeword_length": None, "snr_db": 6},
        {"eve.outage": 0.001, "signalling": "real", "path_loss": 3},
    ],
)
def test_each_used_channel_leaks_with_the_outage_probability(changes):
    scenario = Scenario.from_dict({"eve": {"distance": 3}}).with_changes(changes)
    leaked, outage = leaks(scenario, eve_distance=3), scenario.eve.outage
    for channel in leaked.T:
        assert_frequency(channel, outage)
    assert_frequency(leaked, outage)
    assert_frequency(leaked.any(axis=1), 1 - (1 - outage) ** leaked.shape[1])


def test_an_eve_beyond_her_least_distance_learns_less_often():
    scenario = Scenario.from_dict({"eve": {"distance": 3, "outage": 0.1}})
    assert_frequency(leaks(scenario, eve_distance=3.6), 0.1 ** (1.2**3.5))
