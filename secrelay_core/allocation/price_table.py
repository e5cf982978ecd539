"""Every channel's power and rate on a grid of prices, so that a search only has to add vectors."""

from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.hop_table import fill_hop
from secrelay_core.allocation.lanes import LANE, LANES
from secrelay_core.allocation.problem import Problem
from secrelay_core.allocation.relay_blocks import relay_blocks
from secrelay_core.allocation.response import EXACT, highest_price, respond
from secrelay_core.support.arrays import Floats
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inner_kernel

PRICES = 64
ROUGH = 0.03  # a Newton tolerance that leaves the surplus right to about 1e-5


class PriceTable(NamedTuple):
    """Each link's best power and its rate, at each of its hop's prices.

    ``price`` is (phase, relay, step), falling to zero. The others are (phase, relay, channel, step).

    They describe a channel that is switched on, so the surplus φ = rate − price · power may be negative.
    """

    price: Floats
    power: Floats
    rate: Floats


def price_grid(problem: Problem, steps: int) -> Floats:
    """Geometric steps from the price at which a hop sends nothing to one at which power hardly counts.

    A hop that can carry nothing has prices of zero.
    """
    grid = np.zeros((*problem.gain.shape[:2], steps))
    fill_grid(problem, grid)
    return grid


@inner_kernel
def fill_grid(problem: Problem, grid: Floats) -> None:
    """Write the prices into an array of zeros."""
    _, relays, steps = grid.shape
    for phase in range(2):
        for relay in range(relays):
            segments, top, best_rate = problem.segments[phase, relay], 0.0, 0.0
            for channel in range(segments.shape[0]):
                top = max(top, highest_price(segments, channel))
                best_rate = max(best_rate, respond(problem.model, segments, channel, 0.0, 0.0, EXACT)[1])
            if best_rate > 0.0 and top > 0.0:
                bottom = 0.02 * min(best_rate / problem.budget[phase], top)
                ratio = (bottom / top) ** (1.0 / (steps - 2))
                for step in range(steps - 1):
                    grid[phase, relay, step], top = top, top * ratio


def tabulate(problem: Problem, price: Floats, tolerance: float) -> PriceTable:
    """Fill the table for any grid of prices."""
    shape = (*problem.gain.shape, price.shape[2])
    table = PriceTable(price, np.empty(shape), np.empty(shape))
    for relays in relay_blocks(problem.gain.shape):
        fill_table(problem, table, tolerance, relays)
    return table


@kernel
def fill_table(problem: Problem, table: PriceTable, tolerance: float, relays: tuple[int, int]) -> None:
    """Write the powers and rates of a range of relays."""
    lanes = np.empty(LANES, LANE)
    for phase in range(2):
        for relay in range(*relays):
            at = (phase, relay)
            columns = (table.price[at], table.power[at], table.rate[at])
            fill_hop(problem.model, problem.segments[at], columns, tolerance, lanes)


def price_table(problem: Problem) -> PriceTable:
    """The table that the heuristics search on."""
    return tabulate(problem, price_grid(problem, PRICES), ROUGH)
