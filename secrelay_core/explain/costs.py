"""What Eve, the constellation and the code length each take from the rate."""

from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS, rate_of
from secrelay_core.allocation.problem import build_problem
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.model.scenario import Scenario
from secrelay_core.support.replay_cache import ReplayCache

# "Ideal" always means this coding, with Eve still listening.
IDEAL = {"constellation": "gaussian", "codeword_length": None}
IDEAL_LABEL = "Ideal coding"
UNHINDERED_LABEL = "No Eve, no coding loss"


class Costs(NamedTuple):
    """The rate with no Eve, Gaussian input and infinite length, then each cost in turn, in b/s/Hz.

    Only ``length`` can be below zero, and only when θ < 1 accepts some leakage in return for rate.
    ``method`` is what a user's own method loses against local search.
    """

    unhindered: float
    eve: float
    constellation: float
    length: float
    method: float = 0.0


def _rate_without_eve(scenario: Scenario, method: str) -> float:
    context = SolveContext(scenario)
    no_eve = ChannelGains(context.problem.gain, np.zeros_like(context.problem.eve_gain))
    context.problem = build_problem(no_eve, scenario.coding, scenario.power)
    return METHODS[method].run(context).rate


def costs(scenario: Scenario, method: str, rate: float, cache: ReplayCache) -> Costs:
    """Solve again with ``method`` as each hindrance is lifted. ``rate`` is the scenario's own, by any method.

    Lifting a hindrance never lowers the rate of an allocation. So where the method finds less than was
    already reached with the hindrance in place, the rate that was reached counts.
    """
    ideal, endless = scenario.with_changes(IDEAL), scenario.with_changes({"codeword_length": None})
    with_constellation = rate if endless == scenario else cache.value(rate_of, endless, method)
    if scenario.coding.required_equivocation == 1:
        with_constellation = max(with_constellation, rate)
    with_eve = with_constellation
    if ideal != endless:
        with_eve = max(cache.value(rate_of, ideal, method), with_constellation)
    unhindered = max(cache.value(_rate_without_eve, ideal, method), with_eve, rate)
    return Costs(unhindered, unhindered - with_eve, with_eve - with_constellation, with_constellation - rate)
