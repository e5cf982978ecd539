"""Why a rate is zero, and what would help."""

from typing import Literal

from secrelay_core.allocation.context import SolveContext
from secrelay_core.explain.exposure import exposure_advice, exposure_sentence
from secrelay_core.model.radio_switch import looks_like_path_gains
from secrelay_core.propagation.notices import assumed_eve_gain, gain_text
from secrelay_core.propagation.worst_place import is_placed
from secrelay_core.support.arrays import Flags

ZeroCause = Literal["power", "noise", "link", "alphabet", "signal", "jamming", "eve", "length", "method"]

_LEAST_SNR = 1e-9
_AMPLE_SNR = 1e30


def _some_relay_has(usable: Flags) -> bool:
    """Whether some relay has a usable channel on both of its hops."""
    return bool(usable.any(axis=2).all(axis=0).any())


def _works_without_jammers(context: SolveContext) -> bool:
    """Whether the receivers would have a usable signal, Eve aside, if the jammers were off."""
    if not context.scenario.jammers:
        return False
    return (
        zero_cause(SolveContext(context.scenario.with_changes({"jammers": None}), context.draw)) != "signal"
    )


def zero_cause(context: SolveContext) -> ZeroCause:
    """The first thing that stops every relay, or ``"method"`` if some relay could have carried a secret.

    Causes that would remain with no Eve at all come before her, since moving her would not help.
    """
    problem, coding = context.problem, context.scenario.coding
    best_snr = problem.gain.max(axis=2, keepdims=True) * problem.budget[:, None, None]
    if not problem.budget.all():
        return "power"
    if looks_like_path_gains(context.scenario):
        return "noise"
    if not _some_relay_has(problem.gain > 0):
        return "link"
    if coding.secrecy_rate(_AMPLE_SNR, 0.0) <= 0:
        return "alphabet"
    if not _some_relay_has((best_snr > _LEAST_SNR) & (coding.secrecy_rate(best_snr, 0 * best_snr) > 0)):
        return "jamming" if _works_without_jammers(context) else "signal"
    if not _some_relay_has(problem.gain > problem.eve_gain):
        return "eve"
    if not _some_relay_has(context.table.rate[..., -1] > 0):
        return "length" if coding.codeword_length else "signal"
    return "method"


def _about_eve(context: SolveContext) -> str:
    """What would put the receivers ahead of Eve."""
    scenario = context.scenario
    if scenario.gains and scenario.knows_eve:
        return "Her gains are among those given: check that they have the same unit as the others."
    if is_placed(scenario):
        return f"{exposure_sentence(context)} {exposure_advice(context)}"
    equipped = scenario.eve.antennas > 1 or scenario.eve.advantage_db > 0
    advice = "Move her further away" + (
        ", or give her fewer antennas or less advantage." if equipped else "."
    )
    if scenario.gains is None:
        return advice
    best = gain_text(scenario, float(context.problem.gain.max(axis=2).min(axis=0).max()))
    return (
        f"The gains leave her out, so hers is assumed to be {assumed_eve_gain(scenario)}, against {best} on "
        "the best route's weaker hop. Add her gains, or set her least distance and outage probability."
    )


def zero_reason(context: SolveContext) -> str:
    """Whole sentences that say why the rate is zero and what to try, for a solve that gave zero.

    >>> from secrelay_core import Scenario
    >>> zero_reason(SolveContext(Scenario(power=[1, 0])))
    'No secret gets through: a power budget is zero, so one hop is silent. Raise it.'
    """
    scenario, cause = context.scenario, zero_cause(context)
    louder = "Add power" if scenario.gains else "Bring the nodes closer, or add power"
    longer = "; longer codewords would also help." if scenario.codeword_length else "."
    further = "." if scenario.gains and scenario.knows_eve else ", or move Eve away."
    if cause == "length" and is_placed(scenario):
        further = f", or widen the lead. {_about_eve(context)}"
    reasons = {
        "power": "a power budget is zero, so one hop is silent. Raise it.",
        "noise": "the gains are far below the noise, which is taken to be 1. They look like path gains, "
        "which need a radio with a power and a noise level.",
        "link": "each relay has a hop whose gain is zero on every channel.",
        "alphabet": "codewords this short cost more than a symbol of this constellation can carry. "
        "Lengthen them, or choose a larger constellation.",
        "signal": f"even with no Eve, no relay has a usable signal on both of its hops. {louder}{longer}",
        "jamming": "the jammers drown the receivers. Turn them down, or move them from Bob and the relays.",
        "eve": "each relay has a hop that Eve hears at least as well, on every channel. ",
        "length": f"short codewords cost more than any route's lead over Eve. Lengthen them{further}",
        "method": "this method wastes its channels, or sends so loudly that Eve hears all. Try local search.",
    }
    return f"No secret gets through: {reasons[cause]}{_about_eve(context) if cause == 'eve' else ''}"
