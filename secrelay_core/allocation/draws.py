"""The rates of many fading draws of one scenario."""

import itertools
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.batch import match_batch, rates_with_optimal_powers
from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT, SolveContext
from secrelay_core.allocation.matching import procedures
from secrelay_core.allocation.methods import METHODS, gale_shapley, lockstep, uniform, water_filling
from secrelay_core.allocation.methods.optimal import GAP
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.allocation.powers import with_power_rule
from secrelay_core.allocation.problem import Allocation, Problem, build_problem
from secrelay_core.allocation.segments import empty_segments
from secrelay_core.link.rate_kernel import rate_model
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.channel import batch_gains
from secrelay_core.support.arrays import Flags, Floats

# The methods that can be batched, each with its matching.
_BATCHED: dict[Callable[[SolveContext], Allocation], procedures.Procedure] = {
    gale_shapley.allocate: procedures.nested,
    lockstep.allocate: procedures.lockstep,
    water_filling.allocate: procedures.nested,
    uniform.allocate: procedures.nested,
}
_MOST_LINKS = 512  # relays × channels. Python's share of a larger solve is too small to matter.
_BATCH_LINKS = 4096  # draws × relays × channels, so that memory is bounded and Ctrl-C is seen


class SolvedDraws(NamedTuple):
    """End-to-end rates in b/s/Hz, and whether the time limit stopped the solve. Both are (draw, method)."""

    rates: Floats
    cut_short: Flags


def solve_draws(
    scenario: Scenario,
    draws: Sequence[int],
    methods: Sequence[str | OwnMethod],
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> SolvedDraws:
    """Solve each numbered draw with each method. The caller has checked the methods' names and sizes."""
    shape = (len(draws), len(methods))
    solved = SolvedDraws(np.zeros(shape), np.zeros(shape, np.bool_))
    links = scenario.relay_count * scenario.channel_count
    can_batch = [isinstance(method, OwnMethod) or METHODS[method].run in _BATCHED for method in methods]
    is_batched = np.array(can_batch, np.bool_) & (links <= _MOST_LINKS)
    if batched := list(itertools.compress(methods, is_batched)):
        size = _BATCH_LINKS // links
        for first in range(0, len(draws), size):
            rows = slice(first, first + size)
            solved.rates[rows, is_batched] = _batch_rates(scenario, draws[rows], batched)
    for row, draw in enumerate(() if is_batched.all() else draws):
        context = SolveContext(scenario, draw, time_limit)
        for column in np.flatnonzero(~is_batched).tolist():
            solved.rates[row, column], solved.cut_short[row, column] = solve_one(context, methods[column])
    return solved


def _batch_rates(scenario: Scenario, draws: Sequence[int], methods: list[str | OwnMethod]) -> Floats:
    gains, rates = batch_gains(scenario, draws), np.empty((len(draws), len(methods)))
    if names := [method for method in methods if isinstance(method, str)]:
        rates[:, [isinstance(method, str) for method in methods]] = _built_in_rates(scenario, gains, names)
    for column, method in enumerate(methods):
        if isinstance(method, OwnMethod):
            rates[:, column] = _own_rates(scenario, gains, draws, method)
    return rates


def _own_rates(
    scenario: Scenario, gains: ChannelGains, draws: Sequence[int], method: OwnMethod
) -> list[float]:
    """A user's method on each draw. Where it sets the powers itself, the costly segments are left empty."""
    coding, budget, rates = scenario.coding, scenario.power, []
    model, budgets = rate_model(coding), np.array(budget, np.float64)
    no_segments = empty_segments(model, gains.gain.shape[1:])
    for draw, gain, eve_gain in zip(draws, *map(np.ascontiguousarray, gains), strict=True):
        answer = method.answer(gain, eve_gain, budget, coding, draw)
        if answer.power is None:
            problem = build_problem(ChannelGains(gain, eve_gain), coding, budget)
        else:
            problem = Problem(model, gain, eve_gain, budgets, no_segments)
        rates.append(answer.allocation(problem).rate)
    return rates


def _built_in_rates(scenario: Scenario, gains: ChannelGains, methods: list[str]) -> Floats:
    steps = [(_BATCHED[METHODS[name].run], METHODS[name].power_rule) for name in methods]
    needed = list(dict.fromkeys(procedure for procedure, _ in steps))
    batch, matchings = match_batch(gains, scenario.coding, scenario.power, needed)
    rates = np.empty((len(gains.gain), len(methods)))
    for column, (procedure, rule) in enumerate(steps):
        owners = matchings[needed.index(procedure)]
        if rule is None:
            rates[:, column] = rates_with_optimal_powers(batch, owners)
        else:
            rates[:, column] = [
                with_power_rule(batch.problem(row), owner, rule).rate for row, owner in enumerate(owners)
            ]
    return rates


def solve_one(context: SolveContext, method: str | OwnMethod) -> tuple[float, bool]:
    """A method's rate, and whether its time limit stopped it."""
    start = time.monotonic()
    allocation = METHODS[method].run(context) if isinstance(method, str) else method(context)
    unproven = (allocation.upper_bound or 0.0) > allocation.rate * (1 + GAP)
    return allocation.rate, unproven and time.monotonic() - start > 0.9 * context.time_limit
