import math

import numpy as np
import pytest
from scipy import stats

from secrelay_core import Scenario
from secrelay_core.propagation.channel import channel_gains
from secrelay_core.propagation.fading import rayleigh_fading as fading
from secrelay_core.propagation.medium import mean_gain
from secrelay_core.propagation.worst_place import outage_gain

RELAYS = [[1, 0], [0, 2]]
FULL_CSI = Scenario.from_dict(
    {"nodes": {"bob": [3, 0], "relays": RELAYS}, "eve": {"csi": "full", "position": [1, 2]}, "path_loss": 2}
)


def gains(changes, draw=0):
    """Shaped (Bob or Eve, phase, relay, channel)."""
    return np.array(channel_gains(FULL_CSI.with_changes(changes), draw))


def test_decibels_are_of_power():
    assert mean_gain(Scenario.from_dict({"snr_db": 20}), 1) == pytest.approx(100)


def test_gain_falls_with_distance_and_is_floored_for_touching_nodes():
    assert mean_gain(Scenario.from_dict({}), [2, 0.01, 0]) == pytest.approx([2**-3.5, 1e7, 1e7])


def test_partial_csi_gives_eve_the_outage_gain_everywhere():
    scenario = Scenario.from_dict({"eve": {"distance": 2, "outage": 0.01}, "snr_db": 10})
    assert math.exp(-outage_gain(scenario) / (10 * 2**-3.5)) == pytest.approx(0.01)
    assert np.all(channel_gains(scenario).eve_gain == outage_gain(scenario))


def test_fading_is_unit_exponential_and_independent():
    draws = np.concatenate([fading(0, draw, 2, 4096).reshape(9, -1) for draw in range(2)])
    assert stats.kstest(draws.ravel(), "expon").pvalue > 0.01
    assert np.abs(np.corrcoef(draws) - np.eye(18)).max() < 0.07


def test_each_link_has_the_mean_of_its_own_distance():
    squared_distance = [[[1, 4], [4, 13]], [[5, 5], [4, 1]]]
    assert gains({"channels": 4096}).mean(axis=-1) * squared_distance == pytest.approx(1, abs=0.06)


def test_eve_hears_alice_alike_whichever_relay_is_meant():
    from_alice = gains({})[1, 0]
    assert np.array_equal(from_alice[0], from_alice[1])


def test_moving_a_relay_scales_its_gains_and_leaves_the_others():
    ratio = gains({"nodes.relays": [[2, 0], RELAYS[1]]}) / gains({})
    assert np.all(ratio[:, :, 1] == 1)
    assert ratio[0, 0, 0] == pytest.approx(1 / 4)
    assert ratio[0, 1, 0] == pytest.approx(4)


def test_more_relays_more_channels_or_another_coding_leave_the_gains():
    changed = gains({"nodes.relays": [*RELAYS, [1, 1]], "channels": 40, "constellation": "bpsk"})
    assert np.array_equal(changed[:, :, :2, :16], gains({}))


def test_another_seed_or_draw_changes_every_gain():
    assert np.all(gains({"seed": 1}) != gains({}))
    assert np.all(gains({}, draw=1) != gains({}))
    assert np.all(gains({}, draw=1) != gains({"seed": 1}))


def test_explicit_gains_are_taken_as_they_are():
    given = {"alice_relay": [[1, 2]], "relay_bob": [[3, 4]], "alice_eve": [5, 6], "relay_eve": [[7, 8]]}
    assert gains({"gains": given, "snr_db": 30}).ravel().tolist() == [1, 2, 3, 4, 5, 6, 7, 8]
