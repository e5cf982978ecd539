import itertools

import numpy as np
import pytest

from secrelay_core import Scenario, check, solve
from secrelay_core.allocation.methods.fitted import fitted_powers
from secrelay_core.link.coding import Coding
from secrelay_core.link.quartic import quartics
from secrelay_core.link.rate_fit import rate_fit
from secrelay_core.model import limits
from tests.core.allocation.closed_form import ideal_powers

METHOD = "gale-shapley-fit"


def hop_powers(coding, gain, eve_gain, budget):
    gain, eve_gain = np.array(np.broadcast_arrays(gain, eve_gain), dtype=float)
    return fitted_powers(quartics(rate_fit(coding), gain, eve_gain, budget), np.arange(gain.size), budget)


def hop_rates(scenario, phase):
    return np.bincount([relay or 0 for relay in phase.relay], phase.rate, scenario.relay_count + 1)


@pytest.mark.parametrize("eve_gain", [0, 0.5])
def test_the_quartic_reduces_to_the_closed_form_in_the_ideal_case(eve_gain):
    gain = [4, 2, 1, 0.3]
    expected = ideal_powers(gain, eve_gain, 10)
    assert hop_powers(Coding("gaussian", None), gain, eve_gain, 10.0) == pytest.approx(expected, abs=1e-8)


def test_power_is_left_unspent_past_the_fitted_peak():
    coding, grid = Coding("qpsk"), np.geomspace(0.01, 100, 20_000)
    peak = grid[rate_fit(coding)(4 * grid, grid).argmax()]
    assert hop_powers(coding, [4], [1], 100.0) == pytest.approx([peak], rel=1e-3)


@pytest.mark.parametrize("budget", [0.3, 1.0, 2.0, 5.0])
def test_equal_channels_are_switched_on_in_the_best_number(budget):
    coding = Coding("gaussian", 128)
    power = hop_powers(coding, np.full(8, 2.0), 0.1, budget)
    best = max(count * coding.secrecy_rate(2 * budget / count, 0.1 * budget / count) for count in range(1, 9))
    assert coding.secrecy_rate(2 * power, 0.1 * power).sum() == pytest.approx(best)


@pytest.mark.parametrize("length", [None, 4096])
def test_where_the_fit_is_exact_it_costs_nothing(length):
    scenario = Scenario.from_dict(
        {"constellation": "gaussian", "codeword_length": length, "eve": {"distance": 3}}
    )
    assert solve(scenario, METHOD).rate == pytest.approx(solve(scenario).rate, rel=1e-6)


@pytest.mark.parametrize("constellation", ["qpsk", "16qam", "256qam"])
def test_with_one_relay_it_falls_just_short_of_the_exact_powers(constellation):
    fields = {"constellation": constellation, "line": {"relays": 1}, "snr_db": 10, "eve": {"distance": 3}}
    scenario = Scenario.from_dict(fields)
    assert 0.99 < solve(scenario, METHOD).rate / solve(scenario).rate < 1


@pytest.mark.parametrize(
    "fields",
    [{}, {"eve": {"csi": "full"}}, {"penalty": "dispersion", "codeword_length": 128}, {"equivocation": 0.6}],
)
def test_it_is_sound_repeatable_and_trimmed(fields):
    scenario = Scenario.from_dict(fields)
    result = solve(scenario, METHOD)
    assert check(scenario, result) == []
    assert result.rate > 0.9 * solve(scenario).rate
    assert result == solve(scenario, METHOD)
    assert hop_rates(scenario, result.phase1) == pytest.approx(hop_rates(scenario, result.phase2), rel=1e-8)


@pytest.mark.slow
def test_it_is_sound_at_the_limits():
    random = np.random.default_rng(5)
    choices = {
        "snr_db": [*limits.SNR_DB, 0],
        "path_loss": [*limits.PATH_LOSS, 3.5],
        "power.1": [*limits.POWER, 1e-300, 1],
        "power.2": [*limits.POWER, 1],
        "eve.distance": [*limits.DISTANCE, 3],
        "eve.outage": [*limits.OUTAGE],
        "line.alice_distance": [*limits.LAYOUT_DISTANCE, 1],
        "line.bob_distance": [*limits.LAYOUT_DISTANCE, 1],
        "line.relays": [1, 3],
        "channels": [1, 5],
    }
    names = ("constellation", "codeword_length", "error_rate", "equivocation", "penalty")
    extremes = (limits.CODEWORD_LENGTH, limits.ERROR_RATE, limits.EQUIVOCATION)
    carried = 0
    for coding in itertools.product(["gaussian", "bpsk", "256qam"], *extremes, ["paper", "dispersion"]):
        for _ in range(10):
            changes = {name: values[random.integers(len(values))] for name, values in choices.items()}
            scenario = Scenario.from_dict(dict(zip(names, coding, strict=True))).with_changes(changes)
            result = solve(scenario, METHOD)
            assert check(scenario, result) == [], scenario
            carried += result.rate > 0
    assert carried > 20


@pytest.mark.parametrize("gain", [*limits.GAIN, 5e-324, 1.0])
def test_it_is_sound_when_every_gain_ties(gain):
    rows = [[gain] * 4] * 2
    scenario = Scenario.from_dict({"gains": {"alice_relay": rows, "relay_bob": rows}, "eve": {"outage": 1}})
    result = solve(scenario, METHOD)
    assert check(scenario, result) == []
    assert (result.rate > 0) == (gain >= 1)
