"""The radio, the fading and a better-equipped Eve do what docs/model.md says."""

import itertools
import math

import numpy as np
import pytest

from secrelay_core import InputError, Scenario, check, read_gains, solve, write_gains
from secrelay_core.allocation.methods import METHODS
from secrelay_core.model import limits
from secrelay_core.propagation.channel import batch_gains, channel_gains, listener_gains
from secrelay_core.propagation.fading import exceeded_fading, link_fading, scattered
from secrelay_core.propagation.medium import mean_gain
from secrelay_core.propagation.worst_place import outage_gain

OFFICE = Scenario(
    radio={"carrier_ghz": 2.4, "channel_khz": 1000, "power_dbm": [-10, -13], "noise_figure_db": 5},
    nodes={"bob": [40, 0], "relays": [[20, 0], [18, 6]]},
    eve={"distance": 50, "antennas": 2, "advantage_db": -6},
    fading={"k_factor": 1.5, "delay_spread_ns": 100},
    path_loss=3,
    channels=8,
)
KNOWN = OFFICE.with_changes({"eve.csi": "full", "eve.position": [20, 30]})


def decibels(ratio):
    return 10 * np.log10(ratio)


def test_the_link_budget_by_hand():
    # 40.05 dB over the first metre at 2.4 GHz, 39.03 dB more to 20 m, and noise of −174 + 60 + 5 dBm.
    assert decibels(mean_gain(OFFICE, [20, 1, 0.2])) == pytest.approx([29.917, 68.948, 68.948], abs=1e-3)
    assert decibels(mean_gain(OFFICE.with_changes({"radio.noise_dbm": -100}), 20)) == pytest.approx(
        20.917, abs=1e-3
    )
    assert OFFICE.power == pytest.approx((0.1, 0.0501187))


def test_own_gains_are_path_gains_and_eves_are_taken_as_they_are():
    gains = {"alice_relay": [[3e-9]], "relay_bob": [[7e-9]], "alice_eve": [1e-9], "relay_eve": [[1e-9]]}
    scenario = Scenario(
        gains=gains,
        radio={"noise_dbm": -90, "power_dbm": 0},
        eve={"antennas": 4, "advantage_db": 20},
        constellation="gaussian",
        codeword_length=None,
    )
    assert np.ravel(channel_gains(scenario)) == pytest.approx([3, 7, 1, 1])
    assert solve(scenario).rate == pytest.approx(0.5 * (math.log2(4) - math.log2(2)))


@pytest.mark.parametrize("scenario", [OFFICE, KNOWN])
def test_written_gains_are_path_gains_that_read_back(scenario, tmp_path):
    write_gains(scenario, tmp_path / "gains.csv")
    again = read_gains(tmp_path / "gains.csv", scenario)
    assert np.max(again.gains.alice_relay) < 1e-6
    assert solve(again) == solve(scenario)


def draws_of(changes, count):
    """Fading shaped (draw, relay, link, channel)."""
    scenario = KNOWN.with_changes({"line": {"relays": 32}, **changes})
    return np.array([link_fading(scenario, draw)[1:] for draw in range(count)])


@pytest.mark.slow
@pytest.mark.parametrize(("k_factor", "spread"), [(0, None), (4, None), (0, 300), (4, 300)])
def test_the_mean_variance_and_independence_of_the_draws(k_factor, spread):
    changes = {"fading": {"k_factor": k_factor, "delay_spread_ns": spread}, "eve.antennas": 3, "channels": 16}
    links = draws_of(changes, 50).transpose(2, 0, 1, 3).reshape(3, -1)
    antennas = np.array([1, 1, 3])
    assert links.mean(axis=1) == pytest.approx(antennas, rel=0.03)
    assert links.var(axis=1) == pytest.approx(antennas * (2 * k_factor + 1) / (k_factor + 1) ** 2, rel=0.08)
    assert np.corrcoef(links) == pytest.approx(np.eye(3), abs=0.03)


@pytest.mark.parametrize("spread", [0.004, 0.08, 2.0])
def test_the_covariance_of_the_coefficients(spread):
    w = np.concatenate([scattered(1, draw, 32, 64, spread).reshape(-1, 64) for draw in range(60)])
    expected = 1 / (1 + 2j * np.pi * np.arange(64) * spread)
    assert np.abs((w * w[:, :1].conj()).mean(axis=0) - expected).max() < 0.045


def test_the_correlation_of_the_power_gains():
    gains = draws_of({"fading.k_factor": 0, "eve.antennas": 1}, 60).reshape(-1, 8)
    expected = 1 / (1 + (2 * np.pi * np.arange(8) * 1e6 * 100e-9) ** 2)
    assert np.corrcoef(gains.T)[0] == pytest.approx(expected, abs=0.04)


def test_no_delay_is_flat_fading():
    gains = draws_of({"fading.delay_spread_ns": 0}, 1)
    assert np.all(gains == gains[..., :1])
    assert gains.std() > 0.3


@pytest.mark.parametrize("spread", [None, 100])
def test_adding_relays_channels_or_antennas_changes_no_other_draw(spread):
    scenario = KNOWN.with_changes({"fading.delay_spread_ns": spread})
    before = link_fading(scenario)
    larger = scenario.with_changes({"line": {"relays": 5}, "channels": 300})
    assert np.array_equal(link_fading(larger)[:3, :, :8], before)
    more = link_fading(scenario.with_changes({"eve.antennas": 3}))
    assert np.array_equal(more[1:, :2], before[1:, :2])
    assert np.all(more[1:, 2] > before[1:, 2])
    assert np.all(more[0, 0] > before[0, 0])


@pytest.mark.parametrize(("antennas", "k_factor"), [(1, 0), (4, 0), (1, 5), (3, 2)])
def test_eve_at_her_least_distance_beats_the_planned_gain_as_often_as_the_outage_says(antennas, k_factor):
    changes = {
        "eve.antennas": antennas,
        "eve.outage": 0.02,
        "fading": {"k_factor": k_factor},
        "channels": 4096,
    }
    scenario = OFFICE.with_changes(changes)
    heard = np.array([listener_gains(scenario, (-50, 0), draw)[0, 0] for draw in range(12)])
    assert (heard > outage_gain(scenario)).mean() == pytest.approx(0.02, rel=0.1)
    assert heard.mean() == pytest.approx(antennas * 10**-0.6 * mean_gain(scenario, 50), rel=0.02)


def test_the_planned_gain_is_finite_and_ordered_at_every_limit():
    for antennas, k_factor in itertools.product(limits.ANTENNAS, (0, 1e-300, 1e-6, limits.K_FACTOR.high)):
        rare, even, sure = (exceeded_fading(outage, antennas, k_factor) for outage in (1e-30, 0.5, 1.0))
        assert 1e4 > rare > even > sure == 0
    assert exceeded_fading(1e-30, 2, 1e-300) == pytest.approx(exceeded_fading(1e-30, 2, 0))


def test_a_listener_in_eves_place_hears_what_eve_does():
    assert np.array_equal(listener_gains(OFFICE, (20, 30)), channel_gains(KNOWN).eve_gain)
    with pytest.raises(InputError, match="own gains"):
        listener_gains(Scenario(gains={"alice_relay": [[1]], "relay_bob": [[1]]}), (0, 0))


@pytest.mark.parametrize("scenario", [OFFICE, KNOWN, Scenario()])
def test_a_batch_of_draws_has_each_draws_digits(scenario):
    assert np.array_equal(np.array(batch_gains(scenario, [0, 7]))[:, 1], channel_gains(scenario, 7))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("scenario", [OFFICE, KNOWN], ids=["partial", "full"])
def test_every_method_solves_a_radio_as_it_does_the_same_snrs_without_one(scenario, method):
    result = solve(scenario, method)
    assert check(scenario, result) == []
    gain, eve_gain = np.array(channel_gains(scenario)) * np.reshape(scenario.power, (2, 1, 1))
    links = {
        "alice_relay": gain[0],
        "relay_bob": gain[1],
        "alice_eve": eve_gain[0, 0],
        "relay_eve": eve_gain[1],
    }
    assert 0 < result.rate == pytest.approx(solve(Scenario(gains=links), method).rate, rel=1e-3)


@pytest.mark.filterwarnings("ignore::secrelay_core.Notice")
@pytest.mark.parametrize(("power", "noise"), list(itertools.product(limits.POWER_DBM, limits.NOISE_DBM)))
def test_the_extremes_of_a_radio_give_a_valid_result(power, noise):
    radio = {"carrier_ghz": limits.CARRIER_GHZ.low, "power_dbm": power, "noise_dbm": noise}
    gains = {"alice_relay": [[limits.GAIN.high, 1e-9]], "relay_bob": [[1.0, limits.GAIN.high]]}
    for scenario in (Scenario(radio=radio), Scenario(radio=radio, gains=gains)):
        for method in ("gale-shapley", "local-search"):
            assert check(scenario, solve(scenario, method)) == []
