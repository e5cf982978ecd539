import types

import numpy as np
import pytest

from benchmarks.plain_nested import Table, nested_matching, plain_nested_rate
from benchmarks.solver_runs import nearly_tied
from secrelay_core import Scenario, check, solve
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.matching.candidates import initial_state
from secrelay_core.allocation.matching.offers import offer, operating_point
from secrelay_core.allocation.matching.procedures import lockstep, nested
from tests.core.allocation.cases import ACCURACY, CASES, PAPER


@pytest.mark.parametrize(("method", "expected"), [("gale-shapley", 0.973), ("gale-shapley-lockstep", 0.969)])
def test_it_averages_about_97_percent_of_the_optimum(method, expected):
    shares = [solve(case.scenario, method).rate / case.optimum for case in PAPER]
    assert np.mean(shares) == pytest.approx(expected, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["gale-shapley", "gale-shapley-lockstep", "water-filling", "uniform"])
def test_it_is_sound_on_every_reference_case(method):
    for case in CASES:
        result = solve(case.scenario, method)
        assert check(case.scenario, result) == [], case.name
        assert result.rate <= case.upper_bound + ACCURACY, case.name


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "fields",
    [{}, {"codeword_length": 32, "eve": {"csi": "full"}}, {"constellation": "qpsk", "power": [300, 30]}],
)
def test_it_is_optimal_with_one_relay(fields, seed):
    scenario = Scenario.from_dict({"line": {"relays": 1}, "eve": {"distance": 2}, "seed": seed, **fields})
    assert solve(scenario).rate == pytest.approx(solve(scenario, "optimal").upper_bound, rel=2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("case", [*PAPER[:30:3], PAPER[35], *CASES[45:50]], ids=lambda case: case.name)
def test_the_plain_procedure_makes_the_same_matching_from_the_same_table(case):
    context = SolveContext(case.scenario)
    price, power, rate = context.table
    pays = rate > price[:, :, None] * power
    plain = nested_matching(Table(power * pays, rate * pays), context.problem.gain, case.scenario.power)
    assert plain.tolist() == context.matching(nested).tolist()


@pytest.mark.slow
def test_the_plain_version_reaches_the_same_rates_on_its_own():
    ratios = np.array([plain_nested_rate(case.scenario) / solve(case.scenario).rate for case in PAPER[:24]])
    assert np.median(ratios) == pytest.approx(1, abs=0.002)
    assert ratios == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize("procedure", [nested, lockstep])
@pytest.mark.parametrize("eve", [{"distance": 2}, {"csi": "full", "position": [0.8, 0.7]}])
def test_every_rejection_removes_the_lowest_contested_offer(procedure, eve):
    context = SolveContext(Scenario.from_dict({"line": {"relays": 3}, "channels": 13, "eve": eve}))
    state, rejections = initial_state(context.table, context.problem.gain, context.problem.budget), []

    def watch(phase, relay, channel):
        contested = state.candidate[phase] & (state.candidate[phase].sum(axis=0) > 1)
        offers = [
            (offer(state.rate, phase, *link, *operating_point(state, phase, link[0])), gain, *link)
            for link, gain in zip(np.argwhere(contested).tolist(), state.gain[phase][contested], strict=True)
        ]
        assert min(offers)[2:] == (relay, channel)
        rejections.append(phase)

    procedure.py_func(state, watch)
    assert rejections.count(1) == 2 * 13
    assert state.candidate.argmax(axis=1).tolist() == context.matching(procedure).tolist()


@pytest.mark.parametrize(
    "scenario",
    [nearly_tied(3, 150), Scenario.from_dict({"channels": 129, "power": [300, 300], "eve": {"csi": "full"}})],
    ids=["nearly tied", "full CSI"],
)
def test_the_tree_finds_the_same_offers_as_a_look_at_them_all(scenario):
    context = SolveContext(scenario)
    state, with_tree = initial_state(context.table, context.problem.gain, context.problem.budget), []

    def watch(phase, relay, channel):
        step, share = operating_point(state, phase, relay)
        offers = offer.py_func(state.rate, phase, relay, slice(None), step, share)
        queue = state.queue[phase, relay]
        contested = queue[(state.candidate[phase, relay] & (state.contenders[phase] > 1))[queue]]
        assert channel == contested[offers[contested].argmin()]
        with_tree.append(state.tree_step[phase, relay] == step)

    assert lockstep.py_func(state, watch)
    assert sum(with_tree) > 100


@pytest.mark.parametrize("procedure", [nested, lockstep])
def test_pausing_changes_no_matching(procedure):
    context = SolveContext(Scenario.from_dict({"line": {"relays": 3}, "channels": 7}))
    state, pauses = initial_state(context.table, context.problem.gain, context.problem.budget), 0
    # A copy with its own globals, since reassigning a kernel's constant would stop it being cached.
    plain = procedure.py_func
    pausing = types.FunctionType(plain.__code__, plain.__globals__ | {"_ROUNDS_IN_A_CALL": 5})
    while not pausing(state, None):
        pauses += 1
    assert pauses > 3
    assert state.candidate.argmax(axis=1).tolist() == context.matching(procedure).tolist()


def test_a_full_tie_goes_against_the_lowest_relay_and_channel():
    rows = [[2.0] * 2] * 2
    context = SolveContext(Scenario.from_dict({"gains": {"alice_relay": rows, "relay_bob": rows}}))
    rejections = []
    state = initial_state(context.table, context.problem.gain, context.problem.budget)
    lockstep.py_func(state, lambda *rejection: rejections.append(rejection))
    assert rejections[0] == (0, 0, 0)
