"""The reported figure: the rate that a share of fresh fading draws reach, with its confidence bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr

from secrelay_core.allocation.draws import solve_draws
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.units import megabits_per_second
from secrelay_core.planning.design import without_devices
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.polishing import lockstep_rates
from secrelay_core.propagation.channel import batch_gains
from secrelay_core.support.arrays import Floats

#: The chance that any of a plan's lower bounds is too high.
RISK = 0.05
_LINKS_IN_A_STEP = 3000  # draws × relays × channels


@dataclass(frozen=True)
class Figure:
    """Rates in Mbit/s, from fading draws 0 to ``draws`` − 1.

    Attributes:
        mbps: What the wanted share of those draws reach.
        low, high: Confidence bounds on what that share of all draws reach. They assume no distribution,
            so with too few draws they are 0 and infinity.
        mean: The mean over the draws.
    """

    mbps: float
    low: float
    high: float
    mean: float
    draws: int


def figure_of(rates: list[float], share: float, risk: float) -> Figure:
    """The figure of some rates. Each bound is one of the rates, and is wrong with at most that chance.

    >>> found = figure_of(list(range(100)), 0.95, 0.05)
    >>> found.mbps, found.low, found.high
    (5.0, 1.0, 9.0)
    """
    ordered, count = np.array([0.0, *sorted(rates), math.inf]), len(rates)
    at_most = bdtr(np.arange(count + 1), count, 1 - share)  # that so many draws fall below the true figure
    reached = ordered[1 + count - math.ceil(share * count - 1e-9)]
    low, high = ordered[(at_most <= risk).sum()], ordered[1 + (at_most < 1 - risk).sum()]
    return Figure(float(reached), float(low), float(high), float(np.mean(rates)), count)


def draw_counts(share: float) -> tuple[int, int]:
    """How many draws each design gets, and how many if those leave it in doubt whether it meets the need."""
    first = max(200, min(round(15 / (1 - share)), 1500))
    return first, max(5 * first, round(12 / (1 - share)))


def total_power(scenario: Scenario) -> float:
    """The most that all senders and jammers transmit, on average over the two phases."""
    jamming = sum(jammer.total_power for jammer in scenario.jammers)
    return scenario.relay_count * sum(scenario.power) / 2 + jamming


def direct_rates(scenario: Scenario, draws: range) -> Floats:
    """The rates of Alice straight to Bob, with no relay or jammer, all the time and with all their power."""
    # This is the second hop of a relay in Alice's place. Solving it as both hops gives half its rate.
    gains = batch_gains(without_devices(scenario), draws)
    twice, power = ChannelGains(*(each[:, [1, 1]] for each in gains)), total_power(scenario)
    return 2 * lockstep_rates(scenario, twice, (power, power))


class Sample:
    """One scenario's rates in Mbit/s on fresh draws, which are those that a sweep takes."""

    def __init__(
        self, scenario: Scenario, solve: Callable[[Scenario, range], Floats], journal: Journal
    ) -> None:
        self.scenario, self._solve, self._journal = scenario, solve, journal
        self.rates: list[float] = []

    def _solved(self, draws: range) -> list[float]:
        rates = self._solve(self.scenario, draws).tolist()
        return [float(f"{megabits_per_second(self.scenario, rate):.7g}") for rate in rates]

    def extend(self, count: int, until: float) -> None:
        """Solve up to that many draws while the time lasts, and a few in any case."""
        stride = max(1, _LINKS_IN_A_STEP // (self.scenario.relay_count * self.scenario.channel_count))
        for first in range(len(self.rates), count, stride):
            if self.rates and self._journal.is_late(until):
                break
            self.rates += self._journal.step(self._solved, range(first, min(first + stride, count)))


def solver(method: str) -> Callable[[Scenario, range], Floats]:
    """What gives a method's rates on some draws."""
    return lambda scenario, draws: solve_draws(scenario, draws, [method]).rates[:, 0]
