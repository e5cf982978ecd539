"""The scenarios of the speed benchmark, and what each method or baseline costs on them."""

import functools
import os
import tempfile
from typing import NamedTuple
from unittest import mock

import numpy as np

from benchmarks.cold_highs import cold_highs_rate
from benchmarks.costs import in_new_process, resident_peak, timed, traced_peak
from benchmarks.plain_nested import plain_nested_rate
from secrelay_core import Scenario, solve
from secrelay_core.allocation.methods import METHODS

PLAIN, COLD = "plain NumPy nested", "cold HiGHS"
HIGHS_SECONDS = 3.0
_EVE_DISTANCES = (10, 2.5, 1.5)
_PLAIN_LINKS = 640  # the plain version takes minutes for more relays × channels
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


def takes(method: str, scenario: Scenario) -> bool:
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


def resident_cost(method: str, scenario: Scenario) -> tuple[int, int, float]:
    """Resident bytes before and at the peak, and seconds, with the kernels loaded."""
    warm_up(method)
    (before, peak), seconds = timed(lambda: resident_peak(lambda: answer(method, scenario)))
    return before, peak, seconds


def measure(method: str, scenarios: list[Scenario]) -> Runs:
    draws: list[Run] = []
    for scenario in scenarios:
        if scenario.channel_count == 16 or sum(run.seconds for run in draws) < _ROW_SECONDS:
            found, seconds = timed(functools.partial(answer, method, scenario))
            draws.append(Run(*found, seconds))
    # Tracing cannot see inside HiGHS, and makes a long run in Python many times longer.
    if method in (COLD, "optimal") or draws[0].seconds > 1:
        before, peak, _ = in_new_process(resident_cost, method, scenarios[0])
        return Runs(draws, peak - before)
    return Runs(draws, traced_peak(lambda: answer(method, scenarios[0])))
