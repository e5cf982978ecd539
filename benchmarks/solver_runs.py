"""The scenarios of the speed benchmark, and what each method or baseline costs on them."""

import itertools
import os
import tempfile
from collections.abc import Sequence
from typing import NamedTuple
from unittest import mock

import numpy as np

from benchmarks.cold_highs import cold_highs_rate
from benchmarks.costs import in_new_process, resident_peak, timed, traced_peak
from benchmarks.plain_nested import plain_nested_rate
from secrelay_core import Scenario, solve
from secrelay_core.allocation.methods import METHODS
from secrelay_core.propagation.fading import rayleigh_fading

PLAIN, COLD = "plain NumPy nested", "cold HiGHS"
HIGHS_SECONDS = 3.0
_EVE_DISTANCES = (10, 2.5, 1.5)
_REPEATS, _REPEAT_SECONDS = 3, 0.15
_PLAIN_LINKS = 320  # the plain version's time grows as the square of relays × channels
_ROW_SECONDS = 2.5  # past K = 16, a slow method gets no further draws after this long


class Run(NamedTuple):
    rate: float
    bound: float | None
    seconds: float


class Runs(NamedTuple):
    """One run for each draw, and the peak bytes of the first."""

    draws: list[Run]
    memory: int

    @property
    def seconds(self) -> list[float]:
        return [run.seconds for run in self.draws]


def faded(relays: int, channels: int, draw: int = 0) -> Scenario:
    """The paper's layout and coding. Budgets grow with K, so that the same share of channels is in use."""
    eve, power = {"distance": _EVE_DISTANCES[draw % len(_EVE_DISTANCES)]}, [channels / 16] * 2
    fields = {"line": {"relays": relays}, "channels": channels, "power": power, "eve": eve, "seed": draw}
    return Scenario.from_dict(fields)


def nearly_tied(relays: int, channels: int) -> Scenario:
    """The slowest kind known: Bob's and Eve's gains rise together, and most channels barely fail to pay."""
    spread = np.random.default_rng(0).random((2, relays, channels))
    gain, eve_gain = (2 + 0.01 * spread).tolist(), (0.1 + 0.008 * spread).tolist()
    gains = {
        "alice_relay": gain[0],
        "relay_bob": gain[1],
        "alice_eve": eve_gain[0][0],
        "relay_eve": eve_gain[1],
    }
    return Scenario.from_dict({"gains": gains, "power": [channels / relays / 20] * 2})


def _takes(method: str, scenario: Scenario) -> bool:
    if method == PLAIN:
        return scenario.relay_count * scenario.channel_count <= _PLAIN_LINKS
    return method == COLD or METHODS[method].takes(scenario)


def answer(method: str, scenario: Scenario) -> tuple[float, float | None]:
    """The rate, and the bound if the method proves one."""
    if method == PLAIN:
        return plain_nested_rate(scenario), None
    if method == COLD:
        return cold_highs_rate(scenario, HIGHS_SECONDS), None
    result = solve(scenario, method, time_limit=HIGHS_SECONDS)
    return result.rate, result.upper_bound


def warm_up(*methods: str) -> float:
    """Load or compile the kernels. Returns the seconds that it took."""
    return timed(lambda: [answer(method, faded(4, 16)) for method in methods])[1]


def compile_seconds() -> float:
    """What a new user waits, once."""
    with tempfile.TemporaryDirectory() as empty, mock.patch.dict(os.environ, NUMBA_CACHE_DIR=empty):
        return in_new_process(warm_up, *METHODS)


def watched_run(method: str, scenario: Scenario) -> tuple[Run, int, int]:
    """A run with the kernels loaded, and the resident bytes before it and at its peak."""
    warm_up(method)
    (found, before, peak), seconds = timed(lambda: resident_peak(lambda: answer(method, scenario)))
    return Run(*found, seconds), before, peak


def _run(method: str, scenario: Scenario) -> Run:
    """Everything from the scenario on, the fading too. A quick run is repeated, and the fastest counts."""
    runs: list[Run] = []
    while len(runs) < _REPEATS and sum(run.seconds for run in runs) < _REPEAT_SECONDS:
        rayleigh_fading.cache_clear()
        found, seconds = timed(lambda: answer(method, scenario))
        runs.append(Run(*found, seconds))
    return min(runs, key=lambda run: run.seconds)


def _first_draw(method: str, scenario: Scenario) -> Runs:
    """Its memory too. Tracing cannot see inside HiGHS, so there a new process is watched from outside."""
    if method not in (COLD, "optimal"):
        return Runs([_run(method, scenario)], traced_peak(lambda: answer(method, scenario)))
    run, before, peak = in_new_process(watched_run, method, scenario)
    # Watching adds a little, which counts only in a quick run.
    return Runs([run if run.seconds > 1 else _run(method, scenario)], peak - before)


def measure(methods: Sequence[str], scenarios: list[Scenario]) -> dict[str, Runs]:
    """The methods that take this size. They take turns on each draw, so all see the same machine."""
    first, *others = scenarios
    measured = {method: _first_draw(method, first) for method in methods if _takes(method, first)}
    for scenario, (method, runs) in itertools.product(others, measured.items()):
        if scenario.channel_count == 16 or sum(runs.seconds) < _ROW_SECONDS:
            runs.draws.append(_run(method, scenario))
    return measured
