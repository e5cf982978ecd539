"""A scenario with its allocation: what figures, sentences and exports are made from."""

from typing import NamedTuple

from dashboard.state.own_methods import OWN_METHODS
from secrelay_core import Scenario
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS, rate_of
from secrelay_core.allocation.problem import Allocation
from secrelay_core.allocation.size import FAST_METHOD
from secrelay_core.explain.costs import Costs, costs
from secrelay_core.explain.exposure import exposure
from secrelay_core.explain.hops import Hops, hops
from secrelay_core.model.geometry import Position
from secrelay_core.support.replay_cache import ReplayCache


class Solved(NamedTuple):
    """``method`` is the one that made the allocation."""

    context: SolveContext
    method: str
    allocation: Allocation
    hops: Hops

    @property
    def scenario(self) -> Scenario:
        """What was solved."""
        return self.context.scenario


def solved_from(context: SolveContext, method: str, allocation: Allocation) -> Solved:
    """Wrap an allocation that is already known."""
    return Solved(context, method, allocation, hops(context.problem, allocation))


def solved_by(scenario: Scenario, method: str) -> Solved:
    """Solve a scenario."""
    context = SolveContext(scenario)
    return solved_from(context, method, METHODS[method].run(context))


def worst_position(scenario: Scenario) -> Position:
    """Where Eve does most harm, of the places where she may be."""
    return exposure(SolveContext(scenario)).position


def quick_method(method: str) -> str:
    """The method to use where nobody can wait: local search in place of a proof or of a user's own code."""
    return FAST_METHOD if METHODS[method].proves or method in OWN_METHODS else method


def solved_at_once(scenario: Scenario, method: str) -> Solved:
    """Solve with no real wait. :func:`quick_method` stands in, unless a user's method answers in a moment."""
    found = OWN_METHODS[method].outcome(scenario) if method in OWN_METHODS else None
    if isinstance(found, Allocation):
        return solved_from(SolveContext(scenario), method, found)
    return solved_by(scenario, quick_method(method))


def costs_of(solved: Solved, cache: ReplayCache) -> Costs:
    """What each hindrance costs. What a user's method loses against local search is a cost of its own."""
    scenario, method, rate = solved.scenario, quick_method(solved.method), solved.allocation.rate
    reachable = max(cache.value(rate_of, scenario, method), rate) if solved.method in OWN_METHODS else rate
    return costs(scenario, method, reachable, cache)._replace(method=reachable - rate)
