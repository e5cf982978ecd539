import math

import pytest

from secrelay_core import Scenario, solve
from secrelay_core.model.eve_distance import eve_distance, with_eve_distance
from secrelay_core.studies.curves import AXES, ideal_curve, rate_curve
from secrelay_core.support.replay_cache import ReplayCache

SCENARIO = Scenario.from_dict({"eve": {"distance": 2.2}, "codeword_length": 300, "power": [0.7, 1.4]})


def rate(scenario):
    return solve(scenario).rate


@pytest.mark.parametrize(
    ("axis", "own", "other", "changes"),
    [
        ("distance", 2.2, 5, {"eve.distance": 5}),
        ("length", 300, math.inf, {"codeword_length": None}),
        ("power", 1.4, 10, {"power": [5, 10]}),
    ],
)
def test_every_point_is_a_real_solve_and_the_scenario_is_one_of_them(axis, own, other, changes):
    curve = dict(zip(*rate_curve(SCENARIO, axis, rate, ReplayCache()), strict=True))
    assert list(curve) == sorted({*AXES[axis].values, own})
    assert curve[own] == rate(SCENARIO)
    assert curve[other] == rate(SCENARIO.with_changes(changes))


@pytest.mark.parametrize("axis", AXES)
def test_the_ideal_curve_has_gaussian_input_and_infinite_length(axis):
    ideal = SCENARIO.with_changes({"constellation": "gaussian", "codeword_length": None})
    assert rate(ideal) in ideal_curve(SCENARIO, axis, rate, ReplayCache()).rate


def test_a_known_eve_walks_straight_away_from_the_nearest_sender():
    scenario = Scenario.from_dict(
        {"nodes": {"relays": [[0.8, 0]]}, "eve": {"csi": "full", "position": [1.1, 0.4]}}
    )
    assert eve_distance(scenario) == pytest.approx(0.5)
    assert with_eve_distance(scenario, 5).eve.position == pytest.approx((3.8, 4))
