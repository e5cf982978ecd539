"""The optimum with a proof: the integer program, cut at each answer's exact prices until the gap closes."""

import time

import numpy as np

from secrelay_core.allocation.bound import relaxation
from secrelay_core.allocation.job import Job
from secrelay_core.allocation.local_search import local_search
from secrelay_core.allocation.powers import with_optimal_powers
from secrelay_core.allocation.problem import Allocation, Problem
from secrelay_core.allocation.program import Program
from secrelay_core.allocation.response import EXACT, highest_price, respond
from secrelay_core.arrays import Floats, Ints
from secrelay_core.inner_loop import inner_kernel

GAP = 1e-4  # the proof is finished once the bound is within this share of the rate
_OPTIONS = {"mip_rel_gap": GAP / 2}


def optimal(job: Job) -> Allocation:
    """The best allocation found within the job's time limit, with a bound on every allocation."""
    deadline = time.monotonic() + job.time_limit

    def stopped() -> bool:
        return job.cancelled() or time.monotonic() >= deadline

    best = local_search(job)
    bound, loss = relaxation(job)
    if bound > best.rate * (1 + GAP) and not stopped():
        # An allocation that uses any other link cannot beat the one in hand.
        usable = (loss <= bound - best.rate) & (job.table.rate[..., -1] > 0)
        program = Program(job.problem, usable, bound, _OPTIONS)
        program.add_cuts(job.table.price[:, :, ::-2])
        owner: Ints | None = best.owner
        tried = set()
        while owner is not None and owner.tobytes() not in tried and bound > best.rate * (1 + GAP):
            if stopped():
                break
            tried.add(owner.tobytes())
            program.add_cuts(_clearing_prices(job.problem, owner))
            program.start_from(best.owner)
            owner, proved = program.solve(max(deadline - time.monotonic(), 0.0), stopped)
            bound = min(bound, proved)
            if owner is not None:
                best = max(best, with_optimal_powers(job.problem, owner), key=lambda found: found.rate)
    return best._replace(upper_bound=max(bound, best.rate))


def _clearing_prices(problem: Problem, owner: Ints) -> Floats:
    """For each hop, the price whose cut is tightest at this matching. Shaped (phase, relay, 1)."""
    price = np.zeros((*problem.gain.shape[:2], 1))
    for phase, relay in np.ndindex(price.shape[:2]):
        channels = np.flatnonzero(owner[phase] == relay)
        price[phase, relay] = _clearing_price(problem, phase, relay, channels)
    return price


@inner_kernel
def _clearing_price(problem: Problem, phase: int, relay: int, channels: Ints) -> float:
    """Bisect for the price at which the channels, all switched on, ask for the budget."""
    arcs, dear = problem.arcs[phase, relay], 0.0
    for channel in channels:
        dear = max(dear, highest_price(arcs, channel))
    cheap = dear * 1e-70
    for _ in range(48):
        price, spent = np.sqrt(cheap) * np.sqrt(dear), 0.0
        for channel in channels:
            spent += respond(problem.model, arcs, channel, price, 0.0, EXACT)[0]
        if spent > problem.budget[phase]:
            cheap = price
        else:
            dear = price
    return dear
