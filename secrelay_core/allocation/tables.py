"""Every channel's power and rate at a ladder of prices, so that searches add vectors and solve nothing."""

from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.problem import Problem
from secrelay_core.allocation.response import highest_price, respond
from secrelay_core.arrays import Floats
from secrelay_core.compiled import kernel

PRICES = 64
ROUGH = 0.03  # a Newton tolerance that leaves the surplus right to about 1e-5


class PriceTable(NamedTuple):
    """``price`` is (phase, relay, step), falling to zero. The others are (phase, relay, channel, step).

    They describe a channel that is switched on, so the surplus φ = rate − price · power may be negative.
    """

    price: Floats
    power: Floats
    rate: Floats


@kernel
def price_ladder(problem: Problem, steps: int) -> Floats:
    """Geometric steps from the price at which a hop sends nothing to one at which power hardly counts."""
    ladder = np.zeros((2, problem.gain.shape[1], steps))
    for phase in range(2):
        for relay in range(problem.gain.shape[1]):
            arcs, top, best_rate = problem.arcs[phase, relay], 0.0, 0.0
            for channel in range(arcs.shape[0]):
                top = max(top, highest_price(arcs, channel))
                best_rate = max(best_rate, respond(problem.model, arcs, channel, 0.0, 0.0, ROUGH)[1])
            if best_rate > 0.0 and top > 0.0:
                bottom = 0.02 * min(best_rate / problem.budget[phase], top)
                ratio = (bottom / top) ** (1.0 / (steps - 2))
                for step in range(steps - 1):
                    ladder[phase, relay, step], top = top, top * ratio
    return ladder


@kernel
def tabulate(problem: Problem, price: Floats, tolerance: float) -> PriceTable:
    """Fill the table for any ladder of prices."""
    _, relays, channels = problem.gain.shape
    shape = (2, relays, channels, price.shape[2])
    powers, rates = np.empty(shape), np.empty(shape)
    for phase in range(2):
        for relay in range(relays):
            arcs = problem.arcs[phase, relay]
            for channel in range(channels):
                last, guess = 0.0, 0.0
                for step in range(price.shape[2]):
                    power, rate = respond(
                        problem.model, arcs, channel, price[phase, relay, step], guess, tolerance
                    )
                    powers[phase, relay, channel, step], rates[phase, relay, channel, step] = power, rate
                    last, guess = power, 2.0 * power - last
    return PriceTable(price, powers, rates)


def price_table(problem: Problem) -> PriceTable:
    """The table that the heuristics search on."""
    return tabulate(problem, price_ladder(problem, PRICES), ROUGH)
