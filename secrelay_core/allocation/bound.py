"""A quick upper bound on the end-to-end rate, from the dual. docs/methods.md says why it holds."""

from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.price_table import tabulate
from secrelay_core.allocation.problem import Problem
from secrelay_core.allocation.response import EXACT
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.propagation.notices import issue_notices
from secrelay_core.support.arrays import Floats

# Newton's method leaves a surplus short by about 1e-10 of the rate. This covers that, and rounding.
_MARGIN = 1e-8


class Relaxation(NamedTuple):
    """A bound, and how much lower it is if a link, indexed (phase, relay, channel), has to be used."""

    bound: float
    loss: Floats


def safe_surplus(problem: Problem, price: Floats) -> Floats:
    """φ, rounded up, shaped (phase, relay, channel, step) for prices shaped (phase, relay, step)."""
    table = tabulate(problem, np.ascontiguousarray(price), EXACT)
    surplus: Floats = table.rate + _MARGIN * np.abs(table.rate) - price[:, :, None] * table.power
    return surplus


def relaxation(context: SolveContext) -> Relaxation:
    """The dual function, evaluated exactly at the context's weights and prices."""
    weight, price, _ = context.dual
    utility = weight[:, :, None] * safe_surplus(context.problem, price[:, :, None])[..., 0]
    highest = np.maximum(utility.max(axis=1, keepdims=True), 0.0)
    total = (weight * price * context.problem.budget[:, None]).sum() + highest.sum()
    return Relaxation(0.5 * float(total) * (1 + _MARGIN), 0.5 * (highest - utility))


def cheap_bound(context: SolveContext) -> float:
    """A rate that no allocation for the context's fading draw exceeds."""
    return relaxation(context).bound


def upper_bound(scenario: Scenario) -> float:
    """Compute, without solving, an end-to-end secrecy rate that no allocation exceeds.

    It is the Lagrangian dual of the allocation problem. For weights w that sum to 1 over a relay's two hops,
    and prices of power λ ≥ 0, with φ(λ) the most that a channel's rate exceeds λ times its power,

        rate ≤ ½ (Σ over hops of w·λ·P + Σ over phases and channels of max(0, the highest w·φ(λ)))

    A short search chooses w and λ. The bound is tightest when each relay has many channels;
    ``solve(scenario, "optimal").upper_bound`` is never looser, and takes longer.

    Args:
        scenario: The scenario, of any size.

    Returns:
        The bound in b/s/Hz. A :class:`Notice` tells of a scenario that is probably not what was meant.

    >>> from secrelay_core import solve
    >>> scenario = Scenario(channels=64)
    >>> solve(scenario, "local-search").rate / upper_bound(scenario) > 0.99
    True
    >>> upper_bound(Scenario(eve={"distance": 0.1}))
    0.0
    """
    require_scenario(scenario)
    issue_notices(scenario)
    return cheap_bound(SolveContext(scenario))
