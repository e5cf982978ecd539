"""A scenario with its allocation: what figures, sentences and exports are made from."""

from typing import NamedTuple

from secrelay_core import Scenario
from secrelay_core.allocation.job import Job
from secrelay_core.allocation.methods import METHODS
from secrelay_core.allocation.problem import Allocation
from secrelay_core.explain.hops import Hops, hops


class Solved(NamedTuple):
    """``method`` is the one that made the allocation."""

    job: Job
    method: str
    allocation: Allocation
    hops: Hops

    @property
    def scenario(self) -> Scenario:
        """What was solved."""
        return self.job.scenario


def solved_from(job: Job, method: str, allocation: Allocation) -> Solved:
    """Wrap an allocation that is already known."""
    return Solved(job, method, allocation, hops(job.problem, allocation))


def solved_by(scenario: Scenario, method: str) -> Solved:
    """Solve a scenario."""
    job = Job(scenario)
    return solved_from(job, method, METHODS[method].run(job))


def quick_method(method: str) -> str:
    """The method to use where nobody can wait for a proof."""
    return "local-search" if method == "optimal" else method
