"""The table of methods, and ``solve``. A new row here appears in every menu and command."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT, SolveContext
from secrelay_core.allocation.methods import (
    fitted,
    gale_shapley,
    local_search,
    lockstep,
    optimal,
    uniform,
    water_filling,
)
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.allocation.own.problem import MethodFunction
from secrelay_core.allocation.powers import PowerRule
from secrelay_core.allocation.problem import Allocation
from secrelay_core.allocation.result import Result, to_result
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.propagation.notices import issue_notices
from secrelay_core.support.errors import InputError
from secrelay_core.support.validation import to_choice, to_number

DEFAULT_METHOD = "gale-shapley"
#: The method that the pages ask for the optimum.
PROVING_METHOD = "optimal"

#: What ``solve``, ``sweep`` and ``send`` take: a name in ``METHODS``, or a user's function.
MethodChoice: TypeAlias = str | MethodFunction | OwnMethod


@dataclass(frozen=True)
class Method:
    """A way to allocate channels and powers, with what its callers must know about it.

    Attributes:
        most_links: The largest relays × channels that it takes, if it has a limit of its own.
        power_rule: How it spends a budget, if it follows a rule and does not seek the best powers.
        proves: It searches for an upper bound until its time limit, so its time varies greatly between
            draws, and its result can depend on that limit.
    """

    label: str
    summary: str
    run: Callable[[SolveContext], Allocation]
    most_links: int | None = None
    power_rule: PowerRule | None = None
    proves: bool = False

    def takes(self, scenario: Scenario) -> bool:
        """Whether the scenario is small enough."""
        return self.most_links is None or scenario.relay_count * scenario.channel_count <= self.most_links


METHODS = {
    "gale-shapley": Method(
        "Gale–Shapley",
        "The paper's method: the lowest offer for a channel is rejected, until no channel is contested.",
        gale_shapley.allocate,
        limits.NESTED_LINKS,
    ),
    "gale-shapley-lockstep": Method(
        "Lockstep",
        "The paper's quicker Gale–Shapley: both phases reject one offer a round.",
        lockstep.allocate,
    ),
    "gale-shapley-fit": Method(
        "Paper's fit",
        "Gale–Shapley on the paper's fitted rate, with powers from its quartic.",
        fitted.allocate,
        limits.NESTED_LINKS,
    ),
    "water-filling": Method(
        "Water-filling",
        "The Gale–Shapley matching, with power spread as if nobody were listening.",
        water_filling.allocate,
        limits.NESTED_LINKS,
        water_filling.water_filling_powers,
    ),
    "uniform": Method(
        "Uniform",
        "The Gale–Shapley matching, with equal power on every channel of a relay.",
        uniform.allocate,
        limits.NESTED_LINKS,
        uniform.equal_powers,
    ),
    "local-search": Method(
        "Local search",
        "Ours: moves and swaps channels until it is near the optimum, without a proof.",
        local_search.allocate,
    ),
    PROVING_METHOD: Method(
        "Optimal",
        "Ours: an integer program that proves how good its answer is.",
        optimal.allocate,
        limits.OPTIMAL_LINKS,
        proves=True,
    ),
}


def checked_method(name: object, scenario: Scenario) -> str:
    """The standard name of a method that exists and takes a scenario of this size."""
    method = to_choice(name, METHODS, "method")
    if not METHODS[method].takes(scenario):
        faster = " or ".join(f"'{other}'" for other, row in METHODS.items() if row.takes(scenario))
        size = f"{scenario.relay_count} relays × {scenario.channel_count:,} channels"
        limit = f"it takes relays × channels up to {METHODS[method].most_links:,}"
        raise InputError(f"{size} is too large for '{method}': {limit}. Use {faster}.", "method")
    return method


def chosen_method(method: object, scenario: Scenario) -> tuple[str, Method]:
    """The name and the :class:`Method` of a user's function, or of a built-in method that fits."""
    if callable(method):
        own = OwnMethod.of(method)
        return own.name, Method(own.name, "Your own method.", own)
    name = checked_method(method, scenario)
    return name, METHODS[name]


def proves(method: str | OwnMethod) -> bool:
    """Whether a method searches for a proof until its time limit."""
    return isinstance(method, str) and method in METHODS and METHODS[method].proves


def rate_of(scenario: Scenario, method: str, draw: int = 0) -> float:
    """The end-to-end rate alone, for callers that have checked the method."""
    return METHODS[method].run(SolveContext(scenario, draw)).rate


def solve(
    scenario: Scenario, method: MethodChoice = DEFAULT_METHOD, *, time_limit: float = DEFAULT_TIME_LIMIT
) -> Result:
    """Give each channel of each phase to a relay, and set the powers, for a high end-to-end secrecy rate.

    That rate is ½ Σ_n min(Σ_k r_1nk, Σ_k r_2nk), where r_ink is the secrecy rate of channel k in phase i for
    relay n. A channel serves at most one relay in a phase. Alice has the budget P1 for each relay, and each
    relay has P2. Whatever a method assumes while it searches, the rates that it reports are the scenario's
    formula at the powers that it returns.

    The model and the first five methods are from L. Senigagliesi, M. Baldi and S. Tomasin, "Resource
    Allocation for Secure Gaussian Parallel Relay Channels with Finite-Length Coding and Discrete
    Constellations".

    Args:
        scenario: The network, its channels, what is known of Eve, and the coding.
        method: ``"gale-shapley"`` is the paper's method, and ``"gale-shapley-lockstep"`` its quicker form.
            ``"gale-shapley-fit"`` works on the paper's fitted rate. ``"water-filling"`` and ``"uniform"``
            are baselines whose powers ignore Eve. ``"local-search"`` is near the optimum and quick at any
            size. ``"optimal"`` also proves an upper bound. A method of your own is a function of a
            :class:`Problem`, and the result then has the function's name.
        time_limit: Seconds after which ``"optimal"`` returns the best allocation and the best bound that
            it has. The other methods ignore it.

    Returns:
        The allocation and its rate in b/s/Hz. It is the same on every run, unless the time limit is
        reached. A :class:`Notice` tells of a scenario that is probably not what was meant.

    Raises:
        InputError: An argument is not valid, the network is too large for the method, or your own method's
            answer breaks a rule. An exception that your method raises passes through unchanged.

    >>> scenario = Scenario(line={"relays": 2}, channels=4)
    >>> paper, best = solve(scenario), solve(scenario, "optimal")
    >>> round(paper.rate, 3), round(best.rate, 3), round(best.upper_bound, 3)
    (2.04, 2.04, 2.04)
    >>> best.phase1.relay
    (2, 1, 1, None)
    """
    require_scenario(scenario)
    name, chosen = chosen_method(method, scenario)
    issue_notices(scenario)
    context = SolveContext(scenario, time_limit=to_number(time_limit, limits.TIME_LIMIT, "time_limit"))
    return to_result(name, chosen.run(context))
