"""What a worker does: the rates of some methods on runs of consecutive fading draws."""

import itertools
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation import draws as allocation_draws
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import proves
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.model.scenario import Scenario
from secrelay_core.studies.rate_models import RATE_MODELS
from secrelay_core.support.arrays import Flags, Floats
from secrelay_core.support.source_hash import SOURCE_HASH

_CALL_SECONDS = 0.1  # for one call of solve_draws, so that a batch can end on time
_MOST_GROWTH = 32  # from the number of draws in one call to that in the next
_WARMING_SECONDS = 1.0

_warmed: dict[tuple[str | int, str], object] = {}  # the methods and constellations that this process has run


class BatchResult(NamedTuple):
    """``rates`` is shaped (draw, method), with a batch's runs one after another. It may end early.

    ``seconds`` is the whole batch's time. ``solve_seconds`` has each solve's, if they were timed.
    """

    rates: Floats
    cut_short: int
    seconds: float
    source_hash: str
    solve_seconds: Floats | None = None


def solve_one(context: SolveContext, method: str | OwnMethod) -> tuple[float, bool]:
    """A method's rate, and whether its time limit stopped it."""
    if isinstance(method, str) and method in RATE_MODELS:
        return RATE_MODELS[method].rate(context.scenario, context.draw), False
    return allocation_draws.solve_one(context, method)


def solve_draws(
    scenario: Scenario, draws: Sequence[int], methods: Sequence[str | OwnMethod], time_limit: float
) -> tuple[Floats, Flags]:
    """The rates, and which of them the time limit cut short, both shaped (draw, method)."""
    if RATE_MODELS.keys().isdisjoint(methods):
        return allocation_draws.solve_draws(scenario, draws, methods, time_limit)
    contexts = (SolveContext(scenario, draw, time_limit) for draw in draws)
    solved = np.array([[solve_one(context, method) for method in methods] for context in contexts])
    return solved[..., 0], solved[..., 1] > 0


def _timed_draws(
    scenario: Scenario, draws: Sequence[int], methods: Sequence[str | OwnMethod], time_limit: float
) -> tuple[Floats, Flags, Floats]:
    """:func:`solve_draws` with each solve's seconds. No method gains from steps that another has done."""
    solved = np.empty((3, len(draws), len(methods)))
    for method in methods:
        # A process's first solve also loads or compiles code, so it is done once without the clock.
        key = (method if isinstance(method, str) else id(method.function), scenario.constellation)
        if key not in _warmed:
            solve_one(SolveContext(scenario, draws[0], min(time_limit, _WARMING_SECONDS)), method)
            _warmed[key] = method  # kept, so that no other function gets the same id
    for (row, draw), (column, method) in itertools.product(enumerate(draws), enumerate(methods)):
        context, start = SolveContext(scenario, draw, time_limit), time.perf_counter()
        solved[:, row, column] = *solve_one(context, method), time.perf_counter() - start
    return solved[0], solved[1] > 0, solved[2]


def solve_batch(
    runs: list[tuple[Scenario, range]],
    methods: tuple[str | OwnMethod, ...],
    time_limit: float,
    seconds: float,
    timed: bool = False,
) -> BatchResult:
    """Solve each scenario's draws in order: at least one, and then until ``seconds`` have passed.

    Points can differ a thousandfold in cost, so the size of a batch is only a guess.
    """
    start, cut_short = time.monotonic(), 0
    parts: list[Floats] = []
    times: list[Floats] = []
    one_by_one = any(map(proves, methods))  # one proof may take far longer than the last
    for scenario, draws in runs:
        count = 1
        while draws and not (parts and time.monotonic() - start > seconds):
            before = time.monotonic()
            if timed:
                rates, stopped, each = _timed_draws(scenario, draws[:count], methods, time_limit)
                times.append(each)
            else:
                rates, stopped = solve_draws(scenario, draws[:count], methods, time_limit)
            parts.append(rates)
            cut_short += int(stopped.sum())
            draws = draws[count:]
            growth = _CALL_SECONDS / max(time.monotonic() - before, _CALL_SECONDS / _MOST_GROWTH)
            count = 1 if one_by_one else max(1, int(count * growth))
    solve_seconds = np.concatenate(times) if timed else None
    return BatchResult(np.concatenate(parts), cut_short, time.monotonic() - start, SOURCE_HASH, solve_seconds)
