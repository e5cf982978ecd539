import itertools
import threading
from unittest import mock

import numpy as np
import pytest

from secrelay_core import Scenario, check, solve
from secrelay_core.allocation import integer_program
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.matching.procedures import lockstep
from secrelay_core.allocation.methods import local_search, optimal
from secrelay_core.allocation.methods.optimal import GAP
from secrelay_core.allocation.powers import with_optimal_powers
from secrelay_core.link.penalties import PENALTIES
from tests.core.allocation.cases import ACCURACY, CASES, PAPER

HARD = max(PAPER, key=lambda case: case.optimum)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_it_finds_and_proves_the_reference_optimum(case):
    result = solve(case.scenario, "optimal")
    assert check(case.scenario, result) == []
    assert case.optimum * (1 - 2e-4) <= result.rate <= case.upper_bound + ACCURACY
    assert case.optimum - ACCURACY <= result.upper_bound <= case.optimum * (1 + 1e-3)


@pytest.mark.parametrize("case", PAPER[15:30:2], ids=lambda case: case.name)
def test_the_program_finds_the_optimum_from_a_poor_start(case, monkeypatch):
    monkeypatch.setattr(
        local_search,
        "allocate",
        lambda context: with_optimal_powers(context.problem, context.matching(lockstep)),
    )
    assert solve(case.scenario, "optimal").rate == pytest.approx(case.optimum, rel=2e-4)


def test_at_the_time_limit_it_returns_the_best_found_and_an_open_gap():
    result = solve(HARD.scenario, "optimal", time_limit=0.001)
    assert check(HARD.scenario, result) == []
    assert result.rate >= solve(HARD.scenario, "local-search").rate
    assert result.upper_bound > HARD.optimum * (1 + 10 * GAP)


@pytest.mark.slow
def test_a_proof_that_highs_cannot_finish_keeps_a_valid_bound():
    scenario = Scenario.from_dict({"line": {"relays": 16}, "channels": 48})
    short, longer = (solve(scenario, "optimal", time_limit=seconds) for seconds in (0.1, 0.5))
    assert check(scenario, longer) == []
    assert min(short.upper_bound, longer.upper_bound) > max(short.rate, longer.rate) * (1 + GAP)


@pytest.mark.parametrize("polls", [0, 2, 4])
def test_a_cancelled_proof_keeps_a_valid_bound(polls):
    asked = itertools.count()
    found = optimal.allocate(SolveContext(HARD.scenario, cancelled=lambda: next(asked) >= polls))
    assert found.rate - ACCURACY <= HARD.optimum <= found.upper_bound + ACCURACY
    assert next(asked) < polls + 5


def test_ctrl_c_does_not_wait_for_highs_but_tells_it_to_stop():
    highs, released, ended, event = mock.Mock(), threading.Event(), threading.Event(), mock.Mock()
    highs.run = lambda: released.wait(30) and ended.set()
    with pytest.raises(KeyboardInterrupt):
        integer_program._run(highs, mock.Mock(side_effect=KeyboardInterrupt))
    released.set()
    assert ended.wait(30)
    highs.cbMipInterrupt.subscribe.call_args.args[0](event)
    event.interrupt.assert_called_once_with(True)


def enumerated_optimum(context):
    """Every matching of two relays and three channels, each with every split of its budgets on a grid."""
    problem, steps = context.problem, 60
    splits = np.array([split for split in np.ndindex(3 * (steps + 1,)) if sum(split) <= steps])
    best = {}
    for phase, relay in np.ndindex(2, 2):
        power = np.linspace(0, problem.budget[phase], steps + 1)
        gain, eve_gain = problem.gain[phase, relay, :, None], problem.eve_gain[phase, relay, :, None]
        rates = context.scenario.coding.secrecy_rate(gain * power, eve_gain * power)[np.arange(3), splits]
        for owner in np.ndindex(2, 2, 2):
            best[phase, relay, owner] = (rates @ np.equal(owner, relay)).max()
    return max(
        0.5 * sum(min(best[0, relay, first], best[1, relay, second]) for relay in range(2))
        for first, second in itertools.product(np.ndindex(2, 2, 2), repeat=2)
    )


@pytest.mark.slow
@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize(
    "fields",
    [
        {"constellation": "gaussian", "codeword_length": 32},
        {"constellation": "qpsk", "codeword_length": 64, "power": [10, 3]},
        {"constellation": "16qam", "codeword_length": 128, "equivocation": 0.3},
        {"constellation": "bpsk", "codeword_length": 512, "equivocation": 0.8, "power": [0.1, 0.1]},
    ],
    ids=lambda fields: fields["constellation"],
)
def test_it_matches_an_enumeration(fields, penalty):
    shared = {"line": {"relays": 2}, "channels": 3, "eve": {"csi": "full"}, "penalty": penalty}
    if penalty == "leakage":
        shared |= {"equivocation": 1, "codeword_length": 4 * fields["codeword_length"]}
    for seed in range(3):
        context = SolveContext(Scenario.from_dict({**fields, **shared, "seed": seed}))
        found, enumerated = optimal.allocate(context), enumerated_optimum(context)
        assert enumerated * (1 - GAP) <= found.rate <= enumerated * 1.01
        assert found.upper_bound >= enumerated
