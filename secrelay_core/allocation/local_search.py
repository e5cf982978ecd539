"""A near-optimal allocation in milliseconds: annealing, guided by the dual's bids."""

import numpy as np

from secrelay_core.allocation.annealing import Search, Ticks, anneal
from secrelay_core.allocation.gale_shapley import lockstep
from secrelay_core.allocation.job import Job
from secrelay_core.allocation.powers import with_optimal_powers
from secrelay_core.allocation.problem import OFF, Allocation
from secrelay_core.allocation.tables import PRICES, PriceTable
from secrelay_core.arrays import Flags, Floats, Ints
from secrelay_core.inner_loop import inner_kernel

_HOT, _COLD = (0.1, 1.0), (0.01, 0.1)
_CYCLES = 4
_TRIES = 200
_REACH = 1.0
_STAGES = 16


def local_search(job: Job) -> Allocation:
    """The better of the annealed matching and the lockstep one, by their exact rates."""
    baseline = with_optimal_powers(job.problem, job.matching(lockstep))
    if job.scenario.relay_count == 1 or not job.dual.bid.max() > 0:
        return baseline
    found = with_optimal_powers(job.problem, _annealed(job, baseline.rate))
    return found if found.rate > baseline.rate else baseline


def _annealed(job: Job, known_rate: float) -> Ints:
    weight, price, bid = job.dual
    _, relays, channels = bid.shape
    bid = np.concatenate([bid, np.zeros((2, 1, channels))], axis=1)
    highest = bid.max(axis=1, keepdims=True)
    value = highest.sum() + (weight * price).sum(axis=1) @ job.problem.budget
    typical = value / (2 * channels) * min(1.0, 2 * relays / channels)
    loss = highest - bid
    worthwhile = loss <= _REACH * typical
    worthwhile[:, :-1] &= (job.table.rate[..., -1] > 0) & (weight.sum(axis=0) > 0)[:, None]
    worthwhile |= loss == 0
    tick = value / 2**24
    search = _new_search(job, worthwhile, tick)
    cooling = np.linspace(0.0, 1.0, _STAGES)[:, None]
    hot, cold = np.array(_HOT), np.array(_COLD)
    schedule = np.tile(typical / tick * hot * (cold / hot) ** cooling, (_CYCLES, 1))
    start = bid.argmax(axis=1)
    search.best_owner[:] = start
    anneal(search, start, schedule, int(_TRIES * len(search.moves)) // len(schedule) + 1)
    return np.where(search.best_owner == relays, OFF, search.best_owner)


def _new_search(job: Job, worthwhile: Flags, tick: float) -> Search:
    """A search with every channel off."""
    _, owners, channels = worthwhile.shape
    surplus, total = (
        np.zeros((2, owners, channels + 1, PRICES), np.int32),
        np.zeros((2, owners, PRICES), np.int32),
    )
    _count_in_ticks(job.table, job.problem.budget, tick, surplus, total)
    slots, count = np.arange(channels), np.zeros((2, owners), np.int64)
    count[:, -1] = channels
    first_move = np.zeros((2, channels + 1), np.int64)
    first_move[:, 1:] = worthwhile.sum(axis=1).cumsum().reshape(2, channels)
    first_move[1, 0] = first_move[0, -1]
    return Search(
        surplus,
        total,
        np.zeros((2, owners)),
        np.append(job.dual.weight[0], 0.0),
        np.full((2, channels), owners - 1),
        np.tile(slots, (2, owners, 1)),
        count,
        np.tile(slots, (2, 1)),
        np.ascontiguousarray(np.argwhere(worthwhile.transpose(0, 2, 1))),
        first_move,
        np.zeros((2, channels), np.int64),
    )


@inner_kernel
def _count_in_ticks(table: PriceTable, budget: Floats, tick: float, surplus: Ticks, total: Ticks) -> None:
    """Round the table to whole ticks, clipped so that no total overflows."""
    _, relays, channels, _ = table.power.shape
    most = 2.0**30 / channels
    for phase in range(2):
        for relay in range(relays):
            price = table.price[phase, relay]
            for step in range(PRICES):
                total[phase, relay, step] = min(price[step] * budget[phase] / tick, 2.0**30 - 1)
            for channel in range(channels):
                power, rate = table.power[phase, relay, channel], table.rate[phase, relay, channel]
                for step in range(PRICES):
                    ticks = (rate[step] - price[step] * power[step]) / tick
                    surplus[phase, relay, channel, step] = min(max(ticks, -most), most)
