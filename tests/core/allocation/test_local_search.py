import numpy as np
import pytest

from secrelay_core import Scenario, check, solve
from secrelay_core.allocation.bound import upper_bound
from tests.core.allocation.cases import ACCURACY, CASES, PAPER, fresh_draws

pytestmark = pytest.mark.slow

METHOD = "local-search"


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_it_is_near_the_optimum_repeatable_and_never_below_lockstep(case):
    result = solve(case.scenario, METHOD)
    assert check(case.scenario, result) == []
    assert 0.98 * case.optimum <= result.rate <= case.upper_bound + ACCURACY
    assert result.rate >= solve(case.scenario, "gale-shapley-lockstep").rate
    assert result == solve(case.scenario, METHOD)


def test_its_mean_share_of_the_reference_optima():
    assert np.mean([solve(case.scenario, METHOD).rate / case.optimum for case in PAPER]) >= 0.997


@pytest.mark.parametrize("relays", [2, 4, 8])
def test_its_share_of_the_proven_bound_on_fresh_draws(relays):
    shares = [
        solve(scenario, METHOD).rate / solve(scenario, "optimal").upper_bound
        for scenario in fresh_draws(relays, first_seed=100 * relays)
    ]
    assert np.mean(shares) >= 0.997
    assert min(shares) >= 0.98


@pytest.mark.parametrize(
    ("constellation", "seed"), [("16qam", 900434), ("16qam", 2002473), ("qpsk", 2000623)]
)
def test_it_is_near_the_optimum_where_few_channels_pay_and_the_bids_mislead(constellation, seed):
    fields = {"constellation": constellation, "seed": seed, "codeword_length": 128, "eve": {"distance": 1.5}}
    scenario = Scenario.from_dict(fields)
    assert solve(scenario, METHOD).rate >= 0.98 * solve(scenario, "optimal").upper_bound


def test_with_many_relays_it_is_near_the_optimum():
    """Each bound is from ``optimal``, and within 0.01 % of an allocation that it found."""
    short = {"codeword_length": 128}
    cases = [
        (32, 20, 1, {}, 23.234842),
        (32, 24, 509, {"codeword_length": None}, 27.883322),
        (32, 20, 515, {}, 22.724734),
        (32, 16, 527, short, 16.590932),
        (16, 16, 510, {"eve": {"distance": 2.5}}, 14.562280),
        (16, 20, 518, {**short, "constellation": "gaussian"}, 19.087863),
    ]
    shares = []
    for relays, channels, seed, fields, bound in cases:
        scenario = Scenario(line={"relays": relays}, channels=channels, seed=seed, **fields)
        result = solve(scenario, METHOD)
        assert check(scenario, result) == []
        shares.append(result.rate / bound)
    assert 0.99 <= min(shares) <= max(shares) <= 1
    assert np.mean(shares) >= 0.998


@pytest.mark.parametrize("eve", [{"distance": 3}, {"csi": "full"}])
@pytest.mark.parametrize(("relays", "channels"), [(8, 1024), (2, 4096)])
def test_at_ofdm_sizes_it_is_within_half_a_percent_of_the_cheap_bound(relays, channels, eve):
    fields = {"line": {"relays": relays}, "channels": channels, "power": [64, 64], "eve": eve}
    scenario = Scenario.from_dict(fields)
    result = solve(scenario, METHOD)
    assert check(scenario, result) == []
    assert 0.995 <= result.rate / upper_bound(scenario) <= 1
