import warnings

import pytest

from secrelay_core import Notice, Scenario, solve, sweep
from secrelay_core.allocation.context import SolveContext
from secrelay_core.explain.zero import zero_cause, zero_reason
from secrelay_core.propagation.notices import scenario_notices

PATH_GAINS = {"alice_relay": [[1e-9, 2e-9]], "relay_bob": [[3e-9, 1e-9]]}
OVER_NOISE = {"alice_relay": [[1, 2]], "relay_bob": [[3, 1]]}
WITH_EVE = {**OVER_NOISE, "alice_eve": [5, 5], "relay_eve": [[0, 0]]}


@pytest.mark.filterwarnings("ignore::secrelay_core.Notice")
@pytest.mark.parametrize(
    ("cause", "fields", "words", "remedy"),
    [
        ("power", {"power": [1, 0]}, "budget is zero", {"power": 1}),
        ("noise", {"gains": PATH_GAINS}, "path gains", {"radio.noise_dbm": -95, "eve.outage": 1}),
        ("link", {"gains": {**OVER_NOISE, "relay_bob": [[0, 0]]}}, "zero on every", {"gains": OVER_NOISE}),
        ("alphabet", {"codeword_length": 1, "constellation": "bpsk"}, "this short", {"codeword_length": 512}),
        ("signal", {"snr_db": -200}, "even with no Eve", {"snr_db": 0}),
        ("signal", {"snr_db": -30, "eve": {"distance": 0.3}}, "no Eve", {"snr_db": 0, "eve.distance": 5}),
        ("eve", {"eve": {"distance": 0.3}}, "further away.", {"eve.distance": 5}),
        ("eve", {"eve": {"advantage_db": 50}}, "less advantage", {"eve.advantage_db": 0}),
        ("eve", {"gains": WITH_EVE}, "among those given", {"gains.alice_eve": [0, 0]}),
        # 9.21 times the gain at 10 m, which is −46.8 − 35 dB.
        ("eve", {"gains": PATH_GAINS, "radio": {}}, "(−72.1 dB), against 2 × 10⁻⁹", {"eve.distance": 50}),
        ("length", {"gains": OVER_NOISE, "eve": {"distance": 1.57}}, "lead over", {"codeword_length": None}),
    ],
)
def test_a_zero_rate_names_a_cause_whose_remedy_works(cause, fields, words, remedy):
    scenario = Scenario.from_dict(fields)
    assert solve(scenario).rate == 0 < solve(scenario.with_changes(remedy)).rate
    assert zero_cause(SolveContext(scenario)) == cause
    assert words in zero_reason(SolveContext(scenario))


def test_a_method_that_sends_too_loudly_is_the_cause():
    scenario = Scenario(power=1000, constellation="qpsk", eve={"distance": 2})
    assert solve(scenario, "uniform").rate == 0 < solve(scenario, "local-search").rate
    assert zero_cause(SolveContext(scenario)) == "method"


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"gains": PATH_GAINS}, "look like path gains, which need a noise level"),
        ({"gains": OVER_NOISE, "snr_db": 20}, r"Eve alone: her gain is assumed to be 0.291 \(−5.4 dB\)"),
        ({"gains": WITH_EVE, "snr_db": 20}, "no effect"),
        ({"gains": OVER_NOISE, "radio": {}}, "remove the radio"),
        ({"radio": {}}, "lengths are metres"),
    ],
)
def test_solving_and_sweeping_give_a_notice(fields, words):
    scenario = Scenario.from_dict(fields)
    for run in (lambda: solve(scenario), lambda: sweep(scenario, {"codeword_length": [512]}, draws=1)):
        with pytest.warns(Notice, match=words) as caught:
            run()
        assert str(caught[0].message) == scenario_notices(scenario)[0]
        assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "fields",
    [
        {"snr_db": 20},
        {"gains": OVER_NOISE},
        {"gains": PATH_GAINS, "power": 1e9},
        {"gains": PATH_GAINS, "radio": {}},
    ],
)
def test_sound_scenarios_give_none(fields):
    with warnings.catch_warnings():
        warnings.simplefilter("error", Notice)
        solve(Scenario.from_dict(fields))
    assert scenario_notices(Scenario.from_dict(fields)) == []
