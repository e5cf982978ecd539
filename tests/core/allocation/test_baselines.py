import numpy as np
import pytest

from secrelay_core import Scenario, check, solve
from secrelay_core.allocation.methods.water_filling import water_filling_powers
from secrelay_core.propagation.channel import channel_gains

SCENARIO = Scenario.from_dict({"eve": {"distance": 2}, "power": [1, 3]})


@pytest.mark.parametrize(
    ("noise", "budget", "expected"),
    [([1, 4, 6, 3], 10, [5, 2, 0, 3]), ([5, 4, 3, 6], 5, [2 / 3, 5 / 3, 8 / 3, 0])],
)
def test_water_filling_matches_the_mathworks_examples(noise, budget, expected):
    """The values are those in the documentation of MathWorks' waterfill."""
    assert water_filling_powers(1 / np.array(noise), budget) == pytest.approx(expected)


@pytest.mark.parametrize("scale", [1e-100, 1, 1e40])
@pytest.mark.parametrize("budget", [0, 1e-12, 1e12])
def test_water_filling_spends_the_budget_on_live_channels_at_any_scale(scale, budget):
    power = water_filling_powers(scale * np.array([1, 0.5, 0, 1]), budget)
    assert power.min() == power[2] == 0
    assert power.sum() == pytest.approx(budget, rel=1e-12, abs=0)


def hops(result):
    """Each hop's budget, and the gains and powers of its channels."""
    gain = channel_gains(SCENARIO).gain
    for index, phase in enumerate((result.phase1, result.phase2)):
        for relay in set(phase.relay) - {None}:
            owned = np.equal(phase.relay, relay)
            yield SCENARIO.power[index], gain[index, relay - 1, owned], np.array(phase.power)[owned]


def test_uniform_splits_every_budget_equally_over_all_channels():
    result = solve(SCENARIO, "uniform")
    assert None not in result.phase1.relay + result.phase2.relay
    for budget, _, power in hops(result):
        assert power == pytest.approx(budget / power.size)


def test_water_filling_fills_every_hop_to_one_level_whatever_eve_hears():
    for budget, gain, power in hops(solve(SCENARIO, "water-filling")):
        assert power.sum() == pytest.approx(budget)
        assert np.ptp(power + 1 / gain) < 1e-12


@pytest.mark.parametrize("method", ["water-filling", "uniform"])
def test_a_baseline_keeps_the_gale_shapley_matching_and_carries_less(method):
    baseline, best = solve(SCENARIO, method), solve(SCENARIO)
    assert check(SCENARIO, baseline) == []
    assert 0 < baseline.rate < best.rate
    owners = (result.phase1.relay + result.phase2.relay for result in (baseline, best))
    assert all(first == second for first, second in zip(*owners, strict=True) if first and second)
