"""What every method must do, whatever the scenario."""

import re

import numpy as np
import pytest

from secrelay_core import InputError, Scenario, check, solve
from secrelay_core.allocation.bound import upper_bound
from secrelay_core.allocation.methods import METHODS
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.penalties import PENALTIES
from secrelay_core.model import limits
from tests.processes import ROOT

UNTRIMMED = {"water-filling", "uniform"}
ORDINARY = {
    "line.relays": [1, 2, 3, 5],
    "channels": [1, 2, 5, 8],
    "line.spacing": [0, 0.05, 0.5],
    "line.alice_distance": [0.3, 0.8, 1.2],
    "eve": [{"distance": 1.5}, {"distance": 10}, {"outage": 1}, {"csi": "full"}],
    "constellation": ["gaussian", "bpsk", "qpsk", "16qam"],
    "codeword_length": [None, 16, 128, 4096],
    "equivocation": [1, 1, 0.5],
    "penalty": ("paper", "dispersion"),
    "power.1": [0.2, 1, 30],
    "power.2": [1, 1000],
    "seed": range(1000),
}
EXTREME = {
    "line.spacing": limits.LAYOUT_DISTANCE,
    "line.alice_distance": limits.LAYOUT_DISTANCE,
    "line.bob_distance": limits.LAYOUT_DISTANCE,
    "eve": [
        *(
            {"distance": distance, "outage": outage}
            for distance in limits.DISTANCE
            for outage in limits.OUTAGE
        ),
        *({"csi": "full", "position": [end, end]} for end in limits.COORDINATE),
    ],
    "codeword_length": limits.CODEWORD_LENGTH,
    "error_rate": limits.ERROR_RATE,
    "equivocation": limits.EQUIVOCATION,
    "signalling": ["real"],
    "power.1": [*limits.POWER, 5e-324, 1e-12],
    "power.2": [*limits.POWER, 1e-300],
    "snr_db": limits.SNR_DB,
    "path_loss": limits.PATH_LOSS,
    "seed": limits.SEED,
}


def drawn(seed, extreme_share):
    random = np.random.default_rng(seed)
    pools = ORDINARY | {name: pool for name, pool in EXTREME.items() if random.random() < extreme_share}
    changes = {name: pool[random.integers(len(pool))] for name, pool in pools.items()}
    return Scenario.from_dict({"eve": changes.pop("eve")}).with_changes(changes)


def assert_sound(scenario):
    """Returns each method's rate."""
    results = {method: solve(scenario, method, time_limit=5) for method in METHODS}
    bound = min(results["optimal"].upper_bound, upper_bound(scenario))
    for method, result in results.items():
        assert check(scenario, result) == [], (method, scenario)
        # Links below an SNR of 1e-12 count as dead, but a baseline still sends on them.
        assert result.rate <= bound + 1e-8, (method, scenario)
        assert result == solve(scenario, method, time_limit=5), (method, scenario)
        if method not in UNTRIMMED:
            first, second = (
                np.bincount([relay or 0 for relay in phase.relay], phase.rate, scenario.relay_count + 1)
                for phase in (result.phase1, result.phase2)
            )
            assert first == pytest.approx(second, rel=1e-6, abs=1e-8), (method, scenario)
    rates = {method: result.rate for method, result in results.items()}
    assert rates["optimal"] >= rates["local-search"] >= rates["gale-shapley-lockstep"], scenario
    return rates


@pytest.mark.slow
@pytest.mark.parametrize(("extreme_share", "draws"), [(0, 50), (0.2, 80), (0.7, 200)])
def test_every_method_is_feasible_repeatable_trimmed_and_under_the_bounds(extreme_share, draws):
    rates = [assert_sound(drawn([seed, draws], extreme_share))["optimal"] for seed in range(draws)]
    assert np.count_nonzero(rates) >= 20, "too few of the scenarios carry anything"


@pytest.mark.slow
def test_the_same_holds_under_the_leakage_penalty():
    scenarios = [
        drawn(seed, 0.15).with_changes({"equivocation": 1, "penalty": "leakage", "leakage": leakage})
        for seed, leakage in enumerate(15 * [1e-3, 0.1, *limits.LEAKAGE])
    ]
    assert np.count_nonzero([assert_sound(scenario)["optimal"] for scenario in scenarios]) >= 20


@pytest.mark.slow
@pytest.mark.parametrize("constellation", CONSTELLATIONS)
@pytest.mark.parametrize(("penalty", "length"), [("dispersion", 128), ("leakage", 512)])
def test_a_penalty_that_varies_with_the_snr_works_in_every_method(constellation, penalty, length):
    fields = {
        "constellation": constellation,
        "codeword_length": length,
        "channels": 8,
        "eve": {"distance": 3},
    }
    rates = assert_sound(Scenario.from_dict({**fields, "penalty": penalty}))
    assert min(rates.values()) > 0.6 * rates["optimal"] > 0
    assert rates["optimal"] != pytest.approx(solve(Scenario.from_dict(fields), "optimal").rate, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize(("relays", "channels"), [(1, 1), (1, 4), (3, 1), (3, 4)])
@pytest.mark.parametrize("gain", [*limits.GAIN, 5e-324, 2.0])
@pytest.mark.filterwarnings("ignore::secrelay_core.Notice")
def test_every_gain_ties(gain, relays, channels, penalty):
    rows = [[gain] * channels] * relays
    fields = {"gains": {"alice_relay": rows, "relay_bob": rows}, "penalty": penalty}
    assert (assert_sound(Scenario.from_dict(fields))["local-search"] > 0) == (gain > 1)


@pytest.mark.parametrize("method", METHODS)
def test_a_link_that_the_bound_counts_as_dead_carries_nothing(method):
    scenario = Scenario(channels=3, constellation="gaussian", codeword_length=None, snr_db=-150)
    assert solve(scenario, method).rate == upper_bound(scenario) == 0


def test_gains_that_span_the_whole_range():
    random = np.random.default_rng(1)
    for _ in range(10):
        tables = random.choice([*limits.GAIN, 1e-300, 1e-9, 1.0, 3.0, 1e9], (4, 3, 4)).tolist()
        gains = dict(zip(["alice_relay", "relay_bob", "relay_eve"], tables, strict=False))
        assert_sound(Scenario.from_dict({"gains": {**gains, "alice_eve": tables[3][0]}}))


@pytest.mark.parametrize("method", ["gale-shapley-lockstep", "local-search"])
@pytest.mark.parametrize(("relays", "channels"), [(limits.RELAYS.high, 2), (1, limits.CHANNELS.high)])
def test_the_most_relays_and_the_most_channels(relays, channels, method):
    scenario = Scenario.from_dict({"line": {"relays": relays}, "channels": channels})
    result = solve(scenario, method)
    assert check(scenario, result) == []
    assert 0 < result.rate <= upper_bound(scenario)


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if method.most_links])
def test_a_size_too_large_is_refused_with_the_name_of_a_faster_method(method):
    scenario = Scenario.from_dict({"line": {"relays": limits.RELAYS.high}, "channels": limits.CHANNELS.high})
    with pytest.raises(InputError, match=f"too large for '{method}'.* 'local-search'"):
        solve(scenario, method)


def test_the_manual_lists_every_method():
    manual = (ROOT / "docs/methods.md").read_text("utf-8")
    assert re.findall(r"^\| `(.+?)` \|", manual.partition("\n## ")[0], re.MULTILINE) == list(METHODS)
