"""The sentences of the live view that are worked out from a result."""

from dashboard.state.solved import Solved
from dashboard.state.state import AppState, Case
from dashboard.state.wording import in_rate_unit, rate_in, rate_text, rate_unit
from secrelay_core import Scenario
from secrelay_core.allocation.methods import METHODS, PROVING_METHOD
from secrelay_core.explain.costs import UNHINDERED_LABEL, Costs
from secrelay_core.explain.hops import megabits
from secrelay_core.explain.zero import zero_reason
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.model.differences import differences
from secrelay_core.planning.placing import Placement
from secrelay_core.propagation.notices import scenario_notices
from secrelay_core.support.typed_numbers import number_text

_NOTABLE_COST = 0.15  # of the unhindered rate; below this, power is what limits
_PROVED = 1e-3  # the gap between rate and bound at which a proof counts as finished


def _signed(size: str, value: float) -> str:
    return f"{'−' if value < 0 else '+'}{size}"


def zero_sentence(solved: Solved) -> str:
    """Why the rate is zero, or nothing if it is not."""
    return "" if solved.allocation.rate > 0 else zero_reason(solved.context)


def limit_sentence(solved: Solved, costs: Costs) -> str:
    """What limits the rate now: the largest cost if it is notable, and otherwise the weaker hops' power."""
    scenario = solved.scenario
    if solved.allocation.rate <= 0:
        return zero_sentence(solved)
    cost, cause = max(
        (costs.eve, "Eve limits the rate most: hiding from her"),
        (costs.method, "Your method limits the rate most: falling short of local search"),
        (costs.constellation, f"The constellation limits the rate most: {_constellation(scenario)}"),
        (costs.length, f"Short codewords limit the rate most: stopping at {_length(scenario)} symbols"),
    )
    if cost >= _NOTABLE_COST * costs.unhindered > 0:
        return f"{cause} costs {100 * cost / costs.unhindered:.0f} % of what the network could carry."
    first, second = (solved.hops.bottleneck.count(phase) for phase in range(2))
    if first == second:
        return (
            "Signal strength limits the rate: from Alice for half the relays in use, to Bob for the others."
        )
    hop = "from Alice" if first > second else "to Bob"
    some = f"{max(first, second)} of the {first + second} relays" if first and second else "every relay"
    among = f" for {some} in use" if first + second > 1 else ""
    return f"Signal strength limits the rate: the hop {hop} is the weaker one{among}."


def cost_rows(scenario: Scenario, costs: Costs, rate: float) -> list[tuple[str, str]]:
    """The steps from the unhindered rate down to the real one."""
    steps = (("Eve", costs.eve), ("Constellation", costs.constellation), ("Code length", costs.length))
    losses = [
        (label, _signed(rate_in(scenario, abs(cost)), -cost) if abs(cost) >= 0.005 else rate_in(scenario, 0))
        for label, cost in (*steps, *[("Your method", costs.method)] * (costs.method > 0))
    ]
    return [
        (UNHINDERED_LABEL, rate_in(scenario, costs.unhindered)),
        *losses,
        ("Left", rate_in(scenario, rate)),
    ]


def is_proved(rate: float, bound: float) -> bool:
    """Whether a rate is close enough to a bound on all rates to count as the optimum."""
    return bound <= rate * (1 + _PROVED) + 1e-12


def source_text(solved: Solved, bound: float | None) -> str:
    """A few words on where a rate comes from: its method or, given a proof's bound, whether it is optimal."""
    if bound is None:
        return f"by {METHODS[solved.method].label}"
    return "proved optimal" if is_proved(solved.allocation.rate, bound) else "best found, unproved"


def gap_sentence(scenario: Scenario, rate: float, best: float, bound: float, *, proving: bool) -> str:
    """How far a rate is from the optimum, given the best rate known and a bound on all rates."""
    if is_proved(max(best, rate), bound):
        shortfall = 100 * (1 - rate / best) if best > rate else 0.0
        return (
            f"This is {shortfall:.1f} % below the proven optimum."
            if shortfall >= 0.05
            else "Proved optimal, to 0.1 %."
        )
    limit = f"bound {rate_in(scenario, bound)}"
    status = "proving…" if proving else "the proof did not finish."
    if not METHODS[PROVING_METHOD].takes(scenario):
        status = "the network is too large for a proof."
    return f"At most {100 * (1 - rate / bound):.1f} % below the optimum ({limit}); {status}"


def placement_sentence(scenario: Scenario, placement: Placement, moved: bool) -> str:
    """The mean rate before and after the relays were placed, on draws that the search did not see."""
    draws = f"on {placement.draws} fading draws that the search never saw"
    before, after, unit = (
        rate_in(scenario, placement.before),
        rate_in(scenario, placement.after),
        rate_unit(scenario),
    )
    if not moved:
        return f"No better positions were found. The mean rate is {before} {unit} {draws}."
    gain = f"+{rate_in(scenario, placement.after - placement.before)} ± {rate_in(scenario, placement.margin)}"
    return f"Mean rate {before} → {after} {unit} ({gain}) {draws}."


def _constellation(scenario: Scenario) -> str:
    return CONSTELLATIONS[scenario.constellation].label


def _length(scenario: Scenario) -> str:
    return f"{scenario.codeword_length:,}" if scenario.codeword_length else "∞"


def other_unit_text(state: AppState, rate: float) -> str:
    """The rate in the unit that the headline does not use, if it has one."""
    if state.scenario.radio:
        return f"{rate_text(rate)} b/s/Hz"
    return f"{number_text(megabits(rate, state.view.bandwidth), 3)} Mbit/s" if state.view.bandwidth else ""


def summed_text(scenario: Scenario) -> str:
    """The words which say that a rate is the sum over all channels."""
    channels = scenario.channel_count
    return f"summed over the {channels:,} channels" if channels > 1 else "on one channel"


def notice_text(scenario: Scenario) -> str:
    """Warnings about a scenario that is valid, but probably not what was meant."""
    return " ".join(scenario_notices(scenario))


def changes_since(pinned: Case, case: Case) -> list[str]:
    """Every way in which a case differs from the pinned one."""
    method = f"Method {METHODS[pinned.method].label} → {METHODS[case.method].label}"
    changes = [difference.text for difference in differences(pinned.scenario, case.scenario)]
    return changes if pinned.method == case.method else [method, *changes]


def pinned_difference(pinned: Case, pinned_rate: float, case: Case, rate: float) -> str:
    """How far the rate has moved since A."""
    if pinned.scenario.radio and case.scenario.radio:  # their channels may differ in width
        pinned_rate, rate = in_rate_unit(pinned.scenario, pinned_rate), in_rate_unit(case.scenario, rate)
        size = f"{number_text(abs(rate - pinned_rate), 3)} Mbit/s"
    else:
        size = f"{rate_text(abs(rate - pinned_rate))} b/s/Hz"
    share = f" ({100 * (rate / pinned_rate - 1):+.0f} %)".replace("-", "−") if pinned_rate > 0 else ""
    return _signed(size, rate - pinned_rate) + share


def pinned_sentence(pinned: Case, pinned_rate: float, case: Case, rate: float) -> str:
    """What has changed since A, and by how much the rate moved."""
    if not (changes := changes_since(pinned, case)):
        return "Pinned as A. Change anything to compare."
    listed = "; ".join(changes[:3]) + (f"; and {len(changes) - 3} more" if len(changes) > 3 else "")
    return f"{pinned_difference(pinned, pinned_rate, case, rate)} against A. {listed}."
