"""A function of the user's is scored, checked and swept like a built-in method."""

import functools
import pickle
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from secrelay_core import InputError, Notice, Scenario, channel_gains, check, secrecy_rate, send, solve, sweep
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.studies import batches

SMALL = Scenario.from_dict({"line": {"relays": 2}, "channels": 4, "power": [1, 2]})
TURNS = np.array([[0, 1, 0, 1], [1, 0, 1, 0]])


def strongest(problem):
    return problem.gain.argmax(axis=1), None


def in_turns(problem, share=1.0):
    return TURNS, np.outer(problem.budget, np.full(4, share / 2))


def rate_by_hand(scenario, draw):
    gain, eve_gain = channel_gains(scenario, draw)
    power = (TURNS[:, None] == np.arange(2)[:, None]) * np.array(scenario.power)[:, None, None] / 2
    return secrecy_rate(gain, eve_gain, power, scenario).sum(axis=2).min(axis=0).sum() / 2


@pytest.mark.parametrize("changes", [{}, {"penalty": "leakage", "eve.csi": "full", "signalling": "real"}])
def test_its_own_powers_are_scored_on_the_draws_that_the_public_functions_give(changes):
    scenario = SMALL.with_changes(changes)
    result, rates = (
        solve(scenario, in_turns),
        sweep(scenario, methods=in_turns, draws=9, per_draw=True)["rate"],
    )
    assert (result.method, check(scenario, result), result.rate) == ("in_turns", [], rates[0])
    assert result.phase2.power == (1.0,) * 4
    assert rates.any()
    assert rates.tolist() == pytest.approx([rate_by_hand(scenario, draw) for draw in range(9)], abs=1e-9)


def test_no_powers_asks_for_the_best_ones():
    paper = solve(SMALL)
    owner = [[(relay or 0) - 1 for relay in phase.relay] for phase in (paper.phase1, paper.phase2)]
    assert solve(SMALL, lambda problem: (owner, None)).rate == pytest.approx(paper.rate, rel=1e-9)
    assert sweep(SMALL, methods=strongest, draws=1, per_draw=True)["rate"][0] == solve(SMALL, strongest).rate


def test_the_problem_has_the_scenarios_gains_budgets_and_coding():
    seen, scenario = [], SMALL.with_changes({"constellation": "gaussian", "codeword_length": None})
    solve(scenario, lambda problem: seen.append(problem) or strongest(problem))
    assert np.array_equal([seen[0].gain, seen[0].eve_gain], channel_gains(scenario))
    assert (seen[0].budget, seen[0].rate(7, 1, 1)) == ((1, 2), pytest.approx(2))


@pytest.mark.parametrize(
    ("answer", "rule"),
    [
        (None, r"the pair \(owner, power\)"),
        (TURNS, r"not one array shaped \(2, 4\)"),
        ((TURNS.T, None), r"owner must have the shape .* not \(4, 2\)"),
        (([[0], [0, 1]], None), "differ in length"),
        ((TURNS > 0, None), "real numbers"),
        ((TURNS + 1, None), r"from 0 to 1, .* owner\[0, 1\] is 2"),
        ((TURNS - 2, None), r"owner\[0, 0\] is -2"),
        ((TURNS / 2, None), r"owner\[0, 1\] is 0.5"),
        ((TURNS * np.nan, None), "is NaN"),
        ((TURNS, 0.1), "power must have the shape"),
        ((TURNS, TURNS * 1j), "real numbers"),
        ((TURNS, np.where(TURNS, np.nan, 0)), r"power\[0, 1\] is NaN"),
        ((TURNS, np.where(TURNS, np.inf, 0)), "is inf"),
        ((TURNS, TURNS * -0.1), "not negative"),
        ((TURNS - 1, np.full((2, 4), 0.1)), r"idle .* power\[0, 0\] is 0.1"),
        ((TURNS, TURNS * [[0.5], [1.000001]]), r"budget of 2, .* 2.000002 on .* owner\[1\] is 1"),
    ],
)
def test_a_broken_rule_is_named_with_the_method_and_the_draw(answer, rule):
    third = channel_gains(SMALL, 3)[0]

    def mine(problem):
        return answer if np.array_equal(problem.gain, third) else in_turns(problem)

    with pytest.raises(InputError, match=f"'mine' broke a rule on draw 3: .*{rule}"):
        sweep(SMALL, methods=["uniform", mine], draws=5)


def test_rounding_and_other_kinds_of_array_are_accepted():
    power = np.asfortranarray([[0.5 + 1e-12, -1e-15, 0.5, 0], [0, 1, 0, 1]])
    result = solve(SMALL, lambda problem: [TURNS.astype(float).tolist(), power])
    assert (check(SMALL, result), result.phase1.relay) == ([], (1, None, 1, None))


@pytest.mark.parametrize("kind", [ZeroDivisionError, ConnectionError])
def test_its_own_exception_keeps_its_traceback(kind):
    def failing(problem):
        raise kind("mine")

    with ThreadPoolExecutor(1) as executor, pytest.raises(kind) as raised:
        sweep(SMALL, methods=failing, draws=1, executor=executor)
    assert traceback.extract_tb(raised.tb)[-1].name == "failing"
    assert raised.value.__notes__ == ["Raised by your method 'failing' on draw 0."]


@pytest.mark.parametrize("channels", [4, 300])  # solved in batches, and one draw at a time
def test_it_cannot_alter_what_is_scored_or_what_other_methods_see(channels):
    def vandal(problem):
        answer = strongest(problem)
        problem.gain[:], problem.eve_gain[:] = 1e9, 0
        return answer

    scenario = SMALL.with_changes({"channels": channels})
    found = sweep(scenario, methods=[vandal, strongest, "local-search"], draws=2)["mean"].tolist()
    alone = sweep(scenario, methods=[strongest, "local-search"], draws=2)["mean"].tolist()
    assert found == [alone[0], *alone]


def test_functions_of_one_name_keep_their_own_rows():
    def uniform(problem):
        return in_turns(problem, 0.1)

    class Learned:
        def __call__(self, problem):
            return in_turns(problem, 0.2)

    first, second = (lambda problem, share=share: in_turns(problem, share) for share in (0.3, 0.4))
    methods = [uniform, Learned(), first, second, first, functools.partial(in_turns, share=0.5), "uniform"]
    table = sweep(SMALL, methods=methods, draws=3, baseline=second)
    names = ["uniform #2", "Learned", "<lambda>", "<lambda> #2", "in_turns(share=0.5)", "uniform"]
    assert table["method"].tolist() == names
    assert (table["mean"].nunique(), table["difference"][3]) == (6, 0)
    assert solve(SMALL, uniform).rate == solve(SMALL, functools.partial(in_turns, share=0.1)).rate


def test_a_function_that_takes_no_problem_is_refused():
    with pytest.raises(
        InputError, match=r"must take one argument, the problem, but takes \(gain, eve_gain\)"
    ):
        solve(SMALL, lambda gain, eve_gain: None)


def test_a_lambda_with_a_memoised_helper_survives_plain_pickle():
    @functools.cache
    def depth(count):
        return count and 1 + depth(count - 1)

    function = pickle.loads(pickle.dumps(OwnMethod.of(lambda problem: depth(problem)))).function
    assert (function(3), function.__code__.co_filename) == (3, __file__)


@pytest.mark.slow
def test_a_function_that_cannot_be_pickled_stays_on_one_core(monkeypatch):
    lock = threading.Lock()
    monkeypatch.setattr(batches, "WORTH_PROCESSES", 1e-9)
    monkeypatch.setattr(batches, "usable_cores", lambda: 2)
    with pytest.warns(Notice, match="cannot be sent to another process.* one core"):
        table = sweep(SMALL, methods=lambda problem: lock and strongest(problem), draws=40)
    assert table["mean"][0] == sweep(SMALL, methods=strongest, draws=40)["mean"][0]


def test_send_uses_its_channels_and_keeps_its_powers():
    scenario = SMALL.with_changes({"codeword_length": 256})
    weak = functools.partial(in_turns, share=0.3)
    sent, best = send(scenario, b"Hi", weak), send(scenario, b"Hi", lambda problem: (TURNS, None))
    assert (sent.received, sent.model_rate) == (b"Hi", solve(scenario, weak).rate)
    assert sent.rate < best.rate


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: channel_gains(SMALL, -1), "draw: must be a whole number"),
        (lambda: channel_gains({}), "scenario"),
        (lambda: secrecy_rate(-3, 1, 1), "gain: .* not dB"),
        (lambda: secrecy_rate(1j, 1, 1), "abs"),
        (lambda: secrecy_rate(1, 1, [1, np.nan]), "power: must be finite"),
        (lambda: secrecy_rate([1, 2], [1, 2, 3], 1), "broadcast"),
    ],
)
def test_the_public_channel_functions_name_a_wrong_argument(call, message):
    with pytest.raises(InputError, match=message):
        call()
