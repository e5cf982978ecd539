"""What each step of a trace is called, and one sentence on why it happens."""

from collections.abc import Sequence

import numpy as np

from dashboard.state.solved import Solved
from dashboard.state.wording import rate_text
from secrelay_core import Scenario
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.problem import OFF
from secrelay_core.allocation.trace import Event, Kind, Reason, Step, reason
from secrelay_core.model.units import bit_rate_text

_ORDER = {
    "gale-shapley": "the lowest contested offer goes until phase 1 is settled, then one goes in phase 2",
    "gale-shapley-lockstep": "each round drops the lowest contested offer in phase 1, then in phase 2",
}
_ZERO = {
    "useless": "as the channel can carry no secret for it",
    "stranded": "as one of its hops has nothing left to carry a secret",
    "spare": "as its other channels carry its rate for less power",
}
_TIE_BREAKS = {
    "gain": "this one has the lowest gain, {0} (the next is {1})",
    "number": "the lowest gains tie too, at {0}, so the first in the table goes",
}


def rate_with_unit(scenario: Scenario, rate: float) -> str:
    """A rate in b/s/Hz, and in bits a second too if the scenario has a radio."""
    bit_rate = bit_rate_text(scenario, rate)
    return f"{rate_text(rate)} b/s/Hz" + (f" ({bit_rate})" if bit_rate else "")


def _unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _names(scenario: Scenario, event: Event) -> tuple[str, str]:
    return f"relay {scenario.relay_labels[event.relay]}", f"channel {scenario.channel_labels[event.channel]}"


def _counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def _why_rejected(scenario: Scenario, step: Step, found: Reason, gains: Sequence[str]) -> str:
    _, phase, relay, channel = step.event
    bid = step.offers[phase, relay, channel]
    offered = f"It offers nothing there, {_ZERO[found.zero]}" if found.zero else f"It offers {rate_text(bid)}"
    if found.ties:
        tie_break = _TIE_BREAKS[found.decided_by].format(*(_unbroken(gain) for gain in gains[:2]))
        return f"{offered}; of {found.ties + 1:,} equally low offers in this phase, {tie_break}."
    if found.zero:
        return f"{offered}, and every other contested offer in this phase is higher."
    rival = int(np.nanargmax(step.offers[phase, :, channel]))
    rival_bid = f"relay {scenario.relay_labels[rival]} offers {rate_text(step.offers[phase, rival, channel])}"
    return f"{offered}, the lowest offer on any contested channel in this phase; {rival_bid} there."


def _rejection(
    context: SolveContext, method: str, step: Step, after: Event, gains: Sequence[str]
) -> tuple[str, str]:
    phase, (relay, channel) = step.event.phase, _names(context.scenario, step.event)
    why = _why_rejected(context.scenario, step, reason(context, step), gains)
    if method == "gale-shapley" and phase == 1 and after.kind is not Kind.RESTART:
        why += " The loss leaves its rate as it was, so phase 1 need not start again."
    return f"Phase {phase + 1}: {relay} is rejected from {channel}", why


def step_words(
    context: SolveContext, method: str, step: Step, after: Event, gains: Sequence[str]
) -> tuple[str, str]:
    """A step's title and reason. ``after`` is the next event, and ``gains`` are a tie's, lowest first."""
    kind = step.event.kind
    if kind is Kind.REJECT:
        return _rejection(context, method, step, after, gains)
    if kind is Kind.RESTART:
        relay, channel = _names(context.scenario, step.event)
        cause = f"Losing {channel} changed what {relay} can carry to Bob"
        return "Phase 1 starts again", f"{cause}, which can change its offers, so every relay bids afresh."
    if kind is Kind.SETTLE:
        return (
            "No channel is contested",
            "Each channel has one relay left, so only the powers remain to be set.",
        )
    if context.scenario.relay_count == 1:
        return "One relay bids for every channel", "It has no rival, so no offer will be rejected."
    return "Every relay bids for every channel", f"A channel can serve only one relay, so {_ORDER[method]}."


def trimming_words(solved: Solved) -> tuple[str, str]:
    """The words for the last step, which sets exact powers and cuts back each stronger hop."""
    rate = rate_with_unit(solved.scenario, solved.allocation.rate)
    title = f"Powers are trimmed, and the secrecy rate is {rate}"
    if solved.allocation.rate <= 0:
        return title, "No relay can carry a secret on both of its hops, so no power is spent."
    idle = int((solved.allocation.owner == OFF).sum())
    left = f", which leaves {_counted(idle, 'channel')} idle" if idle else ""
    trimmed = f"Each relay's stronger hop gets just enough power to match its weaker one{left}"
    return title, f"{trimmed}; the total is halved because the two phases share the time."
