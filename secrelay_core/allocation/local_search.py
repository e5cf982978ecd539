"""A near-optimal allocation in milliseconds: annealing from the dual's bids, longer if the gap is wide."""

import numpy as np

from secrelay_core.allocation.annealing import Search, Ticks, anneal
from secrelay_core.allocation.gale_shapley import lockstep
from secrelay_core.allocation.job import Job
from secrelay_core.allocation.powers import with_optimal_powers
from secrelay_core.allocation.problem import OFF, Allocation
from secrelay_core.allocation.tables import PRICES, PriceTable
from secrelay_core.arrays import Floats, Ints
from secrelay_core.inner_loop import inner_kernel

_TICKS = 2**24  # in the dual's value
# The search stops once it is within this share of the dual's value for each cycle that it has run.
_GAP_PER_CYCLE, _MOST_CYCLES = 0.0005, 64
_LINKS_PER_TRY, _LEAST_TRIES = 2, 50  # at each stage of a cycle
_JITTER = 0.5
_GOLDEN = 0.6180339887498949  # its multiples spread evenly over [0, 1)

# These are in units of a typical loss (see ``_annealed``).
_REACH = 4.0  # a link whose bid falls further short of its channel's highest is never tried
_FADE, _COPIES = 0.15, 10  # a link with no loss is tried this many times as often as a distant one
# (temperature, width) at each stage. Cycles take these in turn.
_SCHEDULES = np.geomspace([(0.3, 4.0), (0.2, 1.0)], [(0.02, 0.3), (0.02, 0.1)], 16, axis=1).copy()


def local_search(job: Job) -> Allocation:
    """The better of the annealed matching and the lockstep one, by their exact rates."""
    baseline = with_optimal_powers(job.problem, job.matching(lockstep))
    if job.scenario.relay_count == 1 or not job.dual.weight.any():
        return baseline
    found = with_optimal_powers(job.problem, _annealed(job))
    return found if found.rate > baseline.rate else baseline


def _annealed(job: Job) -> Ints:
    weight, price, bid = job.dual
    _, relays, channels = bid.shape
    bid = np.concatenate([bid, np.zeros((2, 1, channels))], axis=1)
    highest = bid.max(axis=1, keepdims=True)
    value = highest.sum() + (weight * price).sum(axis=1) @ job.problem.budget
    # What a good matching may give up on one channel, as a share of the value: less if relays have many.
    scarcity = min(1.0, 2 * relays / channels)
    typical = scarcity / (2 * channels)
    search = _new_search(job, _copies(job, (highest - bid) / (typical * value)), value / _TICKS)
    schedules, tries = _SCHEDULES * (typical * _TICKS), max(relays * channels // _LINKS_PER_TRY, _LEAST_TRIES)
    # Each cycle leans on slightly different weights, so that it does not end where the last one did.
    jitter = 2 * (np.arange(_MOST_CYCLES * relays).reshape(-1, relays) ** 2 * _GOLDEN % 1) - 1
    weights, owner = (weight[0] + _JITTER * scarcity * jitter).clip(0, 1), bid.argmax(axis=1)
    for cycle in range(_MOST_CYCLES):
        search.weight[:-1] = weights[cycle]
        if 1 - anneal(search, schedules[cycle % 2], tries, owner) / _TICKS < (cycle + 1) * _GAP_PER_CYCLE:
            break
    return np.where(owner == relays, OFF, owner)


def _copies(job: Job, loss: Floats) -> Ints:
    """How often to list each move, shaped (phase, channel, new owner)."""
    worthwhile = loss <= _REACH
    worthwhile[:, :-1] &= (job.table.rate[..., -1] > 0) & (job.dual.weight.sum(axis=0) > 0)[:, None]
    copies = np.ceil(_COPIES * np.exp(-loss / _FADE)).astype(np.int64) * (worthwhile | (loss == 0))
    return np.ascontiguousarray(copies.transpose(0, 2, 1))


def _new_search(job: Job, copies: Ints, tick: float) -> Search:
    """A search with every channel off."""
    _, channels, owners = copies.shape
    surplus = np.zeros((2, owners, channels + 1, PRICES), np.int32)
    total = np.zeros((2, owners, PRICES), np.int32)
    _count_in_ticks(job.table, job.problem.budget, tick, surplus, total)
    slots, holding = np.arange(channels), np.zeros((2, owners), np.int64)
    holding[:, -1] = channels
    return Search(
        surplus=surplus,
        total=total,
        hop_rate=np.zeros((2, owners)),
        weight=np.zeros(owners),
        owner=np.full((2, channels), owners - 1),
        held=np.tile(slots, (2, owners, 1)),
        holding=holding,
        slot=np.tile(slots, (2, 1)),
        moves=np.argwhere(copies).repeat(copies[copies > 0], axis=0),
        first_move=np.append(0, copies.sum(axis=2).cumsum()),
        seed=np.ones(1, np.uint64),
    )


@inner_kernel
def _count_in_ticks(table: PriceTable, budget: Floats, tick: float, surplus: Ticks, total: Ticks) -> None:
    """Round the table to whole ticks, clipped so that no total overflows."""
    _, relays, channels, _ = table.power.shape
    most, scale = 2.0**30 / channels, 1.0 / tick
    for phase in range(2):
        for relay in range(relays):
            price = table.price[phase, relay]
            for step in range(PRICES):
                total[phase, relay, step] = min(price[step] * budget[phase] * scale, 2.0**30 - 1)
            for channel in range(channels):
                power, rate = table.power[phase, relay, channel], table.rate[phase, relay, channel]
                for step in range(PRICES):
                    ticks = (rate[step] - price[step] * power[step]) * scale
                    surplus[phase, relay, channel, step] = min(max(ticks, -most), most)
