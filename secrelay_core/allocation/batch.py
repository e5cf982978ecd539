"""Gale–Shapley on many small draws in one compiled loop, which saves Python's share of each solve.

It calls the kernels that a single solve calls, in the same order, so the results agree to the last digit.
"""

from typing import Any, NamedTuple

import numpy as np

from secrelay_core.allocation.matching.candidates import MatchingState, by_rising_gain, empty_state, start
from secrelay_core.allocation.matching.procedures import Procedure, lockstep, nested
from secrelay_core.allocation.powers import maximise_hops, trim_stronger_hops
from secrelay_core.allocation.price_table import PRICES, ROUGH, PriceTable, fill_grid, fill_table
from secrelay_core.allocation.problem import OFF, Problem, fill_rates
from secrelay_core.allocation.segments import Segments, empty_segments, fill_segments
from secrelay_core.link.coding import Coding
from secrelay_core.link.rate_kernel import RateModel, rate_model
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.support.compiled import kernel

_IS_NESTED: dict[Procedure, bool] = {nested: True, lockstep: False}


class Batch(NamedTuple):
    """The fields of a :class:`Problem`, where the gains and segments have the draw as their first axis."""

    model: RateModel
    gain: Floats
    eve_gain: Floats
    budget: Floats
    segments: Segments

    def problem(self, draw: int) -> Problem:
        """One draw of the batch."""
        return Problem(self.model, self.gain[draw], self.eve_gain[draw], self.budget, self.segments[draw])


def match_batch(
    gains: ChannelGains, coding: Coding, power: tuple[float, float], procedures: list[Procedure]
) -> tuple[Batch, Ints]:
    """Prepare the draws, and match them. The matchings are shaped (procedure, draw, phase, channel)."""
    model, budget = rate_model(coding), np.array(power, dtype=np.float64)
    gain, eve_gain = (np.ascontiguousarray(array, dtype=np.float64) for array in gains)
    batch = Batch(model, gain, eve_gain, budget, empty_segments(model, gain.shape))
    draws, _, relays, channels = gain.shape
    shape = (2, relays, channels, PRICES)
    table = PriceTable(np.empty((2, relays, PRICES)), np.empty(shape), np.empty(shape))
    is_nested = np.array([_IS_NESTED[procedure] for procedure in procedures])
    owner = np.empty((len(procedures), draws, 2, channels), np.int64)
    _match_all(
        batch, by_rising_gain(gain), table, empty_state(table, gain[0].copy(), budget), is_nested, owner
    )
    return batch, owner


@kernel
def _problem(batch: Batch, draw: int) -> Problem:
    return Problem(batch.model, batch.gain[draw], batch.eve_gain[draw], batch.budget, batch.segments[draw])


@kernel
def _match_all(
    batch: Batch, queue: Ints, table: PriceTable, state: MatchingState, is_nested: Flags, owner: Ints
) -> None:
    """Match every draw of a batch, and write the matchings into ``owner``.

    ``table`` and ``state`` are scratch space, which every draw uses in turn.
    """
    draws, _, relays, channels = batch.gain.shape
    every_relay: Any = (np.int64(0), relays)  # a literal 0 would have the callees compiled again
    for draw in range(draws):
        problem = _problem(batch, draw)
        fill_segments(
            problem.model, problem.gain, problem.eve_gain, problem.budget, problem.segments, every_relay
        )
        table.price[:] = 0.0
        fill_grid(problem, table.price)
        fill_table(problem, table, ROUGH, every_relay)
        for at in np.ndindex(2, relays, channels):
            state.gain[at], state.queue[at] = problem.gain[at], queue[draw][at]
        for procedure in range(is_nested.size):
            start(state, table)
            while not (nested(state, None) if is_nested[procedure] else lockstep(state, None)):
                pass
            for phase, relay, channel in np.ndindex(2, relays, channels):
                if state.candidate[phase, relay, channel]:
                    owner[procedure, draw, phase, channel] = relay


def rates_with_optimal_powers(batch: Batch, owner: Ints) -> Floats:
    """Each draw's end-to-end rate, for matchings shaped (draw, phase, channel)."""
    rates = np.empty(len(owner))
    _fill_rates(batch, owner, rates)
    return rates


@kernel
def _fill_rates(batch: Batch, owner: Ints, rates: Floats) -> None:
    draws, _, relays, channels = batch.gain.shape
    power, channel_rate = np.zeros((2, channels)), np.zeros((2, channels))
    used, best_rate = np.zeros((2, channels), np.int64), np.zeros((2, relays))
    every_relay: Any = (np.int64(0), relays)  # a literal 0 would have the callees compiled again
    for draw in range(draws):
        problem = _problem(batch, draw)
        for phase in range(2):
            maximise_hops(problem, owner[draw], power, best_rate, phase, every_relay)
        trim_stronger_hops(problem, owner[draw], power, best_rate, every_relay)
        for phase, channel in np.ndindex(2, channels):
            used[phase, channel] = owner[draw, phase, channel] if power[phase, channel] > 0.0 else OFF
        rates[draw] = fill_rates(problem, used, power, channel_rate)
