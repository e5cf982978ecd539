"""The code that is designed for a scenario: its rate, its powers, and what stands in for the unbuildable."""

import numpy as np
import pytest

from dashboard.state.presets import OPENING
from secrelay_core import InputError, solve
from secrelay_core.allocation.methods import METHODS
from secrelay_core.wiretap.code import design
from tests.core.wiretap.cases import BUILDABLE, one_relay

SMALL = OPENING.with_changes({"codeword_length": 256, "channels": 8, "eve.distance": 4})


@pytest.mark.parametrize(("length", "share"), [(128, 0.65), (1024, 0.76), (4096, 0.8)])
def test_the_opening_scenario_carries_most_of_the_models_rate(length, share):
    scenario = OPENING.with_changes({"codeword_length": length})
    code = design(scenario, "optimal", 0.01)
    assert code.model_rate == pytest.approx(solve(scenario, "optimal").rate)
    assert share <= code.rate / code.model_rate < 1
    assert code.rate == code.capacity / (2 * length)
    assert sum(code.bits) == code.coded_bits and not code.notes


@pytest.mark.slow
@pytest.mark.parametrize("method", ["local-search", "gale-shapley"])
@pytest.mark.parametrize(
    ("field", "values"),
    [("constellation", BUILDABLE[:5]), ("error_rate", (1e-6, 1e-4, 8e-4, 1e-3, 3e-3, 0.01, 0.1))],
)
def test_more_freedom_does_not_carry_less(method, field, values):
    short = OPENING.with_changes({"codeword_length": 128})
    rates = [design(short.with_changes({field: value}), method).rate for value in values]
    assert rates == sorted(rates) and rates[0] < rates[-1]


def keeps_to(code, result, with_powers):
    for hop in code.hops:
        phase, used = (result.phase1, result.phase2)[hop.phase], np.flatnonzero(hop.power)
        if {phase.relay[channel] for channel in used} != {hop.relay + 1}:
            return False
        if with_powers and hop.power[used] != pytest.approx(np.array(phase.power)[used]):
            return False
    return True


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if not method.proves])
def test_the_code_keeps_to_the_methods_channels_and_the_budgets(method):
    scenario = SMALL.with_changes({"power": [2, 0.5]})
    code = design(scenario, method)
    assert 0 < code.rate < code.model_rate == pytest.approx(solve(scenario, method).rate)
    results = (solve(scenario.with_changes({"constellation": name}), method) for name in BUILDABLE[3::-1])
    assert any(keeps_to(code, result, method in ("uniform", "water-filling")) for result in results)
    for hop in code.hops:
        assert set(np.flatnonzero(hop.power)) == {axis.channel for axis in hop.layout.axes}
        assert hop.power.sum() <= scenario.power[hop.phase] * (1 + 1e-9)


def test_longer_codes_and_larger_leaks_carry_more():
    link = one_relay(10, 0)
    by_length = [design(link.with_changes({"codeword_length": m})).rate for m in (64, 512, 4096)]
    by_leak = [design(link, leak=leak).rate for leak in (1e-4, 1e-2, 0.1)]
    assert (np.diff([by_length, by_leak]) > 0).all()


@pytest.mark.parametrize(
    ("changes", "length", "said"),
    [
        ({"constellation": "gaussian"}, 256, "256-QAM"),
        ({"codeword_length": None}, 16_384, "length 16,384"),
        ({"codeword_length": 1000}, 1024, "1,024 and not 1,000"),
        ({"codeword_length": 700}, 512, "512 and not 700"),
        ({"signalling": "real"}, 128, "128 to a codeword"),
        ({"equivocation": 0.5}, 256, "θ"),
    ],
)
def test_the_nearest_buildable_code_is_used_and_named(changes, length, said):
    scenario = one_relay(10, 0, codeword_length=256).with_changes(changes)
    code = design(scenario)
    assert code.length == length and len(code.notes) == 1 and said in code.notes[0]
    assert 0 < code.rate < code.model_rate == pytest.approx(solve(scenario, "optimal").rate)


def test_real_signalling_counts_the_rate_per_real_dimension():
    real = design(one_relay(10, 0, codeword_length=512, signalling="real"), "uniform")
    assert real.rate == design(one_relay(10, 0, codeword_length=256), "uniform").rate / 2


def test_an_infinite_length_is_shortened_to_fit_the_size_limit():
    assert design(one_relay(10, 0, codeword_length=None), most_bits=5000).length == 512


@pytest.mark.parametrize(
    ("scenario", "said"),
    [
        (one_relay(0, 3), "secrecy rate is zero"),
        (one_relay(0, 3), "Eve hears at least as well"),
        (OPENING.with_changes({"power": 0}), "a power budget is zero"),
        (one_relay(-90, -100), "look like path gains"),
        (OPENING.with_changes({"radio.power_dbm": -95}), "even with no Eve"),
        (one_relay(6, 2, codeword_length=64), "Use longer codewords"),
    ],
)
def test_a_code_that_carries_nothing_says_why(scenario, said):
    code = design(scenario)
    assert code.rate == 0 and said in code.reason


def test_codes_past_the_limits_are_refused():
    with pytest.raises(InputError, match=r"codeword_length: .* up to 65,536"):
        design(SMALL.with_changes({"codeword_length": 65_537}))
    with pytest.raises(InputError, match=r"codeword_length: .* limit is 16,777,216"):
        design(SMALL.with_changes({"codeword_length": 65_536, "channels": 64, "power": 100}), "local-search")
