"""What every method takes, and what every method returns."""

from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.segments import LEAST_SNR, Segments, concave_segments
from secrelay_core.link.coding import Coding
from secrelay_core.link.rate_kernel import RateModel, rate_at, rate_model
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.support.compiled import kernel

OFF = -1


class Problem(NamedTuple):
    """Gains shaped (phase, relay, channel) and the budget of each phase. Indices start at 0."""

    model: RateModel
    gain: Floats
    eve_gain: Floats
    budget: Floats
    segments: Segments


class Allocation(NamedTuple):
    """Each channel's relay (or ``OFF``), power and rate, shaped (phase, channel), and the end-to-end rate.

    ``given_powers`` says that the powers are a baseline's or a user's own, so nothing may improve them.
    """

    owner: Ints
    power: Floats
    channel_rate: Floats
    rate: float
    upper_bound: float | None = None
    given_powers: bool = False


def build_problem(gains: ChannelGains, coding: Coding, power: tuple[float, float]) -> Problem:
    """Prepare one fading draw for the solvers."""
    model, budget = rate_model(coding), np.array(power, dtype=np.float64)
    gain, eve_gain = (np.ascontiguousarray(array, dtype=np.float64) for array in gains)
    return Problem(model, gain, eve_gain, budget, concave_segments(model, gain, eve_gain, budget))


def links_of(problem: Problem, owner: Ints) -> Flags:
    """Which links a matching uses, shaped (phase, relay, channel)."""
    used: Flags = owner[:, None] == np.arange(problem.gain.shape[1])[:, None]
    return used


def scored(problem: Problem, owner: Ints, power: Floats) -> Allocation:
    """Apply the exact rate formula to a method's powers. A channel with no power is off."""
    owner = np.where(power > 0, owner, OFF)
    channel_rate = np.zeros(power.shape)
    return Allocation(owner, power, channel_rate, fill_rates(problem, owner, power, channel_rate))


def with_given_powers(problem: Problem, owner: Ints, power: Floats) -> Allocation:
    """Score powers that were set by a rule or by a user's method, and mark them as final."""
    return scored(problem, owner, power)._replace(given_powers=True)


@kernel
def fill_rates(problem: Problem, owner: Ints, power: Floats, channel_rate: Floats) -> float:
    """Write the rate of each channel that has an owner, and return the end-to-end rate."""
    hop_rate = np.zeros((2, problem.gain.shape[1]))
    for phase in range(2):
        for channel in range(owner.shape[1]):
            relay = owner[phase, channel]
            if relay != OFF and problem.gain[phase, relay, channel] * problem.budget[phase] >= LEAST_SNR:
                gain, eve_gain = problem.gain[phase, relay, channel], problem.eve_gain[phase, relay, channel]
                rate = max(rate_at(problem.model, gain, eve_gain, power[phase, channel])[0], 0.0)
                channel_rate[phase, channel] = rate
                hop_rate[phase, relay] += rate
    total = 0.0
    for relay in range(hop_rate.shape[1]):
        total += min(hop_rate[0, relay], hop_rate[1, relay])
    return 0.5 * total
