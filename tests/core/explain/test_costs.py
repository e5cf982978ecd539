import math

import pytest

from secrelay_core import Scenario, solve
from secrelay_core.explain.costs import IDEAL, costs
from secrelay_core.support.replay_cache import ReplayCache


def test_each_cost_on_one_channel_matches_its_formula():
    gains = {"alice_relay": [[1000]], "relay_bob": [[1000]], "alice_eve": [1], "relay_eve": [[1]]}
    scenario = Scenario.from_dict({"gains": gains, "constellation": "gaussian", "codeword_length": 128})
    found = costs(scenario, "gale-shapley", solve(scenario).rate, ReplayCache())
    penalty = math.log2(math.e) / math.sqrt(2 * 128) * 3.0902323  # Q⁻¹(0.001)
    assert found == pytest.approx((math.log2(1001) / 2, 0.5, 0, penalty / 2, 0))


def test_the_costs_lead_from_the_ideal_to_the_rate():
    scenario = Scenario.from_dict({"constellation": "qpsk", "eve": {"distance": 3}})
    rate = solve(scenario).rate
    unhindered, *losses, of_an_own_method = costs(scenario, "gale-shapley", rate, ReplayCache())
    assert min(losses) > 0
    assert of_an_own_method == 0
    assert unhindered - sum(losses) == pytest.approx(rate)


@pytest.mark.parametrize(
    ("changes", "headline", "rows"),
    [
        ({"line.relays": 16, **IDEAL, "seed": 4}, "local-search", "uniform"),
        *(({"eve.distance": 30, "seed": seed}, "local-search", "gale-shapley") for seed in range(4)),
        ({"constellation": "256qam", "codeword_length": 10**9, "seed": 1}, "optimal", "gale-shapley"),
    ],
)
def test_no_hindrance_adds_rate_though_the_headline_has_a_better_method(changes, headline, rows):
    scenario = Scenario().with_changes(changes)
    rate = solve(scenario, headline).rate
    unhindered, *losses = costs(scenario, rows, rate, ReplayCache())
    assert min(losses) >= 0
    assert unhindered - sum(losses) == pytest.approx(rate)


def test_accepting_leakage_shows_as_a_gain_from_the_code_alone():
    scenario = Scenario(equivocation=0.5, eve={"distance": 2})
    found = costs(scenario, "gale-shapley", solve(scenario).rate, ReplayCache())
    assert found.length < 0 < min(found.eve, found.constellation)
