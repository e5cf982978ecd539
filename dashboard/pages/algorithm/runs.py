"""A recorded run, and the ways to move through it."""

import bisect
import functools
from typing import NamedTuple

from dashboard.pages.algorithm.state import AlgorithmState
from dashboard.server.traffic import TRAFFIC
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.trace import Trace, check_size, highest_offer, record

_MOST_SLIDER_STOPS = 500


class Run(NamedTuple):
    """A trace, the first step of each of its rounds, and a ceiling on its offers."""

    trace: Trace
    round_starts: tuple[int, ...]
    highest_offer: float

    @property
    def last(self) -> int:
        """The number of the step that shows the result. It comes after all the trace's own steps."""
        return len(self.trace.log)

    @property
    def slider_stops(self) -> list[int]:
        """Every step of a short run, and evenly spaced steps of a long one."""
        return [*range(0, self.last, -(-self.last // _MOST_SLIDER_STOPS)), self.last]

    def moves(self, step: int) -> dict[str, int]:
        """The step that each button leads to."""
        stops = [0, *self.round_starts, self.last - 1, self.last]
        return {
            "first": 0,
            "round-back": max((stop for stop in stops if stop < step), default=0),
            "back": max(step - 1, 0),
            "forward": min(step + 1, self.last),
            "round-forward": min((stop for stop in stops if stop > step), default=self.last),
            "last": self.last,
        }

    def position(self, step: int) -> str:
        """The step and its round, in words."""
        words, round_number = f"Step {step:,} of {self.last:,}", bisect.bisect(self.round_starts, step)
        if round_number and step < self.last - 1:
            return f"{words} · round {round_number:,} of {len(self.round_starts):,}"
        return words


class NoRun(NamedTuple):
    """The reason why a scenario's run cannot be shown."""

    reason: str
    lockstep_may_fit: bool = False


@functools.lru_cache(maxsize=64)  # a log is at most 0.4 MB
def _recorded(scenario: Scenario, procedure: str) -> Run | NoRun:
    try:
        check_size(scenario, procedure)
        with TRAFFIC.live("traces"):
            context = SolveContext(scenario)
            trace = record(context, procedure)
            return Run(trace, tuple(trace.round_starts), highest_offer(context))
    except InputError as error:
        return NoRun(error.message, error.field == "method")


def run_of(state: AlgorithmState) -> Run | NoRun:
    """The recorded run of the state's network and procedure."""
    return _recorded(state.traced, state.procedure)
