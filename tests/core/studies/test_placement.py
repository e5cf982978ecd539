import numpy as np
import pytest

from secrelay_core import Scenario, solve
from secrelay_core.studies.placement import heat_map, with_relays
from secrelay_core.support.replay_cache import ReplayCache

ASTRAY = Scenario.from_dict({"nodes": {"relays": [[0.1, 0.9], [1.5, -0.8]]}, "channels": 4})
CORNERS = ((0.0, -1.0), (2.0, 3.0))


def test_the_heat_map_is_the_rate_with_that_relay_moved():
    rates, best = heat_map(ASTRAY, "gale-shapley", 1, CORNERS, ReplayCache())
    assert rates[5, 10] == pytest.approx(solve(with_relays(ASTRAY, [(0.1, 0.9), (1, 0)])).rate)
    assert rates.max() == solve(with_relays(ASTRAY, [(0.1, 0.9), best])).rate


def test_the_coarse_pass_covers_the_map_and_slices_end_with_the_same_map():
    whole = ReplayCache()
    finished = heat_map(ASTRAY, "gale-shapley", 0, CORNERS, whole)
    rates, best = heat_map(ASTRAY, "gale-shapley", 0, CORNERS, ReplayCache(whole.values[:35], seconds=-1))
    assert best is None
    assert not np.isnan(rates).any()
    assert (
        heat_map(ASTRAY, "gale-shapley", 0, CORNERS, ReplayCache(whole.values[:99])).rates == finished.rates
    ).all()
