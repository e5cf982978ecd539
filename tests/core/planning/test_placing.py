import itertools
import math
import statistics

import pytest

from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import rate_of
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.placing import place_relays

ASTRAY = Scenario(nodes={"relays": [[0.1, 0.9], [1.5, -0.8], [0, -1]]}, channels=6)
# A metal screen stands between Alice and Bob, so the way is around its upper end.
SCREENED = Scenario(
    radio={"power_dbm": -20},
    channels=4,
    nodes={"alice": [0, 0], "bob": [20, 0], "relays": [[9, 0]]},
    eve={"distance": 5000},
    site={"walls": [{"points": [[10, -60], [10, 6]], "material": "metal"}]},
    jammers=[{"position": [0, -50], "power_dbm": -60}],
)


def test_relays_are_spread_out_and_judged_on_fresh_draws():
    found = place_relays(ASTRAY, "local-search", Journal())
    fresh = range(1, 1 + found.draws)
    assert found.before == pytest.approx(statistics.fmean(rate_of(ASTRAY, "local-search", n) for n in fresh))
    assert found.after - found.margin > 2 * found.before
    assert all(math.dist(relay, (0.8, 0)) < 0.5 for relay in found.relays)
    assert all(math.dist(*pair) >= 0.15 * 1.6 for pair in itertools.combinations(found.relays, 2))


def test_a_relay_goes_around_a_wall():
    found = place_relays(SCREENED, "gale-shapley", Journal())
    assert found.relays[0][1] > 6
    assert found.before == 0 < found.after


def test_too_little_room_is_refused():
    cupboard = [{"points": [[5, 5], [5.5, 5], [5.5, 5.5]]}]
    cramped = SCREENED.with_changes({"site.mounting_areas": cupboard, "nodes.relays": [[9, 0], [8, 0]]})
    with pytest.raises(InputError, match="room for only 1 of the 2"):
        place_relays(cramped, "gale-shapley", Journal())
