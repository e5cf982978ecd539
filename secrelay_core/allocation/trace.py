"""A Gale–Shapley run, step by step.

:func:`record` runs the solver's own loop with a watcher and keeps only a log of what it did.
:func:`replay` applies part of that log to a fresh state and reads the offers off it. So a trace takes
eight bytes a step, and any step of it is reached without going through all the earlier ones.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.matching.candidates import (
    NOBODY,
    MatchingState,
    initial_state,
    reject,
    restart,
)
from secrelay_core.allocation.matching.offers import offer, operating_point
from secrelay_core.allocation.matching.procedures import lockstep, nested
from secrelay_core.allocation.methods import METHODS
from secrelay_core.allocation.powers import with_optimal_powers
from secrelay_core.allocation.problem import Allocation
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario
from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.support.errors import InputError

PROCEDURES = {"gale-shapley": nested, "gale-shapley-lockstep": lockstep}
_INSTEAD = "Choose lockstep, or use fewer relays or channels."


class Kind(IntEnum):
    """What happens at a step."""

    OPEN = 0  # every relay is a candidate for every channel
    REJECT = 1  # an offer is about to be rejected
    RESTART = 2  # phase 1 has just been given its full candidate sets back
    SETTLE = 3  # no channel is contested


class Event(NamedTuple):
    """A restart names the rejection that caused it. Indices start at 0."""

    kind: Kind
    phase: int = NOBODY
    relay: int = NOBODY
    channel: int = NOBODY


class Trace(NamedTuple):
    """Every step of one Gale–Shapley run, and its outcome.

    ``log`` has one :class:`Event` a row. ``allocation`` is the matching with exact, trimmed powers.
    """

    log: np.typing.NDArray[np.int16]
    allocation: Allocation

    def event(self, step: int) -> Event:
        """One row of the log."""
        kind, *place = self.log[step].tolist()
        return Event(Kind(kind), *place)

    def rejections(self, phase: int) -> Ints:
        """The steps that reject an offer in a phase."""
        return np.flatnonzero((self.log[:, 0] == Kind.REJECT) & (self.log[:, 1] == phase))

    @property
    def round_starts(self) -> list[int]:
        """The first step of each round. In both procedures a rejection in phase 2 ends one."""
        starts = [1, *(self.rejections(1) + 1).tolist()]
        return [start for start in starts if start < len(self.log) - 1]


class Step(NamedTuple):
    """The matching's state as an event finds it. Arrays are indexed by phase, relay and channel."""

    event: Event
    candidate: Flags
    offers: Floats  # NaN where the relay is no longer a candidate
    best_rate: Floats  # what each hop could carry on its candidate channels


class Reason(NamedTuple):
    """Why an offer was the one to go. ``ties`` counts the other contested offers that are just as low."""

    ties: int
    decided_by: Literal["offer", "gain", "number"]
    zero: Literal["", "useless", "stranded", "spare"]  # no secrecy there; no route; not needed


def check_size(scenario: Scenario, method: str) -> None:
    """Refuse a network that is too large to trace, and say what to do instead."""
    links = scenario.relay_count * scenario.channel_count
    if links > limits.TRACE_LINKS:
        size = f"{scenario.relay_count} relays × {scenario.channel_count:,} channels"
        limit = f"a trace takes relays × channels up to {limits.TRACE_LINKS:,}"
        raise InputError(
            f"{size} is too large to step through: {limit}. Use fewer relays or channels.", "scenario"
        )
    if not METHODS[method].takes(scenario):
        raise InputError(f"This network is too large for the nested procedure. {_INSTEAD}", "method")


def _initial(context: SolveContext) -> MatchingState:
    return initial_state(context.table, context.problem.gain, context.problem.budget)


def record(context: SolveContext, method: str) -> Trace:
    """Run one of ``PROCEDURES``, and log every rejection and restart."""
    check_size(context.scenario, method)
    state, log = _initial(context), [Event(Kind.OPEN)]

    def watch(phase: int, relay: int, channel: int) -> None:
        if len(log) >= limits.TRACE_STEPS:
            raise InputError(f"This run takes more than {limits.TRACE_STEPS:,} steps. {_INSTEAD}", "method")
        if log[-1].phase == 1 and state.candidate[0].all():
            log.append(log[-1]._replace(kind=Kind.RESTART))
        log.append(Event(Kind.REJECT, phase, relay, channel))

    while not cast(Any, PROCEDURES[method]).py_func(state, watch):
        pass
    log.append(Event(Kind.SETTLE))
    owner = state.candidate.argmax(axis=1).astype(np.int64)
    return Trace(np.array(log, np.int16), with_optimal_powers(context.problem, owner))


def _state_before(context: SolveContext, trace: Trace, step: int) -> MatchingState:
    """A phase depends on its own rejections alone, and phase 1 only on those since its last restart."""
    state = _initial(context)
    restarted = np.flatnonzero(trace.log[:step, 0] == Kind.RESTART).max(initial=0)
    for phase, since in enumerate((restarted, 0)):
        steps = trace.rejections(phase)
        for _, _, relay, channel in trace.log[steps[(since < steps) & (steps < step)]].tolist():
            reject(state, phase, relay, channel)
    return state


def _offers_of(state: MatchingState, relay: int) -> Floats:
    every_channel = slice(None)
    rows = [
        cast(Any, offer).py_func(
            state.rate, phase, relay, every_channel, *operating_point(state, phase, relay)
        )
        for phase in range(2)
    ]
    return np.where(state.candidate[:, relay], rows, np.nan)


def replay(context: SolveContext, trace: Trace, steps: range) -> Iterator[Step]:
    """The matching's state at each of some consecutive steps."""
    state, offers = _state_before(context, trace, steps.start), np.empty(context.problem.gain.shape)
    changed = everyone = list(range(context.scenario.relay_count))
    for event in map(trace.event, steps):
        if event.kind is Kind.RESTART:
            restart(state, 0)
            changed = everyone
        for relay in changed:
            offers[:, relay] = _offers_of(state, relay)
        yield Step(event, state.candidate.copy(), offers.copy(), state.best_rate.copy())
        if event.kind is Kind.REJECT:
            reject(state, event.phase, event.relay, event.channel)
            changed = [event.relay]


def highest_offer(context: SolveContext) -> float:
    """A ceiling on every offer of a run: none passes its channel's best rate, or what its relay can carry."""
    state = _initial(context)
    return float(np.minimum(state.rate.max(axis=(0, 2, 3)), state.best_rate.min(axis=0)).max())


def tied_offers(step: Step) -> Flags:
    """The offer being rejected and the contested offers that equal it, by relay and channel."""
    _, phase, relay, channel = step.event
    offers = step.offers[phase]
    return np.asarray((step.candidate[phase].sum(axis=0) > 1) & (offers == offers[relay, channel]))


def reason(context: SolveContext, step: Step) -> Reason:
    """Explain a rejection."""
    _, phase, relay, channel = step.event
    offers, gain = step.offers[phase], context.problem.gain[phase]
    tied = tied_offers(step)
    ties, same_gain = int(tied.sum()) - 1, (gain[tied] == gain[relay, channel]).sum() > 1
    found = Reason(ties, "number" if same_gain else "gain" if ties else "offer", "")
    if offers[relay, channel] > 0:
        return found
    if context.table.rate[phase, relay, channel, -1] <= 0:
        return found._replace(zero="useless")
    return found._replace(zero="spare" if np.nansum(offers[relay]) > 0 else "stranded")
