"""An Eve whom the code was not designed for."""

import numpy as np
import pytest

from dashboard.state.presets import OPENING
from secrelay_core import Scenario
from secrelay_core.wiretap.code import design
from secrelay_core.wiretap.eavesdropping import overhear
from secrelay_core.wiretap.leak_map import LeakMap
from secrelay_core.wiretap.listener import gains_of_listener, redesigned
from secrelay_core.wiretap.sending import wrong_share
from secrelay_core.wiretap.transmission import transmit
from tests.core.wiretap.cases import one_relay, random_bytes

pytestmark = pytest.mark.slow

MESSAGE = random_bytes(1500)
PLAIN = OPENING.with_changes({"codeword_length": 1024})
RADIO = Scenario.from_dict(
    {
        "radio": {"power_dbm": -10},
        "nodes": {"alice": [0, 0], "bob": [32, 0], "relays": [[14, 8], [18, -6]]},
        "fading": {"k_factor": 2, "delay_spread_ns": 50},
        "eve": {"distance": 70, "antennas": 2, "advantage_db": 3},
        "codeword_length": 512,
    }
)


def heard(code, position=None, boost_db=0):
    overheard = overhear(transmit(code, MESSAGE), gains_of_listener(code, position, boost_db))
    return wrong_share(MESSAGE, overheard.guess), overheard.leak


@pytest.mark.parametrize("ordinary", [False, True])
@pytest.mark.parametrize(("scenario", "unit"), [(PLAIN, 1), (RADIO, 20)], ids=["plain", "radio"])
def test_the_map_of_the_leak_agrees_with_simulation(scenario, unit, ordinary):
    code = design(scenario, "local-search", ordinary=ordinary)
    positions = unit * np.array([(0.8, 20), (0.8, 2), (0.8, 1), (-1, 0), (0, 0)])
    estimated = LeakMap(transmit(code, MESSAGE)).at(*positions.T, boost_db=-2)
    assert estimated == pytest.approx([heard(code, at, -2)[1] for at in positions], rel=0.2, abs=0.01)
    assert estimated[0] < 0.01 and estimated[-1] == 1


@pytest.mark.parametrize(
    ("scenario", "position", "boost_db"),
    [
        (PLAIN, (-0.6, 0), 0),
        (PLAIN, (0.8, 2), 14),
        (PLAIN.with_changes({"eve.distance": 5}), None, 11),
        (RADIO, (-25, 0), 0),
        (one_relay([14, 10], [-2, -6], codeword_length=1024), None, 10),
    ],
)
def test_redesigning_for_the_listener_hides_the_message_again_at_a_lower_rate(scenario, position, boost_db):
    before = design(scenario, "local-search")
    after = design(redesigned(scenario, position, boost_db), "local-search")
    assert after.eve_gain == pytest.approx(gains_of_listener(before, position, boost_db))
    assert heard(before, position, boost_db)[0] < 0.35 and heard(after)[0] > 0.45
    assert 0 < after.rate < before.rate
